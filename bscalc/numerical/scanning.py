"""A search for all the roots in a range, of a function that may be noisy, jump or have gaps."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby, pairwise
from math import copysign, sqrt
from typing import NamedTuple

from bscalc.numerical.roots import Function, find_root

ManyAtOnce = Callable[[Sequence[float]], Sequence[float | None]]  # None where there is no value

_MOST_DIPS = 4
_HALVINGS = 10
_GOLDEN = 0.381966
_SILENT = 1e-3  # a share that is far below what noise would give
_CLEAR_OF_NOISE = 100  # times the noise: a feature this large is real


class Sample(NamedTuple):
    x: float
    y: float


class Scan(NamedTuple):
    roots: list[float]  # in order
    samples: list[Sample]  # all that were tried, where the function has a value


def find_all_roots(function: ManyAtOnce, xs: Sequence[float], noise: float, blur: float) -> Scan:
    """Return every root that shows among or between the xs.

    `noise` is the function's relative error. A value within `blur` of 0 cannot be told from 0, and
    where that is so at several xs running, none of them is a root.
    """

    def at(x: float) -> float:
        (value,) = function([x])
        if value is None:
            raise ArithmeticError
        return value

    scan = Scan([], [])
    for samples in _sample_stretches(function, xs):
        samples = _add_dips(at, _flatten(samples, blur), noise)
        scan.roots.extend(sorted([*_find_zeros(samples), *_find_crossings(at, samples, noise)]))
        scan.samples.extend(samples)
    return scan


def _sample_stretches(function: ManyAtOnce, xs: Sequence[float]) -> Iterator[list[Sample]]:
    """Yield each stretch over which the function has values, followed close up to its ends."""
    tried = dict(zip(xs, function(xs), strict=True))
    for a, b in pairwise(xs):
        if (tried[a] is None) == (tried[b] is None):
            continue
        inside, outside = (b, a) if tried[a] is None else (a, b)
        for _ in range(_HALVINGS):
            middle = (inside + outside) / 2
            (tried[middle],) = function([middle])
            inside, outside = (inside, middle) if tried[middle] is None else (middle, outside)
    for has_values, run in groupby(sorted(tried), key=lambda x: tried[x] is not None):
        if has_values:
            yield [Sample(x, tried[x] or 0.0) for x in run]


def _flatten(samples: list[Sample], blur: float) -> list[Sample]:
    """Set each level stretch to exactly 0, so that the noise on it does not look like roots."""
    flattened: list[Sample] = []
    for is_near_zero, group in groupby(samples, key=lambda each: abs(each.y) <= blur):
        run = list(group)
        is_level = is_near_zero and (len(run) > 1 or run[0] in (samples[0], samples[-1]))
        is_at_zero = is_level and not _is_clear_of_zero(run, blur)
        flattened += [Sample(each.x, 0.0) for each in run] if is_at_zero else run
    return flattened


def _is_clear_of_zero(run: list[Sample], blur: float) -> bool:
    """Say whether a stretch is so free of noise that its small distance from 0 is real.

    Where an option is exercised, say, its price is the payoff to the last digit.
    """
    return any(
        abs(a.y) > _SILENT * blur and abs(a.y - b.y) < _SILENT * abs(a.y) for a, b in pairwise(run)
    )


def _add_dips(function: Function, samples: list[Sample], noise: float) -> list[Sample]:
    """Add the bottom of each dip towards 0, since there the function may cross and come back."""
    dips = [
        (before, middle, after)
        for before, middle, after in zip(samples, samples[1:], samples[2:], strict=False)
        if _is_a_dip(before.y, middle.y, after.y, noise)
    ]
    values = dict(samples)
    for before, middle, after in sorted(dips, key=lambda dip: abs(dip[1].y))[:_MOST_DIPS]:
        with suppress(ArithmeticError):
            x, y = _descend(function, before.x, middle, after.x, sqrt(noise))
            touches = abs(y) <= noise * max(abs(before.y), abs(after.y)) and y * middle.y > 0
            values[x] = 0.0 if touches else y
    return [Sample(x, values[x]) for x in sorted(values)]


def _is_a_dip(before: float, middle: float, after: float, noise: float) -> bool:
    is_nearest_to_zero = bool(middle) and min(before / middle, after / middle) >= 1
    bend = abs(before + after - 2 * middle)
    return is_nearest_to_zero and bend > _CLEAR_OF_NOISE * noise * abs(middle)


def _descend(function: Function, low: float, best: Sample, high: float, share: float) -> Sample:
    """Search by golden sections, until the range is `share` of what it was or 0 is crossed."""
    sign, narrow = copysign(1, best.y), share * (high - low)
    while high - low > narrow and sign * best.y > 0:
        x = best.x + _GOLDEN * max(high - best.x, low - best.x, key=abs)
        if x == best.x:
            break
        other = Sample(x, function(x))
        if sign * other.y < sign * best.y:
            best, other = other, best
        low, high = (other.x, high) if other.x < best.x else (low, other.x)
    return best


def _find_zeros(samples: list[Sample]) -> Iterator[float]:
    """Yield each lone 0. One at an end, unless x is 0, is more likely to be an underflow."""
    for index, (x, y) in enumerate(samples):
        around = [each.y for each in samples[max(index - 1, 0) : index + 2]]
        is_inside = len(around) == 3
        if not y and around.count(0.0) == 1 and (is_inside or not x):
            yield x


def _find_crossings(function: Function, samples: list[Sample], noise: float) -> Iterator[float]:
    for start, end in pairwise(samples):
        if min(start.y, end.y) < 0 < max(start.y, end.y):
            with suppress(ArithmeticError):
                root = find_root(function, start, end, noise * noise * (end.x - start.x))
                if _passes_through(function, root, start, end, noise):
                    yield root


def _passes_through(
    function: Function, root: float, start: Sample, end: Sample, noise: float
) -> bool:
    """Say whether the function really is 0 there. A jump or a pole changes its sign too."""
    width, rise = end.x - start.x, abs(end.y - start.y)

    def change_over(share: float) -> float:
        low, high = max(root - share * width, start.x), min(root + share * width, end.x)
        return abs(function(high) - function(low))

    if abs(function(root)) > _CLEAR_OF_NOISE * noise * rise:
        return False
    # A numerical method blurs a jump. It shows as a change that does not shrink with the step.
    step = 5 * _CLEAR_OF_NOISE * noise
    near = change_over(step)
    return near <= rise / 10 or near <= change_over(8 * step) / 2
