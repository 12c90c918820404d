"""What stderr says of a plan, before the first row is written."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from datetime import date

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.report.column_warnings import check_columns
from bscalc.commands.batch.source.cells import Column
from bscalc.commands.batch.source.choice import has_dates
from bscalc.commands.batch.source.earlier import find_earlier_results
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.symbols import Contract
from bscalc.commands.batch.source.unread import Unread, find_suggested, holds_figures, offer_columns
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import detect_mark
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, join_as_note, warning
from bscalc.text.phrases import fold_name, listed, printable, quoted

# The format that each ending of a file's name suggests, and what to do if the output is another.
_ENDINGS = {
    ".csv": ("csv", "Give it another name, or ask for CSV."),
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), ("json", "For JSON, use --json alone.")),
    **dict.fromkeys((".tsv", ".tab"), ("tsv", "Only --dialect same keeps an input's tabs.")),
    **dict.fromkeys(
        (".html", ".xml", ".pdf", ".parquet", ".gz", ".zip"),
        ("", "bscalc cannot write that kind of file, so name it .csv or .xlsx."),
    ),
}
_MOST_NAMED = 6  # columns
_LAST_TRADE = "last(trad|sale|date|time)"
_HOLDS = {"csv": "CSV", "tsv": "tabs", "json": "JSON", "table": "a table", "xlsx": "a workbook"}


def report_before_run(plan: Plan, scan: ColumnScan, table: Table) -> list[Message]:
    unread = plan.list_unread(scan.rows)
    read = [*_name_sheet(table), *_describe_columns(plan, scan, unread), *_name_lost(plan)]
    assumed = [
        *_describe_first_day(plan, scan, unread),
        *_describe_exercise(plan, scan),
        *_describe_marks(plan, scan),
    ]
    return [
        *join_as_note(read),
        *join_as_note(assumed),
        *plan.parts[0].messages,
        *_check_output_name(plan),
        *_check_last_column(plan),
        *check_columns(plan, scan, unread, table.first),
    ]


def _name_sheet(table: Table) -> Iterator[str]:
    if table.sheet:
        yield f"read the sheet {quoted(table.sheet)}. For another, use --sheet NAME."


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
    renamed = [x for x in shared if _is_renamed(x) and x.key not in plan.settings.chosen]
    not_read = _name_unread_figures(plan, unread)
    if shared and (renamed or not_read):
        yield f"columns read: {', '.join(map(_name_with_key, shared))}."
    if scan.sides:
        yield f"calls and puts are side by side, told apart by {scan.sides.told_by}."
        yield from _describe_each_side(plan, sided)
    if not_read:
        yield f"not read: {not_read}."


def _is_renamed(column: Column) -> bool:
    return fold_name(column.name) != fold_name(column.key)


def _name_with_key(column: Column) -> str:
    name = printable(column.name.strip())
    return f"{column.key} = {name}" if _is_renamed(column) else name


def _name_lost(plan: Plan) -> Iterator[str]:
    """Name each column that the output lacks, unless it is a result that is worked out again."""

    def name(positions: set[int]) -> str:
        return listed(quoted(plan.header[at].strip()) for at in sorted(positions))

    if own := plan.replaced:
        yield f"results replace your own {name(own)}. To keep a column, give it another name."
    for position, new in plan.renamed.items():
        yield f"your own {name({position})} is now {quoted(new)}, since a result takes its name."
    if stale := {at for at in plan.earlier if plan.header[at].strip().lower() not in plan.added}:
        yield f"left out, as from an earlier run: {name(stale)}."


def _check_last_column(plan: Plan) -> Iterator[Message]:
    """Just before the results, a column with a result's name would pass for one of them."""
    header = plan.output_header
    joined = [at for at in find_earlier_results(header, []) if at < len(plan.kept)]
    if joined and plan.settings.format in ("csv", "xlsx"):
        names = listed(quoted(header[at].strip()) for at in joined)
        yield warning(
            f"a later run on this output would take your own {names} for a result, and leave it "
            "out. Rename the column, so that it does not start with bs_."
        )


def _describe_each_side(plan: Plan, sided: Collection[int]) -> Iterator[str]:
    for part in plan.parts:
        if own := [each for each in part.columns.values() if each.position in sided]:
            pairs = (f"{_name_with_key(each)} (column {each.position + 1})" for each in own)
            yield f"for the {part.defaults['type']}s: {', '.join(pairs)}."


def _name_unread_figures(plan: Plan, unread: Unread) -> str:
    compared = {part.own_vol.position for part in plan.parts if part.own_vol}
    figures = [at for at, cells in unread.items() if holds_figures(cells) and at not in compared]
    # Those that could be inputs come first.
    figures.sort(key=lambda at: not (find_suggested(plan.header[at]) or is_date(unread[at][0])))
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
    # A bid and an ask are of the moment, however long ago the option was last traded.
    is_traded = settings.iv and not _is_priced_by_quotes(columns)
    dated = {
        at: cells
        for at, cells in unread.items()
        if is_traded or not re.search(_LAST_TRADE, fold_name(plan.header[at]))
    }
    if days := list(offer_columns("on", plan.header, dated)):
        yield f"if a column has the day of each quote, use {listed(days, 'or')}."
    lengths = {at: cells for at, cells in unread.items() if not any(map(is_date, cells))}
    if spans := list(offer_columns("time", plan.header, lengths)):
        instead = settings.in_place_of("time")
        yield f"if a column has the time left, use {listed(spans, 'or')}{instead}."


def _is_priced_by_quotes(columns: Mapping[str, Column]) -> bool:
    if "price" in columns:
        return bool(re.search("mid|mark(?!et)", columns["price"].name.lower()))
    return "bid" in columns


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


def _describe_marks(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    if plan.has_points and plan.settings.conventions.mark == ",":
        yield "--decimal-mark is not used, since an earlier run gave this file decimal points."
    if plan.settings.same_dialect or plan.settings.format == "xlsx":
        return
    # A European 1.000 that is no input passes through, and then stands among decimal points.
    for position in (at for at in plan.kept if not plan.key_of(at)):
        cells = (row[position] for row in scan.rows) if plan.mark_of(position) == "," else ()
        if cell := next(
            (each for each in cells if "." in each and detect_mark(each) == UNSETTLED), None
        ):
            yield (
                f"{quoted(cell)} in column {quoted(plan.header[position])} is left as typed, "
                "though the output has decimal points. To keep the commas, use --dialect same."
            )
            return
