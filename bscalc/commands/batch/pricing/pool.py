"""An ordered map over every core, with only a few items in memory at once.

Each worker has a pipe and one item at a time. There are no threads and no locks, so nothing can
be left waiting when the run is interrupted, or when the system will not start a thread.
"""

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from bscalc.core.errors import InputError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORTH_A_POOL = 6  # items: on fewer, starting the workers costs more than it saves
_MOST_WORKERS = 8  # more would wait for the one process that reads and writes
_LEAD = 3  # items a worker: how far the others may run ahead of a slow one

Workers = dict["Connection[Any, Any]", "BaseProcess"]


def map_in_order(
    work: Callable[[Item], Result], items: Iterator[Item], is_slow: bool = False
) -> Generator[Result, None, None]:
    """Yield the result of each item in turn. Slow items are shared out however few they are."""
    yield from map(work, islice(items, 0 if is_slow else 1))  # rows are out before more are read
    ahead = list(islice(items, _WORTH_A_POOL))
    count = min(_count_cores(), _MOST_WORKERS) if is_slow or len(ahead) == _WORTH_A_POOL else 1
    items = chain(iter(ahead), items)
    del ahead  # so that they are freed once they are done
    workers: Workers = {}
    try:
        with suppress(OSError, ImportError, MemoryError):  # carry on with as many as there are
            while count > 1 and len(workers) < count:
                _start_worker(work, workers)
        yield from _share_out(work, items, workers)
    finally:
        for process in workers.values():
            process.kill()
    yield from map(work, items)  # everything, unless the workers took it


def _count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _share_out(
    work: Callable[[Item], Result], items: Iterator[Item], workers: Workers
) -> Iterator[Result]:
    """Keep the workers busy and yield their results in order, until the items or they run out."""
    idle = list(workers)
    busy: dict[Connection[Any, Any], tuple[int, Item]] = {}
    finished: dict[int, Result] = {}
    sent = given = 0
    while True:
        for item in islice(items, min(len(idle), _LEAD * len(workers) - (sent - given))):
            pipe = idle.pop()
            busy[pipe], sent = (sent, item), sent + 1
            with suppress(OSError):  # a worker that has gone shows when its answer is read
                pipe.send(item)
        if given in finished:
            yield finished.pop(given)
            given += 1
            continue
        if not busy:
            return
        for pipe in _wait_for_answers(busy):
            number, item = busy.pop(pipe)
            try:
                finished[number] = pipe.recv()
                idle.append(pipe)
            except (EOFError, OSError):
                _require_not_killed(workers[pipe])
                finished[number] = work(item)


def _wait_for_answers(pipes: Iterable["Connection[Any, Any]"]) -> list[Any]:
    from multiprocessing.connection import wait

    return wait(list(pipes))


def _require_not_killed(process: "BaseProcess") -> None:
    process.join()
    if process.exitcode:
        raise InputError(
            "a worker process was killed, perhaps for want of memory, so the output is "
            "incomplete. Run the command again."
        )


def _start_worker(work: Callable[[Any], Any], workers: Workers) -> None:
    from multiprocessing import Pipe, Process, get_start_method, resource_tracker

    is_afresh = get_start_method() != "fork"
    with _without_the_current_folder() if is_afresh else nullcontext():
        if is_afresh and os.name == "posix":
            resource_tracker.ensure_running()  # now, since starting it lets Ctrl-C through again
        ours, theirs = Pipe()
        process = Process(target=_serve, args=(work, theirs, [ours, *workers]), daemon=True)
        with theirs, _hold_ctrl_c():
            process.start()
            workers[ours] = process


@contextmanager
def _without_the_current_folder() -> Iterator[None]:
    """A process that starts afresh is run with `python -c`, which looks for every module in the
    current folder first. A signal.py among the user's files would be run."""
    with ExitStack() as restore:
        if sys.version_info < (3, 11) or sys.flags.ignore_environment:  # so no safe path
            restore.callback(os.chdir, os.getcwd())
            os.chdir(os.path.dirname(os.__file__))
        elif not os.environ.get("PYTHONSAFEPATH"):
            restore.callback(os.environ.pop, "PYTHONSAFEPATH")
            os.environ["PYTHONSAFEPATH"] = "1"
        yield


@contextmanager
def _hold_ctrl_c() -> Iterator[None]:
    """Put off Ctrl-C, so that a new worker is not interrupted before it begins to ignore it."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(
    work: Callable[[Any], Any],
    pipe: "Connection[Any, Any]",
    inherited: Iterable["Connection[Any, Any]"],
) -> None:
    """Leave Ctrl-C to the parent, and end when its end of the pipe closes, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for each in inherited:
        each.close()
    with suppress(Exception):  # the parent redoes the item, and reports the fault if it recurs
        while True:
            pipe.send(work(pipe.recv()))
