"""The columns that are not read, and the inputs that their names suggest."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

from bscalc.commands.batch.source.cells import Column, Rows, tidy_cell
from bscalc.commands.batch.source.columns import can_be_read, make_column, name_for_col
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, SIDE_SWITCHES, TIME_KEYS
from bscalc.commands.batch.source.names import find_time_unit, look_up_name, result_key, split_name
from bscalc.reading.dates import is_date
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Conventions
from bscalc.text.phrases import fold_name, listed

_SAMPLED_CELLS = 20
_FEW_YEARS = 5  # listed options seldom run longer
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
_YEARS = "year|yrs?|annual.*"
_LAST_TRADE = "last(trad|sale|date|time)"
_OTHER_DAYS = (
    "(div|earn|settle|pay|deliver|purchase|open|issue|list|grant|vest|exercis|announc|start).*"
    "|bought|entry|first|record|end"
)
OTHER_THINGS = {"change", "chg", "count", "id", "qty", "quantity", "size", "volume"}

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
    if not OTHER_THINGS.isdisjoint(words):
        return set()
    found = {slot for slot, x in _SUGGESTIVE.items() if any(re.fullmatch(x, y) for y in words)}
    return found - {"price"} or found  # a stock's price is no option's


def offer_columns(slot: str, header: Sequence[str], unread: Unread) -> Iterator[str]:
    """Yield a --col for each column whose name suggests the input, and whose cells suit it."""
    for position, cells in unread.items():
        for key in _list_keys(slot, header[position], cells):
            column = make_column(position, key, header, Conventions(on=None))
            if _suits(column, cells):
                yield f"--col {key}={name_for_col(column, header)}"


def _list_keys(slot: str, name: str, cells: Sequence[str]) -> list[str]:
    switch = "_".join(["is", *(word for word in split_name(name) if word != "flag")])
    if slot == "type" and switch in SIDE_SWITCHES:  # as in a column called call, of 1s and 0s
        return [switch]
    if slot not in find_suggested(name):
        return []
    return _list_time_keys(name, cells) if slot == "time" else [slot]


def find_day_columns(header: Sequence[str], unread: Unread, is_traded: bool) -> list[Column]:
    """Find those that could have the day of each quote. A date says enough for itself, so any
    name will do that does not rule it out.

    A bid and an ask are of the moment, however long ago the option was last traded. So the day of
    that counts only if the price `is_traded`.
    """
    found = []
    for position, cells in unread.items():
        name = header[position]
        is_another_day = (
            _is_an_expiry(name)
            or any(re.fullmatch(_OTHER_DAYS, word) for word in split_name(name))
            or (not is_traded and re.search(_LAST_TRADE, fold_name(name)))
        )
        column = make_column(position, "on", header, Conventions(on=None))
        if not is_another_day and _suits(column, cells):
            found.append(column)
    return found


def offer_days(columns: Sequence[Column], header: Sequence[str]) -> str:
    offers = (f"--col on={name_for_col(each, header)}" for each in columns)
    return f"a column has the day of each quote, use {listed(offers, 'or')}"


def is_priced_by_quotes(columns: Mapping[str, Column]) -> bool:
    if "price" in columns:
        return bool(re.search("mid|mark(?!et)", columns["price"].name.lower()))
    return "bid" in columns


def _suits(column: Column, cells: Sequence[str]) -> bool:
    share = sum(_could_be(column, cell) for cell in cells) / len(cells)
    return share == 1 if column.key in SIDE_SWITCHES else share >= 0.5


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
        column = make_column(0, meaning.key, [name], Conventions(on=None))
        return list_readings(column, [[cell] for cell in cells])
    return list_units(name)


def list_readings(column: Column, rows: Rows) -> list[str]:
    """Return the inputs that a known column could be. Under T or tau, an 18 may well be days."""
    if column.key != "years" or find_time_unit(column.name) or "year" in column.name.lower():
        return [column.key]
    cells = (row[column.position].strip() for row in rows)
    counts = [re.sub(r"[.,]0+$", "", cell) for cell in cells if re.search(r"\d", cell)]
    may_be_days = all(map(str.isdecimal, counts)) and any(float(x) > _FEW_YEARS for x in counts)
    return ["years", "days"] if may_be_days else ["years"]


def list_units(name: str) -> list[str]:
    """Return the units that a name allows for the bare numbers of a time."""
    words = ["years" if re.fullmatch(_YEARS, word) else word for word in split_name(name)]
    return [word for word in words if word in _UNITS][-1:] or ["years", "days"]
