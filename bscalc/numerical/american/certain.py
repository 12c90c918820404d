"""The limit in which nothing is left to chance: a vol, time or strike of 0.

The holder can see the whole path, and exercises at the best moment on it. That is today, expiry,
either side of an ex-date, or the moment when the interest on the strike equals the yield.
"""

from collections.abc import Iterator
from math import exp, log
from typing import NamedTuple

from bscalc.numerical.american.method import Value, exercise_rates, exercised
from bscalc.numerical.market import Market


class Certain(NamedTuple):
    market: Market
    american: bool

    def value(self, market: Market) -> Value:
        later = [_at(market, market.years, 0.0)]
        if self.american:
            for _, when in market.dividends:
                later += [
                    _at(market, when, market.cash_at(when)),
                    _at(market, when, _after(market, when)),
                ]
            later += _at_the_balance(market)
        best = max([Value(0.0, 0.0, 0.0), *later], key=lambda each: each.price)
        now = exercised(market)
        gain = now.price - best.price * (1 - 1e-14)  # a tie, to rounding, goes to exercise
        return now if self.american and now.price and gain >= 0 else best

    def boundary(self) -> float | None:
        market = self.market
        earned, lost = exercise_rates(market)
        level = market.strike
        if not level:
            return 0.0 if self.value(market).exercised else None
        if lost > earned > 0 and market.years:
            level *= (lost / earned) ** market.sign
        beyond = market._replace(spot=level * (1 + 1e-6 * market.sign))
        return level if self.value(beyond).exercised else None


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
