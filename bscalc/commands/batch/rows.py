"""One chunk of records to its results."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bscalc.commands.batch.inputs import Cells, Remarks, RowInputs, RowTerms
from bscalc.commands.batch.own_vols import Gaps, gaps_between
from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.slow_rows import SlowRow, slow_outcomes
from bscalc.commands.batch.source.names import MISSHAPEN, error_columns
from bscalc.commands.batch.source.records import Chunk, Record, split
from bscalc.commands.batch.source.stored import Unsaved
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.sensitivities import Values
from bscalc.questions.implied import vol_of
from bscalc.results.values import calculator, has_formula
from bscalc.text.phrases import counted, quoted

_SAMPLED_ROWS = 200


class PartResults(NamedTuple):
    """For one part of the plan."""

    results: list[Values]  # raw; empty for a row that failed
    errors: dict[int, str]  # by the row's index
    warnings: dict[int, str]


@dataclass
class Tally:
    """What is known of some rows once they are priced."""

    rows: int = 0
    failed: int = 0
    first_failures: list[tuple[int, str]] = field(default_factory=list)  # line and reason
    inexact: list[tuple[int, str]] = field(default_factory=list)  # the same, for a warning
    remarks: Remarks = field(default_factory=dict)
    used: set[str] = field(default_factory=set)  # the inputs that some row took from a flag
    gaps: Gaps = field(default_factory=Counter)

    def add(self, later: "Tally") -> None:
        self.rows += later.rows
        self.failed += later.failed
        self.first_failures = (self.first_failures + later.first_failures)[:5]
        self.inexact += later.inexact
        self.remarks = later.remarks | self.remarks
        self.used |= later.used
        self.gaps.update(later.gaps)


class Priced(NamedTuple):
    lines: list[int]
    cells: Cells
    outcomes: list[PartResults]
    tally: Tally

    @property
    def failed(self) -> Collection[int]:
        """The rows that gave no result at all."""
        return set.intersection(*(set(outcome.errors) for outcome in self.outcomes))


def price_chunk(
    plan: Plan, chunk: Chunk, on_progress: Callable[[int], None] | None = None
) -> Priced:
    tally = Tally(rows=len(chunk.lines))
    cells, misshapen = _columns(plan, chunk.records, tally.remarks)
    outcomes = []
    failures: dict[int, str] = {}
    for part in plan.parts:
        errors = dict(misshapen)
        inputs = RowInputs(plan, part, cells, errors)
        outcomes.append(outcome := _price_part(plan, inputs, errors, on_progress))
        tally.remarks |= inputs.remarks
        tally.used |= inputs.used
        tally.inexact += [(chunk.lines[index], text) for index, text in outcome.warnings.items()]
        if part.own_vol:
            own = part.own_vol.read(cells[part.own_vol.position]).values
            tally.gaps += gaps_between(own, (values.get("iv") for values in outcome.results))
        for index, reason in outcome.errors.items():
            failures.setdefault(index, f"for the {part.side}, {reason}" if part.side else reason)
    tally.failed = len(failures)
    tally.first_failures = [(chunk.lines[index], failures[index]) for index in sorted(failures)[:5]]
    return Priced(chunk.lines, cells, outcomes, tally)


def _price_part(
    plan: Plan, inputs: RowInputs, errors: dict[int, str], on_progress: Callable[[int], None] | None
) -> PartResults:
    calculate, slow, warnings = calculator(plan.keys), {}, {}
    results: list[Values] = []
    for index, (template, side, spot, strike, vol, rate, years, quote) in enumerate(inputs.rows()):
        values: Values = {}
        if index not in errors:
            try:
                option = template.option(spot, strike, vol, rate, years)
                if not has_formula(option):
                    slow[index] = SlowRow(option, side, quote and quote.in_money(spot))
                elif quote:
                    vol = vol_of(option, side, quote.in_money(spot))
                    values = calculate(template.option(spot, strike, vol, rate, years), side)
                    values["iv"] = vol
                else:
                    values = calculate(option, side)
            except (InputError, NoImpliedVolError) as error:
                errors[index] = _reason(error)
        results.append(values)
    for index, outcome in slow_outcomes(slow, plan.keys, on_progress):
        if isinstance(outcome, ValueError):
            errors[index] = _reason(outcome)
            continue
        results[index] = outcome.values
        if outcome.warning:
            warnings[index] = outcome.warning
    return PartResults(results, errors, warnings)


def _reason(error: ValueError) -> str:
    return f"no vol fits: {error}" if isinstance(error, NoImpliedVolError) else str(error)


def terms_in(plan: Plan, part: Part, chunk: Chunk) -> list[RowTerms]:
    """The inputs of a sample of the sound rows, spread through the chunk."""
    step = 1 + len(chunk.records) // _SAMPLED_ROWS
    cells, errors = _columns(plan, chunk.records[::step], {})
    rows = RowInputs(plan, part, cells, errors).rows()
    return [RowTerms(*row) for index, row in enumerate(rows) if index not in errors]


def has_slow_rows(plan: Plan, chunk: Chunk) -> bool:
    part = plan.parts[0]
    if {"exercise", "div_model"}.isdisjoint([*part.defaults, *part.columns]):
        return False
    return not all(
        has_formula(row.template.option(1, 1, 0, 0, 0)) for row in terms_in(plan, part, chunk)
    )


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
