"""Which results an option has, and why it lacks the others."""

from collections.abc import Iterable

from bscalc.core.carry import Dividends, DroppingDividends, ForeignRate, Yield
from bscalc.core.errors import InputError
from bscalc.core.option import AmericanOption, Option
from bscalc.results.quantities import QUANTITIES


def has_formula(option: Option) -> bool:
    return type(option) is not AmericanOption and type(option.carry) is not DroppingDividends


def keep_available(keys: Iterable[str], option: Option) -> list[str]:
    return [key for key in keys if not explain_absence(key, option)]


def require_available(keys: Iterable[str], option: Option) -> None:
    for key in keys:
        if reason := explain_absence(key, option):
            raise InputError(f"{key} {reason}")


def explain_absence(key: str, option: Option) -> str | None:
    """Say why the option has no such result, in words that follow the key. None if it has."""
    carry, quantity = option.carry, QUANTITIES[key]
    if key == "psi" and not isinstance(carry, Yield):
        return (
            "measures a change in the yield, and with --div or --futures there is no yield. "
            "Leave it out, or give the carry as --yield."
        )
    if key == "prob_touch" and isinstance(carry, Dividends):
        return "has no formula with cash dividends. Leave it out, or give the carry as --yield."
    if quantity.group == "fx" and not isinstance(carry, ForeignRate):
        return "is for currency options. Leave it out, or add --foreign-rate."
    if quantity.source != "formula" or has_formula(option):
        return None
    flag = "--american" if isinstance(option, AmericanOption) else "--div-model spot"
    return f"comes from the European formula, so it has no value with {flag}. Leave one out."
