"""The blocks that titles and headers cut a table into."""

import re
from bisect import bisect
from collections.abc import Sequence
from typing import cast

from bscalc.commands.batch.source.names import look_up_name
from bscalc.commands.batch.source.non_data import (
    LineKind,
    classify_line,
    filled_cells,
    find_time_words,
    is_a_label,
    side_named_by,
)
from bscalc.commands.batch.source.records import Block, Chunk, Line, Record, make_chunk, try_split
from bscalc.reading.numbers import is_number
from bscalc.text.phrases import fold_name, quoted

_MOST_LISTED = 12


class Blocks:
    """Watches the lines go by, and records where each block of rows starts and ends."""

    def __init__(self, above: Sequence[Line], header: Line, delimiter: str) -> None:
        self._delimiter, self._header = delimiter, header
        self.names = self.split(header.record)
        d = re.escape(delimiter)
        self._find_plain_number = re.compile(rf'{d}"?[0-9][0-9.,]*"?(?:{d}|$)').search
        self._coming = Block(0, 0, "", None, None, None, [])  # what the next row would start
        self._is_in_a_block = False
        self.found: list[Block] = []
        self.non_data: set[int] = set()  # the lines that are not rows
        self.repeats = 0  # of the header
        self.watch(make_chunk([*above, header]))
        # Above the header, only a section of options is a block.
        self.found = [each for each in self.found if _has_options(each.header)]
        self.repeats = 0

    def split(self, record: Record) -> list[str]:
        return try_split(record, self._delimiter) or [str(record)]

    def watch(self, chunk: Chunk) -> set[int]:
        """Take in the next lines, and return those of them that are headers."""
        headers, start = set(), 0
        for index in self._find_suspects(chunk.records):
            line, cells = chunk.lines[index], self.split(chunk.records[index])
            kind = "header" if self._is_the_header(cells) else classify_line(cells, self.names)
            if kind is None or kind == "totals row":
                continue
            above = self.split(chunk.records[index - 1]) if index > start else []
            has_a_label = kind == "header" and is_a_label(above, self.names)
            self._add_rows(chunk.lines[start : index - has_a_label])
            if has_a_label:
                self._add_title(above)
            self._add_non_data(line, cells, kind)
            start = index + 1
            if kind == "header":
                headers.add(line)
        self._add_rows(chunk.lines[start:])
        return headers

    def around(self, lines: Sequence[int]) -> list[Block]:
        """Return the blocks that these lines are in."""
        start = bisect(self.found, lines[0], key=lambda each: each.first)
        end = bisect(self.found, lines[-1], key=lambda each: each.first)
        return self.found[max(start - 1, 0) : end]

    def advise_lines(self) -> str:
        """Say how to read each block on its own."""
        lines = ["To read one at a time, use:"]
        for block in self.found[:_MOST_LISTED]:
            title = f" for {quoted(block.title)}" if block.title else ""
            lines.append(f"--lines {block.first}-{block.last}{title}")
        if len(self.found) > _MOST_LISTED:
            lines.append(f"and {len(self.found) - _MOST_LISTED} more.")
        return "\n".join(lines)

    def _find_suspects(self, records: Sequence[Record]) -> list[int]:
        """Find the records that may not be rows. Nearly all have a number, which shows fast."""
        header, find_number = self._header.record, self._find_plain_number
        are_text = isinstance(header, str)
        if are_text and header not in records and all(map(find_number, cast(list[str], records))):
            return []

        def has_a_number(record: Record) -> bool:
            is_plain = are_text and find_number(str(record))
            return bool(is_plain) or any(map(is_number, self.split(record)))

        return [at for at, each in enumerate(records) if each == header or not has_a_number(each)]

    def _is_the_header(self, cells: Sequence[str]) -> bool:
        return list(map(fold_name, cells)) == list(map(fold_name, self.names))

    def _is_a_repeat(self, line: int, cells: Sequence[str]) -> bool:
        if line == self._header.number + 1:  # the second row of a header of two, in other words
            return list(map(look_up_name, cells)) == list(map(look_up_name, self.names))
        return self._is_the_header(cells)

    def _add_non_data(self, line: int, cells: list[str], kind: LineKind) -> None:
        """End the block, unless the line only gives units, and note what it says of the next."""
        self.non_data.add(line)
        if kind != "row of units":
            self._is_in_a_block = False
        if kind == "header":
            is_a_repeat = self._is_a_repeat(line, cells)
            self.repeats += is_a_repeat
            self._coming = self._coming._replace(header=None if is_a_repeat else cells)
        if kind == "side":
            side = side_named_by(filled_cells(cells))
            self._coming = self._coming._replace(side=side, banner=line)
        if kind in ("title", "side"):
            self._add_title(cells)

    def _add_title(self, cells: Sequence[str]) -> None:
        if not find_time_words(self._coming.title):
            self._coming = self._coming._replace(title=" ".join(dict.fromkeys(filled_cells(cells))))

    def _add_rows(self, lines: Sequence[int]) -> None:
        if not lines:
            return
        if not self._is_in_a_block:
            block = self._coming._replace(first=lines[0])
            self.found.append(block)
            self._coming = block._replace(title="", side_before=block.side, banner=None)
            self._is_in_a_block = True
        self.found[-1] = self.found[-1]._replace(last=lines[-1])


def _has_options(header: Sequence[str] | None) -> bool:
    keys = {meaning.key for meaning in map(look_up_name, header or ()) if meaning}
    return "strike" in keys or {"symbol", "price"} <= keys


def find_blocks(chunk: Chunk) -> list[Block | None]:
    """Return the block that each line of the chunk is in."""
    starts = [each.first for each in chunk.blocks]
    blocks = [None, *chunk.blocks]
    return [blocks[bisect(starts, line)] for line in chunk.lines]
