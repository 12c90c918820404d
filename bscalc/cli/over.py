"""Reading --over, which asks for a table of cases. It is loaded only when a line may use it."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import prod
from typing import Any

from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.strays import warn_of_strays
from bscalc.core.errors import InputError
from bscalc.questions.cases import Varied
from bscalc.reading.fields import read_choice
from bscalc.reading.inputs import ARITHMETIC, INPUTS, Input, find_input
from bscalc.reading.ranges import MOST_CASES, read_values
from bscalc.reading.reader import Parser, Reader
from bscalc.text.phrases import quoted

_EXAMPLES = {"vol": "20%:40%:5%", "rate": "0:6%:2%", "days": "7,30,90", "price": "2:4:0.5"}

Parsers = Mapping[str, Parser[Any]]  # for each input that a command lets vary


def parsers_for(keys: Sequence[str]) -> Parsers:
    return {key: INPUTS[key].parser for key in keys}


def read_over(line: CommandLine, over: Sequence[Argument], parsers: Parsers) -> list[Varied]:
    """Read each --over, and each range that stands in place of a value, in the order typed.

    An input whose values cannot be read is left with none.
    """
    varied, arguments = [], sorted([*over, *line.ranges], key=lambda each: each.position)
    for argument in arguments:
        if argument in line.ranges:
            key, parser = _choose_axis(INPUTS[argument.key], parsers)
            varied.append(Varied(key, line.read(argument, partial(read_values, parser)) or []))
        elif axis := line.attempt(argument, partial(_find_axis, parsers)):
            values = line.attempt(argument, partial(_read_values, parsers, line.reader))
            varied.append(Varied(axis[0], values or []))
            warn_of_strays(line, argument, partial(_could_be_more, parsers, line, argument))
    keys = [each.key for each in varied]
    if len(arguments) > 2:
        line.fail("--over takes one input for a table, or two for a grid. Leave out the others.")
    elif len(set(keys)) < len(keys):
        line.fail(f"--over {keys[0]} is given twice. Put its values in one list.")
    elif (count := prod(len(each.values) for each in varied)) > MOST_CASES:
        line.fail(f"--over asks for {count:,} cases, and the most is {MOST_CASES:,}. Take fewer.")
    return varied


def _find_axis(parsers: Parsers, text: str) -> tuple[str, Parser[Any]]:
    """Return the key and the parser of the input in INPUT=VALUES."""
    name = text.partition("=")[0].strip()
    if name != name.rstrip(ARITHMETIC):
        raise InputError(
            f"--over takes new values, not changes such as {quoted(text)}. "
            "Type the values themselves, as in --over spot=90:110:5."
        )
    declared = find_input(name)
    if declared and declared.slot == "time":
        return _choose_axis(declared, parsers)
    key = declared.key if declared and declared.key in parsers else name
    key = read_choice("the --over input", key, parsers)
    return key, parsers[key]


def _choose_axis(declared: Input, parsers: Parsers) -> tuple[str, Parser[Any]]:
    """Any time varies as the days. But in years=0.5,1 a bare number has that name's unit."""
    key = "days" if declared.slot == "time" else declared.key
    return key, parsers.get(declared.key, declared.parser)


def _read_values(parsers: Parsers, reader: Reader, text: str) -> list[Any]:
    (key, parser), values = _find_axis(parsers, text), text.partition("=")[2].strip()
    if not values:
        example = _EXAMPLES.get(key, "90:110:5")
        raise InputError(f"--over {key} has no values. Type it as in --over {key}={example}.")
    return reader.read(partial(read_values, parser), f"--over {key}", values)


def _could_be_more(parsers: Parsers, line: CommandLine, over: Argument, word: str) -> bool:
    """A range, or one value with its name, means the same outside --over as in it."""
    text, reader = word.removesuffix(","), Reader(line.reader.conventions)
    if "=" in word:
        return "," in text and bool(_read_values(parsers, reader, text))
    return bool(_read_values(parsers, reader, f"{over.text},{text}"))
