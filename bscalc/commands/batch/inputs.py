"""Each input's value for every row of a chunk. Cells are read a column at a time, for speed."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any, NamedTuple, cast

from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.source.cells import Cell, Column, Fault, Reading, has_a_date
from bscalc.commands.batch.source.columns import FROM_SYMBOL
from bscalc.commands.batch.source.kinds import KINDS, QUOTE_KEYS
from bscalc.core.errors import InputError
from bscalc.core.option import Option, Side
from bscalc.given.notes import AT_EXPIRY_NOTE, dividend_notes
from bscalc.given.problem import CARRY_KEYS, PRICING, Inputs, Template, template_of
from bscalc.given.times import Span
from bscalc.given.typed import Typed
from bscalc.reading.clocks import Moment
from bscalc.results.values import why_absent
from bscalc.text.phrases import Remark, listed

Cells = Sequence[Sequence[str]]  # a list of cells for each column
Remarks = dict[str, Remark]  # one on each subject
# What each row has a value of its own for. All other inputs go to make its template.
_OF_THE_ROW = (*PRICING, *QUOTE_KEYS, "type", "symbol", "on")


class RowTerms(NamedTuple):
    template: Template
    side: Side
    spot: float
    strike: float
    vol: float  # 0 if it is to be implied
    rate: float
    years: float
    quote: Typed | None

    @property
    def option(self) -> Option:
        return self.template.option(self.spot, self.strike, self.vol, self.rate, self.years)


class RowInputs:
    """From the row's cell, else its symbol, else the flag. A row's first fault goes in `errors`."""

    def __init__(
        self,
        plan: Plan,
        part: Part,
        cells: Cells,
        sides: Sequence[Side | None],
        errors: dict[int, str],
    ) -> None:
        """`sides` are those that lines of "calls" or "puts" give."""
        self._sides = sides
        self._settings, self._columns, self._defaults = plan.settings, part.columns, part.defaults
        self._flagged = {**part.defaults, **plan.settings.dated}.keys()
        self._cells, self._count, self._errors = cells, len(cells[0]), errors
        self._read: dict[str, Reading] = {}
        self._made: list[Template | Fault] = []  # the distinct templates
        self.remarks: Remarks = {}
        self.used: set[str] = set()  # the inputs that some row took from a flag

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """The fields of RowTerms for each row. Those of a row in `errors` are not to be used."""
        sides, spots, strikes, rates, spans = map(
            self._required, ("type", "spot", "strike", "rate", "time")
        )
        times = [span.years if isinstance(span, Span) else span for span in spans]
        iv = self._settings.iv
        vols = repeat(0.0) if iv else self._required("vol")
        quotes = self._quotes() if iv else repeat(None)
        templates = self._templates(spans)
        self._remark_on(templates, times)
        return zip(templates, sides, spots, strikes, vols, rates, times, quotes, strict=False)

    def _reading(self, slot: str) -> Reading:
        column = self._columns.get(slot)
        if not column:
            return Reading([None] * self._count, False)
        if slot not in self._read:
            reading = self._dated(column, self._cells[column.position])
            if convert := KINDS[column.key].convert:
                values = [convert(x) if isinstance(x, float) else x for x in reading.values]
                reading = reading._replace(values=values)
            self._read[slot] = reading
        return self._read[slot]

    def _column(self, slot: str) -> Sequence[Cell]:
        return self._reading(slot).values

    def _dated(self, column: Column, cells: Sequence[str]) -> Reading:
        """The cells read, with any dates among them counted from each row's own day."""
        if "on" not in self._columns or column.slot not in ("time", "divs"):
            return self._remarked(column, cells)
        by_day: dict[Cell, list[int]] = {}
        for index, on in enumerate(self._column("on")):
            by_day.setdefault(on, []).append(index)
        values: list[Cell] = [None] * self._count
        for on, indices in by_day.items():
            day = on if isinstance(on, Moment) else None
            no_day = on or Fault("the day of the quote is empty. Fill the cell, or add --on.")
            reading = self._remarked(column.styled(on=day), [cells[index] for index in indices])
            for index, value in zip(indices, reading.values, strict=True):
                values[index] = no_day if not day and has_a_date(value) else value
        return Reading(values, False)

    def _remarked(self, column: Column, cells: Sequence[str]) -> Reading:
        reading = column.read(cells)
        for kind, text in reading.remarks[:1]:
            self.remarks.setdefault(column.slot, (kind, f"{text} Other rows may be the same."))
        return reading

    def _from_flag(self, slot: str) -> Sequence[Cell]:
        flag = self._settings.dated.get(slot)
        if not flag or slot in self._defaults:
            return [self._defaults.get(slot)] * self._count
        column = Column(flag.key, 0, flag.name, self._settings.style)
        return self._dated(column, [flag.text] * self._count).values

    def _from_symbol(self, slot: str) -> Sequence[Cell]:
        """A symbol that cannot be read is a fault, not a reason to fall back on the flag."""
        if "symbol" not in self._columns or slot not in FROM_SYMBOL:
            return [None] * self._count
        symbols = self._column("symbol")
        if slot != "time":
            return [getattr(each, slot, each) for each in symbols]
        column = self._columns["symbol"]._replace(key="expiry", name="the symbol's expiry", scale=1)
        spans = self._dated(column, [getattr(each, "expiry", "") for each in symbols]).values
        return _or_else(spans, symbols)

    def _filled(self, slot: str, values: Sequence[Cell], lack: str) -> Sequence[Cell]:
        """With the flag's value in the gaps. A row that is still without one has failed."""
        if None in values:
            self.used.add(slot)
            values = _or_else(values, self._from_flag(slot))
        for index, value in enumerate(values):
            if value is None or isinstance(value, Fault):
                self._errors.setdefault(index, value.reason if value else lack)
        return values

    def _required(self, slot: str) -> Sequence[Cell]:
        values, is_sound, _ = self._reading(slot)
        if is_sound:
            return values
        if None in values:
            values = _or_else(values, self._from_symbol(slot))
            values = _or_else(values, self._sides) if slot == "type" else values
        if slot not in self._settings.needs and slot not in self._flagged:
            stand_in = "call" if slot == "type" else 1.0
            values = _or_else(values, [stand_in] * self._count)
        return self._filled(
            slot, values, f"the {slot} is empty. Fill the cell, or give it as a flag."
        )

    def _quotes(self) -> Sequence[Cell]:
        quotes = list(map(_quote, *map(self._column, QUOTE_KEYS)))
        lack = "there is no price, no bid and ask above 0, and no last trade."
        return self._filled("price", quotes, lack)

    def _templates(self, spans: Sequence[Cell]) -> list[Template | Fault]:
        """One is made for each distinct set of cells and flags."""
        in_cells, in_flags = (
            [slot for slot in slots if slot not in _OF_THE_ROW]
            for slots in (self._columns, self._flagged)
        )
        if not in_cells and "divs" not in in_flags:
            self._made = [self._template({}, {key: self._defaults[key] for key in in_flags}, 0.0)]
            return self._made * self._count
        days_gone = (span.day_gone if isinstance(span, Span) else 0.0 for span in spans)
        columns = [*map(self._column, in_cells), *map(self._from_flag, in_flags)]
        rows = list(zip(days_gone, *columns, strict=True))
        distinct = {
            row: self._template(
                {
                    slot: cell
                    for slot, cell in zip(in_cells, row[1:], strict=False)
                    if cell is not None
                },
                dict(zip(in_flags, row[1 + len(in_cells) :], strict=True)),
                row[0],
            )
            for row in set(rows)
        }
        self._made = list(distinct.values())
        return [distinct[row] for row in rows]

    def _template(
        self, cells: dict[str, Cell], flags: dict[str, Cell], day_gone: float
    ) -> Template | Fault:
        # Any kind of carry in a cell displaces the flag's. But no cell can undo what the spot is.
        has_carry = "futures" not in flags and not cells.keys().isdisjoint(CARRY_KEYS)
        displaced = {*cells, *(CARRY_KEYS if has_carry else ())}
        given = cells | {slot: value for slot, value in flags.items() if slot not in displaced}
        for value in given.values():
            if isinstance(value, Fault):
                return value
        # A sheet with a column for each kind fills the ones that a row does not use with 0.
        carries = [key for key in CARRY_KEYS if key in given]
        kinds = [key for key in carries if given[key]] or carries[-1:]
        if len(kinds) > 1:
            return Fault(f"{listed(kinds)} are different kinds of carry. Keep one.")
        given = {
            slot: value for slot, value in given.items() if slot in kinds or slot not in carries
        }
        self.used |= given.keys() - displaced - (set() if "divs" in given else {"div_model"})
        try:
            return template_of(cast(Inputs, given), day_gone)
        except InputError as error:
            return Fault(str(error))

    def _remark_on(self, templates: Sequence[Template | Fault], times: Sequence[Cell]) -> None:
        """And fail the rows that have no template."""
        if 0.0 in times and not self._settings.iv:
            self.remarks["expired"] = "warning", f"in some rows {AT_EXPIRY_NOTE}"
        for template in self._made:
            if isinstance(template, Fault):
                continue
            for key in self._settings.only:
                if reason := why_absent(key, template.example):
                    self.remarks[key] = "warning", f"{key} is empty in some rows: it {reason}"
        if all(isinstance(each, Template) and not each.payments for each in self._made):
            return
        seen = set()
        for index, (template, years) in enumerate(zip(templates, times, strict=True)):
            if isinstance(template, Fault):
                self._errors.setdefault(index, template.reason)
            elif (
                template.payments
                and "rate" in self._settings.needs
                and isinstance(years, float)
                and (id(template), years) not in seen
            ):
                seen.add((id(template), years))
                for kind, text in dividend_notes(template.payments, years):
                    self.remarks.setdefault(f"dividend {kind}", ("warning", f"in some rows {text}"))


def _or_else(values: Sequence[Cell], others: Sequence[Cell]) -> list[Cell]:
    return [other if value is None else value for value, other in zip(values, others, strict=True)]


def _quote(price: Cell, bid: Cell, ask: Cell, last: Cell) -> Cell:
    """The price; else the middle of the bid and the ask; else the last trade."""
    if isinstance(price, Typed):
        return price
    for each in (price, bid, ask):
        if isinstance(each, Fault):
            return each
    if isinstance(bid, Typed) and isinstance(ask, Typed) and bid.value and ask.value:
        if bid.percent != ask.percent:
            return Fault("only one of the bid and the ask has a % sign. Give both in one unit.")
        return Typed((bid.value + ask.value) / 2, 0, bid.percent, scale=bid.scale)
    return last if isinstance(last, Fault) or (isinstance(last, Typed) and last.value) else None
