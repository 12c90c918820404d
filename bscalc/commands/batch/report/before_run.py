"""What stderr says of a plan, before the first row is written."""

import os
from collections.abc import Iterator
from datetime import date

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.report.column_warnings import check_columns
from bscalc.commands.batch.report.cross_checks import date_columns
from bscalc.commands.batch.source.columns import has_dates, name_for_col
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.symbols import Contract
from bscalc.reading.numbers import detect_mark
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import fold_name, printable, quoted

# The format that each ending of a file's name suggests, and what to do if the output is another.
_ENDINGS = {
    ".csv": ("csv", "Give it another name, or ask for CSV."),
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), ("json", "For JSON, add --json.")),
    **dict.fromkeys((".tsv", ".tab"), ("tsv", "Only --dialect same keeps an input's tabs.")),
    **dict.fromkeys(
        (".html", ".xml", ".pdf", ".parquet", ".gz", ".zip"),
        ("", "bscalc cannot write that kind of file, so name it .csv or .xlsx."),
    ),
}
_HOLDS = {"csv": "CSV", "tsv": "tabs", "json": "JSON", "table": "a table", "xlsx": "a workbook"}


def report_before_run(plan: Plan, scan: ColumnScan, table: Table) -> list[Message]:
    notes = []
    if table.sheet:
        notes.append(f"read the sheet {quoted(table.sheet)}. For another, add --sheet.")
    for check in (_mapping, _days, _spare_columns, _listed_options, _dots_left):
        notes += check(plan, scan)
    warnings = [*_misnamed_output(plan), *check_columns(plan, scan, table.first)]
    return [*map(note, notes), *plan.parts[0].messages, *map(warning, warnings)]


def _misnamed_output(plan: Plan) -> Iterator[str]:
    """The name of the output does not choose its format, though it may seem to."""
    settings = plan.settings
    written = settings.format
    if written == "csv" and settings.same_dialect and plan.layout.delimiter == "\t":
        written = "tsv"
    ending = os.path.splitext(settings.output or "")[1].lower()
    named, remedy = _ENDINGS.get(ending, (written, ""))
    if named != written:
        yield f"the output's name ends in {ending}, but it will hold {_HOLDS[written]}. {remedy}"


def _mapping(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    """Which column fed which input, if any was found under another name."""
    sides = scan.sides
    sided = {each.position for each in sides.both} if sides else set()
    shared = [each for each in plan.read.values() if each.position not in sided]
    if any(
        fold_name(c.name) != fold_name(c.key) and c.key not in plan.settings.chosen for c in shared
    ):
        pairs = (f"{each.key} = {printable(each.name.strip())}" for each in shared)
        yield f"columns read: {', '.join(pairs)}."
    if sides:
        lines = [f"the table has calls and puts side by side, told apart by {sides.told_by}."]
        for part in plan.parts:
            if own := [each for each in part.columns.values() if each.position in sided]:
                pairs = (f"{each.key} = {each.label}" for each in own)
                lines.append(f"For the {part.defaults['type']}s: {', '.join(pairs)}.")
        yield "\n".join(lines)


def _days(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    settings, columns = plan.settings, plan.parts[0].columns
    time = columns.get("time")
    if settings.on and not has_dates(columns.values(), settings.flags):
        yield "no row used --on, since nothing is given as a date."
    if scan.overrides.get("on") and not (settings.on or "on" in columns):
        yield "--col on has no effect, since no date is read. Name one with --col expiry=NAME."
    if settings.on or "on" in columns:
        return
    by_date = time.key == "expiry" if time else ("symbol" in columns or "time" in settings.dated)
    if by_date:
        yield (f"days to expiry count from today, {date.today()}. {_another_day(plan, scan)}")


def _another_day(plan: Plan, scan: ColumnScan) -> str:
    """How to count from another day, which a column with a vague name may hold."""
    for column in date_columns(plan, scan.rows, "on"):
        return (
            f"If {quoted(column.name.strip())} is the day of each quote, "
            f"add --col on={name_for_col(column, plan.header)}; for one day, --on."
        )
    return "For another day, add --on."


def _spare_columns(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    for column in scan.known:
        slot = column.slot
        is_used = slot in plan.parts[0].columns or slot in scan.overrides
        if column.spare and slot in plan.settings.flags and not is_used:
            yield (
                f"{column.label} is not used, since a flag gives the {slot}. To use it, "
                f"add --col {column.key}={name_for_col(column, plan.header)}."
            )


def _listed_options(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    if "exercise" in (*plan.settings.defaults, *plan.parts[0].columns):
        return
    columns = [*scan.known, *plan.read.values(), *(scan.sides.both if scan.sides else ())]
    symbols = {each.position: each for each in columns if each.key == "symbol"}
    contracts = (
        each for column in symbols.values() for each in column.read_in(scan.rows, Contract)
    )
    if any(each and each.form != "coin" for each in contracts):
        yield "the rows are priced as European. Listed stock options are American: add --american."


def _dots_left(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    """A European 1.000 that is not read passes through, and then stands among decimal points."""
    if plan.settings.same_dialect or plan.settings.format == "xlsx":
        return
    for position in sorted(set(plan.kept) - set(plan.read)):
        cells = (row[position] for row in scan.rows) if plan.has_decimal_commas(position) else ()
        if cell := next(
            (each for each in cells if "." in each and detect_mark(each) == UNSETTLED), None
        ):
            yield (
                f"{quoted(cell)} in column {quoted(plan.header[position])} is left as typed, "
                "though the output has decimal points. To keep the commas, add --dialect same."
            )
            return
