"""From the arguments that give the option's inputs, to their values."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, cast

from bscalc.cli.line import Argument, CommandLine, Fault, slot_of
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.display.messages import say
from bscalc.problem.assembly import CARRIES, Inputs, make_problem, require_one_carry
from bscalc.problem.model import PRICING, Problem
from bscalc.problem.notes import list_surprises
from bscalc.problem.unit_warnings import check_sizes
from bscalc.reading.inputs import INPUTS, flags_for, words_for
from bscalc.text.phrases import listed, quoted

WITHOUT_VOL = "SPOT STRIKE RATE TIME [YIELD]"


def read_problem(line: CommandLine, needed: Sequence[str] = PRICING, instead: str = "") -> Problem:
    problem = make_problem(read_inputs(line, needed, instead))
    say(*list_surprises(problem))
    return problem


def read_sides(line: CommandLine) -> tuple[Side, ...]:
    """Return the side that was asked for, or else both."""
    asked = line.peek("type")
    return tuple(side for side in SIDES if side in asked) or SIDES


def is_american(line: CommandLine) -> bool:
    return "american" in line.peek("exercise")


def place_values(line: CommandLine, needed: Sequence[str] = ()) -> None:
    """Give each value with no flag the input that its place stands for."""
    if len(line.values) > len(line.order):
        extra = quoted(line.values[len(line.order)].text)
        text = (
            f"{extra} is one value too many. Put quotes around a date that has spaces.\n"
            f"The order is {' '.join(line.order)}."
        )
        line.faults.append(Fault(text, wants_example=True))
    order = _find_order_around_flags(line, needed) or line.order
    line.inputs[:0] = _name_values(line.values, order)
    line.values = []


def read_inputs(line: CommandLine, needed: Sequence[str], instead: str = "") -> Inputs:
    """Read every input, and raise all the faults that the line has.

    `instead` says what can be had without the needed inputs, should one be missing.
    """
    place_values(line, needed)
    _check_conflicts(line)
    inputs = _parse_arguments(line)
    if missing := [slot for slot in needed if slot not in {*line.slots, *line.excused}]:
        advice = f"\n{instead}" if instead and not line.faults else ""
        line.faults.append(Fault(f"missing {describe_missing(missing)}.{advice}", None, True))
    line.finish_reading()
    _warn_of_sizes(line, inputs)
    return inputs


def _name_values(values: Sequence[Argument], order: Sequence[str]) -> list[Argument]:
    """Like an expiry, TIME has no unit of its own. A comma is as between a formula's arguments."""
    named = []
    for value, place in zip(values, order, strict=False):
        key = "expiry" if place == "TIME" else slot_of(place)
        named.append(Argument(key, place.strip("[]"), value.text.removesuffix(","), value.piece))
    return named


def _find_order_around_flags(line: CommandLine, needed: Sequence[str]) -> list[str] | None:
    """Catch 90 100 -v 50% 10% 6m, where the values after the flag were meant to skip the vol.

    If so, record the fault, and return the order that was meant.
    """
    flagged = {INPUTS[each.key].slot: each for each in line.inputs}
    taken = [place for place in line.order if slot_of(place) in flagged]
    rest = [place for place in line.order if place not in taken]
    if not taken or not line.order.index(taken[0]) < len(line.values) <= len(rest):
        return None
    meant = _name_values(line.values, rest)
    slots = {*flagged, *(INPUTS[each.key].slot for each in meant)}
    if not (slots >= set(needed) and None not in map(line.read_quietly, meant)):
        return None
    slot, value = slot_of(taken[0]), line.values[line.order.index(taken[0])]
    line.fail(
        f"values with no flag go by their place, so {quoted(value.text)} would be the {slot}, "
        f"which {flagged[slot].name} gives. Give each value its flag.",
        {each.piece: [flags_for(INPUTS[each.key].slot).split(",")[0], each.text] for each in meant},
    )
    return rest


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
            _offer_over(line, argument)
        elif declared.convert:
            values[declared.key], values[declared.slot] = value, declared.convert(value)
        elif declared.repeats:
            values[declared.slot] = values.get(declared.slot, ()) + value
        else:
            values[declared.slot] = value
    if any(each.name.isupper() and each.name[0] != "-" for each in failed):
        line.fail(f"The order is {' '.join(line.order)}.", fix={})
    return cast(Inputs, values)


def _offer_over(line: CommandLine, argument: Argument) -> None:
    """If an argument that has just failed is a list, make --over its remedy."""
    if "," in argument.text and line.takes_over:
        from bscalc.cli.over import move_list_to_over

        if fix := move_list_to_over(line, argument):
            text = f"{line.faults[-1].text} If it is several values, they go under --over."
            line.faults[-1] = Fault(text, fix)


def _warn_of_sizes(line: CommandLine, inputs: Inputs) -> None:
    """Warn of a spot and a strike that are far apart, and of a list that was read as one number."""
    prices, sizes = [each for each in line.inputs if each.key in ("spot", "strike")], None
    if "spot" in inputs and "strike" in inputs:
        sizes = check_sizes(inputs["spot"], inputs["strike"], [each.text for each in prices])
    if sizes:
        say(sizes)
    for each in line.inputs:
        if line.takes_over and each.text.count(",") > 1 and (sizes or each not in prices):
            from bscalc.cli.over import warn_of_a_list

            say(*warn_of_a_list(line, each))


def describe_missing(slots: Iterable[str]) -> str:
    if_none = {"rate": "; type -r 0 for none"}
    return listed(
        f"the {words_for(each)} ({flags_for(each)}{if_none.get(each, '')})" for each in slots
    )


def require_unknown(key: str, given: Collection[str]) -> None:
    """Refuse an input that is to be found, if it is given too in any form."""
    slot = INPUTS[key].slot if key in INPUTS else key
    for rival in CARRIES if key in CARRIES else [slot]:
        if rival in given:
            raise InputError(
                f"you asked to find the {words_for(slot)}, but gave "
                f"{'it' if rival == slot else flags_for(rival)} as an input too. Leave it out."
            )
