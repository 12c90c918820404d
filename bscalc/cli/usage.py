"""Plain messages for slips in the shape of a command line.

Left to itself the parser would read `-rate 8%` as `-r ate`, `-r -T 1` as a rate of "-T",
and a repeated flag as its last value. So the words are looked over before it sees them.
"""

import os
import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.reading.times import UNITS
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import did_you_mean, listed, printable, quoted

# What people call a flag, where spelling alone would not lead to it.
_OTHER_NAMES = {
    "--vol": "sigma volatility iv",
    "--rate": "interest interest-rate risk-free",
    "--years": "t time maturity tenor",
    "--days": "dte",
    "--expiry": "expiration date",
    "--spot": "s stock underlying",
    "--strike": "k x",
    "--div": "dividend dividends",
    "--yield": "dividend-yield div-yield",
    "--foreign-rate": "rf foreign",
    "--price": "premium",
    "--digits": "precision decimals",
    "--format csv": "csv",
    "--call or --put": "type side",
}


class Flag(NamedTuple):
    name: str  # the long one
    metavar: str | None  # None if it takes no value
    repeatable: bool


class Usage(NamedTuple):
    """What one command takes."""

    command: str
    flags: Mapping[str, Flag]  # under each of their names
    takes_values: bool  # without a flag
    takers: Callable[[str], list[str]]  # the commands that take a flag


def with_command_checked(
    args: list[str], commands: Collection[str], flags: Collection[str], example: str
) -> list[str]:
    """The line with its command in lower case, and `help X` as `X --help`."""
    first = args[0].lower()
    if first in commands:
        return [first, *args[1:]]
    if first == "help":
        return [*(word for word in args[1:2] if word in commands), "--help"]
    if args[0].partition("=")[0] in flags:
        return args
    from difflib import get_close_matches

    near = get_close_matches(first, [*commands, "--version", "--help"], 1)
    raise InputError(
        f"{quoted(args[0])} is not a command.{did_you_mean(near)} "
        f"Start with {listed(commands, 'or')}.\nExample: {example}"
    )


def checked(args: list[str], usage: Usage) -> list[str]:
    """A command's words, fit for the parser."""
    args = _with_units_joined(args)
    loose = _check(args, usage.flags, usage.command, usage.takers)
    _check_loose(loose, usage.flags, usage.command, usage.takes_values)
    return args


def _with_units_joined(args: list[str]) -> list[str]:
    """The shell splits `3 months` and `30 %` in two; this puts them together again."""
    joined: list[str] = []
    for word in args:
        is_unit = word == "%" or (word.lower() in UNITS and not os.path.isfile(word))
        if is_unit and joined and joined[-1][-1:].isdigit():
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _check(
    args: list[str],
    flags: Mapping[str, Flag],
    command: str,
    takers: Callable[[str], list[str]],
) -> list[str]:
    """Returns the words that belong to no flag."""
    seen: dict[str, str] = {}
    loose: list[str] = []
    words = iter(args)
    for word in words:
        if word == "--":
            break
        if word == "-" or not word.startswith("-"):
            loose.append(word)
            continue
        name, equals, value = word.partition("=")
        if name not in flags and word[:2] in flags and not word[2].isalpha():  # as in -S41
            name, equals, value = word[:2], "=", word[2:]
        if name not in flags:
            raise InputError(_unknown(name, flags, command, takers))
        flag = flags[name]
        if flag.metavar is None:
            if equals:
                raise InputError(
                    f"{name} takes no value, but got {quoted(value)}. Type {name} alone."
                )
            continue
        if not equals:
            value = next(words, name)
            if value.partition("=")[0] in flags:
                raise InputError(f"{name} needs a value after it: {name} {flag.metavar}.")
        elif not name.startswith("--") and word[2] == "=":
            raise InputError(f"{quoted(word)} has a stray =. Type {name} {printable(value)}.")
        if flag.name in seen and not flag.repeatable:
            raise InputError(
                f"{flag.name} is given twice, as {quoted(seen[flag.name])} "
                f"and {quoted(value)}. Keep one."
            )
        seen[flag.name] = value
    return [*loose, *words]


def _check_loose(words: list[str], flags: Collection[str], command: str, takes_any: bool) -> None:
    for word in words:
        if takes_any and os.path.isfile(word):  # batch's FILE, whatever it is called
            continue
        if f"--{word}" in flags:
            raise InputError(f"{quoted(word)} needs its dashes. Type --{word}.")
        if word in QUANTITIES:
            remedy = (
                f"--show {word}"
                if "--show" in flags
                else f"--only {word}, or several as in --only price,delta"
            )
            raise InputError(f"{quoted(word)} belongs to no flag. Type {remedy}.")
        if not takes_any:
            raise InputError(
                f"{quoted(word)} belongs to no flag. For {command}, put each value after its "
                "own flag, as in -p 3.399 -S 41 -K 40 -r 8% -T 3m."
            )


def _unknown(
    name: str, flags: Mapping[str, Flag], command: str, takers: Callable[[str], list[str]]
) -> str:
    if re.match(r"-[.,$]?\d", name):
        value = printable(name)
        return (
            f"{quoted(name)} looks like a flag, because it starts with a minus. Give a negative "
            f"value after its own flag, as in --rate {value} or --yield {value}, and the values "
            "that follow it after theirs, as in -T 3m."
        )
    if others := takers(name):
        return (
            f"{command} does not take {name}, which is for {listed(others)}. "
            "Leave it out, or change the command."
        )
    from difflib import get_close_matches

    word = name.lstrip("-").lower()
    near = [
        flag
        for flag, names in _OTHER_NAMES.items()
        if word in names.split() and flag.split()[0] in flags
    ]
    near = near or get_close_matches(f"--{word}", flags, 1, cutoff=0.7)
    return (
        f"{quoted(name)} is not a flag of {command}.{did_you_mean(near)} "
        f"For the list, run: bscalc {command} --help"
    )
