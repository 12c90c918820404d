"""Parsed inputs, put together into a validated option."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from bscalc.core.carry import Carry, Dividend, Dividends, ForeignRate, Futures, Yield
from bscalc.core.legs import legs_of
from bscalc.core.option import NO_CARRY, Option, Side
from bscalc.given.times import Span, described
from bscalc.given.typed import Answer, Typed
from bscalc.text.figures import echoed

CARRY_KEYS = ("yield", "foreign_rate", "divs", "futures")


class Payment(NamedTuple):
    """A cash dividend as it was given."""

    amount: float
    when: Span


class Problem(NamedTuple):
    """An option, with its times as they were given, for the tables and the working."""

    option: Option
    span: Span
    payments: tuple[Payment, ...] = ()  # those that count, in order


def carry_of(key: str, value: Any) -> Carry:
    """The carry that one of CARRY_KEYS stands for."""
    if key == "divs":
        return Dividends(map(dividend_of, value))
    return Futures() if key == "futures" else ForeignRate(value) if key != "yield" else Yield(value)


def dividend_of(payment: Payment) -> Dividend:
    return Dividend(payment.amount, payment.when.years)


def problem_of(values: Mapping[str, Any]) -> Problem:
    """From the parsers' values, with the time under "time". With no vol, the vol is 0."""
    span = values["time"]
    carry = next((carry_of(key, values[key]) for key in CARRY_KEYS if key in values), NO_CARRY)
    vol = values.get("vol", 0.0)
    option = Option(values["spot"], values["strike"], vol, values["rate"], span.years, carry)
    legs_of(option)  # refuses dividends above the spot, and overflow
    due = (each for each in values.get("divs", ()) if dividend_of(each).counts(option.years))
    return Problem(option, span, tuple(sorted(due, key=lambda each: each.when.years)))


def left_out(payments: tuple[Payment, ...], years: float) -> Iterator[str]:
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
    elif not option.vol:
        yield "the vol is 0, so the price is the payoff at the forward price, discounted."
    if not option.strike:
        yield "the strike is 0, so the call is worth the prepaid forward and the put nothing."


class Question(NamedTuple):
    """What a command wants answered."""

    problem: Problem
    sides: tuple[Side, ...]
    keys: Sequence[str]
    about_greeks: bool = False
    pair: tuple[str, str] | None = None
    quote: Typed | None = None  # the price that the vol was implied from


class Homework(NamedTuple):
    """What the homework flags add to a question."""

    explain: bool
    z_table: bool
    answers: list[Answer]
