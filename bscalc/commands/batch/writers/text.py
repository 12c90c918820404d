"""Priced rows as CSV or JSON Lines."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import repeat
from typing import BinaryIO

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.chunk import Priced
from bscalc.commands.batch.source.encodings import KEEP_BYTES, WINDOWS
from bscalc.commands.batch.source.header import Layout
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.writers.columns import pass_through, result_columns, value_columns
from bscalc.display import machine
from bscalc.reading.numbers import is_number

# What makes a spreadsheet run a cell (OWASP's list).
_SIGNS = "-=+@＝＋－＠"
_FORMULA = re.compile(rf"[\t\r\n]|\s*[{_SIGNS}]")
# What makes a cell need quotes, beside the separator. Where another is taken for the separator,
# an unquoted x;=1+1 would be split into a formula.
_NEEDS_QUOTES = re.compile(rf'[\r\n"]|[,;\t] *[{_SIGNS}]')
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|\r(?!\n)")


def render(plan: Plan, priced: Priced) -> str:
    is_csv = plan.settings.format == "csv"
    return _render_csv(plan, priced) if is_csv else _render_json(plan, priced)


@contextmanager
def writing(plan: Plan, source: Source, out: BinaryIO) -> Iterator[Callable[[str], None]]:
    same, on_a_terminal = plan.settings.same_dialect, out.isatty()
    encoders = cache(lambda name: codecs.getincrementalencoder(name)(_errors_for(name)))

    def write(text: str) -> None:
        encoding = source.encoding if same and not on_a_terminal else "utf-8"
        if on_a_terminal:  # which would obey an escape sequence in a cell
            text = _CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
        out.write(encoders("utf-8" if encoding == "ascii" else encoding).encode(text))
        out.flush()

    if same and not on_a_terminal:
        out.write(source.mark)
    if plan.settings.format == "csv":
        layout = _layout(plan)
        names = _escape_cells(plan.output_header, layout.delimiter)
        write(layout.declaration + layout.delimiter.join(names) + layout.line_end)
    yield write


def _errors_for(encoding: str) -> str:
    return KEEP_BYTES if encoding == WINDOWS else "replace"


def _layout(plan: Plan) -> Layout:
    return plan.layout if plan.settings.same_dialect else Layout()


def _render_csv(plan: Plan, priced: Priced) -> str:
    delimiter, line_end, _ = _layout(plan)
    columns = [_escape_cells(cells, delimiter) for cells in pass_through(plan, priced)]
    for outcome in priced.parts:
        for values in result_columns(plan, outcome):
            cells: Sequence[str] = machine.cells(values, plan.settings.digits)
            if plan.settings.same_dialect and plan.mark == ",":
                cells = _escape_cells([cell.replace(".", ",") for cell in cells], delimiter)
            columns.append(cells)
        errors = map(outcome.errors.get, range(len(priced.lines)), repeat(""))
        columns.append(_escape_cells(list(errors), delimiter))
    return line_end.join([*map(delimiter.join, zip(*columns, strict=True)), ""])


def _escape_cells(cells: Sequence[str], delimiter: str) -> Sequence[str]:
    joined = "".join(cells)
    if not any(char in joined for char in f'{_SIGNS}\t\r\n"{delimiter}'):
        return cells
    distinct = {cell: _quote_cell(_guard_formula(cell), delimiter) for cell in set(cells)}
    return [distinct[cell] for cell in cells]


def _guard_formula(cell: str) -> str:
    runs = _FORMULA.match(cell) and cell.strip() not in ("-", "") and not is_number(cell)
    return f"'{cell}" if runs else cell


def _quote_cell(cell: str, delimiter: str) -> str:
    needs_quotes = delimiter in cell or _NEEDS_QUOTES.search(cell)
    return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell


def _render_json(plan: Plan, priced: Priced) -> str:
    import json

    names, encode = (
        _make_names_distinct(plan.output_header),
        json.JSONEncoder(ensure_ascii=False).encode,
    )
    rows = zip(*pass_through(plan, priced), *value_columns(plan, priced), strict=True)
    return "".join(encode(dict(zip(names, row, strict=True))) + "\n" for row in rows)


def _make_names_distinct(header: Sequence[str]) -> list[str]:
    """An object cannot hold a name twice, so a repeated or empty one gets its position."""
    names: dict[str, None] = {}
    for position, name in enumerate(header, 1):
        while not name or name in names:
            name = f"{name or 'column'}_{position}"
        names[name] = None
    return list(names)
