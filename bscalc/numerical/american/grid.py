"""Explicit finite differences, for cash dividends and for two exercise boundaries.

Let U = e^(-rt)·V, and let x be the logarithm of Z, the stock's lognormal part without its drift.
With nodes h = σ·√(3Δt) apart and μ = 1/(4 + 2·cosh(h/2)), one step back in time is

    U[j] = μ·(e^(h/2)·U[j-1] + 4·U[j] + e^(-h/2)·U[j+1]),

and then the greater of that and exercise. It is exact on cash and on stock, and fourth order in h.
In terms of W = U·e^(-x/2)/(6μ)^n after n steps, it is the mean of three nodes with the weights
1, 4, 1, whatever the option. So options with the same dates are rows of one array, each with its
own h, and one NumPy call steps them all.

Each interval between ex-dates has its own grid, so that a dividend due tomorrow is resolved. Each
option is also rolled on nodes shifted by h/2: the mean of the two cancels most of the error from
an exercise boundary that falls between nodes.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from math import ceil, exp, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bscalc.numerical.american.tasks import Profile, Roll

Array = NDArray[np.float64]

_STEPS = 25  # at level 0, in an interval that starts today
_REACH = 4.6  # standard deviations
_BELL = 6.5  # standard deviations: the weight beyond is under 1e-10
# Dividends can take a stock to 0, so its grid may have to reach this share of today's price.
# The error from stopping there goes as the square of the share.
_NEAR_ZERO = 1e-4
_SAME_DATE = 1e-6  # of the wait: ex-dates nearer than this would need a vast grid between them
_MOST_NODES = 100_000
_CACHED = 12_000  # nodes that are stepped together: few enough to stay in the processor's cache
_HELD = 300_000  # nodes, or steps, that are in memory together
_BLOCK = 16  # steps whose exercise values come from one product of matrices
_WEIGHTS: Array = np.array([1, 4, 1]) / 6


class _Interval(NamedTuple):
    early: float
    late: float
    steps: int

    def spacing(self, vol: Array) -> Array:
        """h, between nodes."""
        return vol * sqrt(3 * (self.late - self.early) / self.steps)


class _Options(NamedTuple):
    """Each field has a row for each option, and then the same again for the shifted nodes."""

    sign: Array
    strike: Array
    vol: Array
    rate: Array
    payout: Array
    part: Array  # the lognormal part today
    spread: Array
    shift: Array
    dividends: Array  # today's value of what is due at the end of each interval


class _Grid(NamedTuple):
    h: Array
    z: Array  # Z at each node, rising
    values: Array  # U


def rolled_back(rolls: Sequence[Roll]) -> dict[Roll, Profile]:
    """An option that is beyond the method's reach gets values that are not finite."""
    groups: dict[object, list[Roll]] = {}
    for roll in dict.fromkeys(rolls):
        market = roll.market
        dates = tuple(when for _, when in market.dividends)
        groups.setdefault(
            (market.years, dates, market.drops, roll[1:4], not roll.spread), []
        ).append(roll)
    with np.errstate(all="ignore"):
        return {
            roll: profile
            for group in groups.values()
            for roll, profile in zip(group, _profiles(group), strict=True)
        }


def _profiles(rolls: Sequence[Roll]) -> list[Profile]:
    intervals = _intervals(rolls[0])
    options, drops = _options(rolls, intervals), rolls[0].market.drops
    spans = [_span(options, drops, number, each) for number, each in enumerate(intervals)]
    widest = max(below + above for _, below, above in spans)
    if len(rolls) > 1 and not 2 * len(rolls) * (widest + intervals[0].steps) < _HELD:
        return _profiles(rolls[: len(rolls) // 2]) + _profiles(rolls[len(rolls) // 2 :])
    if not widest < _MOST_NODES:
        return [Profile(1.0, [np.nan] * 9)]

    grid = None
    for number, interval in reversed(list(enumerate(intervals))):
        middle, below, above = spans[number]
        h = interval.spacing(options.vol)
        is_free = rolls[0].exercise != "at any time"
        spare = is_free * ceil(
            (_BELL + options.vol.max() * sqrt(interval.late) / 2) * sqrt(interval.steps / 3)
        )
        nodes = np.arange(-ceil(below) - spare, ceil(above) + spare + 1)
        z = middle * np.exp(h * (nodes + (options.shift if number else 0)))
        grid = _Grid(h, z, _at_the_end(rolls[0], options, number, interval.late, z, grid))
        if is_free:
            grid = _leapt(grid, interval.steps, spare)
        else:
            times = np.linspace(interval.late, interval.early, interval.steps + 1)[1:]
            line = _exercise_line(options, drops, number, times)
            # A put waits for the ex-date while the dividend outweighs the interest until then,
            # unless the stock could be too low to pay it.
            due = options.dividends[:, number, None]
            interest = options.strike * (
                np.exp(-options.rate * times) - np.exp(-options.rate * interval.late)
            )
            waits = (options.sign < 0) & (abs(interest) < due) & (z[:, :1] > drops * due)
            waits[:, -1] = False
            grid = _stepped(grid, line, waits.argmin(axis=1))

    assert grid
    means, spot = (grid.values[: len(rolls)] + grid.values[len(rolls) :]) / 2, ceil(spans[0][1])
    widths = [4 + int(roll.spread / h) for roll, h in zip(rolls, grid.h[:, 0], strict=False)]
    return [
        Profile(float(h), row[spot - width : spot + width + 1].tolist())
        for h, row, width in zip(grid.h[:, 0], means, widths, strict=False)
    ]


def _intervals(roll: Roll) -> list[_Interval]:
    """A grid's width suits the end of its interval, so a long one is split to suit its start."""
    ends = [roll.market.years]
    for _, when in reversed(roll.market.dividends):
        while ends[-1] > 12 * when:
            ends.append(ends[-1] / 8)
        if when < ends[-1] * (1 - _SAME_DATE):
            ends.append(when)
    ends += [ends[-1] / 8**zoom for zoom in range(1, roll.zooms + 1)]
    return [
        _Interval(early, late, ceil(_STEPS * (1 - early / late)) * 4**roll.level)
        for early, late in pairwise([0.0, *reversed(ends)])
    ]


def _options(rolls: Sequence[Roll], intervals: Sequence[_Interval]) -> _Options:
    markets = [roll.market for roll in rolls]
    fields = [(m.sign, m.strike, m.vol, m.rate, m.payout, m.lognormal_part) for m in markets]
    columns = np.array(
        [
            (*each, roll.spread, shift)
            for shift in (0, 0.5)
            for each, roll in zip(fields, rolls, strict=True)
        ]
    ).T[:, :, None]
    dividends = np.zeros((2 * len(rolls), len(intervals)))
    for index, (_, when) in enumerate(markets[0].dividends):
        number = bisect_left([each.late for each in intervals], when)
        dividends[:, number] += [m.dividends[index][0] * exp(-m.rate * when) for m in markets] * 2
    return _Options._make([*columns, dividends])


def _span(
    options: _Options, drops: bool, number: int, interval: _Interval
) -> tuple[Array, float, float]:
    """Z at the middle of an interval's grid, and how many nodes it needs below and above that."""
    h = interval.spacing(options.vol)
    stdev = options.vol * sqrt(interval.late)
    reach = (_REACH + stdev / 2) * stdev + options.spread  # the value lies σ²t/2 off the middle
    paid = drops * options.dividends[:, :number].sum(axis=1, keepdims=True) / options.part
    left = np.maximum(1 - paid, 0.01)
    lowest = np.minimum(np.exp(-reach), _NEAR_ZERO / left)
    low = np.maximum(1 + np.expm1(-reach) / left, lowest)
    high = 1 + np.expm1(reach) / left
    return (
        options.part * left,
        float(np.max(-np.log(low) / h, initial=4)),
        float(np.max(np.log(high) / h, initial=4)),
    )


def _exercise_line(
    options: _Options, drops: bool, number: int, times: Array
) -> tuple[Array, Array]:
    """U on exercise at each of the times within an interval, as a·Z + b."""
    cash = 0.0 if drops else options.dividends[:, number:].sum(axis=1, keepdims=True)
    strike = options.strike * np.exp(-options.rate * times)
    return options.sign * np.exp(-options.payout * times), options.sign * (cash - strike)


def _at_the_end(
    roll: Roll, options: _Options, number: int, time: float, z: Array, after: _Grid | None
) -> Array:
    """U just before an interval ends: from the next one's, or at expiry from the payoff."""
    drops, due = roll.market.drops, options.dividends[:, number, None]
    dropped = z - due if drops else z
    a, b = _exercise_line(options, drops, number + 1, np.array([time]))
    held = a * dropped + b if after is None else _interpolated(after, dropped)
    payoff = held
    if drops and after is not None and due.any():  # a stock that cannot pay is worth nothing
        at_expiry = np.maximum(
            -options.sign * options.strike * np.exp(-options.rate * roll.market.years), 0
        )
        worthless = np.maximum(b, at_expiry) if roll.exercise == "at any time" else at_expiry
        half_node = due * np.log(z[:, 1:2] / z[:, :1]) / 2
        slope = (_interpolated(after, half_node) - worthless) / half_node
        kink = _kink_correction(dropped, slope * dropped)
        held = np.where(dropped > 0, held, worthless) + kink
    elif drops and due.any():
        held = np.where(options.sign < 0, b - _greater(b - payoff, 0 * payoff), payoff)
    if roll.exercise != "at expiry" and due.any():  # a put is better exercised after the drop
        a, b = _exercise_line(options, drops, number, np.array([time]))
        now = np.where(options.sign > 0, a * z + b, held)
        held = now if after is None else _greater(held, now)
    return _greater(held, np.zeros_like(held)) if after is None else held


def _greater(these: Array, those: Array) -> Array:
    """The greater at each node, adjusted so that it does not matter where a kink falls."""
    gaps = these - those
    greater: Array = np.maximum(these, those) + _kink_correction(gaps, gaps)
    return greater


def _kink_correction(place: Array, gaps: Array) -> Array:
    """What gives the nodes the area and the centre of a curve with a kink between two of them.

    The curve changes from one smooth piece to another where `place` passes 0. `gaps` are the
    piece where `place` is positive, less the other.
    """
    rows, nodes = np.nonzero((place[:, 2:-3] > 0) != (place[:, 3:-2] > 0))
    left, right = (rows, nodes + 2), (rows, nodes + 3)
    f = place[left] / (place[left] - place[right])
    jump = (gaps[right] - gaps[left]) * np.sign(place[right] - place[left])
    area, shift = jump * (f * f - f + 1 / 6) / 2, jump * f * (f - 0.5) * (f - 1) / 3
    correction = np.zeros_like(gaps)
    correction[left] += (1 - f) * area + shift
    correction[right] += f * area - shift
    return correction


def _interpolated(grid: _Grid, z: Array) -> Array:
    """A cubic in Z through the four nearest nodes. Beyond the grid the value is stock plus cash."""
    count, nodes = grid.z.shape
    place = np.nan_to_num(np.log(np.maximum(z, 0) / grid.z[:, :1]) / grid.h)
    nearest = place.clip(1, nodes - 3).astype(int) + nodes * np.arange(count)[:, None]
    a, b, c, d = (grid.values.take(nearest + step) for step in (-1, 0, 1, 2))
    u, g = z / grid.z.take(nearest), np.exp(grid.h)  # the four nodes are at u = 1/g, 1, g and g²
    low, slope, high = (b - a) / (1 - 1 / g), (c - b) / (g - 1), (d - c) / (g * g - g)
    curve = (slope - low) / (g - 1 / g)
    twist = ((high - slope) / (g * g - 1) - curve) / (g * g - 1 / g)
    bend = np.where(
        abs(place - (nodes - 1) / 2) < nodes / 2, (u - g) * (curve + (u - 1 / g) * twist), 0
    )
    values: Array = b + (u - 1) * (slope + bend)
    return values


def _leapt(grid: _Grid, steps: int, spare: int) -> _Grid:
    """Back through an interval with no exercise. All its steps together are one weighted mean,
    which uses up the `spare` nodes at each edge."""
    bell = _bell(steps, spare)
    bell = np.pad(bell, spare - len(bell) // 2)
    root = np.sqrt(grid.z)  # e^(x/2), but for a constant
    w = np.array([np.correlate(row, bell) for row in grid.values / root])
    values = w * root[:, spare:-spare] / ((2 + np.cosh(grid.h / 2)) / 3) ** steps
    return _Grid(grid.h, grid.z[:, spare:-spare], values)


@lru_cache(maxsize=64)
def _bell(steps: int, reach: int) -> Array:
    """The weights of that many steps together, as far as `reach` nodes on each side.

    An FFT would be quicker, but its noise would swamp the tails, where a call's value can be vast.
    """
    if steps == 1:
        return _WEIGHTS
    half = _bell(steps // 2, reach)
    bell: Array = np.convolve(half, half)
    if steps % 2:
        bell = np.convolve(bell, _WEIGHTS)
    extra = max(len(bell) // 2 - reach, 0)
    return bell[extra : len(bell) - extra]


def _stepped(grid: _Grid, line: tuple[Array, Array], waits: NDArray[np.intp]) -> _Grid:
    """Back through an interval, with exercise at each step after the first `waits`. The edges
    are stock plus cash, so they keep their values unless exercise is worth more."""
    (count, nodes), root = grid.z.shape, np.sqrt(grid.z)
    growth = ((2 + np.cosh(grid.h / 2)) / 3) ** np.arange(1, line[0].shape[1] + 1)  # 1/(6μ)^n
    start, size = grid.values / root, max(_CACHED // nodes, 2)
    for rows in (slice(first, first + size) for first in range(0, count, size)):
        w = start[rows].ravel()
        places = np.arange(w.size).reshape(-1, nodes)[:, [0, -1]].ravel()
        edges = growth[rows].T.repeat(2, axis=1) * w[places]
        idle = waits[rows].min()
        factors = np.stack([each[rows, idle:] * growth[rows, idle:] for each in line], axis=2)
        floors = _products(factors, np.stack([root[rows], 1 / root[rows]], axis=1))
        for step, edge in enumerate(edges):
            w = np.correlate(w, _WEIGHTS, "same")
            w[places] = edge
            if step >= idle:
                np.maximum(w, next(floors), out=w)
        start[rows] = w.reshape(-1, nodes)
    return grid._replace(values=start * root / growth[:, -1:])


def _products(factors: Array, shapes: Array) -> Iterator[Array]:
    """W on exercise, a step at a time: each row's two factors times its two shapes."""
    count, steps, _ = factors.shape
    block = np.empty((_BLOCK * max(_CACHED // shapes[:, 0].size, 1), count, shapes.shape[2]))
    for first in range(0, steps, len(block)):
        part = block[: steps - first]
        np.matmul(factors[:, first : first + len(part)], shapes, out=part.transpose(1, 0, 2))
        yield from part.reshape(len(part), -1)
