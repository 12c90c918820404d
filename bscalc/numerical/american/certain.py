"""The limit in which nothing is left to chance: a vol, time or strike of 0.

The holder can see the whole path, and exercises at the best moment on it. That is today, expiry,
either side of an ex-date, or the moment when the interest on the strike equals the yield.
"""

from collections.abc import Iterator
from math import exp, log

from bscalc.numerical.american.method import (
    Value,
    exercise_rates,
    exercised,
    may_be_exercised_today,
)
from bscalc.numerical.market import Market


def certain_value(market: Market, american: bool) -> Value:
    later = [_at(market, market.years, 0.0)]
    if american:
        for _, when in market.dividends:
            later += [
                _at(market, when, cash) for cash in (market.cash_at(when), _after(market, when))
            ]
        later += _at_the_balance(market)
    best = max([Value(0.0, 0.0, 0.0), *later], key=lambda each: each.price)
    now = exercised(market)
    gain = now.price - best.price * (1 - 1e-14)  # a tie, to rounding, goes to exercise
    return now if american and now.price and gain >= 0 and may_be_exercised_today(market) else best


def certain_boundary(market: Market) -> float | None:
    (earned, lost), level = exercise_rates(market), market.strike
    if not level:
        return 0.0 if certain_value(market, True).exercise else None
    if lost > earned > 0 and market.years:
        level *= (lost / earned) ** market.sign
    beyond = market._replace(spot=level * (1 + 1e-6 * market.sign))
    return level if certain_value(beyond, True).exercise else None


def _after(market: Market, time: float) -> float:
    """The value at `time` of the dividends that come after it."""
    later = tuple(each for each in market.dividends if each[1] > time)
    return market._replace(dividends=later).cash_at(time)


def _at(market: Market, time: float, cash: float) -> Value:
    """Exercise at `time`, with `cash` in dividends still to come."""
    delta = market.sign * exp(-market.payout * time)
    rest = market.sign * (cash - market.strike) * exp(-market.rate * time)
    return Value(delta * market.start + rest, delta, 0.0)


def _at_the_balance(market: Market) -> Iterator[Value]:
    """Here the best moment moves with the spot, so there is gamma even without chance."""
    interest, income = market.rate * market.strike, market.payout * market.spot
    if interest * income > 0 and market.drift:
        time = log(interest / income) / market.drift
        if 0 < time < market.years:
            value = _at(market, time, 0.0)
            yield value._replace(gamma=market.payout * value.delta / (market.spot * market.drift))
