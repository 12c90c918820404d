"""Priced rows as a table for people."""

from bscalc.batch.plan import Plan
from bscalc.batch.rows import Priced
from bscalc.batch.text import result_columns
from bscalc.display.screen import Column, Screen
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import figure
from bscalc.text.phrases import printable


def draw_rows(screen: Screen, plan: Plan, priced: Priced) -> None:
    """The reasons follow the table, where they have room to be read."""
    columns = [Column("Line", [str(line) for line in priced.lines])]
    for position in plan.kept:
        cells = [printable(cell.strip()) for cell in priced.cells[position]]
        columns.append(Column(printable(plan.header[position].strip()), cells, "label"))
    for key, values in zip(plan.keys, result_columns(plan, priced), strict=True):
        figures = (figure(value, plan.settings.digits) for value in values)
        cells = ["" if index in priced.errors else text for index, text in enumerate(figures)]
        columns.append(Column(QUANTITIES[key].label, cells))
    screen.table(columns)
    quantities = (QUANTITIES[key] for key in plan.keys)
    units = [(each.label, each.unit(plan.settings.raw)) for each in quantities if each.divisor != 1]
    if units:
        screen.facts(units)
    for index, reason in sorted(priced.errors.items()):
        screen.prose(f"Line {priced.lines[index]}: {printable(reason)}", "red", hang=2)
