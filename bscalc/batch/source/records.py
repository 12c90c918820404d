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
    ahead: deque[str] = deque()
    chunk, size, number = Chunk([], []), 0, first_line
    while (record := ahead.popleft() if ahead else next(lines, None)) is not None:
        start, number = number, number + 1
        if '"' in record and is_open(record):
            rest = [ahead.popleft() for _ in range(_lines_to_close(ahead, lines, delimiter))]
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


def _lines_to_close(ahead: deque[str], lines: Iterator[str], delimiter: str) -> int:
    """How many more lines a record with an open quote takes, reading them into `ahead`.

    0 if the quote is never properly closed: the row is then bad, and the rest are unharmed.
    """
    is_open = _ends_in_quotes(delimiter).fullmatch
    closes = re.compile(rf'{_INSIDE}(?:" *(?:$|{re.escape(delimiter)})|$)').match
    count = size = 0
    while size <= LONGEST_LINE and count < _CHUNK_ROWS:
        if count == len(ahead):
            if (line := next(lines, None)) is None:
                break
            ahead.append(line)
        line = ahead[count]
        count, size = count + 1, size + len(line)
        if not closes(line):
            break
        if not is_open(f'"{line}'):
            return count
    return 0
