"""The cells of one column, read with the parser of the flag of the same name."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from bscalc.commands.batch.source.names import QUOTE_KEYS
from bscalc.commands.batch.source.stored import Stored
from bscalc.commands.batch.source.symbols import Contract, read_contract
from bscalc.core.errors import InputError
from bscalc.given.times import Span
from bscalc.given.typed import Typed
from bscalc.reading.dates import is_date, read_moment
from bscalc.reading.fields import (
    LIMITS,
    PARSERS,
    TIME_UNITS,
    read_exercise,
    read_payments,
    read_quote,
)
from bscalc.reading.numbers import is_number, mark_shown, read_number
from bscalc.reading.style import AmbiguousError, Style
from bscalc.reading.times import read_time
from bscalc.text.phrases import quoted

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


class Reading(NamedTuple):
    values: list[Any]  # for each cell its value, None if it is blank, or a Fault
    sound: bool  # whether every cell has a value
    warnings: list[str]
    notes: list[str]


def _read_term(text: str, style: Style) -> Span:
    if is_date(text):  # under a name like "time", more likely the time of the trade
        raise InputError("is a date. If the column holds expiry dates, add --col expiry=NAME.")
    return read_time(text, style)


def _read_dividends(text: str, style: Style) -> Any:
    if not is_number(text):
        return read_payments(text, style)
    if read_number(text, ".").value:
        raise InputError(
            "has no time. Type it as in 3@1m; or, if the column is a yield, add --col yield=NAME."
        )
    return None


PARSER_OF: dict[str, Callable[[str, Style], Any]] = {
    **PARSERS,
    **dict.fromkeys(("bid", "ask", "last"), read_quote),
    "term": _read_term,
    "divs": _read_dividends,
    "symbol": read_contract,
    "on": read_moment,
    "exercise": read_exercise,
}
# Those whose value is a plain float. A price also keeps the digits that it was typed with.
_NUMERIC = frozenset(("spot", "strike", *LIMITS, *TIME_UNITS)) - {"expiry"}


def _scaled(value: Any, scale: float | Literal["spot"]) -> Any:
    if isinstance(value, Typed):
        if value.percent:  # it says for itself that it is a share of the spot
            return value
        return value._replace(percent=True) if scale == "spot" else value.times(scale)
    if scale == "spot":
        return value
    if isinstance(value, Contract):
        return value._replace(strike=_scaled(value.strike, scale))
    if isinstance(value, Span):
        return Span(value.length * scale, value.unit)
    if isinstance(value, float):  # 35100/1000 is the float that 35.1 is; 35100·0.001 is not
        return value / (1 / scale) if (1 / scale).is_integer() else value * scale
    return value


class Column(NamedTuple):
    key: str
    position: int  # from 0
    name: str
    style: Style
    spare: bool = False  # whether it gives way to any other source of its input
    scale: float | Literal["spot"] = 1.0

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

    def read_in(self, rows: Rows) -> list[Any]:
        """The values that this column has in whole rows, with None for any it cannot read."""
        values = self.read([row[self.position] for row in rows]).values
        return [None if isinstance(value, Fault) else value for value in values]

    def read(self, cells: Sequence[str]) -> Reading:
        reading = self._read_unscaled(cells)
        if self.scale == 1:
            return reading
        return reading._replace(values=[_scaled(value, self.scale) for value in reading.values])

    def _read_unscaled(self, cells: Sequence[str]) -> Reading:
        if self.key in _NUMERIC and (values := self._read_plain(cells)):
            return Reading(values, True, [], [])
        style = replace(self.style, warnings=[], notes=[])
        distinct = {cell: self.read_cell(cell, style) for cell in dict.fromkeys(cells)}
        sound = not any(value is None or isinstance(value, Fault) for value in distinct.values())
        return Reading(list(map(distinct.__getitem__, cells)), sound, style.warnings, style.notes)

    def read_cell(self, cell: str, style: Style) -> Any:
        if self.is_blank(cell):
            return None
        if isinstance(cell, Stored):  # a workbook's number, whatever its text cells look like
            style = replace(style, mark=".")
        try:
            return style.read(PARSER_OF[self.key], self.name.strip() or self.key, tidied(cell))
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
        if mark == "?" or (mark == "," and "." in text):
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
        style = replace(self.style, warnings=[], notes=[])
        ends = [self.read_cell(cells[values.index(pick(values))], style) for pick in (min, max)]
        if style.warnings or not all(isinstance(end, float | Span) for end in ends):
            return None
        unit = TIME_UNITS.get(self.key)
        return list(map(unit.in_years, values)) if unit else values
