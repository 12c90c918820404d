"""Products and sums that keep the error of any estimate. A result that has no value is None."""

from collections.abc import Collection
from decimal import Decimal
from math import fsum

from bscalc.text.figures import error_in, with_error, with_noise


def multiply(factor: float, value: float | None) -> float | None:
    if value is None:
        return None
    return with_error(factor * value + 0.0, abs(factor) * error_in(value))


def add(values: Collection[float | None]) -> float | None:
    if None in values:
        return None
    return with_noise(sum(filter(None, values), 0.0), *values)


def add_as_typed(value: float, move: float, times: float = 1.0) -> float:
    """Work in decimal, so that 28% and 3% more is the very float that 31% is."""
    return float(Decimal(repr(value)) + Decimal(repr(move)) * Decimal(repr(times)))


def add_exactly(values: Collection[float | None]) -> float:
    """Add those that have a value, losing no digits where they nearly cancel."""
    return with_noise(fsum(filter(None, values)) + 0.0, *values)
