"""The least that a put is worth at any vol, when its stock drops by each dividend.

Every other option gains from chance, and is worth least at a vol of 0. This put also loses from
it: a stock that has fallen far cannot drop by the whole of its dividend. So as the vol rises, the
price may dip before it climbs.
"""

from math import log, sqrt
from typing import NamedTuple

from bscalc.core.errors import NoImpliedVolError
from bscalc.numerical.american.implied import MOST_STDEV
from bscalc.numerical.american.pricing import LEAST_STDEV, compute_value
from bscalc.numerical.american.refinement import price_accuracy
from bscalc.numerical.american.tasks import Task, find_root
from bscalc.numerical.market import Market

_OUT_OF_REACH = 7.0  # standard deviations: a fall this large has no chance that matters
_VOL_STEP = 1.25  # the ratio of each vol that is tried to the last
_NARROWINGS = 7  # each halves the range around the lowest price, and so quarters the error


class Lowest(NamedTuple):
    price: float
    vol: float


def find_lowest_price(market: Market, at_no_vol: float) -> Task[Lowest]:
    """Return the bottom of the dip, or the price at a vol of 0 if there is no dip."""
    held, lowest = market.ex_dividend, Lowest(at_no_vol, 0.0)
    sure_of = market.payoff(market.spot) if market.american else 0.0
    if market.sign > 0 or not held.drops or at_no_vol <= sure_of:
        return lowest

    def try_vol(vol: float) -> Task[Lowest]:
        value = yield from compute_value(market._replace(vol=vol), "sketch")
        return Lowest(value.price, vol)

    dividends, root_t = held.cash_at(0), sqrt(held.years)
    vol = min(max(log(held.spot / dividends) / _OUT_OF_REACH, 1e-3), 1.0) / root_t
    while vol * root_t < MOST_STDEV:
        trial = yield from try_vol(vol)
        if trial.price > at_no_vol + dividends:  # losing every dividend could not undo this gain
            break
        if trial.price > at_no_vol > lowest.price + price_accuracy(market):  # past the dip
            break
        lowest = min(lowest, trial)
        vol *= _VOL_STEP
    if lowest.price > at_no_vol - price_accuracy(market) / 10:
        return Lowest(at_no_vol, 0.0)
    step = _VOL_STEP
    for _ in range(_NARROWINGS):
        step = sqrt(step)
        below = yield from try_vol(lowest.vol / step)
        above = yield from try_vol(lowest.vol * step)
        lowest = min(below, lowest, above)
    exact = yield from compute_value(market._replace(vol=lowest.vol), "answer")
    return Lowest(exact.price, lowest.vol)


def find_vols_in_dip(
    market: Market, price: float, lowest: Lowest, at_no_vol: float
) -> Task[tuple[float, float]]:
    """Return the two vols that give a price which is below that at a vol of 0."""
    if price < lowest.price:
        raise NoImpliedVolError(
            f"{price:.12g} is below the floor of {lowest.price:.7g}, which is the least that the "
            f"put is worth at any vol. It is worth that at a vol of {lowest.vol:.3g}."
        )

    def excess(vol: float) -> Task[float]:
        value = yield from compute_value(market._replace(vol=vol), "answer")
        return value.price - price

    start = LEAST_STDEV / sqrt(market.years), at_no_vol - price
    bottom = high, excess_at_high = lowest.vol, lowest.price - price
    while excess_at_high < 0:
        high *= _VOL_STEP
        excess_at_high = yield from excess(high)
    lower = yield from find_root(excess, start, bottom, 1e-5)
    higher = yield from find_root(excess, bottom, (high, excess_at_high), 1e-6)
    return lower, higher
