"""The two things that an option exchanges at expiry, valued today. No vol is needed."""

from dataclasses import dataclass
from math import exp, expm1, inf, isfinite, log, log1p

from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import Option


@dataclass(slots=True, eq=False, repr=False)
class PresentValues:
    """The underlying and the strike, and what follows from the two."""

    payout: float  # q, the continuous yield
    cash: float  # the present value of the cash dividends
    spot_factor: float  # e^(-qT), which is dP/dS
    discount: float  # e^(-rT)
    forward: float
    prepaid: float  # P
    pv_strike: float  # D
    moneyness: float  # ln(P/D)
    parity: float  # P - D, which is the call less the put


def compute_present_values(option: Option) -> PresentValues:
    spot, strike, rate, years = option.spot, option.strike, option.rate, option.years
    payout = option.carry.payout(rate)
    growth = (rate - payout) * years
    try:
        cash = 0.0
        for dividend in option.carry.due(years):
            cash += dividend.present_value(rate)
        net = spot - cash
        spot_factor, discount, forward = exp(-payout * years), exp(-rate * years), net * exp(growth)
    except OverflowError:
        raise InputError(OVERFLOW) from None
    if not net > 0.0:
        raise InputError(
            f"the dividends are worth {cash:.6g} today, which is not less than the spot of "
            f"{spot:.6g}. Give each dividend as cash per share."
        )
    prepaid, pv_strike = net * spot_factor, strike * discount
    if not isfinite(forward + prepaid + pv_strike + growth):
        raise InputError(OVERFLOW)

    # Near the money, P/D and P - D keep only the digits in which P and D differ. So both
    # are worked from S - K, which is exact there.
    excess = (spot - strike) - cash
    moneyness = growth + (
        log1p(excess / strike) if abs(excess) < 0.5 * strike else _ln(net, strike)
    )
    if not growth:
        parity = discount * excess
    else:
        parity = pv_strike * expm1(moneyness) if abs(moneyness) < 1.0 else prepaid - pv_strike
    return PresentValues(
        payout, cash, spot_factor, discount, forward, prepaid, pv_strike, moneyness, parity
    )


def _ln(top: float, bottom: float) -> float:
    """ln(top/bottom), even where the ratio is beyond the range of a float."""
    if not bottom:
        return inf
    ratio = top / bottom
    return log(ratio) if 1e-300 < ratio < inf else log(top) - log(bottom)
