"""One bracketing root finder, and a search for all the roots in a range."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise
from math import copysign, inf, sqrt
from sys import float_info
from typing import NamedTuple

Function = Callable[[float], float]
Point = tuple[float, float]  # x, and the function's value there

_MOST_STEPS = 200  # bisection alone would run through a float's digits in fewer
_MOST_DIPS = 4
_HALVINGS = 10
_GOLDEN = 0.381966


def root_between(function: Function, start: Point, end: Point, tolerance: float = 0.0) -> float:
    """Where the function changes sign, given two points at which its signs differ."""
    search = closing_in(start, end, tolerance)
    try:
        x = next(search)
        while True:
            x = search.send(function(x))
    except StopIteration as stop:
        return float(stop.value)


def closing_in(start: Point, end: Point, tolerance: float) -> Generator[float, float, float]:
    """Yields each x to try, is sent the function's value there, and returns the root.

    Chandrupatla's method: inverse quadratic interpolation where the last three points make that
    safe, and bisection elsewhere. `tolerance` is in x. At a jump it finds the jump.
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


class Scan(NamedTuple):
    roots: list[float]  # in order
    points: list[Point]  # all that were tried, where the function has a value


def scan(
    function: Callable[[Sequence[float]], Sequence[float | None]],
    xs: Sequence[float],
    noise: float,
    blur: float,
) -> Scan:
    """Every root that shows among or between the xs. The function takes many xs at once, and
    gives None where it has no value.

    `noise` is its relative error. A value within `blur` of 0 cannot be told from 0, and where
    that is so at several xs running, none of them is a root.
    """

    def defined(x: float) -> float:
        if (value := function([x])[0]) is None:
            raise ArithmeticError
        return value

    tried = dict(zip(xs, function(xs), strict=True))
    for a, b in pairwise(xs):  # a root may lie between the last x that has a value and its limit
        if (tried[a] is None) != (tried[b] is None):
            inside, outside = (b, a) if tried[a] is None else (a, b)
            for _ in range(_HALVINGS):
                middle = (inside + outside) / 2
                (tried[middle],) = function([middle])
                inside, outside = (inside, middle) if tried[middle] is None else (middle, outside)
    roots: list[float] = []
    points: list[Point] = []
    for has_values, run in groupby(sorted(tried.items()), key=lambda point: point[1] is not None):
        if has_values:
            stretch = _with_dips(defined, _flattened([(x, y or 0.0) for x, y in run], blur), noise)
            roots += _roots_among(defined, stretch, noise)
            points += stretch
    return Scan(roots, points)


def _flattened(points: list[Point], blur: float) -> list[Point]:
    """Set each level stretch to exactly 0, so that the noise on it does not look like roots."""
    flattened: list[Point] = []
    for is_near_zero, run in groupby(points, key=lambda point: abs(point[1]) <= blur):
        stretch = list(run)
        is_at_an_end = stretch[0] in (points[0], points[-1])
        is_level = is_near_zero and (len(stretch) > 1 or is_at_an_end)
        flattened += [(x, 0.0) for x, _ in stretch] if is_level else stretch
    return flattened


def _with_dips(function: Function, points: list[Point], noise: float) -> list[Point]:
    """Between two points on one side of 0, the function may cross and come back."""
    dips = [
        (before, middle, after)
        for before, middle, after in zip(points, points[1:], points[2:], strict=False)
        if min(before[1] / (middle[1] or inf), after[1] / (middle[1] or inf)) >= 1
        and abs(before[1] + after[1] - 2 * middle[1]) > 100 * noise * abs(middle[1])
    ]
    bottoms = []
    for before, middle, after in sorted(dips, key=lambda dip: abs(dip[1][1]))[:_MOST_DIPS]:
        with suppress(ArithmeticError):
            x, y = _nearest_to_zero(function, before[0], middle, after[0], sqrt(noise))
            touches = abs(y) <= noise * max(abs(before[1]), abs(after[1])) and y * middle[1] > 0
            bottoms.append((x, 0.0 if touches else y))
    return sorted((dict(points) | dict(bottoms)).items())


def _nearest_to_zero(
    function: Function, low: float, best: Point, high: float, share: float
) -> Point:
    """Golden-section search, until the range is `share` of what it was or 0 has been crossed."""
    sign, narrow = copysign(1, best[1]), share * (high - low)
    while high - low > narrow and sign * best[1] > 0:
        x = best[0] + _GOLDEN * max(high - best[0], low - best[0], key=abs)
        if x == best[0]:
            break
        point = x, function(x)
        if sign * point[1] < sign * best[1]:
            best, point = point, best
        low, high = (point[0], high) if point[0] < best[0] else (low, point[0])
    return best


def _roots_among(function: Function, points: list[Point], noise: float) -> Iterator[float]:
    for index, (x, y) in enumerate(points):
        beside = [each for _, each in points[max(index - 1, 0) : index + 2]]
        if not y and beside.count(0.0) == 1 and (len(beside) == 3 or not x):
            yield x  # at an end other than 0, it is more likely that the function has underflowed
        next_x, next_y = points[min(index + 1, len(points) - 1)]
        if min(y, next_y) < 0 < max(y, next_y):
            with suppress(ArithmeticError):
                tolerance = noise * noise * (next_x - x)
                root = root_between(function, (x, y), (next_x, next_y), tolerance)
                if _crosses(function, root, (x, y), (next_x, next_y), noise):
                    yield root


def _crosses(function: Function, root: float, start: Point, end: Point, noise: float) -> bool:
    """Whether the function passes through 0 there. A jump or a pole changes its sign too."""
    width, rise = end[0] - start[0], abs(end[1] - start[1])

    def change(share: float) -> float:
        low, high = max(root - share * width, start[0]), min(root + share * width, end[0])
        return abs(function(high) - function(low))

    if abs(function(root)) > 100 * noise * rise:
        return False
    # A numerical method blurs a jump. It shows as a change that does not shrink with the step.
    near = change(500 * noise)
    return near <= rise / 10 or near <= change(4000 * noise) / 2
