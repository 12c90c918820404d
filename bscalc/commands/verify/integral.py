"""The price as the payoff integrated against the heat kernel.

In log-spot the Black-Scholes equation is the heat equation, so with s = σ√T

    V = e^(-rT) ∫ payoff(F·e^(sz - s²/2)) n(z) dz.
"""

from math import ceil, exp, fsum, log, pi, sqrt

from bscalc.numerical.market import Market

_REACH = 10.0  # standard deviations; the kernel has under 1e-22 of its weight beyond

# Five-point Gauss-Legendre on [-1, 1], as (node, weight).
_RULE = [(0.0, 128 / 225)] + [
    (side * sqrt(5 + 2 * outer * sqrt(10 / 7)) / 3, (322 - 13 * outer * sqrt(70)) / 900)
    for side in (-1, 1)
    for outer in (-1, 1)
]


def integral_price(market: Market, panels_per_unit: int) -> float:
    s, strike, forward = market.stdev, market.strike, market.forward
    if not (s and forward):  # the kernel is a single point
        return market.discount * market.payoff(forward)
    kink = (log(strike) - log(forward)) / s + s / 2 if strike else -_REACH

    def integrand(z: float) -> float:
        # The price times the kernel is written as one exponential, which cannot overflow.
        return market.sign * (forward * exp(-((z - s) ** 2) / 2) - strike * exp(-z * z / 2))

    # The weight lies around 0 and around s. The payoff is smooth on its side of the kink.
    terms = []
    for low, high in ((-_REACH, _REACH), (max(_REACH, s - _REACH), s + _REACH)):
        low, high = (max(low, kink), high) if market.sign > 0 else (low, min(high, kink))
        panels = ceil((high - low) * panels_per_unit) if high > low else 0
        for panel in range(panels):
            half = (high - low) / panels / 2
            middle = low + (2 * panel + 1) * half
            terms += [half * weight * integrand(middle + half * node) for node, weight in _RULE]
    return market.discount * fsum(terms) / sqrt(2 * pi)
