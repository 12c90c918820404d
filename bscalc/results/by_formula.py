"""The results of a European option, from the terms of the formula."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from math import isfinite

from bscalc.core.carry import Dividends, DroppingDividends
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.formula import Terms, compute_terms
from bscalc.core.implied import bounds
from bscalc.core.normal import cdf
from bscalc.core.option import Option, intrinsic_value
from bscalc.core.sensitivities import Values, compute_greeks
from bscalc.results.outcome import select_results
from bscalc.text.figures import with_noise

_FIRST_ORDER = {"price", "delta", "gamma", "vega", "theta", "rho"}  # `compute_greeks` always has


def _finite_or_none(value: float) -> float | None:
    return value if isfinite(value) else None


def _bounds(terms: Terms) -> tuple[float, float]:
    return bounds(terms.pv, terms.side)


def _intrinsic(option: Option, terms: Terms) -> float:
    return intrinsic_value(terms.side, option.spot, option.strike)


def _time_value(option: Option, terms: Terms) -> float:
    intrinsic = _intrinsic(option, terms)
    return with_noise(terms.price - intrinsic, terms.price, intrinsic)


def _expected_move(option: Option, terms: Terms) -> float:
    if not isfinite(option.spot * terms.stdev):
        raise InputError(OVERFLOW)
    return option.spot * terms.stdev


def _prob_touch(option: Option, terms: Terms) -> float | None:
    from bscalc.core.touch import prob_touch

    return None if isinstance(option.carry, Dividends) else prob_touch(option)


# How to work out each result that is not one of the core's Greeks.
_OTHER_RESULTS: dict[str, Callable[[Option, Terms], float | None]] = {
    "iv": lambda option, terms: option.vol,
    "d1": lambda option, terms: _finite_or_none(terms.d1),
    "d2": lambda option, terms: _finite_or_none(terms.d2),
    "nd1": lambda option, terms: cdf(terms.d1),
    "nd2": lambda option, terms: cdf(terms.d2),
    "pv_strike": lambda option, terms: terms.pv.pv_strike,
    "prepaid_forward": lambda option, terms: terms.pv.prepaid,
    "ex_date_boundary": lambda option, terms: None,
    "forward": lambda option, terms: terms.pv.forward,
    "black_scholes": lambda option, terms: terms.price,
    "early_exercise_premium": lambda option, terms: 0.0,
    "exercise_boundary": lambda option, terms: None,
    "lower_bound": lambda option, terms: _bounds(terms)[0],
    "upper_bound": lambda option, terms: _bounds(terms)[1],
    "intrinsic": _intrinsic,
    "time_value": _time_value,
    "expected_move": _expected_move,
    "prob_touch": _prob_touch,
}


def compute_by_formula(option: Option, terms: Terms, keys: Sequence[str]) -> Values:
    """Return the raw value of each key. The terms need not be the true ones."""
    extended = any(key not in _FIRST_ORDER and key not in _OTHER_RESULTS for key in keys)
    values = compute_greeks(option, terms, extended)
    for key in keys:
        if key in _OTHER_RESULTS:
            values[key] = _OTHER_RESULTS[key](option, terms)
    return select_results(values, keys, option)


def compute_from_terms(option: Option, terms: Terms, key: str) -> float | None:
    return compute_by_formula(option, terms, [key])[key]


def choose_calculator(keys: Sequence[str]) -> Callable[[Option, Terms], Values]:
    """Return the quickest function that gives these keys, and perhaps some others."""
    if set(keys) <= _FIRST_ORDER:
        return compute_greeks
    return partial(compute_by_formula, keys=keys)


def shared_terms(option: Option, unknown: Collection[str] = ()) -> Values:
    """Return what the call and the put have in common, or None where it needs an unknown input.

    d1 and d2 are those of the European formula.
    """
    terms = compute_terms(option, "call")
    pv = terms.pv
    present: Values = {
        "forward": pv.forward,
        "prepaid_forward": pv.prepaid,
        "pv_strike": pv.pv_strike,
    }
    distances = {"d1": _finite_or_none(terms.d1), "d2": _finite_or_none(terms.d2)}
    if set(unknown) - {"vol"}:
        present = dict.fromkeys(present)
    if unknown or isinstance(option.carry, DroppingDividends):
        distances = dict.fromkeys(distances)
    return present | distances
