"""Gauss-Legendre rules."""

from functools import cache
from math import cos, pi


@cache
def gauss_legendre(count: int) -> list[tuple[float, float]]:
    """Return the (node, weight) pairs on 0..1, for an even count."""
    rule = []
    for index in range(count // 2):
        x = cos(pi * (index + 0.75) / (count + 0.5))  # near a root of the Legendre polynomial
        for _ in range(4):  # Newton's method, which has every digit by then
            previous, value = 1.0, x
            for n in range(2, count + 1):
                previous, value = value, ((2 * n - 1) * x * value - (n - 1) * previous) / n
            slope = count * (x * value - previous) / (x * x - 1)
            x -= value / slope
        weight = 1 / ((1 - x * x) * slope * slope)
        rule += [((1 - x) / 2, weight), ((1 + x) / 2, weight)]
    return sorted(rule)
