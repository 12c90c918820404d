"""Parsed inputs, put together into a validated option."""

from collections.abc import Sequence
from dataclasses import replace
from math import isclose
from typing import Any, NamedTuple, TypedDict

from bscalc.core.carry import (
    SAME_MOMENT,
    Carry,
    Dividend,
    Dividends,
    DroppingDividends,
    ForeignRate,
    Futures,
    Yield,
)
from bscalc.core.errors import InputError
from bscalc.core.option import DAYS_PER_YEAR, AmericanOption, Option, Side
from bscalc.core.present_values import present_values_of
from bscalc.given.rates import CONTINUOUS, to_continuous, to_quoted
from bscalc.given.times import DAYS, YEARS, Span
from bscalc.given.typed import Answer, Typed

PRICING = ("spot", "strike", "vol", "rate", "time")  # what a price needs
CARRY_KEYS = ("yield", "foreign_rate", "divs", "futures")
DIV_MODELS = {"escrowed": Dividends, "spot": DroppingDividends}


class Payment(NamedTuple):
    """A cash dividend as it was given."""

    amount: float
    when: Span


# The value of each input that was given, under its slot in `reading.inputs`.
Inputs = TypedDict(
    "Inputs",
    {
        "type": Side,
        "spot": float,
        "strike": float,
        "vol": float,
        "variance": float,
        "rate": float,
        "time": Span,
        "yield": float,
        "foreign_rate": float,
        "divs": tuple[Payment, ...],
        "futures": bool,
        "price": Typed,
        "compounding": str,
        "div_model": str,
        "exercise": str,
    },
    total=False,
)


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
        """One of the option's interest rates, with the compounding that it was given in."""
        return to_quoted(rate, self.compounding, self.option.years)

    def value_of(self, key: str) -> float:
        """One of the inputs that `changed` takes."""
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
        """With another spot, strike, vol, rate, yield, foreign_rate or number of days."""
        option = self.option
        if key == "days":
            return self.lasting(Span(value, DAYS))._replace(unknown=self.unknown - {"time"})
        if key in ("rate", "foreign_rate"):
            value = to_continuous(value, self.compounding, option.years)
        change: dict[str, Any] = {key: value}
        if key in CARRY_KEYS:
            change = {"carry": Yield(value) if key == "yield" else ForeignRate(value)}
        return self._replace(option=replace(option, **change), unknown=self.unknown - {key})

    def lasting(self, span: Span) -> "Problem":
        """With another expiry. Dividends keep their dates, and rates stay as quoted."""
        new = self._replace(option=replace(self.option, years=span.years), span=span)
        if self.compounding != "simple":  # whose continuous rate alone depends on the time
            return new
        if isinstance(self.option.carry, ForeignRate):
            new = new.changed("foreign_rate", self.value_of("foreign_rate"))
        return new.changed("rate", self.value_of("rate"))

    def later(self, years: float) -> "Problem":
        """Once that much time has passed, which must be less than is left."""
        option = self.option
        if isinstance(option.carry, Dividends):
            waits = ((amount, _less(wait, years)) for amount, wait in option.carry.payments)
            option = replace(option, carry=type(option.carry)(waits))
        return self._replace(option=option).lasting(Span(option.years - years, YEARS))

    @property
    def present_values(self) -> list[float]:
        """Of the dividends that are `due`."""
        return [dividend_of(each).present_value(self.option.rate) for each in self.due]

    @property
    def due(self) -> list[Payment]:
        """The dividends that count, in order."""
        due = (each for each in self.payments if dividend_of(each).counts(self.option.years))
        return sorted(due, key=lambda each: each.when.years)


def _less(wait: float, years: float) -> float:
    return 0.0 if isclose(wait, years, rel_tol=SAME_MOMENT) else wait - years


def dividend_of(payment: Payment) -> Dividend:
    return Dividend(payment.amount, payment.when.years)


class Template(NamedTuple):
    """All of an option but its five numbers. The rows of a table share a few of these."""

    kind: type[Option]
    carry: Carry  # with a foreign rate as it was quoted
    payments: tuple[Payment, ...]
    compounding: str

    def option(self, spot: float, strike: float, vol: float, rate: float, years: float) -> Option:
        carry, compounding = self.carry, self.compounding
        if compounding != CONTINUOUS:
            rate = to_continuous(rate, compounding, years)
            if isinstance(carry, ForeignRate):
                carry = ForeignRate(to_continuous(carry.rate, compounding, years))
        return self.kind(spot, strike, vol, rate, years, carry)

    @property
    def example(self) -> Option:
        """An option of this kind, for asking which results it has and how it is priced."""
        return self.kind(1, 1, 0, 0, 0, self.carry)


def template_of(inputs: Inputs, day_gone: float) -> Template:
    """The one way from inputs to an option, for flags and cells alike.

    `day_gone` is the share of today that has passed: an ex-date is the start of its day.
    """
    payments = tuple(
        Payment(amount, when._replace(length=when.length - day_gone))
        if day_gone and when.until and when.length > 0
        else Payment(amount, when)
        for amount, when in inputs.get("divs", ())
    )
    carry: Carry = Yield(inputs.get("yield", 0.0))
    if "foreign_rate" in inputs:
        carry = ForeignRate(inputs["foreign_rate"])
    elif "futures" in inputs:
        carry = Futures()
    elif payments:
        carry = DIV_MODELS[inputs.get("div_model", "escrowed")](map(dividend_of, payments))
    kind = AmericanOption if inputs.get("exercise") == "american" else Option
    return Template(kind, carry, payments, inputs.get("compounding", CONTINUOUS))


def problem_of(inputs: Inputs, to_find: str | None = None) -> Problem:
    """An input that is left out gets a harmless stand-in, and is listed as unknown."""
    span = inputs.get("time", Span(0, DAYS))
    template = template_of(inputs, span.day_gone)
    cash = sum(each.amount for each in template.payments)
    spot = inputs.get("spot", inputs.get("strike", 0.0) + 2 * cash or 1.0)
    option = template.option(
        spot,
        inputs.get("strike", spot),
        inputs.get("vol", 0.0),
        inputs.get("rate", 0.0),
        span.years,
    )
    present_values_of(option)  # refuses dividends above the spot, and overflow
    as_given = (
        template.payments,
        template.compounding,
        inputs.get("variance"),
        inputs.get("div_model"),
    )
    problem = Problem(option, span, *as_given, frozenset(PRICING).difference(inputs))
    return problem.changed(to_find, 0.0) if to_find in CARRY_KEYS else problem


class Question(NamedTuple):
    """What a command wants answered."""

    problem: Problem
    sides: tuple[Side, ...]
    keys: Sequence[str]
    about_greeks: bool = False
    pair: tuple[str, str] | None = None
    quote: Typed | None = None  # the price that the vol was implied from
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
