"""Several values of one input: 95,100,105, or 90:110:5 for from, to and step."""

import re
from decimal import Decimal
from typing import Any

from bscalc.core.errors import InputError
from bscalc.core.option import DAYS_PER_YEAR
from bscalc.problem.times import DAYS, Span, Unit
from bscalc.problem.typed import TypedNumber
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import MINUS_SIGNS
from bscalc.reading.reader import Parser, Reader

MOST_CASES = 100_000
_SLACK = Decimal("1e-20")  # of a step: a twelfth of a year has no exact number of days


def read_values(parser: Parser[Any], text: str, reader: Reader) -> list[Any]:
    """Read each value as `parser` does. A comma always separates values."""
    values: list[Any] = []
    for item in text.split(","):
        if ":" in item and not is_date(item):
            values += _read_range(parser, item, reader, MOST_CASES - len(values))
        else:
            values.append(reader.read_part(parser, "value", item.strip()))
    return values


def _read_range(parser: Parser[Any], text: str, reader: Reader, room: int) -> list[Any]:
    """Count in decimal, so that 0.1:0.3:0.1 ends at 0.3."""
    parts = [part.strip() for part in text.translate(MINUS_SIGNS).split(":")]
    if len(parts) != 3:
        raise InputError("is not a range. Type FROM:TO:STEP, as in 90:110:5.")
    if re.fullmatch(r"-?[0.]+[a-z% ]*", parts[2]):
        raise InputError("has a step of 0, so it would never end. Give a step above 0.")
    if is_date(parts[2]):
        raise InputError("has a date for its step. Type a length of time there, as in 7d.")
    texts = {"start": parts[0], "end": parts[1], "step": parts[2].removeprefix("-")}
    read = [reader.read_part(parser, name, part) for name, part in texts.items()]
    unit = _find_common_unit(read)
    start, end, step = (_as_decimal(each, unit) for each in read)
    if parts[2].startswith("-") and end > start:
        raise InputError("runs upwards, but its step is negative. Leave out the minus.")
    if abs(end - start) >= room * step:
        raise InputError(f"has over {MOST_CASES:,} values. Take a larger step.")
    count = int(abs(end - start) / step + _SLACK) + 1
    numbers = (start + step.copy_sign(end - start) * index for index in range(count))
    return [_like(read, unit, float(each) + 0.0) for each in numbers]


def _find_common_unit(read: list[Any]) -> Unit:
    """Return the unit that the three parts of a range of times share, or else days."""
    if len({each.percent for each in read if isinstance(each, TypedNumber) and each.value}) > 1:
        raise InputError("has a % sign on only some of its parts. Give all three in one unit.")
    units = {each.unit for each in read if isinstance(each, Span)}
    return units.pop() if len(units) == 1 else DAYS


def _as_decimal(value: Any, unit: Unit) -> Decimal:
    if not isinstance(value, Span):
        return Decimal(repr(value.value if isinstance(value, TypedNumber) else value))
    length = Decimal(repr(value.length))
    if value.unit == unit:
        return length
    return length * value.unit.size * DAYS_PER_YEAR / value.unit.per_year


def _like(read: list[Any], unit: Unit, number: float) -> Any:
    """Return a number as the kind of value that the range's parts are."""
    start, _, step = read
    if isinstance(start, Span):
        return Span(number, unit, day_gone=start.day_gone)
    if isinstance(start, TypedNumber):
        return step._replace(value=number, places=max(start.places, step.places))
    return number
