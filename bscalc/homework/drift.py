"""Which of a student's roundings did most to move their last figure."""

from collections.abc import Mapping
from itertools import pairwise

from bscalc.homework.attempts import cut, rounded
from bscalc.homework.rules import Method, trace, work_out
from bscalc.homework.verdicts import Check, Drift
from bscalc.problem.typed import TypedNumber


def find_drift(check: Check, method: Method, earlier: Mapping[str, TypedNumber]) -> Drift | None:
    """Put their figures in, one at a time and in order, and see how far each moves the result."""
    step, typed = check.target.step, check.answer.number.value
    names = [name for name in trace(method, step)[:-1] if name in earlier]

    def work(name: str, count: int) -> float:
        known = {each: earlier[each].value for each in names[:count]}
        return work_out(method, trace(method, name, known), known)

    try:
        values = [*(work(step, count) for count in range(len(names) + 1)), typed]
    except (ArithmeticError, ValueError):  # such figures cannot be worked on
        return None
    moves = [(after - before) * (typed - values[0]) for before, after in pairwise(values)]
    most = moves.index(max(moves))
    if most == len(names):
        return Drift(step)
    name, rule = names[most], method[names[most]]
    if rule.kind == "area" and method[rule.sources[0]].kind == "row":
        d = work(rule.sources[0], most)
        for row in (rounded(d, 2), cut(d, 2)):
            if row != d and earlier[name].fits(rule.how(row)) and name.startswith("N("):
                return Drift(name, row=-row if "-" in name else row)
    return Drift(name)
