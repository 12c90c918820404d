"""The implied vol of an option with no formula."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from math import sqrt

from bscalc.core.errors import NoImpliedVolError
from bscalc.core.formula import compute_terms
from bscalc.core.implied import implied_vol, is_at_floor
from bscalc.core.option import Option, Side
from bscalc.numerical.american.implied import search_for_vol
from bscalc.numerical.american.lowest import find_lowest_price, find_vols_in_dip
from bscalc.numerical.american.method import Purpose
from bscalc.numerical.american.tasks import Task, run_together
from bscalc.results.by_numerics import as_market, price_at_extreme_vols, within_reach
from bscalc.results.numerical_errors import estimate_price_error, warn_if_inexact
from bscalc.results.outcome import Outcome
from bscalc.text.figures import with_error
from bscalc.text.messages import warning


def imply_together(
    quotes: Sequence[tuple[Option, Side, float]], purpose: Purpose
) -> list[Outcome | ValueError]:
    return run_together([_imply(option, side, price, purpose) for option, side, price in quotes])


def _imply(option: Option, side: Side, price: float, purpose: Purpose) -> Task[Outcome]:
    market = as_market(option, side)
    with within_reach():
        at_no_vol, ceiling = price_at_extreme_vols(option, side, market)
        if 0 <= price < at_no_vol:
            lowest = yield from find_lowest_price(market, at_no_vol)
            if lowest.vol:
                lower, higher = yield from find_vols_in_dip(market, price, lowest, at_no_vol)
                return _give_the_higher(lower, higher)
        if is_at_floor(option, side, price, (at_no_vol, ceiling), max(option.spot, option.strike)):
            return Outcome({"iv": 0.0})
        if not (market.american or market.drops):
            return Outcome({"iv": implied_vol(option, side, price)})
        guess, vega = _guess_from_the_formula(option, side, price)
        start = market._replace(vol=guess)
        vol, vega, value = yield from search_for_vol(start, purpose, price, at_no_vol, vega)
    estimate = with_error(vol, estimate_price_error(market, value) / vega if vega else 0.0)
    return Outcome({"iv": estimate}, messages=warn_if_inexact(side, value.gaps))


def _guess_from_the_formula(option: Option, side: Side, price: float) -> tuple[float, float]:
    """Return the European vol, which is close, and the European vega there."""
    vol = 1.0
    with suppress(NoImpliedVolError):
        vol = implied_vol(option, side, price) or vol
    terms = compute_terms(replace(option, vol=vol), side)
    return vol, terms.pv.prepaid * terms.density * sqrt(option.years)


def _give_the_higher(lower: float, higher: float) -> Outcome:
    text = (
        f"a vol of {lower:.4f} gives this price too, and the higher of the two is shown. "
        "The stock may fall too low to pay its dividends, so more vol can make the put cheaper."
    )
    return Outcome({"iv": higher}, messages=(warning(text),))
