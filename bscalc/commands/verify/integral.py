"""The price as the payoff integrated against the heat kernel.

In log-spot the Black-Scholes equation is the heat equation, so with s = σ√T

    V = e^(-rT) ∫ payoff(F·e^(sz - s²/2)) n(z) dz.
"""

from math import ceil, exp, fsum, log, pi, sqrt

from bscalc.numerical.market import Market
from bscalc.numerical.quadrature import gauss_legendre

_REACH = 10.0  # standard deviations; the kernel has under 1e-22 of its weight beyond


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
            width = (high - low) / panels
            terms += [
                width * dz * integrand(low + width * (panel + z)) for z, dz in gauss_legendre(6)
            ]
    return market.discount * fsum(terms) / sqrt(2 * pi)
