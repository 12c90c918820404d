"""One chunk of records to its results."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.pricing import oddities
from bscalc.commands.batch.pricing.numerical_rows import NumericalRow, price_numerically
from bscalc.commands.batch.pricing.row_inputs import Row, RowInputs
from bscalc.commands.batch.pricing.split import split_into_columns
from bscalc.commands.batch.pricing.tally import MOST_LISTED, SAMPLED_ROWS, Failure, Tally
from bscalc.commands.batch.source.cells import Cells
from bscalc.commands.batch.source.non_data import classify_line, filled_cells
from bscalc.commands.batch.source.records import Chunk, Line, iter_lines, make_chunk, try_split
from bscalc.core.errors import InputError, NoImpliedVolError, OverCeilingError
from bscalc.core.formula import compute_terms
from bscalc.core.sensitivities import Values
from bscalc.questions.implied import imply_from_quote
from bscalc.results.availability import has_formula
from bscalc.results.by_formula import choose_calculator
from bscalc.text.messages import Message

OnProgress = Callable[[int], None] | None  # which is told how many more rows are done


class PartResults(NamedTuple):
    """The results of one part of the plan. A row is known by its index in the chunk."""

    results: list[Values]  # raw; empty for a row that failed
    errors: dict[int, str]
    warnings: dict[int, Message]
    empty: dict[int, str]  # for a row that failed for want of an input: its slot


class Priced(NamedTuple):
    lines: list[int]
    cells: Cells
    parts: list[PartResults]
    tally: Tally

    @property
    def failed(self) -> set[int]:
        """The rows that gave no result at all."""
        return set.intersection(*(set(part.errors) for part in self.parts))


def price_chunk(plan: Plan, chunk: Chunk, on_progress: OnProgress = None) -> Priced:
    chunk = _restore_banners(plan, chunk)
    split = split_into_columns(plan, chunk)
    tally = Tally(rows=len(chunk.lines), messages=split.messages)
    priced = Priced(chunk.lines, split.cells, [], tally)
    odd: list[oddities.Found] = []
    for part in plan.parts:
        inputs = RowInputs(plan, part, split)
        results = _price_part(plan.keys, inputs, tally, on_progress)
        priced.parts.append(results)
        tally.messages |= inputs.messages | oddities.check_unread_kinds(inputs)
        tally.messages |= oddities.note_two_readings(inputs)
        tally.used_flags |= inputs.used_flags
        tally.row_warnings += [(chunk.lines[at], said) for at, said in results.warnings.items()]
        odd.append(oddities.find_filled(inputs, tally))
        if plan.settings.iv:
            odd.append(oddities.find_odd_vols(inputs, results.results, tally))
    for subject in {subject for found in odd for subject in found}:
        tally.see(subject, {chunk.lines[at] for found in odd for at in found.get(subject, ())})
    if "spot" in plan.settings.defaults or plan.counts_from_one_day:
        tally.sample = _sample_priced_rows(priced)
    _set_aside_non_data(plan, chunk, priced)
    _count_failures(plan, priced)
    return priced


def _sample_priced_rows(priced: Priced) -> list[list[str]]:
    failed = priced.failed
    sound = [index for index in range(len(priced.lines)) if index not in failed]
    chosen = [*sound[: -1 : 1 + len(sound) // SAMPLED_ROWS], *sound[-1:]]
    return [[column[index] for column in priced.cells] for index in chosen]


def _restore_banners(plan: Plan, chunk: Chunk) -> Chunk:
    """Put each line that gives the side back among the rows, so that the output reads back."""
    if not plan.goes_by_banners:
        return chunk
    lost = []
    for block in chunk.blocks:
        changes_side = block.side != (block.side_before or plan.settings.defaults.get("type"))
        starts_here = block.first >= chunk.lines[0]
        if block.banner and block.banner not in chunk.lines and changes_side and starts_here:
            lost.append(Line(block.banner, [f"{block.side}s".title()]))
    if not lost:
        return chunk
    lines = sorted([*lost, *iter_lines([chunk])], key=lambda line: line.number)
    return make_chunk(lines)._replace(blocks=chunk.blocks)


def _price_part(
    keys: Sequence[str], inputs: RowInputs, tally: Tally, on_progress: OnProgress
) -> PartResults:
    priced = PartResults([], inputs.errors, {}, inputs.empty)

    def fail(index: int, error: ValueError) -> None:
        has_no_vol = isinstance(error, NoImpliedVolError)
        priced.errors[index] = f"no vol fits: {error}" if has_no_vol else str(error)
        tally.without_a_vol += has_no_vol
        tally.over_ceiling += isinstance(error, OverCeilingError)

    numerical = _price_by_formula(keys, inputs, priced.results, fail)
    for index, outcome in price_numerically(numerical, keys, on_progress):
        if isinstance(outcome, ValueError):
            fail(index, outcome)
            continue
        priced.results[index] = outcome.values
        if outcome.messages:
            priced.warnings[index] = outcome.messages[0]
    return priced


def _price_by_formula(
    keys: Sequence[str],
    inputs: RowInputs,
    results: list[Values],
    fail: Callable[[int, ValueError], None],
) -> dict[int, NumericalRow]:
    """Append each row's results, and return the rows that have no formula. This is the hot loop."""
    calculate, errors, numerical = choose_calculator(keys), inputs.errors, {}
    for index, (template, side, spot, strike, vol, rate, years, quote) in enumerate(inputs.read()):
        values: Values = {}
        if index not in errors:
            try:
                option = template.option(spot, strike, vol, rate, years)
                if not has_formula(option):
                    numerical[index] = NumericalRow(option, side, quote and quote.in_money(spot))
                else:
                    if quote:
                        vol = imply_from_quote(option, side, quote.in_money(spot))
                        option = template.option(spot, strike, vol, rate, years)
                    values = calculate(option, compute_terms(option, side))
                    if quote:
                        values["iv"] = vol
            except (InputError, NoImpliedVolError) as error:
                fail(index, error)
        results.append(values)
    return numerical


def _set_aside_non_data(plan: Plan, chunk: Chunk, priced: Priced) -> None:
    """Clear the errors of titles and totals. A row that could be priced is never one of those."""
    for index in sorted(priced.failed):
        cells = try_split(chunk.records[index], plan.layout.delimiter)
        kind = classify_line(cells, plan.header)
        if kind and not filled_cells(cells[len(plan.header) :]):
            priced.tally.non_data.setdefault(kind, []).append(chunk.lines[index])
            priced.tally.rows -= 1
            for part in priced.parts:
                del part.errors[index]


def _count_failures(plan: Plan, priced: Priced) -> None:
    failures: dict[int, Failure] = {}
    for part, results in zip(plan.parts, priced.parts, strict=True):
        whose = f"for the {part.side}, " if part.side else ""
        for index, reason in results.errors.items():
            failure = Failure(priced.lines[index], whose + reason, results.empty.get(index))
            failures.setdefault(index, failure)
    priced.tally.failed = len(failures)
    priced.tally.first_failures = [failures[at] for at in sorted(failures)[:MOST_LISTED]]


def read_rows(plan: Plan, part: Part, chunk: Chunk, step: int = 1) -> dict[int, Row]:
    """Return the inputs of the sound rows, by their lines."""
    sample = Chunk(chunk.lines[::step], chunk.records[::step], chunk.blocks)
    inputs, rows = RowInputs(plan, part, split_into_columns(plan, sample)), {}
    for index, fields in enumerate(inputs.read()):
        with suppress(InputError):  # the row will fail in its turn
            if index not in inputs.errors and (row := Row(*fields)).option:
                rows[sample.lines[index]] = row
    return rows


def needs_numerics(plan: Plan, chunk: Chunk) -> bool:
    sample = read_rows(plan, plan.parts[0], chunk, step=1 + len(chunk.lines) // SAMPLED_ROWS)
    return not all(has_formula(row.option) for row in sample.values())
