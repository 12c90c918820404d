"""Several values of one input: 95,100,105, or 90:110:5 for from, to and step."""

import re
from calendar import monthrange
from datetime import date
from decimal import Decimal
from math import isclose
from typing import Any

from bscalc.core.errors import InputError
from bscalc.core.option import DAYS_PER_YEAR
from bscalc.problem.times import DAYS, MONTHS, YEARS, Span, Unit, described
from bscalc.problem.typed import TypedNumber
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import MINUS_SIGNS, is_number
from bscalc.reading.reader import Parser, Reader
from bscalc.text.figures import echoed, percent
from bscalc.text.phrases import listed

MOST_CASES = 100_000
_ROUNDING = Decimal("1e-15")  # the relative error of a float, and a little more


def read_values(parser: Parser[Any], text: str, reader: Reader) -> list[Any]:
    """Read each value as `parser` does. A comma always separates values."""
    values: list[Any] = []
    items = [item.strip() for item in text.split(",")]
    for item in items:
        if ":" in item and not is_date(item):
            values += _read_range(parser, item, reader, MOST_CASES - len(values))
        else:
            values.append(reader.read_part(parser, "value", item))
    if len(items) > 2 and all(map(_is_bare, items[:-1])):
        _warn_of_a_shared_unit(parser, items, ",", reader)
    if re.search(r",\s", text) and re.search(r",\S", text):
        reader.warn(
            f"has a space after only some of its commas, but each comma starts a new value, so it "
            f"is read as {listed(items)}. A number in a list can have no comma of its own."
        )
    return values


def _is_bare(text: str) -> bool:
    return all(map(is_number, text.split("/"))) and "%" not in text and not is_date(text)


def _warn_of_a_shared_unit(
    parser: Parser[Any], parts: list[str], mark: str, reader: Reader
) -> None:
    """Warn of 1,3,6m, if its bare numbers would mean something else with the others' unit."""
    with_units = (re.search(r"\d ?(%|[a-z][a-z ]*)$", x.lower()) for x in parts if not is_date(x))
    unit = next((each[1] for each in with_units if each), None)
    quiet = Reader(reader.conventions)
    for part in filter(_is_bare, parts if unit else ()):
        value = parser(part, quiet)
        if _as_decimal(value, DAYS) != _as_decimal(parser(f"{part}{unit}", quiet), DAYS):
            meant = mark.join(f"{each}{unit}" if _is_bare(each) else each for each in parts)
            reader.warn(
                f"has {unit} on only some of its numbers, so {part} is read as {_describe(value)}. "
                f"If {unit} goes for them all, type {meant}."
            )
            return


def _describe(value: Any) -> str:
    if isinstance(value, Span):
        return described(value)
    return f"{echoed(value.value)} in money" if isinstance(value, TypedNumber) else percent(value)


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
    _warn_of_a_shared_unit(parser, list(texts.values()), ":", reader)
    numbers = _step_by_the_calendar(read, reader) or _step_evenly(start, end, step)
    if len(numbers) == 1:
        reader.warn(
            f"is read as from {parts[0]} to {parts[1]} in steps of {parts[2]}, which gives only "
            f"{parts[0]}.{_advise_for_more(parts, start, end, step)}"
        )
    return [_like(read, unit, float(each) + 0.0) for each in numbers]


def _advise_for_more(parts: list[str], start: Decimal, end: Decimal, step: Decimal) -> str:
    if is_date(parts[1]):  # so the numbers are in days
        is_in_years = parts[2].isdecimal() and step > int(parts[2])
        if is_in_years and int(parts[2]) <= abs(end - start):
            return f" If the step is in days, type {parts[2]}d."
    elif 0 < end <= abs(step - start) and not parts[2].startswith("-"):  # MATLAB's from:step:to
        return f" For more values, type {parts[0]}:{parts[2]}:{parts[1]}."
    return "" if start == end else " For more values, take a smaller step."


def _step_evenly(start: Decimal, end: Decimal, step: Decimal) -> list[Decimal]:
    """A step such as 1/12 has no exact decimal, so one that all but reaches the end does."""
    length = abs(end - start)
    steps = round(length / step)
    if steps and abs(steps * step - length) <= _ROUNDING * (abs(start) + abs(end)):
        return [start + (end - start) * index / steps for index in range(steps + 1)]
    return [start + step.copy_sign(end - start) * index for index in range(int(length / step) + 1)]


def _step_by_the_calendar(read: list[Any], reader: Reader) -> list[Decimal]:
    """Return the days to each date, if the range is between two dates in whole months."""
    start, end, step = read
    if not (isinstance(start, Span) and start.until and end.until and step.unit in (MONTHS, YEARS)):
        return []
    months = round(12 * step.years)
    if not isclose(months, 12 * step.years):
        reader.note("has a step that is not whole months, so it does not go by the calendar.")
        return []
    first, last = (date.fromisoformat(each[:10]) for each in (start.until, end.until))
    apart = 12 * (last.year - first.year) + last.month - first.month
    moves = range(0, apart + 1, months) if apart >= 0 else range(0, apart - 1, -months)
    waits = [(_add_months(first, each) - first).days for each in moves]
    within = (wait for wait in waits if abs(wait) <= abs((last - first).days))
    return [Decimal(repr(start.length)) + wait for wait in within]


def _add_months(day: date, months: int) -> date:
    """Keep the day of the month, or take the last day of a month that is too short."""
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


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
