"""Inputs that are valid, but more likely a slip than meant. Flags and columns share these."""

import re
from collections.abc import Sequence
from math import log10
from typing import NamedTuple

from bscalc.text.figures import echoed


class Limits(NamedTuple):
    """The sizes from which a bare number looks like a percentage without its sign."""

    doubtful: float
    refused: float


VOL_LIMITS = Limits(doubtful=2 + 1e-15, refused=5)  # 2 itself passes in silence
RATE_LIMITS = Limits(doubtful=0.25, refused=1)
DOUBTFUL_YEARS = 20  # for a number with no unit
DOUBTFUL_MONTHS = 120

# The furthest listed strikes are some 30 times from the spot, and the smallest slip is 100.
_FOLD = 50
_SMALL_UNITS = {2: "cents or pence", 3: "thousandths"}
_THIRTY_SECONDS = r"(\d{2,3})['’]([0-2]\d|3[01])\d"  # a bond future's price: 102'277


class Doubt(NamedTuple):
    """A likely slip, and the factor on one input that would undo it."""

    reason: str
    remedy: str  # for a single value; a column has --scale
    key: str
    factor: str
    question: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, (self.reason, self.question, self.remedy)))


def size_doubt(spot: float, strike: float, typed: Sequence[str] = ()) -> Doubt | None:
    """Whether the spot and the strike seem to be in different units. `typed` is their text."""
    small, large = sorted((spot, strike))
    key, other = ("strike", "spot") if strike > spot else ("spot", "strike")
    apart = bool(small) and large >= _FOLD * small
    ticks = [match for text in typed if (match := re.fullmatch(_THIRTY_SECONDS, text.strip()))]
    if ticks and (apart or all(90 <= int(match[1]) < 200 for match in ticks)):
        text, points, count = ticks[0].group(0, 1, 2)
        return Doubt(
            f"{text} is read as {text[:-4]}{text[-3:]}, but looks like a price in 32nds.",
            f"If so, give a decimal: {points}'{count} is {echoed(int(points) + int(count) / 32)}.",
            key,
            "",
        )
    if not apart:
        return None
    power = round(log10(large) - log10(small))
    reason = f"the {key} of {echoed(large)} is over {_FOLD} times the {other} of {echoed(small)}."
    question = f"Is it in {_SMALL_UNITS.get(power, 'another unit')}?"
    remedy = "If so, give both in the same one."
    if power in _SMALL_UNITS:
        remedy = f"If so, type {echoed(large / 10**power)}."
    return Doubt(reason, remedy, key, echoed(10.0**-power), question)
