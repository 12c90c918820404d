"""Plain messages for slips in the shape of a command line.

Left to itself the parser would read `-rate 8%` as `-r ate`, `-r -T 1` as a rate of "-T",
a negative value as a flag, and a repeated flag as its last value.
So the words are looked over before it sees them.
"""

import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.reading.dates import is_date
from bscalc.reading.inputs import Flag
from bscalc.reading.times import UNITS
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import did_you_mean, find_misspelling, listed, printable, quoted

FIRST_EXAMPLE = "bscalc call 41 40 30% 8% 3m"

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
    "--futures": "f forward future black black76 black-76",
    "--compounding": "annual simple",
    "--steps": "n periods",
    "--up": "u",
    "--up-to": "su",
    "--down-to": "sd",
    "--cost": "net paid",
    "--call-price": "c call",
    "--put-price": "p put",
}
# Where to go for what no flag gives.
_LEADS = {
    "credit debit": "On position, give what was paid as --cost, or a credit as in --cost -3.",
    "drift mu expected-return": "No price depends on the expected return. For the real-world "
    "chance of ending in the money, type it as the rate, and add --only prob_itm.",
}
_OTHER_COMMANDS = {
    "position": "spread strategy straddle payoff",
    "put --american": "american",
    "tree": "binomial",
    "iv": "vol implied",
    "batch": "chain csv",
}
_NOT_PRICED = {
    "digital options": "digital binary",
    "barrier options": "barrier knock-out knock-in",
    "Asian options": "asian",
    "Bermudan options": "bermudan",
    "the normal (Bachelier) model": "normal bachelier",
    "smiles": "smile skew",
}


class Usage(NamedTuple):
    """What one command takes."""

    command: str
    flags: Mapping[str, Flag]  # under each of their names
    repeatable: Collection[str]
    order: str  # of the values with no flag
    takers: Callable[[str], list[str]]  # the commands that take a flag


def check_command(args: list[str], commands: Collection[str], flags: Collection[str]) -> list[str]:
    """The line with its command in lower case, and `help X` as `X --help`."""
    first = args[0].lower()
    if first in commands:
        return [first, *args[1:]]
    if first == "help":
        return [*(word for word in args[1:2] if word in commands), "--help"]
    if args[0].partition("=")[0] in flags:
        return args
    known_as = (name for name, others in _OTHER_COMMANDS.items() if first in others.split())
    near = (
        next(known_as, None)
        or find_misspelling(first, commands)
        or find_misspelling(f"--{first.lstrip('-')}", flags)
    )
    raise InputError(
        f"{quoted(args[0])} is not a command.{did_you_mean(near)} "
        f"Start with {listed(commands, 'or')}.\nExample: {FIRST_EXAMPLE}"
    )


def check_flags(args: list[str], usage: Usage) -> list[str]:
    """A command's words, fit for the parser: --long-name=VALUE for each flag, then the rest."""
    flagged: dict[str, list[str]] = {}
    loose: list[str] = []
    words = iter(_rejoined(args))
    for word in words:
        if word == "--":
            loose += words
        elif word.startswith("-") and not re.match(r"-$|-[.,$]?\d", word):
            _take_flag(word, words, flagged, usage)
        else:
            if loose or not usage.order.startswith("INPUT"):  # which is a bare name
                _check_loose(word, usage.flags)
            loose.append(word)
    return [*(name + value for name in flagged for value in flagged[name]), "--", *loose]


def _rejoined(args: list[str]) -> list[str]:
    """The shell splits `3 months`, `30 %` and `2027-03-19 16:00`; this puts them together again."""
    joined: list[str] = []
    for word in args:
        last, lower = joined[-1] if joined else "", word.lower()
        is_unit = lower in ("%", "trading", *UNITS) and not os.path.isfile(word)
        is_clock = word[:1].isdigit() and ":" in word[1:3]
        follows_number = last[-1:].isdigit() and (
            is_unit or (is_clock and is_date(re.split("[=@]", last)[-1]))
        )
        if follows_number or (is_unit and last.lower().endswith("trading")):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def _take_flag(word: str, rest: Iterator[str], flagged: dict[str, list[str]], usage: Usage) -> None:
    """Put the flag into `flagged` under its long name, with =VALUE if it takes one."""
    flags = usage.flags
    name, equals, value = word.partition("=")
    if name not in flags and word[:2] in flags and not word[2].isalpha():  # as in -S41
        name, equals, value = word[:2], "=", word[2:]
    if name not in flags:
        raise InputError(_unknown(name, usage))
    flag = flags[name]
    if flag.metavar is None:
        if equals:
            raise InputError(f"{name} takes no value, but got {quoted(value)}. Type {name} alone.")
        flagged[flag.name] = [""]
        return
    if not equals:
        value = next(rest, name)
        if value.partition("=")[0] in flags:
            raise InputError(f"{name} needs a value after it: {name} {flag.metavar}.")
    elif not name.startswith("--") and word[2] == "=":
        raise InputError(f"{quoted(word)} has a stray =. Type {name} {printable(value)}.")
    if flag.name in flagged and flag.name not in usage.repeatable:
        raise InputError(
            f"{flag.name} is given twice, as {quoted(flagged[flag.name][0][1:])} "
            f"and {quoted(value)}. Keep one."
        )
    flagged.setdefault(flag.name, []).append(f"={value}")


def _check_loose(word: str, flags: Collection[str]) -> None:
    if os.path.isfile(word):  # batch's FILE, whatever it is called
        return
    if f"--{word}" in flags:
        raise InputError(f"{quoted(word)} needs its dashes. Type --{word}.")
    if word in QUANTITIES:
        remedy = f"--only {word}, or several as in --only price,delta"
        if "--show" in flags:
            remedy = f"--show {word}"
        raise InputError(f"{quoted(word)} belongs to no flag. Type {remedy}.")


def _unknown(name: str, usage: Usage) -> str:
    command, flags, word = usage.command, usage.flags, name.lstrip("-").lower()
    if word == "european":
        return "an option is European unless you add --american. Leave out --european."
    for what, names in _NOT_PRICED.items():
        if word in names.split():
            return f"{quoted(name)} is not a flag: bscalc does not cover {what}."
    known_as = (
        flag
        for flag, names in _OTHER_NAMES.items()
        if word in names.split() and flag.split()[0] in flags
    )
    near = next(known_as, None)
    if lead := None if near else _lead(word):
        return f"{quoted(name)} is not a flag of {command}. {lead}"
    if not near and (others := usage.takers(name)):
        return (
            f"{command} does not take {name}, which is for {listed(others)}. "
            "Leave it out, or change the command."
        )
    if not near and len(word) > 1:
        near = find_misspelling(f"--{word}", [*flags, "--help"])
    return (
        f"{quoted(name)} is not a flag of {command}.{did_you_mean(near)} "
        f"For the list, run: bscalc {command} --help"
    )


def _lead(word: str) -> str | None:
    key = word.replace("-", "_")
    if key in QUANTITIES and QUANTITIES[key].is_greek:
        return (
            f"To see the {key}, add --only {key}. To find an input from it, use solve, as in:\n"
            "bscalc solve vol --for delta=0.25 --call -S 41 -K 45 -r 8% -T 3m"
        )
    return next((lead for words, lead in _LEADS.items() if word in words.split()), None)
