"""What stderr says of a plan, before the first row is written."""

from collections.abc import Collection, Iterator
from datetime import date

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.report.column_warnings import check_columns
from bscalc.commands.batch.report.days import list_day_columns
from bscalc.commands.batch.report.output_warnings import check_output, describe_dots_left
from bscalc.commands.batch.source.cells import Column
from bscalc.commands.batch.source.choice import has_dates
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.symbols import Contract
from bscalc.commands.batch.source.unread import (
    Unread,
    find_suggested,
    holds_figures,
    offer_columns,
    offer_days,
)
from bscalc.reading.dates import is_date
from bscalc.reading.descriptions import read_description
from bscalc.text.messages import Message, join_as_note
from bscalc.text.phrases import fold_name, listed, printable, quoted

_MOST_NAMED = 6  # columns


def report_before_run(plan: Plan, scan: ColumnScan, table: Table) -> list[Message]:
    unread = plan.list_unread(scan.rows)
    read = [*_name_sheet(table), *_describe_columns(plan, scan, unread), *_name_lost(plan)]
    assumed = [
        *_describe_first_day(plan, scan, unread),
        *_describe_exercise(plan, scan),
        *_describe_mark(plan),
        *describe_dots_left(plan, scan),
    ]
    return [
        *join_as_note(read),
        *join_as_note(assumed),
        *plan.parts[0].messages,
        *scan.doubts.values(),
        *check_output(plan, scan),
        *check_columns(plan, scan, unread),
    ]


def _name_sheet(table: Table) -> Iterator[str]:
    if table.sheet:
        yield f"read the sheet {quoted(table.sheet)}. For another, use --sheet NAME."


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
    if days := list_day_columns(plan, scan.rows, unread):
        yield f"if {offer_days(days, plan.header)}."
    lengths = {at: cells for at, cells in unread.items() if not any(map(is_date, cells))}
    if spans := list(offer_columns("time", plan.header, lengths)):
        instead = settings.in_place_of("time")
        yield f"if a column has the time left, use {listed(spans, 'or')}{instead}."


def _describe_exercise(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    types = {row[x.position] for x in plan.read.values() if x.key == "type" for row in scan.rows}
    is_in_types = any(read_description(cell).style == "american" for cell in types)
    if is_in_types or "exercise" in (*plan.settings.defaults, *plan.parts[0].columns):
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


def _describe_mark(plan: Plan) -> Iterator[str]:
    if plan.clues and plan.clues.has_points and plan.clues.flag == ",":
        yield (
            "an earlier run gave this file decimal points, so --decimal-mark is used only where "
            "commas are left."
        )
