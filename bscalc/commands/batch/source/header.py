"""Finding the header, below any title lines, and the delimiter with it."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from bscalc.commands.batch.source.asides import Asides
from bscalc.commands.batch.source.lines import LONGEST_LINE
from bscalc.commands.batch.source.names import folded, is_known
from bscalc.commands.batch.source.records import (
    LINE_ENDS,
    Chunk,
    Record,
    cells_of,
    chunks,
    sample_of,
)
from bscalc.core.errors import InputError
from bscalc.reading.numbers import is_number

SEARCHED_LINES = 100
_DELIMITERS = ",;\t|"
_MOST_COLUMNS = 20_000


class Layout(NamedTuple):
    """How a text file was written, apart from its encoding and its decimal mark."""

    delimiter: str = ","
    line_end: str = "\n"
    declaration: str = ""  # a first line such as sep=;


class Table(NamedTuple):
    header: list[str]
    titles: list[list[str]]  # the lines above it
    layout: Layout
    first: Chunk  # held, to be looked at before anything is written
    rest: Iterator[Chunk]
    asides: Asides
    sheet: str | None = None  # if it is from a workbook

    @property
    def delimiter(self) -> str:
        return self.layout.delimiter


class Likeness(NamedTuple):
    """How much a row looks like the header, the weightiest sign first."""

    is_mostly_names: bool  # and not a title such as "Spot,41,Rate,8%"
    known_names: int
    fullness: int  # which counts only among rows with no known name, since a title has few cells
    earliness: int
    width: int


def likeness(cells: Sequence[str], line: int, wanted: Collection[str]) -> Likeness:
    """`wanted` holds column names that the user gave, which also mark the header."""
    known = {folded(name) for name in wanted}
    names = {folded(cell) for cell in cells if is_known(cell) or folded(cell) in known}
    filled = [cell for cell in cells if cell.strip()]
    if not names:
        return Likeness(False, 0, len(filled), -line, 0)
    return Likeness(2 * sum(map(is_number, filled)) < len(filled), len(names), 0, -line, len(cells))


def read_text_table(lines: Iterator[str], name: str, wanted: Collection[str]) -> Table:
    top: list[str] = []
    skipped = 0
    for line in lines:
        if top or line.strip(_DELIMITERS + " \r\n"):
            top.append(line)
        else:
            skipped += 1
        if len(top) == SEARCHED_LINES or sum(map(len, top)) > LONGEST_LINE:
            break
    delimiters, declaration = _DELIMITERS, ""
    if top and (declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\s]*', top[0], re.IGNORECASE)):
        delimiters, declaration, top[0] = declared[1], top[0], ""

    readings = {
        each: [pair for chunk in chunks(iter(top), 1, each) for pair in zip(*chunk, strict=True)]
        for each in delimiters
    }
    found = [
        (likeness(cells, line, wanted), delimiter, index)
        for delimiter, records in readings.items()
        for index, (line, record) in enumerate(records)
        if (cells := cells_of(record, delimiter))
    ]
    if not found:
        raise empty_table(name)
    _, delimiter, index = max(found, key=lambda each: each[0])
    line_number, header = readings[delimiter][index]
    end = line_number + len(re.findall("\r\n?|\n", str(header)))
    last = top[end - 1]
    layout = Layout(delimiter, last[len(last.rstrip(LINE_ENDS)) :] or "\n", declaration)
    titles = [record for _, record in readings[delimiter][:index]]
    rest = chunks(chain(top[end:], lines), skipped + end + 1, delimiter)
    return table_of(name, header, titles, layout, rest)


def empty_table(name: str) -> InputError:
    return InputError(
        f"{name} is empty. Give a table with a header, such as type,spot,strike,vol,rate,days."
    )


def table_of(
    name: str, header: Record, titles: list[Record], layout: Layout, rest: Iterator[Chunk]
) -> Table:
    delimiter = layout.delimiter
    names = cells_of(header, delimiter)
    if len(names) > _MOST_COLUMNS:
        raise InputError(f"{name} has over {_MOST_COLUMNS} columns. Give one option to a line.")
    asides = Asides(header, titles, delimiter)
    rest = asides.removed(rest)
    first = next(rest, Chunk([], []))
    names = _fitted(names, sample_of(first, delimiter))
    return Table(names, [cells_of(each, delimiter) for each in titles], layout, first, rest, asides)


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
