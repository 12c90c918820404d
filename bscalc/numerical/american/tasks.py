"""Many options on the grid at once, though the code for each is written as if it were alone.

A task is a generator. Whenever it needs the grid, it yields its requests and is sent their
profiles. `run_together` runs many tasks in step, so that each sweep of the grid serves them all.
"""

from collections.abc import Callable, Generator, Sequence
from typing import TypeVar

from bscalc.numerical.american.requests import GridRequest, Profile
from bscalc.numerical.roots import Point, search_for_root

T = TypeVar("T")
Task = Generator[list[GridRequest], list[Profile], T]


def run_together(tasks: Sequence[Task[T]]) -> list[T | ValueError]:
    """Return each task's result, or else the error that ended it, which harms no other task."""
    results: dict[int, T | ValueError] = {}
    waiting: dict[int, list[GridRequest]] = {}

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
        from bscalc.numerical.american.grid import solve_requests  # which loads NumPy

        # The coarse grids go first, so that the fine ones gather into few sweeps.
        levels = {index: requests[-1].level for index, requests in waiting.items()}
        coarsest = min(levels.values())
        due = [index for index, level in levels.items() if level == coarsest]
        profiles = solve_requests([request for index in due for request in waiting[index]])
        for index in due:
            advance(index, [profiles[request] for request in waiting.pop(index)])
    return [results[index] for index in range(len(tasks))]


def find_root(
    function: Callable[[float], Task[float]], start: Point, end: Point, tolerance: float
) -> Task[float]:
    """Do as `roots.find_root` does, for a function that needs the grid."""
    search = search_for_root(start, end, tolerance)
    try:
        x = next(search)
        while True:
            x = search.send((yield from function(x)))
    except StopIteration as stop:
        return float(stop.value)
