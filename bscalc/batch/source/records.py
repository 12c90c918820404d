"""Lines to records, and records to cells. A quoted cell may span lines; a stray quote may not."""

import csv
import re
from collections import deque
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from bscalc.batch.source.lines import LONGEST_LINE
from bscalc.core.errors import InputError

# Large enough to make the cost of a chunk vanish, small enough to keep memory low.
_CHUNK_ROWS = 1000
_CHUNK_CHARACTERS = 250_000
_INSIDE = r'[^"]*(?:""[^"]*)*'  # of a quoted cell


class Chunk(NamedTuple):
    """Consecutive records, and the line on which each begins."""

    lines: list[int]
    records: list[str]


def split(record: str, delimiter: str) -> list[str]:
    if '"' not in record:
        return record.split(delimiter)
    csv.field_size_limit(3 * LONGEST_LINE)
    try:
        if not _ends_in_quotes(delimiter).fullmatch(record):
            return next(csv.reader([record], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        pass
    raise InputError('the row has a quote (") that is not closed. Close it or remove it.')


def chunks(lines: Iterator[str], first_line: int, delimiter: str) -> Iterator[Chunk]:
    """The records, without the empty ones."""
    is_open = _ends_in_quotes(delimiter).fullmatch
    blank = f' \t\xa0\ufeff"{delimiter}'
    quoted_lines = _QuotedLines(lines, delimiter)
    ahead = quoted_lines.ahead
    chunk, size, number = Chunk([], []), 0, first_line
    while (record := quoted_lines.take() if ahead else next(lines, None)) is not None:
        start, number = number, number + 1
        if '"' in record and is_open(record):
            rest = quoted_lines.up_to_the_close()
            record, number = "\n".join([record, *rest]), number + len(rest)
        if record.strip(blank) and not record.startswith("```"):  # a fence pasted with a table
            chunk.lines.append(start)
            chunk.records.append(record)
            size += len(record)
            if size > _CHUNK_CHARACTERS or len(chunk.lines) == _CHUNK_ROWS:
                yield chunk
                chunk, size = Chunk([], []), 0
    if chunk.lines:
        yield chunk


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
        """No lines if it is never properly closed: its row is then bad, and the rest unharmed."""
        while self._size <= LONGEST_LINE and self._passed < _CHUNK_ROWS:
            if self._passed == len(self.ahead):
                if (line := next(self._lines, None)) is None:
                    break
                self.ahead.append(line)
            line = self.ahead[self._passed]
            if not self._is_proper(line):
                break
            if not self._is_open(f'"{line}'):
                return [self.take() for _ in range(self._passed + 1)]
            self._passed, self._size = self._passed + 1, self._size + len(line)
        return []
