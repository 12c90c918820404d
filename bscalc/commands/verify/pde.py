"""The price by finite differences on the Black-Scholes equation.

With x = ln S and τ the time to expiry, V_τ = σ²/2·V_xx + (r - q - σ²/2)·V_x - r·V. The grid
moves with the forward, y = x + (r - q)·τ, and the discount is taken out, which leaves

    W_τ = σ²/2·(W_yy - W_y),    V = e^(-rτ)·W.

A low vol and a high rate then need no finer a grid than any other option.
"""

from math import exp, expm1, log

from bscalc.numerical.market import Market

_REACH = 6.0  # standard deviations


def pde_price(market: Market, half: int) -> float:
    """Price by Crank-Nicolson, to second order, with `half` cells on each side of the forward."""
    s, forward = market.stdev, market.forward
    if not (s and forward):  # nothing diffuses
        return market.discount * market.payoff(forward)
    reach = _REACH + s / 2  # a call's value lies s/2 above the forward, and a put's s/2 below
    dy, steps = reach * s / half, half // 2
    values = [_average_payoff(market, j * dy, dy) for j in range(-half, half + 1)]

    # Half a time step of the operator. The edges keep their payoff, which solves the equation.
    diffusion = (half / reach) ** 2 / steps / 4  # σ²·Δτ/(4·dy²)
    below, above = diffusion * (1 + dy / 2), diffusion * (1 - dy / 2)
    pivots = _find_pivots(below, above, len(values))
    # Crank-Nicolson would ring at the payoff's kink, so it starts with implicit half steps.
    for _ in range(4):
        values = _step_implicitly(values, below, above, pivots)
    for _ in range(steps - 2):
        halfway = _step_implicitly(values, below, above, pivots)
        values = [2 * new - old for new, old in zip(halfway, values, strict=True)]
    return market.discount * values[half]


def _average_payoff(market: Market, y: float, dy: float) -> float:
    """Return the payoff's mean over a cell, so that it does not matter where the strike falls."""
    low, high, forward, strike = y - dy / 2, y + dy / 2, market.forward, market.strike
    kink = log(strike) - log(forward) if strike else low
    low, high = (max(low, kink), high) if market.sign > 0 else (low, min(high, kink))
    if high <= low:
        return 0.0
    return market.sign * (forward * exp(low) * expm1(high - low) - strike * (high - low)) / dy


def _find_pivots(below: float, above: float, size: int) -> list[float]:
    """Return the reciprocal pivots of the tridiagonal system, which is the same at every step."""
    pivots = [0.0]
    for _ in range(size - 2):
        pivots.append(1 / (1 + below + above - below * above * pivots[-1]))
    return pivots[1:]


def _step_implicitly(
    values: list[float], below: float, above: float, pivots: list[float]
) -> list[float]:
    """Take one implicit half step, by the Thomas algorithm."""
    last = values[0]
    swept = [
        last := (value + below * last) * pivot
        for value, pivot in zip(values[1:-1], pivots, strict=True)
    ]
    last = values[-1]
    solved = [
        last := value + above * pivot * last
        for value, pivot in zip(swept[::-1], pivots[::-1], strict=True)
    ]
    return [values[0], *solved[::-1], values[-1]]
