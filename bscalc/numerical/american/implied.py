"""The vol at which an option with no formula has a given price."""

from math import inf, isfinite, sqrt

from bscalc.core.errors import NoImpliedVolError
from bscalc.numerical.american.method import Inexact, Purpose
from bscalc.numerical.american.pricing import LEAST_STDEV, needs_the_grid, value_of
from bscalc.numerical.american.refinement import first_roll, price_accuracy, refined
from bscalc.numerical.american.tasks import Task
from bscalc.numerical.market import Market

MOST_STDEV = 7.5  # the search ends here, where a price is within 0.02% of its ceiling
_VOL_ACCURACY = 1e-4  # as promised on the grid
_MOST_STEPS = 80  # about four are needed
# The search stops at a step that is this share of the vol. The error left is far smaller.
_ROUGHLY, _IN_A_CHAIN, _EXACTLY = 3e-3, 6e-4, 1e-7


def implied(
    market: Market, american: bool, purpose: Purpose, price: float, floor: float, vega: float
) -> Task[tuple[float, Inexact | None]]:
    """For a price between its limits. The market's vol is a first guess, and `vega` one there.

    It is the secant method on the square root of the price over its floor, which is nearly
    straight in the vol even beside the exercise region. A coarse grid gets close first.
    """
    least, most = (stdev / sqrt(market.years) for stdev in (1.001 * LEAST_STDEV, MOST_STDEV))
    target = sqrt(price - floor)
    vol, slope = min(max(market.vol, least), most), vega / (2 * target)
    on_the_grid = needs_the_grid(market.ex_dividend, american)
    last_share = _IN_A_CHAIN if on_the_grid and purpose == "chain" else _EXACTLY
    for share in (_ROUGHLY, last_share) if on_the_grid else (last_share,):
        low, high, before = least, most, None
        for _ in range(_MOST_STEPS):
            trial = market._replace(vol=vol)
            if share == _EXACTLY:
                value = yield from value_of(trial, american, purpose)
            else:
                roll = first_roll(trial.ex_dividend, american)
                in_price = max(2 * target * slope * _VOL_ACCURACY, price_accuracy(market) / 2)
                value = yield from refined(
                    roll._replace(level=roll.level - 1), None if share == _ROUGHLY else in_price
                )
            if not isfinite(value.price):
                raise OverflowError
            excess = sqrt(max(value.price - floor, 0.0)) - target
            low, high = (low, vol) if excess > 0 else (vol, high)
            is_flat = value.price <= floor
            if before and not is_flat and (excess - before[1]) * (vol - before[0]) > 0:
                slope = (excess - before[1]) / (vol - before[0])
            guess = vol - excess / slope if slope and not is_flat else inf
            is_sure = (before or share != _ROUGHLY) and abs(guess - vol) <= share * vol
            if not (is_sure or max(low, vol / 2) < guess < min(high, 2 * vol)):
                guess = sqrt(max(low, vol / 4) * min(high, 4 * vol))
            before, vol = None if is_flat else (vol, excess), guess
            if is_sure or high - low <= share * vol / 10:
                break
    if not least * (1 + last_share) < vol < most * (1 - last_share):
        raise NoImpliedVolError("the price is too close to a bound for the vol to be resolved.")
    return vol, value.inexact
