"""Whether rounding alone takes a student from their earlier figures to a later one.

A figure that was not typed may have been rounded or cut too. Fine rounding can give any value in a
narrow range. Coarse rounding ranges as widely as an error does, so it must give the very figure.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import chain, product, repeat
from math import isfinite, nan
from typing import NamedTuple

from bscalc.homework.attempts import Shorten, cut, rounded
from bscalc.homework.rules import Kind, Method, trace, work_out
from bscalc.homework.verdicts import FEWEST_DIGITS, FOUR_PLACES
from bscalc.problem.typed import TypedNumber

Written = Mapping[str, TypedNumber]  # the student's figures, by step
# How each kind of figure is shortened, and to how few places.
_Habit = dict[Kind, tuple[Shorten, int]]
_HALF_A_CENT = 0.005
# The kinds of figure that a student may shorten alike.
_SCOPES: tuple[tuple[Kind, ...], ...] = (
    ("ratio", "area", "money"),
    ("ratio", "area", "money", "inner"),
    ("ratio", "area", "money", "inner", "time"),
    ("ratio", "area", "money", "inner", "time", "discount", "factor"),
)


class Room(NamedTuple):
    """How far fine rounding can move a value."""

    down: float = 0.0
    up: float = 0.0


_NO_ROOM = Room()


class Reach(NamedTuple):
    """What one method gives for a step, from the student's figures."""

    sources: list[str]  # those of their figures that it uses
    values: list[float]  # with no rounding, and then with each habit
    room: Room  # around the first
    least_room: Room  # around the others: for sums of money, and for digits that were kept

    def find(self, typed: TypedNumber) -> float | None:
        """Return the plainest value that the typed figure could be."""
        rooms = chain([self.room], repeat(self.least_room))
        pairs = zip(self.values, rooms, strict=False)
        return next((value for value, room in pairs if could_be(typed, value, room)), None)


def count_places(typed: TypedNumber) -> int:
    """Zeros at the end may only pad a figure that was rounded, as in 0.2200."""
    places = typed.places
    while places > 2 and round(typed.value, places - 1) == typed.value:
        places -= 1
    return places


def could_be(typed: TypedNumber, value: float, room: Room = _NO_ROOM) -> bool:
    """Say whether a value in that room is the typed figure, once it is rounded or cut."""
    unit = 10.0 ** -count_places(typed)
    above = below = unit / 2 + 1e-9 * unit + 1e-13 * abs(value)
    if typed.digits >= FEWEST_DIGITS or typed.places >= 2:  # enough that a cut is no error
        above, below = (unit, below) if value > 0 else (above, unit)
    return typed.value - below - room.up <= value <= typed.value + above + room.down


def find_reach(
    method: Method, step: str, typed: TypedNumber, figures: Written, places: int
) -> Reach:
    """`places` are those to which the student seems to work."""
    path = [*trace(method, step, figures), step]
    known = {name: figures[name].value for name in path if name in figures}
    kinds = frozenset(method[name].kind for name in path[:-1] if name not in known)
    values = [
        _try(method, path, known, partial(_shorten, method, habit))
        for habit in _list_habits(kinds, places)
    ]
    # They may have gone on with more digits than they typed.
    whole = [*trace(method, step), step] if known else []
    kinds = frozenset(method[name].kind for name in whole[:-1])
    values += [
        _try(method, whole, {}, partial(_keep_digits, method, habit, figures))
        for habit in (_list_habits(kinds, None) if known else ())
    ]
    shifts = _list_shifts(method, path, typed, figures, places)
    least = [x for name, x in shifts.items() if name in known or method[name].kind == "money"]
    return Reach(list(known), values, _add_up(shifts.values()), _add_up(least))


def _try(
    method: Method,
    path: Sequence[str],
    known: Mapping[str, float],
    go_on: Callable[[str, float], float],
) -> float:
    try:
        return work_out(method, path, known, go_on)
    except (ArithmeticError, ValueError):  # such figures cannot be worked on
        return nan


def _shorten(method: Method, habit: _Habit, name: str, value: float) -> float:
    how = habit.get(method[name].kind)
    return how[0](value, how[1]) if how else value


def _keep_digits(method: Method, habit: _Habit, figures: Written, name: str, value: float) -> float:
    value = _shorten(method, habit, name, value)
    return value if name not in figures or could_be(figures[name], value) else figures[name].value


@cache
def _list_habits(kinds: frozenset[Kind], places: int | None) -> list[_Habit]:
    """Return each way to shorten those kinds of figure. With no places, steps keep every digit."""
    habits = (
        {**steps, **table, **one}
        for steps, table, one in product(_for_each_step(places), _for_a_table(), _for_one_figure())
    )
    distinct = {frozenset(x for x in each.items() if x[0] in kinds): None for each in habits}
    return list(map(dict, distinct))


def _for_each_step(places: int | None) -> Iterator[_Habit]:
    """A step that was not typed may have one place fewer than those that were."""
    yield {}
    counts = range(4, max(places - 1, 2) - 1, -1) if places else ()
    for count, shorten, scope in product(counts, (rounded, cut), _SCOPES):
        yield dict.fromkeys(scope, (shorten, count))


def _for_a_table() -> Iterator[_Habit]:
    yield {}
    yield {"row": (rounded, 2), "area": (rounded, 4)}
    yield {"row": (cut, 2), "area": (rounded, 4)}
    yield {"row": (rounded, 2)}


def _for_one_figure() -> Iterator[_Habit]:
    yield {}
    for count in (4, 3, 2):
        yield {"discount": (rounded, count)}
        yield {"discount": (rounded, count), "factor": (rounded, count)}
    for count in (3, 2):
        yield {"time": (rounded, count)}


def _list_shifts(
    method: Method, path: Sequence[str], typed: TypedNumber, figures: Written, places: int
) -> dict[str, list[float]]:
    """Return what it does to the last figure to round each earlier one finely, or keep digits."""
    known = {name: figures[name].value for name in path if name in figures}
    in_money = min(max(typed.places, 2), 4) if method[path[-1]].kind == "money" else 4
    counts = {"money": in_money, "inner": max(places, 3), "ratio": max(places, 3)}
    plain = dict(known)
    last = _try(method, path, known, plain.setdefault)
    shifts = {}
    for name in (name for name in path[:-1] if name in plain):
        kind, others = method[name].kind, list[float]()
        if name in known:
            others = _list_kept(method, name, figures, is_alone=len(known) == 1)
        elif kind not in ("given", "row"):
            others = [each(plain[name], counts.get(kind, 4)) for each in (rounded, cut)]
        values = (_try(method, path, known | {name: x}, lambda _, value: value) for x in others)
        shifts[name] = [0.0, *(each - last for each in values if isfinite(each - last))]
    return shifts


def _add_up(shifts: Collection[Sequence[float]]) -> Room:
    return Room(-sum(map(min, shifts)), sum(map(max, shifts)))


def _list_kept(method: Method, name: str, figures: Written, is_alone: bool) -> list[float]:
    """Return figures close to a typed one, that the student may have gone on with instead.

    Beside other figures it gets little room, since d1 and d2, say, cannot move apart.
    """
    typed, path = figures[name], [*trace(method, name), name]
    most = _HALF_A_CENT if method[name].kind == "money" else FOUR_PLACES
    worked = _try(method, path, {}, partial(_keep_digits, method, {}, figures))
    if could_be(typed, worked):
        return [worked] if abs(worked - typed.value) <= 2 * most else []
    half = min(typed.unit / 2, _HALF_A_CENT if is_alone else most)  # nothing tells what they kept
    return [typed.value - half, typed.value + half]
