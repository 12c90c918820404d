"""Explicit finite differences, for cash dividends and for two exercise boundaries.

Let U = e^(-rt)·V, and let x be the logarithm of Z, the stock's lognormal part without its drift.
With nodes h = σ·√(3Δt) apart and μ = 1/(4 + 2·cosh(h/2)), one step back in time is

    U[j] = μ·(e^(h/2)·U[j-1] + 4·U[j] + e^(-h/2)·U[j+1]),

and then the greater of that and exercise. It is exact on cash and on stock, and fourth order in h.
In terms of W = U·e^(-x/2)/(6μ)^n after n steps, it is the mean of three nodes with the weights
1, 4, 1, whatever the option. So options with the same dates are rows of one array, each with its
own h, and one *sweep* from expiry back to today prices them all.
"""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bscalc.numerical.american.layout import (
    Array,
    Extent,
    Interval,
    Rows,
    measure_extent,
    split_into_intervals,
    stack_rows,
)
from bscalc.numerical.american.requests import NODES_A_SIDE, Exercise, GridRequest, Profile
from bscalc.numerical.american.stepping import (
    ExerciseValue,
    Nodes,
    correct_kinks,
    interpolate,
    leap_back,
    step_back,
    take_greater,
)

_BELL = 6.5  # standard deviations: the weight beyond is under 1e-10
_MOST_NODES = 100_000  # for one option
_MOST_HELD = 300_000  # nodes, or steps, that are in memory together
_OUT_OF_REACH = Profile(1.0, [np.nan] * (2 * NODES_A_SIDE + 1))


class _SweepKey(NamedTuple):
    """What requests must have in common to share a sweep."""

    years: float
    dates: tuple[float, ...]
    drops: bool
    exercise: Exercise
    level: int
    zooms: int
    spot_only: bool


def solve_requests(requests: Sequence[GridRequest]) -> dict[GridRequest, Profile]:
    """Answer each request. One that is beyond the method's reach gets values of NaN."""
    sweeps: dict[_SweepKey, list[GridRequest]] = {}
    for request in dict.fromkeys(requests):
        sweeps.setdefault(_sweep_key(request), []).append(request)
    profiles: dict[GridRequest, Profile] = {}
    with np.errstate(all="ignore"):
        for group in sweeps.values():
            profiles.update(zip(group, _sweep(group), strict=True))
    return profiles


def _sweep_key(request: GridRequest) -> _SweepKey:
    market = request.market
    return _SweepKey(
        market.years,
        tuple(each.years for each in market.dividends),
        market.drops,
        request.exercise,
        request.level,
        request.zooms,
        spot_only=not request.spread,
    )


def _sweep(requests: Sequence[GridRequest]) -> list[Profile]:
    intervals = split_into_intervals(requests[0])
    rows = stack_rows(requests, intervals)
    extents = [measure_extent(rows, each) for each in intervals]
    widest = max(each.below + each.above for each in extents)
    fits_in_memory = 2 * len(requests) * (widest + intervals[0].steps) < _MOST_HELD
    if len(requests) > 1 and not fits_in_memory:
        half = len(requests) // 2
        return _sweep(requests[:half]) + _sweep(requests[half:])
    if not widest < _MOST_NODES:  # which is so of NaN too
        return [_OUT_OF_REACH]

    nodes = _roll_interval(rows, intervals[-1], extents[-1], None)
    for interval in reversed(intervals[:-1]):
        nodes = _roll_interval(rows, interval, extents[interval.number], nodes)
    return _read_profiles(requests, nodes, spot_node=ceil(extents[0].below))


def _roll_interval(rows: Rows, interval: Interval, extent: Extent, later: Nodes | None) -> Nodes:
    """Return the nodes at an interval's start, given those at the start of the next."""
    is_stepped, spare = rows.exercise == "at any time", 0
    if not is_stepped:
        deviations = _BELL + rows.vol.max() * sqrt(interval.late) / 2
        spare = ceil(deviations * sqrt(interval.steps / 3))
    h = interval.spacing(rows.vol)
    places = np.arange(-ceil(extent.below) - spare, ceil(extent.above) + spare + 1)
    shift = rows.shift if interval.number else 0  # today, both rows need a node at the spot
    z = extent.middle * np.exp(h * (places + shift))
    nodes = Nodes(h, z, _value_at_the_end(rows, interval, z, later))
    if not is_stepped:
        return leap_back(nodes, interval.steps, spare)
    times = np.linspace(interval.late, interval.early, interval.steps + 1)[1:]
    exercise = _value_on_exercise(rows, interval.number, times)
    return step_back(nodes, exercise, _count_idle_steps(rows, interval, times, z))


def _value_on_exercise(rows: Rows, first_unpaid: int, times: Array) -> ExerciseValue:
    """Return U on exercise, with the dividends from that interval onwards still to come."""
    escrow = 0.0 if rows.drops else rows.dividends[:, first_unpaid:].sum(axis=1, keepdims=True)
    strike = rows.strike * np.exp(-rows.rate * times)
    return ExerciseValue(rows.sign * np.exp(-rows.payout * times), rows.sign * (escrow - strike))


def _count_idle_steps(rows: Rows, interval: Interval, times: Array, z: Array) -> NDArray[np.intp]:
    """Count each row's steps before an ex-date at which exercise need not be tried.

    A put waits for the ex-date while the dividend outweighs the interest until then, unless the
    stock could be too low to pay it.
    """
    due = rows.due_after(interval)
    interest = rows.strike * (np.exp(-rows.rate * times) - np.exp(-rows.rate * interval.late))
    can_pay = z[:, :1] > rows.drops * due
    waits = (rows.sign < 0) & (abs(interest) < due) & can_pay
    waits[:, -1] = False
    steps: NDArray[np.intp] = waits.argmin(axis=1)
    return steps


def _value_at_the_end(rows: Rows, interval: Interval, z: Array, later: Nodes | None) -> Array:
    """Return U just before an interval ends: from the next one's nodes, or from the payoff."""
    due, end = rows.due_after(interval), np.array([interval.late])
    after_the_drop = _value_on_exercise(rows, interval.number + 1, end)
    if not (rows.drops and due.any()):
        held = interpolate(later, z) if later else after_the_drop.at(z)
    elif later:
        held = _drop_before_expiry(rows, z, due, later, after_the_drop.cash)
    else:  # The stock stops at 0, so a put pays no more than its strike.
        payoff, most = after_the_drop.at(z - due), after_the_drop.cash
        held = np.where(rows.sign < 0, most - take_greater(most - payoff, 0 * z), payoff)
    if rows.exercise != "at expiry" and due.any():
        # A call may be exercised just before the drop. A put is better exercised after it.
        now = np.where(rows.sign > 0, _value_on_exercise(rows, interval.number, end).at(z), held)
        held = take_greater(held, now) if later else now
    return held if later else take_greater(held, 0 * z)


def _drop_before_expiry(rows: Rows, z: Array, due: Array, later: Nodes, strike_now: Array) -> Array:
    """Return U just before the stock drops. One that cannot pay is worth nothing from then on."""
    worthless = np.maximum(-rows.sign * rows.strike * np.exp(-rows.rate * rows.years), 0)
    if rows.exercise == "at any time":
        worthless = np.maximum(strike_now, worthless)
    dropped = z - due
    held = np.where(dropped > 0, interpolate(later, dropped), worthless)
    # The slope beside 0 is taken on the scale of these nodes. On a finer one it may be all noise.
    half_a_node = due * np.log(z[:, 1:2] / z[:, :1]) / 2
    slope = (interpolate(later, half_a_node) - worthless) / half_a_node
    corrected: Array = held + correct_kinks(dropped, slope * dropped)
    return corrected


def _read_profiles(requests: Sequence[GridRequest], nodes: Nodes, spot_node: int) -> list[Profile]:
    """Average each option's two rows, and keep the nodes around the spot."""
    count, profiles = len(requests), []
    means = (nodes.values[:count] + nodes.values[count:]) / 2
    for request, h, row in zip(requests, nodes.h[:count, 0].tolist(), means, strict=True):
        side = NODES_A_SIDE + int(request.spread / h)
        profiles.append(Profile(h, row[spot_node - side : spot_node + side + 1].tolist()))
    return profiles
