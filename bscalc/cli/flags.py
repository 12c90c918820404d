"""The groups of flags that several commands share. The option's own are in `reading.inputs`."""

import re
from functools import partial
from typing import NamedTuple

from bscalc.cli.line import Argument
from bscalc.reading.dates import is_date
from bscalc.reading.fields import read_count
from bscalc.reading.inputs import HIDDEN, choice_flag, flag
from bscalc.results.quantities import QUANTITIES

OUTPUT, HOMEWORK = "Output", "Homework"
FORMATS = ("table", "json", "csv")
_MOST_DIGITS = 20


def could_be_a_key(word: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z][\w,-]*", word)) and not is_date(word)


def could_be_a_value(word: str) -> bool:
    return bool(word) and "=" not in word


class OutputFlags(NamedTuple):
    all: bool = flag(OUTPUT, "--all", "Add the higher-order Greeks.")
    only: list[Argument] = flag(
        OUTPUT,
        "--only KEYS",
        "Just these: price,delta.",
        choices=list(QUANTITIES),
        repeats=True,
        is_item=could_be_a_key,
    )
    format: str | None = choice_flag(
        OUTPUT, "--format FORMAT", "table, json or csv. Or type --json or --csv.", FORMATS
    )
    json: bool = flag(HIDDEN, "--json")
    csv: bool = flag(HIDDEN, "--csv")
    digits: int | None = flag(
        OUTPUT, "--digits N", "Round results to N decimals.", partial(read_count, 0, _MOST_DIGITS)
    )
    raw: bool = flag(OUTPUT, "--raw", "Plain derivatives, not divided by 100 or 365.")


class HomeworkFlags(NamedTuple):
    explain: bool = flag(HOMEWORK, "--explain", "Show the working.")
    z_table: bool = flag(HOMEWORK, "--z-table", "The price as a printed normal table gives it.")
    check: list[Argument] = flag(
        HOMEWORK, "--check ANSWER", "Check yours: 6.2, d1=0.37. Repeatable.", repeats=True
    )


class OverFlags(NamedTuple):
    over: list[Argument] = flag(
        OUTPUT,
        "--over INPUT=VALUES",
        "A table: strike=95,100 or spot=90:110:5.",
        repeats=True,
        is_item=could_be_a_value,
    )


def split_words(argument: Argument) -> list[str]:
    """Return the words of a flag that takes a list with commas."""
    return argument.text.replace(",", " ").split() or [""]
