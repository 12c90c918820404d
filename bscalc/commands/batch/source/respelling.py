"""Cells written again with decimal points. Only what the parser has read is ever changed."""

from collections.abc import Mapping, Sequence
from itertools import chain

from bscalc.commands.batch.source.cells import FULL_WIDTH, Column, Fault, tidy_cell
from bscalc.commands.batch.source.stored import Stored, Unsettled
from bscalc.reading.dates import is_date
from bscalc.reading.fields import split_payments
from bscalc.reading.numbers import has_decimal_comma, with_point

_FIXED = (Stored, Unsettled)  # a workbook's number has no spelling, and the other has no value


def respell_read(column: Column, cells: Sequence[str]) -> Sequence[str]:
    """Spell each value that the column's parser can read so that it is the same among points."""
    if not column.holds_numbers:
        return cells
    marked = [
        cell for cell in _list_texts(cells) if "," in cell or "." in cell or not cell.isascii()
    ]
    values = column.with_conventions(on=None).read(marked).values  # no row's day bears on that
    return _replace(
        cells,
        {
            cell: _respell_value(column, cell)
            for cell, value in zip(marked, values, strict=True)
            if not isinstance(value, Fault)
        },
    )


def respell_unread(cells: Sequence[str]) -> Sequence[str]:
    """Change only a plain number's decimal comma. Here a dot alone may mean anything."""
    plain = (cell for cell in _list_texts(cells) if "," in cell and has_decimal_comma(cell))
    return _replace(cells, {cell: with_point(cell, ",") for cell in plain})


def _respell_value(column: Column, cell: str) -> str:
    mark, narrow = column.conventions.mark, cell if cell.isascii() else cell.translate(FULL_WIDTH)
    done, rest = "", narrow
    for part in chain(*split_payments(narrow)) if "@" in narrow else [narrow]:
        before, _, rest = rest.partition(part)
        is_a_day = column.slot in ("time", "divs") and is_date(tidy_cell(part))
        done += before + (part if is_a_day else with_point(part, mark))
    return cell if done + rest == narrow else done + rest


def _list_texts(cells: Sequence[str]) -> set[str]:
    return {cell for cell in cells if not isinstance(cell, _FIXED)}


def _replace(cells: Sequence[str], respelt: Mapping[str, str]) -> Sequence[str]:
    if not respelt:
        return cells
    return [cell if isinstance(cell, _FIXED) else respelt.get(cell, cell) for cell in cells]
