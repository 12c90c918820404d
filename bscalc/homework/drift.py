"""Which of a student's roundings did most to move their last figure."""

from collections.abc import Mapping

from bscalc.homework.attempts import cut, rounded
from bscalc.homework.rules import Method, trace, work_out
from bscalc.homework.verdicts import Drift
from bscalc.problem.typed import TypedNumber

_TABLE_PLACES = 4
_DS = {"d1", "d2"}


def find_drift(step: str, method: Method, figures: Mapping[str, TypedNumber]) -> Drift | None:
    """Name a d only if rounding the d's gave most of the gap.

    An error that both share cancels in a price, and one that they inherit is not theirs.
    """
    drift = _follow_back(step, method, figures)
    if drift.step == step or drift.step not in _DS:
        return drift

    def redo(names: set[str]) -> float:
        own = {name: figures[name].value for name in names}
        return work_out(method, trace(method, step, own), own)

    before_n = {name for name in figures if name != step and not name.startswith("N(")}
    from_ds = redo(before_n) - redo(before_n - _DS)
    return drift if 2 * abs(from_ds) > abs(figures[step].value - redo(set())) else None


def _follow_back(step: str, method: Method, figures: Mapping[str, TypedNumber]) -> Drift:
    """Follow the gap back from a step, each time to the typed figure that gives most of it."""
    path, typed = trace(method, step, figures), figures[step]
    own = {name: figures[name].value for name in path[:-1] if name in figures}
    exact = {name: work_out(method, trace(method, name), {}) for name in own}
    right = work_out(method, path, exact)
    moves = {name: work_out(method, path, exact | {name: own[name]}) - right for name in own}
    moves[step] = typed.value - work_out(method, path, own)
    most = max(moves, key=lambda name: moves[name] * (typed.value - right))
    if most != step:  # What moves d1 moves d2 alike, and so hardly moves the result.
        return Drift(most) if method[most].kind == "ratio" else _follow_back(most, method, figures)
    if step.startswith("N(") and typed.places >= _TABLE_PLACES and path[-2].startswith("_row"):
        d = work_out(method, path[:-1], own)
        for row in (rounded(d, 2), cut(d, 2)):
            if row != d and typed.fits(method[step].how(row)):
                return Drift(step, row=-row if "-" in step else row)
    return Drift(step)
