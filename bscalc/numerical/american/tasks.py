"""Many options on the grid at once, though the code for each is written as if it were alone.

A task is a generator. Whenever it needs the grid, it yields the rolls that it wants and is sent
their results. `together` runs many tasks in step, so that each sweep of the grid serves them all.
"""

from collections.abc import Callable, Generator, Sequence
from typing import Literal, NamedTuple, TypeVar

from bscalc.numerical.market import Market
from bscalc.numerical.roots import Point, closing_in

T = TypeVar("T")


class Roll(NamedTuple):
    """One option, to be rolled back from expiry to today. No dividend may be due today."""

    market: Market
    exercise: Literal["at expiry", "on ex-dates", "at any time"]
    level: int  # each has four times the steps of the last, and twice the nodes
    zooms: int  # each gives the first eighth of what is left of today's interval its own grid
    spread: float = 0.0  # in ln S: how far from the spot today's values are wanted


class Profile(NamedTuple):
    """Today's values at the spot, which is in the middle, and at four or more nodes each side."""

    h: float  # between nodes, in the logarithm of the stock's lognormal part
    values: list[float]


Task = Generator[list[Roll], list[Profile], T]


def together(tasks: Sequence[Task[T]]) -> list[T | ValueError]:
    """What each task returns; or else the error that ended it, which harms none of the others."""
    results: dict[int, T | ValueError] = {}
    waiting: dict[int, list[Roll]] = {}

    def advance(index: int, profiles: list[Profile] | None) -> None:
        try:
            task = tasks[index]
            waiting[index] = next(task) if profiles is None else task.send(profiles)
        except StopIteration as stop:
            results[index] = stop.value
        except ValueError as error:
            results[index] = error

    for index in range(len(tasks)):
        advance(index, None)
    while waiting:
        from bscalc.numerical.american.grid import rolled_back  # which loads NumPy

        # The cheap rolls go first, so that the dear ones gather into few sweeps.
        cheapest = min(rolls[-1].level for rolls in waiting.values())
        due = {index: rolls for index, rolls in waiting.items() if rolls[-1].level == cheapest}
        profiles = rolled_back([roll for rolls in due.values() for roll in rolls])
        for index in due:
            advance(index, [profiles[roll] for roll in waiting.pop(index)])
    return [results[index] for index in range(len(tasks))]


def finished(task: Task[T]) -> T:
    """Run one task to its end, and return its result."""
    (result,) = together([task])
    if isinstance(result, ValueError):
        raise result
    return result


def root_between(
    function: Callable[[float], Task[float]], start: Point, end: Point, tolerance: float
) -> Task[float]:
    """Do as `roots.root_between` does, for a function that needs the grid."""
    search = closing_in(start, end, tolerance)
    try:
        x = next(search)
        while True:
            x = search.send((yield from function(x)))
    except StopIteration as stop:
        return float(stop.value)
