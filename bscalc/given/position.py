"""Several options on one underlying, and the underlying itself."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bscalc.core.option import Side
from bscalc.given.times import Span
from bscalc.given.typed import Typed


class Leg(NamedTuple):
    text: str
    quantity: float  # negative if it is sold
    side: Side | None  # None for the underlying
    strike: float = 0.0
    span: Span | None = None  # these three are None where the leg does not have its own
    vol: float | None = None
    paid: Typed | None = None


class Changes(NamedTuple):
    """What --then supposes."""

    years: float  # that pass
    inputs: Mapping[str, float]  # a new spot, vol or rate


def may_be_contracts(legs: Sequence[Leg]) -> bool:
    """Whether there are round lots of shares beside a few options, as in a covered call."""
    shares = [abs(leg.quantity) for leg in legs if not leg.side]
    options = [abs(leg.quantity) for leg in legs if leg.side]
    return bool(shares and options) and max(shares) >= 50 * max(options)
