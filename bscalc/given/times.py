"""Lengths of time, in the units in which they were given."""

from datetime import date
from typing import NamedTuple

from bscalc.core.option import DAYS_PER_YEAR
from bscalc.text.phrases import counted


class Unit(NamedTuple):
    name: str
    per_year: int
    size: int = 1  # a week is 7 of the 365

    def in_years(self, count: float) -> float:
        return count * self.size / self.per_year


HOURS = Unit("hour", 24 * DAYS_PER_YEAR)
DAYS = Unit("day", DAYS_PER_YEAR)
WEEKS = Unit("week", DAYS_PER_YEAR, 7)
MONTHS = Unit("month", 12)
YEARS = Unit("year", 1)


class Span(NamedTuple):
    """A length of time, kept in the unit in which it was given."""

    length: float
    unit: Unit
    until: date | None = None

    @property
    def years(self) -> float:
        return self.unit.in_years(self.length)


def described(span: Span) -> str:
    length = counted(span.length, span.unit.name)
    return f"{length}, to {span.until}" if span.until else length
