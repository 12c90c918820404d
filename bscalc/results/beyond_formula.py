"""The results of an option with no formula: an American one, or one whose stock drops."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import isfinite, sqrt

from bscalc.core.carry import ForeignRate, Futures
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.formula import terms_of
from bscalc.core.implied import bounds, implied_vol, is_at_floor
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.present_values import present_values_of
from bscalc.core.sensitivities import Values
from bscalc.numerical.american.certain import certain_value
from bscalc.numerical.american.implied import implied
from bscalc.numerical.american.lowest import Lowest, lowest_price
from bscalc.numerical.american.method import Inexact, Purpose, may_be_exercised_early
from bscalc.numerical.american.pricing import (
    LEAST_STDEV,
    boundary_of,
    slopes_of,
    theta_of,
    value_of,
)
from bscalc.numerical.american.tasks import Task, finished, root_between
from bscalc.numerical.market import Market, market_of
from bscalc.results.values import (
    OF_THE_MARKET,
    WITHOUT_FORMULA,
    Outcome,
    formula_values,
)

# A result below this share of the spot, or of 1 for a delta, is the grid's noise and is given as 0.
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
_MOVES = {"vega": ["vol"], "rho": ["rate"], "psi": ["payout"], "dual_delta": ["strike"]}


@contextmanager
def _within_reach() -> Iterator[None]:
    try:
        yield
    except (InputError, NoImpliedVolError):
        raise
    except (ArithmeticError, ValueError):
        raise InputError(
            "these inputs are too extreme for the numerical methods, which early exercise and "
            "--div-model spot need. Check the size and the unit of the vol, the rates and the time."
        ) from None


def _as_priced(option: Option, side: Side) -> tuple[Market, bool]:
    """The market, and whether early exercise has to be allowed for."""
    market = market_of(option, side)
    return market, isinstance(option, AmericanOption) and may_be_exercised_early(market)


def limits_of(option: Option, side: Side) -> tuple[float, float]:
    """The least and the most that the price can be, whatever the vol."""
    return finished(_limits(option, side))


def _limits(option: Option, side: Side) -> Task[tuple[float, float]]:
    at_no_vol, ceiling = _prices_at_the_ends(option, side)
    with _within_reach():
        lowest = yield from lowest_price(*_as_priced(option, side), at_no_vol)
    return lowest.price, ceiling


def _prices_at_the_ends(option: Option, side: Side) -> tuple[float, float]:
    """The price at no vol, and its limit as the vol grows."""
    (market, american), pv = _as_priced(option, side), present_values_of(option)
    floor, ceiling = bounds(pv, side)
    if market.drops and side == "call":
        ceiling = market.ex_dividend.spot
    if not american:
        return floor, ceiling
    with _within_reach():
        floor = max(floor, certain_value(market, True).price)
        if market.drops:
            return floor, max(floor, ceiling, option.strike * (side == "put"))
        # At a vast vol the lognormal part is all but sure to fall to nothing at once. The call
        # keeps its worth, through the tiny chance that it soars.
        fallen = certain_value(market._replace(spot=market.cash_at(0)), True).price
    return floor, fallen + (max(pv.prepaid, market.start) if side == "call" else 0.0)


def outcome_of(option: Option, side: Side, asked: Sequence[str], purpose: Purpose) -> Task[Outcome]:
    keys = [key for key in asked if key in WITHOUT_FORMULA]
    by_formula = formula_values(option, terms_of(option, side), keys)
    by_formula = {key: value for key, value in by_formula.items() if key in WITHOUT_FORMULA}
    with _within_reach():
        market, american = _as_priced(option, side)
        if not {"lower_bound", "upper_bound"}.isdisjoint(keys):
            by_formula["lower_bound"], by_formula["upper_bound"] = yield from _limits(option, side)
        if not (american or market.drops) or set(keys) <= {
            *OF_THE_MARKET,
            "lower_bound",
            "upper_bound",
        }:
            return Outcome({key: by_formula.get(key) for key in asked})
        value = yield from value_of(market, american, purpose)
        european = 0.0 if market.drops else by_formula["price"] or 0.0
        # No error of a method may take the price below what the option is sure to be worth.
        price = max(value.price, european, market.payoff(market.spot) if american else 0.0)
        if market.drops and {"black_scholes", "early_exercise_premium"} & set(keys):
            held = (yield from value_of(market, False, purpose)) if american else value
            european = min(max(held.price, 0.0), price)

        moves = {key: fields for key, fields in _MOVES.items() if key in keys and key in by_formula}
        if "rho" in moves and isinstance(option.carry, Futures):  # which yields the rate
            moves["rho"] = ["rate", "payout"]
        slopes = yield from slopes_of(market, american, purpose, value, list(moves.values()))
        values: Values = {
            **dict(zip(moves, slopes, strict=True)),
            "price": price,
            "time_value": price - market.payoff(market.spot),
            "delta": value.delta,
            "gamma": max(value.gamma, 0.0) if market.is_convex else value.gamma,
            "theta": theta_of(market, value),
            "elasticity": value.delta * option.spot / price if price else None,
            "delta_pa": value.delta - price / option.spot,
            "price_pct": 100 * price / option.spot,
            "black_scholes": european,
            "early_exercise_premium": price - european,
        }
        if not isinstance(option.carry, ForeignRate):
            del values["delta_pa"], values["price_pct"]
        if american and "exercise_boundary" in keys:
            values["exercise_boundary"] = yield from boundary_of(market, purpose, value)
        if not isfinite(value.price + sum(values.get(key) or 0.0 for key in keys)):
            raise OverflowError
    if value.zooms is not None:
        values |= _without_noise(values, option.spot)
        if market.is_convex and (values.get("vega") or 0.0) < 0:
            values["vega"] = 0.0
    values = by_formula | values
    return Outcome(
        {key: values.get(key) for key in asked},
        value.exercise == "now",
        _warning(side, value.inexact),
    )


def _without_noise(values: Values, spot: float) -> Values:
    sizes = {"delta": 1.0, "dual_delta": 1.0, "gamma": 1 / spot}
    zeros: Values = {
        key: 0.0
        for key, noise in _NOISE.items()
        if key in values and abs(values[key] or 0.0) < noise * sizes.get(key, spot)
    }
    if "price" in zeros and values["black_scholes"]:  # which the formula has to every digit
        del zeros["price"]
    return zeros


def vol_outcome(option: Option, side: Side, price: float, purpose: Purpose) -> Task[Outcome]:
    """The European vol is close, and is the first guess."""
    limits = _prices_at_the_ends(option, side)
    if 0 <= price < limits[0]:
        with _within_reach():
            lowest = yield from lowest_price(*_as_priced(option, side), limits[0])
            if lowest.vol:
                return (yield from _vols_in_the_dip(option, price, lowest, limits[0]))
    if is_at_floor(option, side, price, limits, max(option.spot, option.strike)):
        return Outcome({"iv": 0.0})
    with _within_reach():
        market, american = _as_priced(option, side)
        if not (american or market.drops):
            return Outcome({"iv": implied_vol(option, side, price)})
        vol = 1.0
        with suppress(NoImpliedVolError):
            vol = implied_vol(option, side, price) or vol
        terms = terms_of(replace(option, vol=vol), side)
        vega = terms.pv.prepaid * terms.density * sqrt(option.years)
        guess = market._replace(vol=vol)
        vol, inexact = yield from implied(guess, american, purpose, price, limits[0], vega)
    return Outcome({"iv": vol}, warning=_warning(side, inexact))


def _vols_in_the_dip(
    option: Option, price: float, lowest: Lowest, at_no_vol: float
) -> Task[Outcome]:
    """Two vols give such a put this price. Return the higher, and warn of the other."""
    if price < lowest.price:
        raise NoImpliedVolError(
            f"{price:.12g} is below the floor of {lowest.price:.7g}, which is the least that the "
            f"put is worth at any vol. It is worth that at a vol of {lowest.vol:.3g}."
        )
    market, american = _as_priced(option, "put")

    def excess(vol: float) -> Task[float]:
        value = yield from value_of(market._replace(vol=vol), american, "answer")
        return value.price - price

    bottom = top = lowest.vol, lowest.price - price
    while top[1] < 0:
        top = 1.2 * top[0], (yield from excess(1.2 * top[0]))
    start = LEAST_STDEV / sqrt(option.years), at_no_vol - price
    lower = yield from root_between(excess, start, bottom, 1e-5)
    higher = yield from root_between(excess, bottom, top, 1e-6)
    return Outcome(
        {"iv": higher},
        warning=f"a vol of {lower:.4f} gives this price too, and the higher of the two is shown. "
        "The stock may fall too low to pay its dividends, so more vol can make the put cheaper.",
    )


def _warning(side: Side, inexact: Inexact | None) -> str | None:
    return inexact and (
        f"the grid fell short of its usual accuracy for this {side}. Its price may be off by "
        f"about {inexact.price:.1g}, and its delta by {inexact.delta:.1g}."
    )
