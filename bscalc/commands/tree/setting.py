"""A binomial tree as it is set."""

from typing import NamedTuple

from bscalc.given.problem import Problem
from bscalc.numerical.lattice import Lattice


class TreeShape(NamedTuple):
    """What was said of the tree. None stands for nothing."""

    steps: int | None
    method: str | None
    moves: tuple[float, float] | None  # u and d, in place of the vol
    step_rate: float | None  # in place of the rate


class TreeProblem(NamedTuple):
    problem: Problem
    shape: TreeShape
    lattice: Lattice
    has_time: bool  # with a step rate and no time, a step stands for a year

    @property
    def unknown(self) -> set[str]:
        """The fields of the option that are only stand-ins."""
        return {
            *(["vol"] if self.shape.moves else []),
            *([] if self.has_time else ["rate", "years"]),
        }
