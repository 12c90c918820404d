"""Every chunk priced and written, in order."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TextIO

from bscalc.batch import text
from bscalc.batch.plan import Plan
from bscalc.batch.pool import in_order
from bscalc.batch.rows import Priced, price_chunk
from bscalc.batch.source.records import Chunk

_LINES_NAMED = 5


class _Done(NamedTuple):
    """A chunk as it comes back from a worker."""

    text: str
    rows: int
    failures: list[tuple[int, str]]  # line and reason
    warnings: dict[str, str]


@dataclass
class Tally:
    rows: int = 0
    failed: int = 0
    first_failures: list[tuple[int, str]] = field(default_factory=list)
    warnings: dict[str, str] = field(default_factory=dict)

    def add(self, done: _Done) -> None:
        self.rows += done.rows
        self.failed += len(done.failures)
        self.first_failures = (self.first_failures + done.failures)[:_LINES_NAMED]
        self.warnings = done.warnings | self.warnings


def run(
    plan: Plan, chunks: Iterator[Chunk], out: TextIO, on_progress: Callable[[int], None]
) -> Tally:
    """`on_progress` is told the number of rows written so far."""
    if plan.settings.format == "table":
        done = _drawn(plan, chunks, out)
    else:
        if plan.settings.format == "csv":
            out.write(text.csv_header(plan))
        done = in_order(partial(_as_text, plan), chunks)
    tally = Tally()
    with closing(done):
        for each in done:
            out.write(each.text)
            out.flush()
            tally.add(each)
            on_progress(tally.rows)
    return tally


def _as_text(plan: Plan, chunk: Chunk) -> _Done:
    priced = price_chunk(plan, chunk)
    rows = text.csv_rows if plan.settings.format == "csv" else text.json_rows
    return _done(priced, rows(plan, priced))


def _drawn(plan: Plan, chunks: Iterator[Chunk], out: TextIO) -> Generator[_Done, None, None]:
    from bscalc.batch.sheet import draw_rows
    from bscalc.display.screen import Screen

    screen = Screen(out)
    for chunk in chunks:
        priced = price_chunk(plan, chunk)
        draw_rows(screen, plan, priced)
        yield _done(priced, "")


def _done(priced: Priced, rendered: str) -> _Done:
    failures = [(priced.lines[index], reason) for index, reason in sorted(priced.errors.items())]
    return _Done(rendered, len(priced.lines), failures, priced.warnings)
