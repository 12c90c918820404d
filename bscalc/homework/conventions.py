"""Figures that are right under another convention. Their verdicts stand, but they are no errors."""

from collections.abc import Callable, Sequence

from bscalc.homework.attempts import cut
from bscalc.homework.rounding import Room, could_be
from bscalc.homework.slips import IN_ONE_RESULT
from bscalc.homework.verdicts import FEWEST_DIGITS, Candidate, Check, Recipe
from bscalc.problem.typed import Answer
from bscalc.results.quantities import QUANTITIES

# Given a convention, this says whether the working would be marked as right under it.
Remark = Callable[[Recipe], bool]


def name_conventions(
    marked: Sequence[Check], judged: Sequence[Check], remark: Remark | None = None
) -> list[Check]:
    """`judged` has the same checks as they were before the marking, with every cause of each."""
    checks = list(map(_settle_unit, marked))
    figures = [each for each in checks if not each.other_unit]
    digits = sum(each.answer.number.digits for each in figures if each.is_error)
    if len(figures) < 2 or not digits:
        return checks
    for cause in _list_conventions(judged, may_be_guesses=digits > FEWEST_DIGITS):
        if all(_gives(cause.recipe, each) for each in figures) or (remark and remark(cause.recipe)):
            return [
                _excuse(each, cause) if each.is_error and not each.other_unit else each
                for each in checks
            ]
    return checks


def _list_conventions(judged: Sequence[Check], may_be_guesses: bool) -> list[Candidate]:
    """Only one that some figure points to is tried, since the others could fit by chance."""
    found: dict[Recipe, Candidate] = {}
    for check in (each for each in judged if may_be_guesses or not each.is_guess):
        for cause in filter(None, (*check.named, check.close_to)):
            if cause.nature == "convention" and cause.causes[0] not in IN_ONE_RESULT:
                found.setdefault(cause.recipe, cause)
    return list(found.values())


def _settle_unit(check: Check) -> Check:
    """Excuse a Greek that the inputs give in the other unit, or that the student's figures do."""
    if check.other_unit and not check.follows:
        typed, factor = check.answer.number, check.other_unit.value / check.exact
        for value in (x * factor for x in (check.exact, check.own_value) if x):
            if typed.fits(value) or typed.fits(cut(value, typed.places)):
                return _excuse(check, check.other_unit)
    return check._replace(other_unit=None)


def settle_own_unit(check: Check, raw: bool) -> Answer:
    """A Greek that nothing explains is in the other unit if it is that size, to a factor of 4."""
    answer, right = check.answer, check.own_value or check.exact
    is_open = check.is_error and (not check.named or "greek-scale" in check.causes)
    if not (check.target.unit and is_open and right) or answer.number.digits < FEWEST_DIGITS:
        return answer
    size = abs(right / answer.number.value if raw else answer.number.value / right)
    is_near = size > QUANTITIES[answer.key].divisor / 4 or check.other_unit
    is_in_a_third = check.rescaled and not check.rescaled.unit  # as a theta times 100 is
    return answer._replace(is_in_other_unit=bool(is_near) and not is_in_a_third)


def _gives(recipe: Recipe, check: Check) -> bool:
    target, room = check.target, Room(check.target.leeway, check.target.leeway)
    return any(could_be(check.answer.number, x, room) for x in target.redo(recipe))


def _excuse(check: Check, cause: Candidate) -> Check:
    """A figure's own form of the cause may have more to advise, as theta's has."""
    cause = next((each for each in check.named if each.recipe == cause.recipe), cause)
    return check._replace(convention=cause, named=[cause], close_to=None, is_guess=False, fits=())
