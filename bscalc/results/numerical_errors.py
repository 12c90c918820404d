"""How far each result of a numerical method may be off. A table shows no digit beyond that.

An error is the grid's own estimate, or else the least that the method is found to have on ordinary
options. The tests hold the digits that are shown to an independent reference.
"""

from collections.abc import Mapping
from math import sqrt

from bscalc.core.sensitivities import Values
from bscalc.numerical.american.method import Gaps, Purpose, Slope, Value
from bscalc.numerical.american.pricing import is_certain
from bscalc.numerical.market import Market
from bscalc.text.figures import with_error, with_noise
from bscalc.text.messages import Message, warning

_BY_INTEGRAL = 0.1  # its least errors, as a share of the grid's
# A result below this share of its natural size is the grid's noise, and is given as 0.
_NOISE = {
    "delta": 1e-8,
    "dual_delta": 1e-8,
    "gamma": 1e-6,
    "theta": 1e-8,
    "vega": 1e-7,
    "rho": 1e-7,
    "psi": 1e-7,
    "price": 1e-11,
    "time_value": 1e-11,
    "early_exercise_premium": 1e-8,
}


def attach_errors(
    values: Values, market: Market, value: Value, slopes: Mapping[str, Slope], purpose: Purpose
) -> Values:
    """Return those of the raw values that are not exact, each with its error."""
    if is_certain(market):  # then all is exact, but for the noise of floating point in a difference
        found = ((key, values[key]) for key in ("time_value", "early_exercise_premium", "theta"))
        return {key: with_noise(x, market.spot, market.strike) for key, x in found if x}
    errors = _estimate_errors(market, value, slopes)
    if value.exercise:  # then the price is the payoff
        errors = {key: errors[key] for key in ("black_scholes", "early_exercise_premium")}
    errors |= _estimate_boundary_errors(values, market, purpose)
    known = ((key, values.get(key), error) for key, error in errors.items())
    return {key: with_error(x, error) for key, x, error in known if x is not None}


def estimate_price_error(market: Market, value: Value) -> float:
    least = 2e-7 * market.spot * _share_of_the_grids(market, value)
    return max(least, value.gaps.price / (2 if value.gaps.are_too_wide else 4))


def _share_of_the_grids(market: Market, value: Value) -> float:
    return 1.0 if value.is_from_the_grid or market.dividends else _BY_INTEGRAL


def _estimate_errors(market: Market, value: Value, slopes: Mapping[str, Slope]) -> dict[str, float]:
    spot, swing = market.spot, market.vol * market.spot
    share = _share_of_the_grids(market, value)
    price = estimate_price_error(market, value)
    delta = max(2e-6 * share, value.gaps.delta / 2)
    gamma = max(1e-4 * share / spot, value.gaps.gamma)
    errors = {
        **dict.fromkeys(("price", "time_value", "early_exercise_premium"), price),
        "black_scholes": price if market.drops else 0.0,
        "price_pct": 100 * price / spot,
        "delta": delta,
        "delta_pa": delta + price / spot,
        "gamma": gamma,
        "theta": abs(market.drift) * spot * delta + swing * gamma * swing / 2,
    }
    if value.price > 0:
        errors["elasticity"] = spot * (delta + abs(value.delta) * price / value.price) / value.price
    least = {
        "vega": 2e-5 * spot * sqrt(market.years),
        **dict.fromkeys(("rho", "psi"), 4e-5 * spot * market.years),
        "dual_delta": 2e-5,
    }
    return errors | {key: max(share * least[key], each.gap) for key, each in slopes.items()}


def _estimate_boundary_errors(values: Values, market: Market, purpose: Purpose) -> dict[str, float]:
    is_rough = bool(market.dividends) or market.rate < 0 or purpose == "chain"
    shares = {"exercise_boundary": 4e-4 if is_rough else 1e-6, "ex_date_boundary": 2e-6}
    return {key: share * (values.get(key) or 0.0) for key, share in shares.items()}


def find_noise(values: Values, market: Market) -> Values:
    """Return a 0 for each result that the grid cannot tell from 0."""
    sizes = {"delta": 1.0, "dual_delta": 1.0, "gamma": 1 / market.spot}
    zeros: Values = {
        key: 0.0
        for key, noise in _NOISE.items()
        if key in values and abs(values[key] or 0.0) < noise * sizes.get(key, market.spot)
    }
    if values["black_scholes"]:  # a tiny price is then the formula's, and has every digit
        zeros.pop("price", None)
    if market.is_convex and (values.get("vega") or 0.0) < 0:
        zeros["vega"] = 0.0
    return zeros


def warn_if_inexact(side: str, gaps: Gaps) -> tuple[Message, ...]:
    if not gaps.are_too_wide:
        return ()
    text = (
        f"the grid fell short of its usual accuracy for this {side}. Its price may be off by "
        f"about {gaps.price / 2:.1g}, and its delta by {gaps.delta / 2:.1g}."
    )
    return (warning(text),)
