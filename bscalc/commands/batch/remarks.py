"""What stderr says of a plan, before the first row is written."""

import os
from collections.abc import Iterator
from datetime import date

from bscalc.commands.batch.doubts import doubts_about
from bscalc.commands.batch.plan import Plan, Survey
from bscalc.commands.batch.source.columns import handle_of, has_dates
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import folded
from bscalc.commands.batch.source.symbols import Contract
from bscalc.commands.batch.witnesses import date_columns
from bscalc.reading.numbers import mark_shown
from bscalc.reading.style import UNSETTLED
from bscalc.text.phrases import Remark, printable, quoted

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


def before_the_run(plan: Plan, survey: Survey, table: Table) -> list[Remark]:
    style = plan.settings.style
    notes = (
        [f"read the sheet {quoted(table.sheet)}. For another, add --sheet."] if table.sheet else []
    )
    for say in (_mapping, _days, _spare_columns, _listed_options, _dots_left):
        notes += say(plan, survey)
    remarks: list[Remark] = [("note", each) for each in (*notes, *style.notes)]
    warnings = (*_misnamed_output(plan), *doubts_about(plan, survey, table.first), *style.warnings)
    return [*remarks, *(("warning", each) for each in warnings)]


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


def _mapping(plan: Plan, survey: Survey) -> Iterator[str]:
    """Which column fed which input, if any was found under another name."""
    sides = survey.sides
    sided = {each.position for each in sides.both} if sides else set()
    shared = [each for each in plan.read.values() if each.position not in sided]
    if any(folded(c.name) != folded(c.key) and c.key not in plan.settings.chosen for c in shared):
        pairs = (f"{each.key} = {printable(each.name.strip())}" for each in shared)
        yield f"columns read: {', '.join(pairs)}."
    if sides:
        lines = [f"the table has calls and puts side by side, told apart by {sides.told_by}."]
        for part in plan.parts:
            if own := [each for each in part.columns.values() if each.position in sided]:
                pairs = (f"{each.key} = {each.label}" for each in own)
                lines.append(f"For the {part.defaults['type']}s: {', '.join(pairs)}.")
        yield "\n".join(lines)


def _days(plan: Plan, survey: Survey) -> Iterator[str]:
    settings, columns = plan.settings, plan.parts[0].columns
    time = columns.get("time")
    if settings.on and not has_dates(columns.values(), settings.flags):
        yield "no row used --on, since nothing is given as a date."
    if survey.pins.get("on") and not (settings.on or "on" in columns):
        yield "--col on has no effect, since no date is read. Name one with --col expiry=NAME."
    if settings.on or "on" in columns:
        return
    by_date = time.key == "expiry" if time else ("symbol" in columns or "time" in settings.dated)
    if by_date:
        yield (f"days to expiry count from today, {date.today()}. {_another_day(plan, survey)}")


def _another_day(plan: Plan, survey: Survey) -> str:
    """How to count from another day, which a column with a vague name may hold."""
    for column in date_columns(plan, survey.rows, "on"):
        return (
            f"If {quoted(column.name.strip())} is the day of each quote, "
            f"add --col on={handle_of(column, plan.header)}; for one day, --on."
        )
    return "For another day, add --on."


def _spare_columns(plan: Plan, survey: Survey) -> Iterator[str]:
    for column in survey.known:
        slot = column.slot
        is_used = slot in plan.parts[0].columns or slot in survey.pins
        if column.spare and slot in plan.settings.flags and not is_used:
            yield (
                f"{column.label} is not used, since a flag gives the {slot}. To use it, "
                f"add --col {column.key}={handle_of(column, plan.header)}."
            )


def _listed_options(plan: Plan, survey: Survey) -> Iterator[str]:
    if "exercise" in (*plan.settings.defaults, *plan.parts[0].columns):
        return
    columns = [*survey.known, *plan.read.values(), *(survey.sides.both if survey.sides else ())]
    symbols = {each.position: each for each in columns if each.key == "symbol"}
    contracts = (
        each for column in symbols.values() for each in column.read_in(survey.rows, Contract)
    )
    if any(each and each.form != "coin" for each in contracts):
        yield "the rows are priced as European. Listed stock options are American: add --american."


def _dots_left(plan: Plan, survey: Survey) -> Iterator[str]:
    """A European 1.000 that is not read passes through, and then stands among decimal points."""
    if plan.settings.same_dialect or plan.settings.format == "xlsx":
        return
    for position in sorted(set(plan.kept) - set(plan.read)):
        cells = (row[position] for row in survey.rows) if plan.has_decimal_commas(position) else ()
        if cell := next(
            (each for each in cells if "." in each and mark_shown(each) == UNSETTLED), None
        ):
            yield (
                f"{quoted(cell)} in column {quoted(plan.header[position])} is left as typed, "
                "though the output has decimal points. To keep the commas, add --dialect same."
            )
            return
