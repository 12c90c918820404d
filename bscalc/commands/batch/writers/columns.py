"""The columns that every format writes."""

from collections.abc import Iterator, Sequence
from itertools import repeat

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.chunk import PartResults, Priced
from bscalc.commands.batch.source.stored import Stored
from bscalc.display import machine
from bscalc.reading.numbers import with_point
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
    """Yield the input's cells, with decimal points unless the dialect is kept.

    A column that was read also loses its thousands' dots, since among points 4.100 would be
    misread. A row that failed stays as it was typed: its numbers may not be what they seem.
    """
    read, failed = plan.read, priced.failed
    for position in plan.kept:
        cells = priced.cells[position]
        if plan.has_decimal_commas(position) and not plan.settings.same_dialect:
            marks = ".," if position in read else ","
            respelt = {
                cell: with_point(cell)
                for cell in set(cells)
                if any(mark in cell for mark in marks) and not isinstance(cell, Stored)
            }
            cells = [
                cell if index in failed else respelt.get(cell, cell)
                for index, cell in enumerate(cells)
            ]
        yield cells
