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


def certain_value(market: Market) -> Value:
    """Return the value of exercising at the best moment, or of never doing so."""
    choices = [Value(0.0, 0.0, 0.0), _exercise_at(market, market.years, 0.0)]
    if market.american:
        for _, when in market.dividends:
            choices.append(_exercise_at(market, when, market.cash_at(when)))
            choices.append(_exercise_at(market, when, _cash_after(market, when)))
        choices += _exercise_at_the_balance(market)
    best, now = max(choices, key=lambda each: each.price), exercised(market)
    is_as_good = now.price > 0 and now.price >= best.price * (1 - 1e-14)  # to rounding
    return now if market.american and is_as_good and may_be_exercised_today(market) else best


def certain_boundary(market: Market) -> float | None:
    (earned, lost), level = exercise_rates(market), market.strike
    if not level:
        return 0.0 if certain_value(market).exercise else None
    if lost > earned > 0 and market.years:
        level *= (lost / earned) ** market.sign
    beyond = market._replace(spot=level * (1 + 1e-6 * market.sign))
    return level if certain_value(beyond).exercise else None


def _cash_after(market: Market, time: float) -> float:
    """Return the value at `time` of the dividends that come after it."""
    later = tuple(each for each in market.dividends if each[1] > time)
    return market._replace(dividends=later).cash_at(time)


def _exercise_at(market: Market, time: float, cash: float) -> Value:
    """Value exercise at `time`, with `cash` in dividends still to come."""
    delta = market.sign * exp(-market.payout * time)
    rest = market.sign * (cash - market.strike) * exp(-market.rate * time)
    return Value(delta * market.start + rest, delta, 0.0)


def _exercise_at_the_balance(market: Market) -> Iterator[Value]:
    """Value exercise when the interest equals the yield, if that comes before expiry.

    That moment moves with the spot, so there is gamma even without chance.
    """
    interest, income = market.rate * market.strike, market.payout * market.spot
    if interest * income > 0 and market.drift:
        time = log(interest / income) / market.drift
        if 0 < time < market.years:
            value = _exercise_at(market, time, 0.0)
            yield value._replace(gamma=market.payout * value.delta / (market.spot * market.drift))
