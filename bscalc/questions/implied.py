"""A market price as someone typed it: its vol, and how sure that is."""

from dataclasses import replace
from math import inf

from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.option import Option, Side
from bscalc.given.typed import Typed
from bscalc.results.values import (
    has_formula,
    outcomes,
    price_limits,
    sound,
    vol_for,
    vol_outcome_for,
)

_TABLE_PLACES = 4


def vol_of(option: Option, side: Side, quote: Typed, warnings: list[str] | None = None) -> float:
    """Anything that the search has to warn of is added to `warnings`."""
    try:
        if warnings is None:
            return vol_for(option, side, quote.value)
        outcome = vol_outcome_for(option, side, quote.value)
        warnings += [outcome.warning] if outcome.warning else []
        return outcome.values["iv"] or 0.0
    except NoImpliedVolError:
        if is_a_copied_floor(option, side, quote):
            return 0.0
        raise


def is_a_copied_floor(option: Option, side: Side, quote: Typed) -> bool:
    """A floor that was copied from a table has a vol of 0, even if it was rounded down."""
    may_be_copied = bool(option.years and option.strike) and quote.places >= _TABLE_PLACES
    return may_be_copied and quote.fits(price_limits(option, side)[0])


def coarseness(option: Option, side: Side, quote: Typed) -> str | None:
    """A warning, if one unit in the quote's last digit moves `option.vol` by over a point."""
    if not has_formula(option) and option.vol > 0.01:  # two prices are cheaper than two searches
        moved = [(replace(option, vol=option.vol + by), side) for by in (-0.01, 0.01)]
        low, high = (
            each.values["price"] or 0.0 for each in sound(outcomes(moved, ["price"], "sketch"))
        )
        if low <= quote.value - quote.unit and quote.value + quote.unit <= high:
            return None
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
        return vol_for(option, side, price)
    except (InputError, NoImpliedVolError):
        return otherwise
