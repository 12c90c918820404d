"""One number as text."""

from math import floor, inf, log10

UNDEFINED = "n/a"
_HUGE = 1e15
_NOISE = 1e-14  # of the size of its terms: what floating point may leave of a sum that should be 0


class Estimate(float):
    """A result, with how far it may be off. Arithmetic forgets that."""

    __slots__ = ("error",)
    error: float


def with_error(value: float, error: float) -> float:
    if not error:
        return value
    estimate = Estimate(value)
    estimate.error = error
    return estimate


def error_in(value: float | None) -> float:
    return value.error if isinstance(value, Estimate) else 0.0


def with_noise(total: float, *terms: float | None) -> float:
    """Give a sum or difference the errors of its terms, and that of floating point."""
    return with_error(total, sum(error_in(each) + _NOISE * abs(each or 0.0) for each in terms))


def figure(value: float | None, digits: int | None = None, *, least: int = 4) -> str:
    """Write `digits` decimals if given; else `least`, or more to show that many significant
    digits. An Estimate stops at the last decimal that is right to within 1."""
    if value is None:
        return UNDEFINED
    if digits is None and 0 < error_in(value) < inf:
        sure = max(floor(-log10(2 * error_in(value))), 0)
        if not round(value, sure):
            digits = min(sure, least)
        elif _count_decimals(value, least) > sure and abs(value) < _HUGE:
            digits = sure
    if digits is None:
        if value and not 1e-8 <= abs(value) < _HUGE:  # a row of zeros would have to be counted
            return f"{value:.{least - 1}e}"
        digits = _count_decimals(value, least)
    return f"{round(value, digits) + 0.0:.{digits}f}"  # adding 0 turns -0.0 into 0.0


def _count_decimals(value: float, least: int) -> int:
    leading = floor(log10(abs(float(f"{value:.{least - 1}e}")))) if value else 0
    return max(least, least - 1 - leading)


def trimmed(value: float, least: int = 6) -> str:
    """Write a figure for a line of working, without trailing zeros."""
    text = figure(value, least=least)
    return text if "e" in text or "." not in text else text.rstrip("0").rstrip(".")


def echoed(value: float) -> str:
    """Write an input, as short as it was typed."""
    return f"{value + 0.0:.12g}"


def percent(value: float, significant: int = 12) -> str:
    return f"{echoed(float(f'{100 * value:.{significant}g}'))}%"
