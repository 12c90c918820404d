"""Among several steps, a cause is named only if it fits all the student's figures."""

from collections.abc import Sequence
from math import isfinite

from bscalc.homework.habits import list_habits
from bscalc.homework.rounding import Room, Route, could_be
from bscalc.homework.rules import Method
from bscalc.homework.verdicts import Candidate, Check


def keep_fitting_causes(checks: Sequence[Check], method: Method, places: int) -> list[Check]:
    return [_keep_fitting(each, checks, method, places) for each in checks]


def _keep_fitting(check: Check, checks: Sequence[Check], method: Method, places: int) -> Check:
    """A step that follows needs no cause."""
    others = [each for each in checks if each is not check]

    def fits(cause: Candidate) -> bool:
        if check.follows or (cause.nature == "habit") != (check.verdict == "rounding"):
            return False
        return all(_allows(each, cause, check, method, places) for each in others)

    named = list(filter(fits, check.named))
    close_to = check.close_to if check.close_to and fits(check.close_to) else None
    is_guess = check.is_guess and bool(named or close_to)
    return check._replace(named=named, close_to=close_to, is_guess=is_guess)


def _allows(other: Check, cause: Candidate, check: Check, method: Method, places: int) -> bool:
    """Say whether another figure leaves room for a cause that was found for this check."""
    step, typed, values = other.target.step, other.answer.number, other.target.redo(cause.recipe)
    if step == check.target.step or any(could_be(typed, each) for each in values):
        return True
    if other.place < check.place:  # unless each error plainly has a cause of its own
        return other.is_error and bool(other.named) and not (other.is_guess or check.is_guess)
    if other.is_error:
        return True
    if step not in method:
        return False
    # A later figure has been through more rounding, so it need only be near.
    spread = _find_spread(Route(method, other, {}, places), places)
    return any(could_be(typed, each, Room(spread, spread)) for each in values)


def _find_spread(route: Route, places: int) -> float:
    """Return the most that any rounding moves a step."""
    values = route.list_values(list_habits(places))
    moves = (abs(each - route.value) for each in values if isfinite(each))
    return max(moves, default=0.0) + sum(route.room)
