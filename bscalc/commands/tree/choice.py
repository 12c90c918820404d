"""Which binomial tree answers a question."""

from collections.abc import Sequence
from math import log1p

from bscalc.commands.tree.results import within_floats
from bscalc.commands.tree.setting import TreeProblem, TreeShape
from bscalc.core.errors import InputError
from bscalc.core.option import Option, Side
from bscalc.core.sensitivities import Values
from bscalc.given.problem import Inputs, edge_notes, problem_of, require_escrowed
from bscalc.given.times import YEARS, Span
from bscalc.numerical.lattice import (
    METHODS,
    MOST_STEPS,
    RELATIVE_ERROR,
    Lattice,
    given_lattice,
    lattice_for,
    steps_wanted,
)
from bscalc.numerical.market import Market, market_of
from bscalc.results.values import results
from bscalc.text.figures import figure
from bscalc.text.phrases import listed


def tree_problem(
    inputs: Inputs, shape: TreeShape, sides: Sequence[Side]
) -> tuple[TreeProblem, list[str]]:
    """The tree to grow, and a note on each surprise."""
    has_time, inputs = "time" in inputs, inputs.copy()
    if shape.step_rate is not None and shape.steps:
        if not has_time and {"yield", "foreign_rate", "divs"} & set(inputs):
            raise InputError(
                "a yield or a dividend needs the length of the tree. Add the time, with -T."
            )
        span = inputs.setdefault("time", Span(shape.steps, YEARS))
        if not span.years:
            raise InputError("--step-rate needs steps that take some time. Give a time above 0.")
        inputs["rate"] = shape.steps * log1p(shape.step_rate) / span.years
    problem = problem_of(inputs)
    require_escrowed(problem, "tree")
    markets = [market_of(problem.option, side) for side in sides]
    with within_floats():
        if shape.moves and shape.steps:
            return TreeProblem(
                problem, shape, given_lattice(markets[0], shape.steps, *shape.moves), has_time
            ), []
        lattice, notes = _lattice(markets, "american" in inputs, shape.method, shape.steps)
    if shape.step_rate is not None and lattice.steps != shape.steps:
        raise InputError("--method lr needs an odd number of steps. Change --steps or --method.")
    return TreeProblem(problem, shape, lattice, has_time), [*edge_notes(problem.option), *notes]


def _lattice(
    markets: Sequence[Market], american: bool, method: str | None, steps: int | None
) -> tuple[Lattice, list[str]]:
    """For the method and the steps asked for, if any were."""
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


def shortfall(option: Option, side: Side, values: Values) -> str | None:
    """A warning, if the raw values of a default American tree are not as good as it promises.

    No count of steps resolves an ex-date that is only days away, or a vol near 0.
    """
    keys = ["price", "delta", "gamma"]
    try:
        true = results(option, side, keys)
    except InputError:
        return None
    allowed = (
        RELATIVE_ERROR * option.spot,
        0.005,
        0.05 * (true["gamma"] or 0) + 0.01 / option.spot,
    )
    off = [
        f"{key} {figure(true[key])}"
        for key, most in zip(keys, allowed, strict=True)
        if values[key] is not None and abs((values[key] or 0) - (true[key] or 0)) > most
    ]
    if not off:
        return None
    return (
        f"the tree cannot resolve this {side} to its usual accuracy. "
        f"bscalc {side} --american gives {listed(off)}."
    )
