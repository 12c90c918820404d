"""Marking as a teacher does: each step against the student's own earlier figures.

1. Put the steps in the order of the working.
2. Choose one habit of rounding for the whole of it: the one that explains the most steps. A habit
   that any figure rules out explains nothing.
3. A step that the habit gives from the earlier figures is no error. Any other is.
"""

from collections.abc import Sequence
from contextlib import suppress
from math import isfinite
from typing import NamedTuple

from bscalc.homework.causes import keep_fitting_causes
from bscalc.homework.conventions import Remark, name_conventions
from bscalc.homework.drift import find_drift
from bscalc.homework.habits import NO_HABIT, Habit, list_habits
from bscalc.homework.rounding import Redone, Route, Written, count_places
from bscalc.homework.rules import Method, list_ways_to
from bscalc.homework.verdicts import Check
from bscalc.problem.typed import COMPLEMENTS, TypedNumber


class _Step(NamedTuple):
    check: Check
    earlier: Written
    routes: list[Route]  # one for each way to this step

    def follow(self, habit: Habit) -> tuple[Route, Redone] | None:
        """Return the first way in which the earlier figures give this one."""
        for route in self.routes:
            if redone := route.follow(habit):
                return route, redone
        return None


def mark_steps(
    checks: Sequence[Check], methods: Sequence[Method], remark: Remark | None = None
) -> list[Check]:
    """Return the checks, in the same order, each marked in the light of the others."""
    if len(checks) == 1 and (checks[0].target.is_an_answer or checks[0].named):
        return name_conventions(checks, checks)  # no other figure tells what is hidden behind it
    places = _count_working_places(checks, methods[0])
    steps = _put_in_order(checks, methods, places)
    habit = _choose_habit(list(steps.values()), places)

    marked: dict[int, Check] = {}
    sound: Written | None = None  # the figures before the first error, once there is one
    for at, step in steps.items():
        marked[at] = _mark(step, habit, sound)
        if marked[at].is_error and sound is None:
            sound = step.earlier
        elif marked[at].is_error and sound is not None:
            afresh = _make_step(step.check, methods[:1], sound, places)
            marked[at] = _forgive_if_right(marked[at], afresh, habit)
    at, last = list(steps.items())[-1]
    if found := last.follow(NO_HABIT) or last.follow(habit):
        name = last.check.target.step
        figures = {**last.earlier, name: last.check.answer.number}
        with suppress(ArithmeticError, ValueError):  # such figures cannot be worked on
            marked[at] = marked[at]._replace(drift=find_drift(name, found[0].method, figures))
    fitting = keep_fitting_causes([marked[at] for at in sorted(marked)], methods[0], places)
    return name_conventions(fitting, checks, remark)


def _count_working_places(checks: Sequence[Check], method: Method) -> int:
    """Return the places to which the student works, from 2 to 4.

    A table's N has four whatever the habit, so the other steps tell more, if there are any.
    """
    steps = [x for x in checks if x.target.step in method and not x.target.is_a_result]
    telling = [x for x in steps if method[x.target.step].kind != "area"] or checks
    return min(max([2, *(count_places(each.answer.number) for each in telling)]), 4)


def _put_in_order(
    checks: Sequence[Check], methods: Sequence[Method], places: int
) -> dict[int, _Step]:
    """Return the steps in the order of the working, each under its place among the checks."""
    order = {name: place for place, name in enumerate(methods[0])}
    placed = [each._replace(place=order.get(each.target.step, len(order))) for each in checks]
    steps: dict[int, _Step] = {}
    figures: dict[str, TypedNumber] = {}
    for at, check in sorted(enumerate(placed), key=lambda pair: pair[1].place):
        steps[at] = _make_step(check, methods, figures, places)
        name, typed = check.target.step, check.answer.number
        figures = figures | {name: typed}
        if name in COMPLEMENTS:  # which then binds as if it too were typed
            rest = typed._replace(value=round(1 - typed.value, typed.places))
            figures.setdefault(COMPLEMENTS[name], rest)
    return steps


def _make_step(check: Check, methods: Sequence[Method], figures: Written, places: int) -> _Step:
    name = check.target.step
    # A second try at one step does not follow from the first.
    earlier = {other: figure for other, figure in figures.items() if other != name}
    routes = [Route(each, check, earlier, places) for each in list_ways_to(name, methods)]
    return _Step(check, earlier, routes)


def _choose_habit(steps: Sequence[_Step], places: int) -> Habit:
    """A figure that needs no habit rules out every habit that would not give it."""
    plain = [each for each in steps if each.follow(NO_HABIT)]
    in_doubt = [each for each in steps if each.routes and not each.follow(NO_HABIT)]
    best, most = NO_HABIT, 0
    for habit in list_habits(places):
        if most == len(in_doubt):
            break
        explained = sum(bool(each.follow(habit)) for each in in_doubt)
        if explained > most and all(each.follow(habit) for each in plain):
            best, most = habit, explained
    return best


def _mark(step: _Step, habit: Habit, sound: Written | None) -> Check:
    check = step.check
    if check.verdict == "correct":
        return check
    if found := step.follow(NO_HABIT) or step.follow(habit):
        route, redone = found
        followed = check._replace(assumed=redone.assumed)
        if route.sources:
            followed = followed._replace(follows=True, own_value=redone.value)
        if sound is not None and not route.sources.keys() <= sound.keys():
            return followed  # from an error, so the verdict stands
        if not check.target.impossible:
            return followed._replace(verdict="rounding")
    # An implied vol comes from trial prices, whose rounding no step shows.
    if not step.routes or (check.answer.key == "iv" and check.verdict == "rounding"):
        return check._replace(verdict="wrong") if check.is_guess else check
    usual = step.routes[0]
    own_value = usual.value if usual.sources and isfinite(usual.value) else None
    return check._replace(verdict="wrong", own_value=own_value)


def _forgive_if_right(check: Check, afresh: _Step, habit: Habit) -> Check:
    """A step that is right but for rounding is no second error, whatever the first would give."""
    found = afresh.follow(NO_HABIT) or afresh.follow(habit)
    if not found or check.target.impossible:
        return check
    return check._replace(verdict="rounding", own_value=None, assumed=found[1].assumed)
