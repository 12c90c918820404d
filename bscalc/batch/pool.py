"""An ordered map over every core, with only a few items in memory at once."""

import os
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future

Item = TypeVar("Item")
Result = TypeVar("Result")

_WORTH_A_POOL = 8  # items: on fewer, starting the workers costs more than it saves
_MOST_WORKERS = 8  # more would wait for the one process that reads and writes


def in_order(
    work: Callable[[Item], Result], items: Iterator[Item]
) -> Generator[Result, None, None]:
    yield from map(work, islice(items, 1))  # the first rows are out before any more are read
    ahead = list(islice(items, _WORTH_A_POOL))
    workers = min(_cores(), _MOST_WORKERS) if len(ahead) == _WORTH_A_POOL else 1
    items = chain(ahead, items)
    if workers > 1:
        yield from _in_parallel(work, items, workers)
    yield from map(work, items)  # everything, unless the pool took it


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_parallel(
    work: Callable[[Item], Result], items: Iterator[Item], workers: int
) -> Iterator[Result]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    try:
        pool = ProcessPoolExecutor(workers, initializer=_start_worker)
    except (OSError, NotImplementedError):  # some sandboxes have no semaphores
        return
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > 3 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenExecutor:
        raise OSError("a worker process was killed") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it, however it ends."""
    from multiprocessing import parent_process
    from threading import Thread

    def follow_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=follow_parent, daemon=True).start()
