"""Finding the header, below any title lines, and the delimiter with it."""

import re
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, takewhile
from typing import NamedTuple

from bscalc.commands.batch.source.blocks import Blocks, find_blocks
from bscalc.commands.batch.source.earlier import find_earlier_results
from bscalc.commands.batch.source.lines import LONGEST_LINE
from bscalc.commands.batch.source.names import MISSHAPEN, error_columns, is_known
from bscalc.commands.batch.source.non_data import (
    classify_line,
    filled_cells,
    is_header,
    side_named_by,
)
from bscalc.commands.batch.source.records import (
    LINE_ENDS,
    Chunk,
    Line,
    Record,
    iter_lines,
    make_chunk,
    read_chunks,
    split_rows,
    try_split,
)
from bscalc.commands.batch.source.row_filter import RowFilter
from bscalc.commands.batch.source.stored import Covered
from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.reading.numbers import is_number
from bscalc.text.phrases import fold_name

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
    left_out: RowFilter
    rows: list[list[str]]  # those of `first` that look like options, to plan by
    whole_rows: list[list[str]]  # those of them that have their cells under the right names
    earlier: list[int]  # the columns that hold the results of an earlier run
    units: list[str]  # the row of them below the header, if there is one
    sheet: str | None = None  # if it is from a workbook
    known_rows: int = 0  # how many lines it is known to have before they are read
    output_mark: str | None = None  # the decimal mark that an earlier run wrote it with
    first_side: Side | None = None  # of two, if the results of an earlier run show it

    @property
    def delimiter(self) -> str:
        return self.layout.delimiter

    @property
    def has_points(self) -> bool:
        """Whether an earlier run wrote it with commas and points, whatever its input had."""
        return self.delimiter == "," and self.output_mark == "."


class PossibleHeader(NamedTuple):
    """How much a line looks like the header. The weightiest sign is first, so the greatest wins."""

    is_mostly_names: bool  # and not a title such as "Spot,41,Rate,8%"
    has_rows: bool  # and is not the header of an empty section
    known_names: int
    fullness: int  # which counts only among rows with no known name, since a title has few cells
    earliness: int
    width: int
    place: int  # among the lines that were searched


def find_header(
    top: Sequence[tuple[int, Record]], delimiter: str, wanted: Collection[str]
) -> PossibleHeader:
    """Return the likeliest of the first lines. `wanted` has the column names that the user gave."""
    numbers = [number for number, _ in top]
    rows = [try_split(record, delimiter) for _, record in top]
    named, candidates = {fold_name(name) for name in wanted}, []
    for place, cells in enumerate(rows):
        names = {fold_name(cell) for cell in cells if is_known(cell) or fold_name(cell) in named}
        filled = filled_cells(cells)
        is_mostly_names = 2 * sum(map(is_number, filled)) < len(filled) or len(names) > 2
        candidates.append(
            PossibleHeader(
                is_mostly_names=bool(names) and is_mostly_names,
                has_rows=bool(names) and _has_rows_below(place, rows, numbers),
                known_names=len(names),
                fullness=0 if names else len(filled),
                earliness=-numbers[place],
                width=len(cells) if names else 0,
                place=place,
            )
        )
    return max(candidates)


def _has_rows_below(place: int, rows: Sequence[Sequence[str]], numbers: Sequence[int]) -> bool:
    for below in range(place + 1, len(rows)):
        if len(filled_cells(rows[below])) > 1:
            return numbers[below] <= numbers[place] + 1 or not is_header(rows[below])
    return len(filled_cells(rows[place])) <= 1


def read_text_table(
    lines: Iterator[str], name: str, wanted: Collection[str], span: range | None
) -> Table:
    """Try each delimiter on the first lines, and go on with the one that gives the best header."""
    skipped, top = _read_top(lines)
    delimiters, declaration = _DELIMITERS, ""
    if top and (declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\s]*', top[0], re.IGNORECASE)):
        delimiters, declaration, top[0] = declared[1], top[0], ""
    readings = {each: _read_lines(top, skipped + 1, each) for each in delimiters}
    found = {each: find_header(read, each, wanted) for each, read in readings.items() if read}
    if not found:
        raise empty_table(name)
    delimiter = max(found, key=lambda each: found[each]._replace(place=0))
    *above, header = readings[delimiter][: found[delimiter].place + 1]
    breaks_in_names = len(re.findall("\r\n?|\n", str(header.record)))
    end = header.number - skipped + breaks_in_names
    last = top[end - 1]
    layout = Layout(delimiter, last[len(last.rstrip(LINE_ENDS)) :] or "\n", declaration)
    rest = read_chunks(chain(top[end:], lines), skipped + end + 1, delimiter)
    return make_table(name, above, header, layout, rest, span)


def _read_top(lines: Iterator[str]) -> tuple[int, list[str]]:
    """Return how many empty lines come first, and the lines after those that may be the header."""
    top: list[str] = []
    skipped = 0
    for line in lines:
        if top or line.strip(_DELIMITERS + " \r\n"):
            top.append(line)
        else:
            skipped += 1
        if len(top) == SEARCHED_LINES or sum(map(len, top)) > LONGEST_LINE:
            break
    return skipped, top


def _read_lines(top: Sequence[str], first_line: int, delimiter: str) -> list[Line]:
    lines = iter_lines(read_chunks(iter(top), first_line, delimiter))
    return [line for line in lines if try_split(line.record, delimiter)]


def make_table(
    name: str,
    above: list[Line],
    header: Line,
    layout: Layout,
    rest: Iterator[Chunk],
    span: range | None,
) -> Table:
    """Read the first rows below a header. `span` has the lines that --lines asks for."""
    delimiter = layout.delimiter
    if span:
        every = chain([make_chunk([*above, header])], rest)
        above, header, rest = _select_lines(every, header, span, delimiter)
    names = ["" if isinstance(x, Covered) else x for x in try_split(header.record, delimiter)]
    if len(names) > _MOST_COLUMNS:
        raise InputError(f"{name} has over {_MOST_COLUMNS} columns. Give one option to a line.")
    blocks = Blocks(above, header, delimiter)
    left_out = RowFilter(blocks, above)
    rest = left_out.filter(rest)
    first = next(rest, Chunk([], []))
    if span and not first.lines:
        raise InputError(f"{name} has no rows on those lines. Check --lines.")
    rows = split_rows(_keep_options(first, blocks), delimiter) or split_rows(first, delimiter)
    top = try_split(first.records[0], delimiter) if first.lines else []
    units = top if classify_line(top, names) == "row of units" else []
    titles = [try_split(record, delimiter) for _, record in above]
    names = _fit_header(names, rows)
    whole = keep_whole_rows(names, rows)
    earlier = find_earlier_results(names, whole)
    return Table(names, titles, layout, first, rest, blocks, left_out, rows, whole, earlier, units)


def keep_whole_rows(header: Sequence[str], rows: list[list[str]]) -> list[list[str]]:
    """Leave out those that do not fit the header, and those that an earlier run made to fit."""
    errors, fitting = error_columns(header), (row for row in rows if len(row) == len(header))
    return [row for row in fitting if not any(row[at].startswith(MISSHAPEN) for at in errors)]


def _keep_options(chunk: Chunk, blocks: Blocks) -> Chunk:
    """Leave out the titles, and the rows that are under another header."""
    return make_chunk(
        line
        for line, block in zip(iter_lines([chunk]), find_blocks(chunk), strict=True)
        if line.number not in blocks.non_data and not (block and block.header)
    )


def _select_lines(
    every: Iterator[Chunk], usual: Line, span: range, delimiter: str
) -> tuple[list[Line], Line, Iterator[Chunk]]:
    """Return the titles that bear on the span, the nearest header above it, and its rows."""
    recent: deque[Line] = deque(maxlen=3)
    above, header, banner = [], None, []
    for chunk in every:
        for line in takewhile(lambda each: each.number <= span.start, iter_lines([chunk])):
            cells = try_split(line.record, delimiter)
            has_a_number = any(map(is_number, cells))
            if line.record == usual.record or (is_header(cells) and not has_a_number):
                above, header = list(recent), line
            elif side_named_by(filled_cells(cells)):
                banner = [line]
            elif not has_a_number:
                recent.append(line)
        if chunk.lines[-1] >= span.start:
            every = chain([chunk], every)
            break
    if not header:
        raise InputError(f"there is no header at or above line {span.start}. Check --lines.")
    wanted = range(max(span.start, header.number + 1), span.stop)
    return [*above, *banner], header, _cut_to(wanted, every)


def _cut_to(wanted: range, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
    for chunk in takewhile(lambda each: each.lines[0] < wanted.stop, chunks):
        cut = make_chunk(line for line in iter_lines([chunk]) if line.number in wanted)
        if cut.lines:
            yield cut


def empty_table(name: str) -> InputError:
    return InputError(
        f"{name} is empty. Give a table with a header, such as type,spot,strike,vol,rate,days."
    )


def _fit_header(header: list[str], rows: list[list[str]]) -> list[str]:
    """Allow for a delimiter that is left at the end of the header alone, or of every row."""
    widths = {len(row) for row in rows}
    if len(widths) != 1:
        return header
    (width,) = widths
    if width < len(header) and not "".join(header[width:]).strip():
        return header[:width]
    if len(rows) > 1 and not any("".join(row[len(header) :]).strip() for row in rows):
        return header + [""] * (width - len(header))
    return header
