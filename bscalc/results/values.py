"""The one door from an option to its results, under the keys of `quantities`.

This module alone picks the way to an option's values. Only for one with no formula does it load
`beyond_formula`, so that a European price starts without the numerical methods.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from itertools import islice
from math import isfinite
from typing import TYPE_CHECKING, NamedTuple

from bscalc.core import implied
from bscalc.core.carry import Dividends, DroppingDividends, ForeignRate, Yield
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.formula import Terms, terms_of
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.present_values import present_values_of
from bscalc.core.sensitivities import Values, greeks_from
from bscalc.core.touch import prob_touch
from bscalc.results.quantities import QUANTITIES, keys_in
from bscalc.text.phrases import Remark

if TYPE_CHECKING:
    from bscalc.numerical.american.method import Purpose

MAIN = keys_in("main")
AMERICAN = keys_in("american")
LIMIT_KEYS = keys_in("limits")
_LIMITS = frozenset(LIMIT_KEYS)
_EXTENDED = frozenset(keys_in("more", "fx"))
# These are the same however the option is priced.
OF_THE_MARKET = {"iv", "forward", "prob_touch", "intrinsic", "expected_move"}
WITHOUT_FORMULA = {
    *MAIN,
    *AMERICAN,
    *OF_THE_MARKET,
    *LIMIT_KEYS,
    "psi",
    "dual_delta",
    "elasticity",
    "delta_pa",
    "price_pct",
}


class Outcome(NamedTuple):
    values: Values  # raw
    is_exercised: bool = False  # whether exercising now is best
    warning: str | None = None  # if a method fell short of its accuracy


def has_formula(option: Option) -> bool:
    return type(option) is not AmericanOption and type(option.carry) is not DroppingDividends


def cost_of(option: Option) -> int:
    """Roughly how many European prices one price of this option takes as long as."""
    if has_formula(option):
        return 1
    return 8000 if isinstance(option.carry, Dividends) or option.rate < 0 else 600


def calculator(keys: Sequence[str]) -> Callable[[Option, Terms], Values]:
    """The cheapest function that gives the keys by the formula, and perhaps some others."""
    if set(keys) <= set(MAIN):
        return greeks_from
    return partial(formula_values, keys=keys)


def outcomes(
    options: Sequence[tuple[Option, Side]], keys: Sequence[str], purpose: "Purpose" = "answer"
) -> list[Outcome | ValueError]:
    """Many options together, which on the grid is far quicker than each in turn.

    A key that an option does not have is None. An option that fails gets its error.
    """
    found: dict[int, Outcome | ValueError] = {}
    if slow := [index for index, (option, _) in enumerate(options) if not has_formula(option)]:
        from bscalc.numerical.american.tasks import together
        from bscalc.results.beyond_formula import outcome_of

        found = dict(
            zip(slow, together([outcome_of(*options[i], keys, purpose) for i in slow]), strict=True)
        )
    calculate = calculator(keys)
    for index in set(range(len(options))) - found.keys():
        try:
            values = calculate(options[index][0], terms_of(*options[index]))
            found[index] = Outcome({key: values.get(key) for key in keys})
        except InputError as error:
            found[index] = error
    return [found[index] for index in range(len(options))]


def vols_for(
    quotes: Sequence[tuple[Option, Side, float]], purpose: "Purpose" = "answer"
) -> list[Outcome | ValueError]:
    """The same for the key iv, from the prices of options that have no formula."""
    from bscalc.numerical.american.tasks import together
    from bscalc.results.beyond_formula import vol_outcome

    return together([vol_outcome(*quote, purpose) for quote in quotes])


def sound(found: Iterable[Outcome | ValueError]) -> list[Outcome]:
    """The outcomes, unless one is an error, which is raised."""
    checked = []
    for each in found:
        if isinstance(each, ValueError):
            raise each
        checked.append(each)
    return checked


def warnings_in(found: Iterable[Outcome | ValueError]) -> list[Remark]:
    """The first two are enough to show that something is amiss."""
    texts = dict.fromkeys(each.warning for each in found if isinstance(each, Outcome))
    return [("warning", text) for text in islice(filter(None, texts), 2)]


def results(option: Option, side: Side, keys: Sequence[str]) -> Values:
    """The raw value of each key, or None where there is none."""
    return sound(outcomes([(option, side)], keys))[0].values


def price_limits(option: Option, side: Side) -> tuple[float, float]:
    """The price at no vol, and its limit as the vol grows."""
    if has_formula(option):
        return implied.bounds(present_values_of(option), side)
    from bscalc.results.beyond_formula import limits_of

    return limits_of(option, side)


def vol_outcome_for(option: Option, side: Side, price: float) -> Outcome:
    """The implied vol, under the key iv. Raises NoImpliedVolError where none fits."""
    if has_formula(option):
        return Outcome({"iv": implied.implied_vol(option, side, price)})
    return sound(vols_for([(option, side, price)]))[0]


def vol_for(option: Option, side: Side, price: float) -> float:
    if has_formula(option):
        return implied.implied_vol(option, side, price)
    return vol_outcome_for(option, side, price).values["iv"] or 0.0


def result_from(option: Option, terms: Terms, key: str) -> float | None:
    """One raw value by the formula, from terms that need not be the true ones."""
    return formula_values(option, terms, [key]).get(key)


def formula_values(option: Option, terms: Terms, keys: Sequence[str]) -> Values:
    values = greeks_from(option, terms, not _EXTENDED.isdisjoint(keys)) | _named(option, terms)
    values |= {"black_scholes": terms.price, "early_exercise_premium": 0.0}
    if not _LIMITS.isdisjoint(keys):
        now = max(terms.sign * (option.spot - option.strike), 0.0)
        bounds = implied.bounds(terms.pv, "call" if terms.sign > 0 else "put")
        values |= dict(zip(("lower_bound", "upper_bound"), bounds, strict=True))
        values |= {"intrinsic": now, "time_value": terms.price - now}
        values["expected_move"] = option.spot * terms.stdev
        if not isfinite(option.spot * terms.stdev):
            raise InputError(OVERFLOW)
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
