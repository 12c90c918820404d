"""The columns that every format writes."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.chunk import PartResults, Priced
from bscalc.commands.batch.source.respelling import respell_read, respell_unread
from bscalc.display import machine
from bscalc.results.quantities import QUANTITIES


def result_columns(plan: Plan, outcome: PartResults) -> list[list[float | None]]:
    return [
        QUANTITIES[key].all_scaled(map(dict.get, outcome.results, repeat(key)), plan.settings.raw)
        for key in plan.keys
    ]


def value_columns(plan: Plan, priced: Priced) -> Iterator[Sequence[float | str | None]]:
    """Yield each part's results, rounded if that was asked for, and then its errors."""
    for outcome in priced.parts:
        for column in result_columns(plan, outcome):
            yield [machine.rounded(value, plan.settings.digits) for value in column]
        yield list(map(outcome.errors.get, range(len(priced.lines))))


def pass_through(plan: Plan, priced: Priced) -> Iterator[Sequence[str]]:
    """Yield the input's cells, with decimal points unless the dialect is kept."""
    read = plan.read
    for position in plan.kept:
        cells = priced.cells[position]
        if plan.mark_of(position) != "," or plan.settings.same_dialect:
            yield cells
        elif position in read:
            yield respell_read(read[position], cells)
        else:
            yield respell_unread(cells)
