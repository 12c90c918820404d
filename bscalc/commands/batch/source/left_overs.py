"""The cells of an earlier output that may not have the decimal mark of its results.

A cell that could not be read is left as typed. Up to 1.4.0, so was the rest of a failed row, and so
was every dividend and term. All of them are settled here, before any cell is read.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bscalc.commands.batch.source.cells import Cells, Column, Fault, Rows, tidy_cell
from bscalc.commands.batch.source.conventions import detect_marks, list_numbers
from bscalc.commands.batch.source.earlier import blames, read_error
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import error_columns, is_known
from bscalc.commands.batch.source.respelling import respell_read
from bscalc.commands.batch.source.stored import Stored, Unsettled
from bscalc.reading.numbers import AMBIGUOUS, detect_mark, is_number
from bscalc.reading.reader import UNSETTLED, Reader
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import listed, printable, quoted


class Clues(NamedTuple):
    """What the flags and the first rows of an output say of its left-overs."""

    header: Sequence[str]
    columns: Sequence[Column]  # those that are read, and hold numbers
    flag: str | None  # --decimal-mark
    has_points: bool  # whether the output is in commas and points, whatever its input was in
    shows_a_point: bool  # whether some input can only have a decimal point
    with_commas: Sequence[int]  # the columns whose priced rows have decimal commas
    has_thousands: bool  # whether a priced row shows that the file's commas are thousands


def find_clues(table: Table, read: Mapping[int, Column], flag: str | None) -> Clues:
    rows, errors = table.whole_rows, error_columns(table.header)
    columns = [each for each in read.values() if each.holds_numbers]
    priced = [row for row in rows if not read_error(row, errors)]
    commas = [{row[at] for row in priced if "," in row[at]} for at in range(len(table.header))]
    inputs = (row[each.position] for each in columns for row in rows)
    return Clues(
        table.header,
        columns,
        flag,
        table.has_points,
        shows_a_point=any("." in detect_marks(cell) for cell in inputs),
        with_commas=[x.position for x in columns if _has_decimal_commas(x.position, priced)],
        has_thousands=any(map(_are_thousands, commas)),
    )


def _has_decimal_commas(position: int, priced: Rows) -> bool:
    """One plain number with a decimal comma may be a stray. Dividends and terms all kept theirs."""
    cells = [row[position] for row in priced]
    shown = Counter(mark for cell in cells for mark in detect_marks(cell))
    strays = 1 if any(is_number(cell) and detect_mark(cell) == "," for cell in cells) else 0
    return shown[","] > strays and not shown["."]


def _are_thousands(cells: set[str]) -> bool:
    """Say so of a column's cells with commas. In a priced row, a decimal one became a point."""
    shown = set(map(detect_mark, cells))
    return "." in shown or (UNSETTLED in shown and "," not in shown)


class Settled:
    """A chunk's cells with their left-overs respelt, and what is to be said of those."""

    def __init__(self, clues: Clues, cells: Cells, lines: Sequence[int]) -> None:
        self._clues, self._lines = clues, lines
        self._errors = error_columns(clues.header)
        self.cells = list(map(list, cells))
        self.messages: dict[str, Message] = {}
        if clues.has_points or not clues.flag:  # else the flag serves every cell
            for index in self._find_suspects():
                self._settle_row(index, [column[index] for column in cells])

    def _find_suspects(self) -> list[int]:
        found = {index for at in self._errors for index, x in enumerate(self.cells[at]) if x}
        for column in self._clues.columns if self._clues.has_points else ():
            found.update(index for index, x in enumerate(self.cells[column.position]) if "," in x)
        return sorted(found)

    def _settle_row(self, index: int, row: Sequence[str]) -> None:
        clues, error = self._clues, read_error(row, self._errors)
        commas = self._find_decimal_commas(row) if error else []
        # A cell that could not be read kept its comma in every release, so it proves nothing.
        has_commas = any(not blames(error, clues.header[at]) for at in commas)
        for column in clues.columns:
            cell = row[column.position]
            if isinstance(cell, Stored):
                continue
            if AMBIGUOUS in error and f"{column.name.strip()} {quoted(tidy_cell(cell))}" in error:
                self._read_with(clues.flag or UNSETTLED, column, index)
            elif has_commas or self._takes_a_comma(column, cell):
                self._read_with(",", column, index)
            elif self._is_in_doubt(cell) or (commas and UNSETTLED in detect_marks(cell)):
                self._doubt(column, index)
        if has_commas and not clues.flag:
            self._describe_row(index, row)

    def _find_decimal_commas(self, row: Sequence[str]) -> list[int]:
        """Find the inputs that show one in a failed row, unless something speaks against that."""
        clues = self._clues
        if not clues.has_points or (clues.has_thousands and clues.flag != ","):
            return []
        read = [each.position for each in clues.columns]
        shown = {}
        for at, (name, cell) in enumerate(zip(clues.header, row, strict=True)):
            if not isinstance(cell, Stored) and (at in read or is_known(name)):
                shown[at] = detect_mark(cell)
        if "." in shown.values():
            return []
        marks = (",", UNSETTLED) if clues.flag == "," else (",",)
        with_a_comma = [at for at, mark in shown.items() if mark in marks and "," in row[at]]
        return with_a_comma or [at for at in read if shown.get(at) == ","]

    def _takes_a_comma(self, column: Column, cell: str) -> bool:
        clues = self._clues
        is_meant = clues.flag == "," or column.position in clues.with_commas
        return clues.has_points and is_meant and any("," in x for x in list_numbers(cell))

    def _is_in_doubt(self, cell: str) -> bool:
        clues = self._clues
        is_open = clues.has_points and not (clues.flag or clues.has_thousands)
        return is_open and any("," in x and detect_mark(x) == UNSETTLED for x in list_numbers(cell))

    def _read_with(self, mark: str | None, column: Column, index: int) -> None:
        """Respell a cell as it is read under this mark, or else keep its fault."""
        column, cells = column.with_conventions(mark=mark, on=None), self.cells[column.position]
        value = column.read_cell(cells[index], Reader(column.conventions))
        if isinstance(value, Fault):
            cells[index] = unsettled = Unsettled(cells[index])
            unsettled.reason = value.reason
        elif self._clues.has_points:
            (cells[index],) = respell_read(column, [cells[index]])

    def _doubt(self, column: Column, index: int) -> None:
        """Go by the results, if some input bears them out. Otherwise fail the row."""
        cell = self.cells[column.position][index]
        if self._is_in_doubt(cell) and not self._clues.shows_a_point:
            self._read_with(None, column, index)
            return
        (taken,), (other,) = (respell_read(column.with_conventions(mark=x), [cell]) for x in ".,")
        if other not in (cell, taken) and "doubt" not in self.messages:
            self.messages["doubt"] = warning(
                f"on line {self._lines[index]}, {quoted(cell)} in {column.label} is read as "
                f"{printable(taken)}, since the results have decimal points. If it was typed among "
                f"decimal commas, change it to {printable(other)}. Other rows may be the same."
            )

    def _describe_row(self, index: int, row: Sequence[str]) -> None:
        changes = [
            f"{quoted(row[at])} as {printable(self.cells[at][index])}"
            for at in (each.position for each in self._clues.columns)
            if row[at] != self.cells[at][index]
        ]
        if changes and "commas" not in self.messages:
            self.messages["commas"] = note(
                f"line {self._lines[index]} failed in an earlier run and has decimal commas, so it "
                f"is read with them: {listed(changes)}. Other rows may be the same."
            )
