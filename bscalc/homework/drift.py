"""Which of a student's roundings did most to move their last figure."""

from collections.abc import Mapping

from bscalc.homework.attempts import cut, rounded
from bscalc.homework.rules import Method, trace, work_out
from bscalc.homework.verdicts import Drift
from bscalc.problem.typed import TypedNumber

_TABLE_PLACES = 4


def find_drift(step: str, method: Method, figures: Mapping[str, TypedNumber]) -> Drift:
    """Follow the gap back from a step, each time to the typed figure that gives most of it."""
    path, typed = trace(method, step, figures), figures[step]
    own = {name: figures[name].value for name in path[:-1] if name in figures}
    exact = {name: work_out(method, trace(method, name), {}) for name in own}
    right = work_out(method, path, exact)
    moves = {name: work_out(method, path, exact | {name: own[name]}) - right for name in own}
    moves[step] = typed.value - work_out(method, path, own)
    most = max(moves, key=lambda name: moves[name] * (typed.value - right))
    if most != step:  # What moves d1 moves d2 alike, and so hardly moves the result.
        return Drift(most) if method[most].kind == "ratio" else find_drift(most, method, figures)
    if step.startswith("N(") and typed.places >= _TABLE_PLACES and path[-2].startswith("_row"):
        d = work_out(method, path[:-1], own)
        for row in (rounded(d, 2), cut(d, 2)):
            if row != d and typed.fits(method[step].how(row)):
                return Drift(step, row=-row if "-" in step else row)
    return Drift(step)
