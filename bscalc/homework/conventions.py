"""Figures that are right under another convention. Their verdicts stand, but they are no errors."""

from collections.abc import Sequence

from bscalc.homework.attempts import cut
from bscalc.homework.rounding import Room, could_be
from bscalc.homework.slips import IN_ONE_RESULT, SLIPS
from bscalc.homework.verdicts import FEWEST_DIGITS, Candidate, Check, Recipe

# With no table, or with one read in any of the usual ways.
_READINGS = ("z-table", "d-cut", "n-rounded", "n-cut", "interpolated")
_TABLES: list[Recipe] = [(), *((x,) for x in SLIPS if x.cause in _READINGS and x.is_usual)]


def name_conventions(marked: Sequence[Check], judged: Sequence[Check]) -> list[Check]:
    """`judged` has the same checks as they were before the marking, with every cause of each."""
    checks = list(map(_settle_unit, marked))
    figures = [before for before, after in zip(marked, checks, strict=True) if not after.other_unit]
    if len(figures) < 2 or not any(each.is_error for each in figures):
        return checks
    for check in judged:
        for cause in (*check.named, *filter(None, [check.close_to])):
            is_sure = not check.is_guess or _count_telling(figures) > 1
            if is_sure and _gives_every_figure(cause, figures):
                return [
                    _excuse(each, cause) if each.is_error and not each.other_unit else each
                    for each in checks
                ]
    return checks


def _settle_unit(check: Check) -> Check:
    """Excuse a Greek that the inputs give in the other unit, or that the student's figures do."""
    if check.other_unit and not check.follows:
        typed = check.answer.number
        exact, own = (x and x * _factor(check) for x in (check.exact, check.own_value))
        for value in filter(None, (exact, own)):
            if typed.fits(value) or typed.fits(cut(value, typed.places)):
                own_value = None if value == exact else own
                return _excuse(check, check.other_unit)._replace(own_value=own_value)
    return check._replace(other_unit=None)


def _factor(check: Check) -> float:
    return check.other_unit.value / check.exact if check.other_unit else 1.0


def _count_telling(figures: Sequence[Check]) -> int:
    return sum(x.is_error and x.answer.number.digits >= FEWEST_DIGITS for x in figures)


def _gives_every_figure(cause: Candidate, figures: Sequence[Check]) -> bool:
    if cause.nature != "convention" or cause.causes[0] in IN_ONE_RESULT:
        return False
    recipes = ((*cause.recipe, *table) for table in _TABLES)
    return any(all(_gives(recipe, each) for each in figures) for recipe in recipes)


def _gives(recipe: Recipe, check: Check) -> bool:
    target, room = check.target, Room(check.target.leeway, check.target.leeway)
    values = (x * factor for x in target.redo(recipe) for factor in {1.0, _factor(check)})
    return any(could_be(check.answer.number, x, room) for x in values)


def _excuse(check: Check, cause: Candidate) -> Check:
    return check._replace(convention=cause, named=[cause], close_to=None, is_guess=False, fits=())
