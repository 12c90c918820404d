"""The blocks that titles and headers cut a table into, and the lines that are passed over."""

import re
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import cast

from bscalc.commands.batch.source.asides import aside_in, filled_in, is_prose, side_of, times_in
from bscalc.commands.batch.source.names import folded, meaning_of
from bscalc.commands.batch.source.records import Block, Chunk, Line, Record, cells_of, chunk_of
from bscalc.reading.numbers import is_number
from bscalc.text.phrases import quoted

_MOST_HELD = 100
_MOST_LISTED = 12


class Blocks:
    """Follows the lines as they go by. Further headers, the titles above those, and prose
    below the table are taken out, and remembered for a note."""

    def __init__(self, above: Sequence[Line], header: Line, delimiter: str) -> None:
        self._delimiter, (self._line, self._header) = delimiter, header
        self._names = self._cells(header[1])
        self._titles = [self._cells(record) for _, record in above]
        d = re.escape(delimiter)
        self._has_a_plain_number = re.compile(rf'{d}"?[0-9][0-9.,]*"?(?:{d}|$)').search
        self._next = Block(0, 0, "", None, None, None, [])  # what the next row would start
        self._is_open = False  # whether the last block goes on
        self.found: list[Block] = []
        self.asides: set[int] = set()  # their lines
        self.repeats = 0
        self.title: str | None = None  # one that was taken out, and differs from the first
        self.footer: list[tuple[int, str]] = []
        self._follow(chunk_of([*above, header]))
        # Above the header, only a section of options is a block.
        self.found = [each for each in self.found if _has_options(each.header)]
        self.repeats, self.title = 0, None

    def rows_of(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """A line that may be passed over is held back until the lines after it tell."""
        held, any_rows = Chunk([], []), False
        for chunk in chunks:
            headers = self._follow(chunk)
            lines, records = held.lines + chunk.lines, held.records + chunk.records
            if headers:
                lines, records, _ = self._without(headers, zip(lines, records, strict=True))
            end = self._start_of(
                records, lambda cells: self._is_title(cells) or self._is_prose(cells)
            )
            held = Chunk(lines[end:], records[end:])
            if end:
                any_rows = True
                yield self._in_blocks(lines[:end], records[:end])
        end = self._start_of(held.records, self._is_prose) if any_rows else len(held.records)
        self.footer = list(zip(held.lines[end:], map(self._text, held.records[end:]), strict=True))
        if end:
            yield self._in_blocks(held.lines[:end], held.records[:end])

    def listed(self) -> str:
        """For a message: how to read each block on its own."""
        lines = [
            f"--lines {each.first}-{each.last}" + f" for {quoted(each.title)}" * bool(each.title)
            for each in self.found[:_MOST_LISTED]
        ]
        more = len(self.found) - len(lines)
        return "\n".join(
            ["To read one at a time, add:", *lines, *([f"and {more} more."] if more else [])]
        )

    def _follow(self, chunk: Chunk) -> set[int]:
        """Notes where blocks start, and gives the lines that are headers."""
        headers, start = set(), 0
        for index in self._suspects(chunk.records):
            line, cells = chunk.lines[index], self._cells(chunk.records[index])
            is_repeat = list(map(folded, cells)) == list(map(folded, self._names))
            aside = "header" if is_repeat else aside_in(cells, self._names)
            if aside == "header" and line - 1 == self._line:  # the second row of a header of two
                is_repeat = list(map(meaning_of, cells)) == list(map(meaning_of, self._names))
            if aside in (None, "totals row"):
                continue
            self._add_rows(chunk.lines[start:index])
            start, self._is_open = index + 1, self._is_open and aside == "row of units"
            self.asides.add(line)
            if aside == "header":
                headers.add(line)
                self.repeats += is_repeat
                self._next = self._next._replace(header=None if is_repeat else cells)
            elif aside == "side":
                self._next = self._next._replace(side=side_of(filled_in(cells)), banner=line)
            if aside in ("title", "side") and not times_in(self._next.title):
                self._next = self._next._replace(title=" ".join(dict.fromkeys(filled_in(cells))))
        self._add_rows(chunk.lines[start:])
        return headers

    def _suspects(self, records: Sequence[Record]) -> list[int]:
        """The records that may not be rows. Nearly all have a number, which is quick to see."""
        has_a_number, header = self._has_a_plain_number, self._header
        are_text = isinstance(header, str)
        if are_text and header not in records and all(map(has_a_number, cast(list[str], records))):
            return []
        unsure = (
            at
            for at, each in enumerate(records)
            if each == header or not (are_text and has_a_number(str(each)))
        )
        return [
            at
            for at in unsure
            if records[at] == header or not any(map(is_number, self._cells(records[at])))
        ]

    def _add_rows(self, lines: Sequence[int]) -> None:
        if not lines:
            return
        if not self._is_open:
            self.found.append(self._next._replace(first=lines[0]))
            self._next = self._next._replace(title="", side_before=self._next.side, banner=None)
        self.found[-1], self._is_open = self.found[-1]._replace(last=lines[-1]), True

    def _in_blocks(self, lines: list[int], records: list[Record]) -> Chunk:
        start, end = (
            bisect(self.found, line, key=lambda each: each.first) for line in (lines[0], lines[-1])
        )
        return Chunk(lines, records, self.found[max(start - 1, 0) : end])

    def _without(self, headers: set[int], lines: Iterable[Line]) -> Chunk:
        kept = Chunk([], [])
        for line, record in lines:
            if line not in headers:
                kept.lines.append(line)
                kept.records.append(record)
                continue
            end = self._start_of(kept.records, self._is_title)
            for title in kept.records[end:]:
                if self._cells(title) not in self._titles and not side_of(
                    filled_in(self._cells(title))
                ):
                    self.title = self.title or self._text(title)
            del kept.lines[end:], kept.records[end:]
        return kept

    def _start_of(self, records: list[Record], is_aside: Callable[[list[str]], bool]) -> int:
        """Where the run of such lines that ends the records begins."""
        end = len(records)
        while end > max(len(records) - _MOST_HELD, 0) and is_aside(self._cells(records[end - 1])):
            end -= 1
        return end

    def _is_title(self, cells: list[str]) -> bool:
        return cells in self._titles or aside_in(cells, self._names) in ("title", "side")

    def _is_prose(self, cells: list[str]) -> bool:
        return is_prose(cells, len(self._names))

    def _cells(self, record: Record) -> list[str]:
        return cells_of(record, self._delimiter) or [str(record)]

    def _text(self, record: Record) -> str:
        return " ".join(filled_in(self._cells(record)))


def _has_options(header: Sequence[str] | None) -> bool:
    keys = {meaning.key for meaning in map(meaning_of, header or ()) if meaning}
    return "strike" in keys or {"symbol", "price"} <= keys


def block_of_each(chunk: Chunk) -> list[Block | None]:
    starts = [each.first for each in chunk.blocks]
    blocks = [None, *chunk.blocks]
    return [blocks[bisect(starts, line)] for line in chunk.lines]
