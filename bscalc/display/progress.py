"""A progress bar on stderr, for a run on a terminal that turns out to be long."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic

_PATIENCE = 0.3  # seconds before the bar appears, so a quick run neither flickers nor loads it
_BETWEEN_DRAWS = 0.1

Report = Callable[[float | None, str], None]  # the fraction done, if known, and a caption


@contextmanager
def progress(wanted: bool = True) -> Iterator[Report]:
    wanted = wanted and sys.stderr.isatty()
    due = monotonic() + _PATIENCE
    draw: Report | None = None

    def report(fraction: float | None, caption: str) -> None:
        nonlocal due, draw
        if wanted and monotonic() >= due:
            draw = draw or stack.enter_context(_bar())
            draw(fraction, caption)
            due = monotonic() + _BETWEEN_DRAWS

    with ExitStack() as stack:
        yield report


@contextmanager
def _bar() -> Iterator[Report]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    # No thread refreshes it, since `batch` may fork while it is up.
    with Progress(
        TextColumn("{task.description}"),
        BarColumn(),
        TaskProgressColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=None)

        def draw(fraction: float | None, caption: str) -> None:
            total = None if fraction is None else 1.0
            bar.update(task, total=total, completed=fraction, description=caption, refresh=True)

        yield draw
