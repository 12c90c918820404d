"""One chunk of records to its results."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bscalc.commands.batch.inputs import Cells, Remarks, RowInputs, RowTerms
from bscalc.commands.batch.own_vols import Gaps, gaps_between
from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.source.names import MISSHAPEN, error_columns
from bscalc.commands.batch.source.records import Chunk, Record, split
from bscalc.commands.batch.source.stored import Unsaved
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.sensitivities import Values
from bscalc.questions.implied import vol_of
from bscalc.results.values import calculator
from bscalc.text.phrases import counted, quoted

_SAMPLED_ROWS = 200


class Outcome(NamedTuple):
    """For one part of the plan."""

    results: list[Values]  # raw; empty for a row that failed
    errors: dict[int, str]  # by the row's index


@dataclass
class Tally:
    """What is known of some rows once they are priced."""

    rows: int = 0
    failed: int = 0
    first_failures: list[tuple[int, str]] = field(default_factory=list)  # line and reason
    remarks: Remarks = field(default_factory=dict)
    used: set[str] = field(default_factory=set)  # the inputs that some row took from a flag
    gaps: Gaps = field(default_factory=Counter)

    def add(self, later: "Tally") -> None:
        self.rows += later.rows
        self.failed += later.failed
        self.first_failures = (self.first_failures + later.first_failures)[:5]
        self.remarks = later.remarks | self.remarks
        self.used |= later.used
        self.gaps.update(later.gaps)


class Priced(NamedTuple):
    lines: list[int]
    cells: Cells
    outcomes: list[Outcome]
    tally: Tally

    @property
    def failed(self) -> Collection[int]:
        """The rows that gave no result at all."""
        return set.intersection(*(set(outcome.errors) for outcome in self.outcomes))


def price_chunk(plan: Plan, chunk: Chunk) -> Priced:
    tally = Tally(rows=len(chunk.lines))
    cells, misshapen = _columns(plan, chunk.records, tally.remarks)
    outcomes = [_price_part(plan, part, cells, dict(misshapen), tally) for part in plan.parts]
    failures: dict[int, str] = {}
    for part, outcome in zip(plan.parts, outcomes, strict=True):
        for index, reason in outcome.errors.items():
            failures.setdefault(index, f"for the {part.side}, {reason}" if part.side else reason)
    tally.failed = len(failures)
    tally.first_failures = [(chunk.lines[index], failures[index]) for index in sorted(failures)[:5]]
    return Priced(chunk.lines, cells, outcomes, tally)


def _price_part(
    plan: Plan, part: Part, cells: Cells, errors: dict[int, str], tally: Tally
) -> Outcome:
    inputs = RowInputs(plan, part, cells, errors)
    iv = plan.settings.iv
    calculate = calculator(plan.keys, in_a_chain=iv)
    results: list[Values] = []
    vols: list[float | None] = [None] * tally.rows
    for index, (template, side, spot, strike, vol, rate, years, quote) in enumerate(inputs.rows()):
        values: Values = {}
        if index not in errors:
            try:
                if iv:
                    option = template.option(spot, strike, vol, rate, years)
                    vol = vols[index] = vol_of(option, side, quote.in_money(spot), in_a_chain=True)
                values = calculate(template.option(spot, strike, vol, rate, years), side)
            except InputError as error:
                errors[index] = str(error)
            except NoImpliedVolError as error:
                errors[index] = f"no vol fits: {error}"
        results.append(values)
    tally.remarks |= inputs.remarks
    tally.used |= inputs.used
    if part.own_vol:
        tally.gaps += gaps_between(part.own_vol.read(cells[part.own_vol.position]).values, vols)
    return Outcome(results, errors)


def terms_in(plan: Plan, part: Part, chunk: Chunk, every: bool = False) -> dict[int, RowTerms]:
    """The inputs of the sound rows, by index: of every row, or of a sample spread through them."""
    step = 1 if every else 1 + len(chunk.records) // _SAMPLED_ROWS
    cells, errors = _columns(plan, chunk.records[::step], {})
    rows = RowInputs(plan, part, cells, errors).rows()
    return {index * step: RowTerms(*row) for index, row in enumerate(rows) if index not in errors}


def _columns(
    plan: Plan, records: Sequence[Record], remarks: Remarks
) -> tuple[Cells, dict[int, str]]:
    """A misshapen row is cut or padded to fit, and its error keeps what was cut."""
    width, delimiter = len(plan.header), plan.layout.delimiter
    rows, errors = [], {}
    for index, record in enumerate(records):
        try:
            row = split(record, delimiter)
        except InputError as error:
            row, errors[index] = str(record).split(delimiter), str(error)
        if len(row) != width:
            errors.setdefault(index, _wrong_width(plan, len(row)))
            if len(row) > width:
                errors[index] += f" Left over: {delimiter.join(row[width:])}"
            row = (row + [""] * width)[:width]
        rows.append(row)
    cells: Cells = list(zip(*rows, strict=True)) or [()] * width
    for position in range(width) if plan.is_workbook else ():
        for index, cell in enumerate(cells[position]):
            if isinstance(cell, Unsaved):
                errors.setdefault(
                    index,
                    f"{MISSHAPEN}a formula with no saved value under "
                    f"{quoted(plan.header[position])}. "
                    "Open the workbook in a spreadsheet program and save it again.",
                )
    for position in error_columns(plan.header):
        for index, cell in enumerate(cells[position]):
            if cell.startswith(MISSHAPEN) and errors.setdefault(index, cell) is cell:
                remarks["misshapen"] = (
                    "note",
                    (
                        f"{plan.header[position].strip()} marks some rows as misshapen in an "
                        "earlier run. Once you have mended one, clear that cell."
                    ),
                )
    return cells, errors


def _wrong_width(plan: Plan, count: int) -> str:
    start, width = f"{MISSHAPEN}{counted(count, 'cell')}", len(plan.header)
    if 0 < plan.cells_short == width - count:
        extra = "one name" if plan.cells_short == 1 else f"{plan.cells_short} names"
        return (
            f"{start}: the header has {extra} more than every row has cells, so the columns "
            "cannot be matched. Take out of the header whatever has no column."
        )
    remedy = f"Look for a missing or unquoted {quoted(plan.layout.delimiter)}."
    if plan.is_workbook:
        remedy = "Name the last columns, or clear them."
    return f"{start}, but the header has {width}. {remedy}"
