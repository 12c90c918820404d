"""Every chunk priced and written, in order."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, suppress
from functools import partial
from importlib import import_module
from typing import Any, BinaryIO, Protocol, cast

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pool import in_order
from bscalc.commands.batch.rows import Priced, Tally, price_chunk, terms_in
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.records import Chunk
from bscalc.core.errors import InputError
from bscalc.results.values import cost_of

_WRITERS = {"csv": "text", "json": "text", "table": "table", "xlsx": "workbook"}
_PIECE = 25_000  # the cost, in European prices, of the rows that a worker is given at once


class Writer(Protocol):
    """A module of `writers`."""

    def render(self, plan: Plan, priced: Priced) -> Any:
        """The share of the work that a worker can do."""

    def writing(
        self, plan: Plan, source: Source, out: BinaryIO
    ) -> AbstractContextManager[Callable[[Any], None]]:
        """Gives the function that writes what `render` made."""


def run(
    plan: Plan,
    chunks: Iterator[Chunk],
    source: Source,
    out: BinaryIO,
    on_progress: Callable[[int, float], None],
) -> Tally:
    """`on_progress` is told the rows written so far, and what share they are of those read."""
    writer = cast(
        Writer, import_module(f"bscalc.commands.batch.writers.{_WRITERS[plan.settings.format]}")
    )
    tally, rows_read = Tally(), 0

    def pieces() -> Iterator[Chunk]:
        nonlocal rows_read
        for chunk in chunks:
            rows_read += len(chunk.lines)
            yield from _by_cost(plan, chunk)

    done = in_order(partial(_work, plan, writer.render), pieces())
    with writer.writing(plan, source, out) as write, closing(done):
        for rendered, counts in done:
            write(rendered)
            tally.add(counts)
            on_progress(tally.rows, tally.rows / max(rows_read, 1))
    return tally


def _work(plan: Plan, render: Callable[[Plan, Priced], Any], chunk: Chunk) -> tuple[Any, Tally]:
    priced = price_chunk(plan, chunk)
    return render(plan, priced), priced.tally


def _by_cost(plan: Plan, chunk: Chunk) -> Iterator[Chunk]:
    """The chunk cut into pieces of like cost, so that a short file of slow rows is shared out."""
    first = plan.parts[0]
    if not ({"exercise", "div_model"} & set(first.defaults) or "exercise" in first.columns):
        yield chunk
        return
    costs = [0] * len(chunk.lines)
    for part in plan.parts:
        for index, row in terms_in(plan, part, chunk, every=True).items():
            with suppress(InputError):
                costs[index] += cost_of(row.option)
    start = total = 0
    for end, cost in enumerate(costs, 1):
        total += cost
        if total >= _PIECE or end == len(costs):
            yield Chunk(chunk.lines[start:end], chunk.records[start:end])
            start, total = end, 0
