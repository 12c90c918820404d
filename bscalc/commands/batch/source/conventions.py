"""What the cells of a file settle for one another: the decimal mark, and the date order."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from string import ascii_letters
from typing import NamedTuple

from bscalc.commands.batch.files import failing_as
from bscalc.commands.batch.source.cells import REMEDIES, Column, Rows, tidied
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import error_columns
from bscalc.commands.batch.source.records import Chunk, sample_of
from bscalc.commands.batch.source.stored import Stored
from bscalc.core.errors import InputError
from bscalc.reading.dates import order_shown
from bscalc.reading.fields import split_payments
from bscalc.reading.numbers import mark_shown
from bscalc.reading.style import UNSETTLED
from bscalc.text.phrases import quoted

_ONES = str.maketrans("23456789", "1" * 8)


def _marks(cells: Iterable[str]) -> Iterator[tuple[str | None, str]]:
    """Only a number's shape matters, so one cell of each shape is enough."""
    for cell in {cell.translate(_ONES): cell for cell in cells}.values():
        if isinstance(cell, Stored):  # a workbook's number needs no mark, and shows none
            continue
        for piece in _pieces(cell):
            yield mark_shown(piece.rstrip(ascii_letters)), cell


def _orders(cells: Iterable[str]) -> Iterator[tuple[str | None, str]]:
    return ((order_shown(piece), cell) for cell in cells for piece in _pieces(cell))


def _pieces(cell: str) -> Iterable[str]:
    try:
        return chain(*split_payments(cell)) if "@" in cell else [tidied(cell)]
    except InputError:
        return []


class _Question(NamedTuple):
    """One convention, and for each column an example of each answer that its cells show.

    A cell that needs the convention and shows nothing is noted under UNSETTLED.
    """

    setting: str
    shown_by: Callable[[Iterable[str]], Iterator[tuple[str | None, str]]]
    complaint: str
    seen: dict[int, dict[str, str]]
    by_column: bool = True  # whether a column's own cells outweigh the others'

    def look(self, rows: Rows) -> None:
        for position, examples in self.seen.items():
            for answer, cell in self.shown_by(dict.fromkeys(row[position] for row in rows)):
                if answer:
                    examples.setdefault(answer, cell)

    def shown(self, position: int) -> set[str]:
        """What the column itself shows; failing that, what the others do."""
        own = set(self.seen[position]) - {UNSETTLED} if self.by_column else set()
        return own or {answer for examples in self.seen.values() for answer in examples} - {
            UNSETTLED
        }

    def in_doubt(self, position: int) -> bool:
        return UNSETTLED in self.seen[position] and len(self.shown(position)) != 1


def settle(
    table: Table, rows: Rows, columns: Sequence[Column]
) -> tuple[list[Column], Iterator[Chunk]]:
    """The columns with their conventions settled, and every chunk of the table from the first.

    Settings that the columns already have came from flags, and stand.
    """
    questions = _questions(table, columns)
    _look(table, questions, rows)

    def is_open(question: _Question, column: Column) -> bool:
        """In a comma-separated file with no sign of decimal commas, 1.250 is what it seems."""
        if column.position not in question.seen or not question.in_doubt(column.position):
            return False
        plain = (
            question.setting == "mark"
            and table.delimiter == ","
            and not question.shown(column.position)
        )
        return not plain or "," in question.seen[column.position][UNSETTLED]

    def open_ones() -> list[tuple[_Question, Column]]:
        return [(q, column) for q in questions for column in columns if is_open(q, column)]

    def worth_reading_on() -> bool:
        return any(not question.shown(column.position) for question, column in open_ones())

    def look(chunk: Chunk) -> bool:
        _look(table, questions, sample_of(chunk, table.delimiter, len(table.header)))
        return worth_reading_on()

    rest = read_ahead(table.rest, look) if worth_reading_on() else table.rest
    for question, column in open_ones():
        raise InputError(
            f"{quoted(question.seen[column.position][UNSETTLED])} in {column.label} "
            f"{question.complaint}, and the other cells do not settle it. "
            f"To settle it, {REMEDIES[question.setting]}."
        )
    for question in questions:
        columns = [_settled(column, question, table.delimiter) for column in columns]
    return list(columns), chain([table.first], rest)


def _look(table: Table, questions: Sequence[_Question], rows: Rows) -> None:
    """In an earlier run's output a failed row kept its decimal commas, so it is no witness."""
    errors = error_columns(table.header) if table.delimiter == "," else []
    sound = [row for row in rows if not any(row[position] for position in errors)]
    for question in questions:
        question.look(sound if sound and question.setting == "mark" else rows)


def _questions(table: Table, columns: Iterable[Column]) -> list[_Question]:
    numeric = [each for each in columns if each.key not in ("type", "symbol", "exercise")]
    questions = []
    if not any(each.style.mark for each in numeric):
        seen: dict[int, dict[str, str]] = {each.position: {} for each in numeric}
        # A European file with a few points typed into it says nothing sure about 4.100.
        by_column = table.delimiter == ","
        questions.append(
            _Question("mark", _marks, "could be thousands or a decimal", seen, by_column)
        )
    dated = [each for each in numeric if each.key in ("expiry", "divs", "on")]
    if dated and not any(each.style.date_order for each in dated):
        # A date is unmistakable, so even a column that is not used can show the order.
        seen = {position: {} for position in range(len(table.header))}
        questions.append(
            _Question("date_order", _orders, "could have the day or the month first", seen)
        )
    return questions


def _settled(column: Column, question: _Question, delimiter: str) -> Column:
    if column.position not in question.seen:
        return column
    shown = question.shown(column.position)
    answer = min(shown) if len(shown) == 1 else None
    if question.setting == "date_order":
        return column.styled(date_order=answer)
    if not answer and (shown or delimiter != ","):
        answer = UNSETTLED  # so that an ambiguous cell further down fails its row
    return column.styled(mark=answer)


def read_ahead(chunks: Iterator[Chunk], go_on: Callable[[Chunk], bool]) -> Iterator[Chunk]:
    """The same chunks, some of which are looked at now and kept on disk so memory stays flat."""
    from tempfile import TemporaryFile

    spool = TemporaryFile()  # noqa: SIM115  # closed once it has been replayed
    count = 0
    for count, chunk in enumerate(chunks, 1):  # noqa: B007
        with failing_as("cannot hold rows in the temporary folder"):
            pickle.dump(chunk, spool)
        if not go_on(chunk):
            break

    def replay() -> Iterator[Chunk]:
        with spool:
            spool.seek(0)
            yield from (pickle.load(spool) for _ in range(count))

    return chain(replay(), chunks)
