"""A call and a put on the same terms, with their prices."""

from typing import NamedTuple

from bscalc.core.legs import legs_of
from bscalc.given.problem import Problem


class Parity(NamedTuple):
    problem: Problem  # which has no vol
    call_price: float
    put_price: float
    solved: str | None  # the key of what was left out
    slack: float = 0.0  # the gap that the prices' rounding could explain

    @property
    def gap(self) -> float:
        """By how much the call less the put is dearer than the forward contract that they make."""
        if self.solved:
            return 0.0
        return self.call_price - self.put_price - legs_of(self.problem.option).parity

    @property
    def holds(self) -> bool:
        return abs(self.gap) <= self.slack
