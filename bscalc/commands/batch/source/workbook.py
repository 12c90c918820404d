"""A sheet of an .xlsx workbook as a table. Importing this loads openpyxl."""

import re
import shutil
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from tempfile import TemporaryFile
from typing import Any, BinaryIO
from zipfile import ZipFile

from openpyxl import load_workbook

from bscalc.commands.batch.source.header import (
    SEARCHED_LINES,
    Layout,
    Likeness,
    Table,
    empty_table,
    likeness,
    table_of,
)
from bscalc.commands.batch.source.lines import SAVE_AS_CSV, Source
from bscalc.commands.batch.source.records import CHUNK_ROWS, Chunk
from bscalc.commands.batch.source.stored import Unsaved, stored
from bscalc.core.errors import InputError
from bscalc.text.phrases import listed, quoted

MOST_CELLS = 5_000_000
_MOST_BYTES = 400_000_000  # unpacked
_MOST_BYTES_HELD = 50_000_000  # of them outside the sheets, which openpyxl keeps in memory

_Row = tuple[int, list[str]]  # its number, and its cells without the empty ones at the end


def read_workbook(
    source: Source, sheet: str | None, wanted: Collection[str], stack: ExitStack
) -> Table:
    """`stack` keeps the workbook open while the rows are read."""
    warnings.filterwarnings("ignore", module="openpyxl")  # about the parts that it cannot keep
    name, file = source.name, source.stream
    if not file.seekable():
        file = stack.enter_context(TemporaryFile())  # noqa: SIM115
        file.write(source.head)
        shutil.copyfileobj(source.stream, file)
    with _as_damage(name):
        _check_size(file, name)
        book = _Book(file, name)
    title = book.named(sheet) if sheet is not None else book.first_with_a_table(wanted)
    rows = book.rows(title)
    top = list(islice(rows, CHUNK_ROWS))
    if not top:
        raise empty_table(f"sheet {quoted(title)} of {name}")
    index = _header_in(top, wanted)[1]
    width = max(len(cells) for _, cells in top[index:])
    padded = ((line, cells + [""] * (width - len(cells))) for line, cells in chain(top, rows))
    *titles, header = (cells for _, cells in islice(padded, index + 1))
    table = table_of(name, header, list(titles), Layout(), _chunks(padded))
    return table._replace(sheet=title if len(book.titles) > 1 else "")


def _chunks(rows: Iterator[_Row]) -> Iterator[Chunk]:
    while some := list(islice(rows, CHUNK_ROWS)):
        yield Chunk([line for line, _ in some], [cells for _, cells in some])


def _header_in(rows: Sequence[_Row], wanted: Collection[str]) -> tuple[Likeness, int]:
    top = enumerate(rows[:SEARCHED_LINES])
    return max((likeness(cells, line, wanted), index) for index, (line, cells) in top)


@contextmanager
def _as_damage(name: str) -> Iterator[None]:
    """A damaged workbook can raise almost any error from inside the zip and XML libraries."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:
        raise InputError(
            f"{name} is a damaged workbook. Download it again, or open it and save it as CSV."
        ) from None


def _check_size(file: BinaryIO, name: str) -> None:
    """Before openpyxl starts. A zip file cannot unpack to more than it declares."""
    with ZipFile(file) as archive:
        parts = archive.infolist()
        if not any(re.match(r"xl/workbook.*\.xml", part.filename) for part in parts):
            raise InputError(f"{name} {SAVE_AS_CSV}")
        if any(part.flag_bits & 1 for part in parts):
            raise InputError(f"{name} is encrypted. Open it and save a copy with no password.")
        sheets = [part for part in parts if part.filename.startswith("xl/worksheets/")]
        size = sum(part.file_size for part in parts if part.filename.endswith((".xml", ".rels")))
        if size > _MOST_BYTES:
            raise _too_large(name, f"unpacks to over {_MOST_BYTES // 10**6} MB")
        if size - sum(part.file_size for part in sheets) > _MOST_BYTES_HELD:
            raise _too_large(name, f"has over {_MOST_BYTES_HELD // 10**6} MB of text and styles")
        cells = 0
        for part in sheets:
            with archive.open(part) as sheet:
                while block := sheet.read(1 << 20):
                    cells += block.count(b"<c ") + block.count(b"<c>")
        if cells > MOST_CELLS:
            raise _too_large(name, f"has over {MOST_CELLS:,} cells")


def _too_large(name: str, how: str) -> InputError:
    return InputError(f"{name} {how}, the limit for a workbook. Save the sheet as CSV.")


class _Book:
    def __init__(self, file: BinaryIO, name: str) -> None:
        self._file, self._name = file, name
        self._formulas = self._load(values=False)
        self.titles: list[str] = [sheet.title for sheet in self._formulas.worksheets]

    def _load(self, values: bool) -> Any:
        return load_workbook(self._file, read_only=True, data_only=values, keep_links=False)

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
            if top := list(islice(self.rows(title), SEARCHED_LINES)):
                best, index = _header_in(top, wanted)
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
        with_values, count = None, 0
        with _as_damage(self._name):
            for line, row in enumerate(_cells_in(self._formulas[title]), 1):
                count += len(row) or 1
                if count > 2 * MOST_CELLS:  # counting the gaps between them
                    raise _too_large(self._name, f"spans over {2 * MOST_CELLS:,} cells")
                saved = row
                if any(cell.data_type == "f" for cell in row):
                    with_values = with_values or enumerate(_cells_in(self._load(True)[title]), 1)
                    saved = next(cells for number, cells in with_values if number == line)
                cells = list(map(_cell, row, saved))
                while cells and not cells[-1]:
                    cells.pop()
                if "".join(cells).strip():
                    yield line, cells


def _cells_in(sheet: Any) -> Iterator[Sequence[Any]]:
    sheet.reset_dimensions()  # some programs declare them wrongly, which would cut rows off
    yield from sheet.iter_rows()


def _cell(cell: Any, saved: Any) -> str:
    value = saved.value
    if value is None:
        is_unsaved = cell.data_type == "f" and saved.data_type != "str"  # which is an empty text
        return Unsaved(getattr(cell.value, "text", cell.value) or "=") if is_unsaved else ""
    if isinstance(value, str):
        return re.sub("_x(00[01][0-9A-F]|005F)_", lambda match: chr(int(match[1], 16)), value)
    return stored(value, saved.number_format or "General")
