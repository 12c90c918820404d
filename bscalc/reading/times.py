"""Lengths of time: 91d, 3 months, 133/252, or the wait until a date."""

import re
from math import isfinite

from bscalc.core.errors import InputError
from bscalc.given.times import DAYS, HOURS, MONTHS, WEEKS, YEARS, Span, Unit
from bscalc.reading.dates import is_date, read_date
from bscalc.reading.numbers import is_number, read_number
from bscalc.reading.style import Style

_DOUBTFUL_YEARS = 20
_SERIAL_DATES = range(36_526, 73_051)  # the years 2000 to 2099


UNITS = {
    spelling: unit
    for unit, spellings in {
        HOURS: "h hr hrs hour hours",
        DAYS: "d day days",
        WEEKS: "w wk wks week weeks",
        MONTHS: "m mo mos mth mths month months",
        YEARS: "y yr yrs year years",
    }.items()
    for spelling in spellings.split()
}


def read_span(text: str, style: Style, bare: Unit | None = None) -> Span:
    """A time with a unit, or a date. A bare number is in the unit `bare`, if there is one."""
    text = text.strip()
    if not (bare and text.isdigit()) and is_date(text):
        until = read_date(text, style)
        return Span((until - style.today).days, DAYS, until)
    word = text[len(text.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")) :]
    count = text.removesuffix(word).strip()
    if not all(map(is_number, count.split("/", 1))) or (word and word.lower() not in UNITS):
        raise InputError(
            "is not a time that bscalc can read. "
            "Type it as in 6h, 91d, 2w, 3m (months), 0.25y or 2027-03-19."
        )
    length = _read_fraction(count, style)
    unit = UNITS[word.lower()] if word else bare
    if not unit and int(length) in _SERIAL_DATES:
        raise InputError(
            "looks like a spreadsheet's number for a date. "
            "Format it as a date, or type it as in 2027-03-19."
        )
    if not unit:
        raise InputError(
            f"needs a unit. Type {count}d for days, {count}m for months or {count}y for years, "
            "or a date as in 2027-03-19."
        )
    if not word and unit is YEARS and length > _DOUBTFUL_YEARS:
        style.warnings.append(f"is read as {count} years. For days, type {count}d.")
    return Span(length, unit)


def _read_fraction(text: str, style: Style) -> float:
    if re.search(r"\d\s+\d+/", text):
        raise InputError("is a mixed fraction. Type it as in 1.5 or 3/2.")
    top, *bottom = parts = [read_number(part, style.mark) for part in text.split("/", 1)]
    if any(part.percent or part.money for part in parts):
        raise InputError("is not a time. Type a number and a unit, as in 91d, 3m or 0.25y.")
    if not bottom:
        return top.value
    if not bottom[0].value or not isfinite(top.value / bottom[0].value):
        raise InputError("divides by zero. Type a fraction as in 1/4 or 133/252.")
    return top.value / bottom[0].value
