"""From the option flags to values, with everything that is wrong reported at once."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from bscalc.cli.command import MissingInputError
from bscalc.cli.flags import OptionFlags
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say_each
from bscalc.given.problem import CARRY_KEYS, Problem, edge_notes, left_out, problem_of
from bscalc.reading.dates import read_date
from bscalc.reading.fields import PARSERS, TIME_UNITS
from bscalc.reading.style import Style
from bscalc.text.phrases import listed, quoted

PRICING = ("spot", "strike", "vol", "rate", "time")

# How to ask for each input that is missing.
WANTED = {
    "type": "the side (--call or --put)",
    "price": "the option's price (-p)",
    "spot": "the spot (-S)",
    "strike": "the strike (-K)",
    "vol": "the vol (-v)",
    "rate": "the rate (-r; type -r 0 for none)",
    "time": "the time to expiry (-T, -d, --months or --expiry)",
    "foreign_rate": "the foreign rate (--foreign-rate)",
    "divs": "a dividend (--div AMOUNT@WHEN)",
}
_POSITIONS = {
    "SPOT": "spot",
    "STRIKE": "strike",
    "VOL": "vol",
    "RATE": "rate",
    "TIME": "expiry",  # which, like TIME, has no unit of its own
    "YIELD": "yield",
}
_ORDER = "The order is SPOT STRIKE VOL RATE TIME, and then YIELD if there is one."


class _Given(NamedTuple):
    key: str
    name: str
    text: str

    @property
    def slot(self) -> str:
        return "time" if self.key in TIME_UNITS else self.key

    def __str__(self) -> str:
        return self.name if self.key in ("futures", "type") else f"{self.name} {quoted(self.text)}"


def read_problem(flags: OptionFlags, needed: Sequence[str] = PRICING) -> Problem:
    problem = problem_from(read_values(flags, needed))
    say_each("note", edge_notes(problem.option))
    return problem


def problem_from(values: dict[str, Any]) -> Problem:
    problem = problem_of(values)
    say_each("note", left_out(values.get("divs", ()), problem.option.years))
    return problem


def sides_of(flags: OptionFlags) -> tuple[Side, ...]:
    return ("call",) if flags.call else ("put",) if flags.put else SIDES


def style_of(flags: OptionFlags, date_order: str | None = None) -> Style:
    style = Style(date.today(), date_order=date_order)
    if flags.on is not None:
        style.today = style.read(read_date, "--on", flags.on)
    return style


def read_values(
    flags: OptionFlags, needed: Sequence[str], style: Style | None = None
) -> dict[str, Any]:
    """The value of each input that was given, with whichever time it was under "time"."""
    style = style or style_of(flags)
    given = list(_given(flags))
    values: dict[str, Any] = {}
    faults = list(_clashes(given))
    for each in given:
        try:
            value = each.key == "futures" or style.read(PARSERS[each.key], each.name, each.text)
        except InputError as error:
            faults.append(str(error))
        else:
            values[each.slot] = values.get("divs", ()) + value if each.key == "divs" else value
    if any(fault.startswith(tuple(_POSITIONS)) for fault in faults):
        faults.append(_ORDER)
    slots = {each.slot for each in given}
    if missing := [WANTED[slot] for slot in needed if slot not in slots]:
        raise MissingInputError("\n".join([*faults, f"missing {listed(missing)}."]))
    if faults:
        raise InputError("\n".join(faults))
    say_each("warning", style.warnings)
    return values


def _given(flags: OptionFlags) -> Iterator[_Given]:
    positional = flags.values or []
    if len(positional) > len(_POSITIONS):
        raise MissingInputError(
            f"{quoted(positional[len(_POSITIONS)])} is one value too many. "
            f"Put quotes around a date that has spaces.\n{_ORDER}"
        )
    for (name, key), text in zip(_POSITIONS.items(), positional, strict=False):
        yield _Given(key, name, text.removesuffix(","))  # as between a formula's arguments
    texts: dict[str, Any] = flags._asdict() | {"yield": flags.dividend_yield}
    for key in PARSERS:
        if texts.get(key) is not None:
            yield _Given(key, "--" + key.replace("_", "-"), texts[key])
    yield from (_Given("divs", "--div", text) for text in flags.div or ())
    yield from (_Given("type", f"--{side}", side) for side in SIDES if texts[side])
    if flags.futures:
        yield _Given("futures", "--futures", "")


def _clashes(given: list[_Given]) -> Iterator[str]:
    for slot in dict.fromkeys(each.slot for each in given if each.key != "divs"):
        if len(same := [str(each) for each in given if each.slot == slot]) > 1:
            what = "side" if slot == "type" else slot
            yield f"the {what} is given more than once, as {listed(same)}. Keep one."
    if len(kinds := {each.key: str(each) for each in given if each.key in CARRY_KEYS}) > 1:
        yield f"{listed(kinds.values())} are different kinds of carry. Keep one."
