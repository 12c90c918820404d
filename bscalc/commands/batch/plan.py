"""Everything about a run that is decided before the first row is written."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, count, islice, repeat
from typing import NamedTuple

from bscalc.commands.batch.flags import Settings
from bscalc.commands.batch.source.cells import Column, Rows, Value, bare_sizes
from bscalc.commands.batch.source.choice import choose_columns, has_dates
from bscalc.commands.batch.source.columns import Overrides, read_overrides, recognise_columns
from bscalc.commands.batch.source.conventions import settle_conventions
from bscalc.commands.batch.source.earlier import find_earlier_results, find_output_mark
from bscalc.commands.batch.source.header import Layout, Table
from bscalc.commands.batch.source.kinds import LIMITS, QUOTE_KEYS
from bscalc.commands.batch.source.left_overs import Clues, find_clues
from bscalc.commands.batch.source.names import (
    is_known,
    result_name,
    with_unit,
)
from bscalc.commands.batch.source.non_data import find_time_words
from bscalc.commands.batch.source.records import Chunk
from bscalc.commands.batch.source.sides import Sides, find_sides
from bscalc.commands.batch.source.unread import (
    Unread,
    find_day_columns,
    is_priced_by_quotes,
    list_unread,
    offer_days,
)
from bscalc.core.carry import ForeignRate
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, AmericanOption, Option, Side
from bscalc.problem.assembly import CARRIES, require_one_carry
from bscalc.problem.unit_warnings import VOL_LIMITS
from bscalc.reading.dates import is_date
from bscalc.reading.inputs import INPUTS, flags_for
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Reader
from bscalc.results.availability import keep_available, require_available
from bscalc.results.quantities import CSV_COLUMNS, MAIN, keys_in
from bscalc.text.messages import Message
from bscalc.text.phrases import fold_name

_MOST_SEARCHED = 300  # chunks, for the blocks to list
# What `--american --all` has always had here beside CSV_COLUMNS. As there, none is added.
_AMERICAN_COLUMNS = ("black_scholes", "early_exercise_premium", "exercise_boundary")


class Part(NamedTuple):
    """One option in each row. A two-sided chain has two."""

    side: Side | None  # in the names of its results, if there are two parts
    columns: dict[str, Column]  # by the input that each supplies
    defaults: Mapping[str, Value]
    own_vol: Column | None = None  # the file's, to compare implied vols with
    messages: Sequence[Message] = ()  # from reading the flags that hold dates

    @property
    def size_columns(self) -> list[Column]:
        """Those that give the spot or the strike. Flags that give both are checked as flags."""
        return [self.columns[slot] for slot in ("spot", "strike", "symbol") if slot in self.columns]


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
    earlier: list[int]  # the columns that hold the results of an earlier run
    is_in_place: bool
    clues: Clues | None = None  # to the cells that such a run left as they were typed

    @property
    def added(self) -> list[str]:
        keys = (*self.keys, "error")
        return [result_name(key, part.side) for part in self.parts for key in keys]

    @property
    def clashing(self) -> list[int]:
        """The user's own columns that have the name of one that is added."""
        names = enumerate(name.strip().lower() for name in self.header)
        added = self.added
        return [at for at, name in names if name in added and at not in self.earlier]

    @property
    def renamed(self) -> dict[int, str]:
        """Those are replaced, unless the file that is read may be the last that holds them."""
        if not (self.is_in_place or self.earlier):
            return {}
        taken, renamed = {name.strip().lower() for name in self.header}, {}
        for at in self.clashing:
            stem = f"own_{self.header[at].strip()}"
            names = chain([stem], (f"{stem}_{number}" for number in count(2)))
            renamed[at] = next(name for name in names if name.lower() not in taken)
            taken.add(renamed[at].lower())
        return renamed

    @property
    def replaced(self) -> set[int]:
        return set(self.clashing) - self.renamed.keys()

    @property
    def kept(self) -> list[int]:
        """The columns that pass through."""
        return sorted(set(range(len(self.header))) - {*self.earlier, *self.replaced})

    @property
    def read(self) -> dict[int, Column]:
        return {each.position: each for part in self.parts for each in part.columns.values()}

    def list_unread(self, rows: Rows) -> Unread:
        return list_unread(self.header, rows, self.read)

    def mark_of(self, position: int) -> str | None:
        """Return a column's decimal mark. One that is not read is taken to be like the others."""
        marks = {
            at: each.conventions.mark for at, each in self.read.items() if each.conventions.mark
        }
        others = set(marks.values())
        return marks.get(position) or (others.pop() if len(others) == 1 else None)

    @property
    def goes_by_banners(self) -> bool:
        """Whether lines that say "calls" or "puts" are what gives each row its side."""
        return not self.is_two_sided and {"type", "symbol"}.isdisjoint(self.parts[0].columns)

    @property
    def counts_from_one_day(self) -> bool:
        columns = self.parts[0].columns
        return "on" not in columns and has_dates(columns.values(), self.settings.flags)

    @property
    def pass_for_results(self) -> list[str]:
        """The user's last columns, if a later run could not tell them from the results."""
        header = self.output_header
        found = find_earlier_results(header, []) if self.settings.format in ("csv", "xlsx") else []
        return [header[at].strip() for at in found if at < len(self.kept)]

    @property
    def output_header(self) -> list[str]:
        renamed = self.renamed
        return [renamed.get(at, self.header[at]) for at in self.kept] + self.added


class ColumnScan(NamedTuple):
    """What planning saw, for the notes and warnings that go with the plan."""

    rows: Rows
    known: list[Column]
    overrides: Overrides
    sides: Sides | None
    doubts: Mapping[str, Message] = {}  # by subject, which the run then says no more of


def make_plan(
    table: Table, settings: Settings, is_in_place: bool
) -> tuple[Plan, Iterator[Chunk], ColumnScan]:
    """Return the plan, all the table's chunks, and what was seen of the columns on the way."""
    header, rows, conventions = table.header, table.whole_rows, settings.conventions
    mark = find_output_mark(header, rows, table.delimiter, conventions.mark, settings.same_dialect)
    table = table._replace(output_mark=mark)
    if table.has_points:  # then a flag is for the file before that run, and for its left-overs
        conventions = conventions._replace(mark=".")
    names = [with_unit(*pair) for pair in zip(header, chain(table.units, repeat("")), strict=False)]
    known, overrides = (
        recognise_columns(names, rows, conventions),
        read_overrides(settings.chosen, header, names, conventions),
    )
    sides = None if overrides.get("type") else find_sides(table, rows, known, conventions)
    scan = ColumnScan(rows, known, overrides, sides)
    asked = next((side for side in SIDES if side == settings.defaults.get("type")), None)
    wanted = [asked] if asked or not sides else SIDES
    try:
        parts = [_plan_part(table, scan, settings, side) for side in wanted]
    except InputError as error:
        raise InputError(_explain_layout(str(error), table, settings)) from None
    _require_columns(parts, settings)

    columns = [each for part in parts for each in part.columns.values()]
    settled, chunks, doubts = settle_conventions(table, rows, columns)
    in_turn = iter(settled)
    parts = [
        part._replace(columns={slot: next(in_turn) for slot in part.columns}) for part in parts
    ]
    plan = Plan(
        settings,
        header,
        table.layout,
        parts,
        _choose_keys(parts[0], settings),
        _choose_mark(settled, table.delimiter),
        table.sheet is not None,
        bool(sides),
        _count_missing_cells(table),
        table.earlier,
        is_in_place,
    )
    if plan.earlier:
        plan = plan._replace(clues=find_clues(table, plan.read, settings.conventions.mark))
    return plan, chunks, scan._replace(doubts=doubts)


def _plan_part(table: Table, scan: ColumnScan, settings: Settings, side: Side | None) -> Part:
    rows, known, overrides, sides, _ = scan
    is_one_of_two = bool(sides) and "type" not in settings.defaults
    defaults, flags = dict(settings.defaults), settings.flags
    if sides and side:
        known = _select_columns(known, sides, side, is_one_of_two)
        overrides = _select_overrides(overrides, sides, side, is_one_of_two)
        defaults["type"] = side
        flags.add("type")
    if _has_dated_blocks(table):
        flags.discard("time")
    has_banner = any(each.side for each in table.blocks.found)
    columns = choose_columns(
        table.header, rows, known, overrides, flags, settings.needs, has_banner
    )
    if "spot" in columns and columns["spot"].key == "forward":
        idle = {"yield"} if defaults.get("yield") == 0 else set()
        flagged = {slot: flags_for(slot) for slot in settings.flags - idle if slot in CARRIES}
        require_one_carry(flagged | {"futures": f"the futures price in {columns['spot'].label}"})
        defaults["futures"] = True
    reader = Reader(settings.conventions)
    if "on" not in columns:  # then a date in a flag is the same wait for every row
        try:
            for slot, flag in settings.dated.items():
                defaults[slot] = reader.read(INPUTS[flag.key].parser, flag.name, flag.text)
        except InputError as error:
            raise InputError(f"{error}{_offer_own_days(table, columns, settings)}") from None
    own_vol = None
    if settings.iv:
        own_vol = _find_own_vols(overrides.get("vol", known), rows, settings.bare.get("vol"))
    columns = {slot: _apply_units(each, columns, settings) for slot, each in columns.items()}
    return Part(side if is_one_of_two else None, columns, defaults, own_vol, reader.messages)


def _offer_own_days(table: Table, columns: Mapping[str, Column], settings: Settings) -> str:
    """For a date in a flag that is past: the rows may be quotes from before it."""
    unread = list_unread(table.header, table.whole_rows, [x.position for x in columns.values()])
    days = find_day_columns(table.header, unread, settings.iv and not is_priced_by_quotes(columns))
    return f"\nIf {offer_days(days, table.header)} instead." if days and not settings.on else ""


def _find_own_vols(columns: Sequence[Column], rows: Rows, unit: str | None) -> Column | None:
    """Find the file's own vols. No result depends on them, so their size may tell their unit."""
    vols = (each.with_likely_mark(rows) for each in columns if each.key == "vol")
    for column in sorted(vols, key=lambda each: (fold_name(each.name) == "vol", each.spare)):
        sizes = sorted(bare_sizes(column, rows))
        if not may_be_volume(column, sizes):
            is_large = bool(sizes) and sizes[len(sizes) // 2] >= VOL_LIMITS.refused
            by_size = "percent" if is_large else "decimal"
            return column.with_conventions(bare=unit or column.conventions.bare or by_size)
    return None


def may_be_volume(column: Column, sizes: Sequence[float]) -> bool:
    """Say whether a column called "vol" holds only whole numbers, as trading volume does."""
    return fold_name(column.name) == "vol" and bool(sizes) and all(x.is_integer() for x in sizes)


def _has_dated_blocks(table: Table) -> bool:
    """Say whether titles among the rows give them different expiries, which one flag cannot."""
    times = {find_time_words(each.title) for each in table.blocks.found} - {()}
    return len(times) > 1 and not table.blocks.repeats


def _explain_layout(error: str, table: Table, settings: Settings) -> str:
    """Add to an error why the columns could not be found, if the shape of the file shows it."""
    if _starts_with_data(table):
        return (
            "the first line looks like data. Add a header above it that names the columns, as in "
            f"{'type,spot,strike,years,rate,vol'.replace(',', table.delimiter)}."
        )
    labels = {
        fold_name(row[0])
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
    return f"{error}\nThe file has {len(table.blocks.found)} blocks. {table.blocks.advise_lines()}"


def _starts_with_data(table: Table) -> bool:
    """Say whether the header has numbers, and in just the places where the first row has them."""
    shapes = [list(map(is_number, cells)) for cells in (table.header, *table.rows[:1])]
    return any(shapes[0]) and shapes[0] == shapes[-1] and not any(map(is_known, table.header))


def _select_columns(
    known: Sequence[Column], sides: Sides, side: Side, is_one_of_two: bool
) -> list[Column]:
    """Return the columns that both sides share, and then this side's own."""
    own, sided = sides.columns[side], {each.position for each in sides.both}
    shared = [each for each in known if each.position not in sided]
    # A quote with no side can serve only a side that was asked for, and that has none.
    if is_one_of_two or any(each.key in QUOTE_KEYS for each in own):
        shared = [each for each in shared if each.key not in QUOTE_KEYS]
    return [*shared, *own]


def _select_overrides(
    overrides: Overrides, sides: Sides, side: Side, is_one_of_two: bool
) -> Overrides:
    """Return what --col says of this side."""
    selected = {}
    for slot, columns in overrides.items():
        if is_one_of_two and slot in QUOTE_KEYS and None in map(sides.owner_of, columns):
            raise InputError(
                f"the table has calls and puts side by side, and {columns[0].label} could be "
                "either's. Add --call or --put."
            )
        is_shared = slot not in (*QUOTE_KEYS, "vol", "symbol")
        own = [each for each in columns if is_shared or sides.owner_of(each) in (side, None)]
        is_for_the_other_side = is_one_of_two and columns and not own
        if not is_for_the_other_side:
            selected[slot] = own or columns
    return selected


def _apply_units(column: Column, columns: Mapping[str, Column], settings: Settings) -> Column:
    """Give a column the unit and the scale that the flags ask for."""
    names = _scale_names(column, columns)
    scale = next((settings.scales[name] for name in names if name in settings.scales), 1.0)
    bare = settings.bare.get(column.key, column.conventions.bare)
    if scale != 1 and column.key in LIMITS:  # whose cells are then not expected to look usual
        bare = bare or "decimal"
    return column.with_conventions(bare=bare)._replace(scale=scale)


def _scale_names(column: Column, columns: Mapping[str, Column]) -> list[str]:
    """Return the names under which --scale may refer to a column."""
    if column.key == "symbol":
        return [] if "strike" in columns else ["strike"]
    return [column.key, "price"] if column.key in QUOTE_KEYS else [column.key]


def _require_columns(parts: Sequence[Part], settings: Settings) -> None:
    """Refuse a --scale, --percent or --decimal for an input that no column gives."""
    columns = parts[0].columns
    keys = {name for each in columns.values() for name in _scale_names(each, columns)}
    flags = [*settings.bare.items(), *((key, "scale") for key in settings.scales)]
    unused = ("vol",) if settings.iv else QUOTE_KEYS
    for key, flag in flags:
        if key in keys or (key in unused and flag != "scale"):
            continue
        fault = f"no column gives the {key}. Name one with --col {key}=NAME"
        if key in unused:
            fault = f"{'with' if settings.iv else 'without'} --iv no {key} is read. Leave it out"
        raise InputError(f"--{flag} {key} is for a column, and {fault}.")


def _choose_keys(part: Part, settings: Settings) -> list[str]:
    """The columns cannot follow each row's carry, so they are those of the kind with the most."""
    is_american = part.defaults.get("exercise") == "american"
    kind = AmericanOption if is_american and "exercise" not in part.columns else Option
    fullest = kind(1, 1, 0, 0, 0, ForeignRate(0))
    if settings.only:
        require_available(settings.only, fullest)
        return list(settings.only)
    keys = ["iv", *MAIN] if settings.iv else list(MAIN)
    if settings.all:
        is_fx = "foreign_rate" in part.columns or "foreign_rate" in part.defaults
        keys += keys_in("more", "fx" if is_fx else "", "american" if is_american else "", "limits")
    if settings.format in ("csv", "xlsx"):
        keys = [key for key in keys if key in CSV_COLUMNS or key in _AMERICAN_COLUMNS]
    return keep_available(keys, fullest)


def _choose_mark(columns: Sequence[Column], delimiter: str) -> str:
    """Return the mark of the columns that are read, or else the separator's usual one."""
    marks = {each.conventions.mark for each in columns} & {".", ","}
    if len(marks) == 1:
        return "," if "," in marks else "."
    return "," if delimiter == ";" else "."


def _count_missing_cells(table: Table) -> int:
    widths = {len(row) for row in table.rows}
    is_uniform = len(widths) == 1 and len(table.rows) > 1
    return len(table.header) - widths.pop() if is_uniform else 0
