"""Which binomial tree answers a question."""

from collections.abc import Sequence

from bscalc.numerical.lattice import METHODS, MOST_STEPS, Lattice, lattice_for, steps_wanted
from bscalc.numerical.market import Market


def choose_lattice(
    markets: Sequence[Market], american: bool, method: str | None, steps: int | None
) -> tuple[Lattice, list[str]]:
    """The tree for the method and steps asked for, if any were, and a note on each surprise."""
    notes = []
    by_default = steps is None
    method = method or ("lr" if by_default else "crr")
    if steps is None:
        steps = max(steps_wanted(each, american) for each in markets)
    if steps > MOST_STEPS:
        steps = MOST_STEPS - 1
        notes.append(
            f"this option would want more than {MOST_STEPS} steps, so its price may be off "
            "by more than 0.002 on a spot of 100."
        )
    lattice = lattice_for(markets[0], method, steps)
    if lattice.method != method:
        notes.append(
            f"there is no {METHODS[method]} tree for these inputs, so the forward tree is used."
        )
    elif lattice.steps != steps:
        notes.append(f"Leisen-Reimer needs an odd number of steps, so it takes {lattice.steps}.")
    elif by_default and method != "lr":
        notes.append("the default steps suit --method lr. This method converges more slowly.")
    return lattice, notes
