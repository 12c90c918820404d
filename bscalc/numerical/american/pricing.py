"""The method that suits a market, and the Greeks that come of moving its inputs.

A dividend that is due today is taken off first, so no method meets one.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import exp, inf
from typing import Any

from bscalc.numerical.american.certain import certain_boundary, certain_value
from bscalc.numerical.american.method import (
    Purpose,
    Value,
    exercise_rates,
    exercised,
    may_be_exercised_today,
    pays_between_dividends,
)
from bscalc.numerical.american.premium import Integral
from bscalc.numerical.american.refinement import (
    Bump,
    first_roll,
    grid_boundary,
    grid_slopes,
    grid_value,
)
from bscalc.numerical.american.tasks import Task, root_between
from bscalc.numerical.market import Market

LEAST_STDEV = 1e-6  # below this, chance adds under 4e-7 of the spot, and rounding swamps gamma
_BUMPS = {"vol": 1e-2, "rate": 1.5e-4, "payout": 1.5e-4, "strike": 1e-2}  # see `_bump`
_LEAST_RATE_BUMP = 1e-7  # over a smaller one, the grid's rounding would show in rho
_SHRINKINGS = 4
_AGREEING = {"vol": 4e-4, "rate": 1.6e-3}  # of the spot: within the accuracy of vega and of rho


def is_certain(market: Market) -> bool:
    return market.stdev < LEAST_STDEV or not market.strike


def needs_the_grid(market: Market, american: bool) -> bool:
    has_two_boundaries = (
        american and pays_between_dividends(market) and exercise_rates(market).earned < 0
    )
    return bool(market.dividends) or has_two_boundaries


def value_of(market: Market, american: bool, purpose: Purpose) -> Task[Value]:
    held, value = market.ex_dividend, None
    if is_certain(held):
        value = certain_value(held, american)
    elif not needs_the_grid(held, american):
        with suppress(ArithmeticError, ValueError):  # the grid reaches further, if more slowly
            value = Integral(held, american, purpose == "chain").value(held)
    value = value or (yield from grid_value(held, american, purpose))
    if held is market:
        return value
    if american and market.payoff(market.spot) > value.price + 1e-12 * market.spot:
        return exercised(market)
    return value._replace(exercise="once today's dividend has gone") if value.exercise else value


def theta_of(market: Market, value: Value) -> float:
    """From the Black-Scholes equation, which holds wherever the option is held."""
    if value.exercise:
        return 0.0
    market = market.ex_dividend
    moving = market.lognormal_part
    growth = market.rate * market.spot - market.payout * moving
    return (
        market.rate * value.price
        - growth * value.delta
        - (market.vol * moving) ** 2 * value.gamma / 2
    )


def slopes_of(
    market: Market, american: bool, purpose: Purpose, value: Value, moves: Sequence[Sequence[str]]
) -> Task[list[float]]:
    """For each move, the slope of the price as those fields of the market move together."""
    held = market.ex_dividend
    if value.exercise or not moves:
        return [-market.sign if "strike" in fields else 0.0 for fields in moves]
    if is_certain(held):
        return [
            _slope(partial(certain_value, american=american), held, each, value.price)
            for each in moves
        ]
    if value.zooms is None:
        with suppress(ArithmeticError, ValueError):
            method = Integral(held, american, purpose == "chain").value
            return [_slope(method, held, each, value.price) for each in moves]
    roll = first_roll(held, american)
    roll = roll._replace(zooms=value.zooms or roll.zooms)
    # A wide bump evens out the ripple from a boundary, but each zoom means that it is nearer.
    share = 0.5 ** max(roll.zooms - 2, 0) if roll.exercise == "at any time" else 0.2
    bumps = []
    for fields in moves:
        size, tolerance = share * _bump(held, fields), _AGREEING.get(fields[0], 0.0) * held.spot
        if roll.exercise == "at any time":
            size = min(size, _room_for_a_bump(held, fields))
        bumps.append(Bump(_moved(held, fields, size), _moved(held, fields, -size), size, tolerance))
    return (yield from grid_slopes(roll, bumps, purpose))


def _bump(market: Market, fields: Sequence[str]) -> float:
    """One of a vol is a share of it, and one of a strike a share of its standard deviation."""
    sizes = {"vol": market.vol, "strike": max(market.stdev, 1e-3) * market.strike}
    return _BUMPS[fields[0]] * sizes.get(fields[0], 1.0)


def _room_for_a_bump(market: Market, fields: Sequence[str]) -> float:
    """Return how far these rates may move and stay well clear of where early exercise starts to
    pay. The price bends sharply there, as a put's does at a rate of 0."""
    now, moved = exercise_rates(market), exercise_rates(_moved(market, fields, 1.0))
    distances = []
    if moved.earned != now.earned:
        distances.append(abs(now.earned))
    if now.earned <= 0 and (moved.earned != now.earned) != (moved.lost != now.lost):
        distances.append(abs(now.earned - now.lost))
    return max(min(filter(None, distances), default=inf) / 8, _LEAST_RATE_BUMP)


def _moved(market: Market, fields: Sequence[str], by: float) -> Market:
    changes: dict[str, Any] = {field: getattr(market, field) + by for field in fields}
    return market._replace(**changes)


def _slope(
    method: Callable[[Market], Value | None], market: Market, fields: Sequence[str], price: float
) -> float:
    """A difference over a bump that is shrunk until the price is nearly straight across it.

    Close to the exercise boundary that takes a very small one.
    """
    bump, slope = _bump(market, fields) / 4, 0.0  # as it is at a vol or a strike of 0
    for _ in range(_SHRINKINGS if bump else 0):
        sides = {way: method(_moved(market, fields, way * bump)) for way in (1, -1)}
        if len(ways := [way for way, value in sides.items() if value]) == 1:
            sides = {
                way: method(_moved(market, fields, way * bump)) for way in (ways[0], 2 * ways[0])
            }
        (a, one), (b, other) = (
            (way, (value.price - price) / (way * bump)) for way, value in sides.items() if value
        )
        slope = (b * one - a * other) / (b - a)  # where the two differences point, at a bump of 0
        if abs(one - other) <= 0.02 * abs(slope) + 1e-7 * market.spot:
            break
        bump /= 8
    return slope


def boundary_of(market: Market, purpose: Purpose, value: Value) -> Task[float | None]:
    """The spot from which exercise today is best, if there is one."""
    if market.ex_dividend is not market:
        return (yield from _on_an_ex_date(market)) if market.sign > 0 else None
    if not may_be_exercised_today(market):
        return None
    if is_certain(market):
        return certain_boundary(market)
    if value.zooms is None and not needs_the_grid(market, True):
        with suppress(ArithmeticError, ValueError):
            return Integral(market, True, purpose == "chain").boundary()
    return (yield from grid_boundary(market, purpose))


def _on_an_ex_date(market: Market) -> Task[float | None]:
    """For a call: where exercise, which takes today's dividend, overtakes holding."""

    def gain(spot: float) -> Task[float]:
        held = market._replace(spot=spot).ex_dividend
        value = yield from value_of(held, True, "sketch")
        return market.payoff(spot) - value.price - 1e-9 * spot

    spot = max(market.strike, 1.001 * market.cash_at(0))
    low = high = spot, (yield from gain(spot))
    for step in range(8):
        if high[1] > 0:
            break
        spot *= exp(max(market.stdev, 1e-6) * 2 ** (step - 3))
        low, high = high, (spot, (yield from gain(spot)))
    if high[1] <= 0 or low is high:
        return None if high[1] <= 0 else market.strike
    return (yield from root_between(gain, low, high, 1e-6 * spot))
