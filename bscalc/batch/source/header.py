"""Finding the header, below any title lines, and the delimiter with it."""

import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from bscalc.batch.source.lines import LONGEST_LINE
from bscalc.batch.source.names import folded, meaning_of
from bscalc.batch.source.records import Chunk, chunks, split
from bscalc.core.errors import InputError
from bscalc.reading.numbers import is_number

_DELIMITERS = ",;\t|"
_SEARCHED_LINES = 100
_MOST_COLUMNS = 20_000


class Table(NamedTuple):
    header: list[str]
    delimiter: str
    first: Chunk  # held, to be looked at before anything is written
    rest: Iterator[Chunk]


def read_table(lines: Iterator[str], name: str, wanted: Collection[str]) -> Table:
    """`wanted` holds column names that the user gave, which also mark the header."""
    top: list[str] = []
    skipped = 0
    for line in lines:
        if top or line.strip(_DELIMITERS + " "):
            top.append(line)
        else:
            skipped += 1
        if len(top) == _SEARCHED_LINES or sum(map(len, top)) > LONGEST_LINE:
            break
    delimiters = _DELIMITERS
    if top and (declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\t ]*', top[0], re.IGNORECASE)):
        delimiters, top[0] = declared[1], ""

    found = [(each, row) for each in delimiters for row in _rows(top, each)]
    if not found:
        raise InputError(
            f"{name} is empty. Give a table with a header, such as type,spot,strike,vol,rate,days."
        )
    known = {folded(each) for each in wanted}

    delimiter, header = max(found, key=lambda each: _merit(each[1], known))
    if len(header.cells) > _MOST_COLUMNS:
        raise InputError(f"{name} has over {_MOST_COLUMNS} columns. Give one option to a line.")
    rest = chunks(chain(top[header.end :], lines), skipped + header.end + 1, delimiter)
    first = next(rest, Chunk([], []))
    return Table(_fitted(header.cells, sample_of(first, delimiter)), delimiter, first, rest)


def sample_of(chunk: Chunk, delimiter: str, width: int | None = None) -> list[list[str]]:
    """The rows that can be split, and that have `width` cells if that is given."""
    rows = (_cells(record, delimiter) for record in chunk.records)
    return [row for row in rows if row and width in (None, len(row))]


class _Row(NamedTuple):
    cells: list[str]
    end: int  # the number of its last line


def _merit(row: _Row, known: Collection[str]) -> tuple[int, ...]:
    """How much a row looks like the header, the weightiest sign first."""
    names = {folded(cell) for cell in row.cells if meaning_of(cell) or folded(cell) in known}
    filled = [cell for cell in row.cells if cell.strip()]
    if not names:  # the first of the fullest rows, since a title has few cells
        return 0, 0, len(filled), -row.end
    like_a_title = 2 * sum(map(is_number, filled)) >= len(filled)  # as in "Spot,41,Rate,8%"
    return 1 if like_a_title else 2, len(names), -row.end, len(row.cells)


def _rows(top: list[str], delimiter: str) -> Iterator[_Row]:
    for chunk in chunks(iter(top), 1, delimiter):
        for line, record in zip(*chunk, strict=True):
            if cells := _cells(record, delimiter):
                yield _Row(cells, line + record.count("\n"))


def _cells(record: str, delimiter: str) -> list[str]:
    try:
        return split(record, delimiter)
    except InputError:
        return []


def _fitted(header: list[str], rows: list[list[str]]) -> list[str]:
    """The header, allowing for a delimiter left at the end of it alone, or of every row."""
    widths = {len(row) for row in rows}
    if len(widths) != 1:
        return header
    (width,) = widths
    if width < len(header) and not "".join(header[width:]).strip():
        return header[:width]
    if len(rows) > 1 and not any("".join(row[len(header) :]).strip() for row in rows):
        return header + [""] * (width - len(header))
    return header
