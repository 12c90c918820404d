"""One chunk of records to its results."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from bscalc.batch.inputs import Cells, Remarks, RowInputs
from bscalc.batch.plan import Plan
from bscalc.batch.source.records import Chunk, split
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.option import Option, Side
from bscalc.core.sensitivities import Values
from bscalc.given.typed import Typed
from bscalc.questions.implied import vol_of
from bscalc.results.values import calculator
from bscalc.text.phrases import counted, quoted


class Priced(NamedTuple):
    lines: list[int]
    cells: Cells
    results: list[Values]  # raw; empty for a row that failed
    errors: dict[int, str]  # by the row's index
    remarks: Remarks


def price_chunk(plan: Plan, chunk: Chunk) -> Priced:
    errors: dict[int, str] = {}
    cells = _columns(plan, chunk.records, errors)
    inputs = RowInputs(plan, cells, len(chunk.records), errors)
    iv = plan.settings.iv
    calculate = calculator(plan.keys, in_a_chain=iv)
    rows = inputs.rows()
    results: list[Values] = []
    for index, (kind, side, spot, strike, rate, years, given, carry) in enumerate(rows):
        values: Values = {}
        if index not in errors:
            try:
                option = kind(spot, strike, 0.0 if iv else given, rate, years, carry)
                values = calculate(_implied(option, side, given) if iv else option, side)
            except InputError as error:
                errors[index] = str(error)
            except NoImpliedVolError as error:
                errors[index] = f"no vol fits: {error}"
        results.append(values)
    return Priced(chunk.lines, cells, results, errors, inputs.remarks)


def _implied(option: Option, side: Side, quote: Typed) -> Option:
    return replace(option, vol=vol_of(option, side, quote.in_money(option.spot), in_a_chain=True))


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
