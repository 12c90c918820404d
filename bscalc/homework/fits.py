"""Which single input would make a wrong answer right. This finds slips that no list has."""

from functools import partial
from math import isclose

from bscalc.given.problem import Problem
from bscalc.homework.attempts import Attempt
from bscalc.homework.verdicts import Check, Fit
from bscalc.questions.axes import changed_to_each
from bscalc.questions.implied import vol_or
from bscalc.questions.solve import in_turn, results_of, searched
from bscalc.results.quantities import QUANTITIES
from bscalc.results.values import has_formula

_INPUTS = ("vol", "days", "spot", "rate")


def with_fits(check: Check, right: Attempt, raw: bool) -> Check:
    """For a wrong price or Greek that no cause explains. The most telling fit comes first."""
    quantity, problem, typed = QUANTITIES.get(right.key), right.problem, check.answer.number
    is_open = check.verdict == "wrong" and not check.explanations and not check.target.impossible
    if not (is_open and quantity and (quantity.is_greek or right.key == "price")):
        return check

    results = results_of(right.side, right.key, raw)
    if right.method:
        results = partial(in_turn, lambda each: right._replace(problem=each).value)
    fits = []
    for key in _INPUTS if right.method or has_formula(problem.option) else ["vol"]:
        if key in problem.unknown:
            continue
        if key == "vol" and right.key == "price" and not right.method:
            roots = [vol for vol in [vol_or(0.0, problem.option, right.side, typed.value)] if vol]
        else:
            roots = searched(problem, key, results, typed.value).roots
        if roots:
            value = min(roots, key=lambda root: abs(root - problem.value_of(key)))
            telling = _telling(problem, key, value)
            trials = changed_to_each(problem, key, telling)
            found = zip(trials, results(list(trials.values())), strict=True)
            neat = (Fit(key, x, telling[x]) for x, y in found if y is not None and typed.fits(y))
            fits.append(next(neat, Fit(key, value)))
    return check._replace(fits=sorted(fits, key=lambda each: (not each.remark, each.key != "days")))


def _telling(problem: Problem, key: str, value: float) -> dict[float, str]:
    """Values close to this one that would point to a slip, and what each is."""
    if key == "days":
        return {float(round(value)): "a whole number"} if value > 0.5 else {}
    others = ["strike"] if key == "spot" else ["vol", "rate", "yield"]
    values = {problem.value_of(each): f"the {each}" for each in reversed(others) if each != key}
    return {x: what for x, what in values.items() if x and isclose(x, value, rel_tol=0.01)}
