"""Lines among and below the rows that are not rows: headers repeated, their titles, and prose."""

import re
from collections.abc import Callable, Iterator, Sequence

from bscalc.commands.batch.source.records import Chunk, Record, cells_of
from bscalc.reading.numbers import is_number

_MOST_HELD = 100


class Asides:
    """Takes those lines out of the chunks, and remembers them for a note."""

    def __init__(self, header: Record, titles: Sequence[Record], delimiter: str) -> None:
        self._headers = [header, f"\ufeff{header}"]  # the second where files were joined
        self._titles, self._delimiter = titles, delimiter
        self._width = len(cells_of(header, delimiter))
        self.repeats = 0
        self.title: str | None = None  # one that differs from the first block's
        self.footer: list[tuple[int, str]] = []

    def removed(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """A line that may be an aside is held back until the lines after it tell."""
        held, any_rows = Chunk([], []), False
        for chunk in chunks:
            lines, records = held.lines + chunk.lines, held.records + chunk.records
            if any(header in records for header in self._headers):
                lines, records = self._without_repeats(lines, records)
            end = self._start_of(
                records, lambda cells: self._is_title(cells) or self._is_prose(cells)
            )
            held = Chunk(lines[end:], records[end:])
            if end:
                any_rows = True
                yield Chunk(lines[:end], records[:end])
        end = self._start_of(held.records, self._is_prose) if any_rows else len(held.records)
        self.footer = list(zip(held.lines[end:], map(self._text, held.records[end:]), strict=True))
        if end:
            yield Chunk(held.lines[:end], held.records[:end])

    def _without_repeats(self, lines: list[int], records: list[Record]) -> Chunk:
        kept = Chunk([], [])
        for line, record in zip(lines, records, strict=True):
            if record not in self._headers:
                kept.lines.append(line)
                kept.records.append(record)
                continue
            self.repeats += 1
            end = self._start_of(kept.records, self._is_title)
            for title in kept.records[end:]:
                if title not in self._titles:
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
        filled = [cell for cell in cells if cell.strip()]
        if any(cells == self._cells(title) for title in self._titles):
            return True
        return len(filled) <= self._width // 3 and not any(map(is_number, filled))

    def _is_prose(self, cells: list[str]) -> bool:
        """Words with no number in a cell of its own, and not in the shape of a row."""
        filled = [cell for cell in cells if cell.strip()]
        is_a_rows_width = len(cells) == self._width
        if any(map(is_number, filled)) or (is_a_rows_width and len(filled) > 1):
            return False
        text = " ".join(filled)
        words = len(re.findall(r"[^\W\d_]{2,}", text[:400]))
        if len(filled) == 1 and self._width > 1:
            is_remark = words >= 2 and bool(re.search(r"[:©*]|\.$", text))
            return is_remark or words >= (4 if is_a_rows_width else 2)
        return words >= 5

    def _cells(self, record: Record) -> list[str]:
        return cells_of(record, self._delimiter) or [str(record)]

    def _text(self, record: Record) -> str:
        return " ".join(filter(None, map(str.strip, self._cells(record))))
