"""Chains with the calls and the puts side by side: which columns are whose."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.columns import can_be_read, make_column
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.kinds import QUOTE_KEYS
from bscalc.commands.batch.source.names import look_up_name, result_key, split_name, split_off_side
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.option import SIDES, Side, other_side
from bscalc.problem.typed import TypedNumber
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.reader import Conventions
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import fold_name

_SIDED = (*QUOTE_KEYS, "vol", "symbol", "type", "strike", "expiry", "days")
_COPY_MARK = r"(?:[ ._(]*\d{1,2}\)?|_[xy])$"  # what programs add to a name that comes twice: Bid.1

BY_RESULTS = "the results of an earlier run"
_CLEAR_TREND = 2 / 3  # the share of neighbouring prices that must move the same way

_Half = list[Column]  # the columns of one side


class Sides(NamedTuple):
    columns: dict[Side, list[Column]]
    told_by: str
    messages: Sequence[Message] = ()

    @property
    def both(self) -> list[Column]:
        return [column for own in self.columns.values() for column in own]

    def owner_of(self, column: Column) -> Side | None:
        """Tell a column's side by its name, or by its lying among one side's columns alone."""
        if named := split_off_side(column.name):
            return named[0]
        places = {side: [each.position for each in own] for side, own in self.columns.items()}
        owners = [side for side, own in places.items() if column.position in own]
        owners = owners or [
            side for side, own in places.items() if min(own) <= column.position <= max(own)
        ]
        return owners[0] if len(owners) == 1 else None


def find_sides(
    table: Table, rows: Rows, known: Sequence[Column], conventions: Conventions
) -> Sides | None:
    """Return None for a table with one option to a row, or whose sides cannot be told."""
    named = _group_by_name(table.header, rows, conventions)
    halves = _pair_repeated_names(table.header, known, conventions)
    if halves:
        sides = _tell_apart(table, rows, known, halves, named)
    else:
        sides = Sides(named, "their names") if len(named) == 2 else None
    if not sides:
        return None
    says_the_side = (each for each in known if each.key in ("type", "symbol"))
    own = {column.position for column in sides.both}
    if any(each.position not in own and can_be_read(each, rows) for each in says_the_side):
        return None
    return sides


def has_repeated_names(header: Sequence[str]) -> bool:
    """Say whether a price or a vol comes twice under one name, as if for each side."""
    return _pair_repeated_names(header, [], Conventions(on=None)) is not None


def _group_by_name(
    header: Sequence[str], rows: Rows, conventions: Conventions
) -> dict[Side, _Half]:
    """Find columns named as C_BID or Put Price is; or just Calls, over symbols or prices."""
    halves: dict[Side, _Half] = {}
    for position, name in enumerate(header):
        if not (sided := split_off_side(name)):
            continue
        side, rest = sided
        meaning = look_up_name(rest)
        keys = ["symbol", "price"] if not rest and len(name.strip()) > 1 else []
        if meaning and meaning.key in _SIDED:
            keys = [meaning.key]
        is_sure = meaning and not meaning.loose
        columns = (_make_sided_column(position, key, header, conventions) for key in keys)
        if column := next((each for each in columns if is_sure or can_be_read(each, rows)), None):
            halves.setdefault(side, []).append(column)
    return halves


def _make_sided_column(
    position: int, key: str, header: Sequence[str], conventions: Conventions
) -> Column:
    """Apart from its quotes, a side's own column gives way to one that both sides share."""
    return make_column(position, key, header, conventions)._replace(spare=key not in QUOTE_KEYS)


def _pair_repeated_names(
    header: Sequence[str], known: Sequence[Column], conventions: Conventions
) -> tuple[_Half, _Half] | None:
    """Return the first and the second of each name that comes twice. They may be mirrored."""
    places: dict[str, list[int]] = {}
    for position, name in enumerate(header):
        places.setdefault(fold_name(re.sub(_COPY_MARK, "", name.strip())), []).append(position)
    by_position = {column.position: column for column in known if column.key in _SIDED}
    left, right = [], []
    for stem, positions in places.items():
        if len(positions) != 2:
            continue
        first, second = positions
        column, meaning = by_position.get(first) or by_position.get(second), look_up_name(stem)
        if not column and meaning and meaning.key in _SIDED and not meaning.loose:
            column = _make_sided_column(first, meaning.key, header, conventions)
        if column:
            left.append(column._replace(position=first, name=header[first]))
            right.append(column._replace(position=second, name=header[second]))
    return (left, right) if any(each.key in (*QUOTE_KEYS, "vol") for each in left) else None


def _tell_apart(
    table: Table,
    rows: Rows,
    known: Sequence[Column],
    halves: tuple[_Half, _Half],
    named: Mapping[Side, _Half],
) -> Sides | None:
    """Decide which half is the calls', from the surest clue that the file has."""
    by_prices = _tell_by_prices(rows, known, halves)
    clues = [
        (_tell_by_cells(rows, halves[0]), "their symbols or types"),
        (_tell_by_labels([name for name in table.header if not result_key(name)]), "the header"),
        *(
            (_tell_by_labels(title), "the line above the header")
            for title in table.titles[::-1][:3]
        ),
        (table.first_side, BY_RESULTS),
        (by_prices, "which prices fall as the strike rises"),
    ]
    first, told_by = next(((side, how) for side, how in clues if side), (None, ""))
    if not first:
        return None
    columns = {first: halves[0], other_side(first): halves[1]}
    messages = []
    if by_prices not in (None, first):
        text = (
            f"by {told_by} the {first}s come first, but those prices move with the strike as "
            f"{by_prices}s do. Check the file's labels."
        )
        messages.append(warning(text))
    return Sides(
        {side: _join_halves(columns[side], named.get(side, [])) for side in SIDES},
        told_by,
        messages,
    )


def _join_halves(half: _Half, named: _Half) -> _Half:
    """A bare Calls over numbers, beside a bid and an ask, need not be a price."""
    return half + [each for each in named if each.key != "price" or len(split_name(each.name)) > 1]


def _tell_by_labels(cells: Sequence[str]) -> Side | None:
    """Return the side that is named first, if each is named in cells of its own."""
    labels = [
        {SIDE_WORDS[word] for word in split_name(cell) if re.fullmatch("calls?|puts?", word)}
        for cell in cells
    ]
    order = [side for each in labels if len(each) == 1 for side in each]
    return order[0] if sum(a != b for a, b in pairwise(order)) == 1 else None


def _tell_by_cells(rows: Rows, half: _Half) -> Side | None:
    cells = (
        each.read([row[each.position] for row in rows]).values
        for each in half
        if each.key in ("type", "symbol")
    )
    found = {each.type if isinstance(each, Contract) else each for each in chain(*cells)}
    sides = [side for side in SIDES if side in found]
    return sides.pop() if len(sides) == 1 else None


class _Point(NamedTuple):
    expiry: list[str]
    strike: float
    price: float


def _tell_by_prices(
    rows: Rows, known: Sequence[Column], halves: tuple[_Half, _Half]
) -> Side | None:
    """Within an expiry, a call is cheaper at a higher strike and a put dearer."""
    strike = next((each for each in known if each.key == "strike"), None)
    if not strike:
        return None
    times = [each.position for each in known if each.slot in ("time", "on")]
    expiries = [[row[position] for position in times] for row in rows]
    strikes = _read_numbers(strike, rows)

    def share_rising(half: _Half) -> float:
        rises = []
        for column in (each for each in half if each.key in QUOTE_KEYS):
            rises += _list_rises(map(_Point, expiries, strikes, _read_numbers(column, rows)))
        return sum(rises) / len(rises) if rises else 0.5

    left, right = map(share_rising, halves)
    if min(left, right) > 1 - _CLEAR_TREND or max(left, right) < _CLEAR_TREND:
        return None
    return "call" if left < right else "put"


def _list_rises(points: Iterable[_Point]) -> list[bool]:
    """Say of each two neighbours in an expiry whether the price rises with the strike."""
    priced = sorted((x for x in points if x.strike and x.price), key=lambda x: x.expiry)
    return [
        (b.strike > a.strike) == (b.price > a.price)
        for a, b in pairwise(priced)
        if a.expiry == b.expiry and a.strike != b.strike and a.price != b.price
    ]


def _read_numbers(column: Column, rows: Rows) -> list[float]:
    """Read a column roughly, with 0 for a cell that has no number."""
    column = column.with_likely_mark(rows)
    if column.key in QUOTE_KEYS:
        return [each.value if each else 0.0 for each in column.read_in(rows, TypedNumber)]
    return [each or 0.0 for each in column.read_in(rows, float)]
