"""The one door from an option to its results, under the keys of `quantities`.

This module alone picks the way to an option's values. Only for one with no formula does it load
`beyond_formula`, so that a European price starts without the numerical methods.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from math import isfinite

from bscalc.core import implied
from bscalc.core.carry import Dividends, DroppingDividends, ForeignRate, Yield
from bscalc.core.errors import InputError
from bscalc.core.formula import Terms, terms_of
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.present_values import present_values_of
from bscalc.core.sensitivities import Values, greeks_from
from bscalc.core.touch import prob_touch
from bscalc.results.quantities import QUANTITIES, keys_in

MAIN = keys_in("main")
AMERICAN = keys_in("american")
_EXTENDED = frozenset(keys_in("more", "fx"))
WITHOUT_FORMULA = {
    *(*MAIN, *AMERICAN, "psi", "dual_delta", "elasticity", "delta_pa", "price_pct"),
    *("iv", "forward", "prob_touch"),
}


Calculator = Callable[[Option, Side], Values]


def has_formula(option: Option) -> bool:
    return type(option) is not AmericanOption and type(option.carry) is not DroppingDividends


def cost_of(option: Option) -> int:
    """Roughly how many European prices one price of this option takes as long as."""
    if has_formula(option):
        return 1
    return 8000 if isinstance(option.carry, Dividends) or option.rate < 0 else 600


def calculator(keys: Sequence[str], in_a_chain: bool = False) -> Calculator:
    """The cheapest function that gives every one of the keys that exists for an option.

    `in_a_chain` says that many options will differ only in strike and vol.
    """
    is_main = set(keys) <= set(MAIN)

    def calculate(option: Option, side: Side) -> Values:
        if has_formula(option):
            terms = terms_of(option, side)
            return greeks_from(option, terms, False) if is_main else _of(option, terms, keys)
        from bscalc.results.beyond_formula import values_of

        wanted = [key for key in keys if key in WITHOUT_FORMULA]
        european = _of(option, terms_of(option, side), wanted)
        values = european | values_of(option, side, wanted, in_a_chain)
        return {key: values.get(key) for key in wanted}

    return calculate


def results(option: Option, side: Side, keys: Sequence[str]) -> Values:
    """The raw value of each key, or None where there is none."""
    values = calculator(keys)(option, side)
    return {key: values.get(key) for key in keys}


def price_of(option: Option, side: Side) -> float:
    if has_formula(option):
        return terms_of(option, side).price
    return results(option, side, ["price"])["price"] or 0.0


def is_exercised_now(option: Option, side: Side) -> bool:
    if not isinstance(option, AmericanOption):
        return False
    from bscalc.results.beyond_formula import is_exercised

    return is_exercised(option, side)


def price_limits(option: Option, side: Side) -> tuple[float, float]:
    """The price at no vol, and its limit as the vol grows."""
    floor, ceiling = implied.bounds(present_values_of(option), side)
    if has_formula(option):
        return floor, ceiling
    if isinstance(option, AmericanOption) or side == "call":
        ceiling = max(ceiling, option.spot if side == "call" else option.strike)
    return price_of(replace(option, vol=0.0), side), ceiling


def vol_for(option: Option, side: Side, price: float, in_a_chain: bool = False) -> float:
    """The implied vol. Raises NoImpliedVolError where none fits."""
    if has_formula(option):
        return implied.implied_vol(option, side, price)
    from bscalc.results.beyond_formula import search_for_vol

    size = max(option.spot, option.strike)
    limits = price_limits(option, side)
    if implied.is_at_floor(option, side, price, limits, size):
        return 0.0
    return search_for_vol(option, side, price, limits[0], in_a_chain)


def result_from(option: Option, terms: Terms, key: str) -> float | None:
    """One raw value by the formula, from terms that need not be the true ones."""
    return _of(option, terms, [key]).get(key)


def _of(option: Option, terms: Terms, keys: Sequence[str]) -> Values:
    values = greeks_from(option, terms, not _EXTENDED.isdisjoint(keys)) | _named(option, terms)
    values |= {"black_scholes": terms.price, "early_exercise_premium": 0.0}
    if "prob_touch" in keys and not isinstance(option.carry, Dividends):
        values["prob_touch"] = prob_touch(option)
    return values


def _named(option: Option, terms: Terms) -> Values:
    return {
        "iv": option.vol,
        "d1": terms.d1 if isfinite(terms.d1) else None,
        "d2": terms.d2 if isfinite(terms.d2) else None,
        "forward": terms.pv.forward,
    }


def shared_terms(option: Option, unknown: Collection[str] = ()) -> Values:
    """What the call and the put have in common. d1 and d2 are those of the European formula."""
    terms = terms_of(option, "call")
    pv, named = terms.pv, _named(option, terms)
    has_d = not (unknown or isinstance(option.carry, DroppingDividends))
    values = {"forward": pv.forward, "prepaid_forward": pv.prepaid, "pv_strike": pv.pv_strike}
    return {
        **(dict.fromkeys(values) if set(unknown) - {"vol"} else values),
        **{key: named[key] if has_d else None for key in ("d1", "d2")},
    }


def scaled(values: Values, raw: bool) -> Values:
    """As they are shown. A key that is not one of QUANTITIES has no divisor."""
    plain = QUANTITIES["price"]
    return {key: QUANTITIES.get(key, plain).scaled(value, raw) for key, value in values.items()}


def existing(keys: Iterable[str], option: Option) -> list[str]:
    """Those of the keys that mean something for this option."""
    return [key for key in keys if not why_absent(key, option)]


def require(keys: Iterable[str], option: Option) -> None:
    for key in keys:
        if reason := why_absent(key, option):
            raise InputError(f"{key} {reason}")


def why_absent(key: str, option: Option) -> str | None:
    carry = option.carry
    if key == "psi" and not isinstance(carry, Yield):
        return (
            "measures a change in the yield, and with --div or --futures there is no yield. "
            "Leave it out, or give the carry as --yield."
        )
    if key == "prob_touch" and isinstance(carry, Dividends):
        return "has no formula with cash dividends. Leave it out, or give the carry as --yield."
    if QUANTITIES[key].group == "fx" and not isinstance(carry, ForeignRate):
        return "is for currency options. Leave it out, or add --foreign-rate."
    if key in WITHOUT_FORMULA or has_formula(option):
        return None
    flag = "--american" if isinstance(option, AmericanOption) else "--div-model spot"
    return f"comes from the European formula, so it has no value with {flag}. Leave one out."
