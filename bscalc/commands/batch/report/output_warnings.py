"""What could mislead in the output: its name, or the way that a later run would read it."""

import os
from collections.abc import Iterator

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.source.conventions import detect_marks
from bscalc.commands.batch.source.names import is_known
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import listed, quoted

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
_HOLDS = {"csv": "CSV", "tsv": "tabs", "json": "JSON", "table": "a table", "xlsx": "a workbook"}


def check_output(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    yield from _check_output_name(plan)
    if plan.settings.format in ("csv", "xlsx"):  # which batch can read
        yield from _check_last_column(plan)
        yield from _check_positions(plan)
        yield from _check_unread_inputs(plan, scan)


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


def _check_last_column(plan: Plan) -> Iterator[Message]:
    if plan.pass_for_results:
        names = listed(map(quoted, plan.pass_for_results))
        yield warning(
            f"a later run on this output would take your own {names} for a result, and leave it "
            "out. Rename the column, so that it does not start with bs_."
        )


def _check_positions(plan: Plan) -> Iterator[Message]:
    """A column that is left out moves those after it, so the same --col would then read another."""
    new_positions = {old + 1: new + 1 for new, old in enumerate(plan.kept)}
    for key, name in plan.settings.chosen.items():
        if name.isdecimal() and name not in plan.header:
            new = new_positions.get(int(name))
            if new != int(name):
                remedy = f" For a later run on it, use --col {key}={new}." if new else ""
                yield warning(f"in the output, --col {key}={name} is another column.{remedy}")


def describe_dots_left(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    """Give the note for a column that is no input."""
    for position, cell in _find_dots_left(plan, scan):
        if plan.settings.format != "xlsx" and not is_known(plan.header[position]):
            yield f"{_describe_dot(plan, position, cell)} To keep the commas, use --dialect same."
            return


def _check_unread_inputs(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    """Warn of an input that this run has no use for, and that a later one could misread."""
    for position, cell in _find_dots_left(plan, scan):
        shown = {mark for row in scan.rows for mark in detect_marks(row[position])}
        if is_known(plan.header[position]) and "." not in shown:
            yield warning(
                f"{_describe_dot(plan, position, cell)} If its dot marks thousands, take the dot "
                "out before a run that reads this column of the output."
            )
            return


def _find_dots_left(plan: Plan, scan: ColumnScan) -> Iterator[tuple[int, str]]:
    """A European 1.000 that is not read passes through, and then stands among decimal points."""
    for position in () if plan.settings.same_dialect else plan.kept:
        if position not in plan.read and plan.mark_of(position) == ",":
            cells = (row[position] for row in scan.rows if "." in row[position])
            if cell := next((each for each in cells if UNSETTLED in detect_marks(each)), None):
                yield position, cell


def _describe_dot(plan: Plan, position: int, cell: str) -> str:
    return (
        f"{quoted(cell)} in column {quoted(plan.header[position])} is left as typed, though the "
        "output has decimal points."
    )
