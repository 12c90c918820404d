"""The columns that are not read, and the inputs that their names suggest."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from bscalc.commands.batch.source.cells import Column, Rows, tidy_cell
from bscalc.commands.batch.source.columns import can_be_read, make_column, name_for_col
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, TIME_KEYS
from bscalc.commands.batch.source.names import look_up_name, result_key, split_name
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Conventions

_SAMPLED_CELLS = 20
# The words in a name that suggest each input, and those that make it something else.
_SUGGESTIVE = {
    "type": "type|side|cp",
    "spot": "spot.*|underlying.*|stock",
    "strike": "strike.*",
    "vol": "vol|volatility|sigma|iv",
    "rate": "rate",
    "price": "price|premium",
    "time": "time|days|months|years|matur.*|expir.*|exp|tenor|term|t|tau|ttm|tte|dte",
}
_UNITS = ("minutes", "hours", "days", "months", "years")
_OTHER_THINGS = {"change", "chg", "count", "id", "qty", "quantity", "size", "volume"}

Unread = dict[int, list[str]]  # some distinct cells of each column, by its position


def list_unread(header: Sequence[str], rows: Rows, read: Collection[int]) -> Unread:
    """Empty columns, and those that are named as results, are left out."""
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


def find_suggested(name: str) -> set[str]:
    """Return the inputs that a name suggests."""
    if meaning := look_up_name(name):
        slot = KINDS[meaning.key].slot
        return {"price" if slot == "last" else slot}
    words = split_name(name)
    if not _OTHER_THINGS.isdisjoint(words):
        return set()
    found = {slot for slot, x in _SUGGESTIVE.items() if any(re.fullmatch(x, y) for y in words)}
    return found - {"price"} or found  # a stock's price is no option's


def offer_columns(slot: str, header: Sequence[str], unread: Unread) -> Iterator[str]:
    """Yield a --col for each column whose name suggests the input, and whose cells suit it.

    A date says enough for itself, so for `on` any name will do but that of an expiry.
    """
    for position, cells in unread.items():
        name = header[position]
        if not (slot in find_suggested(name) or (slot == "on" and not _is_an_expiry(name))):
            continue
        for key in _list_time_keys(name, cells) if slot == "time" else [slot]:
            column = make_column(position, key, header, Conventions(on=None))
            if 2 * sum(_could_be(column, cell) for cell in cells) >= len(cells):
                yield f"--col {key}={name_for_col(column, header)}"


def _is_an_expiry(name: str) -> bool:
    return bool(re.search(r"exp|matur|ex.?d", name.lower()))


def could_be_a_length(cell: str) -> bool:
    """A longer number is a program's code for a date, such as a Unix time."""
    return not re.match(r"\d{5}", cell.strip())


def _could_be(column: Column, cell: str) -> bool:
    if is_date(cell) != (column.key in ("on", "expiry")):
        return False
    if column.key in TIME_KEYS and not (is_date(cell) or could_be_a_length(cell)):
        return False
    # A vol or a rate with three digits is too large to offer, even as a percentage.
    if column.key in LIMITS and cell.isdecimal() and len(cell) > 2:
        return False
    return can_be_read(column._replace(position=0), [[cell]])


def _list_time_keys(name: str, cells: Sequence[str]) -> list[str]:
    """If neither the name nor the cells have a unit, the user must choose one."""
    if any(map(is_date, cells)):
        return ["expiry"] if _is_an_expiry(name) else []
    if not holds_figures(cells):
        return ["term"]
    if (meaning := look_up_name(name)) and KINDS[meaning.key].unit:
        return [meaning.key]
    return [word for word in split_name(name) if word in _UNITS][-1:] or ["years", "days"]
