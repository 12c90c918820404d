"""The columns that are not read, and the inputs that their cells could give."""

from collections.abc import Collection, Sequence
from itertools import islice

from bscalc.commands.batch.source.cells import Column, Rows, tidy_cell
from bscalc.commands.batch.source.columns import can_be_read, make_column, name_for_col
from bscalc.commands.batch.source.kinds import KINDS, LIMITS
from bscalc.commands.batch.source.names import look_up_name, result_key, split_name
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Conventions

_MOST_OFFERED = 5
_SAMPLED_CELLS = 20

Unread = dict[int, list[str]]  # some distinct cells of each column, by its position


def list_unread(header: Sequence[str], rows: Rows, read: Collection[int]) -> Unread:
    """Empty columns, and the results of an earlier run, are left out."""
    unread = {}
    for position, name in enumerate(header):
        if position not in read and not result_key(name):
            distinct = map(tidy_cell, dict.fromkeys(row[position] for row in rows))
            filled = (cell for cell in distinct if any(map(str.isalnum, cell)))
            if cells := list(islice(filled, _SAMPLED_CELLS)):
                unread[position] = cells
    return unread


def holds_figures(cells: Sequence[str]) -> bool:
    """Say whether a column is one of numbers or dates. A stray N/A does not count against it."""
    return 2 * sum(is_number(cell) or is_date(cell) for cell in cells) >= len(cells)


def offer_columns(slot: str, header: Sequence[str], unread: Unread) -> list[str]:
    """Return a --col for each column whose cells could give the input, the likeliest first.

    If many could, their cells tell nothing, so only those whose names suggest it are offered.
    """
    likely, others = list[str](), list[str]()
    for position, cells in unread.items():
        key = _choose_time_key(cells) if slot == "time" else slot
        column = make_column(position, key, header, Conventions(on=None))
        if 2 * sum(_could_be(column, cell) for cell in cells) >= len(cells):
            offers = likely if _suggests(column.name, slot) else others
            offers.append(f"--col {key}={name_for_col(column, header)}")
    return likely if len(others) > _MOST_OFFERED else likely + others


def _suggests(name: str, slot: str) -> bool:
    meaning = look_up_name(name)
    return slot in split_name(name) or (meaning is not None and KINDS[meaning.key].slot == slot)


def _could_be(column: Column, cell: str) -> bool:
    if is_date(cell) != (column.key in ("on", "expiry")):
        return False
    # A vol or a rate with three digits is too large to offer, even as a percentage.
    if column.key in LIMITS and cell.isdecimal() and len(cell) > 2:
        return False
    return can_be_read(column._replace(position=0), [[cell]])


def _choose_time_key(cells: Sequence[str]) -> str:
    """Choose the unit to offer. It is only an offer: the user says whether it is right."""
    if any(map(is_date, cells)):
        return "expiry"
    if not holds_figures(cells):
        return "term"
    return "days" if all(cell.isdecimal() for cell in cells) else "years"
