"""Where the grid's nodes and steps go, for a group of options that share their dates.

Each interval between ex-dates has its own grid, so that a dividend due tomorrow is resolved. Each
option has two rows, the second on nodes shifted by half a spacing: the mean of the two cancels
most of the error from an exercise boundary that falls between nodes. `grid` has the symbols.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import ceil, exp, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bscalc.numerical.american.requests import NODES_A_SIDE, Exercise, GridRequest
from bscalc.numerical.market import Market

Array = NDArray[np.float64]

_STEPS = 25  # at level 0, in an interval that starts today
# The grid's reach, in standard deviations. It takes in a far strike too, up to the point where
# what lies beyond has a chance below the grid's rounding.
_LEAST_REACH, _PAST_THE_STRIKE, _MOST_REACH = 4.6, 2.5, 6.3
_SAME_DATE = 1e-5  # of the wait: ex-dates nearer than this would need a vast grid between them
_LONGEST_RATIO = 12  # of an interval's end to its start, beyond which its start is too coarse
_ZOOM = 8  # the same ratio, for a piece that is split off
# Dividends can take a stock to 0, so its grid may have to reach this share of today's price.
# The error from stopping there goes as the square of the share.
_NEAR_ZERO = 1e-4
_LEAST_MIDDLE = 0.01  # of today's price


class Interval(NamedTuple):
    number: int  # from 0, which starts today
    early: float
    late: float
    steps: int

    def spacing(self, vol: Array) -> Array:
        """Return h, the distance between nodes."""
        return vol * sqrt(3 * (self.late - self.early) / self.steps)


class Rows(NamedTuple):
    """The options of one sweep. Each array has a row for each, then the same for shifted nodes."""

    exercise: Exercise
    drops: bool
    years: float
    sign: Array
    strike: Array
    vol: Array
    rate: Array
    payout: Array
    part: Array  # the lognormal part today
    reach: Array  # in standard deviations
    spread: Array
    shift: Array  # in nodes
    dividends: Array  # today's value of what is due at the end of each interval

    def due_after(self, interval: Interval) -> Array:
        """Return today's value of the dividend that ends an interval."""
        return self.dividends[:, interval.number, None]


class Extent(NamedTuple):
    """How far one interval's grid must reach."""

    middle: Array  # Z there
    below: float  # nodes
    above: float


def split_into_intervals(request: GridRequest) -> list[Interval]:
    """Cut the time at each ex-date. A grid's width suits the end of its interval, so a long one
    is cut again to suit its start."""
    ends = [request.market.years]
    for dividend in reversed(request.market.dividends):
        while ends[-1] > _LONGEST_RATIO * dividend.years:
            ends.append(ends[-1] / _ZOOM)
        if dividend.years < ends[-1] * (1 - _SAME_DATE):
            ends.append(dividend.years)
    ends += [ends[-1] / _ZOOM**zoom for zoom in range(1, request.zooms + 1)]
    return [
        Interval(number, early, late, ceil(_STEPS * (1 - early / late)) * 4**request.level)
        for number, (early, late) in enumerate(pairwise([0.0, *reversed(ends)]))
    ]


def stack_rows(requests: Sequence[GridRequest], intervals: Sequence[Interval]) -> Rows:
    markets = [request.market for request in requests] * 2
    first, ends = markets[0], [each.late for each in intervals]

    def column(values: Iterable[float]) -> Array:
        return np.fromiter(values, np.float64)[:, None]

    dividends = np.zeros((len(markets), len(intervals)))
    for index, (_, when) in enumerate(first.dividends):
        values = [each.dividends[index].amount * exp(-each.rate * when) for each in markets]
        dividends[:, bisect_left(ends, when)] += values
    return Rows(
        requests[0].exercise,
        first.drops,
        first.years,
        sign=column(each.sign for each in markets),
        strike=column(each.strike for each in markets),
        vol=column(each.vol for each in markets),
        rate=column(each.rate for each in markets),
        payout=column(each.payout for each in markets),
        part=column(each.lognormal_part for each in markets),
        reach=column(map(_choose_reach, markets)),
        spread=column([each.spread for each in requests] * 2),
        shift=column([0.0] * len(requests) + [0.5] * len(requests)),
        dividends=dividends,
    )


def _choose_reach(market: Market) -> float:
    to_the_strike = abs(log(market.strike / market.start)) / market.stdev
    return min(max(to_the_strike + _PAST_THE_STRIKE, _LEAST_REACH), _MOST_REACH)


def measure_extent(rows: Rows, interval: Interval) -> Extent:
    """Find the range of Z that the stock can reach by an interval's end, less what it has paid."""
    h, stdev = interval.spacing(rows.vol), rows.vol * sqrt(interval.late)
    reach = (rows.reach + stdev / 2) * stdev + rows.spread  # the value lies σ²t/2 off the middle
    paid = rows.drops * rows.dividends[:, : interval.number].sum(axis=1, keepdims=True)
    left = np.maximum(1 - paid / rows.part, _LEAST_MIDDLE)
    # These three are multiples of the middle.
    lowest = np.minimum(np.exp(-reach), _NEAR_ZERO / left)
    low = np.maximum(1 + np.expm1(-reach) / left, lowest)
    high = 1 + np.expm1(reach) / left
    return Extent(
        middle=rows.part * left,
        below=float(np.max(-np.log(low) / h, initial=NODES_A_SIDE)),
        above=float(np.max(np.log(high) / h, initial=NODES_A_SIDE)),
    )
