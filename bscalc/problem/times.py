"""Lengths of time, in the units in which they were given."""

from collections.abc import Sequence
from typing import NamedTuple

from bscalc.core.option import DAYS_PER_YEAR
from bscalc.text.phrases import counted


class Unit(NamedTuple):
    name: str
    per_year: int
    size: int = 1  # a week is 7 of the 365

    def in_years(self, count: float) -> float:
        return count * self.size / self.per_year


MINUTES = Unit("minute", 60 * 24 * DAYS_PER_YEAR)
HOURS = Unit("hour", 24 * DAYS_PER_YEAR)
DAYS = Unit("day", DAYS_PER_YEAR)
TRADING_DAYS = Unit("trading day", 252)
WEEKS = Unit("week", DAYS_PER_YEAR, 7)
MONTHS = Unit("month", 12)
YEARS = Unit("year", 1)


class Span(NamedTuple):
    """A length of time, kept in the unit in which it was given."""

    length: float
    unit: Unit
    until: str | None = None  # the date, if it was given as one
    parts: tuple["Span", ...] = ()  # of a sum, such as 1y6m
    day_gone: float = 0.0  # the fraction of today that has passed, where the time of day counts

    @property
    def years(self) -> float:
        return self.unit.in_years(self.length)


def add_spans(parts: Sequence[Span]) -> Span:
    """Add lengths of time, in days unless months or years are among them."""
    unit = YEARS if any(part.unit in (MONTHS, YEARS) for part in parts) else DAYS
    lengths = (part.length * part.unit.size * unit.per_year / part.unit.per_year for part in parts)
    return Span(sum(lengths), unit, parts=tuple(parts))


def described(span: Span) -> str:
    length = " ".join(counted(part.length, part.unit.name) for part in span.parts or [span])
    return f"{length}, to {span.until}" if span.until else length
