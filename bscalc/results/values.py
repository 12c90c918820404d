"""The core's answers under the keys of `quantities`, for every command alike."""

from collections.abc import Callable, Iterable, Sequence
from math import isfinite

from bscalc.core.carry import Carry, Dividends, ForeignRate, Yield
from bscalc.core.errors import InputError
from bscalc.core.formula import Terms, terms_of
from bscalc.core.option import Option, Side
from bscalc.core.sensitivities import Values, greeks, greeks_from
from bscalc.core.touch import prob_touch
from bscalc.results.quantities import QUANTITIES, keys_in

MAIN = keys_in("main")
_EXTENDED = frozenset(keys_in("more", "fx"))


def calculator(keys: Sequence[str]) -> Callable[[Option, Side], Values]:
    """The cheapest function that gives every one of the keys that exists for an option."""
    if set(keys) <= set(MAIN):
        return greeks
    return lambda option, side: _from_terms(option, terms_of(option, side), keys)


def results(option: Option, side: Side, keys: Sequence[str]) -> Values:
    """The raw value of each key, or None where there is none."""
    values = calculator(keys)(option, side)
    return {key: values.get(key) for key in keys}


def result_from(option: Option, terms: Terms, key: str) -> float | None:
    """One raw value from the terms given, which need not be the true ones."""
    return _from_terms(option, terms, [key]).get(key)


def _from_terms(option: Option, terms: Terms, keys: Sequence[str]) -> Values:
    values = greeks_from(option, terms, not _EXTENDED.isdisjoint(keys)) | named_terms(option, terms)
    if "prob_touch" in keys and not isinstance(option.carry, Dividends):
        values["prob_touch"] = prob_touch(option)
    return values


def named_terms(option: Option, terms: Terms) -> Values:
    return {
        "iv": option.vol,
        "d1": terms.d1 if isfinite(terms.d1) else None,
        "d2": terms.d2 if isfinite(terms.d2) else None,
        "forward": terms.legs.forward,
    }


def scaled(values: Values, raw: bool) -> Values:
    return {key: QUANTITIES[key].scaled(value, raw) for key, value in values.items()}


def existing(keys: Iterable[str], carry: Carry) -> list[str]:
    """Those of the keys that mean something for this kind of carry."""
    return [key for key in keys if not _why_absent(key, carry)]


def require(keys: Iterable[str], carry: Carry) -> None:
    for key in keys:
        if reason := _why_absent(key, carry):
            raise InputError(f"{key} {reason}")


def _why_absent(key: str, carry: Carry) -> str | None:
    if key == "psi" and not isinstance(carry, Yield):
        return (
            "measures a change in the yield, and with --div or --futures there is no yield. "
            "Leave it out, or give the carry as --yield."
        )
    if key == "prob_touch" and isinstance(carry, Dividends):
        return "has no formula with cash dividends. Leave it out, or give the carry as --yield."
    if QUANTITIES[key].group == "fx" and not isinstance(carry, ForeignRate):
        return "is for currency options. Leave it out, or add --foreign-rate."
    return None
