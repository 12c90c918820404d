"""Parsed inputs, put together into a validated option."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import isclose, sqrt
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
from bscalc.core.legs import legs_of
from bscalc.core.option import DAYS_PER_YEAR, AmericanOption, Option, Side
from bscalc.given.rates import CONTINUOUS, to_continuous, to_quoted
from bscalc.given.times import DAYS, YEARS, Span, described
from bscalc.given.typed import Answer, Typed
from bscalc.text.figures import echoed

CARRY_KEYS = ("yield", "foreign_rate", "divs", "futures")
DIV_MODELS = {"escrowed": Dividends, "spot": DroppingDividends}


class Payment(NamedTuple):
    """A cash dividend as it was given."""

    amount: float
    when: Span


# The value of each input that was given, under the name of its column.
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
        "american": bool,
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
            return self.lasting(Span(value, DAYS))
        if key in ("rate", "foreign_rate"):
            value = to_continuous(value, self.compounding, option.years)
        change: dict[str, Any] = {key: value}
        if key in CARRY_KEYS:
            change = {"carry": carry_of(key, value)}
        return self._replace(option=replace(option, **change))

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


def carry_of(key: str, value: Any, div_model: str = "escrowed") -> Carry:
    """The carry that one of CARRY_KEYS stands for."""
    if key == "divs":
        return DIV_MODELS[div_model](map(dividend_of, value))
    if key == "futures":
        return Futures()
    return Yield(value) if key == "yield" else ForeignRate(value)


def dividend_of(payment: Payment) -> Dividend:
    return Dividend(payment.amount, payment.when.years)


def from_the_clock(payments: Iterable[Payment], day_gone: float) -> tuple[Payment, ...]:
    """An ex-date is the start of its day, and today's is now."""
    return tuple(
        Payment(amount, when._replace(length=when.length - day_gone))
        if day_gone and when.until and when.length > 0
        else Payment(amount, when)
        for amount, when in payments
    )


def problem_of(inputs: Inputs) -> Problem:
    """With no vol, the vol is 0."""
    span, compounding = inputs["time"], inputs.get("compounding", CONTINUOUS)
    payments = from_the_clock(inputs.get("divs", ()), span.day_gone)
    carry: Carry = Yield(inputs.get("yield", 0.0))
    if "foreign_rate" in inputs:
        carry = ForeignRate(to_continuous(inputs["foreign_rate"], compounding, span.years))
    elif "futures" in inputs:
        carry = Futures()
    elif payments:
        carry = carry_of("divs", payments, inputs.get("div_model", "escrowed"))
    variance = inputs.get("variance")
    vol = inputs.get("vol", 0.0) if variance is None else sqrt(variance)
    rate = to_continuous(inputs["rate"], compounding, span.years)
    kind = AmericanOption if inputs.get("american") else Option
    option = kind(inputs["spot"], inputs["strike"], vol, rate, span.years, carry)
    legs_of(option)  # refuses dividends above the spot, and overflow
    return Problem(option, span, payments, compounding, variance)


def left_out(payments: Iterable[Payment], years: float) -> Iterator[str]:
    """A note for each dividend that does not count."""
    for payment in payments:
        if not dividend_of(payment).counts(years):
            when = payment.when.until or described(payment.when)
            why = "is already paid" if payment.when.length < 0 else "falls after expiry"
            yield f"the dividend of {echoed(payment.amount)} at {when} {why}, so it is left out."


def edge_notes(option: Option) -> Iterator[str]:
    """A note for each limit that could surprise."""
    if not option.years:
        yield (
            "T = 0, so this is the payoff at expiry. "
            "If the option expires later today, give the hours left, as in -T 6h."
        )
    elif not option.vol and isinstance(option, AmericanOption):
        yield "the vol is 0, so the price is the best payoff along the forward prices, discounted."
    elif not option.vol:
        yield "the vol is 0, so the price is the payoff at the forward price, discounted."
    if not option.strike:
        yield "the strike is 0, so the call is worth the underlying it brings, and the put nothing."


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
