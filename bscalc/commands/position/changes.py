"""Reading --then: new values, as in spot=42, and moves from today's, as in spot-=5%."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.strays import warn_of_strays
from bscalc.commands.position.arithmetic import add_as_typed
from bscalc.commands.position.model import Changes, Position
from bscalc.core.errors import InputError
from bscalc.problem.assembly import Inputs
from bscalc.reading.fields import read_annual, split_pair
from bscalc.reading.inputs import ARITHMETIC, find_input
from bscalc.reading.numbers import MINUS_SIGNS, read_figure
from bscalc.reading.reader import Parser, Reader
from bscalc.text.figures import echoed, percent
from bscalc.text.phrases import find_misspellings, printable, quoted

MARKET = ("spot", "vol", "rate")  # which may change, as the days may pass
_SIGNS = f"[{re.escape(ARITHMETIC)}−–]*"

Then = Mapping[str, Any]  # for each input, a Move, or else a new value as its parser gives it


class Move(NamedTuple):
    """How far an input goes from today's value."""

    amount: float
    is_a_share: bool = False  # of today's value


def _name_change(name: str) -> str:
    """The days have no other name here, since those all mean the days that are left."""
    declared = find_input(name)
    return declared.key if declared and declared.key in MARKET else name


def could_be_a_change(word: str) -> bool:
    """A misspelt one counts, so that it is not taken for a flag."""
    name, changes = re.sub(f"{_SIGNS}=.*", "", word), ("days", *MARKET)
    key = _name_change(name).lower()
    return name.isidentifier() and (key in changes or bool(find_misspellings(key, changes)))


def read_then(
    line: CommandLine, arguments: Sequence[Argument], parsers: Mapping[str, Parser[Any]]
) -> Then:
    """Read spot-=5%,days=1,vol=28%. A comma may also be part of a number."""
    values: dict[str, Any] = {}
    read_quietly = partial(_read_change, parsers, Reader(line.reader.conventions))
    for argument in arguments:
        for pair in re.split(rf"[,\s]+(?=[^\W\d]\w*\s*{_SIGNS}=)", argument.text.strip(", ")):
            read = partial(_read_change, parsers, line.reader)
            if change := line.attempt(argument._replace(text=pair), read):
                key, value = change
                if key in values and (values[key] != value or isinstance(value, Move)):
                    line.fail(f"--then {key} is given twice. Keep one.")
                values[key] = value
        warn_of_strays(line, argument, read_quietly)
    return values


def _read_change(parsers: Mapping[str, Parser[Any]], reader: Reader, pair: str) -> tuple[str, Any]:
    start, equals, text = pair.translate(MINUS_SIGNS).partition("=")
    name = start.strip().rstrip(ARITHMETIC if text.strip() else "")
    sign, change = start.strip().removeprefix(name), _name_change(name) + equals + text
    key, text = split_pair("--then", change, parsers, "spot=42,days=1,vol=28%")
    if sign and key == "days":
        raise InputError("--then days are those that pass, so they take just =, as in days=30.")
    if sign not in ("", "+", "-"):
        raise InputError(
            f"--then {quoted(pair)} has {sign}=, but a change takes =, += or -=, as in spot+=5%."
        )
    if sign:
        return key, reader.read(partial(_read_move, key, sign), f"--then {key}{sign}=", text)
    if (text[0] == "+" and key != "days") or (text[0] == "-" and key in ("spot", "vol")):
        raise InputError(
            f"--then {quoted(pair)} looks like a change. Give the new {key} itself. "
            f"Or, for a change, type {key}{text[0]}={printable(text[1:].lstrip('= '))}."
        )
    return key, reader.read(parsers[key], f"--then {key}", text)


def _read_move(key: str, sign: str, text: str, reader: Reader) -> Move:
    """A vol moves by a few points, so a bare number is doubted at the sizes that a rate is."""
    size = read_figure(text, reader) if key == "spot" else read_annual(text, reader)
    return Move(size.value if sign == "+" else -size.value, key == "spot" and size.percent)


def settle_moves(then: Then, inputs: Inputs, position: Position) -> Then:
    """Turn a move of the spot or the rate into its new value. Each leg has its own vol to move."""
    settled = dict(then)
    if isinstance(move := then.get("spot"), Move):
        spot = inputs["spot"]
        settled["spot"] = add_as_typed(spot, move.amount, times=spot if move.is_a_share else 1.0)
        if settled["spot"] <= 0:
            raise InputError(
                f"--then takes the spot from {echoed(spot)} to {echoed(settled['spot'])}, but it "
                "must stay above 0. Make the fall smaller."
            )
    if isinstance(move := then.get("rate"), Move):
        settled["rate"] = add_as_typed(inputs["rate"], move.amount)
    if isinstance(move := then.get("vol"), Move):
        _require_vols(position, move)
    return settled


def _require_vols(position: Position, move: Move) -> None:
    for holding in position.holdings:
        vol, is_known = holding.problem.option.vol, "vol" not in holding.problem.unknown
        if holding.leg.side and is_known and (new := add_as_typed(vol, move.amount)) < 0:
            raise InputError(
                f"--then takes the vol of {quoted(holding.leg.text)} from {percent(vol, 6)} to "
                f"{percent(new, 6)}, but it cannot go below 0. Make the fall smaller."
            )


def as_changes(values: Then) -> Changes:
    """The moves of the spot and the rate must have been settled."""
    days, vol = values.get("days"), values.get("vol")
    inputs = {key: x for key, x in values.items() if key != "days" and not isinstance(x, Move)}
    vol_move = vol.amount if isinstance(vol, Move) else 0.0
    return Changes(days.years if days else 0.0, inputs, vol_move)
