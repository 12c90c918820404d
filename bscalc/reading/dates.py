"""Dates as people and programs write them. A weekday is passed over."""

import re
from datetime import date

from bscalc.core.errors import InputError
from bscalc.reading.clocks import CLOCK, Moment, find_clock, now
from bscalc.reading.numbers import MINUS_SIGNS
from bscalc.reading.reader import UNSETTLED, AmbiguousError, Reader

# Not from `calendar` or `strptime`: their names follow the locale, and a script's must not.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
# Patterns are kept as text so that only a run that meets a date pays to compile them.
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s*"
_YEAR = r"'?(?P<y>\d{4}|\d\d)"
_DAY = r"(?P<d>\d\d?)(?:st|nd|rd|th)?"
_NAME = r"(?P<m>[a-z]{3,9})"
_FORMS = (
    r"(?P<y>\d{4})(?P<by>[-/.])(?P<m>\d\d?|[a-z]{3,9})(?P=by)(?P<d>\d\d?)",
    r"(?P<y>(?:19|2\d)\d\d)(?P<m>[01]\d)(?P<d>[0-3]\d)",
    rf"{_DAY}[-/. ]*{_NAME}[-/., ]*{_YEAR}",
    rf"{_NAME}[-/. ]*{_DAY}[-/., ]+{_YEAR}",
    # These two give the day and the month in an order that has yet to be settled.
    rf"(?P<first>\d\d?)(?P<by>[/.]) ?(?P<second>\d\d?)(?P=by) ?{_YEAR}",
    r"(?P<first>\d\d?)(?P<by>-)(?P<second>\d\d?)-(?P<y>\d{4})",
)


def read_date(text: str, reader: Reader) -> date:
    parts = _split_date(text)
    if not parts:
        raise InputError("is not a date that bscalc can read. Type it as in 2027-03-19.")
    year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
    if "first" in parts:
        day, month = _tell_day_from_month(parts, year, reader.conventions.date_order)
    else:
        day, month = int(parts["d"]), _read_month(parts["m"])
    try:
        return date(year, month, day)
    except ValueError:
        raise InputError(
            f"is not on the calendar (day {day} of month {month}). Type it as in 2027-03-19."
        ) from None


def _tell_day_from_month(parts: dict[str, str], year: int, order: str | None) -> tuple[int, int]:
    first, second = int(parts["first"]), int(parts["second"])
    order = order or _infer_order(parts)
    if order == UNSETTLED and parts["by"] != ".":  # dots are written day first
        raise AmbiguousError(
            f"could have the day or the month first. Type {year}-{second:02}-{first:02} "
            f"or {year}-{first:02}-{second:02}.",
            "date_order",
        )
    return (second, first) if order == "mdy" else (first, second)


def read_moment(text: str, reader: Reader) -> Moment:
    """Read a date, with its time of day if it has one."""
    return Moment(read_date(text, reader), find_clock(_tidy(text)))


def read_on(text: str, reader: Reader) -> Moment:
    """Read the moment that dates count from."""
    word = text.strip().lower()
    if word == "today":
        return Moment(date.today())
    return now() if word == "now" else read_moment(text, reader)


def is_date(text: str) -> bool:
    """Say whether the text has the shape of a date."""
    return _split_date(text) is not None


def detect_date_order(text: str) -> str | None:
    """Return "dmy" or "mdy" if a date shows its order, UNSETTLED if it needs one, else None."""
    parts = _split_date(text)
    order = _infer_order(parts) if parts and "first" in parts else None
    return None if order == UNSETTLED and parts and parts["by"] == "." else order


def _split_date(text: str) -> dict[str, str] | None:
    if not 6 <= len(text.strip()) <= 80:
        return None
    text = re.sub(CLOCK, "", re.sub(_WEEKDAY, "", _tidy(text)), count=1)
    for form in _FORMS:
        if match := re.fullmatch(form, text):
            parts = match.groupdict()
            has_a_month = "m" not in parts or parts["m"].isdigit() or _read_month(parts["m"])
            return parts if has_a_month else None
    return None


def _tidy(text: str) -> str:
    return " ".join(text.lower().translate(MINUS_SIGNS).split())


def _infer_order(parts: dict[str, str]) -> str | None:
    first, second = int(parts["first"]), int(parts["second"])
    if first == second or min(first, second) > 12 or not min(first, second):
        return None
    return "dmy" if first > 12 else "mdy" if second > 12 else UNSETTLED


def _read_month(text: str) -> int:
    """Return a month's number, or 0 for a word that does not begin a month's name."""
    if text.isdigit():
        return int(text)
    return next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(text)), 0)
