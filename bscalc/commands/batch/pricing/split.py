"""A chunk's records as columns of cells, and the rows whose shape is at fault."""

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple, cast

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.source.blocks import find_blocks
from bscalc.commands.batch.source.cells import Cells
from bscalc.commands.batch.source.left_overs import Settled
from bscalc.commands.batch.source.names import MISSHAPEN, error_columns
from bscalc.commands.batch.source.records import Chunk, split_record
from bscalc.commands.batch.source.stored import Uncalculated, Unsaved
from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.text.messages import Message, note
from bscalc.text.phrases import counted, quoted


class SplitChunk(NamedTuple):
    lines: Sequence[int]
    typed: Cells
    cells: Cells  # the same, with any left-overs of an earlier run respelt
    misshapen: dict[int, str]  # the fault of each such row, by its index
    banner_sides: Sequence[Side | None]  # each row's, from a line of "Calls" or "Puts" above it
    messages: dict[str, Message]  # one on each subject

    @property
    def sound_cells(self) -> Cells:
        """With those of misshapen rows left blank, since they may be under the wrong names."""
        if not self.misshapen:
            return self.cells
        return [["" if at in self.misshapen else x for at, x in enumerate(xs)] for xs in self.cells]


def split_into_columns(plan: Plan, chunk: Chunk) -> SplitChunk:
    """Return the columns, with an error for each row that does not fit the header."""
    errors = _find_rows_under_other_headers(chunk)
    cells = _split_at_once(plan, chunk) or _split_by_row(plan, chunk, errors)
    split = SplitChunk(chunk.lines, cells, cells, errors, _find_banner_sides(plan, chunk), {})
    if plan.clues:
        settled = Settled(plan.clues, cells, chunk.lines)
        split = split._replace(cells=settled.cells, messages=settled.messages)
    if plan.is_workbook:
        _fail_unsaved_formulas(plan, split)
    _keep_earlier_marks(plan, split)
    return split


def _find_rows_under_other_headers(chunk: Chunk) -> dict[int, str]:
    if not any(each.header for each in chunk.blocks):
        return {}
    fault = f"{MISSHAPEN}another header above it. Read its block with --lines."
    return {at: fault for at, block in enumerate(find_blocks(chunk)) if block and block.header}


def _find_banner_sides(plan: Plan, chunk: Chunk) -> Sequence[Side | None]:
    if plan.is_two_sided or not any(each.side for each in chunk.blocks):
        return [None] * len(chunk.lines)
    return [block and block.side for block in find_blocks(chunk)]


def _fail_unsaved_formulas(plan: Plan, split: SplitChunk) -> None:
    for position, column in enumerate(split.cells):
        for index, cell in enumerate(column):
            if not isinstance(cell, Unsaved):
                continue
            fault = (
                f"a formula with no saved value under {quoted(plan.header[position])}. "
                "Open the workbook in a spreadsheet program, recalculate, and save it again."
            )
            if isinstance(cell, Uncalculated) and position not in plan.read:
                split.messages["formulas"] = note(f"some rows have {fault}")
            else:
                split.misshapen.setdefault(index, MISSHAPEN + fault)


def _keep_earlier_marks(plan: Plan, split: SplitChunk) -> None:
    """Fail the rows that an earlier run cut or padded to fit, which now look sound."""
    for position in error_columns(plan.header):
        for index, cell in enumerate(split.cells[position]):
            if cell.startswith(MISSHAPEN) and index not in split.misshapen:
                split.misshapen[index] = cell
                split.messages["misshapen"] = note(
                    f"{plan.header[position].strip()} marks some rows as misshapen in an earlier "
                    "run. Once you have mended one, clear that cell."
                )


def _split_at_once(plan: Plan, chunk: Chunk) -> Cells | None:
    """Split the fast way, if the lines have no quotes and the right number of cells."""
    if not all(map(isinstance, chunk.records, repeat(str))):
        return None
    width, delimiter = len(plan.header), plan.layout.delimiter
    lines = cast(list[str], chunk.records)
    text = delimiter.join(lines)
    if '"' in text or set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
        return None
    cells = text.split(delimiter)
    return [cells[position::width] for position in range(width)]


def _split_by_row(plan: Plan, chunk: Chunk, errors: dict[int, str]) -> Cells:
    """Split each row in turn. A misshapen one is cut or padded, and its error keeps what was
    cut."""
    width, delimiter = len(plan.header), plan.layout.delimiter
    rows = []
    for index, record in enumerate(chunk.records):
        try:
            row = split_record(record, delimiter)
        except InputError as error:
            row, errors[index] = str(record).split(delimiter), str(error)
        if len(row) != width:
            errors.setdefault(index, _describe_wrong_width(plan, len(row)))
            if len(row) > width:
                errors[index] += f" Left over: {delimiter.join(row[width:])}"
            row = (row + [""] * width)[:width]
        rows.append(row)
    return list(zip(*rows, strict=True)) or [()] * width


def _describe_wrong_width(plan: Plan, count: int) -> str:
    start, width = f"{MISSHAPEN}{counted(count, 'cell')}", len(plan.header)
    delimiter = quoted(plan.layout.delimiter)
    if plan.cells_short != width - count:
        remedy = f"Look for a missing or unquoted {delimiter}."
        if plan.is_workbook:
            remedy = "Name the last columns, or clear them."
        return f"{start}, but the header has {width}. {remedy}"
    names = "one name" if abs(plan.cells_short) == 1 else f"{abs(plan.cells_short)} names"
    if count > width:
        how, remedy = "fewer", f"Name every column, or look for an unquoted {delimiter}."
    else:
        how, remedy = "more", "Take out of the header whatever has no column."
    fault = f"the header has {names} {how} than every row has cells"
    return f"{start}: {fault}, so the columns cannot be matched. {remedy}"
