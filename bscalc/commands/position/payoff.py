"""A position's profit at expiry. It is straight between the strikes, so all of this is exact."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import fsum
from typing import NamedTuple

from bscalc.commands.position.model import Position


class Payoff(NamedTuple):
    """The profit at a spot of 0 and at each strike, and its slope beyond the last."""

    corners: list[tuple[float, float]]
    slope: float

    @property
    def max_profit(self) -> float | None:
        return None if self.slope > 0 else max(profit for _, profit in self.corners)

    @property
    def max_loss(self) -> float | None:
        return None if self.slope < 0 else max(0.0, *(-profit for _, profit in self.corners))

    @property
    def breakevens(self) -> list[float]:
        """Where the profit crosses or touches 0; of a stretch that is 0 throughout, its ends."""
        found = []
        last, profit = self.corners[-1]
        beyond = [self.slope] if profit == 0 else []
        profits = [each for _, each in self.corners] + beyond
        for index, (spot, here) in enumerate(self.corners):
            if not here and spot and any(profits[max(index - 1, 0) : index + 2]):
                found.append(spot)
        for (low, below), (high, above) in pairwise(self.corners):
            if min(below, above) < 0 < max(below, above):
                found.append(low + (high - low) * below / (below - above))
        if min(profit, self.slope) < 0 < max(profit, self.slope):
            found.append(last - profit / self.slope)
        return sorted(found)

    def at(self, spot: float) -> float:
        for (low, below), (high, above) in pairwise(self.corners):
            if spot <= high:
                return below + (above - below) * (spot - low) / (high - low)
        last, profit = self.corners[-1]
        return profit + self.slope * (spot - last)

    def chance_of_profit(self, chance_above: Callable[[float], float]) -> float:
        ends = [0.0, *self.breakevens]
        above = [1.0, *map(chance_above, ends[1:]), 0.0]
        inside = [(low + high) / 2 for low, high in pairwise([*ends, 2 * ends[-1] + 2])]
        chances = (
            a - b for spot, (a, b) in zip(inside, pairwise(above), strict=True) if self.at(spot) > 0
        )
        return min(max(sum(chances), 0.0), 1.0)


def compute_payoff(position: Position) -> Payoff:
    held = position.holdings

    def profit(spot: float) -> float:
        return _net([-position.cost, *(each.size * each.at_expiry(spot) for each in held)])

    spots = sorted({0.0, *(each.leg.strike for each in held)})
    slope = _net([each.size for each in held if each.leg.side != "put"])
    return Payoff([(spot, profit(spot)) for spot in spots], slope)


def _net(terms: Sequence[float]) -> float:
    """Their sum, which is 0 if they cancel but for rounding, as 0.1 + 0.2 - 0.3 does."""
    total = fsum(terms)
    return 0.0 if abs(total) <= 1e-13 * max(map(abs, terms), default=0.0) else total
