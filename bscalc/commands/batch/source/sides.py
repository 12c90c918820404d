"""Chains with the calls and the puts side by side: which columns are whose."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.columns import can_be_read, column_at
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.kinds import QUOTE_KEYS
from bscalc.commands.batch.source.names import folded, meaning_of, result_key, side_in, words_of
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.option import SIDES, Side, other_side
from bscalc.given.typed import Typed
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.style import Style

_SIDED = (*QUOTE_KEYS, "vol", "symbol", "type", "strike", "expiry", "days")
_COPY_MARK = r"(?:[ ._(]*\d{1,2}\)?|_[xy])$"  # what programs add to a name that comes twice: Bid.1

_Block = list[Column]


class Sides(NamedTuple):
    columns: dict[Side, list[Column]]
    told_by: str
    warning: str | None = None

    @property
    def both(self) -> list[Column]:
        return [column for own in self.columns.values() for column in own]

    def owner_of(self, column: Column) -> Side | None:
        """By name, or by lying among one side's columns and clear of the other's."""
        if named := side_in(column.name):
            return named[0]
        places = {side: [each.position for each in own] for side, own in self.columns.items()}
        owners = [side for side, own in places.items() if column.position in own]
        owners = owners or [
            side for side, own in places.items() if min(own) <= column.position <= max(own)
        ]
        return owners[0] if len(owners) == 1 else None


def sides_in(table: Table, rows: Rows, known: Sequence[Column], style: Style) -> Sides | None:
    """None for a table with one option to a row, or whose sides cannot be told."""
    named = _by_name(table.header, rows, style)
    blocks = _twins(table.header, known, style)
    if blocks:
        sides = _told_apart(table, rows, known, blocks, named)
    else:
        sides = Sides(named, "their names") if len(named) == 2 else None
    if not sides:
        return None
    says_the_side = (each for each in known if each.key in ("type", "symbol"))
    own = {column.position for column in sides.both}
    if any(each.position not in own and can_be_read(each, rows) for each in says_the_side):
        return None
    return sides


def _by_name(header: Sequence[str], rows: Rows, style: Style) -> dict[Side, _Block]:
    """C_BID, Put Price; or just Calls, over symbols or prices."""
    blocks: dict[Side, _Block] = {}
    for position, name in enumerate(header):
        if not (sided := side_in(name)):
            continue
        side, rest = sided
        keys = ["symbol", "price"] if not rest and len(name.strip()) > 1 else []
        if (meaning := meaning_of(rest)) and meaning.key in _SIDED:
            keys = [meaning.key]
        for key in keys:
            column = column_at(position, key, header, style)._replace(spare=key not in QUOTE_KEYS)
            if (meaning and not meaning.loose) or can_be_read(column, rows):
                blocks.setdefault(side, []).append(column)
                break
    return blocks


def _twins(
    header: Sequence[str], known: Sequence[Column], style: Style
) -> tuple[_Block, _Block] | None:
    """The first and the second of each name that comes twice. The blocks may be mirrored."""
    places: dict[str, list[int]] = {}
    for position, name in enumerate(header):
        places.setdefault(folded(re.sub(_COPY_MARK, "", name.strip())), []).append(position)
    by_position = {column.position: column for column in known if column.key in _SIDED}
    left, right = [], []
    for stem, positions in places.items():
        column = next(filter(None, map(by_position.get, positions)), None)
        if (
            not column
            and (meaning := meaning_of(stem))
            and meaning.key in _SIDED
            and not meaning.loose
        ):
            column = column_at(positions[0], meaning.key, header, style)._replace(
                spare=meaning.key not in QUOTE_KEYS
            )
        if column and len(positions) == 2:
            first, second = (column._replace(position=at, name=header[at]) for at in positions)
            left.append(first)
            right.append(second)
    return (left, right) if any(each.key in (*QUOTE_KEYS, "vol") for each in left) else None


def _told_apart(
    table: Table,
    rows: Rows,
    known: Sequence[Column],
    blocks: tuple[_Block, _Block],
    named: Mapping[Side, _Block],
) -> Sides | None:
    by_prices = _by_prices(rows, known, blocks)
    clues = [
        (_by_cells(rows, blocks[0]), "their symbols or types"),
        (_first_labelled([name for name in table.header if not result_key(name)]), "the header"),
        *(
            (_first_labelled(title), "the line above the header")
            for title in table.titles[::-1][:3]
        ),
        (by_prices, "which prices fall as the strike rises"),
    ]
    first, told_by = next(((side, how) for side, how in clues if side), (None, ""))
    if not first:
        return None
    columns = {first: blocks[0], other_side(first): blocks[1]}
    warning = None
    if by_prices not in (None, first):
        warning = (
            f"by {told_by} the {first}s come first, but those prices move with the strike as "
            f"{by_prices}s do. Check the file's labels."
        )
    return Sides(
        {side: _joined(columns[side], named.get(side, [])) for side in SIDES}, told_by, warning
    )


def _joined(block: _Block, named: _Block) -> _Block:
    """A bare Calls over numbers, beside a bid and an ask, need not be a price."""
    return block + [each for each in named if each.key != "price" or len(words_of(each.name)) > 1]


def _first_labelled(cells: Sequence[str]) -> Side | None:
    """The side that is named first, if each is named in cells of its own."""
    labels = [
        {SIDE_WORDS[word] for word in words_of(cell) if re.fullmatch("calls?|puts?", word)}
        for cell in cells
    ]
    order = [side for each in labels if len(each) == 1 for side in each]
    return order[0] if sum(a != b for a, b in pairwise(order)) == 1 else None


def _by_cells(rows: Rows, block: _Block) -> Side | None:
    cells = (
        each.read([row[each.position] for row in rows]).values
        for each in block
        if each.key in ("type", "symbol")
    )
    found = {each.type if isinstance(each, Contract) else each for each in chain(*cells)}
    sides = [side for side in SIDES if side in found]
    return sides.pop() if len(sides) == 1 else None


def _by_prices(rows: Rows, known: Sequence[Column], blocks: tuple[_Block, _Block]) -> Side | None:
    """Within an expiry, a call is cheaper at a higher strike and a put dearer."""
    strike = next((each for each in known if each.key == "strike"), None)
    if not strike:
        return None
    times = [each.position for each in known if each.slot in ("time", "on")]
    groups = [[row[position] for position in times] for row in rows]
    strikes = _numbers(strike, rows)
    trends = []
    for block in blocks:
        moves: list[bool] = []
        for column in (each for each in block if each.key in QUOTE_KEYS):
            points = zip(groups, strikes, _numbers(column, rows), strict=True)
            ordered = sorted((point for point in points if all(point[1:])), key=lambda p: p[0])
            moves += [
                (b[1] > a[1]) == (b[2] > a[2])
                for a, b in pairwise(ordered)
                if a[0] == b[0] and a[1] != b[1] and a[2] != b[2]
            ]
        trends.append(sum(moves) / len(moves) if moves else 0.5)
    if min(trends) > 1 / 3 or max(trends) < 2 / 3:
        return None
    return "call" if trends[0] < trends[1] else "put"


def _numbers(column: Column, rows: Rows) -> list[float]:
    """0 stands for none."""
    column = column.roughly_marked(rows)
    if column.key in QUOTE_KEYS:
        return [each.value if each else 0.0 for each in column.read_in(rows, Typed)]
    return [each or 0.0 for each in column.read_in(rows, float)]
