"""What each column is, by its name or by --col."""

import shlex
from collections.abc import Mapping, Sequence

from bscalc.commands.batch.source.cells import Column, Fault, Rows, tidy_cell
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, SIDE_SWITCHES
from bscalc.commands.batch.source.names import is_known, look_up_name, marks_percent
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.errors import InputError
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Conventions, Reader
from bscalc.text.phrases import fold_name, printable, quoted

IGNORE = "none"  # --col vol=none


Overrides = dict[str, list[Column]]  # by input: what --col names, which for "none" is no column


def make_column(position: int, key: str, header: Sequence[str], conventions: Conventions) -> Column:
    name = header[position]
    percent = key in LIMITS and marks_percent(name) and not is_number(name)
    return Column(key, position, name, conventions._replace(bare="percent" if percent else None))


def read_overrides(
    chosen: Mapping[str, str], header: Sequence[str], names: Sequence[str], conventions: Conventions
) -> Overrides:
    """Find the columns that --col names. `names` are the header's, with any units below it."""
    overrides: Overrides = {}
    for key, name in chosen.items():
        positions = find_positions(key, name, header)
        if any(is_number(header[at]) for at in positions) and not any(map(is_known, header)):
            raise InputError(
                "the table starts with numbers. Add a first line that names the columns."
            )
        columns = [make_column(position, key, names, conventions) for position in positions]
        overrides.setdefault(KINDS[key].slot, []).extend(columns)
    return overrides


def find_positions(key: str, name: str, header: Sequence[str]) -> list[int]:
    exact = [index for index, each in enumerate(header) if each.strip() == name]
    alike = [index for index, each in enumerate(header) if fold_name(each) == fold_name(name) != ""]
    if exact or alike:
        return exact or alike
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(header):
        return [int(name) - 1]
    if name.lower() == IGNORE:
        return []
    raise InputError(
        f"--col {key}={printable(name)} names no column. Give a name or a position from 1 "
        f"to {len(header)}.\n{list_columns(header)}"
    )


def recognise_columns(header: Sequence[str], rows: Rows, conventions: Conventions) -> list[Column]:
    """Return every column whose name bscalc knows, and whose cells do not belie it."""
    sure, fallbacks, switches = list[Column](), list[Column](), list[Column]()
    for position, name in enumerate(header):
        if not (meaning := look_up_name(name)):
            continue
        cells = [row[position].strip().lower() for row in rows]
        is_a_yield = meaning.key == "divs" and any(cell.endswith("%") for cell in cells)
        column = make_column(position, "yield" if is_a_yield else meaning.key, header, conventions)
        column = column._replace(spare=meaning.spare)
        is_readable = can_be_read(column, rows)
        if column.key in SIDE_SWITCHES:
            switches.append(column)
        elif not rows:  # With only names to go by, an input's own name comes first.
            (sure if fold_name(name) == column.key else fallbacks).append(column)
        elif is_readable and _is_plain(column, rows):
            sure.append(column)
        elif is_readable:  # Under a name that can only mean the type, it still wins over a flag.
            is_named = fold_name(name) == "type" or not meaning.loose
            fallbacks.append(column._replace(spare=meaning.spare or not is_named))
        elif column.key in ("strike", "type") and _holds_exercise(column, cells):
            sure.append(column._replace(key="exercise"))
        elif not meaning.loose:  # With no rival it is used all the same, and its rows say why not.
            fallbacks.append(column)
    sure += _choose_switch(switches, [*sure, *fallbacks], rows)
    taken = {each.slot for each in sure}
    return sure + [each for each in fallbacks if each.slot not in taken]


def _choose_switch(
    switches: Sequence[Column], others: Sequence[Column], rows: Rows
) -> list[Column]:
    """Return one column such as is_call, unless another column names the side."""
    if any(each.slot == "type" and can_be_read(each, rows) for each in others):
        return []
    return [each for each in switches if not rows or can_be_read(each, rows)][:1]


def _is_plain(column: Column, rows: Rows) -> bool:
    """A side among other words, or a symbol with spaces, may be only a description of the row."""
    if column.key == "symbol":
        return any(each and each.form != "spaced" for each in column.read_in(rows, Contract))
    cells = (tidy_cell(row[column.position]).lower() for row in rows)
    return column.key != "type" or any(cell in SIDE_WORDS for cell in cells)


def _holds_exercise(column: Column, cells: Sequence[str]) -> bool:
    """A column called Exercise may be the strike, and one called Type the side, but need not be."""
    letters = ("a", "e") if fold_name(column.name) == "exercise" else ()
    return any(cell in ("american", "european", *letters) for cell in cells)


def can_be_read(column: Column, rows: Rows) -> bool:
    """Say whether some cell suits the input, however its unit and its date are settled."""
    cells = dict.fromkeys(row[column.position] for row in rows)
    for order in ("dmy", "mdy"):
        reader = Reader(Conventions(on=None, mark=".", date_order=order, bare="decimal"))
        values = (column.read_cell(cell, reader) for cell in cells)
        if any(value is not None and not isinstance(value, Fault) for value in values):
            return True
    return False


def name_for_col(column: Column, header: Sequence[str]) -> str:
    """Return what to type after --col: the column's name if that is enough, else its position."""
    name = column.name.strip()
    unique = [fold_name(each) for each in header].count(fold_name(name)) == 1
    return shlex.quote(name) if unique and name.isprintable() else str(column.position + 1)


def list_columns(header: Sequence[str]) -> str:
    names = ", ".join(quoted(name.strip()) for name in header[:30])
    return f"The columns are {names}{', ...' * (len(header) > 30)}."
