"""Everything about a run that is decided before the first row is written."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice, repeat
from typing import NamedTuple

from bscalc.commands.batch.flags import Settings
from bscalc.commands.batch.own_vols import own_vol_in
from bscalc.commands.batch.source.asides import times_in
from bscalc.commands.batch.source.cells import Column, Rows, Value
from bscalc.commands.batch.source.columns import Pins, choose_columns, pins_of, recognised
from bscalc.commands.batch.source.conventions import settle
from bscalc.commands.batch.source.header import Layout, Table
from bscalc.commands.batch.source.kinds import LIMITS, QUOTE_KEYS
from bscalc.commands.batch.source.names import folded, is_known, result_key, result_name, with_unit
from bscalc.commands.batch.source.records import Chunk
from bscalc.commands.batch.source.sides import Sides, sides_in
from bscalc.core.carry import ForeignRate
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, AmericanOption, Option, Side
from bscalc.reading.dates import is_date
from bscalc.reading.inputs import INPUTS
from bscalc.reading.numbers import is_number
from bscalc.results.quantities import keys_in
from bscalc.results.values import LIMIT_KEYS, MAIN, existing, require

_MOST_SEARCHED = 300  # chunks, for the blocks to list


class Part(NamedTuple):
    """One option in each row. A two-sided chain has two."""

    side: Side | None  # in the names of its results, if there are two parts
    columns: dict[str, Column]  # by the input that each supplies
    defaults: Mapping[str, Value]
    own_vol: Column | None = None  # the file's, to compare implied vols with


class Plan(NamedTuple):
    settings: Settings
    header: list[str]
    layout: Layout
    parts: list[Part]
    keys: list[str]  # of the results to append
    mark: str  # the file's decimal mark
    is_workbook: bool
    is_two_sided: bool  # even if only one side is read
    cells_short: int  # by how many every row falls short of the header; negative if it is longer

    @property
    def kept(self) -> list[int]:
        """The columns that pass through: all but the results of an earlier run."""
        return [position for position, name in enumerate(self.header) if not result_key(name)]

    @property
    def read(self) -> dict[int, Column]:
        return {each.position: each for part in self.parts for each in part.columns.values()}

    def has_decimal_commas(self, position: int) -> bool:
        """A column that is not read is taken to be like those that are."""
        marks = {at: each.style.mark for at, each in self.read.items() if each.style.mark}
        return marks[position] == "," if position in marks else set(marks.values()) == {","}

    @property
    def goes_by_banners(self) -> bool:
        """Whether lines that say "calls" or "puts" are what gives each row its side."""
        return not self.is_two_sided and {"type", "symbol"}.isdisjoint(self.parts[0].columns)

    @property
    def output_header(self) -> list[str]:
        keys = (*self.keys, "error")
        added = [result_name(key, part.side) for part in self.parts for key in keys]
        return [self.header[position] for position in self.kept] + added


class Survey(NamedTuple):
    """What planning saw, for the notes and warnings that go with the plan."""

    rows: Rows
    known: list[Column]
    pins: Pins
    sides: Sides | None


def plan_for(table: Table, settings: Settings) -> tuple[Plan, Iterator[Chunk], Survey]:
    """The plan, and all the table's chunks."""
    header, style = table.header, settings.style
    rows = [row for row in table.rows if len(row) == len(header)]
    names = [with_unit(*pair) for pair in zip(header, chain(table.units, repeat("")), strict=False)]
    known, pins = recognised(names, rows, style), pins_of(settings.chosen, header, names, style)
    sides = None if pins.get("type") else sides_in(table, rows, known, style)
    survey = Survey(rows, known, pins, sides)
    asked = next((side for side in SIDES if side == settings.defaults.get("type")), None)
    wanted = [asked] if asked or not sides else SIDES
    try:
        parts = [_part(table, survey, settings, side) for side in wanted]
    except InputError as error:
        raise InputError(_with_the_layout(str(error), table, settings)) from None
    _require_columns(parts, settings)

    settled, chunks = settle(
        table, rows, [each for part in parts for each in part.columns.values()]
    )
    in_order = iter(settled)
    parts = [
        part._replace(columns={slot: next(in_order) for slot in part.columns}) for part in parts
    ]
    plan = Plan(
        settings,
        header,
        table.layout,
        parts,
        _keys(parts[0], settings),
        _mark(settled, table.delimiter),
        table.sheet is not None,
        bool(sides),
        _cells_short(table),
    )
    return plan, chunks, survey


def _part(table: Table, survey: Survey, settings: Settings, side: Side | None) -> Part:
    rows, known, pins, sides = survey
    is_one_of_two = bool(sides) and "type" not in settings.defaults
    defaults = dict(settings.defaults)
    if sides and side:
        known, pins = _of_one_side(survey, sides, side, is_one_of_two)
        defaults["type"] = side
    flags = settings.flags | {"type"} if side else settings.flags
    flags -= {"time"} if _has_dated_blocks(table) else set()
    has_banner = any(each.side for each in table.blocks.found)
    columns = choose_columns(table.header, rows, known, pins, flags, settings.needs, has_banner)
    if "on" not in columns:
        for slot, flag in settings.dated.items():
            defaults[slot] = settings.style.read(INPUTS[flag.key].parser, flag.name, flag.text)
    own_vol = None
    if settings.iv:
        own_vol = own_vol_in(pins.get("vol", known), rows, settings.bare.get("vol"))
    columns = {slot: _adjusted(each, columns, settings) for slot, each in columns.items()}
    return Part(side if is_one_of_two else None, columns, defaults, own_vol)


def _has_dated_blocks(table: Table) -> bool:
    """Whether titles among the rows give them different expiries, which one flag cannot."""
    times = {times_in(each.title) for each in table.blocks.found} - {()}
    return len(times) > 1 and not table.blocks.repeats


def _with_the_layout(error: str, table: Table, settings: Settings) -> str:
    """Why the columns could not be found, if the shape of the file shows it."""
    labels = {
        folded(row[0])
        for row in (*table.titles, table.header, *table.rows)
        if row and is_known(row[0])
    }
    is_grid = sum(is_number(name) or is_date(name) for name in table.header) > 2
    if len(labels) > 2 or (is_grid and table.rows and not is_number(table.header[0])):
        shape = (
            "a grid, with values along its top" if is_grid else "a form, with names down its side"
        )
        return (
            f"this looks like {shape}. batch reads only a table with one option to a row.\n{error}"
        )
    deque(islice(table.rest, _MOST_SEARCHED), maxlen=0)
    if len(table.blocks.found) < 2:
        return error
    if "time" in settings.flags and _has_dated_blocks(table):
        error = "the titles give several expiries, so one time cannot serve every row."
    return f"{error}\nThe file has {len(table.blocks.found)} blocks. {table.blocks.listed()}"


def _of_one_side(
    survey: Survey, sides: Sides, side: Side, is_one_of_two: bool
) -> tuple[list[Column], Pins]:
    """The side's own columns, and those that both share."""
    own = sides.columns[side]
    sided = {each.position for each in sides.both}
    # A quote with no side can serve only a side that was asked for, and that has none.
    bars_quotes = is_one_of_two or any(each.key in QUOTE_KEYS for each in own)
    shared = [
        each
        for each in survey.known
        if each.position not in sided and not (bars_quotes and each.key in QUOTE_KEYS)
    ]
    pins = {}
    for slot, columns in survey.pins.items():
        if is_one_of_two and slot in QUOTE_KEYS and None in map(sides.owner_of, columns):
            raise InputError(
                f"the table has calls and puts side by side, and {columns[0].label} could be "
                "either's. Add --call or --put."
            )
        mine = [
            each
            for each in columns
            if slot not in (*QUOTE_KEYS, "vol", "symbol") or sides.owner_of(each) in (side, None)
        ]
        if mine or not (columns and is_one_of_two):
            pins[slot] = mine or columns
    return [*shared, *own], pins


def _adjusted(column: Column, columns: Mapping[str, Column], settings: Settings) -> Column:
    """With the unit and the scale that the flags give it."""
    names = _scale_names(column, columns)
    scale = next((settings.scales[name] for name in names if name in settings.scales), 1.0)
    bare = settings.bare.get(column.key, column.style.bare)
    if scale != 1 and column.key in LIMITS:  # whose cells are then not expected to look usual
        bare = bare or "decimal"
    return column.styled(bare=bare)._replace(scale=scale)


def _scale_names(column: Column, columns: Mapping[str, Column]) -> list[str]:
    if column.key == "symbol":
        return [] if "strike" in columns else ["strike"]
    return [column.key, "price"] if column.key in QUOTE_KEYS else [column.key]


def _require_columns(parts: Sequence[Part], settings: Settings) -> None:
    columns = parts[0].columns
    keys = {name for each in columns.values() for name in _scale_names(each, columns)}
    flags = [*settings.bare.items(), *((key, "scale") for key in settings.scales)]
    for key, flag in flags:
        if key not in keys and not (key == "vol" and settings.iv and flag != "scale"):
            raise InputError(
                f"--{flag} {key} is for a column, and no column gives the {key}. "
                f"Name one with --col {key}=NAME."
            )


def _keys(part: Part, settings: Settings) -> list[str]:
    """The columns cannot follow each row's carry, so they are those of the kind with the most."""
    is_american = "exercise" in part.defaults
    kind = AmericanOption if is_american and "exercise" not in part.columns else Option
    fullest = kind(1, 1, 0, 0, 0, ForeignRate(0))
    if settings.only:
        require(settings.only, fullest)
        return list(settings.only)
    is_fx = "foreign_rate" in part.columns or "foreign_rate" in part.defaults
    more = keys_in("more", "fx" if is_fx else "", "american" if is_american else "")
    more += LIMIT_KEYS if settings.format in ("table", "json") else []
    return [
        *(["iv"] if settings.iv else []),
        *MAIN,
        *(existing(more, fullest) if settings.all else ()),
    ]


def _mark(columns: Sequence[Column], delimiter: str) -> str:
    """That of the columns that are read; failing that, what usually goes with the separator."""
    marks = {each.style.mark for each in columns} & {".", ","}
    if len(marks) == 1:
        return "," if "," in marks else "."
    return "," if delimiter == ";" else "."


def _cells_short(table: Table) -> int:
    widths = {len(row) for row in table.rows}
    is_uniform = len(widths) == 1 and len(table.rows) > 1
    return len(table.header) - widths.pop() if is_uniform else 0
