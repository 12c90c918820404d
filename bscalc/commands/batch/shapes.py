"""A chunk's records as columns of cells, and the rows whose shape is at fault."""

from itertools import repeat
from typing import cast

from bscalc.commands.batch.inputs import Cells, Remarks
from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.source.blocks import block_of_each
from bscalc.commands.batch.source.names import MISSHAPEN, error_columns
from bscalc.commands.batch.source.records import Chunk, split
from bscalc.commands.batch.source.stored import Uncalculated, Unsaved
from bscalc.core.errors import InputError
from bscalc.text.phrases import counted, quoted


def columns_of(plan: Plan, chunk: Chunk, remarks: Remarks) -> tuple[Cells, dict[int, str]]:
    """And the fault of each misshapen row, by its index."""
    errors: dict[int, str] = {}
    if any(each.header for each in chunk.blocks):
        for index, block in enumerate(block_of_each(chunk)):
            if block and block.header:
                errors[index] = f"{MISSHAPEN}another header above it. Read its block with --lines."
    cells = _split_at_once(plan, chunk) or _split_by_row(plan, chunk, errors)
    for position in range(len(cells)) if plan.is_workbook else ():
        for index, cell in enumerate(cells[position]):
            if isinstance(cell, Unsaved):
                fault = (
                    f"a formula with no saved value under {quoted(plan.header[position])}. "
                    "Open the workbook in a spreadsheet program, recalculate, and save it again."
                )
                if isinstance(cell, Uncalculated) and position not in plan.read:
                    remarks["formulas"] = "note", f"some rows have {fault}"
                else:
                    errors.setdefault(index, MISSHAPEN + fault)
    for position in error_columns(plan.header):
        for index, cell in enumerate(cells[position]):
            if cell.startswith(MISSHAPEN) and errors.setdefault(index, cell) is cell:
                marks = f"{plan.header[position].strip()} marks some rows as misshapen"
                remedy = "Once you have mended one, clear that cell."
                remarks["misshapen"] = "note", f"{marks} in an earlier run. {remedy}"
    return cells, errors


def _split_at_once(plan: Plan, chunk: Chunk) -> Cells | None:
    """The fast way, for lines that have no quotes and the right number of cells."""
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
    """A misshapen row is cut or padded to fit, and its error keeps what was cut."""
    width, delimiter = len(plan.header), plan.layout.delimiter
    rows = []
    for index, record in enumerate(chunk.records):
        try:
            row = split(record, delimiter)
        except InputError as error:
            row, errors[index] = str(record).split(delimiter), str(error)
        if len(row) != width:
            errors.setdefault(index, _wrong_width(plan, len(row)))
            if len(row) > width:
                errors[index] += f" Left over: {delimiter.join(row[width:])}"
            row = (row + [""] * width)[:width]
        rows.append(row)
    return list(zip(*rows, strict=True)) or [()] * width


def _wrong_width(plan: Plan, count: int) -> str:
    start, width = f"{MISSHAPEN}{counted(count, 'cell')}", len(plan.header)
    if plan.cells_short == width - count:
        names = "one name" if abs(plan.cells_short) == 1 else f"{abs(plan.cells_short)} names"
        how, remedy = "more", "Take out of the header whatever has no column."
        if count > width:
            how, remedy = (
                "fewer",
                f"Name every column, or look for an unquoted {quoted(plan.layout.delimiter)}.",
            )
        fault = f"the header has {names} {how} than every row has cells"
        return f"{start}: {fault}, so the columns cannot be matched. {remedy}"
    remedy = f"Look for a missing or unquoted {quoted(plan.layout.delimiter)}."
    if plan.is_workbook:
        remedy = "Name the last columns, or clear them."
    return f"{start}, but the header has {width}. {remedy}"
