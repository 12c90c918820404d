"""One root finder, for a function whose sign changes between two points."""

from collections.abc import Callable, Generator
from sys import float_info

Function = Callable[[float], float]
Point = tuple[float, float]  # x, and the function's value there

_MOST_STEPS = 200  # bisection alone would run through a float's digits in fewer


def find_root(function: Function, start: Point, end: Point, tolerance: float = 0.0) -> float:
    """Return where the function changes sign, given two points at which its signs differ."""
    search = search_for_root(start, end, tolerance)
    try:
        x = next(search)
        while True:
            x = search.send(function(x))
    except StopIteration as stop:
        return float(stop.value)


def search_for_root(start: Point, end: Point, tolerance: float) -> Generator[float, float, float]:
    """Yield each x to try, be sent the function's value there, and return the root.

    This is Chandrupatla's method: inverse quadratic interpolation where the last three points make
    that safe, and bisection elsewhere. `tolerance` is in x. At a jump it finds the jump.
    """
    (a, fa), (b, fb) = start, end
    share = min(max(fa / (fa - fb), 0.001), 0.999) if fa and fb else 0.0
    for _ in range(_MOST_STEPS):
        if not (fa and fb):
            break
        x = a + share * (b - a)
        fx = yield x
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, fx
        close = 2 * float_info.epsilon * abs(a) + tolerance + float_info.min
        if 2 * close >= abs(b - a):
            break
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        share = 0.5
        if phi * phi < xi and (1 - phi) * (1 - phi) < 1 - xi:
            share = fa / (fb - fa) * fc / (fb - fc)
            share += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            if abs(share * (b - a)) < tolerance:
                return a + share * (b - a)
        least = close / abs(b - a)
        share = min(max(share, least), 1 - least)
    return a if abs(fa) < abs(fb) else b
