"""Priced rows as CSV or JSON Lines."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import repeat

from bscalc.batch.plan import Plan
from bscalc.batch.rows import Priced
from bscalc.display import machine
from bscalc.reading.numbers import is_number, with_point
from bscalc.results.quantities import QUANTITIES

# What makes a spreadsheet run a cell (OWASP's list), and what makes CSV quote one. Where ; or a
# tab is taken for the separator, an unquoted x;=1+1 would be split into a formula.
_SIGNS = "-=+@＝＋－＠"
_FORMULA = re.compile(rf"[\t\r\n]|\s*[{_SIGNS}]")
_MAY_NEED_CARE = _SIGNS + '\t\r\n",'
_NEEDS_QUOTES = re.compile(rf'[\r\n",]|[;\t] *[{_SIGNS}]')
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def harmless(text: str) -> str:
    """For a terminal, which would obey an escape sequence in a cell."""
    return _CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def result_columns(plan: Plan, priced: Priced) -> list[list[float | None]]:
    return [
        QUANTITIES[key].all_scaled(map(dict.get, priced.results, repeat(key)), plan.settings.raw)
        for key in plan.keys
    ]


def _passed_through(plan: Plan, priced: Priced) -> Iterator[Sequence[str]]:
    """The input's cells, with decimal points: among those, a European 4.100 would be misread.

    A row that failed stays as it was typed, since its numbers may not be what they seem.
    """
    for position in plan.kept:
        cells = priced.cells[position]
        if plan.has_decimal_commas(position):
            respelt = {cell: with_point(cell) for cell in set(cells) if "," in cell or "." in cell}
            cells = [
                cell if index in priced.errors else respelt.get(cell, cell)
                for index, cell in enumerate(cells)
            ]
        yield cells


def csv_header(plan: Plan) -> str:
    return machine.as_csv([_for_csv(plan.output_header)])


def csv_rows(plan: Plan, priced: Priced) -> str:
    passed = map(_for_csv, _passed_through(plan, priced))
    results = [
        machine.cells(column, plan.settings.digits) for column in result_columns(plan, priced)
    ]
    errors = _for_csv(list(map(priced.errors.get, range(len(priced.lines)), repeat(""))))
    return machine.as_csv(zip(*passed, *results, errors, strict=True))


def _for_csv(cells: Sequence[str]) -> Sequence[str]:
    joined = "".join(cells)
    if not any(char in joined for char in _MAY_NEED_CARE):
        return cells
    distinct = {cell: _quoted(_as_text(cell)) for cell in set(cells)}
    return [distinct[cell] for cell in cells]


def _as_text(cell: str) -> str:
    runs = _FORMULA.match(cell) and cell.strip() not in ("-", "") and not is_number(cell)
    return f"'{cell}" if runs else cell


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def json_rows(plan: Plan, priced: Priced) -> str:
    digits = plan.settings.digits
    passed = _passed_through(plan, priced)
    results = [
        [machine.rounded(value, digits) for value in column]
        for column in result_columns(plan, priced)
    ]
    errors = map(priced.errors.get, range(len(priced.lines)))
    names, encode = _distinct(plan.output_header), json.JSONEncoder(ensure_ascii=False).encode
    rows = zip(*passed, *results, errors, strict=True)
    return "".join(encode(dict(zip(names, row, strict=True))) + "\n" for row in rows)


def _distinct(header: Sequence[str]) -> list[str]:
    """An object cannot hold a name twice, so a repeated or empty one gets its position."""
    names: dict[str, None] = {}
    for position, name in enumerate(header, 1):
        while not name or name in names:
            name = f"{name or 'column'}_{position}"
        names[name] = None
    return list(names)
