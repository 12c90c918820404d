"""Numbers with the digits that they were typed with."""

from typing import NamedTuple

from bscalc.core.errors import InputError


class TypedNumber(NamedTuple):
    """A number, and how it was written."""

    value: float
    places: int  # decimal places: 2 for 0.30, and for 30%
    percent: bool = False
    money: bool = False
    scale: float = 1.0  # what the number as typed has been multiplied by

    @property
    def unit(self) -> float:
        """One in the last digit."""
        return float(f"1e{-self.places}") * self.scale

    @property
    def digits(self) -> int:
        """How many significant digits it has."""
        return len(str(round(min(abs(self.value) / self.unit, 1e18)))) if self.unit else 18

    def times(self, factor: float) -> "TypedNumber":
        return TypedNumber(self.value * factor, self.places, scale=self.scale * factor)

    def in_money(self, spot: float) -> "TypedNumber":
        """A premium that was typed as a percentage is that share of the spot."""
        return self.times(spot) if self.percent else self

    def fits(self, exact: float, leeway: float = 0.0) -> bool:
        """Say whether `exact`, give or take the leeway, rounds to this: at the digits typed, and
        no more than a float holds."""
        return abs(exact - self.value) <= leeway + self.unit / 2 + 1e-13 * abs(exact)


def find_middle(bid: TypedNumber, ask: TypedNumber) -> TypedNumber:
    """Return the middle of a quote. It is as precise as the more precise of the two."""
    if bid.percent != ask.percent:
        raise InputError("only one of the bid and the ask has a % sign. Give both in one unit.")
    places = max(bid.places, ask.places)
    return TypedNumber((bid.value + ask.value) / 2, places, bid.percent, scale=bid.scale)


# The steps on the way to the formula's price that are results too, or are named for a side.
STEP_KEYS = ("prepaid_forward", "pv_strike", "d1", "d2", "N(d1)", "N(-d1)", "N(d2)", "N(-d2)")
COMPLEMENTS = {"N(d1)": "N(-d1)", "N(-d1)": "N(d1)", "N(d2)": "N(-d2)", "N(-d2)": "N(d2)"}
DENSITY = "n(d1)"  # the height of the normal curve, under its name in --explain


class Answer(NamedTuple):
    key: str  # a result's, a step's, or call or put for that side's price
    number: TypedNumber
    text: str
    is_in_other_unit: bool = False  # a Greek that is marked as if --raw were added, or left out
