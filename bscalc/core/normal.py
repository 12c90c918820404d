"""The standard normal distribution, with full relative accuracy in its lower tail."""

from math import erfc, exp, pi, sqrt

SQRT_TWO_PI = sqrt(2 * pi)
_SQRT_HALF = sqrt(0.5)
_SQRT_HALF_PI = sqrt(pi / 2)

# Below this, N/n loses a digit to the rounding of z², and 1 + z·N/n another to cancellation.
_TAIL = -4.0


def pdf(z: float) -> float:
    """n(z)."""
    return exp(-0.5 * z * z) / SQRT_TWO_PI


def cdf(z: float) -> float:
    """N(z), from erfc: 1 + erf would cancel to nothing in the tail."""
    return 0.5 * erfc(-z * _SQRT_HALF)


def mills(z: float) -> float:
    """Y(z) = N(z)/n(z), which stays near 1/|z| long after N and n have underflowed."""
    if z < _TAIL:
        return 1 / (_fraction(-z) - z)
    u = -z * _SQRT_HALF
    return _SQRT_HALF_PI * exp(u * u) * erfc(u)


def mills_with_slope(z: float) -> tuple[float, float]:
    """Y(z) and Y'(z) = 1 + z·Y(z)."""
    y = mills(z)
    return y, (y * _fraction(-z) if z < _TAIL else 1 + z * y)


def _fraction(a: float) -> float:
    """1/(a + 2/(a + 3/(a + ...))): Laplace's continued fraction for 1/Y(-a) - a."""
    tail = 0.0
    # The error after n terms falls like exp(-2a√n), so this many give 16 digits.
    for n in range(12 + int(500 / (a * a)), 0, -1):
        tail = n / (a + tail)
    return tail
