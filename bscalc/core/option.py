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


@dataclass(frozen=True)
class Option:
    """What a call and a put have in common.

    `vol` and `rate` are decimals a year (0.3 is 30%), and `rate` is continuously compounded.
    """

    spot: float
    strike: float
    vol: float
    rate: float
    years: float
    carry: Carry = NO_CARRY

    def __post_init__(self) -> None:
        # Each test is written so that NaN fails it too.
        if not 0.0 < self.spot < inf:
            raise InputError(f"spot must be finite and above 0, not {self.spot}.")
        if not 0.0 <= self.strike < inf:
            raise InputError(f"strike must be finite and 0 or more, not {self.strike}.")
        if not 0.0 <= self.vol < inf:
            raise InputError(f"vol must be finite and 0 or more, not {self.vol}.")
        if not -inf < self.rate < inf:
            raise InputError(f"rate must be finite, not {self.rate}.")
        if not 0.0 <= self.years < inf:
            raise InputError(f"years must be finite and 0 or more, not {self.years}.")
        if not isinstance(self.carry, Carry):
            raise InputError(
                f"carry must be a Yield, ForeignRate, Dividends or Futures, not {self.carry!r}."
            )


class AmericanOption(Option):
    """One that may be exercised early. The core gives only its European value; see `results`."""


def with_exercise(option: Option, american: bool) -> Option:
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


def intrinsic_value(side: Side, spot: float, strike: float) -> float:
    """What exercise pays at this spot."""
    return max(sign_of(side) * (spot - strike), 0.0)


def other_side(side: Side) -> Side:
    return "put" if side == "call" else "call"
