"""The profit of a calendar or diagonal spread at its first expiry, when later legs live on.

That profit is curved. It is sampled closely wherever a later leg bends it, and then each peak,
trough and break-even is narrowed down and added as a corner. Straight lines between those corners
have the same extremes and break-evens as the curve.
"""

from collections.abc import Collection
from itertools import pairwise
from math import exp, isfinite, sqrt
from typing import NamedTuple

from bscalc.commands.position.exercise import find_exercise_spots
from bscalc.commands.position.model import Changes, Position
from bscalc.commands.position.payoff import Corner, Payoff, are_opposite
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import Option
from bscalc.numerical.roots import find_root
from bscalc.results.availability import has_formula
from bscalc.results.outcome import raise_first_error

_REACH = 9.0  # standard deviations, beyond which an option's value is straight in the spot
_BESIDE = 1e-7  # of a strike: close enough to show which way the profit leaves the kink there


class _Effort(NamedTuple):
    samples_per_deviation: float
    narrowings: int  # of each peak or trough, each of which quarters its error
    noise: float  # relative, in a price or a delta


_BY_FORMULA, _NUMERICAL = _Effort(6, 14, 1e-13), _Effort(1.5, 6, 1e-8)


def trace_payoff(position: Position) -> Payoff:
    years = position.first_expiry
    later = [option for option, _ in position.options_then(Changes(years, {})).values()]
    effort = _BY_FORMULA if all(map(has_formula, later)) else _NUMERICAL
    size = sum(abs(each.size) for each in position.holdings)
    highest_strike = max(each.leg.strike for each in position.holdings)

    def sample(spots: Collection[float]) -> list[Corner]:
        found = position.find_profits([Changes(years, {"spot": x}) for x in spots], "answer")
        corners = [Corner(x, y) for x, y in zip(spots, found, strict=True) if y is not None]
        if len(corners) < len(spots) or not all(isfinite(each.profit) for each in corners):
            raise InputError(OVERFLOW)
        return corners

    corners = sample(sorted(_list_spots(position, later, effort)))
    for _ in range(effort.narrowings):
        noise = effort.noise * size * highest_strike
        corners = sorted({*corners, *sample(_list_spots_beside_turns(corners, noise))})
    for start, end in list(pairwise(corners)):
        if are_opposite(start.profit, end.profit):
            root = find_root(lambda x: sample([x])[0].profit, start, end, effort.noise * end.spot)
            corners.append(Corner(root, 0.0))
    corners = sorted(map(Corner._make, dict(corners).items()))
    slope = _find_slope(position, corners[-1].spot)
    at_zero = Corner(0.0, corners[0].profit)
    return Payoff([at_zero, *corners], slope if abs(slope) > 10 * effort.noise * size else 0.0)


def _list_spots(position: Position, later: list[Option], effort: _Effort) -> set[float]:
    """Return the spots around each later leg's strike, and those at and beside every kink."""
    kinks = _list_kinks(position) or {1.0}
    spots = {kink * (1 + by) for kink in kinks for by in (-_BESIDE, 0, _BESIDE)}
    # A spot must exceed the dividends that are still to come.
    cash = [_value_dividends(option) for option in later]
    for option, due in zip(later, cash, strict=True):
        stdev = min(option.vol * sqrt(option.years), 2.0) or _BESIDE
        growth = option.rate - option.carry.payout(option.rate)
        centre = option.strike * exp(-growth * option.years)
        count = round((_REACH + stdev / 2) * effort.samples_per_deviation)
        steps = (each / effort.samples_per_deviation for each in range(-count, count + 1))
        spots |= {due + centre * exp(stdev * each) for each in steps}
    lowest = max(cash) * (1 + _BESIDE) + _BESIDE**2 * min(kinks)
    return {lowest, 2 * max(spots), *(each for each in spots if each > lowest)}


def _list_kinks(position: Position) -> set[float]:
    """Return the strikes, and where a later call is exercised for a dividend of that day."""
    years, kinks = position.first_expiry, set(position.corners)
    for each in position.holdings:
        if each.outlives(years) and (dividend := each.dividend_to_exercise(years)):
            (found,) = raise_first_error(find_exercise_spots(each, [years]))
            kinks.add((found.values["ex_date_boundary"] or 0.0) - dividend)
    return {each for each in kinks if each > 0}


def _value_dividends(option: Option) -> float:
    return sum(each.present_value(option.rate) for each in option.carry.due(option.years))


def _list_spots_beside_turns(corners: list[Corner], noise: float) -> list[float]:
    """Return the middles of the gaps on either side of each peak and trough."""
    spots = []
    for before, turn, after in zip(corners, corners[1:], corners[2:], strict=False):
        rise, fall = turn.profit - before.profit, turn.profit - after.profit
        if rise * fall >= 0 and abs(rise + fall) > noise:
            spots += [(before.spot + turn.spot) / 2, (turn.spot + after.spot) / 2]
    return spots


def _find_slope(position: Position, spot: float) -> float:
    at_expiry = Changes(position.first_expiry, {"spot": spot})
    (legs,) = raise_first_error(position.revalue([at_expiry], ["price", "delta"], "answer"))
    return position.add_up(legs, "delta") or 0.0
