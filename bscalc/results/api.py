"""The three public functions."""

import warnings
from collections.abc import Sequence

from bscalc.core import implied
from bscalc.core.formula import terms_of
from bscalc.core.option import Option, Side, exercisable
from bscalc.core.sensitivities import Values, greeks_from
from bscalc.results.quantities import keys_in
from bscalc.results.values import (
    MAIN,
    Outcome,
    existing,
    outcomes,
    sound,
    vols_for,
)


def price(option: Option, side: Side, *, american: bool = False) -> float:
    """The value today of the "call" or "put"."""
    if not american:
        return terms_of(option, side).price
    return _values(outcomes([(exercisable(option, True), side)], ["price"]))["price"] or 0.0


def greeks(option: Option, side: Side, *, extended: bool = False, american: bool = False) -> Values:
    """The price, delta, gamma, vega, theta and rho, by name and unscaled.

    `extended` adds the rest that exist for the option. A value with no finite limit, such as
    gamma at the money at expiry, is None.
    """
    if not american:
        return greeks_from(option, terms_of(option, side), extended)
    option = exercisable(option, american)
    more = keys_in("more", "fx", "american") if extended else []
    return _values(outcomes([(option, side)], existing([*MAIN, *more], option)))


def implied_vol(option: Option, side: Side, price: float, *, american: bool = False) -> float:
    """The vol at which the "call" or "put" is worth `price`. `option.vol` is not used.

    A price with no time value gives 0. Raises NoImpliedVolError where no vol fits.
    """
    if not american:
        return implied.implied_vol(option, side, price)
    return _values(vols_for([(exercisable(option, True), side, price)]))["iv"] or 0.0


def _values(found: Sequence[Outcome | ValueError]) -> Values:
    (outcome,) = sound(found)
    if outcome.warning:
        warnings.warn(outcome.warning, RuntimeWarning, stacklevel=3)
    return outcome.values
