"""From the arguments that give the option's inputs, to their values."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, cast

from bscalc.cli.line import Argument, CommandLine, read_quietly
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say
from bscalc.problem.assembly import CARRIES, Inputs, require_one_carry
from bscalc.problem.unit_warnings import check_sizes
from bscalc.reading.inputs import INPUTS, describe_missing, flags_for, words_for
from bscalc.reading.times import advise_on_date
from bscalc.text.figures import percent
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import format_years, listed

WITHOUT_VOL = "SPOT STRIKE RATE TIME [YIELD]"
_HIGH_RATE = 0.15


def read_sides(line: CommandLine) -> tuple[Side, ...]:
    """Return the side that was asked for, or else both."""
    asked = line.peek("type")
    return tuple(side for side in SIDES if side in asked) or SIDES


def is_american(line: CommandLine) -> bool:
    return "american" in line.peek("exercise")


def read_inputs(
    line: CommandLine, needed: Sequence[str], instead: str = "", excused: Collection[str] = ()
) -> Inputs:
    """Read every input, and raise all the faults that the line has.

    `instead` says what can be had without the needed inputs, should one be missing. Those that are
    `excused` come from elsewhere, such as --over.
    """
    line = _drop_idle_yield(line)
    _check_conflicts(line)
    inputs = _parse_arguments(line)
    if missing := [slot for slot in needed if slot not in {*line.slots, *line.excused, *excused}]:
        advice = f"\n{instead}" if instead and not line.faults else ""
        line.fail(f"missing {describe_missing(missing)}.{advice}", with_example=True)
    line.finish_reading()
    say(*_check_order(line, inputs))
    _warn_of_sizes(line, inputs)
    return inputs


def _drop_idle_yield(line: CommandLine) -> CommandLine:
    """A formula or a script with a place for the yield fills it with 0."""
    if line.peek("yield") != [0] or line.slots.isdisjoint(CARRIES.keys() - {"yield"}):
        return line
    kept = (x for x in line.inputs if x.key != "yield" or read_quietly(x, line.reader) is None)
    return line._replace(inputs=list(kept))


def _check_order(line: CommandLine, inputs: Inputs) -> Iterator[Message]:
    """Books differ in the order of the vol, the rate and the time, and only a unit proves it."""
    placed = {each.name: each for each in line.inputs if each.name.isupper()}
    vol, rate = inputs.get("vol", 0.0), inputs.get("rate", 0.0)
    if "TIME" in placed and placed["TIME"].key == "years":
        read = {
            "VOL": f"a vol of {percent(vol)}",
            "RATE": f"a rate of {percent(rate)}",
            "TIME": f"a time of {format_years(inputs['time'].years)}",
        }
        for slot in ("yield", "foreign_rate"):
            if payout := cast(float, inputs.get(slot, 0.0)):
                read[slot.upper()] = f"a {words_for(slot)} of {percent(payout)}"
        yield note(
            f"{placed['TIME']} has no unit, so check the order. The values are read as "
            f"{listed(text for place, text in read.items() if place in placed)}."
            f"{advise_on_date(placed['TIME'].text)}"
        )
    if {"VOL", "RATE"} <= placed.keys() and rate >= _HIGH_RATE and rate > vol:
        yield warning(
            f"the vol is read as {percent(vol)} and the rate as {percent(rate)}. The two may be "
            f"exchanged: the order is {line.order}. If they are not, give them as -v and -r."
        )


def _check_conflicts(line: CommandLine) -> None:
    by_slot: dict[str, list[str]] = {}
    for each in (*line.inputs, *line.ranges):
        by_slot.setdefault(INPUTS[each.key].slot, []).append(str(each))
    for slot, names in by_slot.items():
        may_repeat = slot == "futures" or (slot in INPUTS and INPUTS[slot].repeats)
        if len(names) > 1 and not may_repeat:
            line.fail(
                f"the {words_for(slot)} is given more than once, as {listed(names)}. Keep one."
            )
    try:
        require_one_carry({slot: names[-1] for slot, names in by_slot.items()})
    except InputError as error:
        line.fail(str(error))


def _parse_arguments(line: CommandLine) -> Inputs:
    values: dict[str, Any] = {}
    failed = []
    for argument in line.inputs:
        declared = INPUTS[argument.key]
        value = line.read(argument, declared.parser)
        if value is None:
            failed.append(argument)
            if _may_be_a_list(line, argument):
                line.faults[-1] += " Several values go under --over."
        elif declared.convert:
            values[declared.key], values[declared.slot] = value, declared.convert(value)
        elif declared.repeats:
            values[declared.slot] = values.get(declared.slot, ()) + value
        else:
            values[declared.slot] = value
    if any(each.name.isupper() and each.name[0] != "-" for each in failed):
        line.fail(f"The order is {line.order}.")
    return cast(Inputs, values)


def _may_be_a_list(line: CommandLine, argument: Argument) -> bool:
    """Say whether an input with commas could be several values, as 95,100 and not 24,500 could."""
    if INPUTS[argument.key].slot not in line.can_vary or not re.search(r"[^ ],\S", argument.text):
        return False
    if not re.fullmatch(r"\d{1,3}(,\d{2,3})*,\d{3}", argument.text):
        return True
    sizes = [int(each) for each in argument.text.split(",")]
    return max(sizes) < 10 * min(sizes)


def _warn_of_sizes(line: CommandLine, inputs: Inputs) -> None:
    """Warn of a spot and a strike that are far apart, and of a list that was read as one number."""
    prices, sizes = [each for each in line.inputs if each.key in ("spot", "strike")], None
    if "spot" in inputs and "strike" in inputs:
        sizes = check_sizes(inputs["spot"], inputs["strike"], [each.text for each in prices])
    if sizes:
        say(sizes)
    for each in line.inputs:
        is_in_doubt = each.text.count(",") > 1 and (sizes or each not in prices)
        if is_in_doubt and _may_be_a_list(line, each):
            say(warning(f"{each} is read as one number. Several values go under --over."))


def require_unknown(key: str, given: Collection[str]) -> None:
    """Refuse an input that is to be found, if it is given too in any form."""
    slot = INPUTS[key].slot if key in INPUTS else key
    for rival in CARRIES if key in CARRIES else [slot]:
        if rival in given:
            raise InputError(
                f"you asked to find the {words_for(slot)}, but gave "
                f"{'it' if rival == slot else flags_for(rival)} as an input too. Leave it out."
            )
