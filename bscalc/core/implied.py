"""Implied volatility, for every price between the no-arbitrage bounds.

The method is that of Choi, Huh and Su (arXiv 2302.08758). In the terms of `black`, ln c is
concave in s, so Newton's method on it climbs from a lower bound to the root without
overshooting. ln(1 - c) is concave too, and takes over where c is near 1.
"""

from math import exp, expm1, isfinite, log, sqrt
from sys import float_info

from bscalc.core.black import headroom_over_density, value_over_density
from bscalc.core.errors import InputError, NoImpliedVolError, OverCeilingError
from bscalc.core.normal import SQRT_TWO_PI
from bscalc.core.option import Option, Side, sign_of
from bscalc.core.present_values import PresentValues, compute_present_values

# Convergence is quadratic, so after a relative step this small the error is below rounding.
_LAST_STEP = 1e-9
_MOST_STEPS = 100  # about five are needed


def bounds(pv: PresentValues, side: Side) -> tuple[float, float]:
    """The price at no vol, and its limit as the vol grows."""
    w = sign_of(side)
    return max(0.0, w * pv.parity), pv.prepaid if w > 0 else pv.pv_strike


def implied_vol(option: Option, side: Side, price: float) -> float:
    """The vol at which the "call" or "put" is worth `price`. `option.vol` is not used.

    A price at its floor gives 0. Raises NoImpliedVolError where no vol fits.
    """
    pv = compute_present_values(option)
    floor, ceiling = bounds(pv, side)
    if is_at_floor(option, side, price, (floor, ceiling), max(pv.prepaid, pv.pv_strike)):
        return 0.0
    scale = min(pv.prepaid, pv.pv_strike)
    return _solve(abs(pv.moneyness), price - floor, ceiling - price, scale) / sqrt(option.years)


def is_at_floor(
    option: Option, side: Side, price: float, limits: tuple[float, float], size: float
) -> bool:
    """Raises NoImpliedVolError for a price outside the limits. The floor is a difference of two
    numbers of the given `size`, so it carries their rounding."""
    if not isfinite(price):
        raise InputError(f"price must be finite, not {price}.")
    floor, ceiling = limits
    if not (option.years and option.strike):
        edge = "with a strike of 0" if option.years else "at expiry (T = 0)"
        raise NoImpliedVolError(f"{edge} the {side} is worth {floor:.6g} whatever the vol.")
    if abs(price - floor) <= (2 * float_info.epsilon * size if floor else 0.0):
        return True
    if price < floor:
        raise NoImpliedVolError(
            f"{price:.12g} is below the floor of {_apart(floor, price)}, "
            f"which is what the {side} is worth at a vol of 0."
        )
    if price >= ceiling:
        raise OverCeilingError(
            f"{price:.12g} is not below the ceiling of {_apart(ceiling, price)}: at any vol "
            f"a {side} is worth less than the {'underlying' if side == 'call' else 'strike'} "
            "that it would bring in, valued today."
        )
    return False


def _apart(bound: float, price: float) -> str:
    """The bound, with enough digits to tell it from the price."""
    return f"{bound:.{2 if bound >= 10 else 4}f}" if abs(bound - price) > 0.01 else f"{bound:.12g}"


def _solve(k: float, value: float, headroom: float, scale: float) -> float:
    """The s at which c = value/scale, and so 1 - c = headroom/scale."""
    high = headroom < value
    known, over_density = (headroom, headroom_over_density) if high else (value, value_over_density)
    ratio = known / scale
    target = log(ratio) if ratio > float_info.min else log(known) - log(scale)
    # c ≥ 1/2 needs d ≥ 0, and c never exceeds its at-the-money slope s/√(2π).
    s = max(sqrt(2 * k), 1.0) if high else max(_lower_bound(k, ratio), SQRT_TWO_PI * ratio)
    if s < float_info.min:
        return s
    for _ in range(_MOST_STEPS):
        d = s / 2 - k / s
        reach = over_density(k, s)  # 1/|slope| of the logarithm
        step = (target + d * d / 2 - log(reach / SQRT_TWO_PI)) * reach
        s += -step if high else step
        if abs(step) <= _LAST_STEP * s:
            return s
    raise NoImpliedVolError("the price is too close to a bound for the vol to be resolved.")


def _lower_bound(k: float, c: float) -> float:
    """Choi, Huh and Su's bound z + √(z² + 2k), with z = N⁻¹(c·(c + e^k)/(2c + e^k - 1))."""
    from statistics import NormalDist  # slow to import, and no price needs it

    if not k:
        return 0.0
    shrink = exp(-k)  # top and bottom are divided by e^k, which could overflow
    p = c * (c * shrink + 1) / (2 * c * shrink - expm1(-k))
    z = NormalDist().inv_cdf(p) if p else -55.0  # no ratio of two floats is below N(-55)
    z -= 1e-15  # the rounding of a p near 1/2 must not lift the bound above the root
    root = sqrt(z * z + 2 * k)
    return z + root if z > 0 else 2 * k / (root - z)
