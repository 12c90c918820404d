"""Each input's value for every row of a chunk. Cells are read a column at a time, for speed."""

from collections.abc import Iterator, Sequence
from typing import Any

from bscalc.batch.plan import Plan
from bscalc.batch.source.cells import Contract, Fault, Reading
from bscalc.core.carry import Carry, ForeignRate
from bscalc.core.errors import InputError
from bscalc.core.option import NO_CARRY, AmericanOption, Option
from bscalc.display.messages import Kind
from bscalc.given.problem import CARRY_KEYS, carry_of, from_the_clock, left_out
from bscalc.given.rates import CONTINUOUS, to_continuous
from bscalc.given.times import Span
from bscalc.given.typed import Typed
from bscalc.text.phrases import listed

Cells = Sequence[Sequence[str]]  # a list of cells for each column
Remarks = dict[str, tuple[Kind, str]]  # one on each subject


class RowInputs:
    """Each input's value for every row: from its cell, else the symbol, else the flag.

    The first fault in each row goes into `errors`.
    """

    def __init__(self, plan: Plan, cells: Cells, count: int, errors: dict[int, str]) -> None:
        self._plan, self._cells, self._count, self._errors = plan, cells, count, errors
        self._read: dict[str, Reading] = {}
        self.remarks: Remarks = {}

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """The class, side, spot, strike, rate, years, vol or quote, and carry of each row."""
        sides, spots, strikes, rates, spans = map(
            self.required, ("type", "spot", "strike", "rate", "time")
        )
        times = [span.years if isinstance(span, Span) else span for span in spans]
        given = self.quotes() if self._plan.settings.iv else self.required("vol")
        carries = self.carries(spans)
        if self._plan.settings.defaults.get("compounding", CONTINUOUS) != CONTINUOUS:
            rates, carries = self._continuous(rates, carries, times)
        self.note_surprises(times)
        kinds = [
            AmericanOption if self._plan.settings.defaults.get("american") else Option
        ] * self._count
        return zip(kinds, sides, spots, strikes, rates, times, given, carries, strict=True)

    def _continuous(
        self, rates: list[Any], carries: list[Any], times: list[Any]
    ) -> tuple[list[Any], list[Any]]:
        compounding = self._plan.settings.defaults["compounding"]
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

    def _reading(self, slot: str) -> Reading:
        column = self._plan.columns.get(slot)
        if not column:
            return Reading([None] * self._count, False, [], [])
        if slot not in self._read:
            self._read[slot] = column.read(self._cells[column.position])
            _, _, warnings, notes = self._read[slot]
            if said := warnings or notes:
                kind: Kind = "warning" if warnings else "note"
                self.remarks[slot] = kind, f"{said[0]} Other rows may be the same."
        return self._read[slot]

    def _column(self, slot: str) -> list[Any]:
        return self._reading(slot).values

    def _checked(self, values: list[Any], lack: str) -> list[Any]:
        for index, value in enumerate(values):
            if value is None or isinstance(value, Fault):
                self._errors.setdefault(index, value.reason if value else lack)
        return values

    def required(self, slot: str) -> list[Any]:
        values, sound, *_ = self._reading(slot)
        if sound:
            return values
        default = self._plan.settings.defaults.get(slot)

        def filled(symbol: Contract | Fault | None) -> Any:
            # A symbol that cannot be read is a fault, not a reason to fall back on the flag.
            return getattr(symbol, slot) if isinstance(symbol, Contract) else symbol or default

        pairs = zip(values, self._column("symbol" if slot in Contract._fields else ""), strict=True)
        values = [filled(symbol) if value is None else value for value, symbol in pairs]
        return self._checked(values, f"the {slot} is empty. Fill the cell, or give it as a flag.")

    def quotes(self) -> list[Any]:
        columns = map(self._column, ("price", "bid", "ask", "last"))
        quotes = [self._quote(*row) for row in zip(*columns, strict=True)]
        return self._checked(
            quotes, "there is no price, no bid and ask above 0, and no last trade."
        )

    def _quote(self, price: Any, bid: Any, ask: Any, last: Any) -> Any:
        if price is not None:
            return price
        for each in (bid, ask):
            if isinstance(each, Fault):
                return each
        if bid and ask and bid.value and ask.value:
            if bid.percent != ask.percent:
                return Fault("only one of the bid and the ask has a % sign. Give both in one unit.")
            return Typed((bid.value + ask.value) / 2, 0, bid.percent)
        traded = isinstance(last, Fault) or (last and last.value)
        return last if traded else self._plan.settings.defaults.get("price")

    def carries(self, spans: list[Any]) -> list[Any]:
        keys = [key for key in CARRY_KEYS if key in self._plan.columns]
        if not keys and "divs" not in self._plan.settings.defaults:
            return [self._carry({}, 0.0)] * self._count
        days_gone = (span.day_gone if isinstance(span, Span) else 0.0 for span in spans)
        rows = list(zip(days_gone, *map(self._column, keys), strict=True))
        distinct = {
            row: self._carry(dict(zip(keys, row[1:], strict=True)), row[0]) for row in set(rows)
        }
        return self._checked([distinct[row] for row in rows], "")

    def _carry(self, cells: dict[str, Any], day_gone: float) -> Carry | Fault:
        for value in cells.values():
            if isinstance(value, Fault):
                return value
        defaults = self._plan.settings.defaults
        given = {key: value for key, value in cells.items() if value is not None}
        if not given or "futures" in defaults:  # no cell can undo what kind of price the spot is
            given |= {key: defaults[key] for key in CARRY_KEYS if key in defaults}
        # A sheet with a column for each kind fills the ones that a row does not use with 0.
        kinds = [key for key, value in given.items() if value] or list(given)[-1:]
        if len(kinds) > 1:
            return Fault(f"{listed(kinds)} are different kinds of carry. Keep one.")
        if kinds == ["divs"]:
            return carry_of(
                "divs",
                from_the_clock(given["divs"], day_gone),
                defaults.get("div_model", "escrowed"),
            )
        return carry_of(kinds[0], given[kinds[0]]) if kinds else NO_CARRY

    def note_surprises(self, times: list[Any]) -> None:
        if 0.0 in times and not self._plan.settings.iv:
            self.remarks["expired"] = (
                "warning",
                (
                    "some rows have T = 0, so their price is the payoff at expiry. "
                    "If they expire later today, give the hours left, as in 6h."
                ),
            )
        default = self._plan.settings.defaults.get("divs")
        if not (default or "divs" in self._plan.columns):
            return
        pairs = zip(self._column("divs"), times, strict=True)
        for index, (payments, years) in enumerate(pairs):
            if index not in self._errors and not isinstance(payments, Fault):
                for note in left_out(payments or default or (), years):
                    self.remarks["left out"] = "warning", f"in some rows {note}"
                    return
