"""Marking as a teacher does: each step against the student's own earlier figures."""

from collections.abc import Iterator, Sequence
from math import isfinite

from bscalc.homework.rounding import Reach, Room, Written, could_be, count_places, find_reach
from bscalc.homework.rules import Method
from bscalc.homework.verdicts import Candidate, Check
from bscalc.problem.typed import TypedNumber


def mark_steps(checks: Sequence[Check], methods: Sequence[Method]) -> list[Check]:
    """Return the checks, in the same order, each marked in the light of the others."""
    if len(checks) == 1 and (checks[0].target.is_an_answer or checks[0].named):
        return list(checks)  # since no other figure tells what is hidden behind it
    order = list(methods[0])
    marked = [
        each._replace(
            place=order.index(step) if (step := each.target.step) in order else len(order)
        )
        for each in checks
    ]
    in_order = sorted(range(len(marked)), key=lambda at: marked[at].place)
    places = _count_working_places(marked, methods[0])
    figures: dict[str, TypedNumber] = {}
    sound: dict[str, TypedNumber] | None = None  # those before the first error, once there is one
    for at in in_order:
        step = marked[at].target.step
        figures.pop(step, None)  # a second try at one step does not follow from the first
        earlier = [marked[each] for each in in_order[: in_order.index(at)]]
        marked[at] = _mark(marked[at], methods, figures, sound, places)
        if marked[at].is_error and _has_a_sure_habit(marked[at], earlier):
            marked[at] = marked[at]._replace(verdict="rounding", own_value=None)
        if marked[at].is_error and sound is None:
            sound = dict(figures)
        if step in order:
            figures[step] = marked[at].answer.number
    return [_keep_fitting_causes(each, marked, methods, places) for each in marked]


def _count_working_places(checks: Sequence[Check], method: Method) -> int:
    """A table has four places whatever the student's habit, so an N tells nothing of that."""
    telling = (x for x in checks if x.target.step in method and not x.target.is_a_result)
    counts = (x.answer.number for x in telling if method[x.target.step].kind != "area")
    return min(max([2, *map(count_places, counts)]), 4)


def _list_reaches(
    check: Check, methods: Sequence[Method], figures: Written, places: int
) -> Iterator[Reach]:
    step, typed = check.target.step, check.answer.number
    earlier = {name: figure for name, figure in figures.items() if name != step}
    return (find_reach(each, step, typed, earlier, places) for each in methods if step in each)


def _mark(
    check: Check, methods: Sequence[Method], figures: Written, sound: Written | None, places: int
) -> Check:
    typed, is_possible = check.answer.number, not check.target.impossible
    if check.verdict == "correct":
        return check
    own_values = []
    for reach in _list_reaches(check, methods, figures, places):
        own_values.append(reach.values[0] if reach.sources and isfinite(reach.values[0]) else None)
        if (value := reach.find(typed)) is None:
            continue
        followed = check._replace(follows=True, own_value=value) if reach.sources else check
        if sound is not None and not set(reach.sources) <= set(sound):
            return followed
        if is_possible:
            return followed._replace(verdict="rounding")
    # A step that is right but for rounding is no error, whatever an earlier error would give.
    if sound is not None and is_possible:
        has_a_habit = check.verdict == "rounding" and not check.is_guess
        reaches = _list_reaches(check, methods[:1], sound, places)
        if has_a_habit or any(could_be(typed, each.values[0], each.room) for each in reaches):
            return check._replace(verdict="rounding")
    # An implied vol comes from trial prices, whose rounding no step shows.
    if not own_values or (check.answer.key == "iv" and check.verdict == "rounding"):
        return check._replace(verdict="wrong") if check.is_guess else check
    return check._replace(verdict="wrong", own_value=own_values[0])


def _has_a_sure_habit(check: Check, earlier: Sequence[Check]) -> bool:
    """Some ways of rounding are known only as slips, such as reading between a table's rows."""
    habits = (each for each in check.named if each.nature == "habit")
    is_sure = not (check.is_guess or check.target.impossible)
    return is_sure and any(all(_gives(habit, each) for each in earlier) for habit in habits)


def _gives(cause: Candidate, other: Check) -> bool:
    return any(could_be(other.answer.number, each) for each in other.target.redo(cause.recipe))


def _keep_fitting_causes(
    check: Check, checks: Sequence[Check], methods: Sequence[Method], places: int
) -> Check:
    """A step that follows needs no cause, and any other's must fit the student's other figures."""
    others = [each for each in checks if each is not check]

    def fits(cause: Candidate) -> bool:
        if check.follows or (cause.nature == "habit") != (check.verdict == "rounding"):
            return False
        return all(_allows(each, cause, check, methods, places) for each in others)

    named = list(filter(fits, check.named))
    close_to = check.close_to if check.close_to and fits(check.close_to) else None
    is_guess = check.is_guess and bool(named or close_to)
    return check._replace(named=named, close_to=close_to, is_guess=is_guess)


def _allows(
    other: Check, cause: Candidate, check: Check, methods: Sequence[Method], places: int
) -> bool:
    """Say whether another figure leaves room for a cause that was found for this check."""
    if other.target.step == check.target.step or _gives(cause, other):
        return True
    if other.place < check.place:  # unless each error plainly has a cause of its own
        return other.is_error and bool(other.named) and not (other.is_guess or check.is_guess)
    if other.is_error:
        return True
    # A later figure has been through more rounding, so it need only be near.
    typed, values = other.answer.number, other.target.redo(cause.recipe)
    for reach in _list_reaches(other, methods[:1], {}, places):
        moves = (abs(each - reach.values[0]) for each in reach.values if isfinite(each))
        spread = max(moves, default=0.0) + sum(reach.room)
        return any(could_be(typed, each, Room(spread, spread)) for each in values)
    return False
