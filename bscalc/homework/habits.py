"""The ways in which a student may have shortened the figures that they did not type."""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from bscalc.homework.attempts import Shorten, cut, rounded
from bscalc.homework.rules import Kind


class Shortening(NamedTuple):
    """What is done to every figure of one kind."""

    how: Shorten
    places: int
    is_coarse: bool = False  # beside the figures that were typed. The student is then told of it


Habit = dict[Kind, Shortening]
NO_HABIT: Habit = {}

# A student who shortens their steps may stop at the main ones, or go on to the lesser.
_MAIN: tuple[Kind, ...] = ("ratio", "area", "money")
_SCOPES: tuple[tuple[Kind, ...], ...] = (
    _MAIN,
    (*_MAIN, "inner", "stdev"),
    (*_MAIN, "inner", "stdev", "time"),
    (*_MAIN, "inner", "stdev", "time", "discount", "factor"),
)
# These are often taken shorter than the rest of the working.
_TAKEN_SHORT: tuple[tuple[Kind, ...], ...] = (
    ("discount",),
    ("discount", "factor"),
    ("time",),
    ("stdev",),
    ("area",),
)


@cache
def list_habits(places: int) -> list[Habit]:
    """Return the habits of a student who types that many places. The plainest come first.

    Enough assumptions would explain any figure, so no habit is coarse in two ways.
    """
    habits = [
        steps | table | one
        for steps, table, one in product(_for_each_step(places), _for_a_table(), _for_one(places))
        if not (_is_coarse(steps) and _is_coarse(one))
    ]
    return sorted(habits, key=lambda each: (_is_coarse(each), len(each)))


def keep_kinds(habit: Habit, kinds: Collection[Kind]) -> Habit:
    return {kind: each for kind, each in habit.items() if kind in kinds}


def shortens_every_step(habit: Habit) -> bool:
    return all(kind in habit for kind in _MAIN)


def _is_coarse(habit: Habit) -> bool:
    return any(each.is_coarse for each in habit.values())


def _for_each_step(places: int) -> Iterator[Habit]:
    """Every step is rounded, or cut, alike: to as many places as were typed, or to one fewer."""
    yield NO_HABIT
    counts = [count for count in (4, 3, 2) if count >= places - 1]
    for count, how, kinds in product(counts, (rounded, cut), _SCOPES):
        yield dict.fromkeys(kinds, Shortening(how, count, count < places))


def _for_a_table() -> Iterator[Habit]:
    """A printed table has a row for each d of two places, and gives N to four."""
    yield NO_HABIT
    yield {"row": Shortening(rounded, 2), "area": Shortening(rounded, 4)}
    yield {"row": Shortening(cut, 2), "area": Shortening(rounded, 4)}
    yield {"row": Shortening(rounded, 2)}


def _for_one(places: int) -> Iterator[Habit]:
    """One sort of figure has a number of places of its own."""
    yield NO_HABIT
    for count, kinds in product((4, 3, 2), _TAKEN_SHORT):
        yield dict.fromkeys(kinds, Shortening(rounded, count, count < places))
    yield {"days": Shortening(rounded, 0, is_coarse=True)}
