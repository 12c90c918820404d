"""A sheet of an .xlsx workbook as a table. Importing this loads openpyxl."""

import re
import shutil
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime, time
from decimal import Decimal
from itertools import chain, islice, starmap
from tempfile import TemporaryFile
from typing import Any, BinaryIO, NamedTuple

from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import from_excel

from bscalc.commands.batch.source.archive import MOST_CELLS, Sheet, inspect_archive, too_large
from bscalc.commands.batch.source.cells_only import load_cells
from bscalc.commands.batch.source.header import (
    SEARCHED_LINES,
    Layout,
    Table,
    empty_table,
    find_header,
    make_table,
)
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.names import OWN_SHEET
from bscalc.commands.batch.source.records import CHUNK_ROWS, Line, make_chunk
from bscalc.commands.batch.source.stored import Covered, Stored, Uncalculated, Unsaved, store_value
from bscalc.core.errors import InputError
from bscalc.text.messages import note
from bscalc.text.phrases import listed, quoted

_CHUNK_CELLS, _TOP_CELLS = 20_000, 60_000
# The built-in formats of dates in East Asia and Thailand, which openpyxl takes for numbers.
_DATE_FORMATS = {*range(27, 32), 36, *range(50, 59), *range(71, 75), 77, 81}
_Row = tuple[int, list[str]]  # its number, and its cells without the empty ones at the end


def read_workbook(
    source: Source, sheet: str | None, wanted: Collection[str], span: range | None, stack: ExitStack
) -> Table:
    """Return the table in one sheet. `stack` keeps the workbook open while the rows are read."""
    warnings.filterwarnings("ignore", module="openpyxl")  # about the parts that it cannot keep
    name, file = source.name, source.stream
    if not file.seekable():
        file = stack.enter_context(TemporaryFile())  # noqa: SIM115
        file.write(source.head)
        shutil.copyfileobj(source.stream, file)
    with _as_damage(name):
        book = _Book(file, name)
    if sheet is not None and book.titles == [OWN_SHEET] and sheet.strip().lower() != OWN_SHEET:
        sheet = None  # which was one of the workbook before that run
        source.messages.add(note(f"--sheet is not used, since an earlier run wrote {name}."))
    title = book.find_sheet(sheet) if sheet is not None else book.find_sheet_with_a_table(wanted)
    rows = book.rows(title)
    top = _take_rows(rows, _TOP_CELLS)
    if not top:
        raise empty_table(f"sheet {quoted(title)} of {name}")
    index = find_header(top[:SEARCHED_LINES], ",", wanted).place
    width = max(len(cells) for _, cells in top[0 if span else index :])
    has_clocks = any(_has_a_clock(cell) for _, cells in top for cell in cells)
    lines = ((line, _tidy_row(cells, width, has_clocks)) for line, cells in chain(top, rows))
    *above, header = starmap(Line, islice(lines, index + 1))
    chunks = map(make_chunk, iter(lambda: _take_rows(lines, _CHUNK_CELLS), []))
    table = make_table(name, list(above), header, Layout(), chunks, span)
    return table._replace(
        sheet=title if len(book.titles) > 1 else "",
        known_rows=0 if span else book.sheet(title).rows,
    )


def _take_rows(rows: Iterator[_Row], cells: int) -> list[_Row]:
    """Take the next rows: as many as a chunk may have, and in about that many cells."""
    some = []
    for row in islice(rows, CHUNK_ROWS):
        some.append(row)
        if (cells := cells - len(row[1])) <= 0:
            break
    return some


def _has_a_clock(cell: str) -> bool:
    return (
        isinstance(cell, Stored)
        and isinstance(cell.value, datetime)
        and cell.value.time() != time()
    )


def _tidy_row(cells: list[str], width: int, has_clocks: bool) -> list[str]:
    """Programs show a bare date as 00:00. That is a time of day only in a sheet that has others."""
    for index, cell in enumerate(() if has_clocks else cells):
        if isinstance(cell, Stored) and cell.endswith(" 00:00:00"):
            cells[index] = store_value(cell.value, "yyyy-mm-dd")
    return cells + [""] * (width - len(cells))


@contextmanager
def _as_damage(name: str) -> Iterator[None]:
    """A damaged workbook can raise almost any error from inside the zip and XML libraries."""
    try:
        yield
    except (InputError, MemoryError, ImportError):
        raise
    except Exception:
        raise InputError(
            f"{name} is a damaged workbook. Download it again, or open it and save it as CSV."
        ) from None


class _Book:
    def __init__(self, file: BinaryIO, name: str) -> None:
        self._file, self._name, self._archive = file, name, inspect_archive(file, name)
        self._formulas = self._load(values=False)
        self.titles: list[str] = [sheet.title for sheet in self._formulas.worksheets]

    def _load(self, values: bool) -> Any:
        return load_cells(self._file, values)

    def sheet(self, title: str) -> Sheet:
        part = self._formulas[title]._worksheet_path
        return self._archive.sheets.get(part.lstrip("/"), Sheet(0, []))

    def find_sheet(self, wanted: str) -> str:
        for title in sorted(self.titles, key=lambda title: title != wanted):
            if title.strip().lower() == wanted.strip().lower():
                return title
        raise InputError(
            f"{self._name} has no sheet {quoted(wanted)}. "
            f"Choose {listed(map(quoted, self.titles[:30] or ['']), 'or')}."
        )

    def find_sheet_with_a_table(self, wanted: Collection[str]) -> str:
        """Return the first that is shown and has two known names in a header, or the nearest."""
        ranks = {}
        for title in self.titles:
            if top := _take_rows(islice(self.rows(title), SEARCHED_LINES), _TOP_CELLS):
                best = find_header(top, ",", wanted)
                is_shown = self._formulas[title].sheet_state == "visible"
                has_rows = best.place + 1 < len(top)
                ranks[title] = (best.is_mostly_names, has_rows, is_shown, min(best.known_names, 2))
                if ranks[title] == (True, True, True, 2):
                    break
        if not ranks:
            raise empty_table(self._name)
        return max(ranks, key=ranks.__getitem__)

    def rows(self, title: str) -> Iterator[_Row]:
        """Yield each row that is not empty. openpyxl gives formulas or their values, so a sheet
        that has any is read twice."""
        with_values, count, merges = None, 0, _Merges(self.sheet(title).merged)
        with _as_damage(self._name):
            for line, row in enumerate(_iter_rows(self._formulas[title]), 1):
                count += len(row) or 1
                if count > 2 * MOST_CELLS:  # counting the gaps between them
                    raise too_large(self._name, f"spans over {2 * MOST_CELLS:,} cells")
                saved = row
                if any(cell.data_type == "f" for cell in row):
                    with_values = with_values or enumerate(_iter_rows(self._load(True)[title]), 1)
                    saved = next(cells for number, cells in with_values if number == line)
                cells = merges.fill(line, list(map(self._read_cell, row, saved)))
                count += max(len(cells) - len(row), 0)
                while cells and not cells[-1]:
                    cells.pop()
                if "".join(cells).strip():
                    yield line, cells

    def _read_cell(self, cell: Any, saved: Any) -> str:
        value, is_formula = saved.value, cell.data_type == "f"
        if is_formula and not value and saved.data_type != "str":  # which is an empty text
            formula = getattr(cell.value, "text", cell.value) or "="
            if value is None:
                return Unsaved(formula)
            if self._is_uncalculated(formula):
                return Uncalculated(formula)
        if value is None or isinstance(value, str):
            return re.sub(
                "_x(00[01][0-9A-F]|005F)_", lambda match: chr(int(match[1], 16)), value or ""
            )
        is_unknown_format = saved.number_format == "General"
        if is_unknown_format and saved.style_array.numFmtId in _DATE_FORMATS and value >= 1:
            return store_value(from_excel(value, self._formulas.epoch), "yyyy-mm-dd")
        return store_value(value, saved.number_format or "General")

    def _is_uncalculated(self, formula: str) -> bool:
        """Say whether a saved value of 0 is only a placeholder. A plain sum shows that for
        itself."""
        terms = re.findall(r"[-+]?\d*\.?\d+", formula)
        if "".join(["=", *terms]) == formula:
            return sum(map(Decimal, terms)) != 0
        return self._archive.has_placeholders


class _Merge(NamedTuple):
    left: int  # column, from 1
    right: int
    bottom: int  # row
    value: str = ""


class _Merges:
    """Gives a merged cell's value to all that it covers, as the rows go by."""

    def __init__(self, ranges: Iterable[str]) -> None:
        self._by_top_row: dict[int, list[_Merge]] = {}
        self._open: list[_Merge] = []
        for left, top, right, bottom in map(range_boundaries, ranges):
            merge = _Merge(left or 0, right or 0, bottom or 0)
            self._by_top_row.setdefault(top or 0, []).append(merge)

    def fill(self, line: int, cells: list[str]) -> list[str]:
        self._open = [each for each in self._open if each.bottom >= line]
        for merge in self._by_top_row.pop(line, ()):
            if merge.left <= len(cells):
                self._open.append(merge._replace(value=cells[merge.left - 1]))
        if not "".join(cells).strip():  # a merged cell alone does not make a row
            return cells
        for left, right, _, value in self._open:
            covered = Covered(value) if type(value) is str else value
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [value] + [covered] * (right - left)
        return cells


def _iter_rows(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs declare them wrongly, which would cut rows off
    yield from sheet.iter_rows()
