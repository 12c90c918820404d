"""A market price as someone typed it: its vol, and how sure that is."""

from math import inf

from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.implied import bounds, implied_vol
from bscalc.core.legs import legs_of
from bscalc.core.option import Option, Side
from bscalc.given.typed import Typed

_TABLE_PLACES = 4


def vol_of(option: Option, side: Side, quote: Typed) -> float:
    """The implied vol. A floor copied from a table gives 0 even if it was rounded down."""
    try:
        return implied_vol(option, side, quote.value)
    except NoImpliedVolError:
        floor, _ = bounds(legs_of(option), side)
        if option.years and option.strike and quote.places >= _TABLE_PLACES and quote.fits(floor):
            return 0.0
        raise


def coarseness(option: Option, side: Side, quote: Typed) -> str | None:
    """A warning, if one unit in the quote's last digit moves `option.vol` by over a point."""
    above = vol_or(inf, option, side, quote.value + quote.unit)
    below = vol_or(0.0, option, side, quote.value - quote.unit)
    move = max(above - option.vol, option.vol - below)
    if move <= 0.01:
        return None
    how_far = "without limit" if move == inf else f"by {100 * move:.1f} points"
    return (
        f"the vol is poorly pinned down: a change of {quote.unit:.4g} in the price, "
        f"its last typed digit, moves it {how_far}."
    )


def vol_or(otherwise: float, option: Option, side: Side, price: float) -> float:
    try:
        return implied_vol(option, side, price)
    except (InputError, NoImpliedVolError):
        return otherwise
