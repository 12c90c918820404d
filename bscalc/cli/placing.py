"""Values with no flag, which go by their places; and ranges, which stand for --over."""

from collections.abc import Sequence

from bscalc.cli.line import Argument, CommandLine, read_quietly, slot_of
from bscalc.reading.dates import is_date
from bscalc.reading.inputs import INPUTS
from bscalc.reading.times import is_bare_years
from bscalc.text.phrases import quoted


def place_values(line: CommandLine, values: Sequence[Argument]) -> CommandLine:
    """Return the line with its values. A place that is no input, such as LEG, is the command's
    own, and if it is the last it takes all that are left."""
    order, own = line.order.split(), list(line.own)
    if not _is_an_input(order[0]):
        place, *order = order
        count = 1 if order else len(values)
        own += [each._replace(key=slot_of(place)) for each in values[:count]]
        values = values[count:]
    if len(values) > len(order):
        extra = quoted(values[len(order)].text)
        line.fail(f"{extra} is one value too many. Put quotes around a date that has spaces.")
        line.fail(f"The order is {line.order}.", with_example=True)
    placed = _name_values(values, _find_order_around_flags(line, values, order) or order)
    return line._replace(inputs=[*placed, *line.inputs], own=own)


def _is_an_input(place: str) -> bool:
    return place == "TIME" or slot_of(place) in INPUTS


def _name_values(values: Sequence[Argument], order: Sequence[str]) -> list[Argument]:
    """TIME is read as --time reads it. A comma is as between a formula's arguments."""
    named = []
    for value, place in zip(values, order, strict=False):
        key, text = slot_of(place), value.text.removesuffix(",")
        if place == "TIME":  # bare years get a note of their own, which names the other values
            key = "years" if is_bare_years(text) else "term"
        named.append(value._replace(key=key, name=place.strip("[]"), text=text))
    return named


def _find_order_around_flags(
    line: CommandLine, values: Sequence[Argument], order: Sequence[str]
) -> list[str] | None:
    """Catch 90 100 -v 50% 10% 6m, where the values after the flag were meant to skip the vol.

    If so, record the fault, and return the order that was meant.
    """
    flagged = {INPUTS[each.key].slot: each for each in line.inputs}
    taken = [place for place in order if slot_of(place) in flagged]
    rest = [place for place in order if place not in taken]
    if not taken or not order.index(taken[0]) < len(values) <= len(rest):
        return None
    if any(read_quietly(each, line.reader) is None for each in _name_values(values, rest)):
        return None
    slot, value = slot_of(taken[0]), values[order.index(taken[0])]
    line.fail(
        f"values with no flag go by their place, so {quoted(value.text)} would be the {slot}, "
        f"which {flagged[slot].name} gives. Give each value its flag."
    )
    return rest


def split_off_ranges(line: CommandLine) -> CommandLine:
    """Return the line with each input that is typed as FROM:TO:STEP among its ranges."""

    def is_a_range(argument: Argument) -> bool:
        declared = INPUTS[argument.key]
        can_vary = declared.slot in line.can_vary and not declared.convert
        return can_vary and ":" in argument.text and not is_date(argument.text)

    inputs = [each for each in line.inputs if not is_a_range(each)]
    return line._replace(inputs=inputs, ranges=list(filter(is_a_range, line.inputs)))
