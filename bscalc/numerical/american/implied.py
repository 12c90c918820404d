"""The vol at which an option with no formula has a given price.

The method is the secant's, on the square root of the price over its floor. That is nearly straight
in the vol, even beside the exercise region.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isfinite, sqrt

from bscalc.core.errors import NoImpliedVolError
from bscalc.numerical.american.method import Purpose, Value
from bscalc.numerical.american.pricing import LEAST_STDEV, compute_value, needs_the_grid
from bscalc.numerical.american.refinement import first_request, price_accuracy, refine
from bscalc.numerical.american.tasks import Task
from bscalc.numerical.market import Market

MOST_STDEV = 7.5  # the search ends here, where a price is within 0.02% of its ceiling
_VOL_ACCURACY = 1e-4  # as promised on the grid
_MOST_STEPS = 80  # about four are needed
# A search stops at a step that is this share of the vol. The error left is far smaller.
_ROUGHLY, _IN_A_CHAIN, _EXACTLY = 3e-3, 6e-4, 1e-7


@dataclass
class _Search:
    """The state that a rough search hands on to a closer one."""

    floor: float
    target: float  # √(price - floor)
    least: float  # vol
    most: float
    vol: float
    slope: float  # of √(price - floor) in the vol

    def close_in(self, price_at: Callable[[float], Task[Value]], precision: float) -> Task[Value]:
        """Move `vol` to the root, and return the last value that was found."""
        low, high = self.least, self.most
        last_vol = last_excess = None
        for _ in range(_MOST_STEPS):
            vol = self.vol
            value = yield from price_at(vol)
            if not isfinite(value.price):
                raise OverflowError
            is_flat = value.price <= self.floor  # so it says only that the vol is too low
            excess = sqrt(max(value.price - self.floor, 0.0)) - self.target
            low, high = (low, vol) if excess > 0 else (vol, high)
            if last_vol and last_excess is not None and not is_flat:
                self._learn_slope(excess - last_excess, vol - last_vol)
            self.vol = vol - excess / self.slope if self.slope and not is_flat else inf
            has_true_slope = last_vol is not None or precision != _ROUGHLY
            if has_true_slope and abs(self.vol - vol) <= precision * vol:
                break
            if not max(low, vol / 2) < self.vol < min(high, 2 * vol):
                self.vol = sqrt(max(low, vol / 4) * min(high, 4 * vol))
            if high - low <= precision * self.vol / 10:
                break
            last_vol, last_excess = (None, None) if is_flat else (vol, excess)
        return value

    def _learn_slope(self, rise: float, run: float) -> None:
        if rise * run > 0:
            self.slope = rise / run


def search_for_vol(
    market: Market, purpose: Purpose, price: float, floor: float, vega: float
) -> Task[tuple[float, float, Value]]:
    """Return the vol of a price that is between its limits, the vega there, and the last value.

    The market's vol is a first guess, and `vega` is an estimate of vega there.
    """
    least, most = (stdev / sqrt(market.years) for stdev in (1.001 * LEAST_STDEV, MOST_STDEV))
    target = sqrt(price - floor)
    start = min(max(market.vol, least), most)
    search = _Search(floor, target, least, most, start, slope=vega / (2 * target))

    def price_fully(vol: float) -> Task[Value]:
        return compute_value(market._replace(vol=vol), purpose)

    def price_roughly(vol: float, tolerance: float | None = None) -> Task[Value]:
        request = first_request(market._replace(vol=vol).ex_dividend)
        return refine(request._replace(level=request.level - 1), tolerance)

    def price_for_a_chain(vol: float) -> Task[Value]:
        """Refine only as far as the vol needs."""
        tolerance = max(2 * target * search.slope * _VOL_ACCURACY, price_accuracy(market) / 2)
        return price_roughly(vol, tolerance)

    on_the_grid = needs_the_grid(market.ex_dividend)
    if on_the_grid:
        yield from search.close_in(price_roughly, _ROUGHLY)
    is_a_chain = on_the_grid and purpose == "chain"
    precision = _IN_A_CHAIN if is_a_chain else _EXACTLY
    value = yield from search.close_in(price_for_a_chain if is_a_chain else price_fully, precision)
    if not least * (1 + precision) < search.vol < most * (1 - precision):
        raise NoImpliedVolError("the price is too close to a bound for the vol to be resolved.")
    return search.vol, 2 * target * search.slope, value
