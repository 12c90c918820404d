"""Priced rows as a table for people."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.chunk import Priced
from bscalc.commands.batch.source.lines import Source
from bscalc.core.sensitivities import Values
from bscalc.display.screen import Screen, TableColumn
from bscalc.display.tables import scaled_units
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import figure
from bscalc.text.phrases import printable

_Drawn = tuple[list[TableColumn], list[str]]  # the reasons follow the table, where they have room


def render(plan: Plan, priced: Priced) -> _Drawn:
    columns = [TableColumn("Line", [str(line) for line in priced.lines])]
    for position in plan.kept:
        cells = [printable(cell.strip()) for cell in priced.cells[position]]
        columns.append(TableColumn(printable(plan.header[position].strip()), cells, "label"))
    reasons = []
    for part, outcome in zip(plan.parts, priced.parts, strict=True):
        for key in plan.keys:
            cells = [
                _write_result(plan, key, values) if values else "" for values in outcome.results
            ]
            label = QUANTITIES[key].label
            title = f"{part.side.title()} {label.lower()}" if part.side else label
            columns.append(TableColumn(title, cells))
        whose = f", {part.side}" if part.side else ""
        reasons += [
            f"Line {priced.lines[index]}{whose}: {printable(reason)}"
            for index, reason in sorted(outcome.errors.items())
        ]
    return columns, reasons


def _write_result(plan: Plan, key: str, values: Values) -> str:
    return figure(QUANTITIES[key].scaled(values.get(key), plan.settings.raw), plan.settings.digits)


@contextmanager
def writing(plan: Plan, source: Source, out: BinaryIO) -> Iterator[Callable[[_Drawn], None]]:
    encoding = sys.stdout.encoding if out is sys.stdout.buffer else "utf-8"
    stream = io.TextIOWrapper(out, encoding, "backslashreplace", newline="")

    def write(drawn: _Drawn) -> None:
        columns, reasons = drawn
        screen = Screen(stream, is_plain=out is not sys.stdout.buffer)
        screen.table(columns)
        screen.facts(scaled_units(plan.keys, plan.settings.raw))
        for reason in reasons:
            screen.prose(reason, "red", hang=2)

    try:
        yield write
    finally:
        stream.detach()
