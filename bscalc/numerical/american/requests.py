"""What the grid is asked for, and what it answers."""

from typing import Literal, NamedTuple

from bscalc.numerical.market import Market

Exercise = Literal["at expiry", "on ex-dates", "at any time"]
NODES_A_SIDE = 4  # the fewest that a profile has on each side of the spot


class GridRequest(NamedTuple):
    """One option, to be rolled back from expiry to today. No dividend may be due today."""

    market: Market
    exercise: Exercise
    level: int  # each has four times the steps of the last, and twice the nodes
    zooms: int  # each gives the first eighth of what is left of today's interval its own grid
    spread: float = 0.0  # in ln S: how far from the spot today's values are wanted


class Profile(NamedTuple):
    """Today's values at a row of nodes, with the spot's in the middle."""

    h: float  # between nodes, in the logarithm of the stock's lognormal part
    values: list[float]

    @property
    def middle(self) -> int:
        """The index of the spot's node."""
        return len(self.values) // 2

    def value(self, nodes_up: int = 0) -> float:
        """Return the value at the spot, or that many nodes above it."""
        return self.values[self.middle + nodes_up]
