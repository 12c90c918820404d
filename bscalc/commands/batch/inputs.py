"""Each input's value for every row of a chunk. Cells are read a column at a time, for speed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from math import sqrt
from typing import Any, NamedTuple

from bscalc.commands.batch.settings import Settings
from bscalc.commands.batch.source.cells import Column, Fault, Reading
from bscalc.commands.batch.source.names import QUOTE_KEYS
from bscalc.core.carry import Carry, Dividends, ForeignRate
from bscalc.core.errors import InputError
from bscalc.core.option import NO_CARRY, AmericanOption, Option, Side
from bscalc.display.messages import Kind, Remark
from bscalc.given.problem import CARRY_KEYS, carry_of, from_the_clock, left_out
from bscalc.given.rates import CONTINUOUS, to_continuous
from bscalc.given.times import Span
from bscalc.given.typed import Typed
from bscalc.reading.clocks import Moment
from bscalc.reading.fields import read_payments
from bscalc.reading.style import Style
from bscalc.reading.times import read_time
from bscalc.text.phrases import listed

Cells = Sequence[Sequence[str]]  # a list of cells for each column
Remarks = dict[str, Remark]  # one on each subject

DATED_PARSERS: dict[str, Callable[[str, Style], Any]] = {"time": read_time, "divs": read_payments}


class RowTerms(NamedTuple):
    kind: type[Option]
    side: Side
    spot: float
    strike: float
    rate: float
    years: float
    given: Any  # the vol, or the quote to imply it from
    carry: Carry


class RowInputs:
    """From the row's cell, else its symbol, else the flag. A row's first fault goes in `errors`."""

    def __init__(
        self,
        settings: Settings,
        columns: Mapping[str, Column],
        defaults: Mapping[str, Any],
        cells: Cells,
        errors: dict[int, str],
    ) -> None:
        self._settings, self._columns, self._defaults = settings, columns, defaults
        self._cells, self._count, self._errors = cells, len(cells[0]), errors
        self._read: dict[str, Reading] = {}
        self.remarks: Remarks = {}
        self.used: set[str] = set()  # the inputs that some row took from a flag

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """The fields of RowTerms for each row. Those of a row in `errors` are not to be used."""
        sides, spots, strikes, rates, spans = map(
            self._required, ("type", "spot", "strike", "rate", "time")
        )
        times = [span.years if isinstance(span, Span) else span for span in spans]
        given = self._quotes() if self._settings.iv else self._vols()
        carries = self._carries(spans)
        if self._defaults.get("compounding", CONTINUOUS) != CONTINUOUS:
            rates, carries = self._continuous(rates, carries, times)
        if 0.0 in times and not self._settings.iv:
            self.remarks["expired"] = (
                "warning",
                (
                    "some rows have T = 0, so their price is the payoff at expiry. "
                    "If they expire later today, give the hours left, as in 6h."
                ),
            )
        return zip(self._kinds(), sides, spots, strikes, rates, times, given, carries, strict=True)

    def _reading(self, slot: str) -> Reading:
        column = self._columns.get(slot)
        if not column:
            return Reading([None] * self._count, False, [], [])
        if slot not in self._read:
            self._read[slot] = self._dated(slot, column, self._cells[column.position])
        return self._read[slot]

    def _column(self, slot: str) -> list[Any]:
        return self._reading(slot).values

    def _dated(self, slot: str, column: Column, cells: Sequence[str]) -> Reading:
        """The cells read, with any dates among them counted from each row's own day."""
        if "on" not in self._columns or slot not in DATED_PARSERS:
            return self._remarked(slot, column.read(cells))
        by_day: dict[object, list[int]] = {}
        for index, on in enumerate(self._column("on")):
            by_day.setdefault(on, []).append(index)
        values: list[Any] = [None] * self._count
        for on, indices in by_day.items():
            day = on if isinstance(on, Moment) else Moment(date.min)
            reading = column.styled(on=day).read([cells[index] for index in indices])
            for index, value in zip(indices, self._remarked(slot, reading).values, strict=True):
                if day is not on and _has_a_date(value):
                    value = on or Fault(
                        "the day of the quote is empty. Fill the cell, or add --on."
                    )
                values[index] = value
        return Reading(values, False, [], [])

    def _remarked(self, slot: str, reading: Reading) -> Reading:
        if said := reading.warnings or reading.notes:
            kind: Kind = "warning" if reading.warnings else "note"
            self.remarks.setdefault(slot, (kind, f"{said[0]} Other rows may be the same."))
        return reading

    def _from_flag(self, slot: str) -> list[Any]:
        flag = self._settings.dated.get(slot)
        if not flag or slot in self._defaults:
            return [self._defaults.get(slot)] * self._count
        column = Column("expiry" if slot == "time" else slot, 0, flag.name, self._settings.style)
        return self._dated(slot, column, [flag.text] * self._count).values

    def _from_symbol(self, slot: str) -> list[Any]:
        """A symbol that cannot be read is a fault, not a reason to fall back on the flag."""
        if "symbol" not in self._columns or slot not in ("type", "strike", "time"):
            return [None] * self._count
        symbols = self._column("symbol")
        if slot != "time":
            return [getattr(each, slot, each) for each in symbols]
        column = self._columns["symbol"]._replace(key="expiry", name="the symbol's expiry", scale=1)
        spans = self._dated(slot, column, [getattr(each, "expiry", "") for each in symbols]).values
        return [span or symbol for span, symbol in zip(spans, symbols, strict=True)]

    def _filled(self, slot: str, values: list[Any]) -> list[Any]:
        """With the flag's value in the gaps."""
        if None not in values:
            return values
        self.used.add(slot)
        return _or_else(values, self._from_flag(slot))

    def _checked(self, values: list[Any], lack: str) -> list[Any]:
        for index, value in enumerate(values):
            if value is None or isinstance(value, Fault):
                self._errors.setdefault(index, value.reason if value else lack)
        return values

    def _required(self, slot: str) -> list[Any]:
        reading = self._reading(slot)
        if reading.sound:
            return reading.values
        values = reading.values
        if None in values:
            values = self._filled(slot, _or_else(values, self._from_symbol(slot)))
        return self._checked(values, f"the {slot} is empty. Fill the cell, or give it as a flag.")

    def _vols(self) -> list[Any]:
        column = self._columns.get("vol")
        if column and column.key == "variance":
            reading = self._reading("vol")
            vols = [sqrt(each) if isinstance(each, float) else each for each in reading.values]
            self._read["vol"] = reading._replace(values=vols)
        return self._required("vol")

    def _kinds(self) -> list[Any]:
        default = AmericanOption if "american" in self._defaults else Option
        if "exercise" not in self._columns:
            self.used.add("american")
            return [default] * self._count
        if None in (kinds := self._column("exercise")):
            self.used.add("american")
        return self._checked([kind or default for kind in kinds], "")

    def _quotes(self) -> list[Any]:
        quotes = list(map(_quote, *map(self._column, QUOTE_KEYS)))
        lack = "there is no price, no bid and ask above 0, and no last trade."
        return self._checked(self._filled("price", quotes), lack)

    def _carries(self, spans: list[Any]) -> list[Any]:
        keys = [key for key in CARRY_KEYS if key in self._columns]
        if not keys and "divs" not in self._settings.flags:
            return [self._carry({}, None, 0.0)] * self._count
        days_gone = (span.day_gone if isinstance(span, Span) else 0.0 for span in spans)
        flagged = self._from_flag("divs")
        rows = list(zip(flagged, days_gone, *map(self._column, keys), strict=True))
        distinct = {
            row: self._carry(dict(zip(keys, row[2:], strict=True)), *row[:2]) for row in set(rows)
        }
        carries = self._checked([distinct[row] for row in rows], "")
        if "divs" in (*keys, *self._settings.flags):
            self._note_left_out(_or_else(self._column("divs"), flagged), carries, spans)
        return carries

    def _carry(self, cells: dict[str, Any], divs_flag: Any, day_gone: float) -> Carry | Fault:
        given = {key: value for key, value in cells.items() if value is not None}
        if not given or "futures" in self._defaults:  # no cell can undo what kind the spot is
            flags = {**self._defaults, "divs": divs_flag}
            given |= {key: flags[key] for key in CARRY_KEYS if flags.get(key) is not None}
            self.used.update(CARRY_KEYS)
        for value in given.values():
            if isinstance(value, Fault):
                return value
        # A sheet with a column for each kind fills the ones that a row does not use with 0.
        kinds = [key for key, value in given.items() if value] or list(given)[-1:]
        if len(kinds) > 1:
            return Fault(f"{listed(kinds)} are different kinds of carry. Keep one.")
        if kinds == ["divs"]:
            self.used.add("div_model")
            model = self._defaults.get("div_model", "escrowed")
            return carry_of("divs", from_the_clock(given["divs"], day_gone), model)
        return carry_of(kinds[0], given[kinds[0]]) if kinds else NO_CARRY

    def _note_left_out(self, payments: list[Any], carries: list[Any], spans: list[Any]) -> None:
        for index, (carry, span) in enumerate(zip(carries, spans, strict=True)):
            if index not in self._errors and isinstance(carry, Dividends):
                due = from_the_clock(payments[index], getattr(span, "day_gone", 0.0))
                for note in left_out(due, getattr(span, "years", span)):
                    self.remarks["left out"] = "warning", f"in some rows {note}"
                    return

    def _continuous(
        self, rates: list[Any], carries: list[Any], times: list[Any]
    ) -> tuple[list[Any], list[Any]]:
        compounding = self._defaults["compounding"]
        rates, carries = list(rates), list(carries)
        for index, (carry, years) in enumerate(zip(carries, times, strict=True)):
            if index in self._errors:
                continue
            try:
                rates[index] = to_continuous(rates[index], compounding, years)
                if isinstance(carry, ForeignRate):
                    carries[index] = ForeignRate(to_continuous(carry.rate, compounding, years))
            except InputError as error:
                self._errors[index] = str(error)
        return rates, carries


def _or_else(values: list[Any], others: list[Any]) -> list[Any]:
    return [other if value is None else value for value, other in zip(values, others, strict=True)]


def _has_a_date(value: object) -> bool:
    if isinstance(value, Span):
        return bool(value.until)
    return type(value) is tuple and any(payment.when.until for payment in value)


def _quote(price: Any, bid: Any, ask: Any, last: Any) -> Typed | Fault | None:
    """The price; else the middle of the bid and the ask; else the last trade."""
    if isinstance(price, Typed):
        return price
    for each in (price, bid, ask):
        if isinstance(each, Fault):
            return each
    if bid and ask and bid.value and ask.value:
        if bid.percent != ask.percent:
            return Fault("only one of the bid and the ask has a % sign. Give both in one unit.")
        return Typed((bid.value + ask.value) / 2, 0, bid.percent, scale=bid.scale)
    return last if isinstance(last, Fault) or (last and last.value) else None
