"""Reading --over, which asks for a table of cases. It is loaded only when a line may use it."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from math import prod
from typing import Any

from bscalc.cli.line import Argument, CommandLine, Fix, as_typed
from bscalc.core.errors import InputError
from bscalc.questions.cases import Varied
from bscalc.reading.dates import is_date
from bscalc.reading.fields import read_choice
from bscalc.reading.inputs import INPUTS, list_flag_names
from bscalc.reading.ranges import MOST_CASES, read_values
from bscalc.reading.reader import Parser
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import fold_name, quoted

AXIS_KEYS = ("spot", "strike", "vol", "rate", "days")
_EXAMPLES = {"vol": "20%:40%:5%", "rate": "0:6%:2%", "days": "7,30,90", "price": "2:4:0.5"}
_LISTED = r"(\d*\.?\d+) ?([a-z%]*)"  # one value of a list

Parsers = Mapping[str, Parser[Any]]  # for each input that a command lets vary


def parsers_for(keys: Sequence[str]) -> Parsers:
    return {key: INPUTS[key].parser for key in keys}


def read_over(line: CommandLine, over: Sequence[Argument], parsers: Parsers) -> list[Varied]:
    """Read each --over, and each range that stands in place of a value, in the order typed."""
    found = [(each.piece, line.attempt(each, partial(_read_one, line, parsers))) for each in over]
    for argument in _take_ranges(line, parsers):
        values = line.read(argument, partial(read_values, INPUTS[argument.key].parser))
        found.append((argument.piece, Varied(_find_axis(argument), values) if values else None))
    varied = [each for _, each in sorted(found, key=lambda pair: pair[0]) if each]
    keys = [each.key for each in varied]
    if len(found) > 2:
        line.fail("--over takes one input for a table, or two for a grid. Leave out the others.")
    elif len(set(keys)) < len(keys):
        line.fail(f"--over {keys[0]} is given twice. Put its values in one list.")
    elif (count := prod(len(each.values) for each in varied)) > MOST_CASES:
        line.fail(f"--over asks for {count:,} cases, and the most is {MOST_CASES:,}. Take fewer.")
    return varied


def _read_one(line: CommandLine, parsers: Parsers, text: str) -> Varied:
    name, _, values = (part.strip() for part in text.partition("="))
    declared = list_flag_names().get(fold_name(name))
    key = _find_axis(Argument(declared.key, "", "", 0)) if declared else name
    key = read_choice("the --over input", key if key in parsers else name, parsers)
    line.excused.add(Varied(key, ()).slot)
    if not values:
        example = _EXAMPLES.get(key, "90:110:5")
        raise InputError(f"--over {key} has no values. Type it as in --over {key}={example}.")
    # Under another name, as in years=0.5,1, a bare number has that name's unit.
    parser = declared.parser if declared and declared.key not in parsers else parsers[key]
    return Varied(key, line.reader.read(partial(read_values, parser), f"--over {key}", values))


def _find_axis(argument: Argument) -> str:
    """Return the key under which an input may vary, or nothing if it is in another form."""
    declared = INPUTS[argument.key]
    if declared.slot == "time":
        return "days"
    return "" if declared.gives else declared.key


def _take_ranges(line: CommandLine, parsers: Parsers) -> list[Argument]:
    line.ranges = [
        each
        for each in line.inputs
        if ":" in each.text and not is_date(each.text) and _find_axis(each) in parsers
    ]
    line.inputs = [each for each in line.inputs if each not in line.ranges]
    line.excused |= {INPUTS[each.key].slot for each in line.ranges}
    return line.ranges


def move_list_to_over(line: CommandLine, argument: Argument) -> Fix | None:
    """Return the fix that puts a list such as 95,100,105 under --over, if the argument is one."""
    items = [re.fullmatch(_LISTED, each.strip().lower()) for each in argument.text.split(",")]
    sizes = [float(each[1]) for each in items if each]
    key = _find_axis(argument)
    if len(sizes) < len(items) or key not in (*AXIS_KEYS, "price") or line.command == "position":
        return None
    has_units = any(each[2] for each in items[:-1] if each)
    if not (has_units or max(sizes) < 100 * min(sizes)):  # as in 1,250 or 4,100,000
        return None
    name = argument.key if INPUTS[argument.key].unit else key
    over = ["--over", f"{name}={argument.text}"]
    if argument.name.startswith("-"):
        return {argument.piece: over}
    # A value with no flag has to keep its place, so the first of the list stays there.
    return {argument.piece: [argument.text.split(",")[0]], len(line.pieces) + argument.piece: over}


def warn_of_a_list(line: CommandLine, argument: Argument) -> list[Message]:
    """Give the line with --over, for an argument that was read as one number with commas."""
    fix = move_list_to_over(line, argument)
    if not (fix and line.runs(words := line.retype(fix))):
        return []
    text = f"{quoted(argument.text)} is read as one number. If it is several, try:"
    return [warning(f"{text}\n{as_typed(line.command, words)}")]
