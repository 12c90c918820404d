"""The Black kernel: time value as a function of two numbers.

With P the prepaid forward and D the present value of the strike, let k = |ln(P/D)| and
s = σ√T. The call and the put have the same time value, min(P, D)·c, where

    c = N(d) - e^k·N(d - s) = n(d)·[Y(d) - Y(d - s)],    d = s/2 - k/s,    Y = N/n.

The first form is the textbook's, and cancels badly far from the money or close to expiry.
The second takes the tiny factor n(d) out of the subtraction.
"""

from bscalc.core.normal import mills, mills_with_slope, pdf

# Below this s, Y(d) - Y(d - s) cancels more than a digit, and five Taylor terms are exact.
_SMALL_STDEV = 0.1


def time_value(k: float, s: float) -> float:
    """c, for s > 0. It rises from 0 to 1 with s, and dc/ds = n(d)."""
    d = 0.5 * s - k / s
    density = pdf(d)
    if d > 1.0:  # Here c > 1/2, so nothing cancels, while Y(d) may overflow.
        return 1 - density * headroom_over_density(k, s)
    return density * value_over_density(k, s) if density else 0.0


def value_over_density(k: float, s: float) -> float:
    """c/n(d) = Y(h + t) - Y(h - t), with h = -k/s and t = s/2."""
    h, t = -k / s, 0.5 * s
    if s > _SMALL_STDEV:
        return mills(h + t) - mills(h - t)
    # Only the odd Taylor terms survive. The derivatives obey Y⁽ⁿ⁺¹⁾ = h·Y⁽ⁿ⁾ + n·Y⁽ⁿ⁻¹⁾.
    even, odd = mills_with_slope(h)
    total, weight = odd, 1.0
    for n in (2.0, 4.0, 6.0, 8.0):
        even = h * odd + (n - 1.0) * even
        odd = h * even + n * odd
        weight *= t * t / (n * (n + 1.0))
        total += weight * odd
    return s * total


def headroom_over_density(k: float, s: float) -> float:
    """(1 - c)/n(d) = Y(-d) + Y(d - s): how far the price is below its ceiling."""
    d = 0.5 * s - k / s
    return mills(-d) + mills(d - s)
