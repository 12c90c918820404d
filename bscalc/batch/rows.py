"""One chunk of records to its results. Cells are read a column at a time, which is what is fast."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from bscalc.batch.plan import Plan
from bscalc.batch.source.cells import Contract, Fault, Reading
from bscalc.batch.source.records import Chunk, split
from bscalc.core.carry import Carry
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.option import NO_CARRY, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.given.problem import CARRY_KEYS, carry_of, left_out
from bscalc.given.typed import Typed
from bscalc.questions.implied import vol_of
from bscalc.results.values import calculator
from bscalc.text.phrases import counted, listed, quoted

Cells = Sequence[Sequence[str]]  # a list of cells for each column


class Priced(NamedTuple):
    lines: list[int]
    cells: Cells
    results: list[Values]  # raw; empty for a row that failed
    errors: dict[int, str]  # by the row's index
    warnings: dict[str, str]  # one of each kind


def price_chunk(plan: Plan, chunk: Chunk) -> Priced:
    errors: dict[int, str] = {}
    cells = _columns(plan, chunk.records, errors)
    inputs = _Inputs(plan, cells, len(chunk.records), errors)
    iv, calculate = plan.settings.iv, calculator(plan.keys)
    *terms, times = map(inputs.required, ("type", "spot", "strike", "rate", "time"))
    vols_or_quotes = inputs.quotes() if iv else inputs.required("vol")
    rows = zip(*terms, times, vols_or_quotes, inputs.carries(), strict=True)
    inputs.note_surprises(times)
    results: list[Values] = []
    for index, (side, spot, strike, rate, years, given, carry) in enumerate(rows):
        values: Values = {}
        if index not in errors:
            try:
                option = Option(spot, strike, 0.0 if iv else given, rate, years, carry)
                values = calculate(_implied(option, side, given) if iv else option, side)
            except InputError as error:
                errors[index] = str(error)
            except NoImpliedVolError as error:
                errors[index] = f"no vol fits: {error}"
        results.append(values)
    return Priced(chunk.lines, cells, results, errors, inputs.warnings)


def _implied(option: Option, side: Side, quote: Typed) -> Option:
    return replace(option, vol=vol_of(option, side, quote))


def _columns(plan: Plan, records: Sequence[str], errors: dict[int, str]) -> Cells:
    """A misshapen row is cut or padded to fit, and its error keeps what was cut."""
    width, delimiter = len(plan.header), plan.delimiter
    rows = []
    for index, record in enumerate(records):
        try:
            row = split(record, delimiter)
        except InputError as error:
            row, errors[index] = record.split(delimiter), str(error)
        if len(row) != width:
            errors.setdefault(
                index,
                f"the row has {counted(len(row), 'cell')}, but the header has {width}. "
                f"Look for a missing or unquoted {quoted(delimiter)}.",
            )
            if len(row) > width:
                errors[index] += f" Left over: {delimiter.join(row[width:])}"
            row = (row + [""] * width)[:width]
        rows.append(row)
    return list(zip(*rows, strict=True)) or [()] * width


class _Inputs:
    """Each input's value for every row: from its cell, else the symbol, else the flag.

    The first fault in each row goes into `errors`.
    """

    def __init__(self, plan: Plan, cells: Cells, count: int, errors: dict[int, str]) -> None:
        self._plan, self._cells, self._count, self._errors = plan, cells, count, errors
        self._read: dict[str, Reading] = {}
        self.warnings: dict[str, str] = {}

    def _reading(self, slot: str) -> Reading:
        column = self._plan.columns.get(slot)
        if not column:
            return Reading([None] * self._count, False, [])
        if slot not in self._read:
            self._read[slot] = column.read(self._cells[column.position])
            if warnings := self._read[slot].warnings:
                self.warnings[slot] = f"{warnings[0]} Other rows may be the same."
        return self._read[slot]

    def _column(self, slot: str) -> list[Any]:
        return self._reading(slot).values

    def _checked(self, values: list[Any], lack: str) -> list[Any]:
        for index, value in enumerate(values):
            if value is None or isinstance(value, Fault):
                self._errors.setdefault(index, value.reason if value else lack)
        return values

    def required(self, slot: str) -> list[Any]:
        values, sound, _ = self._reading(slot)
        if sound:
            return values
        default = self._plan.settings.defaults.get(slot)
        default = default.years if slot == "time" and default else default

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
        if bid and ask:
            return Typed((bid + ask) / 2, 0)
        traded = isinstance(last, Fault) or (last and last.value)
        return last if traded else self._plan.settings.defaults.get("price")

    def carries(self) -> list[Any]:
        keys = [key for key in CARRY_KEYS if key in self._plan.columns]
        if not keys:
            return [self._carry({})] * self._count
        rows = list(zip(*map(self._column, keys), strict=True))
        distinct = {row: self._carry(dict(zip(keys, row, strict=True))) for row in set(rows)}
        return self._checked([distinct[row] for row in rows], "")

    def _carry(self, cells: dict[str, Any]) -> Carry | Fault:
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
        return carry_of(kinds[0], given[kinds[0]]) if kinds else NO_CARRY

    def note_surprises(self, times: list[Any]) -> None:
        if 0.0 in times and not self._plan.settings.iv:
            self.warnings["expired"] = (
                "some rows have T = 0, so their price is the payoff at expiry. "
                "If they expire later today, give the hours left, as in 6h."
            )
        default = self._plan.settings.defaults.get("divs")
        if not (default or "divs" in self._plan.columns):
            return
        pairs = zip(self._column("divs"), times, strict=True)
        for index, (payments, years) in enumerate(pairs):
            if index not in self._errors and not isinstance(payments, Fault):
                for note in left_out(payments or default or (), years):
                    self.warnings.setdefault("left out", f"in some rows {note}")
                    return
