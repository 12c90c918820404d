"""An option once some days have passed."""

from dataclasses import replace

from bscalc.core.carry import Dividends, ForeignRate
from bscalc.core.option import Option


def move_on(option: Option, years: float, meanwhile: Option) -> Option:
    """Return the option once that much time has passed, which must be less than is left.

    A dividend that falls on that day has been paid, as one on the day of expiry has. `meanwhile`
    has the rates that held until then.
    """
    left, carry = option.years - years, option.carry

    def rate_left(whole: float, so_far: float) -> float:
        """Return the rate that makes up the option's growth over its whole life."""
        return whole + (whole - so_far) * years / left

    if isinstance(carry, Dividends):
        unpaid = (each for each in carry.payments if not each.counts(years))
        carry = type(carry)((amount, wait - years) for amount, wait in unpaid)
    elif isinstance(carry, ForeignRate):
        carry = ForeignRate(rate_left(carry.rate, meanwhile.carry.payout(meanwhile.rate)))
    return replace(option, rate=rate_left(option.rate, meanwhile.rate), years=left, carry=carry)
