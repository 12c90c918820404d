"""The underlying as the numerical methods see it: a lognormal part, plus cash still to be paid."""

from math import exp, sqrt
from typing import NamedTuple

from bscalc.core.carry import SAME_MOMENT, Dividend, Dividends, DroppingDividends, Futures, Yield
from bscalc.core.option import Option, Side


class Market(NamedTuple):
    spot: float
    strike: float
    sign: int
    vol: float
    rate: float
    payout: float  # the continuous yield
    years: float
    dividends: tuple[Dividend, ...]  # in order
    drops: bool = False  # whether the whole stock is lognormal, and falls by each dividend
    american: bool = False  # whether the methods in `american` allow for early exercise

    @property
    def drift(self) -> float:
        """The risk-neutral growth rate."""
        return self.rate - self.payout

    def cash_at(self, time: float) -> float:
        """Return the value at `time` of the dividends still to come. One due then counts."""
        return sum(
            amount * exp(-self.rate * (when - time))
            for amount, when in self.dividends
            if when >= time * (1 - SAME_MOMENT)
        )

    @property
    def start(self) -> float:
        """The spot without its dividends."""
        return self.spot - self.cash_at(0)

    @property
    def lognormal_part(self) -> float:
        return self.spot if self.drops else self.start

    @property
    def is_convex(self) -> bool:
        """Whether the model promises that gamma and vega are never negative. It does not for a
        put on a stock that drops, since a drop stops at 0."""
        return not (self.drops and self.sign < 0)

    @property
    def pays_today(self) -> bool:
        return bool(self.dividends) and not self.dividends[0].years

    @property
    def ex_dividend(self) -> "Market":
        """The market a moment from now, once any dividend that is due today has gone."""
        if not self.pays_today:
            return self
        paid = sum(each.amount for each in self.dividends if not each.years)
        later = tuple(each for each in self.dividends if each.years)
        return self._replace(
            spot=self.spot - paid, dividends=later, drops=self.drops and bool(later)
        )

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


def make_market(option: Option, side: Side) -> Market:
    carry, rate, years = option.carry, option.rate, option.years
    payout = carry.rate if isinstance(carry, Yield) else 0.0
    if isinstance(carry, Futures):
        payout = rate
    payments = carry.payments if isinstance(carry, Dividends) else ()
    counted = (
        each for each in payments if each.amount and 0 <= each.years <= years * (1 + SAME_MOMENT)
    )
    due = tuple(
        Dividend(amount, min(when, years))
        for amount, when in sorted(counted, key=lambda each: each.years)
    )
    drops = bool(due) and isinstance(carry, DroppingDividends)
    sign = 1 if side == "call" else -1
    return Market(option.spot, option.strike, sign, option.vol, rate, payout, years, due, drops)
