"""The sizes at which a valid input is more likely to be in the wrong unit.

Flags and columns share these checks.
"""

import re
from collections.abc import Mapping, Sequence
from math import log10
from typing import NamedTuple

from bscalc.text.figures import echoed
from bscalc.text.messages import Message, warning


class Limits(NamedTuple):
    """The sizes from which a bare number looks like a percentage without its sign."""

    doubtful: float
    refused: float


VOL_LIMITS = Limits(doubtful=2 + 1e-15, refused=5)  # 2 itself passes in silence
RATE_LIMITS = Limits(doubtful=0.25, refused=1)
DOUBTFUL_YEARS = 20  # for a number with no unit
DOUBTFUL_MONTHS = 120

# The furthest listed strikes are some 30 times from the spot, and the smallest slip is 100.
_FAR_APART = 50.0
_SMALL_UNITS = {2: "cents or pence", 3: "thousandths"}  # by the power of ten
_THIRTY_SECONDS = r"(\d{2,3})['’]([0-2]\d|3[01])\d"  # a bond future's price: 102'277
_BOND_PRICES = range(90, 200)


def are_far_apart(spot: float, strike: float) -> bool:
    return strike >= _FAR_APART * spot > 0 or spot >= _FAR_APART * strike > 0


def check_sizes(
    spot: float, strike: float, typed: Sequence[str] = (), scales: Mapping[str, float] | None = None
) -> Message | None:
    """Warn if the spot and the strike seem to be in different units.

    `typed` has their text, and `scales` the factor on each of them that a table's column gives.
    It is empty for a lone row, of which either number may be the wrong one.
    """
    small, large = sorted((spot, strike))
    are_apart = are_far_apart(spot, strike)
    marked = [text.strip() for text in typed if "'" in text or "’" in text]
    ticks = [match for text in marked if (match := re.fullmatch(_THIRTY_SECONDS, text))]
    if ticks and (are_apart or all(int(match[1]) in _BOND_PRICES for match in ticks)):
        text, points, count = ticks[0].group(0, 1, 2)
        return warning(
            f"{text} is read as {text[:-4]}{text[-3:]}, but looks like a price in 32nds. "
            f"If so, give a decimal: {points}'{count} is {echoed(int(points) + int(count) / 32)}."
        )
    if not are_apart:
        return None
    key, other = ("strike", "spot") if strike > spot else ("spot", "strike")
    facts = (
        f"the {key} of {echoed(large)} is over {_FAR_APART:g} times the {other} of {echoed(small)}."
    )
    power = round(log10(large) - log10(small))
    factors = scales or {}
    if factors.get(other, 1) != 1:
        return warning(f"{facts} Check the factor of --scale {other}.")
    if factor := factors.get(key, 0) * 10.0**-power:  # which is 0 if no float is small enough
        remedy = f"use --scale {key}={echoed(factor)}"
    elif power in _SMALL_UNITS and scales != {}:
        remedy = f"type {echoed(large / 10**power)}"
    else:
        remedy = "give both in the same unit"
    return warning(f"{facts} Is it in {_SMALL_UNITS.get(power, 'another unit')}? If so, {remedy}.")
