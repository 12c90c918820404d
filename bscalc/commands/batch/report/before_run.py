"""What stderr says of a plan, before the first row is written."""

import os
import re
from collections.abc import Collection, Iterator
from datetime import date

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.report.column_warnings import check_columns
from bscalc.commands.batch.source.choice import has_dates
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.symbols import Contract
from bscalc.commands.batch.source.unread import Unread, holds_figures, offer_columns
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import detect_mark
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, join_as_note, warning
from bscalc.text.phrases import fold_name, listed, printable, quoted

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
_MOST_NAMED = 25  # columns
_TIME_WORDS = r"time|day|year|month|matur|expir|tenor|term|^(t|tau|ttm|tte|dte)$"
_HOLDS = {"csv": "CSV", "tsv": "tabs", "json": "JSON", "table": "a table", "xlsx": "a workbook"}


def report_before_run(plan: Plan, scan: ColumnScan, table: Table) -> list[Message]:
    unread = plan.list_unread(scan.rows)
    read = [*_name_sheet(table), *_describe_columns(plan, scan, unread)]
    assumed = [
        *_describe_first_day(plan, scan, unread),
        *_describe_exercise(plan, scan),
        *_describe_dots_left(plan, scan),
    ]
    return [
        *join_as_note(read),
        *join_as_note(assumed),
        *plan.parts[0].messages,
        *_check_output_name(plan),
        *check_columns(plan, scan, unread, table.first),
    ]


def _name_sheet(table: Table) -> Iterator[str]:
    if table.sheet:
        yield f"read the sheet {quoted(table.sheet)}. For another, add --sheet."


def _check_output_name(plan: Plan) -> Iterator[Message]:
    """The name of the output does not choose its format, though it may seem to."""
    settings = plan.settings
    written = settings.format
    if written == "csv" and settings.same_dialect and plan.layout.delimiter == "\t":
        written = "tsv"
    ending = os.path.splitext(settings.output or "")[1].lower()
    named, remedy = _ENDINGS.get(ending, (written, ""))
    if named != written:
        holds = _HOLDS[written]
        yield warning(f"the output's name ends in {ending}, but it will hold {holds}. {remedy}")


def _describe_columns(plan: Plan, scan: ColumnScan, unread: Unread) -> Iterator[str]:
    """Say which column fed which input and which fed none, unless the names leave no doubt."""
    sided = {each.position for each in scan.sides.both} if scan.sides else set()
    shared = [each for each in plan.read.values() if each.position not in sided]
    renamed = [
        each
        for each in shared
        if fold_name(each.name) != fold_name(each.key) and each.key not in plan.settings.chosen
    ]
    not_read = _name_unread_figures(plan, unread)
    if shared and (renamed or not_read):
        pairs = (f"{each.key} = {printable(each.name.strip())}" for each in shared)
        yield f"columns read: {', '.join(pairs)}."
    if scan.sides:
        yield f"calls and puts are side by side, told apart by {scan.sides.told_by}."
        yield from _describe_each_side(plan, sided)
    if not_read:
        yield f"not read: {not_read}."


def _describe_each_side(plan: Plan, sided: Collection[int]) -> Iterator[str]:
    for part in plan.parts:
        if own := [each for each in part.columns.values() if each.position in sided]:
            pairs = (f"{each.key} = {each.label}" for each in own)
            yield f"for the {part.defaults['type']}s: {', '.join(pairs)}."


def _name_unread_figures(plan: Plan, unread: Unread) -> str:
    compared = {part.own_vol.position for part in plan.parts if part.own_vol}
    figures = [at for at, cells in unread.items() if holds_figures(cells) and at not in compared]
    names = [*dict.fromkeys(plan.header[at].strip() or f"column {at + 1}" for at in figures)]
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return printable(", ".join(names[:_MOST_NAMED])) + more


def _describe_first_day(plan: Plan, scan: ColumnScan, unread: Unread) -> Iterator[str]:
    """Say what day the dates count from, if that was assumed or if naming one had no effect."""
    settings, columns = plan.settings, plan.parts[0].columns
    if settings.on or "on" in columns:
        if settings.on and not has_dates(columns.values(), settings.flags):
            yield "no row used --on, since nothing is given as a date."
        return
    if scan.overrides.get("on"):
        yield "--col on has no effect, since no date is read. Name one with --col expiry=NAME."
    time = columns.get("time")
    if not (time.key == "expiry" if time else "symbol" in columns or "time" in settings.dated):
        return
    yield f"days to expiry count from today, {date.today()}. For another day, add --on."
    if days := offer_columns("on", plan.header, unread):
        yield f"if a column has the day of each quote, add {listed(days, 'or')}."
    # Any column of numbers could be a time, so only those whose names suggest it are offered.
    times = {
        at: cells
        for at, cells in unread.items()
        if re.search(_TIME_WORDS, plan.header[at].lower()) and not any(map(is_date, cells))
    }
    if spans := offer_columns("time", plan.header, times):
        yield f"if a column has the time left, add {listed(spans, 'or')}."


def _describe_exercise(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    if "exercise" in (*plan.settings.defaults, *plan.parts[0].columns):
        return
    columns = [*scan.known, *plan.read.values(), *(scan.sides.both if scan.sides else ())]
    symbols = {each.position: each for each in columns if each.key == "symbol"}
    contracts = (
        each for column in symbols.values() for each in column.read_in(scan.rows, Contract)
    )
    if any(each and each.form != "coin" for each in contracts):
        yield (
            "the rows are priced as European, as most index options are. "
            "Options on stocks are American: for those, add --american."
        )


def _describe_dots_left(plan: Plan, scan: ColumnScan) -> Iterator[str]:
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
