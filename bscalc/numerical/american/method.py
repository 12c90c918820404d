"""What the methods have in common: their result, and when early exercise can pay at all."""

from itertools import accumulate
from math import exp, expm1
from typing import Literal, NamedTuple

from bscalc.numerical.market import Market

# An answer gets a method's full accuracy, and so does a quote in a chain, where many options
# differ only in strike and vol. A sketch, for a chart or a first search, gets what comes cheaply.
Purpose = Literal["answer", "chain", "sketch"]
_LEAST_GAIN = 1e-13  # early exercise that can earn no more than this is lost in rounding


class Gaps(NamedTuple):
    """How far the grid's last two extrapolations are apart, which is more than its error."""

    price: float = 0.0
    delta: float = 0.0
    gamma: float = 0.0
    are_too_wide: bool = False  # for the accuracy that is promised, even on the finest grid


class Slope(NamedTuple):
    value: float
    gap: float = 0.0  # between the grid's last two levels


class Value(NamedTuple):
    price: float
    delta: float
    gamma: float
    exercise: Literal["now", "once today's dividend has gone"] | None = None  # if that is best
    gaps: Gaps = Gaps()
    zooms: int | None = None  # those of the grid, if that was the method

    @property
    def is_from_the_grid(self) -> bool:
        return self.zooms is not None


class ExerciseRates(NamedTuple):
    """A put receives the strike and hands over the stock; a call does the reverse."""

    earned: float  # on what exercise brings in
    lost: float  # on what it hands over


def exercised(market: Market) -> Value:
    return Value(market.payoff(market.spot), market.sign, 0.0, "now")


def exercise_rates(market: Market) -> ExerciseRates:
    rates = market.rate, market.payout
    return ExerciseRates(*(rates if market.sign < 0 else rates[::-1]))


def pays_between_dividends(market: Market) -> bool:
    """Say whether interest or yield alone can make early exercise best."""
    earned, lost = exercise_rates(market)
    return earned > 0 or lost < earned


def may_be_exercised_early(market: Market) -> bool:
    """Return False only where it is sure that early exercise never pays."""
    earned, lost = exercise_rates(market)
    is_expiring = not market.years and market.payoff(market.spot) > 0
    is_worth_it = max(earned, earned - lost) * market.years > _LEAST_GAIN
    if pays_between_dividends(market) and (is_worth_it or is_expiring):
        return True
    # Exercise on the eve of an ex-date gains the dividends, and loses interest on the strike.
    return market.sign > 0 and any(
        market.cash_at(when) > -market.strike * expm1(-market.rate * (market.years - when))
        for _, when in market.dividends
    )


def may_be_exercised_today(market: Market) -> bool:
    """Say whether exercise today is best at any spot. No dividend may be due today.

    A put waits for an ex-date if the dividends until then outweigh the interest on the strike.
    """
    paid = accumulate(amount * exp(-market.rate * when) for amount, when in market.dividends)
    interest = (-market.strike * expm1(-market.rate * when) for _, when in market.dividends)
    waits = market.sign < 0 and any(a >= b for a, b in zip(paid, interest, strict=True))
    return pays_between_dividends(market) and not waits
