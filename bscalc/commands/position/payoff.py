"""A position's profit at expiry, as straight lines between corners.

With one expiry the corners are the strikes, so all of this is exact.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import fsum
from typing import NamedTuple

from bscalc.commands.position.model import Position


class Corner(NamedTuple):
    spot: float
    profit: float


class Payoff(NamedTuple):
    corners: list[Corner]  # from a spot of 0
    slope: float  # beyond the last

    @property
    def max_profit(self) -> float | None:
        return None if self.slope > 0 else max(each.profit for each in self.corners)

    @property
    def max_loss(self) -> float | None:
        return None if self.slope < 0 else max(0.0, *(-each.profit for each in self.corners))

    @property
    def breakevens(self) -> list[float]:
        """Where the profit crosses or touches 0; of a stretch that is 0 throughout, its ends."""
        found, last = [], self.corners[-1]
        profits = [each.profit for each in self.corners] + ([] if last.profit else [self.slope])
        for index, (spot, profit) in enumerate(self.corners):
            if not profit and spot and any(profits[max(index - 1, 0) : index + 2]):
                found.append(spot)
        for (low, below), (high, above) in pairwise(self.corners):
            if are_opposite(below, above):
                found.append(low + (high - low) * below / (below - above))
        if are_opposite(last.profit, self.slope):
            found.append(last.spot - last.profit / self.slope)
        return sorted(found)

    def at(self, spot: float) -> float:
        for (low, below), (high, above) in pairwise(self.corners):
            if spot <= high:
                return below + (above - below) * (spot - low) / (high - low)
        last = self.corners[-1]
        return last.profit + self.slope * (spot - last.spot)

    def chance_of_profit(self, chance_above: Callable[[float], float]) -> float:
        """Add up the chances of the ranges between break-evens in which there is a profit."""
        ends = [0.0, *self.breakevens]
        chances = [1.0, *map(chance_above, ends[1:]), 0.0]
        ends.append(2 * ends[-1] + 2)  # any spot beyond the last will do
        total = 0.0
        for (low, high), (at_low, at_high) in zip(pairwise(ends), pairwise(chances), strict=True):
            if self.at((low + high) / 2) > 0:
                total += at_low - at_high
        return min(max(total, 0.0), 1.0)


def are_opposite(a: float, b: float) -> bool:
    return min(a, b) < 0 < max(a, b)


def compute_payoff(position: Position) -> Payoff:
    """Return the payoff of a position whose options all expire together."""
    held, years = position.holdings, position.first_expiry

    def profit(spot: float) -> float:
        return _add_up([-position.cost, *(each.size * each.payoff(spot, years) for each in held)])

    slope = _add_up([each.size for each in held if each.leg.side != "put"])
    return Payoff([Corner(spot, profit(spot)) for spot in (0.0, *position.corners)], slope)


def _add_up(terms: Sequence[float]) -> float:
    """Return their sum, which is 0 if they cancel but for rounding, as 0.1 + 0.2 - 0.3 does."""
    total = fsum(terms)
    return 0.0 if abs(total) <= 1e-13 * max(map(abs, terms), default=0.0) else total
