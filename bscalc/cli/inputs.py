"""From the option flags to a problem, with everything that is wrong reported at once."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, cast

from bscalc.cli.exits import MissingInputError
from bscalc.cli.flags import Given, OptionFlags
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say, say_each
from bscalc.given.doubts import size_doubt
from bscalc.given.notes import notes_on
from bscalc.given.problem import CARRY_KEYS, PRICING, Inputs, Problem, problem_of
from bscalc.reading.inputs import INPUTS, flags_for, words_for
from bscalc.reading.style import Style
from bscalc.text.phrases import listed, quoted

WITHOUT_VOL = "SPOT STRIKE RATE TIME [YIELD]"


def read_problem(flags: OptionFlags, needed: Sequence[str] = PRICING) -> Problem:
    problem = problem_of(read_inputs(flags, needed))
    say_each(notes_on(problem))
    return problem


def sides_of(flags: OptionFlags) -> tuple[Side, ...]:
    return tuple(side for side in SIDES if side in flags.texts("type")) or SIDES


def style_of(flags: OptionFlags, date_order: str | None = None) -> Style:
    style = Style(date_order=date_order)
    for text in flags.texts("on"):
        style.on = style.read(INPUTS["on"].parser, "--on", text)
    return style


def read_inputs(
    flags: OptionFlags, needed: Sequence[str], style: Style | None = None, instead: str = ""
) -> Inputs:
    """`instead` says what can be had without the inputs, should one be missing."""
    style = style or style_of(flags)
    in_order = list(_in_order(flags))
    given = [*in_order, *flags.flagged]
    values, faults = _parsed(given, style)
    lines = [*_clashes(given), *faults.values()]
    if any(each in faults for each in in_order):
        lines.append(f"The order is {flags.order}.")
    slots = {INPUTS[each.key].slot for each in given}
    if missing := [slot for slot in needed if slot not in slots]:
        raise MissingInputError(
            "\n".join([*lines, f"missing {asked_for(missing)}.", instead]).strip()
        )
    if lines:
        raise InputError("\n".join(lines))
    say_each(style.remarks)
    if "spot" in values and "strike" in values:
        typed = [each.text for each in given if each.key in ("spot", "strike")]
        if doubt := size_doubt(values["spot"], values["strike"], typed):
            say("warning", str(doubt))
    return values


def _in_order(flags: OptionFlags) -> Iterator[Given]:
    """The values with no flag."""
    names = [name.strip("[]") for name in flags.order.split()]
    if len(flags.values) > len(names):
        raise MissingInputError(
            f"{quoted(flags.values[len(names)])} is one value too many. "
            f"Put quotes around a date that has spaces.\nThe order is {flags.order}."
        )
    for name, text in zip(names, flags.values, strict=False):
        key = "expiry" if name == "TIME" else name.lower()  # neither has a unit of its own
        yield Given(key, name, text.removesuffix(","))  # as between a formula's arguments


def _parsed(given: Sequence[Given], style: Style) -> tuple[Inputs, dict[Given, str]]:
    values: dict[str, Any] = {}
    faults = {}
    for each in given:
        declared = INPUTS[each.key]
        try:
            value = style.read(declared.parser, each.name, each.text)
        except InputError as error:
            faults[each] = str(error)
            continue
        if declared.convert:
            values[each.key], value = value, declared.convert(value)
        values[declared.slot] = values.get(each.key, ()) + value if declared.repeats else value
    return cast(Inputs, values), faults


def _clashes(given: Sequence[Given]) -> Iterator[str]:
    by_slot: dict[str, list[str]] = {}
    for each in given:
        if not INPUTS[each.key].repeats:
            by_slot.setdefault(INPUTS[each.key].slot, []).append(str(each))
    for slot, same in by_slot.items():
        if len(same) > 1:
            yield f"the {words_for(slot)} is given more than once, as {listed(same)}. Keep one."
    if len(kinds := {each.key: str(each) for each in given if each.key in CARRY_KEYS}) > 1:
        yield f"{listed(kinds.values())} are different kinds of carry. Keep one."


def asked_for(slots: Iterable[str]) -> str:
    if_none = {"rate": "; type -r 0 for none"}
    return listed(
        f"the {words_for(each)} ({flags_for(each)}{if_none.get(each, '')})" for each in slots
    )


def require_unknown(key: str, given: Collection[str]) -> None:
    """An input that is to be found may not be given too, in any form."""
    slot = INPUTS[key].slot if key in INPUTS else key
    for rival in CARRY_KEYS if key in CARRY_KEYS else [slot]:
        if rival in given:
            raise InputError(
                f"{flags_for(rival)} cannot be given, because you asked to find the "
                f"{words_for(slot)}. Leave it out."
            )
