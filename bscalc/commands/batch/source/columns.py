"""Which column feeds which input. Where that is in doubt, the message gives the --col to type."""

import shlex
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from bscalc.commands.batch.source.cells import Column, Fault, Rows, tidy_cell
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, QUOTE_KEYS, TIME_KEYS
from bscalc.commands.batch.source.names import is_known, look_up_name, marks_percent
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.errors import InputError
from bscalc.problem.assembly import CARRIES
from bscalc.reading.dates import is_date
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.inputs import flags_for
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Conventions, Reader
from bscalc.results.quantities import suggest_other_results
from bscalc.text.phrases import fold_name, listed, printable, quoted

DATED = "dated"
IGNORE = "none"  # --col vol=none
CARRY_COLUMNS = [slot for slot in CARRIES if slot in KINDS]
_NOT_ALWAYS_USED = ("vol", *QUOTE_KEYS, "symbol")
FROM_SYMBOL = ("type", "strike", "time")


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
        positions = _find_positions(key, name, header)
        if any(is_number(header[at]) for at in positions) and not any(map(is_known, header)):
            raise InputError(
                "the table starts with numbers. Add a first line that names the columns."
            )
        columns = [make_column(position, key, names, conventions) for position in positions]
        overrides.setdefault(KINDS[key].slot, []).extend(columns)
    return overrides


def _find_positions(key: str, name: str, header: Sequence[str]) -> list[int]:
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
        f"to {len(header)}.\n{_list_columns(header)}"
    )


def recognise_columns(header: Sequence[str], rows: Rows, conventions: Conventions) -> list[Column]:
    """Return every column whose name bscalc knows, and whose cells do not belie it."""
    sure, fallbacks = [], []
    for position, name in enumerate(header):
        if not (meaning := look_up_name(name)):
            continue
        cells = [row[position].strip().lower() for row in rows]
        is_a_yield = meaning.key == "divs" and any(cell.endswith("%") for cell in cells)
        column = make_column(position, "yield" if is_a_yield else meaning.key, header, conventions)
        column = column._replace(spare=meaning.spare)
        is_readable = can_be_read(column, rows)
        if not rows or (is_readable and _is_plain(column, rows)):
            sure.append(column)
        elif is_readable:  # Under a name that can only mean the type, it still wins over a flag.
            is_named = fold_name(name) == "type" or not meaning.loose
            fallbacks.append(column._replace(spare=meaning.spare or not is_named))
        elif column.key in ("strike", "type") and _holds_exercise(column, cells):
            sure.append(column._replace(key="exercise"))
        elif not meaning.loose:  # With no rival it is used all the same, and its rows say why not.
            fallbacks.append(column)
    taken = {each.slot for each in sure}
    return sure + [each for each in fallbacks if each.slot not in taken]


def _is_plain(column: Column, rows: Rows) -> bool:
    """A side among other words, or a symbol with spaces, may be only a description of the row."""
    if column.key == "symbol":
        return any(each and each.form != "spaced" for each in column.read_in(rows, Contract))
    return column.key != "type" or any(
        tidy_cell(row[column.position]).lower() in SIDE_WORDS for row in rows
    )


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


def choose_columns(
    header: Sequence[str],
    rows: Rows,
    known: Sequence[Column],
    overrides: Overrides,
    flags: Collection[str],
    needed: Sequence[str],
    has_banner: bool,
) -> dict[str, Column]:
    """Return the column for each slot that has one. `flags` has the slots that flags fill."""
    is_iv = "price" in needed
    candidates = _keep_useful(_group_by_slot(known, overrides, flags, needed), overrides, is_iv)
    every_column = [each for columns in candidates.values() for each in columns]
    if "on" in flags or not has_dates(every_column, flags):
        candidates.pop("on", None)
    supplied = _list_supplied(candidates, flags) | ({"type"} if has_banner else set())
    missing = [slot for slot in needed if slot not in supplied]
    instead = suggest_other_results(supplied) if "type" in supplied and not is_iv else ""
    faults = [
        *_describe_rivals(candidates, header, flags),
        *_describe_unitless(candidates.get("time", []), header, rows),
        *_describe_missing(missing, header, instead),
    ]
    if faults:
        raise InputError("\n".join(faults))
    return {slot: column for slot, (column,) in candidates.items()}


def _keep_useful(
    found: dict[str, list[Column]], overrides: Overrides, is_iv: bool
) -> dict[str, list[Column]]:
    """Keep the columns that this run has a use for, with the main inputs first."""
    dates = [each for each in found.get("time", ()) if each.key == "expiry"]
    if dates and "on" in found and "time" not in overrides:
        found = found | {"time": dates}  # days left could be from any day, but a date is sure
    useful = ["type", "spot", "strike", "rate", "time", *([] if is_iv else ["vol"])]
    useful += [each.slot for each in KINDS.values() if each.slot not in _NOT_ALWAYS_USED]
    if is_iv:
        useful += _choose_price_slots(found, overrides)
    if any(slot not in found for slot in FROM_SYMBOL) or len(found.get("symbol", ())) == 1:
        useful.append("symbol")
    return {slot: found[slot] for slot in useful if slot in found}


def has_dates(columns: Iterable[Column], flags: Collection[str]) -> bool:
    """Say whether anything counts from a day."""
    keys = {each.key for each in columns}
    by_symbol = "symbol" in keys and keys.isdisjoint(TIME_KEYS)
    return by_symbol or DATED in flags or not keys.isdisjoint(("expiry", "divs"))


def _group_by_slot(
    known: Sequence[Column], overrides: Overrides, flags: Collection[str], needed: Collection[str]
) -> dict[str, list[Column]]:
    """Gather the rivals for each slot. A spare column counts only if nothing else fills it."""
    taken = {column.position for columns in overrides.values() for column in columns}
    usual: dict[str, list[Column]] = {}
    spare: dict[str, list[Column]] = {}
    for column in known:
        if column.position not in taken and column.slot not in overrides:
            (spare if column.spare else usual).setdefault(column.slot, []).append(column)
    found = usual | {slot: columns for slot, columns in overrides.items() if columns}
    lacking = set(needed) - _list_supplied(found, flags)
    for slot, columns in spare.items():
        gives = _list_supplied([slot, "bid", "ask"] if slot in ("bid", "ask") else [slot], ())
        if slot not in found and lacking & gives:
            found[slot] = [each for each in columns if each.key != "forward"] or columns
    return found


def _list_supplied(slots: Collection[str], flags: Collection[str]) -> set[str]:
    supplied = {*slots, *flags, *(FROM_SYMBOL if "symbol" in slots else ())}
    if "last" in supplied or {"bid", "ask"} <= supplied:
        supplied.add("price")
    return supplied


def _choose_price_slots(
    found: Mapping[str, list[Column]], overridden: Collection[str]
) -> list[str]:
    """A price column is used first, then the middle of bid and ask, then the last trade."""
    groups = [["price"], ["bid", "ask"], ["last"]]
    groups = [group for group in groups if all(slot in found for slot in group)]
    first = next((group for group in groups if any(slot in overridden for slot in group)), None)
    groups = groups[groups.index(first) :] if first else groups
    # The later ones only fill gaps, so one that is doubled is passed over.
    later = [group for group in groups[1:] if all(len(found[slot]) == 1 for slot in group)]
    return [slot for group in groups[:1] + later for slot in group]


def _describe_rivals(
    candidates: Mapping[str, list[Column]], header: Sequence[str], flags: Collection[str]
) -> Iterator[str]:
    for slot, columns in candidates.items():
        if len(columns) > 1:
            choices = [f"--col {each.key}={name_for_col(each, header)}" for each in columns[:6]]
            if slot in flags:
                choices.append(f"--col {columns[0].key}={IGNORE} to go by the flag")
            yield (
                f"{listed(each.label for each in columns[:6])} could each be the {slot}. "
                f"Add {listed(choices, 'or')}."
            )


def _describe_unitless(
    columns: Sequence[Column], header: Sequence[str], rows: Rows
) -> Iterator[str]:
    """Complain of a time column that has no unit in its name or in its cells."""
    for column in columns:
        cells = [row[column.position] for row in rows if not column.is_blank(row[column.position])]
        bare = cells and all(is_number(cell) and not is_date(cell) for cell in cells)
        if bare and column.key in ("expiry", "term"):
            name = name_for_col(column, header)
            yield (
                f"{column.label} has numbers like {quoted(cells[0])} with no unit. "
                f"Add --col years={name} or --col days={name}; or, if they are a spreadsheet's "
                "numbers for dates, format the column as dates and save it again."
            )


def name_for_col(column: Column, header: Sequence[str]) -> str:
    """Return what to type after --col: the column's name if that is enough, else its position."""
    name = column.name.strip()
    unique = [fold_name(each) for each in header].count(fold_name(name)) == 1
    return shlex.quote(name) if unique and name.isprintable() else str(column.position + 1)


def _describe_missing(slots: Sequence[str], header: Sequence[str], instead: str) -> Iterator[str]:
    for slot in slots:
        key = "days" if slot == "time" else slot
        also = " (or months, years, expiry)" * (slot == "time")
        yield (
            f"no column gives the {slot}. Name one with --col {key}=NAME{also}, "
            f"or give {flags_for(slot, short=False)} for every row."
        )
    if slots:
        yield f"{_list_columns(header)}\n{instead}".strip()


def _list_columns(header: Sequence[str]) -> str:
    names = ", ".join(quoted(name.strip()) for name in header[:30])
    return f"The columns are {names}{', ...' * (len(header) > 30)}."
