"""Leads for an answer that no slip explains: one input that would make it right, or its unit."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import isclose

from bscalc.core.option import DAYS_PER_YEAR
from bscalc.homework.attempts import Attempt
from bscalc.homework.targets import describe_unit
from bscalc.homework.verdicts import Check, Fit, Rescaled
from bscalc.problem.model import Problem
from bscalc.problem.typed import TypedNumber
from bscalc.questions.axes import vary_input
from bscalc.questions.implied import imply_or_default
from bscalc.questions.solve import evaluate_each, result_function, search_input
from bscalc.results.availability import has_formula
from bscalc.results.quantities import QUANTITIES

_INPUTS = ("vol", "days", "spot", "rate")
_MISTAKEN_FOR = {"spot": ["strike"], "vol": ["yield", "rate"], "rate": ["yield", "vol"], "days": []}
_MISPLACED_POINTS = {10: "10 times", 100: "100 times", 0.1: "a tenth of", 0.01: "a hundredth of"}
_ROUGHLY = 1.15

_Results = Callable[[Sequence[Problem]], Sequence[float | None]]


def find_other_scale(check: Check, right: Attempt, raw: bool) -> Rescaled | None:
    """Notice a Greek that is roughly 100 or 365 times too large or too small."""
    quantity, exact = QUANTITIES.get(right.key), check.target.right
    if not (quantity and quantity.is_greek and exact) or check.verdict == "correct":
        return None
    size = check.answer.number.value / exact
    other_unit = 1 / quantity.divisor if raw else quantity.divisor
    for factor in (100, DAYS_PER_YEAR, 1 / 100, 1 / DAYS_PER_YEAR):
        if 1 / _ROUGHLY < size / factor < _ROUGHLY:
            unit = describe_unit(right.key, not raw) if factor == other_unit else ""
            return Rescaled(factor, exact * factor, unit)
    return None


def find_fits(check: Check, right: Attempt, raw: bool) -> list[Fit]:
    """For a wrong price or Greek that no cause explains. The most telling fit comes first."""
    quantity, problem, typed = QUANTITIES.get(right.key), right.problem, check.answer.number
    is_open = check.verdict == "wrong" and not check.explanations and not check.target.impossible
    if not (is_open and quantity and (quantity.is_greek or right.key == "price")):
        return []
    results = result_function(right.side, right.key, raw)
    if right.method:
        results = partial(evaluate_each, lambda each: right._replace(problem=each).value)
    round_fits, others = [], []
    for key, root in _solve_for_each_input(right, results, typed.value):
        if fit := _find_round_fit(problem, Fit(key, root), results, typed):
            round_fits.append(fit)
        else:
            others.append(Fit(key, root))
    return [*_days_first(round_fits), *_days_first(others)]


def _solve_for_each_input(
    right: Attempt, results: _Results, answer: float
) -> Iterator[tuple[str, float]]:
    """Yield each input with its value, nearest to the given one, that would give the answer."""
    problem = right.problem
    keys = _INPUTS if right.method or has_formula(problem.option) else ["vol"]
    for key in (key for key in keys if key not in problem.unknown):
        if key == "vol" and right.key == "price" and not right.method:
            vol = imply_or_default(0.0, problem.option, right.side, answer)
            roots = [vol] if vol else []
        else:
            roots = search_input(problem, key, results, answer).roots
        if roots:
            yield key, min(roots, key=lambda each: abs(each - problem.value_of(key)))


def _find_round_fit(
    problem: Problem, fit: Fit, results: _Results, typed: TypedNumber
) -> Fit | None:
    remarks = _list_round_values(problem, fit.key, fit.value)
    trials = vary_input(problem, fit.key, remarks)
    for value, result in zip(trials, results(list(trials.values())), strict=True):
        if result is not None and typed.fits(result):
            return Fit(fit.key, value, remarks[value])
    return None


def _days_first(fits: list[Fit]) -> list[Fit]:
    return sorted(fits, key=lambda each: each.key != "days")


def _list_round_values(problem: Problem, key: str, root: float) -> dict[float, str]:
    """Return the values near the root that a student might have used, and what each points to."""
    given = problem.value_of(key)
    values = {given * by: f"{words} the one given" for by, words in _MISPLACED_POINTS.items()}
    values |= {problem.value_of(each): f"the {each}" for each in _MISTAKEN_FOR[key]}
    near = {x: remark for x, remark in values.items() if x and isclose(x, root, rel_tol=0.01)}
    # A whole number of days points to nothing, since one nearly always fits.
    if key == "days" and root > 0.5:
        near.setdefault(float(round(root)), "")
    return near
