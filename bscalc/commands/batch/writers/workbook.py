"""Priced rows as an .xlsx workbook: numbers as numbers, and text as text."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, Literal
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.chunk import Priced
from bscalc.commands.batch.source.archive import MOST_CELLS
from bscalc.commands.batch.source.conventions import read_ahead
from bscalc.commands.batch.source.header import SEARCHED_LINES, Table
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.names import OWN_SHEET
from bscalc.commands.batch.source.records import Chunk
from bscalc.commands.batch.source.respelling import respell_read
from bscalc.commands.batch.source.stored import Stored, Unsettled, as_stored
from bscalc.commands.batch.writers.columns import pass_through, value_columns
from bscalc.core.errors import InputError
from bscalc.reading.numbers import detect_mark
from bscalc.reading.reader import UNSETTLED
from bscalc.text.phrases import quoted

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_576, 16_384, 32_767  # Excel's own limits
# What XML cannot hold, or would change, is written as _x000D_; and so is the _ of text like that.
_ESCAPED = re.compile("[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)")

_NUMBER_WIDTH, _WIDEST = 11, 40  # in characters
_Rows = list[tuple[Any, ...]]


def check_limits(plan: Plan, table: Table, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
    """Refuse an output too large for a workbook. Text is counted before any row is priced."""
    count = 1

    def counted(chunk: Chunk) -> bool:
        nonlocal count
        _require_room(plan, count := count + len(chunk.lines))
        return True

    _require_room(plan, table.known_rows - len(table.titles) - SEARCHED_LINES)
    return chunks if plan.is_workbook else read_ahead(chunks, counted)


def _require_room(plan: Plan, rows: int) -> None:
    width = len(plan.output_header)
    if rows > min(_MOST_ROWS, MOST_CELLS // width) or width > _MOST_COLUMNS:
        raise InputError(
            f"the output has too many cells for a workbook: the limit is {MOST_CELLS:,}, in "
            f"{_MOST_ROWS:,} rows. Write it as CSV."
        )


def render(plan: Plan, priced: Priced) -> _Rows:
    columns = list(pass_through(plan, priced))
    if not plan.is_workbook:  # whose cells say for themselves what they are
        for index, position in enumerate(plan.kept):
            columns[index] = _type_cells(plan, position, priced.cells[position], columns[index])
    return list(zip(*columns, *value_columns(plan, priced), strict=True))


def _type_cells(
    plan: Plan, position: int, typed: Sequence[str], respelt: Sequence[str]
) -> list[str]:
    """A number is stored only where its value is sure."""
    mark, column = plan.mark_of(position), plan.read.get(position)
    distinct = {cell: as_stored(cell.strip() if column else cell) for cell in set(respelt)}
    if column and mark == ".":  # in a workbook, no text would settle 4,100
        grouped = [cell for cell in distinct if "," in cell and detect_mark(cell) != ","]
        for cell, plain in zip(grouped, respell_read(column, grouped), strict=True):
            if isinstance(number := as_stored(plain.strip()), Stored):
                distinct[cell] = number
    if column and mark == UNSETTLED:
        distinct |= {cell: cell for cell in distinct if detect_mark(cell) == UNSETTLED}

    def stays_text(was: str, cell: str) -> bool:
        """Among decimal commas, a dot that was left as typed is not a decimal point."""
        return isinstance(cell, Unsettled) or (mark == "," and cell == was and "." in cell)

    pairs = zip(typed, respelt, strict=True)
    return [cell if stays_text(was, cell) else distinct[cell] for was, cell in pairs]


@contextmanager
def writing(plan: Plan, source: Source, out: BinaryIO) -> Iterator[Callable[[_Rows], None]]:
    book = Workbook(write_only=True)
    sheet = book.create_sheet(OWN_SHEET)
    count = 0

    def write(rows: _Rows) -> None:
        nonlocal count
        if not count:
            rows = [tuple(plan.output_header), *rows]
            for number, cells in enumerate(zip(*rows, strict=True), 1):  # else a date shows as ####
                lengths = (len(cell) if isinstance(cell, str) else _NUMBER_WIDTH for cell in cells)
                width = min(max(_NUMBER_WIDTH, *lengths) + 2, _WIDEST)
                sheet.column_dimensions[get_column_letter(number)].width = width
        count += len(rows)
        _require_room(plan, count)
        for row in rows:
            sheet.append([_make_cell(sheet, value) for value in row])

    archive = ZipFile(out, "w", ZIP_DEFLATED)
    try:
        yield write
        write([])
        ExcelWriter(book, archive).save()
    except BaseException:
        archive.fp = None  # else it would try to write again at exit, and so would the sheet
        with suppress(Exception):
            sheet.close()
        raise


def _make_cell(sheet: Any, value: Any) -> Any:
    """Return a plain value wherever openpyxl will store it truly, since that is the quicker."""
    if isinstance(value, Stored):
        if value.number_format == "General":
            return _make_cell(sheet, value.value)
        cell = _make_exact_cell(sheet, value.value)
        cell.number_format = value.number_format
        return cell
    if isinstance(value, str):
        return _make_text_cell(sheet, value)
    loses_a_digit = type(value) is float and float(f"{value:.16g}") != value
    return _make_exact_cell(sheet, value) if loses_a_digit else value


def _make_exact_cell(sheet: Any, value: Any) -> Any:
    """openpyxl would write 16 digits, and a float can need 17."""
    if type(value) is float:
        return _make_typed_cell(sheet, repr(value), "n")
    return WriteOnlyCell(sheet, value)


def _make_text_cell(sheet: Any, value: str) -> Any:
    """openpyxl would make a formula of text that starts with =, and an error of #N/A."""
    text = _ESCAPED.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    text = text.replace("\ufffe", "\ufffd").replace("\uffff", "\ufffd")
    if len(text) > _LONGEST_TEXT:
        raise InputError(
            f"{quoted(value)} is too long for a workbook's cell. Write the output as CSV."
        )
    return _make_typed_cell(sheet, text, "s") if text.startswith(("=", "#")) else text or None


def _make_typed_cell(sheet: Any, text: str, data_type: Literal["s", "n"]) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = data_type
    return cell
