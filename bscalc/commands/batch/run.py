"""Every chunk priced and written, in order."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing
from functools import partial
from importlib import import_module
from typing import Any, BinaryIO, Protocol, cast

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.chunk import Priced, price_chunk
from bscalc.commands.batch.pricing.pool import map_in_order
from bscalc.commands.batch.pricing.tally import Tally
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.records import Chunk

_WRITERS = {"csv": "text", "json": "text", "table": "table", "xlsx": "workbook"}


class Writer(Protocol):
    """A module of `writers`."""

    def render(self, plan: Plan, priced: Priced) -> Any:
        """Do the share of the writing that a worker can do."""

    def writing(
        self, plan: Plan, source: Source, out: BinaryIO
    ) -> AbstractContextManager[Callable[[Any], None]]:
        """Give the function that writes what `render` made."""


def run(
    plan: Plan,
    chunks: Iterator[Chunk],
    source: Source,
    out: BinaryIO,
    is_slow: bool,
    on_progress: Callable[[int, float], None],
) -> Tally:
    """Price and write every chunk.

    `on_progress` is told the rows done so far, and what share they are of those read.
    """
    module = f"bscalc.commands.batch.writers.{_WRITERS[plan.settings.format]}"
    writer = cast(Writer, import_module(module))
    tally, rows_read, rows_done = Tally(), 0, 0

    def counted() -> Iterator[Chunk]:
        nonlocal rows_read
        for chunk in chunks:
            rows_read += len(chunk.lines)
            yield chunk

    def advance(rows: int) -> None:
        nonlocal rows_done
        rows_done = min(rows_done + rows, rows_read)
        on_progress(rows_done, rows_done / max(rows_read, 1))

    work = partial(_work, plan, writer.render)
    # Slow rows are shared out by their expiry, within each chunk; others by the chunk.
    done = (work(each, advance) for each in counted()) if is_slow else map_in_order(work, counted())
    with writer.writing(plan, source, out) as write, closing(done):
        for rendered, counts in done:
            write(rendered)
            tally.add(counts)
            advance(tally.rows - rows_done)
    return tally


def _work(
    plan: Plan,
    render: Callable[[Plan, Priced], Any],
    chunk: Chunk,
    on_progress: Callable[[int], None] | None = None,
) -> tuple[Any, Tally]:
    priced = price_chunk(plan, chunk, on_progress)
    return render(plan, priced), priced.tally
