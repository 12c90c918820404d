"""The three public functions."""

from bscalc.core.formula import terms_of
from bscalc.core.option import Option, Side, exercisable
from bscalc.core.sensitivities import Values, greeks_from
from bscalc.results.quantities import keys_in
from bscalc.results.values import MAIN, existing, price_of, results, vol_for


def price(option: Option, side: Side, *, american: bool = False) -> float:
    """The value today of the "call" or "put"."""
    return price_of(exercisable(option, american), side)


def greeks(option: Option, side: Side, *, extended: bool = False, american: bool = False) -> Values:
    """The price, delta, gamma, vega, theta and rho, by name and unscaled.

    `extended` adds the rest that exist for the option. A value with no finite limit, such as
    gamma at the money at expiry, is None.
    """
    if not american:
        return greeks_from(option, terms_of(option, side), extended)
    option = exercisable(option, american)
    more = keys_in("more", "fx", "american") if extended else []
    return results(option, side, existing([*MAIN, *more], option))


def implied_vol(option: Option, side: Side, price: float, *, american: bool = False) -> float:
    """The vol at which the "call" or "put" is worth `price`. `option.vol` is not used.

    A price with no time value gives 0. Raises NoImpliedVolError where no vol fits.
    """
    return vol_for(exercisable(option, american), side, price)
