"""The flags of `position`, and what a line with them asks for."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from bscalc.cli.flags import OutputFlags, could_be_a_value
from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.output import Output, read_output
from bscalc.commands.position.changes import (
    MARKET,
    Move,
    Then,
    as_changes,
    could_be_a_change,
    read_then,
)
from bscalc.commands.position.legs import Leg, read_leg
from bscalc.commands.position.totals import POSITION_KEYS, has_kind
from bscalc.core.carry import SAME_MOMENT
from bscalc.core.errors import InputError
from bscalc.problem.times import Span
from bscalc.questions.cases import Varied
from bscalc.reading.answers import read_result
from bscalc.reading.fields import read_amount
from bscalc.reading.inputs import INPUTS, flag
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Parser, Reader
from bscalc.text.phrases import quoted

_POSITION = "The position"


def _read_multiplier(text: str, reader: Reader) -> float:
    if not (multiplier := read_amount(text, reader)):
        raise InputError("must be above 0, as in --multiplier 100.")
    return multiplier


def _read_cost(text: str, reader: Reader) -> float:
    return read_result("price", text, reader).value


class PositionFlags(NamedTuple):
    multiplier: float | None = flag(
        _POSITION, "--multiplier N", "Units in a contract, often 100. Default: 1.", _read_multiplier
    )
    cost: float | None = flag(
        _POSITION,
        "--cost AMOUNT",
        "The total paid, after the multiplier. A credit is negative.",
        _read_cost,
    )
    then: list[Argument] = flag(
        _POSITION,
        "--then CHANGES",
        "The profit after spot=42,days=1 or spot-=5%,vol+=3%.",
        repeats=True,
        is_item=could_be_a_change,
    )
    over: list[Argument] = flag(
        _POSITION,
        "--over INPUT=VALUES",
        "The same for each of spot=30:50:5.",
        repeats=True,
        is_item=could_be_a_value,
    )
    plot: bool = flag(_POSITION, "--plot", "Chart the profit against the spot.")


class Asked(NamedTuple):
    legs: list[Leg]
    then: Then
    varied: Sequence[Varied]
    output: Output
    has_later_legs: bool  # whether some options outlive the first expiry
    has_total_cost: bool  # from --cost
    has_chart: bool

    @property
    def axes(self) -> list[str]:
        return [each.key for each in self.varied]

    @property
    def changed(self) -> set[str]:
        """The inputs that --then or --over gives, with no need of today's value."""
        return {*self.then, *self.axes} - self.moved

    @property
    def moved(self) -> set[str]:
        """The inputs that --then moves from today's value."""
        return {key for key, value in self.then.items() if isinstance(value, Move)}

    @property
    def waits(self) -> list[float]:
        """The years that pass: in each case of --over, or else in --then."""
        spans = [span for each in self.varied if each.key == "days" for span in each.values]
        return [span.years for span in spans] or [as_changes(self.then).years]


def read_position(line: CommandLine, flags: PositionFlags, output: OutputFlags) -> Asked:
    legs = _read_legs(line, flags)
    expiries = sorted(_list_expiries(line, legs), key=lambda span: span.years)
    first, last = (expiries[0], expiries[-1]) if expiries else (None, None)
    has_later_legs = bool(first and last and first.years < last.years * (1 - SAME_MOMENT))
    parsers = _list_parsers(first)
    then = read_then(line, flags.then, parsers)
    varied: list[Varied] = []
    if flags.over or line.ranges:
        from bscalc.cli.over import read_over

        # At expiry even a spot of 0 has a payoff.
        varied = read_over(line, flags.over, {**parsers, "spot": read_amount})
    for each in flags.over:
        if re.search(r"[=,]\s*\+", each.text):
            line.reader.warn(
                f"{each} is read as new values, not as changes. For a change, use --then, as in "
                "--then vol+=3%."
            )
    for each in line.ranges:
        if each.key != "spot" and not flags.over:
            line.fail(f"{each} is today's, so it takes one value. Changes go under --over.")
    for key in then.keys() & {each.key for each in varied}:
        line.fail(f"--then and --over both give the {key}. Keep one.")
    wanted = read_output(line, output, [*POSITION_KEYS, *(each.key for each in varied)])
    has_changes = flags.then or flags.over or varied
    for key in wanted.only:
        if varied and has_kind([key], "cost", "extremes", "chance"):
            line.fail(f"{key} is the same for every case. Leave it out, or leave out --over.")
        if not has_changes and has_kind([key], "then", "estimate", "financing"):
            line.fail(f"{key} is for after some changes. Add them, as in --then spot=42.")
    has_total_cost = bool(line.arguments("cost"))
    return Asked(legs, then, varied, wanted, has_later_legs, has_total_cost, flags.plot)


def _read_legs(line: CommandLine, flags: PositionFlags) -> list[Leg]:
    if not line.arguments("leg"):
        line.fail("there are no legs. Type each one in quotes.", with_example=True)
    found = [line.attempt(each, partial(read_leg, line.reader)) for each in line.arguments("leg")]
    legs = [leg for leg in found if leg]
    prices = [each.text for each in line.arguments("leg") if is_number(each.text.lstrip("@"))]
    if prices and (legs or "@" in prices[0]):  # or it may be the strike of a leg with no quotes
        line.fail("A leg's own price goes inside its quotes.")
        line.fail("The whole position's goes under --cost, where a credit is negative.")
    priced = [leg for leg in legs if leg.price and leg.kind != "futures"]
    if line.arguments("cost") and priced:
        line.fail(
            f"--cost replaces the legs' prices, but {quoted(priced[0].text)} has one. Keep one."
        )
    return legs


def _list_expiries(line: CommandLine, legs: Sequence[Leg]) -> list[Span]:
    shared = next(reversed(line.peek("time")), None)
    spans = [leg.span or shared for leg in legs if leg.side] or [shared]
    return [span for span in spans if span]


def _list_parsers(first_expiry: Span | None) -> dict[str, Parser[Any]]:
    """Return the parser of each input that may change. The days are those that pass."""

    def read_days(text: str, reader: Reader) -> Any:
        if text.strip().lower() != "expiry":
            return INPUTS["days"].parser(text, reader)
        if not first_expiry:
            raise InputError("needs the time to expiry. Give it with -T.")
        return first_expiry

    return {"days": read_days, **{key: INPUTS[key].parser for key in MARKET}}
