"""Every chunk priced and written, in order."""

import io
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import BinaryIO, NamedTuple

from bscalc.batch import text
from bscalc.batch.inputs import Remarks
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
    remarks: Remarks


@dataclass
class Tally:
    rows: int = 0
    failed: int = 0
    first_failures: list[tuple[int, str]] = field(default_factory=list)
    remarks: Remarks = field(default_factory=dict)

    def add(self, done: _Done) -> None:
        self.rows += done.rows
        self.failed += len(done.failures)
        self.first_failures = (self.first_failures + done.failures)[:_LINES_NAMED]
        self.remarks = done.remarks | self.remarks


def run(
    plan: Plan, chunks: Iterator[Chunk], out: BinaryIO, on_progress: Callable[[int], None]
) -> Tally:
    """`on_progress` is told the number of rows written so far."""
    shown = text.harmless if out.isatty() else str
    if plan.settings.format == "table":
        done = _drawn(plan, chunks, out)
    else:
        if plan.settings.format == "csv":
            out.write(shown(text.csv_header(plan)).encode(errors="replace"))
        done = in_order(partial(_as_text, plan), chunks)
    tally = Tally()
    with closing(done):
        for each in done:
            out.write(shown(each.text).encode(errors="replace"))
            out.flush()
            tally.add(each)
            on_progress(tally.rows)
    return tally


def _as_text(plan: Plan, chunk: Chunk) -> _Done:
    priced = price_chunk(plan, chunk)
    rows = text.csv_rows if plan.settings.format == "csv" else text.json_rows
    return _done(priced, rows(plan, priced))


def _drawn(plan: Plan, chunks: Iterator[Chunk], out: BinaryIO) -> Generator[_Done, None, None]:
    from bscalc.batch.sheet import draw_rows
    from bscalc.display.screen import Screen

    encoding = sys.stdout.encoding if out is sys.stdout.buffer else "utf-8"
    stream = io.TextIOWrapper(out, encoding, "backslashreplace", newline="")
    try:
        for chunk in chunks:
            priced = price_chunk(plan, chunk)
            draw_rows(Screen(stream), plan, priced)
            yield _done(priced, "")
    finally:
        stream.detach()


def _done(priced: Priced, rendered: str) -> _Done:
    failures = [(priced.lines[index], reason) for index, reason in sorted(priced.errors.items())]
    return _Done(rendered, len(priced.lines), failures, priced.remarks)
