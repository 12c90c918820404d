"""Lines to records, and records to cells. A quoted cell may span lines; a stray quote may not."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from bscalc.commands.batch.source.lines import LONGEST_LINE
from bscalc.commands.batch.source.names import MISSHAPEN
from bscalc.core.errors import InputError
from bscalc.core.option import Side

# Large enough to make the cost of a chunk vanish, small enough to keep memory low.
CHUNK_ROWS = 1000
_CHUNK_CHARACTERS = 250_000
_INSIDE = r'[^"]*(?:""[^"]*)*'  # of a quoted cell


Record = str | list[str]  # a workbook's rows come already split
LINE_ENDS = "\r\n"


class Line(NamedTuple):
    number: int  # as an editor shows it
    record: Record


class Block(NamedTuple):
    """The rows that follow a title or a header."""

    first: int  # line
    last: int
    title: str
    side: Side | None  # that the last line of just "calls" or "puts" gave
    side_before: Side | None  # that of the block before it
    banner: int | None  # that line, if it heads this block
    header: list[str] | None  # if it is not the table's


class Chunk(NamedTuple):
    """Consecutive records, and the line on which each begins."""

    lines: list[int]
    records: list[Record]
    blocks: Sequence[Block] = ()  # those that its rows are in


def make_chunk(lines: Iterable[tuple[int, Record]]) -> Chunk:
    lines = list(lines)
    return Chunk([number for number, _ in lines], [record for _, record in lines])


def iter_lines(chunks: Iterable[Chunk]) -> Iterator[Line]:
    for chunk in chunks:
        yield from map(Line, chunk.lines, chunk.records)


def split_record(record: Record, delimiter: str) -> list[str]:
    if not isinstance(record, str):
        return record
    if '"' not in record:
        return record.split(delimiter)
    csv.field_size_limit(3 * LONGEST_LINE)
    try:
        if not _ends_in_quotes(delimiter).fullmatch(record):
            if ' "' not in record and "\0" not in record:  # which csv refuses, up to Python 3.10
                return next(csv.reader([record], delimiter=delimiter))
            # csv would keep this quote as text, or else drop the spaces that start any cell.
            cells = _cell(delimiter).findall(delimiter + record)
            return [inside.replace('""', '"') + rest for inside, rest in cells]
    except csv.Error:
        pass
    raise InputError(f'{MISSHAPEN}a quote (") that is not closed. Close it or remove it.')


def try_split(record: Record, delimiter: str) -> list[str]:
    """Return the record's cells, or none if it cannot be split."""
    try:
        return split_record(record, delimiter)
    except InputError:
        return []


def split_rows(chunk: Chunk, delimiter: str) -> list[list[str]]:
    """Return the rows that can be split."""
    return [row for record in chunk.records if (row := try_split(record, delimiter))]


def read_chunks(lines: Iterator[str], first_line: int, delimiter: str) -> Iterator[Chunk]:
    """Gather the records that are not empty. The lines have their ends, which quotes may keep."""
    is_open = _ends_in_quotes(delimiter).fullmatch
    blank = f' \t\xa0\ufeff"{delimiter}'
    quoted_lines = _QuotedLines(lines, delimiter)
    ahead = quoted_lines.ahead
    starts: list[int] = []
    records: list[Record] = []
    size, number = 0, first_line
    while (line := quoted_lines.take() if ahead else next(lines, None)) is not None:
        record, start, number = line.rstrip(LINE_ENDS), number, number + 1
        if '"' in record and is_open(record):
            rest = quoted_lines.up_to_the_close()
            record, number = "".join([line, *rest]).rstrip(LINE_ENDS), number + len(rest)
        if record.strip(blank) and record[:3] != "```":  # a fence pasted with a table
            starts.append(start)
            records.append(record)
            size += len(record)
            if size > _CHUNK_CHARACTERS or len(starts) == CHUNK_ROWS:
                yield Chunk(starts, records)
                starts, records, size = [], [], 0
    if starts:
        yield Chunk(starts, records)


@cache
def _cell(delimiter: str) -> re.Pattern[str]:
    d = re.escape(delimiter)
    return re.compile(rf'{d}(?: *"({_INSIDE})")?([^{d}]*)')


@cache
def _ends_in_quotes(delimiter: str) -> re.Pattern[str]:
    d = re.escape(delimiter)
    cell = rf'(?: *"{_INSIDE}"(?!")|(?! *"))[^{d}]*'
    return re.compile(rf'(?:{cell}{d})* *"{_INSIDE}')


class _QuotedLines:
    """Reads ahead for the line that closes an open quote. No line is looked at twice."""

    def __init__(self, lines: Iterator[str], delimiter: str) -> None:
        self.ahead: deque[str] = deque()
        self._lines = lines
        self._is_open = _ends_in_quotes(delimiter).fullmatch
        self._is_proper = re.compile(rf'{_INSIDE}(?:" *(?:$|{re.escape(delimiter)})|$)').match
        self._passed = self._size = 0  # the first lines ahead, known to leave a quote open

    def take(self) -> str:
        line = self.ahead.popleft()
        if self._passed:
            self._passed, self._size = self._passed - 1, self._size - len(line)
        return line

    def up_to_the_close(self) -> list[str]:
        """Take the lines up to the closing quote. If there is none, take nothing: the one row is
        then bad, and the rest unharmed."""
        while self._size <= LONGEST_LINE and self._passed < CHUNK_ROWS:
            if self._passed == len(self.ahead):
                if (line := next(self._lines, None)) is None:
                    break
                self.ahead.append(line)
            line = self.ahead[self._passed]
            if not self._is_proper(line.rstrip(LINE_ENDS)):
                break
            if not self._is_open(f'"{line}'):
                return [self.take() for _ in range(self._passed + 1)]
            self._passed, self._size = self._passed + 1, self._size + len(line)
        return []
