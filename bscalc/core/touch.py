"""The risk-neutral chance that the spot reaches the strike before expiry.

With b the distance to the strike in log-spot, and m the drift of log-spot towards it over T,
the reflection principle gives

    N((m - b)/s) + e^(2mb/s²)·N(-(m + b)/s),    s = σ√T.
"""

from math import exp, log, sqrt

from bscalc.core.normal import cdf, mills, pdf
from bscalc.core.option import Option


def prob_touch(option: Option) -> float:
    """For a carry with no cash dividends. It is the same for the call and the put."""
    if not option.strike:
        return 0.0
    distance = log(option.strike) - log(option.spot)
    s = option.vol * sqrt(option.years)
    drift = (option.rate - option.carry.payout(option.rate)) * option.years - s * s / 2
    b, m = abs(distance), drift if distance > 0 else -drift
    if not (b and s):
        return float(m >= b or not b)
    beyond, back = (m - b) / s, -(m + b) / s
    if back > 0:
        return min(cdf(beyond) + exp(2 * (m / s) * (b / s)) * cdf(back), 1.0)
    # Here the exponential may overflow, but times n(back) it is n(beyond).
    return min(cdf(beyond) + pdf(beyond) * mills(back), 1.0)
