"""The cells of one column, read with the parser of the flag of the same name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeVar

from bscalc.commands.batch.source.kinds import KINDS, NUMERIC_KEYS, QUOTE_KEYS
from bscalc.commands.batch.source.stored import Stored
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.errors import InputError
from bscalc.given.problem import Payment
from bscalc.given.times import Span
from bscalc.given.typed import Typed
from bscalc.reading.clocks import Moment
from bscalc.reading.numbers import is_number, mark_shown
from bscalc.reading.style import UNSETTLED, AmbiguousError, Style
from bscalc.text.phrases import Remark, quoted

T = TypeVar("T")
_BLANKS = frozenset(("", "-", "--", "–", "—"))
_NO_QUOTE = _BLANKS | {"n/a", "na", "nan", "null", "none", "#n/a"}
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = b"-0123456789.\n"

# The flag that settles each kind of ambiguity for a whole column.
REMEDIES = {
    "mark": "add --decimal-mark point or --decimal-mark comma",
    "date_order": "add --date-order dmy or --date-order mdy",
    "bare": "add --percent {key} if it holds percentages, or --decimal {key} if not",
}


def tidied(cell: str) -> str:
    """Without what only spreadsheets add: full-width forms, the ' that guards a formula, and
    (5) or 5- for -5."""
    cell = cell.strip() if cell.isascii() else cell.translate(_FULL_WIDTH).strip()
    if cell.startswith("'"):
        cell = re.sub(r"^'\s*(?=[-+=@])|^'\s+", "", cell)
    negative = cell.endswith((")", "-")) and re.fullmatch(r"\((.+)\)|(.+)-", cell)
    return (
        f"-{negative[1] or negative[2]}"
        if negative and is_number(negative[1] or negative[2])
        else cell
    )


Rows = Sequence[Sequence[str]]


class Fault(NamedTuple):
    """Why a cell could not be read. It fails its row only if the row needs it."""

    reason: str


Value = float | str | Span | Typed | Moment | Contract | tuple[Payment, ...]
Cell = Value | Fault | None  # None if it is blank


class Reading(NamedTuple):
    values: Sequence[Cell]
    sound: bool  # whether every cell has a value
    remarks: Sequence[Remark] = ()


def _times(value: float, scale: float) -> float:
    """35100/1000 is the float that 35.1 is; 35100·0.001 is not."""
    return value / (1 / scale) if (1 / scale).is_integer() else value * scale


def _scaled(value: Cell, scale: float | Literal["spot"]) -> Cell:
    if isinstance(value, Typed):
        if value.percent:  # it says for itself that it is a share of the spot
            return value
        return value._replace(percent=True) if scale == "spot" else value.times(scale)
    if scale == "spot":
        return value
    if isinstance(value, Contract):
        return value._replace(strike=_times(value.strike, scale))
    if isinstance(value, Span):
        return Span(value.length * scale, value.unit)
    return _times(value, scale) if isinstance(value, float) else value


class Column(NamedTuple):
    key: str
    position: int  # from 0
    name: str
    style: Style
    spare: bool = False  # whether it gives way to any other source of its input
    scale: float | Literal["spot"] = 1.0

    @property
    def slot(self) -> str:
        return KINDS[self.key].slot

    @property
    def label(self) -> str:
        return f"{quoted(self.name.strip())} (column {self.position + 1})"

    def styled(self, **settings: Any) -> "Column":
        return self._replace(style=replace(self.style, **settings))

    def roughly_marked(self, rows: Rows) -> "Column":
        """With the decimal mark that its cells suggest: for comparing values, not pricing them."""
        shown = {mark_shown(row[self.position]) for row in rows}
        return self.styled(mark="," if "," in shown else ".")

    def is_blank(self, cell: str) -> bool:
        return cell.strip().lower().removeprefix("'") in (
            _NO_QUOTE if self.key in QUOTE_KEYS else _BLANKS
        )

    def read_in(self, rows: Rows, kind: type[T]) -> list[T | None]:
        """The values that this column has in whole rows, with None for any not of that kind."""
        values = self.read([row[self.position] for row in rows]).values
        return [value if isinstance(value, kind) else None for value in values]

    def read(self, cells: Sequence[str]) -> Reading:
        reading = self._read_unscaled(cells)
        if self.scale == 1:
            return reading
        return reading._replace(values=[_scaled(value, self.scale) for value in reading.values])

    def _read_unscaled(self, cells: Sequence[str]) -> Reading:
        if self.key in NUMERIC_KEYS and (values := self._read_plain(cells)):
            return Reading(values, True)
        style = self.style.fresh()
        distinct = {cell: self.read_cell(cell, style) for cell in dict.fromkeys(cells)}
        sound = not any(value is None or isinstance(value, Fault) for value in distinct.values())
        return Reading(list(map(distinct.__getitem__, cells)), sound, style.remarks)

    def read_cell(self, cell: str, style: Style) -> Cell:
        if self.is_blank(cell):
            return None
        if isinstance(cell, Stored):  # a workbook's number, whatever its text cells look like
            style = replace(style, mark=".")
        try:
            value: Cell = style.read(
                KINDS[self.key].parser, self.name.strip() or self.key, tidied(cell)
            )
            return value
        except AmbiguousError as error:
            remedy = REMEDIES[error.setting].format(key=self.key)
            return Fault(f"{error} For the whole column, {remedy}.")
        except InputError as error:
            return Fault(str(error))

    def _read_plain(self, cells: Sequence[str]) -> list[float] | None:
        """The fast way, for a column of plain decimals: `float` does what the parser would.

        Every range is an interval, so if the parser is content with the least and the
        greatest cell it would be content with them all.
        """
        text, mark = "\n".join(cells) + "\n", self.style.mark
        percent = self.style.bare == "percent"
        if text.count("%\n") == len(cells):
            text, percent = text.replace("%\n", "\n"), True
        if mark == UNSETTLED or (mark == "," and "." in text):
            return None
        text = text.replace(",", ".") if mark == "," else text
        if text.encode("ascii", "replace").translate(None, _PLAIN):
            return None
        try:
            plain = (text.replace("\n", "e-2\n") if percent else text).split("\n")[:-1]
            values = list(map(float, plain))
        except ValueError:
            return None
        if len(values) != len(cells):
            return None
        style = self.style.fresh()
        ends = [self.read_cell(cells[values.index(pick(values))], style) for pick in (min, max)]
        if style.warnings or not all(isinstance(end, float | Span) for end in ends):
            return None
        unit = KINDS[self.key].unit
        return list(map(unit.in_years, values)) if unit else values


def has_a_date(value: Cell) -> bool:
    if isinstance(value, Span):
        return bool(value.until)
    payments = value if type(value) is tuple else ()
    return any(isinstance(each, Payment) and each.when.until for each in payments)


def bare_sizes(column: Column, rows: Rows) -> list[float]:
    """The size of each number that is typed without a % sign, zeros aside."""
    cells = [row[column.position] for row in rows if "%" not in row[column.position]]
    values = column.styled(bare="decimal").read(cells).values
    return [abs(value) for value in values if value and isinstance(value, float)]
