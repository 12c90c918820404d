"""One chunk of records to its results."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from bscalc.commands.batch.inputs import Cells, Remarks, RowInputs, RowTerms
from bscalc.commands.batch.own_vols import Gaps, gaps_between
from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.shapes import columns_of
from bscalc.commands.batch.slow_rows import SlowRow, slow_outcomes
from bscalc.commands.batch.source.asides import Aside, aside_in, filled_in
from bscalc.commands.batch.source.blocks import block_of_each
from bscalc.commands.batch.source.records import Chunk, cells_of, chunk_of, lines_in
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.formula import terms_of
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.questions.implied import vol_of
from bscalc.results.values import calculator, has_formula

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
    asides: dict[Aside, list[int]] = field(default_factory=dict)  # their lines
    last_rows: list[list[str]] = field(default_factory=list)  # of each chunk: a sample of them all
    gaps: Gaps = field(default_factory=Counter)

    def add(self, later: "Tally") -> None:
        self.rows += later.rows
        self.failed += later.failed
        self.first_failures = (self.first_failures + later.first_failures)[:5]
        self.inexact += later.inexact
        self.remarks = later.remarks | self.remarks
        self.used |= later.used
        self.gaps.update(later.gaps)
        self.last_rows += later.last_rows if len(self.last_rows) < _SAMPLED_ROWS else []
        for aside, lines in later.asides.items():
            self.asides.setdefault(aside, []).extend(lines)


class Priced(NamedTuple):
    lines: list[int]
    cells: Cells
    outcomes: list[PartResults]
    tally: Tally

    @property
    def failed(self) -> Collection[int]:
        return _failed(self.outcomes)


def _failed(outcomes: Sequence[PartResults]) -> set[int]:
    """The rows that gave no result at all."""
    return set.intersection(*(set(outcome.errors) for outcome in outcomes))


def price_chunk(
    plan: Plan, chunk: Chunk, on_progress: Callable[[int], None] | None = None
) -> Priced:
    chunk = _with_banners(plan, chunk)
    tally = Tally(rows=len(chunk.lines))
    cells, misshapen = columns_of(plan, chunk, tally.remarks)
    tally.last_rows = [[column[-1] for column in cells]] if chunk.lines else []
    outcomes, sides = [], _banner_sides(plan, chunk)
    for part in plan.parts:
        errors = dict(misshapen)
        inputs = RowInputs(plan, part, cells, sides, errors)
        outcomes.append(outcome := _price_part(plan, inputs, errors, on_progress))
        tally.remarks |= inputs.remarks
        tally.used |= inputs.used
        tally.inexact += [(chunk.lines[index], text) for index, text in outcome.warnings.items()]
        if part.own_vol:
            own = part.own_vol.read(cells[part.own_vol.position]).values
            tally.gaps += gaps_between(own, (values.get("iv") for values in outcome.results))
    for index, aside in _asides(plan, chunk, outcomes).items():
        tally.asides.setdefault(aside, []).append(chunk.lines[index])
        tally.rows -= 1
        for outcome in outcomes:
            outcome.results[index] = {}
            outcome.errors.pop(index, None)
    failures: dict[int, str] = {}
    for part, outcome in zip(plan.parts, outcomes, strict=True):
        for index, reason in outcome.errors.items():
            failures.setdefault(index, f"for the {part.side}, {reason}" if part.side else reason)
    tally.failed = len(failures)
    tally.first_failures = [(chunk.lines[index], failures[index]) for index in sorted(failures)[:5]]
    return Priced(chunk.lines, cells, outcomes, tally)


def _with_banners(plan: Plan, chunk: Chunk) -> Chunk:
    """A line that gives the side goes back among the rows, so that the output reads back."""
    flag = plan.settings.defaults.get("type")
    lost = [
        (each.banner, [f"{each.side}s".title()])
        for each in chunk.blocks
        if each.banner and each.side != (each.side_before or flag) and each.first >= chunk.lines[0]
        if plan.goes_by_banners and each.banner not in chunk.lines
    ]
    if not lost:
        return chunk
    lines = sorted([*lost, *lines_in([chunk])], key=lambda line: line[0])
    return chunk_of(lines)._replace(blocks=chunk.blocks)


def _banner_sides(plan: Plan, chunk: Chunk) -> Sequence[Side | None]:
    if plan.is_two_sided or not any(each.side for each in chunk.blocks):
        return [None] * len(chunk.lines)
    return [block and block.side for block in block_of_each(chunk)]


def _asides(plan: Plan, chunk: Chunk, outcomes: Sequence[PartResults]) -> dict[int, Aside]:
    """The lines that are not options. A row that could be priced is one, whatever it is called."""
    found: dict[int, Aside] = {}
    for index in sorted(_failed(outcomes)):
        row = cells_of(chunk.records[index], plan.layout.delimiter)
        aside = aside_in(row, plan.header)
        if aside and not filled_in(row[len(plan.header) :]):
            found[index] = aside
    return found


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
                    option = template.option(spot, strike, vol, rate, years)
                    values = calculate(option, terms_of(option, side))
                    values["iv"] = vol
                else:
                    values = calculate(option, terms_of(option, side))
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
    chunk = Chunk(chunk.lines[::step], chunk.records[::step], chunk.blocks)
    cells, errors = columns_of(plan, chunk, {})
    rows = RowInputs(plan, part, cells, _banner_sides(plan, chunk), errors).rows()
    sound = []
    for index, fields in enumerate(rows):
        with suppress(InputError):  # the row will fail in its turn
            if index not in errors and (row := RowTerms(*fields)).option:
                sound.append(row)
    return sound


def has_slow_rows(plan: Plan, chunk: Chunk) -> bool:
    part = plan.parts[0]
    return not all(has_formula(row.template.example) for row in terms_in(plan, part, chunk))
