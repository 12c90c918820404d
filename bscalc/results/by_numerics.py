"""The results of an option with no formula: an American one, or one whose stock drops."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from math import isfinite

from bscalc.core.carry import ForeignRate, Futures
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.formula import compute_terms
from bscalc.core.implied import bounds
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.present_values import compute_present_values
from bscalc.core.sensitivities import Values
from bscalc.numerical.american.certain import certain_value
from bscalc.numerical.american.method import Purpose, Slope, Value, may_be_exercised_early
from bscalc.numerical.american.pricing import (
    compute_theta,
    compute_value,
    find_boundary,
    find_ex_date_boundary,
)
from bscalc.numerical.american.tasks import Task, run_together
from bscalc.numerical.market import Market, make_market
from bscalc.results.availability import keep_available
from bscalc.results.by_formula import compute_by_formula
from bscalc.results.numerical_errors import attach_errors, find_noise, warn_if_inexact
from bscalc.results.outcome import Outcome, select_results
from bscalc.results.quantities import QUANTITIES

# The Greeks that come of moving an input, and the field of the market that each one moves.
_MOVED_FIELDS = {"vega": "vol", "rho": "rate", "psi": "payout", "dual_delta": "strike"}
_BOUNDS = {"lower_bound", "upper_bound"}


@contextmanager
def within_reach() -> Iterator[None]:
    """Turn a failure of the arithmetic into an error about the inputs."""
    try:
        yield
    except (InputError, NoImpliedVolError):
        raise
    except (ArithmeticError, ValueError):
        raise InputError(
            "these inputs are too extreme for the numerical methods, which early exercise and "
            "--div-model spot need. Check the size and the unit of the vol, the rates and the time."
        ) from None


def as_market(option: Option, side: Side) -> Market:
    """Return the option as the methods see it. It is American only if early exercise can pay."""
    market = make_market(option, side)
    with within_reach():
        is_american = isinstance(option, AmericanOption) and may_be_exercised_early(market)
    return market._replace(american=is_american)


def price_together(
    options: Sequence[tuple[Option, Side]], keys: Sequence[str], purpose: Purpose
) -> list[Outcome | ValueError]:
    return run_together([_price(option, side, keys, purpose) for option, side in options])


def _price(option: Option, side: Side, asked: Sequence[str], purpose: Purpose) -> Task[Outcome]:
    keys, terms = keep_available(asked, option), compute_terms(option, side)
    market = as_market(option, side)
    if not (market.american or market.drops):  # then the formula holds after all
        return Outcome(select_results(compute_by_formula(option, terms, keys), asked, option))

    of_the_inputs = [key for key in keys if QUANTITIES[key].source == "inputs"]
    values = compute_by_formula(option, terms, of_the_inputs)
    with within_reach():
        if not _BOUNDS.isdisjoint(keys):
            values |= yield from _find_bounds(option, side, market)
        if values.keys() >= set(keys):
            return Outcome(select_results(values, asked, option))
        value = yield from compute_value(market, purpose)
        european = yield from _find_european(market, value, terms.price, keys, purpose)
        values |= _derive_results(option, market, value, european)
        slopes = yield from _bump_greeks(option, market, value, keys, purpose)
        values |= {key: each.value for key, each in slopes.items()}
        if "exercise_boundary" in keys:
            values["exercise_boundary"] = yield from find_boundary(market, purpose, value)
        if "ex_date_boundary" in keys:
            values["ex_date_boundary"] = yield from find_ex_date_boundary(market)
        if not isfinite(value.price + sum(values.get(key) or 0.0 for key in keys)):
            raise OverflowError
    if value.is_from_the_grid:
        values |= find_noise(values, market)
    values |= attach_errors(values, market, value, slopes, purpose)
    results = select_results(values, asked, option)
    return Outcome(results, value.exercise == "now", warn_if_inexact(side, value.gaps))


def _find_european(
    market: Market, value: Value, by_formula: float, keys: Collection[str], purpose: Purpose
) -> Task[float]:
    """Return the European price. Where that needs the grid and no key needs it, return 0."""
    if not market.drops:
        return by_formula
    if "black_scholes" not in keys and "early_exercise_premium" not in keys:
        return 0.0
    held = value
    if market.american:
        held = yield from compute_value(market._replace(american=False), purpose)
    return max(min(held.price, value.price), 0.0)


def _derive_results(option: Option, market: Market, value: Value, european: float) -> Values:
    """Return all that follows from the price, delta and gamma with no more pricing."""
    payoff = market.payoff(market.spot)
    # No error of a method may take the price below what the option is sure to be worth.
    price = max(value.price, european, payoff if market.american else 0.0)
    values: Values = {
        "price": price,
        "time_value": price - payoff,
        "delta": value.delta,
        "gamma": max(value.gamma, 0.0) if market.is_convex else value.gamma,
        "theta": compute_theta(market, value),
        "elasticity": value.delta * option.spot / price if price else None,
        "black_scholes": european,
        "early_exercise_premium": price - european,
    }
    if isinstance(option.carry, ForeignRate):
        values["delta_pa"] = value.delta - price / option.spot
        values["price_pct"] = 100 * price / option.spot
    return values


def _bump_greeks(
    option: Option, market: Market, value: Value, keys: Collection[str], purpose: Purpose
) -> Task[dict[str, Slope]]:
    moves = {key: [field] for key, field in _MOVED_FIELDS.items() if key in keys}
    if not moves:
        return {}
    from bscalc.numerical.american.bumps import compute_slopes

    if "rho" in moves and isinstance(option.carry, Futures):  # which yields the rate
        moves["rho"].append("payout")
    slopes = yield from compute_slopes(market, purpose, value, list(moves.values()))
    return dict(zip(moves, slopes, strict=True))


def _find_bounds(option: Option, side: Side, market: Market) -> Task[Values]:
    from bscalc.numerical.american.lowest import find_lowest_price

    at_no_vol, ceiling = price_at_extreme_vols(option, side, market)
    lowest = yield from find_lowest_price(market, at_no_vol)
    return {"lower_bound": lowest.price, "upper_bound": ceiling}


def price_at_extreme_vols(option: Option, side: Side, market: Market) -> tuple[float, float]:
    """Return the price at a vol of 0, and its limit as the vol grows."""
    pv = compute_present_values(option)
    floor, ceiling = bounds(pv, side)
    if market.drops and side == "call":
        ceiling = market.ex_dividend.spot
    if not market.american:
        return floor, ceiling
    floor = max(floor, certain_value(market).price)
    if market.drops:
        return floor, max(floor, ceiling, option.strike if side == "put" else 0.0)
    # At a vast vol the lognormal part is all but sure to fall to nothing at once. The call
    # keeps its worth, through the tiny chance that it soars.
    fallen = certain_value(market._replace(spot=market.cash_at(0))).price
    return floor, fallen + (max(pv.prepaid, market.start) if side == "call" else 0.0)
