"""What the cells of a file settle for one another: the decimal mark, and the date order."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from string import ascii_letters

from bscalc.commands.batch.files import failing_as
from bscalc.commands.batch.source.cells import REMEDIES, Column, Rows, tidy_cell
from bscalc.commands.batch.source.header import Table, keep_whole_rows
from bscalc.commands.batch.source.records import Chunk, split_rows
from bscalc.commands.batch.source.stored import Stored
from bscalc.core.errors import InputError
from bscalc.reading.dates import detect_date_order, is_date
from bscalc.reading.fields import split_payments
from bscalc.reading.numbers import detect_mark, is_number
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import quoted

_ONES = str.maketrans("23456789", "1" * 8)


class _Evidence:
    """For each column, an example of each answer that its cells give to one question.

    A cell that needs the answer and does not show it is kept under UNSETTLED.
    """

    convention: str  # the field of Conventions that the answer goes in
    complaint: str

    def __init__(self, table: Table, positions: Iterable[int]) -> None:
        self.table = table
        self.examples: dict[int, dict[str, str]] = {position: {} for position in positions}
        self.columns_may_differ = True

    def detect(self, cells: Iterable[str]) -> Iterator[tuple[str | None, str]]:
        """Yield the answer that each cell gives, with the cell."""
        raise NotImplementedError

    def look_at(self, rows: Rows) -> None:
        for position, examples in self.examples.items():
            for answer, cell in self.detect(dict.fromkeys(row[position] for row in rows)):
                if answer:
                    examples.setdefault(answer, cell)

    def answers(self, column: Column) -> set[str]:
        """Return what the column itself shows; failing that, what the others do."""
        own = self.examples[column.position].keys() - {UNSETTLED}
        if own and self.columns_may_differ:
            return own
        return {answer for each in self.examples.values() for answer in each} - {UNSETTLED}

    def unsettled_cell(self, column: Column) -> str | None:
        """Return a cell of the column that cannot be read yet, if there is one."""
        cell = self.examples.get(column.position, {}).get(UNSETTLED)
        return cell if cell and len(self.answers(column)) != 1 else None

    def take_last_resort(self, columns: Sequence[Column]) -> Iterator[Message]:
        """Take in weaker evidence, once all the rest is in."""
        return iter(())

    def answer(self, column: Column) -> str | None:
        answers = self.answers(column)
        return answers.pop() if len(answers) == 1 else None


class _DateOrder(_Evidence):
    convention, complaint = "date_order", "could have the day or the month first"

    def detect(self, cells: Iterable[str]) -> Iterator[tuple[str | None, str]]:
        return ((detect_date_order(piece), cell) for cell in cells for piece in _split_cell(cell))


class _DecimalMark(_Evidence):
    convention, complaint = "mark", "could be thousands or a decimal"

    def __init__(self, table: Table, positions: Iterable[int]) -> None:
        super().__init__(table, positions)
        self.has_commas = table.delimiter == ","
        # A European file with a few points typed into it says nothing sure about 4.100.
        self.columns_may_differ = self.has_commas
        self.of_results = table.output_mark
        self.bare: dict[str, set[str]] = {}  # the cells such as .3, by their mark

    def look_at(self, rows: Rows) -> None:
        super().look_at(rows)
        for cell in {row[position].strip() for row in rows for position in self.examples}:
            if cell.startswith((".", ",")) and is_number(cell):
                self.bare.setdefault(cell[0], set()).add(cell)

    def take_last_resort(self, columns: Sequence[Column]) -> Iterator[Message]:
        """Such a mark may be a stray, so it shows nothing. But it is better than a refusal, with a
        warning; and several cells that agree are no stray."""
        doubtful = [x for x in columns if UNSETTLED in self.examples.get(x.position, ())]
        if len(self.bare) != 1 or not doubtful or self.answers(doubtful[0]):
            return
        ((mark, cells),) = self.bare.items()
        if any(map(self.unsettled_cell, doubtful)) or (mark == "," and len(cells) > 1):
            examples = self.examples[doubtful[0].position]
            examples[mark] = min(cells)
            yield warning(
                f"{quoted(examples[UNSETTLED])} in {doubtful[0].label} {self.complaint}. "
                f"It is read with the decimal mark of {quoted(min(cells))}. "
                f"To be sure, {REMEDIES['mark']}."
            )

    def detect(self, cells: Iterable[str]) -> Iterator[tuple[str | None, str]]:
        one_of_each_shape = {cell.translate(_ONES): cell for cell in cells}
        return ((mark, cell) for cell in one_of_each_shape.values() for mark in detect_marks(cell))

    def answers(self, column: Column) -> set[str]:
        """An output has the mark of its results. But those took their separator's usual one, if
        no column that was read then showed any: so the cells may agree on the other."""
        shown, cell = super().answers(column), self.examples[column.position].get(UNSETTLED, "")
        if self.of_results and (len(shown) != 1 or self.of_results in cell):
            return {self.of_results}
        return shown

    def unsettled_cell(self, column: Column) -> str | None:
        """In a comma-separated file with no sign of decimal commas, 1.250 is what it seems."""
        cell = super().unsettled_cell(column)
        if cell and self.has_commas and "," not in cell and not self.answers(column):
            return None
        return cell

    def answer(self, column: Column) -> str | None:
        """UNSETTLED makes an ambiguous cell further down fail its row."""
        if self.has_commas and not self.answers(column):
            return None
        return super().answer(column) or UNSETTLED


def detect_marks(cell: str) -> list[str | None]:
    """Return what each number in a cell shows."""
    return list(map(detect_mark, list_numbers(cell)))


def list_numbers(cell: str) -> list[str]:
    """Return the text of each one, without its unit. A workbook's number has no spelling."""
    pieces = () if isinstance(cell, Stored) else _split_cell(cell)
    return [piece.rstrip(ascii_letters) for piece in pieces if not is_date(piece)]


def _split_cell(cell: str) -> Iterable[str]:
    """Return the numbers and dates in a cell, of which one with dividends has several."""
    try:
        return chain(*split_payments(cell)) if "@" in cell else [tidy_cell(cell)]
    except InputError:
        return []


def settle_conventions(
    table: Table, rows: Rows, columns: Sequence[Column]
) -> tuple[list[Column], Iterator[Chunk], dict[str, Message]]:
    """Return the columns with their conventions settled, every chunk of the table, and any doubt.

    A convention that the columns already have came from a flag, and stands.
    """
    questions = _list_questions(table, columns)

    def look_at(more_rows: Rows) -> bool:
        """Take in more rows, and say whether further ones could help."""
        for question in questions:
            question.look_at(more_rows)
        return any(
            question.unsettled_cell(column) and not question.answers(column)
            for question in questions
            for column in columns
        )

    def look_at_chunk(chunk: Chunk) -> bool:
        return look_at(keep_whole_rows(table.header, split_rows(chunk, table.delimiter)))

    rest = read_ahead(table.rest, look_at_chunk) if look_at(rows) else table.rest
    settled, doubts = list(columns), dict[str, Message]()
    for question in questions:
        for doubt in question.take_last_resort(columns):
            doubts[question.convention] = doubt
        settled = [_settle(column, question) for column in settled]
    return settled, chain([table.first], rest), doubts


def _list_questions(table: Table, columns: Iterable[Column]) -> list[_Evidence]:
    numeric = [each for each in columns if each.holds_numbers]
    dated = [each for each in numeric if each.key in ("expiry", "divs", "on")]
    questions: list[_Evidence] = []
    if not any(each.conventions.mark for each in numeric):
        questions.append(_DecimalMark(table, (each.position for each in numeric)))
    if dated and not any(each.conventions.date_order for each in dated):
        # A date is unmistakable, so even a column that is not used can show the order.
        questions.append(_DateOrder(table, range(len(table.header))))
    return questions


def _settle(column: Column, question: _Evidence) -> Column:
    if column.position not in question.examples:
        return column
    if cell := question.unsettled_cell(column):
        raise InputError(
            f"{quoted(cell)} in {column.label} {question.complaint}, and the other cells do not "
            f"settle it. To settle it, {REMEDIES[question.convention]}."
        )
    return column.with_conventions(**{question.convention: question.answer(column)})


def read_ahead(chunks: Iterator[Chunk], go_on: Callable[[Chunk], bool]) -> Iterator[Chunk]:
    """Look at some chunks now, and give them all again. They wait on disk, so memory stays flat."""
    from tempfile import TemporaryFile

    spool = TemporaryFile()  # noqa: SIM115  # closed once it has been replayed
    count = 0
    for chunk in chunks:
        with failing_as("cannot hold rows in the temporary folder"):
            pickle.dump(chunk, spool)
        count += 1  # it is needed after the loop, even after none
        if not go_on(chunk):
            break

    def replay() -> Iterator[Chunk]:
        with spool:
            spool.seek(0)
            yield from (pickle.load(spool) for _ in range(count))

    return chain(replay(), chunks)
