"""The cells of one column, read with the parser of the flag of the same name."""

import re
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from bscalc.commands.batch.source.kinds import KINDS, NUMERIC_KEYS, QUOTE_KEYS
from bscalc.commands.batch.source.stored import Stored
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.errors import InputError
from bscalc.problem.model import Payment
from bscalc.problem.times import Span
from bscalc.problem.typed import TypedNumber
from bscalc.reading.clocks import Moment
from bscalc.reading.numbers import detect_mark, is_number
from bscalc.reading.reader import UNSETTLED, AmbiguousError, Conventions, Reader
from bscalc.text.messages import Message
from bscalc.text.phrases import quoted

T = TypeVar("T")
_BLANKS = frozenset(("", "-", "--", "–", "—"))
_NO_QUOTE = _BLANKS | {"n/a", "na", "nan", "null", "none", "#n/a"}
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = b"-0123456789.\n"

# The flag that settles each kind of ambiguity for a whole column.
REMEDIES = {
    "mark": "use --decimal-mark point or --decimal-mark comma",
    "date_order": "use --date-order dmy or --date-order mdy",
    "bare": "use --percent {key} if it holds percentages, or --decimal {key} if not",
}


def tidy_cell(cell: str) -> str:
    """Undo what only spreadsheets add: full-width forms, the ' that guards a formula, and
    (5) or 5- for -5."""
    cell = cell.strip() if cell.isascii() else cell.translate(FULL_WIDTH).strip()
    if cell.startswith("'"):
        cell = re.sub(r"^'\s*(?=[-+=@])|^'\s+", "", cell)
    if cell.endswith((")", "-")) and (match := re.fullmatch(r"\((.+)\)|(.+)-", cell)):
        size = match[1] or match[2]
        return f"-{size}" if is_number(size) else cell
    return cell


Rows = Sequence[Sequence[str]]
Cells = Sequence[Sequence[str]]  # the other way round: a list of cells for each column


class Fault(NamedTuple):
    """Why a cell could not be read. It fails its row only if the row needs it."""

    reason: str


Value = float | str | Span | TypedNumber | Moment | Contract | tuple[Payment, ...]
Cell = Value | Fault | None  # None if it is blank


class Reading(NamedTuple):
    values: Sequence[Cell]
    is_complete: bool  # whether every cell has a value
    messages: Sequence[Message] = ()


def _multiply(value: float, scale: float) -> float:
    """Divide where that is exact: 35100/1000 is the float that 35.1 is, and 35100·0.001 is not."""
    return value / (1 / scale) if (1 / scale).is_integer() else value * scale


def _scale_cell(value: Cell, scale: float | Literal["spot"]) -> Cell:
    if isinstance(value, TypedNumber):
        if value.percent:  # it says for itself that it is a share of the spot
            return value
        return value._replace(percent=True) if scale == "spot" else value.times(scale)
    if scale == "spot":
        return value
    if isinstance(value, Contract):
        return value._replace(strike=_multiply(value.strike, scale))
    if isinstance(value, Span):
        return Span(value.length * scale, value.unit)
    return _multiply(value, scale) if isinstance(value, float) else value


class Column(NamedTuple):
    key: str
    position: int  # from 0
    name: str
    conventions: Conventions
    spare: bool = False  # whether it gives way to any other source of its input
    scale: float | Literal["spot"] = 1.0

    @property
    def slot(self) -> str:
        return KINDS[self.key].slot

    @property
    def holds_numbers(self) -> bool:
        return self.slot not in ("type", "symbol", "exercise")

    @property
    def label(self) -> str:
        return f"{quoted(self.name.strip())} (column {self.position + 1})"

    def with_conventions(self, **changes: Any) -> "Column":
        return self._replace(conventions=self.conventions._replace(**changes))

    def with_likely_mark(self, rows: Rows) -> "Column":
        """Take the decimal mark that the cells suggest: for comparing values, not pricing them."""
        shown = {detect_mark(row[self.position]) for row in rows}
        return self.with_conventions(mark="," if "," in shown else ".")

    def is_blank(self, cell: str) -> bool:
        blanks = _NO_QUOTE if self.key in QUOTE_KEYS else _BLANKS
        return cell.strip().lower().removeprefix("'") in blanks

    def read_in(self, rows: Rows, kind: type[T]) -> list[T | None]:
        """Read this column of whole rows. A value that is not of that kind is None."""
        values = self.read([row[self.position] for row in rows]).values
        return [value if isinstance(value, kind) else None for value in values]

    def read(self, cells: Sequence[str]) -> Reading:
        reading = self._read_unscaled(cells)
        if self.scale == 1:
            return reading
        return reading._replace(values=[_scale_cell(value, self.scale) for value in reading.values])

    def _read_unscaled(self, cells: Sequence[str]) -> Reading:
        if self.key in NUMERIC_KEYS and (values := self._read_plain(cells)):
            return Reading(values, is_complete=True)
        reader = Reader(self.conventions)
        distinct = {cell: self.read_cell(cell, reader) for cell in dict.fromkeys(cells)}
        is_complete = not any(x is None or isinstance(x, Fault) for x in distinct.values())
        return Reading(list(map(distinct.__getitem__, cells)), is_complete, reader.messages)

    def read_cell(self, cell: str, reader: Reader) -> Cell:
        if self.is_blank(cell):
            return None
        if isinstance(cell, Stored):  # a workbook's number, whatever its text cells look like
            reader = reader.with_mark(".")
        name = self.name.strip() or self.key
        try:
            value: Cell = reader.read(KINDS[self.key].parser, name, tidy_cell(cell))
            return value
        except AmbiguousError as error:
            if error.convention == "mark" and not self.conventions.mark:
                return Fault(str(error))  # a flag would also change the cells that have points
            remedy = REMEDIES[error.convention].format(key=self.key)
            return Fault(f"{error} For the whole column, {remedy}.")
        except InputError as error:
            return Fault(str(error))

    def _read_plain(self, cells: Sequence[str]) -> list[float] | None:
        """Read a column of plain decimals the fast way. Return None for any other.

        Every range is an interval, so if the parser is content with the least and the
        greatest cell it would be content with them all.
        """
        values = _as_floats(cells, self.conventions)
        if not values:
            return None
        reader = Reader(self.conventions)
        ends = [self.read_cell(cells[values.index(pick(values))], reader) for pick in (min, max)]
        if reader.messages or not all(isinstance(end, float | Span) for end in ends):
            return None
        unit = KINDS[self.key].unit
        return list(map(unit.in_years, values)) if unit else values


def _as_floats(cells: Sequence[str], conventions: Conventions) -> list[float] | None:
    """Convert every cell with `float`, if they are so plain that it does what the parser would."""
    text, mark = "\n".join(cells) + "\n", conventions.mark
    is_percent = conventions.bare == "percent"
    if text.count("%\n") == len(cells):
        text, is_percent = text.replace("%\n", "\n"), True
    if mark == UNSETTLED or (mark == "," and ("." in text or re.search(r"(?<!\d),", text))):
        return None
    if mark == ",":
        text = text.replace(",", ".")
    if text.encode("ascii", "replace").translate(None, _PLAIN):
        return None
    if is_percent:
        text = text.replace("\n", "e-2\n")
    try:
        values = list(map(float, text.split("\n")[:-1]))
    except ValueError:
        return None
    return values if len(values) == len(cells) else None


def has_a_date(value: Cell) -> bool:
    if isinstance(value, Span):
        return bool(value.until)
    payments = value if type(value) is tuple else ()
    return any(isinstance(each, Payment) and each.when.until for each in payments)


def bare_sizes(column: Column, rows: Rows) -> list[float]:
    """Return the size of each number that is typed without a % sign, zeros aside."""
    cells = [row[column.position] for row in rows if "%" not in row[column.position]]
    values = column.with_conventions(bare="decimal").read(cells).values
    return [abs(value) for value in values if value and isinstance(value, float)]
