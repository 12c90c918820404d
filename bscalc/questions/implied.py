"""A market price as someone typed it: its vol, how sure that is, and why there may be none."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, log

from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.implied import bounds, implied_vol
from bscalc.core.legs import legs_of
from bscalc.core.option import NO_CARRY, Option, Side, other_side
from bscalc.given.doubts import RATE_LIMITS, VOL_LIMITS
from bscalc.given.typed import Typed
from bscalc.text.figures import echoed, figure, percent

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


def vol_or_reasons(option: Option, side: Side, quote: Typed) -> float:
    """The implied vol. Where there is none, the error goes on to the likely slips."""
    try:
        return vol_of(option, side, quote)
    except NoImpliedVolError as error:
        lines = [f"no vol fits: {error}", *likely_causes(option, side, quote.value)]
        raise NoImpliedVolError("\n".join(lines)) from None


def doubt(option: Option, side: Side, quote: Typed) -> str | None:
    """A warning, if one unit in the quote's last digit moves `option.vol` by over a point."""
    above = _vol_or(inf, option, side, quote.value + quote.unit)
    below = _vol_or(0.0, option, side, quote.value - quote.unit)
    move = max(above - option.vol, option.vol - below)
    if move <= 0.01:
        return None
    how_far = "without limit" if move == inf else f"by {100 * move:.1f} points"
    return (
        f"the vol is poorly pinned down: a change of {echoed(quote.unit)} in the price, "
        f"its last typed digit, moves it {how_far}."
    )


def likely_causes(option: Option, side: Side, price: float) -> Iterator[str]:
    """Slips that would explain why no vol fits. Each is offered only if it gives a sane vol."""
    if not option.years:
        yield "If it expires later today, give the hours left, as in -T 6h."
        return
    legs = legs_of(option)
    floor, _ = bounds(legs, side)
    if side == "call" and price < floor and option.carry == NO_CARRY and price + legs.pv_strike:
        needed = log(option.spot / (price + legs.pv_strike)) / option.years
        if needed < RATE_LIMITS.doubtful:
            yield (
                f"Is a dividend yield missing? One above {percent(needed, 3)} would fit: "
                "add -q, or --div for cash dividends."
            )
    trials = [(f"If this is the {other_side(side)}'s price, --{other_side(side)}", option, True, 1)]
    if abs(option.rate) >= RATE_LIMITS.doubtful:
        meant = f"{echoed(option.rate)}%"
        smaller = replace(option, rate=option.rate / 100)
        trials.insert(0, (f"If the rate is {meant}, -r {meant}", smaller, False, 1))
    if price > floor:
        per_share = f"If the price is for a contract of 100, -p {echoed(price / 100)}"
        trials.append((per_share, option, False, 100))
    for advice, trial, flipped, size in trials:
        vol = _vol_or(inf, trial, other_side(side) if flipped else side, price / size)
        if 0 < vol <= VOL_LIMITS.doubtful:
            yield f"{advice} gives a vol of {figure(vol)}."


def _vol_or(otherwise: float, option: Option, side: Side, price: float) -> float:
    try:
        return implied_vol(option, side, price)
    except (InputError, NoImpliedVolError):
        return otherwise
