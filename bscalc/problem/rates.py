"""Rates as they are quoted, and the continuous rates that give the same growth."""

from math import expm1, log1p

from bscalc.core.errors import InputError
from bscalc.text.figures import percent

CONTINUOUS = "continuous"
TIMES_A_YEAR = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}
COMPOUNDINGS = (CONTINUOUS, *TIMES_A_YEAR, "simple")


def to_continuous(rate: float, compounding: str, years: float) -> float:
    period = _period(compounding, years)
    if rate * period <= -1:
        raise InputError(
            f"with {compounding} compounding, a rate of {percent(rate)} would lose all the money. "
            "Check the rate, or leave out --compounding."
        )
    return log1p(rate * period) / period if rate * period else rate


def to_quoted(rate: float, compounding: str, years: float) -> float:
    period = _period(compounding, years)
    return expm1(rate * period) / period if rate * period else rate


def _period(compounding: str, years: float) -> float:
    """Return the years between payments of interest. Simple interest is paid once, at expiry."""
    if compounding == CONTINUOUS:
        return 0.0
    return 1 / TIMES_A_YEAR[compounding] if compounding in TIMES_A_YEAR else years
