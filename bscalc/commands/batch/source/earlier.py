"""A table that is the output of an earlier run: its results, and its decimal points."""

import re
from collections.abc import Sequence

from bscalc.commands.batch.source.cells import Cells, Rows
from bscalc.commands.batch.source.kinds import LIMITS, TIME_KEYS
from bscalc.commands.batch.source.names import error_columns, look_up_sided_name, result_key
from bscalc.commands.batch.source.stored import Stored
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import detect_mark, is_number, with_point


def find_earlier_results(header: Sequence[str], rows: Rows) -> list[int]:
    """They are an unbroken run of results' names, which ends in a column of errors, in words.

    Any other column is the user's own, whatever its name.
    """
    found: set[int] = set()
    for position in error_columns(header):
        if 2 * sum(is_number(row[position]) for row in rows) <= len(rows):
            while position >= 0 and result_key(header[position]):
                found.add(position)
                position -= 1
    return sorted(found)


def was_given_points(header: Sequence[str], rows: Rows, delimiter: str) -> bool:
    """Say whether an earlier run wrote the table with decimal points, whatever it first had."""
    earlier = find_earlier_results(header, rows)
    if not earlier or delimiter != ",":
        return False
    figures = [at for at in earlier if result_key(header[at]) != "error"]
    results = "".join(row[at] for row in rows for at in figures)
    shown = results if "." in results or "," in results else _join_numbers(rows)
    return "," not in shown


def _join_numbers(rows: Rows) -> str:
    return "".join(cell for row in rows for cell in row if is_number(cell))


def respell(cell: str, key: str | None) -> str:
    """Give a decimal point to a cell from among decimal commas. `key` is its column's input.

    An input also loses its thousands' dots, since among points 4.100 would be misread. No vol or
    rate has those, and in a column that is no input a dot may mean anything.
    """
    if isinstance(cell, Stored) or is_date(cell):
        return cell
    if key in ("divs", *TIME_KEYS) and not is_number(cell):  # as in 1,5@3m
        return re.sub(r"\d[\d.]*,\d+", lambda match: with_point(match[0]), cell)
    return with_point(cell) if "," in cell or (key and key not in LIMITS) else cell


def find_input_key(name: str) -> str | None:
    meaning = look_up_sided_name(name)
    return meaning.key if meaning else None


def respell_failed_rows(header: Sequence[str], cells: Cells) -> Cells:
    """Up to 1.4.0, a row that failed kept its decimal commas, though the others were given points.

    Respell each such row whose own inputs show that it has them.
    """
    failed = {at for each in error_columns(header) for at, x in enumerate(cells[each]) if x}
    if not failed:
        return cells
    keys, columns = list(map(find_input_key, header)), list(map(list, cells))
    inputs = [column for column, key in zip(cells, keys, strict=True) if key]
    for index in failed:
        marks = {detect_mark(column[index]) for column in inputs}
        if "," in marks and "." not in marks:
            for column, key in zip(columns, keys, strict=True):
                column[index] = respell(column[index], key)
    return columns
