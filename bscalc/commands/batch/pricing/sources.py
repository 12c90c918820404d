"""The three places that a row's input may come from: its cell, its symbol and a flag.

Cells are read a column at a time, for speed.
"""

from collections.abc import Sequence

from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.source.cells import Cell, Cells, Column, Fault, Reading, has_a_date
from bscalc.commands.batch.source.choice import FROM_SYMBOL
from bscalc.commands.batch.source.kinds import KINDS
from bscalc.commands.batch.source.stored import Unsettled
from bscalc.reading.clocks import Moment
from bscalc.reading.descriptions import read_description
from bscalc.text.messages import Message
from bscalc.text.phrases import quoted

_NO_DAY = Fault("the day of the quote is empty. Fill the cell, or add --on.")


class Sources:
    """For one chunk. Each method gives a value for every row, or None where it has none."""

    def __init__(self, plan: Plan, part: Part, cells: Cells) -> None:
        self._settings, self._part, self._cells = plan.settings, part, cells
        self._is_an_output = bool(plan.earlier)
        self._readings: dict[str, Reading] = {}
        self.count = len(cells[0])
        self.column_slots = part.columns.keys()
        self.flag_slots = {**part.defaults, **plan.settings.dated}.keys()
        self.messages: dict[str, Message] = {}  # a note and a warning for each slot, at most
        self.styles = self._read_styles()

    def _read_styles(self) -> Sequence[Cell]:
        """Return the style that each type cell names, or a fault for a kind that is not covered."""
        column = self._part.columns.get("type")
        if not column:
            return [None] * self.count
        cells, styles = self._cells[column.position], dict[str, Cell]()
        for cell in set(cells):
            refusal, styles[cell], _ = read_description(cell)
            if refusal:
                styles[cell] = Fault(f"{column.name.strip()} {quoted(cell)} is refused: {refusal}")
        return [styles[cell] for cell in cells]

    def read_column(self, slot: str) -> Reading:
        column = self._part.columns.get(slot)
        if not column:
            return Reading([None] * self.count, is_complete=False)
        if slot not in self._readings:
            cells = self._cells[column.position]
            reading = self._read_cells(column, cells)
            if convert := KINDS[column.key].convert:
                values = [convert(x) if isinstance(x, float) else x for x in reading.values]
                reading = reading._replace(values=values)
            if self._is_an_output and Unsettled in set(map(type, cells)):
                pairs = zip(cells, reading.values, strict=True)
                values = [Fault(x.reason) if isinstance(x, Unsettled) else y for x, y in pairs]
                reading = Reading(values, is_complete=False)
            self._readings[slot] = reading
        return self._readings[slot]

    def from_column(self, slot: str) -> Sequence[Cell]:
        return self.read_column(slot).values

    def list_marked_faults(self, index: int) -> list[str]:
        """Return the fault of each cell in a row that has a dot or a comma, and cannot be read."""
        return [
            value.reason
            for slot, column in self._part.columns.items()
            if isinstance(value := self.from_column(slot)[index], Fault)
            and not {".", ","}.isdisjoint(self._cells[column.position][index])
        ]

    def from_symbol(self, slot: str) -> Sequence[Cell]:
        """A symbol that cannot be read is a fault, not a reason to fall back on the flag."""
        if "symbol" not in self.column_slots or slot not in FROM_SYMBOL:
            return [None] * self.count
        symbols = self.from_column("symbol")
        if slot != "time":
            return [getattr(each, slot, each) for each in symbols]
        column = self._part.columns["symbol"]
        column = column._replace(key="expiry", name="the symbol's expiry", scale=1)
        spans = self._read_cells(column, [getattr(each, "expiry", "") for each in symbols])
        return fill_gaps(spans.values, symbols)

    def from_flag(self, slot: str) -> Sequence[Cell]:
        flag = self._settings.dated.get(slot)
        if not flag or slot in self._part.defaults:
            return [self._part.defaults.get(slot)] * self.count
        column = Column(flag.key, 0, flag.name, self._settings.conventions)
        return self._read_cells(column, [flag.text] * self.count).values

    def _read_cells(self, column: Column, cells: Sequence[str]) -> Reading:
        """Read cells, and count any dates among them from each row's own day."""
        if "on" not in self.column_slots or column.slot not in ("time", "divs"):
            return self._read_and_note(column, cells)
        rows_by_day: dict[Cell, list[int]] = {}
        for index, on in enumerate(self.from_column("on")):
            rows_by_day.setdefault(on, []).append(index)
        values: list[Cell] = [None] * self.count
        for on, rows in rows_by_day.items():
            day = on if isinstance(on, Moment) else None
            own_cells = [cells[index] for index in rows]
            reading = self._read_and_note(column.with_conventions(on=day), own_cells)
            for index, value in zip(rows, reading.values, strict=True):
                values[index] = (on or _NO_DAY) if not day and has_a_date(value) else value
        return Reading(values, is_complete=False)

    def _read_and_note(self, column: Column, cells: Sequence[str]) -> Reading:
        reading = column.read(cells)
        start = column.conventions.on
        lacks_a_clock = start and start.clock and not column.name.startswith("--")
        for kind, text in reading.messages:
            if kind == "note" and column.key == "expiry" and lacks_a_clock:
                text += " That goes in the expiry's column, since a flag fills only blanks."
            if (subject := f"{kind} on {column.slot}") not in self.messages:
                self.messages[subject] = Message(kind, f"{text} Other rows may be the same.")
        return reading


def fill_gaps(values: Sequence[Cell], others: Sequence[Cell]) -> list[Cell]:
    return [other if value is None else value for value, other in zip(values, others, strict=True)]
