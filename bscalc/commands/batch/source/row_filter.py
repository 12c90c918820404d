"""The lines that are left out of the output: later headers, the titles above them, and prose."""

from collections.abc import Callable, Collection, Iterator, Sequence

from bscalc.commands.batch.source.blocks import Blocks
from bscalc.commands.batch.source.non_data import (
    classify_line,
    filled_cells,
    is_prose,
    side_named_by,
)
from bscalc.commands.batch.source.records import Chunk, Line, Record, iter_lines

_MOST_HELD = 100  # lines


class RowFilter:
    """Takes those lines out as the chunks go by, and remembers them for a note."""

    def __init__(self, blocks: Blocks, above: Sequence[Line]) -> None:
        self._blocks = blocks
        self._first_titles = [blocks.split(each.record) for each in above]
        self.other_title: str | None = None  # one that was taken out, and differs from those
        self.footer: list[tuple[int, str]] = []  # each line's number and text

    def filter(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """Hold back a line that may be a title or prose, until the lines after it tell."""
        held, has_rows = Chunk([], []), False
        for chunk in chunks:
            headers = self._blocks.watch(chunk)
            chunk = Chunk(held.lines + chunk.lines, held.records + chunk.records)
            if headers:
                chunk = self._remove_headers(chunk, headers)
            end = self._find_last_run(chunk.records, self._may_be_left_out)
            held = Chunk(chunk.lines[end:], chunk.records[end:])
            if end:
                has_rows = True
                yield self._cut(chunk, end)
        end = self._find_last_run(held.records, self._is_prose) if has_rows else len(held.records)
        self.footer = [(line, self._text(record)) for line, record in iter_lines([held])][end:]
        if end:
            yield self._cut(held, end)

    def _cut(self, chunk: Chunk, end: int) -> Chunk:
        lines = chunk.lines[:end]
        return Chunk(lines, chunk.records[:end], self._blocks.around(lines))

    def _remove_headers(self, chunk: Chunk, headers: Collection[int]) -> Chunk:
        kept = Chunk([], [])
        for line, record in iter_lines([chunk]):
            if line in headers:
                self._remove_last_titles(kept)
            else:
                kept.lines.append(line)
                kept.records.append(record)
        return kept

    def _remove_last_titles(self, chunk: Chunk) -> None:
        start = self._find_last_run(chunk.records, self._is_title)
        for title in chunk.records[start:]:
            cells = self._blocks.split(title)
            if cells not in self._first_titles and not side_named_by(filled_cells(cells)):
                self.other_title = self.other_title or self._text(title)
        del chunk.lines[start:], chunk.records[start:]

    def _find_last_run(self, records: list[Record], is_such: Callable[[list[str]], bool]) -> int:
        """Return the index at which the run of such lines that ends the records begins."""
        start, furthest = len(records), max(len(records) - _MOST_HELD, 0)
        while start > furthest and is_such(self._blocks.split(records[start - 1])):
            start -= 1
        return start

    def _may_be_left_out(self, cells: list[str]) -> bool:
        return self._is_title(cells) or self._is_prose(cells)

    def _is_title(self, cells: list[str]) -> bool:
        if cells in self._first_titles:
            return True
        return classify_line(cells, self._blocks.names) in ("title", "side")

    def _is_prose(self, cells: list[str]) -> bool:
        return is_prose(cells, len(self._blocks.names))

    def _text(self, record: Record) -> str:
        return " ".join(filled_cells(self._blocks.split(record)))
