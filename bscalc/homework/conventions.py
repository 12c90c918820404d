"""Figures that are right under another convention. Their verdicts stand, but they are no errors."""

from collections.abc import Sequence

from bscalc.homework.rounding import Room, could_be
from bscalc.homework.slips import IN_ONE_RESULT, SLIPS
from bscalc.homework.verdicts import FEWEST_DIGITS, Candidate, Check, Recipe

# With no table, or with one read in any of the usual ways.
_TABLES: list[Recipe] = [
    (),
    *((x,) for x in SLIPS if x.cause in ("z-table", "d-cut", "interpolated") and x.is_usual),
]


def name_conventions(marked: Sequence[Check], judged: Sequence[Check]) -> list[Check]:
    """`judged` has the same checks as they were before the marking, with every cause of each."""
    checks = [_excuse(each, each.other_unit) if each.other_unit else each for each in marked]
    figures = [each for each in checks if not each.other_unit]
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


def _count_telling(figures: Sequence[Check]) -> int:
    return sum(x.is_error and x.answer.number.digits >= FEWEST_DIGITS for x in figures)


def _gives_every_figure(cause: Candidate, figures: Sequence[Check]) -> bool:
    if cause.nature != "convention" or cause.causes[0] in IN_ONE_RESULT:
        return False
    recipes = ((*cause.recipe, *table) for table in _TABLES)
    return any(all(_gives(recipe, each) for each in figures) for recipe in recipes)


def _gives(recipe: Recipe, check: Check) -> bool:
    target = check.target
    room = max(target.rounding_room, target.leeway)
    return any(could_be(check.answer.number, x, Room(room, room)) for x in target.redo(recipe))


def _excuse(check: Check, cause: Candidate) -> Check:
    return check._replace(convention=cause, named=[cause], close_to=None, is_guess=False, fits=())
