"""Marking as a teacher does: each step against the student's own earlier figures.

A step follows if some proper route gives it from those figures. The student may have gone on with
each figure as typed, or with more digits than they typed, and may have worked to four places.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from bscalc.homework.verdicts import FOUR_PLACES, Check, Route
from bscalc.problem.typed import TypedNumber


class _Reach(NamedTuple):
    """What one route gives from the student's figures."""

    value: float
    low: float
    high: float
    sources: list[Check]  # the earlier steps that it depends on


def follow_through(checks: Sequence[Check], order: Sequence[str]) -> list[Check]:
    """Mark those that follow. `order` has the steps in the order of the working."""
    marked, earlier = list(checks), dict[str, Check]()
    for at in sorted(range(len(checks)), key=lambda at: _place(checks[at], order)):
        step = checks[at].target.step
        earlier.pop(step, None)  # a second try at one step does not follow from the first
        if checks[at].verdict != "correct" and earlier:
            marked[at] = _mark(checks[at], earlier)
        earlier[step] = marked[at]
    return marked


def find_first_wrong(checks: Sequence[Check], order: Sequence[str]) -> Check | None:
    """Among several, return the first real error, or else the first that rounding has moved."""

    def rank(check: Check) -> tuple[bool, bool, int]:
        return check.follows, check.verdict != "wrong", _place(check, order)

    off = [each for each in checks if each.verdict != "correct"]
    return min(off, key=rank) if off and len(checks) > 1 else None


def _place(check: Check, order: Sequence[str]) -> int:
    key = check.answer.key
    return order.index(key) if key in order else len(order)


def _mark(check: Check, earlier: Mapping[str, Check]) -> Check:
    typed, plainest = check.answer.number, None
    for route, keeps_digits in product(check.target.routes, (False, True)):
        reach = _try_route(route, earlier, keeps_digits)
        if not (reach and reach.sources):
            continue
        if reach.low - typed.unit / 2 <= typed.value <= reach.high + typed.unit / 2:
            is_all_rounding = not any(each.is_new_error for each in earlier.values())
            return _mark_as_following(check, reach.sources, is_all_rounding)
        plainest = plainest or reach
    if plainest and any(each.verdict == "wrong" for each in plainest.sources):
        return check._replace(own_value=plainest.value)
    return check


def _mark_as_following(check: Check, sources: list[Check], is_all_rounding: bool) -> Check:
    """It keeps only the causes that its sources have, or the habits if nothing else is amiss."""
    allowed = {cause for each in sources for cause in each.causes}
    kept = []
    for each in check.explanations:
        if is_all_rounding and each.nature == "habit":
            kept.append(each)
        elif causes := tuple(cause for cause in each.causes if cause in allowed):
            kept.append(each._replace(causes=causes))
    is_guess = check.is_guess and bool(kept)
    return check._replace(follows=True, explanations=kept, close_to=None, is_guess=is_guess)


def _try_route(route: Route, earlier: Mapping[str, Check], keeps_digits: bool) -> _Reach | None:
    rooms: dict[str, float] = {}  # how far each step's figure may be from the one that was used

    def work(moved: str = "", by: float = 0.0) -> float:
        def settle(name: str, value: float) -> float:
            room = FOUR_PLACES
            if name in earlier:
                value, room = _choose_figure(earlier[name].answer.number, value, keeps_digits)
            rooms.setdefault(name, room)
            return value + by if name == moved else value

        result = route(settle)
        if result is None:
            raise ValueError
        return result

    try:
        value = low = high = work()
        sources = []
        for name, room in list(rooms.items()):
            changes = [0.0, work(name, -room) - value, work(name, room) - value]
            low, high = low + min(changes), high + max(changes)
            # A table moves only by rows, so it takes a hundredth to show that a figure is used.
            if name in earlier and (any(changes) or work(name, 0.01) != value):
                sources.append(earlier[name])
    except (ArithmeticError, ValueError):  # such figures cannot be worked on
        return None
    return _Reach(value, low, high, sources)


def _choose_figure(typed: TypedNumber, worked: float, keeps_digits: bool) -> tuple[float, float]:
    """Return the figure that the student went on with, and how far it may be from that."""
    half = typed.unit / 2
    if not keeps_digits:
        return typed.value, FOUR_PLACES
    if abs(worked - typed.value) <= typed.unit:  # the steps before give the digits that were kept
        return min(max(worked, typed.value - half), typed.value + half), FOUR_PLACES
    return typed.value, half
