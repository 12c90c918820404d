"""The price and the exercise boundary, by the method that suits a market.

A dividend that is due today is taken off first, so no method meets one. The grid's modules are
imported where they are used, since most options do not need them.
"""

from contextlib import suppress
from math import exp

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
from bscalc.numerical.american.tasks import Task, find_root
from bscalc.numerical.market import Market

LEAST_STDEV = 1e-6  # below this, chance adds under 4e-7 of the spot, and rounding swamps gamma
_TIE = 1e-12  # of the spot: exercise must gain more than this to count as better
_LEAST_GAIN = 1e-9  # the same, in a search over many prices
_WIDENINGS = 8  # each doubles the last, so together they pass 30 standard deviations


def is_certain(market: Market) -> bool:
    return market.stdev < LEAST_STDEV or not market.strike


def needs_the_grid(market: Market) -> bool:
    has_two_boundaries = (
        market.american and pays_between_dividends(market) and exercise_rates(market).earned < 0
    )
    return bool(market.dividends) or has_two_boundaries


def compute_value(market: Market, purpose: Purpose) -> Task[Value]:
    """Return the price, delta and gamma, and whether exercise is best."""
    value = yield from _value_ex_dividend(market.ex_dividend, purpose)
    if not market.pays_today:
        return value
    if market.american and market.payoff(market.spot) > value.price + _TIE * market.spot:
        return exercised(market)
    return value._replace(exercise="once today's dividend has gone") if value.exercise else value


def _value_ex_dividend(market: Market, purpose: Purpose) -> Task[Value]:
    if is_certain(market):
        return certain_value(market)
    if not needs_the_grid(market):
        with suppress(ArithmeticError, ValueError):  # the grid reaches further, if more slowly
            if value := Integral(market, purpose == "chain").value(market):
                return value
    from bscalc.numerical.american.refinement import compute_grid_value

    return (yield from compute_grid_value(market, purpose))


def compute_theta(market: Market, value: Value) -> float:
    """Find theta from the Black-Scholes equation, which holds wherever the option is held."""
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


def find_boundary(market: Market, purpose: Purpose, value: Value) -> Task[float | None]:
    """Return the spot from which exercise today is best, if there is one."""
    if not market.american:
        return None
    if market.pays_today:
        return (yield from _find_cum_dividend_boundary(market)) if market.sign > 0 else None
    if not may_be_exercised_today(market):
        return None
    if is_certain(market):
        return certain_boundary(market)
    if not (value.is_from_the_grid or needs_the_grid(market)):
        with suppress(ArithmeticError, ValueError):
            return Integral(market, purpose == "chain").boundary()
    from bscalc.numerical.american.refinement import find_grid_boundary

    return (yield from find_grid_boundary(market, purpose))


def find_ex_date_boundary(market: Market) -> Task[float | None]:
    """Return the spot above which a call is best exercised just before its next ex-date."""
    if not (market.american and market.sign > 0 and market.dividends):
        return None
    wait = market.dividends[0].years
    dividends = tuple(each._replace(years=each.years - wait) for each in market.dividends)
    then = market._replace(years=market.years - wait, dividends=dividends)
    return (yield from _find_cum_dividend_boundary(then))


def _find_cum_dividend_boundary(market: Market) -> Task[float | None]:
    """Return where exercising a call, which takes today's dividend, overtakes holding it."""

    def gain(spot: float) -> Task[float]:
        held = yield from compute_value(market._replace(spot=spot).ex_dividend, "sketch")
        return market.payoff(spot) - held.price - _LEAST_GAIN * spot

    low = max(market.strike, 1.001 * market.cash_at(0))  # a spot must exceed its dividends
    gain_at_low = yield from gain(low)
    if gain_at_low > 0:
        return market.strike
    step = max(market.stdev, LEAST_STDEV) / 8
    for _ in range(_WIDENINGS):
        high = low * exp(step)
        gain_at_high = yield from gain(high)
        if gain_at_high > 0:
            return (
                yield from find_root(gain, (low, gain_at_low), (high, gain_at_high), 1e-6 * high)
            )
        low, gain_at_low, step = high, gain_at_high, 2 * step
    return None
