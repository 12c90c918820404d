"""Whether rounding alone takes a student from their earlier figures to a later one.

The step is worked again from the figures that they typed. Each figure on the way that they did not
type may have been shortened too, and there are two ways to allow for that:

- Fine rounding, of any mixture of figures, leaves the result in a narrow range: its *room*.
- A *habit* can move the result as far as an error does, so it must give the very figure.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from math import isfinite, nan
from typing import NamedTuple

from bscalc.homework.attempts import cut, rounded
from bscalc.homework.habits import NO_HABIT, Habit, keep_kinds, shortens_every_step
from bscalc.homework.rules import Method, trace, work_out
from bscalc.homework.verdicts import FEWEST_DIGITS, FOUR_PLACES, Check
from bscalc.problem.typed import COMPLEMENTS, TypedNumber

Written = Mapping[str, TypedNumber]  # the student's figures, by step
_HALF_A_CENT = 0.005


class Room(NamedTuple):
    """How far fine rounding can move a value."""

    down: float = 0.0
    up: float = 0.0


_NO_ROOM = Room()


class Redone(NamedTuple):
    """A step, as the student may have worked it."""

    value: float
    assumed: dict[str, str]  # each coarse figure that this takes, by its symbol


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


class Route:
    """One method's way to a typed step, from the student's earlier figures.

    `places` are those to which the student seems to work.
    """

    def __init__(self, method: Method, check: Check, earlier: Written, places: int) -> None:
        self.method, self._earlier, self._places = method, earlier, places
        self._check, self._step, self._typed = check, check.target.step, check.answer.number
        self._path = trace(method, self._step, earlier)
        self._whole_path = trace(method, self._step)
        # Those of the student's figures that it starts from, and what they give unshortened.
        self.sources = {name: earlier[name].value for name in self._path if name in earlier}
        self.value = self._work(self._path, self.sources)
        self._kinds = {method[x].kind for x in self._path[:-1] if x not in earlier}
        self._all_kinds = {method[x].kind for x in self._whole_path[:-1] if x not in earlier}
        self._tried: dict[object, Redone | None] = {}

    def follow(self, habit: Habit) -> Redone | None:
        """Return the working that gives the typed figure with this habit, if one does.

        A student who does not shorten every step may have gone on with the calculator's digits.
        """
        found = self._try(habit, keeps_digits=False)
        if self.sources and not shortens_every_step(habit):
            found = found or self._try(habit, keeps_digits=True)
        return found or self._padded

    def list_values(self, habits: Iterable[Habit]) -> list[float]:
        """Return what these habits make of the step."""
        distinct = {frozenset(keep_kinds(each, self._kinds).items()) for each in habits}
        return [self._redo(self._path, self.sources, dict(each)).value for each in distinct]

    def _try(self, habit: Habit, keeps_digits: bool) -> Redone | None:
        path, known = (self._whole_path, {}) if keeps_digits else (self._path, self.sources)
        habit = keep_kinds(habit, self._all_kinds if keeps_digits else self._kinds)
        key = (keeps_digits, *habit.items())  # many habits differ only in figures not used here
        if key not in self._tried:
            redone = self._redo(path, known, habit)
            self._tried[key] = redone if self._gives_the_figure(redone) else None
        return self._tried[key]

    def _redo(self, path: Sequence[str], known: Mapping[str, float], habit: Habit) -> Redone:
        assumed = {}

        def go_on(name: str, value: float) -> float:
            if typed := self._earlier.get(name):  # the digits kept must be those behind it
                # An N may be on the way only to its complement, and that may be the one typed.
                rest = COMPLEMENTS.get(name) in path and self._earlier.get(COMPLEMENTS[name])
                is_behind = could_be(typed, value) or (rest and could_be(rest, 1 - value))
                return value if is_behind else typed.value
            rule = self.method[name]
            if name == path[-1] or rule.kind not in habit:
                return value
            how, places, is_coarse = habit[rule.kind]
            short = how(value, places)
            if is_coarse and name in self._path and abs(short - value) > 1e-12:
                assumed[rule.symbol or name] = f"{short:.{places}f}"
            return short

        return Redone(self._work(path, known, go_on), assumed)

    def _work(
        self,
        path: Sequence[str],
        known: Mapping[str, float],
        go_on: Callable[[str, float], float] = lambda name, value: value,
    ) -> float:
        try:
            return work_out(self.method, path, known, go_on)
        except (ArithmeticError, ValueError):  # such figures cannot be worked on
            return nan

    def _gives_the_figure(self, redone: Redone) -> bool:
        if self._typed.fits(redone.value, self._check.target.leeway) and not redone.assumed:
            return True
        room = self.room if redone.value == self.value else self._room_for_money
        return could_be(self._typed, redone.value, room)

    @cached_property
    def _padded(self) -> Redone | None:
        """A price such as 4.80 may have been rounded to 4.8, and then written with its cents."""
        is_a_price = self._check.target.is_a_result and self.method[self._step].kind == "money"
        is_in_cents = self._typed.places == 2 and self._typed.digits >= FEWEST_DIGITS
        if is_a_price and is_in_cents and rounded(self.value, 1) == self._typed.value:
            return Redone(self.value, {self._check.answer.key: f"{self._typed.value:.1f}"})
        return None

    @cached_property
    def room(self) -> Room:
        return _add_up(list(self._moves.values()))

    @cached_property
    def _room_for_money(self) -> Room:
        """Whatever the habit, a sum of money may be taken to the cent."""
        return _add_up([x for name, x in self._moves.items() if self.method[name].kind == "money"])

    @cached_property
    def _moves(self) -> dict[str, list[float]]:
        """For each figure on the way: how the result moves if that one alone is a little off."""
        figures = dict(self.sources)
        self._work(self._path, self.sources, figures.setdefault)
        moves = {}
        for name in (name for name in self._path[:-1] if name in figures):
            others = self._list_kept(name) if name in self.sources else self._shorten(name, figures)
            values = (self._work(self._path, self.sources | {name: each}) for each in others)
            moves[name] = [0.0, *filter(isfinite, (each - self.value for each in values))]
        return moves

    def _shorten(self, name: str, figures: Mapping[str, float]) -> list[float]:
        """Return a figure that was not typed, finely rounded and finely cut."""
        kind, places = self.method[name].kind, 4
        if kind in ("given", "days", "row"):
            return []
        if kind in ("inner", "stdev", "ratio"):
            places = max(self._places, 3)
        if kind == self.method[self._step].kind == "money":
            places = min(max(self._typed.places, 2), 4)
        return [rounded(figures[name], places), cut(figures[name], places)]

    def _list_kept(self, name: str) -> list[float]:
        """Return figures close to a typed one, that the student may have gone on with instead.

        Beside other figures it gets little room, since d1 and d2, say, cannot move apart.
        """
        typed = self._earlier[name]
        most = _HALF_A_CENT if self.method[name].kind == "money" else FOUR_PLACES
        worked = self._redo(trace(self.method, name), {}, NO_HABIT).value
        if could_be(typed, worked):
            return [worked] if abs(worked - typed.value) <= 2 * most else []
        # Nothing tells what they kept.
        half = min(typed.unit / 2, _HALF_A_CENT if len(self.sources) == 1 else most)
        return [typed.value - half, typed.value + half]


def _add_up(moves: Sequence[Sequence[float]]) -> Room:
    return Room(-sum(map(min, moves)), sum(map(max, moves)))
