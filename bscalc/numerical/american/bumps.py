"""The Greeks that come of moving an input and pricing again: vega, rho, psi and dual delta."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from math import inf, log1p
from typing import Any

from bscalc.numerical.american.certain import certain_value
from bscalc.numerical.american.method import Purpose, Slope, Value, exercise_rates
from bscalc.numerical.american.premium import Integral
from bscalc.numerical.american.pricing import is_certain
from bscalc.numerical.american.refinement import Bump, compute_grid_slopes, first_request
from bscalc.numerical.american.requests import GridRequest
from bscalc.numerical.american.tasks import Task
from bscalc.numerical.market import Market

Move = Sequence[str]  # the fields of the market that move together
Pricer = Callable[[Market], Value | None]

_RATE_BUMP = 1.5e-4
_LEAST_RATE_BUMP = 1e-7  # over a smaller one, the grid's rounding would show in rho
_RELATIVE_BUMP = 1e-2  # of the vol, or of the strike's standard deviation
_SHRINKINGS = 4
_STRAIGHT = 0.02  # two slopes that differ by less than this share show that a bump is small enough
# Two levels agree on a slope if they are within this share of the spot. In a chain they need only
# be within the accuracy that is promised for vega and for rho.
_AGREEING = 2e-4
_AGREEING_IN_A_CHAIN = {"vol": 4e-4, "rate": 1.6e-3}


def compute_slopes(
    market: Market, purpose: Purpose, value: Value, moves: Sequence[Move]
) -> Task[list[Slope]]:
    """Return the slope of the price for each move, by the method that gave `value`."""
    held = market.ex_dividend
    if value.exercise:
        return [Slope(-market.sign if "strike" in move else 0.0) for move in moves]
    if is_certain(held):
        return [Slope(_differentiate(certain_value, held, move, value.price)) for move in moves]
    if not value.is_from_the_grid:
        with suppress(ArithmeticError, ValueError):
            method = Integral(held, purpose == "chain").value
            return [Slope(_differentiate(method, held, move, value.price)) for move in moves]
    request = first_request(held)
    request = request._replace(zooms=value.zooms or request.zooms)
    bumps = [_bump_for_the_grid(request, move, purpose) for move in moves]
    return (yield from compute_grid_slopes(request, bumps, purpose))


def _bump_for_the_grid(request: GridRequest, move: Move, purpose: Purpose) -> Bump:
    market = request.market
    size = 0.2 * _usual_bump(market, move)
    if request.exercise == "at any time":
        # A wide bump evens out the ripple from a boundary, but each zoom means that it is nearer.
        size = 0.5 ** max(request.zooms - 2, 0) * _usual_bump(market, move)
        size = min(size, _room_for_a_bump(market, move))
    share = _AGREEING_IN_A_CHAIN.get(move[0], 0.0) if purpose == "chain" else _AGREEING
    tolerance = share * market.spot
    return Bump(_shift(market, move, size), _shift(market, move, -size), size, tolerance)


def _usual_bump(market: Market, move: Move) -> float:
    if "vol" in move:
        return _RELATIVE_BUMP * market.vol
    if "strike" in move:
        return _RELATIVE_BUMP * (max(market.stdev, 1e-3) * market.strike)
    return _RATE_BUMP


def _room_for_a_bump(market: Market, move: Move) -> float:
    """Return how far these rates may move and stay well clear of where early exercise starts to
    pay. The price bends sharply there, as a put's does at a rate of 0."""
    now, moved = exercise_rates(market), exercise_rates(_shift(market, move, 1.0))
    moves_earned, moves_lost = moved.earned != now.earned, moved.lost != now.lost
    distances = [abs(now.earned)] if moves_earned else []
    if now.earned <= 0 and moves_earned != moves_lost:
        distances.append(abs(now.earned - now.lost))
    if moves_earned and market.sign < 0:
        distances += (abs(market.rate - each) for each in _list_balancing_rates(market))
    return max(min(filter(None, distances), default=inf) / 8, _LEAST_RATE_BUMP)


def _list_balancing_rates(market: Market) -> Iterator[float]:
    """Yield the rate at which each dividend just equals the interest on the strike since the last.
    Above it, a put may be exercised between the two."""
    for (_, earlier), (amount, later) in pairwise([(0.0, 0.0), *market.dividends]):
        if later > earlier:
            yield log1p(amount / market.strike) / (later - earlier)


def _shift(market: Market, move: Move, by: float) -> Market:
    changes: dict[str, Any] = {field: getattr(market, field) + by for field in move}
    return market._replace(**changes)


def _differentiate(method: Pricer, market: Market, move: Move, price: float) -> float:
    """Take a difference over a bump that is shrunk until the price is nearly straight across it.

    Close to the exercise boundary that takes a very small one.
    """

    def try_shifts(*shifts: float) -> dict[float, float]:
        """Return the slope over each shift at which the method can give a price."""
        values = {by: method(_shift(market, move, by)) for by in shifts}
        return {by: (value.price - price) / by for by, value in values.items() if value}

    bump, slope = _usual_bump(market, move) / 4, 0.0
    if not bump:  # at a vol or a strike of 0
        return slope
    for _ in range(_SHRINKINGS):
        slopes = try_shifts(bump, -bump)
        if len(slopes) == 1:  # the other side has two boundaries, so go further on this one
            slopes |= try_shifts(2 * min(slopes))
        (a, at_a), (b, at_b) = slopes.items()
        slope = (b * at_a - a * at_b) / (b - a)  # where the two point, at a shift of 0
        if abs(at_a - at_b) <= _STRAIGHT * abs(slope) + 1e-7 * market.spot:
            break
        bump /= 8
    return slope
