"""From the option flags to a problem, with everything that is wrong reported at once."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple, cast

from bscalc.cli.exits import MissingInputError
from bscalc.cli.flags import OptionFlags
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say, say_each
from bscalc.given.doubts import size_doubt
from bscalc.given.problem import (
    CARRY_KEYS,
    DIV_MODELS,
    Inputs,
    Problem,
    edge_notes,
    left_out,
    problem_of,
)
from bscalc.given.rates import COMPOUNDINGS
from bscalc.reading.dates import read_on
from bscalc.reading.fields import PARSERS, TIME_UNITS, read_choice, slot_of
from bscalc.reading.style import Style
from bscalc.text.phrases import listed, quoted

PRICING = ("spot", "strike", "vol", "rate", "time")
WITHOUT_VOL = "SPOT STRIKE RATE TIME [YIELD]"


# How to ask for each input that is missing.
_WANTED = {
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


class _Given(NamedTuple):
    key: str
    name: str
    text: str

    def __str__(self) -> str:
        return self.name if self.key in ("futures", "type") else f"{self.name} {quoted(self.text)}"


def read_problem(flags: OptionFlags, needed: Sequence[str] = PRICING) -> Problem:
    problem = problem_from(read_inputs(flags, needed))
    say_each("note", edge_notes(problem.option))
    return problem


def problem_from(inputs: Inputs) -> Problem:
    problem = problem_of(inputs)
    say_each("note", left_out(problem.payments, problem.option.years))
    if "div_model" in inputs and not problem.payments:
        say("note", "--div-model has no effect, since there is no --div.")
    return problem


def sides_of(flags: OptionFlags) -> tuple[Side, ...]:
    return tuple(side for side in SIDES if getattr(flags, side)) or SIDES


def style_of(flags: OptionFlags, date_order: str | None = None) -> Style:
    style = Style(date_order=date_order)
    if flags.on is not None:
        style.on = style.read(read_on, "--on", flags.on)
    return style


def say_remarks(style: Style) -> None:
    """What the parsers had to say of the text that was read in this style."""
    say_each("warning", style.warnings)
    say_each("note", style.notes)


def read_inputs(flags: OptionFlags, needed: Sequence[str], style: Style | None = None) -> Inputs:
    style = style or style_of(flags)
    given = list(_given(flags))
    values: dict[str, Any] = {}
    faults = list(_clashes(given))
    for key, name, text in given:
        try:
            value = key == "futures" or style.read(PARSERS[key], name, text)
        except InputError as error:
            faults.append(str(error))
        else:
            key = "time" if key in TIME_UNITS else key
            values[key] = values.get("divs", ()) + value if key == "divs" else value
    if any(fault[:3].isupper() for fault in faults):  # one of the values with no flag
        faults.append(f"The order is {flags.order}.")
    slots = {slot_of(each.key) for each in given}
    if missing := [_WANTED[slot] for slot in needed if slot not in slots]:
        raise MissingInputError("\n".join([*faults, f"missing {listed(missing)}."]))
    if faults:
        raise InputError("\n".join(faults))
    if flags.compounding is not None:
        values["compounding"] = read_choice("--compounding", flags.compounding, COMPOUNDINGS)
    if flags.div_model is not None:
        values["div_model"] = read_choice("--div-model", flags.div_model, DIV_MODELS)
    if flags.american:
        values["american"] = True
    say_remarks(style)
    if "spot" in values and "strike" in values:
        typed = [each.text for each in given if each.key in ("spot", "strike")]
        if doubt := size_doubt(values["spot"], values["strike"], typed):
            say("warning", str(doubt))
    return cast(Inputs, values)


def _given(flags: OptionFlags) -> Iterator[_Given]:
    positional, names = flags.values or [], [name.strip("[]") for name in flags.order.split()]
    if len(positional) > len(names):
        raise MissingInputError(
            f"{quoted(positional[len(names)])} is one value too many. "
            f"Put quotes around a date that has spaces.\nThe order is {flags.order}."
        )
    for name, text in zip(names, positional, strict=False):
        key = "expiry" if name == "TIME" else name.lower()  # neither has a unit of its own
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
    for slot in dict.fromkeys(slot_of(each.key) for each in given if each.key != "divs"):
        if len(same := [str(each) for each in given if slot_of(each.key) == slot]) > 1:
            what = "side" if slot == "type" else slot
            yield f"the {what} is given more than once, as {listed(same)}. Keep one."
    if len(kinds := {each.key: str(each) for each in given if each.key in CARRY_KEYS}) > 1:
        yield f"{listed(kinds.values())} are different kinds of carry. Keep one."


def require_unknown(key: str, given: Collection[str]) -> None:
    """An input that is to be found may not be given too, in any form."""
    rivals = {
        "vol": ["variance"],
        "days": ["time"],
        "yield": CARRY_KEYS,
        "foreign_rate": CARRY_KEYS,
    }
    for each in (key, *rivals.get(key, ())):
        if each in given:
            raise InputError(
                f"the {key} is what is to be found, so the {each} cannot be given. Leave it out."
            )
