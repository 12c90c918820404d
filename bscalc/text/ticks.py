"""Round numbers for an axis."""

from math import ceil, floor, log10


def round_step(span: float, most: int) -> float:
    """Return the least of 1, 2, 2.5 or 5 times a power of ten that spans it in `most` steps."""
    power = 10.0 ** floor(log10(span / most))
    return next(size * power for size in (1, 2, 2.5, 5, 10, 20) if size * power * most >= span)


def round_range(low: float, high: float, most: int) -> tuple[float, float, float]:
    """Return the range widened to round ends, and the step between ticks."""
    step = round_step(high - low, most)
    return floor(low / step + 1e-9) * step, ceil(high / step - 1e-9) * step, step


def space_evenly(low: float, high: float, count: int) -> list[float]:
    """Return evenly spaced values, cleared of float noise: 0.3, not 0.30000000000000004."""
    places = 12 - floor(log10(high - low))
    inner = (low + (high - low) * (index / (count - 1)) for index in range(1, count - 1))
    return [low + 0.0, *(round(value, places) + 0.0 for value in inner), high + 0.0]
