"""The cells of an earlier output that may not have the decimal mark of its results.

A cell that could not be read is left as typed. Up to 1.4.0, so was the rest of a failed row, and so
was every dividend and term. And the user may have typed more since. All of these are settled here,
before any cell is read. An example row has a spot, a strike, a result and an error.
"""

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
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import printable, quoted

_WITH_UNITS = {"time", "divs"}


class Clues(NamedTuple):
    """What the flags and the first rows of an output say of its left-overs."""

    header: Sequence[str]
    results: Sequence[int]
    columns: Sequence[Column]  # those that are read, and hold numbers
    flag: str | None  # --decimal-mark
    other_mark: str  # the one that the results do not have
    has_points: bool  # whether the output is in commas and points, whatever its input was in
    shown: set[str | None]  # the marks that the inputs show
    commas: Mapping[int, int]  # how many priced cells show a decimal comma, if none shows a point
    has_thousands: bool  # whether a priced row shows that the other mark is for thousands


def find_clues(table: Table, read: Mapping[int, Column], flag: str | None) -> Clues:
    rows, results, errors = table.whole_rows, table.earlier, error_columns(table.header)
    columns = [each for each in read.values() if each.holds_numbers]
    priced = [x for x in rows if any(x[at] for at in results) and not read_error(x, errors)]
    marks = {table.output_mark or each.conventions.mark for each in columns}
    other_mark = "." if marks == {","} else ","
    return Clues(
        table.header,
        results,
        columns,
        flag,
        other_mark,
        table.has_points,
        {mark for each in columns for row in rows for mark in detect_marks(row[each.position])},
        {each.position: _count_commas(each, columns, priced) for each in columns},
        has_thousands=any(_are_thousands(other_mark, x) for x in zip(*priced, strict=True)),
    )


def _count_commas(column: Column, columns: Sequence[Column], priced: Rows) -> int:
    """Dividends and terms were left alike, so they speak for one another."""
    cells = [row[column.position] for row in priced]
    for other in columns:
        if other is not column and {column.slot, other.slot} == _WITH_UNITS:
            cells += [x for x in (row[other.position] for row in priced) if not is_number(x)]
    marks = [mark for cell in cells for mark in detect_marks(cell)]
    return 0 if "." in marks else marks.count(",")


def _are_thousands(mark: str, cells: Sequence[str]) -> bool:
    """Say so of the other mark in a column, unless it also has a 1.085 beside a 1,090."""
    shown = {detect_mark(cell) for cell in cells if mark in cell}
    if shown - {mark, UNSETTLED, None}:  # as in 4,100.50
        return True
    if UNSETTLED not in shown or mark in shown:
        return False
    return not any(mark not in cell and detect_mark(cell) == UNSETTLED for cell in cells)


def _has_two_ways(cell: str, mark: str) -> bool:
    """Say whether that mark could be the decimal one or not, as in 1,250 or 1,250@1m."""
    return any(mark in each and detect_mark(each) == UNSETTLED for each in list_numbers(cell))


class Settled:
    """A chunk's cells with their left-overs respelt, and what is to be said of those."""

    def __init__(self, clues: Clues, cells: Cells, lines: Sequence[int]) -> None:
        self._clues, self._lines = clues, lines
        self._errors = error_columns(clues.header)
        self._had_commas = clues.has_points and (clues.flag == "," or "," in clues.shown)
        self.cells = list(map(list, cells))
        self.messages: dict[str, Message] = {}
        if clues.has_points or not clues.flag:  # else the flag serves every cell
            for index in self._find_suspects():
                self._settle_row(index, [column[index] for column in cells])

    def _find_suspects(self) -> list[int]:
        found = {index for at in self._errors for index, x in enumerate(self.cells[at]) if x}
        for column in self._clues.columns:
            marks = self._clues.other_mark
            marks += "." if self._had_commas and column.slot in _WITH_UNITS else ""
            for mark in marks:
                found.update(at for at, x in enumerate(self.cells[column.position]) if mark in x)
        return sorted(found)

    def _settle_row(self, index: int, row: Sequence[str]) -> None:
        clues, error = self._clues, read_error(row, self._errors)
        is_new = not any(row[at] for at in clues.results)  # or its error has been cleared
        commas = self._find_decimal_commas(row) if error or (is_new and clues.flag == ",") else []
        # The cell that failed has been typed since, or kept its comma in every release.
        has_commas = any(not blames(error, clues.header[at]) for at in commas)
        shown = {mark for each in clues.columns for mark in detect_marks(row[each.position])}
        is_foreign = is_new and not clues.flag and clues.other_mark in shown
        for column in clues.columns:
            cell = row[column.position]
            if isinstance(cell, Stored):
                continue
            was_ambiguous = AMBIGUOUS in error and quoted(tidy_cell(cell)) in error
            if was_ambiguous or (is_foreign and UNSETTLED in detect_marks(cell)):
                # 4025,4.100,,strike '4.100' is ambiguous; or the new row "41,5",4.100,,
                self._read_with(clues.flag or UNSETTLED, column, index)
            elif has_commas or (clues.has_points and self._takes_commas(column, cell)):
                self._read_with(",", column, index)  # "4025,5",4.100,,no vol fits
            elif clues.flag != "." and column.conventions.mark != clues.other_mark:
                self._check_doubt(column, index, shown, has_failed=bool(error))

    def _find_decimal_commas(self, row: Sequence[str]) -> list[int]:
        """Find the inputs that show one in a failed row, unless something speaks against that."""
        clues = self._clues
        if not clues.has_points or (clues.has_thousands and clues.flag != ","):
            return []  # as beside the priced row 4025.5,"4,100",243.4,
        read = [each.position for each in clues.columns]
        shown = {}
        for at, (name, cell) in enumerate(zip(clues.header, row, strict=True)):
            if not isinstance(cell, Stored) and (at in read or is_known(name)):
                shown[at] = detect_mark(cell)
        if "." in shown.values():
            return []  # "41,5",40.5,,no vol fits
        marks = (",", UNSETTLED) if clues.flag == "," else (",",)
        with_a_comma = [at for at, mark in shown.items() if mark in marks and "," in row[at]]
        return with_a_comma or [at for at in read if shown.get(at) == ","]

    def _takes_commas(self, column: Column, cell: str) -> bool:
        """One decimal comma in a column may be a stray. But it proves more of a dividend or a term
        than of a plain number, since those all kept theirs."""
        proof = self._clues.commas[column.position] + (0 if is_number(cell) else 1)
        if any("," in each for each in list_numbers(cell)):
            return self._clues.flag == "," or proof > 1  # 1,250@1m, beside one 1,5@1m
        return not is_number(cell) and proof > 2  # 1.250@1m as 1250, only beside two

    def _check_doubt(
        self, column: Column, index: int, in_row: set[str | None], has_failed: bool
    ) -> None:
        """Go by the results, with a warning. If nothing bears them out, fail the row."""
        clues, cell = self._clues, self.cells[column.position][index]
        own, other = column.conventions.mark, clues.other_mark
        if _has_two_ways(cell, other):
            is_sure = clues.has_thousands or (has_failed and own in in_row and is_number(cell))
            # Among semicolons, commas for thousands are too rare for the results alone to prove.
            is_likely = clues.has_thousands and (clues.has_points or other == ".")
            is_retyped = other in in_row and not clues.has_points
            if is_retyped or (own not in clues.shown and not is_likely):
                # 41.125;40.5;3,39; or "1,090",1.100,0.06, where no input shows a point
                self._read_with(None if clues.has_points else UNSETTLED, column, index)
            elif not (is_sure and own in clues.shown):
                self._warn(column, index)  # "1,085","1,100",,no vol fits
        elif own and _has_two_ways(cell, own):
            may_be_as_typed = self._had_commas and not is_number(cell)
            if other in in_row or may_be_as_typed:
                self._warn(column, index)  # 1.085,"1,1",0.06, or 1.250@1m beside one 1,5@1m

    def _read_with(self, mark: str | None, column: Column, index: int) -> None:
        """Respell a cell as it is read under this mark, or else keep its fault."""
        column, cells = column.with_conventions(mark=mark, on=None), self.cells[column.position]
        value = column.read_cell(cells[index], Reader(column.conventions))
        if isinstance(value, Fault):
            cells[index] = unsettled = Unsettled(cells[index])
            unsettled.reason = value.reason
        elif self._clues.has_points:
            (cells[index],) = respell_read(column, [cells[index]])

    def _warn(self, column: Column, index: int) -> None:
        cell = self.cells[column.position][index]
        (taken,) = respell_read(column, [cell])
        (other,) = respell_read(column.with_conventions(mark=self._clues.other_mark), [cell])
        if taken != other and "mark" not in self.messages:
            remedy = "retype it with their mark"
            if self._clues.has_points:
                flag = ", or use --decimal-mark comma" if _has_two_ways(cell, ",") else ""
                remedy = f"change it to {printable(other)}{flag}"
            self.messages["mark"] = warning(
                f"on line {self._lines[index]}, {quoted(cell)} in {column.label} is read as "
                f"{printable(taken)}, by the decimal mark of the results. If that is wrong, "
                f"{remedy}. Other rows may be the same."
            )
