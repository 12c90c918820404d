"""From the option flags to a problem, with everything that is wrong reported at once."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, cast

from bscalc.cli.exits import MissingInputError
from bscalc.cli.flags import Argument, OptionFlags, slot_of
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say
from bscalc.problem.assembly import CARRIES, Inputs, make_problem, require_one_carry
from bscalc.problem.model import PRICING, Problem
from bscalc.problem.notes import list_surprises
from bscalc.problem.unit_warnings import check_sizes
from bscalc.reading.inputs import INPUTS, flags_for, words_for
from bscalc.reading.reader import Reader
from bscalc.text.messages import warning
from bscalc.text.phrases import listed, quoted

WITHOUT_VOL = "SPOT STRIKE RATE TIME [YIELD]"


def read_problem(flags: OptionFlags, needed: Sequence[str] = PRICING, instead: str = "") -> Problem:
    problem = make_problem(
        read_inputs(flags, [each for each in needed if each != "type"], None, instead)
    )
    say(*list_surprises(problem))
    return problem


def read_sides(flags: OptionFlags) -> tuple[Side, ...]:
    return tuple(side for side in SIDES if side in flags.texts("type")) or SIDES


def make_reader(flags: OptionFlags, date_order: str | None = None) -> Reader:
    """Return a reader that counts dates from the day that --on gives."""
    reader = Reader()
    reader.conventions = reader.conventions._replace(date_order=date_order)
    for text in flags.texts("on"):
        on = reader.read(INPUTS["on"].parser, "--on", text)
        reader.conventions = reader.conventions._replace(on=on)
    return reader


def read_inputs(
    flags: OptionFlags, needed: Sequence[str], reader: Reader | None = None, instead: str = ""
) -> Inputs:
    """`instead` says what can be had without the inputs, should one be missing."""
    reader = reader or make_reader(flags)
    _refuse_a_flag_among_the_values(flags, needed, reader)
    map_in_order = _in_order(flags, flags.order.split())
    given = [*map_in_order, *flags.flagged]
    values, faults = _parsed(given, reader)
    lines = [*_clashes(given), *faults.values(), *_several(flags, given, faults)]
    if any(each in faults for each in map_in_order):
        lines.append(f"The order is {flags.order}.")
    if missing := [slot for slot in needed if slot not in flags.slots]:
        lines += [f"missing {describe_missing(missing)}.", "" if lines else instead]
        raise MissingInputError("\n".join(lines).strip())
    if lines:
        raise InputError("\n".join(lines))
    say(*reader.messages)
    if "spot" in values and "strike" in values:
        prices = [each for each in given if each.key in ("spot", "strike")]
        if doubt := check_sizes(values["spot"], values["strike"], [each.text for each in prices]):
            several = next(_several(flags, given, prices), None)
            say(warning(f"{doubt.text}\n{several}") if several else doubt)
    return values


def _in_order(flags: OptionFlags, order: Sequence[str]) -> list[Argument]:
    """The values with no flag."""
    names = [name.strip("[]") for name in order]
    if len(flags.values) > len(names):
        raise MissingInputError(
            f"{quoted(flags.values[len(names)])} is one value too many. "
            f"Put quotes around a date that has spaces.\nThe order is {flags.order}."
        )
    # Like an expiry, TIME has no unit of its own. A comma is as between a formula's arguments.
    return [
        Argument("expiry" if name == "TIME" else name.lower(), name, text.removesuffix(","))
        for name, text in zip(names, flags.values, strict=False)
    ]


def _refuse_a_flag_among_the_values(
    flags: OptionFlags, needed: Sequence[str], reader: Reader
) -> None:
    """As in 90 100 -v 50% 10% 6m, where the values after the flag were meant to skip the vol."""
    flagged, order = {INPUTS[each.key].slot: each for each in flags.flagged}, flags.order.split()
    taken = [name for name in order if slot_of(name) in flagged]
    rest = [name for name in order if name not in taken]
    if not taken or not order.index(taken[0]) < len(flags.values) <= len(rest):
        return
    meant = [*_in_order(flags, rest), *flags.flagged]
    values, faults = _parsed(meant, Reader(reader.conventions))
    if not (faults or any(_clashes(meant))) and set(needed) <= values.keys():
        slot, text = slot_of(taken[0]), flags.values[order.index(taken[0])]
        line = " ".join([flags.command, *(each.retyped for each in (*meant, *flags.others))])
        raise InputError(
            f"values with no flag go by their place, so {quoted(text)} would be the {slot}, which "
            f"{flagged[slot].name} gives. Give each value its flag:\nbscalc {line}"
        )


def _several(
    flags: OptionFlags, given: Sequence[Argument], suspects: Collection[Argument]
) -> Iterator[str]:
    """Where to take a list or a range, such as 95,100,105 or 90:110:5."""
    for each in suspects:
        axis = "days" if INPUTS[each.key].slot == "time" else each.key
        parts = re.split(r"[,:;]|\.\.", each.text)
        is_range = "," not in each.text and ";" not in each.text
        numbers = [re.fullmatch(r"(\d*\.?\d+)[a-z%]?", x) for x in parts[: 2 if is_range else None]]
        sizes = [float(number[1]) if number else 0.0 for number in numbers]
        is_list = len(sizes) > 1 and 0 < sizes[0] < sizes[-1] < 10 * min(sizes)
        if is_list and axis in ("spot", "strike", "vol", "rate", "days"):
            first = each._replace(text=parts[0])
            words = [(first if other == each else other).retyped for other in given]
            words += ["--put"] * (flags.command == "put")
            words += [f"--over {axis} --from {parts[0]} --to {parts[1 if is_range else -1]}"]
            words += [] if is_range else [f"--points {len(parts)}"]
            yield (
                f"If {quoted(each.text)} is several values, put them in a column for batch. "
                f"Or, for evenly spaced ones:\nbscalc plot {' '.join(words)} --only {axis},price"
            )


def _parsed(given: Sequence[Argument], reader: Reader) -> tuple[Inputs, dict[Argument, str]]:
    values: dict[str, Any] = {}
    faults = {}
    for each in given:
        declared = INPUTS[each.key]
        try:
            value = reader.read(declared.parser, each.name, each.text)
        except InputError as error:
            faults[each] = str(error)
            continue
        if declared.convert:
            values[each.key], value = value, declared.convert(value)
        values[declared.slot] = values.get(each.key, ()) + value if declared.repeats else value
    return cast(Inputs, values), faults


def _clashes(given: Sequence[Argument]) -> Iterator[str]:
    by_slot: dict[str, list[str]] = {}
    for each in given:
        if not INPUTS[each.key].repeats:
            by_slot.setdefault(INPUTS[each.key].slot, []).append(str(each))
    for slot, same in by_slot.items():
        if len(same) > 1:
            yield f"the {words_for(slot)} is given more than once, as {listed(same)}. Keep one."
    try:
        require_one_carry({INPUTS[each.key].slot: str(each) for each in given})
    except InputError as error:
        yield str(error)


def describe_missing(slots: Iterable[str]) -> str:
    if_none = {"rate": "; type -r 0 for none"}
    return listed(
        f"the {words_for(each)} ({flags_for(each)}{if_none.get(each, '')})" for each in slots
    )


def require_unknown(key: str, given: Collection[str]) -> None:
    """An input that is to be found may not be given too, in any form."""
    slot = INPUTS[key].slot if key in INPUTS else key
    for rival in CARRIES if key in CARRIES else [slot]:
        if rival in given:
            raise InputError(
                f"you asked to find the {words_for(slot)}, but gave "
                f"{'it' if rival == slot else flags_for(rival)} as an input too. Leave it out."
            )
