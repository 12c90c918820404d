"""An option's inputs, checked once so that the formulas need not."""

from dataclasses import dataclass
from math import inf
from typing import Literal

from bscalc.core.carry import Carry, Yield
from bscalc.core.errors import InputError

Side = Literal["call", "put"]
SIDES: tuple[Side, Side] = ("call", "put")

DAYS_PER_YEAR = 365
NO_CARRY = Yield(0.0)


@dataclass(frozen=True, init=False)
class Option:
    """What a call and a put have in common.

    `vol` and `rate` are decimals a year (0.3 is 30%), and `rate` is continuously compounded.
    """

    spot: float
    strike: float
    vol: float
    rate: float
    years: float
    carry: Carry

    def __init__(
        self,
        spot: float,
        strike: float,
        vol: float,
        rate: float,
        years: float,
        carry: Carry = NO_CARRY,
    ) -> None:
        # Each test is written so that NaN fails it too.
        if not 0.0 < spot < inf:
            raise InputError(f"spot must be finite and above 0, not {spot}.")
        if not 0.0 <= strike < inf:
            raise InputError(f"strike must be finite and 0 or more, not {strike}.")
        if not 0.0 <= vol < inf:
            raise InputError(f"vol must be finite and 0 or more, not {vol}.")
        if not -inf < rate < inf:
            raise InputError(f"rate must be finite, not {rate}.")
        if not 0.0 <= years < inf:
            raise InputError(f"years must be finite and 0 or more, not {years}.")
        if not isinstance(carry, Carry):
            raise InputError(
                f"carry must be a Yield, ForeignRate, Dividends or Futures, not {carry!r}."
            )
        # Under half the cost of a frozen dataclass's own way, which tells over a million rows.
        own = self.__dict__
        own["spot"], own["strike"], own["vol"] = spot, strike, vol
        own["rate"], own["years"], own["carry"] = rate, years, carry


class AmericanOption(Option):
    """One that may be exercised early. The core gives only its European value; see `results`."""


def exercisable(option: Option, american: bool) -> Option:
    """The same inputs, with early exercise or without."""
    kind = AmericanOption if american else Option
    if type(option) is kind:
        return option
    return kind(option.spot, option.strike, option.vol, option.rate, option.years, option.carry)


def exercise_of(option: Option) -> str:
    return "american" if isinstance(option, AmericanOption) else "european"


def sign_of(side: Side) -> float:
    """w: +1 for a call and -1 for a put, so that one expression serves both."""
    if side == "call":
        return 1.0
    if side == "put":
        return -1.0
    raise InputError(f"side must be 'call' or 'put', not {side!r}.")


def other_side(side: Side) -> Side:
    return "put" if side == "call" else "call"
