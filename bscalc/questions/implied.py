"""A market price as someone typed it: its vol, and how sure that is."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING

from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.option import Option, Side
from bscalc.problem.typed import TypedNumber
from bscalc.results.availability import has_formula
from bscalc.results.compute import compute_outcomes, imply_vol, imply_vols, price_limits
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.text.messages import Message, warning

if TYPE_CHECKING:
    from bscalc.numerical.american.method import Purpose

Quote = tuple[Option, Side, TypedNumber]

_TABLE_PLACES = 4
_VOL_POINT = 0.01


def imply_from_quote(option: Option, side: Side, quote: TypedNumber) -> float:
    """Return the quote's vol. Raises NoImpliedVolError where none fits."""
    try:
        return imply_vol(option, side, quote.value)
    except NoImpliedVolError:
        if _is_a_copied_floor(option, side, quote):
            return 0.0
        raise


def imply_from_quotes(
    quotes: Sequence[Quote], purpose: "Purpose" = "answer"
) -> list[Outcome | ValueError]:
    """Do the same for many quotes together, and keep any warnings."""
    found = imply_vols([(option, side, quote.value) for option, side, quote in quotes], purpose)
    for index, quote in enumerate(quotes):
        if isinstance(found[index], NoImpliedVolError) and _is_a_copied_floor(*quote):
            found[index] = Outcome({"iv": 0.0})
    return found


def imply_and_price(
    quotes: Sequence[Quote], keys: Sequence[str], purpose: "Purpose"
) -> list[Outcome | ValueError]:
    """Return each quote's results at its own vol."""
    found = imply_from_quotes(quotes, purpose)
    vols = {index: vol for index, vol in enumerate(found) if isinstance(vol, Outcome)}
    options = [
        (replace(option, vol=vols[index].number("iv")), side)
        for index, (option, side, _) in enumerate(quotes)
        if index in vols
    ]
    for index, outcome in zip(vols, compute_outcomes(options, keys, purpose), strict=True):
        if isinstance(outcome, Outcome):
            outcome = outcome._replace(messages=outcome.messages + vols[index].messages)
        found[index] = outcome
    return found


def _is_a_copied_floor(option: Option, side: Side, quote: TypedNumber) -> bool:
    """A floor that was copied from a table has a vol of 0, even if it was rounded down."""
    if not (option.years and option.strike) or quote.places < _TABLE_PLACES:
        return False
    floor, _ = price_limits(option, side)
    return quote.fits(floor)


def check_precision(option: Option, side: Side, quote: TypedNumber) -> Message | None:
    """Warn if one unit in the quote's last digit moves `option.vol` by over a point."""
    if not has_formula(option) and option.vol > _VOL_POINT:  # two prices cost less than two vols
        moved = [(replace(option, vol=option.vol + by), side) for by in (-_VOL_POINT, _VOL_POINT)]
        low, high = raise_first_error(compute_outcomes(moved, ["price"], "sketch"))
        if low.number("price") + quote.unit <= quote.value <= high.number("price") - quote.unit:
            return None
    above = imply_or_default(inf, option, side, quote.value + quote.unit)
    below = imply_or_default(0.0, option, side, quote.value - quote.unit)
    move = max(above - option.vol, option.vol - below)
    if move <= _VOL_POINT:
        return None
    how_far = "without limit" if move == inf else f"by {100 * move:.1f} points"
    return warning(
        f"the vol is poorly pinned down: a change of {quote.unit:.4g} in the price, "
        f"its last typed digit, moves it {how_far}."
    )


def imply_or_default(default: float, option: Option, side: Side, price: float) -> float:
    try:
        return imply_vol(option, side, price)
    except (InputError, NoImpliedVolError):
        return default
