"""Which single input would make a wrong answer right. This finds slips that no list has."""

from functools import partial
from math import isclose

from bscalc.homework.attempts import Attempt
from bscalc.homework.verdicts import Check, Fit
from bscalc.problem.model import Problem
from bscalc.questions.axes import vary_input
from bscalc.questions.implied import imply_or_default
from bscalc.questions.solve import evaluate_each, result_function, search_input
from bscalc.results.availability import has_formula
from bscalc.results.quantities import QUANTITIES

_INPUTS = ("vol", "days", "spot", "rate")


def add_fits(check: Check, right: Attempt, raw: bool) -> Check:
    """For a wrong price or Greek that no cause explains. The most telling fit comes first."""
    quantity, problem, typed = QUANTITIES.get(right.key), right.problem, check.answer.number
    is_open = check.verdict == "wrong" and not check.explanations and not check.target.impossible
    if not (is_open and quantity and (quantity.is_greek or right.key == "price")):
        return check

    results = result_function(right.side, right.key, raw)
    if right.method:
        results = partial(evaluate_each, lambda each: right._replace(problem=each).value)
    fits = []
    for key in _INPUTS if right.method or has_formula(problem.option) else ["vol"]:
        if key in problem.unknown:
            continue
        if key == "vol" and right.key == "price" and not right.method:
            roots = [
                vol
                for vol in [imply_or_default(0.0, problem.option, right.side, typed.value)]
                if vol
            ]
        else:
            roots = search_input(problem, key, results, typed.value).roots
        if roots:
            value = min(roots, key=lambda root: abs(root - problem.value_of(key)))
            telling = _telling(problem, key, value)
            trials = vary_input(problem, key, telling)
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
