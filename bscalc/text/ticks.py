"""Round numbers for an axis."""

from math import ceil, floor, log10


def round_step(span: float, most: int) -> float:
    """The smallest of 1, 2, 2.5 or 5 times a power of ten that covers the span in `most` steps."""
    power = 10.0 ** floor(log10(span / most))
    return next(size * power for size in (1, 2, 2.5, 5, 10, 20) if size * power * most >= span)


def round_range(low: float, high: float, most: int) -> tuple[float, float, float]:
    """The range widened to round ends, and the step between ticks."""
    step = round_step(high - low, most)
    return floor(low / step + 1e-9) * step, ceil(high / step - 1e-9) * step, step
