"""Finding the header, below any title lines, and the delimiter with it."""

import re
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, takewhile
from typing import NamedTuple

from bscalc.commands.batch.source.asides import aside_in, filled_in, is_header, side_of
from bscalc.commands.batch.source.blocks import Blocks, block_of_each
from bscalc.commands.batch.source.lines import LONGEST_LINE
from bscalc.commands.batch.source.names import folded, is_known
from bscalc.commands.batch.source.records import (
    LINE_ENDS,
    Chunk,
    Line,
    cells_of,
    chunk_of,
    chunks,
    lines_in,
    sample_of,
)
from bscalc.commands.batch.source.stored import Covered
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
    blocks: Blocks
    rows: list[list[str]]  # those of `first` that look like options, to plan by
    units: list[str]  # the row of them below the header, if there is one
    sheet: str | None = None  # if it is from a workbook
    known_rows: int = 0  # how many lines it is known to have before they are read

    @property
    def delimiter(self) -> str:
        return self.layout.delimiter


class Likeness(NamedTuple):
    """How much a row looks like the header, the weightiest sign first."""

    is_mostly_names: bool  # and not a title such as "Spot,41,Rate,8%"
    has_rows: bool  # and is not the header of an empty section
    known_names: int
    fullness: int  # which counts only among rows with no known name, since a title has few cells
    earliness: int
    width: int


def best_header(
    top: Sequence[Line], delimiter: str, wanted: Collection[str]
) -> tuple[Likeness, int]:
    """And its place among the lines. `wanted` holds column names that the user gave."""
    rows = [cells_of(record, delimiter) for _, record in top]
    known, found = {folded(name) for name in wanted}, []
    for index, cells in enumerate(rows):
        names = {folded(cell) for cell in cells if is_known(cell) or folded(cell) in known}
        filled, line = filled_in(cells), top[index][0]
        likeness = Likeness(False, False, 0, len(filled), -line, 0)
        if names:
            after = (each for each in range(index + 1, len(rows)) if len(filled_in(rows[each])) > 1)
            below = next(after, None)
            is_empty = (
                len(filled) > 1
                if below is None
                else top[below][0] > line + 1 and is_header(rows[below])
            )
            is_names = 2 * sum(map(is_number, filled)) < len(filled) or len(names) > 2
            likeness = Likeness(is_names, not is_empty, len(names), 0, -line, len(cells))
        found.append((likeness, index))
    return max(found)


def read_text_table(
    lines: Iterator[str], name: str, wanted: Collection[str], span: range | None
) -> Table:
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
        each: [
            line
            for line in lines_in(chunks(iter(top), skipped + 1, each))
            if cells_of(line[1], each)
        ]
        for each in delimiters
    }
    found = {each: best_header(read, each, wanted) for each, read in readings.items() if read}
    if not found:
        raise empty_table(name)
    delimiter = max(found, key=lambda each: found[each][0])
    *above, header = readings[delimiter][: found[delimiter][1] + 1]
    end = header[0] - skipped + len(re.findall("\r\n?|\n", str(header[1])))
    last = top[end - 1]
    layout = Layout(delimiter, last[len(last.rstrip(LINE_ENDS)) :] or "\n", declaration)
    rest = chunks(chain(top[end:], lines), skipped + end + 1, delimiter)
    return table_of(name, above, header, layout, rest, span)


def table_of(
    name: str,
    above: list[Line],
    header: Line,
    layout: Layout,
    rest: Iterator[Chunk],
    span: range | None,
) -> Table:
    """`span` has the lines that --lines asks for."""
    delimiter = layout.delimiter
    if span:
        above, header, rest = _for_lines(
            chain([chunk_of([*above, header])], rest), header, span, delimiter
        )
    names = ["" if isinstance(each, Covered) else each for each in cells_of(header[1], delimiter)]
    if len(names) > _MOST_COLUMNS:
        raise InputError(f"{name} has over {_MOST_COLUMNS} columns. Give one option to a line.")
    blocks = Blocks(above, header, delimiter)
    rest = blocks.rows_of(rest)
    first = next(rest, Chunk([], []))
    if span and not first.lines:
        raise InputError(f"{name} has no rows on those lines. Check --lines.")
    pairs = zip(lines_in([first]), block_of_each(first), strict=True)
    own = (
        line
        for line, block in pairs
        if line[0] not in blocks.asides and not (block and block.header)
    )
    rows = sample_of(chunk_of(own), delimiter) or sample_of(first, delimiter)
    top = cells_of(first.records[0], delimiter) if first.lines else []
    units = top if aside_in(top, names) == "row of units" else []
    titles = [cells_of(record, delimiter) for _, record in above]
    return Table(_fitted(names, rows), titles, layout, first, rest, blocks, rows, units)


def _for_lines(
    every: Iterator[Chunk], usual: Line, span: range, delimiter: str
) -> tuple[list[Line], Line, Iterator[Chunk]]:
    """The nearest header at or above the first line, the titles that bear on it, and the rows."""
    recent: deque[Line] = deque(maxlen=3)
    above, header, banner = [], None, []
    for chunk in every:
        for line in takewhile(lambda each: each[0] <= span.start, lines_in([chunk])):
            cells = cells_of(line[1], delimiter)
            has_a_number = any(map(is_number, cells))
            if line[1] == usual[1] or (is_header(cells) and not has_a_number):
                above, header = list(recent), line
            elif side_of(filled_in(cells)):
                banner = [line]
            elif not has_a_number:
                recent.append(line)
        if chunk.lines[-1] >= span.start:
            every = chain([chunk], every)
            break
    if not header:
        raise InputError(f"there is no header at or above line {span.start}. Check --lines.")
    wanted = range(max(span.start, header[0] + 1), span.stop)
    ahead = takewhile(lambda each: each.lines[0] < span.stop, every)
    cut = (chunk_of(line for line in lines_in([each]) if line[0] in wanted) for each in ahead)
    return [*above, *banner], header, (each for each in cut if each.lines)


def empty_table(name: str) -> InputError:
    return InputError(
        f"{name} is empty. Give a table with a header, such as type,spot,strike,vol,rate,days."
    )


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
