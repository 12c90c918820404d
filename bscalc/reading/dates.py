"""Dates as people and programs write them. A weekday is passed over."""

import re
from datetime import date

from bscalc.core.errors import InputError
from bscalc.reading.clocks import CLOCK, Moment, clock_in, now
from bscalc.reading.numbers import MINUS_SIGNS
from bscalc.reading.style import UNSETTLED, AmbiguousError, Style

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


def read_date(text: str, style: Style) -> date:
    parts = _parts(text)
    if not parts:
        raise InputError("is not a date that bscalc can read. Type it as in 2027-03-19.")
    year = int(parts["y"]) + (2000 if len(parts["y"]) == 2 else 0)
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["second"])
        order = style.date_order or _order(parts)
        if order == UNSETTLED and parts["by"] == ".":  # dots are written day first
            order = "dmy"
        if order == UNSETTLED:
            raise AmbiguousError(
                f"could have the day or the month first. Type {year}-{second:02}-{first:02} "
                f"or {year}-{first:02}-{second:02}.",
                "date_order",
            )
        day, month = (second, first) if order == "mdy" else (first, second)
    else:
        day, month = int(parts["d"]), _month(parts["m"])
    try:
        return date(year, month, day)
    except ValueError:
        raise InputError(
            f"is not on the calendar (day {day} of month {month}). Type it as in 2027-03-19."
        ) from None


def read_moment(text: str, style: Style) -> Moment:
    """A date, with its time of day if it has one."""
    return Moment(read_date(text, style), clock_in(_plain(text)))


def read_on(text: str, style: Style) -> Moment:
    """The moment that dates count from."""
    word = text.strip().lower()
    if word == "today":
        return Moment(date.today())
    return now() if word == "now" else read_moment(text, style)


def is_date(text: str) -> bool:
    """Whether the text has the shape of a date."""
    return _parts(text) is not None


def order_shown(text: str) -> str | None:
    """The order that a date shows: "dmy" or "mdy", UNSETTLED if it needs settling, else None."""
    parts = _parts(text)
    order = _order(parts) if parts and "first" in parts else None
    return None if order == UNSETTLED and parts and parts["by"] == "." else order


def _parts(text: str) -> dict[str, str] | None:
    if not 6 <= len(text.strip()) <= 80:
        return None
    text = re.sub(CLOCK, "", re.sub(_WEEKDAY, "", _plain(text)), count=1)
    for form in _FORMS:
        if match := re.fullmatch(form, text):
            parts = match.groupdict()
            return parts if "m" not in parts or parts["m"].isdigit() or _month(parts["m"]) else None
    return None


def _plain(text: str) -> str:
    return " ".join(text.lower().translate(MINUS_SIGNS).split())


def _order(parts: dict[str, str]) -> str | None:
    first, second = int(parts["first"]), int(parts["second"])
    if first == second or min(first, second) > 12 or not min(first, second):
        return None
    return "dmy" if first > 12 else "mdy" if second > 12 else UNSETTLED


def _month(text: str) -> int:
    """A month's number, or 0 for a word that does not begin a month's name."""
    if text.isdigit():
        return int(text)
    return next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(text)), 0)
