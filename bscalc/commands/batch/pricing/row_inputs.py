"""The inputs of every row of a chunk: from the row's cell, else its symbol, else a flag."""

from collections.abc import Iterator, Sequence
from itertools import compress, count, repeat
from typing import Any, NamedTuple

from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.pricing.sources import Sources, fill_gaps
from bscalc.commands.batch.pricing.split import SplitChunk
from bscalc.commands.batch.pricing.templates import Templates
from bscalc.commands.batch.source.cells import Cell, Fault
from bscalc.commands.batch.source.kinds import QUOTE_KEYS
from bscalc.commands.batch.source.names import MISSHAPEN
from bscalc.core.errors import InputError
from bscalc.core.option import Option, Side
from bscalc.problem.assembly import Template
from bscalc.problem.notes import AT_EXPIRY, AT_EXPIRY_NOTE, check_dividend_dates
from bscalc.problem.times import Span
from bscalc.problem.typed import TypedNumber, find_middle
from bscalc.problem.unit_warnings import are_far_apart, check_sizes
from bscalc.results.availability import explain_absence
from bscalc.text.messages import warning

FAR_APART = "far apart"  # the subject of a warning about the sizes of the spot and the strike


class Row(NamedTuple):
    template: Template
    side: Side
    spot: float
    strike: float
    vol: float  # 0 if it is to be implied
    rate: float
    years: float
    quote: TypedNumber | None

    @property
    def option(self) -> Option:
        return self.template.option(self.spot, self.strike, self.vol, self.rate, self.years)


class RowInputs:
    """Reads the inputs of one part of a chunk, and keeps what it learns on the way."""

    def __init__(self, plan: Plan, part: Part, chunk: SplitChunk) -> None:
        self.plan, self.part, self.chunk, self._settings = plan, part, chunk, plan.settings
        self.sources = Sources(plan, part, chunk.sound_cells)
        styles = compress(enumerate(self.sources.styles), self.sources.styles)
        refused = {at: each.reason for at, each in styles if isinstance(each, Fault)}
        self.errors = refused | chunk.misshapen  # each row's first fault, by its index
        self.empty: dict[int, str] = {}  # where that fault is an input with no value: its slot
        self.messages = self.sources.messages  # one on each subject
        self.used_flags: set[str] = set()  # the slots that some row took from a flag

    def read(self) -> Iterator[tuple[Any, ...]]:
        """Give the fields of each Row, as a plain tuple since that is quicker.

        Those of a row that is in `errors` are not to be used.
        """
        slots = ("type", "spot", "strike", "rate", "time")
        sides, spots, strikes, rates, spans = map(self._read_input, slots)
        times = [span.years if isinstance(span, Span) else span for span in spans]
        is_iv = self._settings.iv
        vols = repeat(0.0) if is_iv else self._read_input("vol")
        quotes = self._read_quotes() if is_iv else repeat(None)
        templates = Templates(self.sources, spans)
        self.used_flags |= templates.used_flags
        if any(isinstance(each, Fault) for each in templates.distinct):
            self._fail_rows(templates.by_row, "")
        if 0.0 in times and not is_iv:
            self.messages["expired"] = warning(f"in some rows {self._describe_expired()}")
        self._name_other_faults()
        self._check_results(templates)
        self._check_dividends(templates, times)
        if self.part.size_columns and {"spot", "strike"}.issubset(self._settings.needs):
            self._check_sizes(spots, strikes)
        columns = templates.by_row, sides, spots, strikes, vols, rates, times, quotes
        return zip(*columns, strict=False)

    def _read_input(self, slot: str) -> Sequence[Cell]:
        reading = self.sources.read_column(slot)
        values = reading.values
        if reading.is_complete:
            return values
        if None in values:
            values = fill_gaps(values, self.sources.from_symbol(slot))
        if slot == "type":
            values = fill_gaps(values, self.chunk.banner_sides)
        if slot not in self._settings.needs and slot not in self.sources.flag_slots:
            stand_in = "call" if slot == "type" else 1.0
            values = fill_gaps(values, [stand_in] * len(values))
        values = self._fill_from_flag(slot, values)
        self._fail_rows(values, slot)
        return values

    def _read_quotes(self) -> Sequence[Cell]:
        columns = map(self.sources.from_column, QUOTE_KEYS)
        quotes = self._fill_from_flag("price", list(map(_choose_quote, *columns)))
        self._fail_rows(quotes, "price")
        return quotes

    def _fill_from_flag(self, slot: str, values: Sequence[Cell]) -> Sequence[Cell]:
        if None not in values:
            return values
        self.used_flags.add(slot)
        return fill_gaps(values, self.sources.from_flag(slot))

    def _fail_rows(self, values: Sequence[Cell | Template], slot: str) -> None:
        for index, value in enumerate(values):
            if isinstance(value, Fault):
                self.errors.setdefault(index, value.reason)
            elif value is None and index not in self.errors:
                self.errors[index], self.empty[index] = _describe_empty(slot), slot

    def _name_other_faults(self) -> None:
        """Such cells are written as they were typed. A later run knows them by the row's error."""
        for index, first in self.errors.items():
            if not first.startswith(MISSHAPEN):
                reasons = dict.fromkeys([first, *self.sources.list_marked_faults(index)])
                self.errors[index] = " ".join(reasons)

    def _describe_expired(self) -> str:
        """A flag does not reach a row that has a cell or a symbol for its time."""
        if "time" in self.sources.column_slots:
            remedy = "If one expires later today, change its cell to the hours left, as in 6h."
            return f"{AT_EXPIRY} {remedy}"
        return AT_EXPIRY if "symbol" in self.sources.column_slots else AT_EXPIRY_NOTE

    def _check_sizes(self, spots: Sequence[Any], strikes: Sequence[Any]) -> None:
        """Warn of the first row whose spot and strike seem to be in different units."""
        for index, spot, strike in zip(count(), spots, strikes):
            if index not in self.errors and are_far_apart(spot, strike):
                typed = [self.chunk.cells[x.position][index] for x in self.part.size_columns]
                if said := check_sizes(spot, strike, typed, scales={}):
                    text = f"on line {self.chunk.lines[index]}, {said.text}"
                    self.messages[FAR_APART] = warning(f"{text} Other rows may be the same.")
                return

    def _check_results(self, templates: Templates) -> None:
        """Warn of each result in --only that some rows do not have."""
        for template in (each for each in templates.distinct if isinstance(each, Template)):
            for key in self._settings.only:
                if reason := explain_absence(key, template.example):
                    self.messages[key] = warning(f"{key} is empty in some rows: it {reason}")

    def _check_dividends(self, templates: Templates, times: Sequence[Cell]) -> None:
        """Warn of dividends that some rows leave out, or that go ex today."""
        has_dividends = any(isinstance(x, Template) and x.payments for x in templates.distinct)
        if not has_dividends or "rate" not in self._settings.needs:
            return
        for template, years in dict.fromkeys(zip(templates.by_row, times, strict=True)):
            if isinstance(template, Template) and isinstance(years, float):
                for kind, text in check_dividend_dates(template.payments, years):
                    self.messages.setdefault(f"dividend {kind}", warning(f"in some rows {text}"))


def _choose_quote(price: Cell, bid: Cell, ask: Cell, last: Cell) -> Cell:
    """Return the price; else the middle of the bid and the ask; else the last trade."""
    if isinstance(price, TypedNumber):
        return price
    for each in (price, bid, ask):
        if isinstance(each, Fault):
            return each
    if isinstance(bid, TypedNumber) and isinstance(ask, TypedNumber) and bid.value and ask.value:
        try:
            return find_middle(bid, ask)
        except InputError as error:
            return Fault(str(error))
    is_a_trade = isinstance(last, TypedNumber) and last.value
    return last if is_a_trade or isinstance(last, Fault) else None


def _describe_empty(slot: str) -> str:
    if slot == "price":
        return "there is no price, no bid and ask above 0, and no last trade."
    return f"the {slot} is empty. Fill the cell, even if it is the same as the one above."
