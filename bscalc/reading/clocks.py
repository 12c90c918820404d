"""Times of day, and the wait from one to another."""

import re
import time
from datetime import date, datetime, timedelta
from math import inf
from typing import NamedTuple

from bscalc.core.errors import InputError

LOCAL = "local time"
_UTC = ("z", "ut", "utc", "gmt")
_DAY = 86_400  # seconds

# Kept as text, so that only a run that meets a date pays to compile it.
CLOCK = (
    r"(?:(?<=\d)t|,?\s(?:at\s)?)(?P<hour>\d\d?)(?=:\d\d|\s?[ap]m)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d))?(?P<fraction>[.,]\d+)?)?(?:\s?(?P<half>[ap])m)?"
    r"(?:\s?(?P<zone>z|utc|gmt|[a-z]{1,3}t)\b)?"
    r"(?:\s?(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?"
)


class Clock(NamedTuple):
    seconds: float  # since midnight; infinite for a time such as 25:61
    zone: int | str | None = None  # seconds east of UTC, a name such as EST, or LOCAL
    fold: int = 0  # 1 in the second pass of the hour that is repeated when summer time ends

    def __str__(self) -> str:
        minutes, seconds = divmod(int(self.seconds), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


class Moment(NamedTuple):
    day: date
    clock: Clock | None = None


def now() -> Moment:
    local = datetime.fromtimestamp(time.time())
    seconds = 3600 * local.hour + 60 * local.minute + local.second
    return Moment(local.date(), Clock(seconds, LOCAL, local.fold))


def find_clock(text: str) -> Clock | None:
    """Return the time of day in a date that is in lower case, if it has one."""
    match = re.search(CLOCK, text)
    if not match:
        return None
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    fraction = float("0." + (match["fraction"] or ".")[1:]) * (1 if match["second"] else 60)
    seconds = 3600 * hour + 60 * minute + second + fraction
    exists = seconds <= _DAY and minute < 60 and second <= 60 and int(match["hours"] or 0) <= 14
    return Clock(seconds if exists else inf, _read_zone(match))


def _read_zone(match: re.Match[str]) -> int | str | None:
    if match["sign"]:
        offset = 3600 * int(match["hours"]) + 60 * int(match["minutes"] or 0)
        return offset if match["sign"] == "+" else -offset
    if match["zone"] in _UTC:
        return 0
    return match["zone"].upper() if match["zone"] else None


def seconds_between(first: date, start: Clock, last: date, end: Clock) -> float:
    """Count the seconds from one moment to another. A time with no zone is in the other's."""
    if inf in (start.seconds, end.seconds):
        raise InputError("or --on has a time that is not on the clock. Type it as in 16:00.")
    start_zone = end.zone if start.zone is None else start.zone
    end_zone = start_zone if end.zone is None else end.zone
    seconds = (last - first).days * _DAY + end.seconds - start.seconds
    if not any(isinstance(zone, str) and zone != LOCAL for zone in (start_zone, end_zone)):
        return seconds + _find_offset(first, start, start_zone) - _find_offset(last, end, end_zone)
    if start_zone != end_zone:
        raise InputError(
            f"is in {_name_zone(end_zone)}, but the starting time is in {_name_zone(start_zone)}, "
            "and bscalc does not convert zones by name. "
            "Give both in one zone, or with offsets, as in 16:00-05:00."
        )
    return seconds


def _name_zone(zone: int | str | None) -> str:
    return zone if isinstance(zone, str) else f"UTC{(zone or 0) / 3600:+g}"


def _find_offset(day: date, clock: Clock, zone: int | str | None) -> float:
    """Return the seconds east of UTC. For local time, summer time makes that depend on the day."""
    if zone != LOCAL:
        return float(zone or 0)
    day = min(max(day, date(1971, 1, 1)), date(2999, 1, 1))  # the system knows no others
    local = datetime(day.year, day.month, day.day) + timedelta(seconds=clock.seconds)
    return (local.replace(fold=clock.fold).astimezone().utcoffset() or timedelta()).total_seconds()
