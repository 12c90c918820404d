"""The underlying as the numerical methods see it: a lognormal part, plus cash still to be paid."""

from math import exp, sqrt
from typing import NamedTuple

from bscalc.core.carry import SAME_MOMENT, Dividends, Futures, Yield
from bscalc.core.option import Option, Side


class Market(NamedTuple):
    spot: float
    strike: float
    sign: int
    vol: float
    rate: float
    drift: float  # the risk-neutral growth rate
    years: float
    dividends: tuple[tuple[float, float], ...]

    def cash_at(self, time: float) -> float:
        """The value at `time` of the dividends still to come. One due at that moment counts."""
        return sum(
            amount * exp(-self.rate * (when - time))
            for amount, when in self.dividends
            if when >= time * (1 - SAME_MOMENT)
        )

    @property
    def start(self) -> float:
        """The lognormal part today."""
        return self.spot - self.cash_at(0)

    @property
    def forward(self) -> float:
        return self.start * exp(self.drift * self.years)

    @property
    def discount(self) -> float:
        return exp(-self.rate * self.years)

    @property
    def stdev(self) -> float:
        return self.vol * sqrt(self.years)

    def payoff(self, price: float) -> float:
        return max(0.0, self.sign * (price - self.strike))


def market_of(option: Option, side: Side) -> Market:
    carry, rate, years = option.carry, option.rate, option.years
    payout = carry.rate if isinstance(carry, Yield) else rate if isinstance(carry, Futures) else 0
    payments = carry.payments if isinstance(carry, Dividends) else ()
    due = tuple(
        (amount, when) for amount, when in payments if 0 <= when <= years * (1 + SAME_MOMENT)
    )
    sign = 1 if side == "call" else -1
    return Market(option.spot, option.strike, sign, option.vol, rate, rate - payout, years, due)
