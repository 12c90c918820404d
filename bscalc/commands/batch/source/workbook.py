"""A sheet of an .xlsx workbook as a table. Importing this loads openpyxl."""

import re
import shutil
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime, time
from decimal import Decimal
from itertools import chain, islice
from tempfile import TemporaryFile
from typing import Any, BinaryIO

from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import from_excel

from bscalc.commands.batch.source.archive import MOST_CELLS, Sheet, inspected, too_large
from bscalc.commands.batch.source.cells_only import load_cells
from bscalc.commands.batch.source.header import (
    SEARCHED_LINES,
    Layout,
    Table,
    best_header,
    empty_table,
    table_of,
)
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.records import CHUNK_ROWS, chunk_of
from bscalc.commands.batch.source.stored import Covered, Stored, Uncalculated, Unsaved, stored
from bscalc.core.errors import InputError
from bscalc.text.phrases import listed, quoted

_CHUNK_CELLS, _TOP_CELLS = 20_000, 60_000
# The built-in formats of dates in East Asia and Thailand, which openpyxl takes for numbers.
_DATE_FORMATS = {*range(27, 32), 36, *range(50, 59), *range(71, 75), 77, 81}
_Row = tuple[int, list[str]]  # its number, and its cells without the empty ones at the end


def read_workbook(
    source: Source, sheet: str | None, wanted: Collection[str], span: range | None, stack: ExitStack
) -> Table:
    """`stack` keeps the workbook open while the rows are read."""
    warnings.filterwarnings("ignore", module="openpyxl")  # about the parts that it cannot keep
    name, file = source.name, source.stream
    if not file.seekable():
        file = stack.enter_context(TemporaryFile())  # noqa: SIM115
        file.write(source.head)
        shutil.copyfileobj(source.stream, file)
    with _as_damage(name):
        book = _Book(file, name)
    title = book.named(sheet) if sheet is not None else book.first_with_a_table(wanted)
    rows = book.rows(title)
    top = _some(rows, _TOP_CELLS)
    if not top:
        raise empty_table(f"sheet {quoted(title)} of {name}")
    index = best_header(top[:SEARCHED_LINES], ",", wanted)[1]
    width = max(len(cells) for _, cells in top[0 if span else index :])
    has_clocks = any(_clock_in(cell) for _, cells in top for cell in cells)
    lines = ((line, _tidied(cells, width, has_clocks)) for line, cells in chain(top, rows))
    *above, header = islice(lines, index + 1)
    chunks = map(chunk_of, iter(lambda: _some(lines, _CHUNK_CELLS), []))
    table = table_of(name, list(above), header, Layout(), chunks, span)
    return table._replace(
        sheet=title if len(book.titles) > 1 else "",
        known_rows=0 if span else book.sheet(title).rows,
    )


def _some(rows: Iterator[_Row], cells: int) -> list[_Row]:
    """The next rows, as many as a chunk may have, and in about that many cells."""
    some = []
    for row in islice(rows, CHUNK_ROWS):
        some.append(row)
        if (cells := cells - len(row[1])) <= 0:
            break
    return some


def _clock_in(cell: str) -> bool:
    return (
        isinstance(cell, Stored)
        and isinstance(cell.value, datetime)
        and cell.value.time() != time()
    )


def _tidied(cells: list[str], width: int, has_clocks: bool) -> list[str]:
    """Programs show a bare date as 00:00. That is a time of day only in a sheet that has others."""
    for index, cell in enumerate(() if has_clocks else cells):
        if isinstance(cell, Stored) and cell.endswith(" 00:00:00"):
            cells[index] = stored(cell.value, "yyyy-mm-dd")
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
        self._file, self._name, self._archive = file, name, inspected(file, name)
        self._formulas = self._load(values=False)
        self.titles: list[str] = [sheet.title for sheet in self._formulas.worksheets]

    def _load(self, values: bool) -> Any:
        return load_cells(self._file, values)

    def sheet(self, title: str) -> Sheet:
        part = self._formulas[title]._worksheet_path
        return self._archive.sheets.get(part.lstrip("/"), Sheet(0, []))

    def named(self, wanted: str) -> str:
        for title in sorted(self.titles, key=lambda title: title != wanted):
            if title.strip().lower() == wanted.strip().lower():
                return title
        raise InputError(
            f"{self._name} has no sheet {quoted(wanted)}. "
            f"Choose {listed(map(quoted, self.titles[:30] or ['']), 'or')}."
        )

    def first_with_a_table(self, wanted: Collection[str]) -> str:
        """The first that is shown and has two known names in a header; else the nearest to it."""
        ranks = {}
        for title in self.titles:
            if top := _some(islice(self.rows(title), SEARCHED_LINES), _TOP_CELLS):
                best, index = best_header(top, ",", wanted)
                is_shown = self._formulas[title].sheet_state == "visible"
                has_rows = index + 1 < len(top)
                ranks[title] = (best.is_mostly_names, has_rows, is_shown, min(best.known_names, 2))
                if ranks[title] == (True, True, True, 2):
                    break
        if not ranks:
            raise empty_table(self._name)
        return max(ranks, key=ranks.__getitem__)

    def rows(self, title: str) -> Iterator[_Row]:
        """openpyxl gives formulas or their values, so a sheet that has any is read twice."""
        with_values, count, merges = None, 0, _Merges(self.sheet(title).merged)
        with _as_damage(self._name):
            for line, row in enumerate(_cells_in(self._formulas[title]), 1):
                count += len(row) or 1
                if count > 2 * MOST_CELLS:  # counting the gaps between them
                    raise too_large(self._name, f"spans over {2 * MOST_CELLS:,} cells")
                saved = row
                if any(cell.data_type == "f" for cell in row):
                    with_values = with_values or enumerate(_cells_in(self._load(True)[title]), 1)
                    saved = next(cells for number, cells in with_values if number == line)
                cells = merges.filled(line, list(map(self._cell, row, saved)))
                count += max(len(cells) - len(row), 0)
                while cells and not cells[-1]:
                    cells.pop()
                if "".join(cells).strip():
                    yield line, cells

    def _cell(self, cell: Any, saved: Any) -> str:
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
        if (
            saved.number_format == "General"
            and saved.style_array.numFmtId in _DATE_FORMATS
            and value >= 1
        ):
            return stored(from_excel(value, self._formulas.epoch), "yyyy-mm-dd")
        return stored(value, saved.number_format or "General")

    def _is_uncalculated(self, formula: str) -> bool:
        """For one whose saved value is 0. A plain sum of numbers shows for itself if that is so."""
        terms = re.findall(r"[-+]?\d*\.?\d+", formula)
        if "".join(["=", *terms]) == formula:
            return sum(map(Decimal, terms)) != 0
        return self._archive.has_placeholders


class _Merges:
    """Gives a merged cell's value to all that it covers, as the rows go by."""

    def __init__(self, ranges: Iterable[str]) -> None:
        self._ahead: dict[int, list[tuple[int, int, int]]] = {}  # by top row: left, right, bottom
        self._open: list[tuple[int, int, int, str]] = []
        for left, top, right, bottom in map(range_boundaries, ranges):
            self._ahead.setdefault(top or 0, []).append((left or 0, right or 0, bottom or 0))

    def filled(self, line: int, cells: list[str]) -> list[str]:
        starting = (each for each in self._ahead.pop(line, ()) if each[0] <= len(cells))
        self._open = [each for each in self._open if each[2] >= line]
        self._open += [(*each, cells[each[0] - 1]) for each in starting]
        if not "".join(cells).strip():  # a merged cell alone does not make a row
            return cells
        for left, right, _, value in self._open:
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [
                value,
                *[Covered(value) if type(value) is str else value] * (right - left),
            ]
        return cells


def _cells_in(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs declare them wrongly, which would cut rows off
    yield from sheet.iter_rows()
