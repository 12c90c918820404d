"""What the underlying pays while the option lives.

Every kind of carry gives the prepaid forward the same shape,

    P = (S - cash)·e^(-payout·T),

so a kind has only to say what its continuous payout and its cash payments are.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp, inf, isclose, isfinite
from typing import ClassVar, NamedTuple

from bscalc.core.errors import InputError

# 36.5 days and 0.1 years are one moment, though their floats may differ in the last bit.
SAME_MOMENT = 1e-12


class Dividend(NamedTuple):
    """A cash dividend, and the time from now to its ex-date."""

    amount: float
    years: float

    def counts(self, expiry: float) -> bool:
        """Whether it falls from now to expiry, both inclusive."""
        return 0 <= self.years <= expiry * (1 + SAME_MOMENT)

    def falls_on(self, years: float) -> bool:
        return isclose(self.years, years, rel_tol=SAME_MOMENT)

    def present_value(self, rate: float) -> float:
        return self.amount * exp(-rate * self.years)


class Carry:
    """An underlying that pays nothing. Each kind below overrides what it does pay."""

    model: ClassVar[str]

    def payout(self, rate: float) -> float:
        """The continuous yield, given the interest rate."""
        return 0.0

    def due(self, years: float) -> tuple[Dividend, ...]:
        """The cash dividends that fall within `years`."""
        return ()

    def cash_duration(self, rate: float, years: float) -> float:
        """Σ t·PV over those dividends: how fast their present value falls with the rate."""
        return sum(each.years * each.present_value(rate) for each in self.due(years))


@dataclass(frozen=True)
class Yield(Carry):
    """A stock or index with a continuous dividend yield (Black-Scholes-Merton)."""

    rate: float
    model = "bsm"

    def __post_init__(self) -> None:
        if not isfinite(self.rate):
            raise InputError(f"the yield or foreign rate must be finite, not {self.rate}.")

    def payout(self, rate: float) -> float:
        return self.rate


class ForeignRate(Yield):
    """A currency, which yields its own interest rate (Garman-Kohlhagen)."""

    model = "fx"


@dataclass(frozen=True)
class Futures(Carry):
    """A futures price (Black-76). It costs nothing to hold, as if it yielded the rate."""

    model = "futures"

    def payout(self, rate: float) -> float:
        return rate


@dataclass(frozen=True, init=False)
class Dividends(Carry):
    """A stock with cash dividends, given as (amount, years from now) pairs.

    Those already paid or due after expiry have no effect.
    """

    payments: tuple[Dividend, ...]
    model = "divs"

    def __init__(self, payments: Iterable[tuple[float, float]]) -> None:
        object.__setattr__(self, "payments", tuple(Dividend(*pair) for pair in payments))
        for amount, years in self.payments:
            if not (0 <= amount < inf and isfinite(years)):
                raise InputError(
                    "a dividend needs an amount of 0 or more and a finite time, "
                    f"not ({amount}, {years})."
                )

    def due(self, years: float) -> tuple[Dividend, ...]:
        return tuple(dividend for dividend in self.payments if dividend.counts(years))


class DroppingDividends(Dividends):
    """The same payments, in the model where the vol is the whole stock's and the stock falls
    by each dividend on its ex-date. The formula does not price this; `results` does."""
