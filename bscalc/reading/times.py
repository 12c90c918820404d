"""Lengths of time: 91d, 3 months, 1y6m, 133/252, or the wait until a date."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import chain, pairwise
from math import isfinite
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.problem.times import (
    DAYS,
    HOURS,
    MINUTES,
    MONTHS,
    TRADING_DAYS,
    WEEKS,
    YEARS,
    Span,
    Unit,
    add_spans,
    described,
)
from bscalc.problem.unit_warnings import DOUBTFUL_MONTHS, DOUBTFUL_YEARS
from bscalc.reading.clocks import Moment, seconds_between
from bscalc.reading.dates import is_date, read_moment
from bscalc.reading.numbers import is_number, read_figure
from bscalc.reading.reader import Reader

_SERIAL_DATES = range(36_526, 73_051)  # the years 2000 to 2099
_LONGEST = 400  # characters
_NEAR_EXPIRY = 30  # days; further off, a few hours move a price by under 1%
# Either may come first. But 1/4 and 3/12 are the usual ways to count months in years.
_MONTH_AND_DAY = r"(0?\d|1[0-2])/(?!([2346]|12)$)([0-2]?\d|3[01])|(1[3-9]|2\d|3[01])/(0?\d|1[01])"

UNITS = {
    spelling: unit
    for unit, spellings in {
        MINUTES: "min mins minute minutes",
        HOURS: "h hr hrs hour hours",
        DAYS: "d day days dte",
        TRADING_DAYS: "td tradingday tradingdays",
        WEEKS: "w wk wks week weeks",
        MONTHS: "m mo mos mth mths month months",
        YEARS: "y yr yrs year years",
    }.items()
    for spelling in spellings.split()
}


def read_time(text: str, reader: Reader, bare: Unit | None = None) -> Span:
    """Read the time to expiry. A bare number is in the unit `bare`, if there is one."""
    if _is_a_date(text, bare):
        return _measure_to_expiry(read_moment(text, reader), reader)
    span = _read_length(text, reader, bare)
    if span.length < 0:
        raise InputError("is negative. Type the time left to expiry, as in 91d.")
    return span


def read_term(text: str, reader: Reader) -> Span:
    """Read a time whose name gives no unit. A fraction can only be years, but 30 could be days."""
    if not is_bare_years(text):
        return read_time(text, reader)
    span = read_time(text, reader, YEARS)
    if span.length:
        reader.note(f"has no unit, so it is read as years.{advise_on_date(text)}")
    return span


def advise_on_date(text: str) -> str:
    """Return a sentence for a fraction that could be a month and a day."""
    could_be = bool(re.fullmatch(_MONTH_AND_DAY, text.strip()))
    return " If it is a date, type it with its year, as in 2027-03-19." * could_be


def is_bare_years(text: str) -> bool:
    is_a_fraction = all(map(is_number, text.split("/", 1))) and re.search("[.,/]", text)
    return bool(is_a_fraction or text.strip() == "0") and not is_date(text)


def read_wait(text: str, reader: Reader) -> Span:
    """Read the time to an ex-date, in whole days if it is a date. It may be past."""
    if not _is_a_date(text, None):
        return _read_length(text, reader, None)
    day, clock = read_moment(text, reader)
    if clock and clock.seconds:
        reader.note("is taken as the start of that day: a dividend's time of day is not used.")
    return _count_whole_days(day, reader)


def _is_a_date(text: str, bare: Unit | None) -> bool:
    return not (bare and text.strip().isdigit()) and is_date(text)


def _count_whole_days(day: date, reader: Reader) -> Span:
    on = reader.conventions.on
    return Span((day - on.day).days if on else 0, DAYS, str(day))


def _measure_to_expiry(expiry: Moment, reader: Reader) -> Span:
    if not reader.conventions.on:
        return _count_whole_days(expiry.day, reader)
    start, end = reader.conventions.on.clock, expiry.clock
    span, since = _count_whole_days(expiry.day, reader), str(reader.conventions.on.day)
    if start and end:
        seconds = seconds_between(reader.conventions.on.day, start, expiry.day, end)
        until, since = f"{expiry.day} {end}", f"{since} {start}"
        span = Span(seconds / 86_400, DAYS, until, _split_seconds(seconds), start.seconds / 86_400)
    if span.length < 0:
        raise InputError(
            f"is {described(span._replace(length=-span.length, until=None))} before {since}: "
            "the option has expired. Give a later date, or price it as of an earlier day with --on."
        )
    if span.length < _NEAR_EXPIRY and end and end.seconds and not start:
        reader.note(
            "has a time of day, but the start has none, so only whole days are counted. "
            f"To count the hours, use --on now, or a time as in --on {since}T09:30."
        )
    if span.length < _NEAR_EXPIRY and start and start.seconds and not end:
        reader.note(
            "has no time of day, so only whole days are counted, not the hours from "
            f"{start}. To count them, give the expiry a time, as in {expiry.day}T16:00."
        )
    return span


def _split_seconds(seconds: float) -> tuple[Span, ...]:
    hours, rest = divmod(abs(seconds), 3600)
    counts = zip((*divmod(hours, 24), round(rest / 60, 4)), (DAYS, HOURS, MINUTES), strict=True)
    return tuple(Span(count, unit) for count, unit in counts if count)


def _read_length(text: str, reader: Reader, bare: Unit | None) -> Span:
    terms = _split_terms(text) if len(text.strip()) <= _LONGEST else []
    if not terms or not all(_is_a_term(count, word, len(terms)) for count, word in terms):
        raise InputError(
            "is not a time that bscalc can read. "
            "Type it as in 45min, 6h, 91d, 2w, 3m (months), 0.25y, 1y6m or 2027-03-19."
        )
    parts = [_read_term(count, word, reader, bare) for count, word in terms]
    if len(parts) > 1:
        _check_sum(parts, terms)
        return add_spans(parts)
    (span,), ((count, word),) = parts, terms
    if not word and span.unit is YEARS and span.length > DOUBTFUL_YEARS:
        reader.warn(f"is read as {count} years. For days, type {count}d.")
    if span.unit is MONTHS and span.length > DOUBTFUL_MONTHS:
        reader.warn(
            f"is read as {count} months, or {span.years:.3g} years. "
            f"For minutes, type {count}min; for days, {count}d."
        )
    return span


class _Term(NamedTuple):
    number: str
    word: str  # its unit, or empty


def _split_terms(text: str) -> list[_Term]:
    """Return each number with the word after it. The e of 1e-3 is part of its number."""
    text = re.sub(r"trading[-_ ]+(?=day)", "trading", text.strip().lower())
    pieces = [piece.strip() for piece in re.split(r"((?!e[-+]?\d)[a-z]+)", text)]
    terms = list(map(_Term, pieces[0::2], [*pieces[1::2], ""]))
    return terms if any(terms[-1]) else terms[:-1]


def _is_a_term(count: str, word: str, among: int) -> bool:
    has_unit = word in UNITS or (not word and among == 1)
    is_signed = among > 1 and not count[:1].isdigit()
    return has_unit and not is_signed and all(map(is_number, count.split("/", 1)))


def _check_sum(parts: Sequence[Span], terms: Sequence[_Term]) -> None:
    if any(part.unit is TRADING_DAYS for part in parts):
        raise InputError("adds trading days to calendar time. Type one number, as in 10.5td.")
    for index, (earlier, later) in enumerate(pairwise(parts), 1):
        if later.unit.in_years(1) < earlier.unit.in_years(1):
            continue
        if terms[index].word == "m":
            meant = [*terms[:index], terms[index]._replace(word="min"), *terms[index + 1 :]]
            raise InputError(
                f"has an m, which always means months. For minutes, type {''.join(chain(*meant))}."
            )
        raise InputError("must have each unit once, the largest first, as in 92d5h10min.")


def _read_term(count: str, word: str, reader: Reader, bare: Unit | None) -> Span:
    length = read_fraction(count, reader)
    if unit := UNITS[word] if word else bare:
        return Span(length, unit)
    if int(length) in _SERIAL_DATES:
        raise InputError(
            "looks like a spreadsheet's number for a date. "
            "Format it as a date, or type it as in 2027-03-19."
        )
    if "/" in count:
        raise InputError(f"needs a unit. For years, type {count}y.{advise_on_date(count)}")
    raise InputError(
        f"needs a unit. Type {count}d for days, {count}m for months or {count}y for years, "
        "or a date as in 2027-03-19."
    )


def read_fraction(text: str, reader: Reader) -> float:
    if re.search(r"\d\s+\d+/", text):
        raise InputError("is a mixed fraction. Type it as in 1.5 or 3/2.")
    top, *bottom = parts = [read_figure(part, reader) for part in text.split("/", 1)]
    if any(part.percent or part.money for part in parts):
        raise InputError("is not a time. Type a number and a unit, as in 91d, 3m or 0.25y.")
    if not bottom:
        return top.value
    if not bottom[0].value or not isfinite(top.value / bottom[0].value):
        raise InputError("divides by zero. Type a fraction as in 1/4 or 133/252.")
    return top.value / bottom[0].value
