"""The three public functions."""

import warnings
from collections.abc import Sequence

from bscalc.core import implied
from bscalc.core.formula import compute_terms
from bscalc.core.option import Option, Side, with_exercise
from bscalc.core.sensitivities import Values, compute_greeks
from bscalc.results.availability import keep_available
from bscalc.results.compute import compute_outcomes, imply_vols
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.results.quantities import MAIN, keys_in


def price(option: Option, side: Side, *, american: bool = False) -> float:
    """Return the value today of the "call" or "put"."""
    if not american:
        return compute_terms(option, side).price
    found = compute_outcomes([(with_exercise(option, True), side)], ["price"])
    return _unwrap(found).number("price")


def greeks(option: Option, side: Side, *, extended: bool = False, american: bool = False) -> Values:
    """The price, delta, gamma, vega, theta and rho, by name and unscaled.

    `extended` adds the rest that exist for the option. A value with no finite limit, such as
    gamma at the money at expiry, is None.
    """
    if not american:
        return compute_greeks(option, compute_terms(option, side), extended)
    option = with_exercise(option, american)
    more = keys_in("more", "fx", "american") if extended else []
    keys = keep_available([*MAIN, *more], option)
    return _unwrap(compute_outcomes([(option, side)], keys)).values


def implied_vol(option: Option, side: Side, price: float, *, american: bool = False) -> float:
    """The vol at which the "call" or "put" is worth `price`. `option.vol` is not used.

    A price at its floor gives 0. Raises NoImpliedVolError where no vol fits.
    """
    if not american:
        return implied.implied_vol(option, side, price)
    return _unwrap(imply_vols([(with_exercise(option, True), side, price)])).number("iv")


def _unwrap(found: Sequence[Outcome | ValueError]) -> Outcome:
    """Return the one outcome in plain floats, and give its messages as Python's own warnings."""
    (outcome,) = raise_first_error(found)
    for message in outcome.messages:
        warnings.warn(message.text, RuntimeWarning, stacklevel=3)
    plain = {key: None if value is None else float(value) for key, value in outcome.values.items()}
    return outcome._replace(values=plain)
