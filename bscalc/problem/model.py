"""A problem: an option with its inputs as they were given, and what is asked of it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from bscalc.core.carry import Dividend, DroppingDividends, ForeignRate, Yield
from bscalc.core.errors import InputError
from bscalc.core.option import DAYS_PER_YEAR, Option, Side
from bscalc.problem.rates import CONTINUOUS, to_continuous, to_quoted
from bscalc.problem.times import DAYS, Span
from bscalc.problem.typed import Answer, TypedNumber

PRICING = ("spot", "strike", "vol", "rate", "time")  # what a price needs


class Payment(NamedTuple):
    """A cash dividend as it was given."""

    amount: float
    when: Span


class Problem(NamedTuple):
    """An option, with its times and rates as they were given, for the tables and the working."""

    option: Option  # whose rates are continuous
    span: Span
    payments: tuple[Payment, ...] = ()
    compounding: str = CONTINUOUS
    variance: float | None = None  # if that was given in place of the vol
    div_model: str | None = None  # if one was named
    unknown: frozenset[str] = frozenset()  # those of PRICING that are only stand-ins

    def quoted(self, rate: float) -> float:
        """Return one of the option's rates, with the compounding that it was given in."""
        return to_quoted(rate, self.compounding, self.option.years)

    def value_of(self, key: str) -> float:
        """Return one of the inputs that `changed` takes."""
        option = self.option
        if key == "days":
            return option.years * DAYS_PER_YEAR
        if key == "rate":
            return self.quoted(option.rate)
        if key in ("yield", "foreign_rate"):
            payout = option.carry.payout(option.rate)
            return payout if key == "yield" else self.quoted(payout)
        return float(getattr(option, key))

    def changed(self, key: str, value: float) -> "Problem":
        """Return a copy with another spot, strike, vol, rate, yield, foreign_rate or days."""
        option = self.option
        if key == "days":
            return self.lasting(Span(value, DAYS))._replace(unknown=self.unknown - {"time"})
        if key in ("rate", "foreign_rate"):
            value = to_continuous(value, self.compounding, option.years)
        change: dict[str, Any] = {key: value}
        if key in ("yield", "foreign_rate"):
            change = {"carry": Yield(value) if key == "yield" else ForeignRate(value)}
        return self._replace(option=replace(option, **change), unknown=self.unknown - {key})

    def lasting(self, span: Span) -> "Problem":
        """Return a copy with another expiry. Dividends keep their dates, and rates stay as
        quoted."""
        new = self._replace(option=replace(self.option, years=span.years), span=span)
        if self.compounding != "simple":  # whose continuous rate alone depends on the time
            return new
        if isinstance(self.option.carry, ForeignRate):
            new = new.changed("foreign_rate", self.value_of("foreign_rate"))
        return new.changed("rate", self.value_of("rate"))

    @property
    def present_values(self) -> list[float]:
        """The present value of each dividend that is `due`."""
        return [as_dividend(each).present_value(self.option.rate) for each in self.due]

    @property
    def due(self) -> list[Payment]:
        """The dividends that count, in order."""
        due = (each for each in self.payments if as_dividend(each).counts(self.option.years))
        return sorted(due, key=lambda each: each.when.years)


def as_dividend(payment: Payment) -> Dividend:
    return Dividend(payment.amount, payment.when.years)


class Question(NamedTuple):
    """What a command wants answered."""

    problem: Problem
    sides: tuple[Side, ...]
    keys: Sequence[str]
    about_greeks: bool = False
    pair: tuple[str, str] | None = None
    quote: TypedNumber | None = None  # the price that the vol was implied from
    solved: str | None = None  # the input that was found from a result


class Homework(NamedTuple):
    """What the homework flags add to a question."""

    explain: bool
    z_table: bool
    answers: list[Answer]


def require_escrowed(problem: Problem, what: str) -> None:
    if isinstance(problem.option.carry, DroppingDividends):
        raise InputError(
            f"{what} works only in the escrowed model, which takes the dividends off the spot. "
            "Leave out --div-model spot."
        )
