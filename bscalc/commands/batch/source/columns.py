"""Which column feeds which input. Where that is in doubt, the message gives the --col to type."""

import shlex
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from bscalc.commands.batch.source.cells import Column, Fault, Rows, tidied
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, QUOTE_KEYS, TIME_KEYS
from bscalc.commands.batch.source.names import folded, is_known, marks_percent, meaning_of
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.errors import InputError
from bscalc.reading.dates import is_date
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.inputs import flags_for
from bscalc.reading.numbers import is_number
from bscalc.reading.style import Style
from bscalc.results.quantities import what_needs_only
from bscalc.text.phrases import listed, printable, quoted

DATED = "dated"
IGNORE = "none"  # --col vol=none
CARRY_COLUMNS = ("yield", "foreign_rate", "divs")
FROM_SYMBOL = ("type", "strike", "time")


Pins = dict[str, list[Column]]  # by input: what --col names, which for "none" is no column


def column_at(position: int, key: str, header: Sequence[str], style: Style) -> Column:
    name = header[position]
    percent = key in LIMITS and marks_percent(name) and not is_number(name)
    return Column(key, position, name, replace(style, bare="percent" if percent else None))


def pins_of(
    chosen: Mapping[str, str], header: Sequence[str], names: Sequence[str], style: Style
) -> Pins:
    """`names` are the header's, with any units from the row below it."""
    pins: Pins = {}
    for key, name in chosen.items():
        positions = _positions(key, name, header)
        if any(is_number(header[at]) for at in positions) and not any(map(is_known, header)):
            raise InputError(
                "the table starts with numbers. Add a first line that names the columns."
            )
        columns = [column_at(position, key, names, style) for position in positions]
        pins.setdefault(KINDS[key].slot, []).extend(columns)
    return pins


def _positions(key: str, name: str, header: Sequence[str]) -> list[int]:
    exact = [index for index, each in enumerate(header) if each.strip() == name]
    alike = [index for index, each in enumerate(header) if folded(each) == folded(name) != ""]
    if exact or alike:
        return exact or alike
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(header):
        return [int(name) - 1]
    if name.lower() == IGNORE:
        return []
    raise InputError(
        f"--col {key}={printable(name)} names no column. Give a name or a position from 1 "
        f"to {len(header)}.\n{_all_columns(header)}"
    )


def recognised(header: Sequence[str], rows: Rows, style: Style) -> list[Column]:
    """Every column whose name bscalc knows."""
    readable, fallbacks = [], []
    for position, name in enumerate(header):
        if not (meaning := meaning_of(name)):
            continue
        key, cells = meaning.key, [row[position].strip().lower() for row in rows]
        if key == "divs" and any(cell.endswith("%") for cell in cells):
            key = "yield"
        column = column_at(position, key, header, style)._replace(spare=meaning.spare)
        if not rows or can_be_read(column, rows):
            if not rows or _is_plainly(column, rows):
                readable.append(column)
            else:  # under a name that can only mean the type, it still wins over a flag
                is_named = folded(name) == "type" or not meaning.loose
                fallbacks.append(column._replace(spare=meaning.spare or not is_named))
        elif key in ("strike", "type") and _holds_exercise(column, cells):
            readable.append(column._replace(key="exercise"))
        elif not meaning.loose:
            fallbacks.append(column)
    # With no rival, one that cannot be read is used all the same, and its rows say why not.
    taken = {each.slot for each in readable}
    return readable + [each for each in fallbacks if each.slot not in taken]


def _is_plainly(column: Column, rows: Rows) -> bool:
    """A side among other words, or a symbol with spaces, may be only a description of the row."""
    if column.key == "symbol":
        return any(each and each.form != "spaced" for each in column.read_in(rows, Contract))
    return column.key != "type" or any(
        tidied(row[column.position]).lower() in SIDE_WORDS for row in rows
    )


def _holds_exercise(column: Column, cells: Sequence[str]) -> bool:
    """A column called Exercise may be the strike, and one called Type the side, but need not be."""
    letters = ("a", "e") if folded(column.name) == "exercise" else ()
    return any(cell in ("american", "european", *letters) for cell in cells)


def can_be_read(column: Column, rows: Rows) -> bool:
    """Whether some cell suits the input, however its unit and its date are settled."""
    cells = dict.fromkeys(row[column.position] for row in rows)
    for order in ("dmy", "mdy"):
        style = Style(None, ".", order, "decimal")
        values = (column.read_cell(cell, style) for cell in cells)
        if any(value is not None and not isinstance(value, Fault) for value in values):
            return True
    return False


def choose_columns(
    header: Sequence[str],
    rows: Rows,
    known: Sequence[Column],
    pins: Pins,
    flags: Collection[str],
    needed: Sequence[str],
    has_banner: bool,
) -> dict[str, Column]:
    """The column for each input that has one. `flags` has the inputs that flags give."""
    iv = "price" in needed
    found = _by_input(known, pins, flags, needed)
    if "on" in found and "time" not in pins:  # days left could be from any day; a date is sure
        dates = [each for each in found.get("time", ()) if each.key == "expiry"]
        found |= {"time": dates} if dates else {}
    used = ["type", "spot", "strike", "rate", "time", *([] if iv else ["vol"])]
    others = (
        each.slot
        for each in KINDS.values()
        if each.slot not in (*used, "vol", *QUOTE_KEYS, "symbol")
    )
    used += [*others, *(_price_slots(found, pins) if iv else ())]
    if any(slot not in found for slot in FROM_SYMBOL) or len(found.get("symbol", ())) == 1:
        used.append("symbol")
    candidates = {slot: found[slot] for slot in used if slot in found}
    if "on" in flags or not has_dates([each for own in candidates.values() for each in own], flags):
        candidates.pop("on", None)
    supplied = _supplied(candidates, flags) | ({"type"} if has_banner else set())
    faults = [
        *_doubled(candidates, header, flags),
        *_unitless(candidates.get("time", []), header, rows),
        *_missing(
            [slot for slot in needed if slot not in supplied],
            header,
            "" if iv else what_needs_only(supplied) * ("type" in supplied),
        ),
    ]
    if faults:
        raise InputError("\n".join(faults))
    return {slot: column for slot, (column,) in candidates.items()}


def has_dates(columns: Iterable[Column], flags: Collection[str]) -> bool:
    """Whether anything counts from a day."""
    keys = {each.key for each in columns}
    by_symbol = "symbol" in keys and keys.isdisjoint(TIME_KEYS)
    return by_symbol or DATED in flags or not keys.isdisjoint(("expiry", "divs"))


def _by_input(
    known: Sequence[Column], pins: Pins, flags: Collection[str], needed: Collection[str]
) -> dict[str, list[Column]]:
    taken = {column.position for columns in pins.values() for column in columns}
    usual: dict[str, list[Column]] = {}
    spare: dict[str, list[Column]] = {}
    for column in known:
        if column.position not in taken and column.slot not in pins:
            (spare if column.spare else usual).setdefault(column.slot, []).append(column)
    found = usual | {slot: columns for slot, columns in pins.items() if columns}
    lacking = set(needed) - _supplied(found, flags)
    for slot, columns in spare.items():
        gives = _supplied([slot, "bid", "ask"] if slot in ("bid", "ask") else [slot], ())
        if slot not in found and lacking & gives:
            found[slot] = columns
    return found


def _supplied(slots: Collection[str], flags: Collection[str]) -> set[str]:
    supplied = {*slots, *flags, *(FROM_SYMBOL if "symbol" in slots else ())}
    if "last" in supplied or {"bid", "ask"} <= supplied:
        supplied.add("price")
    return supplied


def _price_slots(found: Mapping[str, list[Column]], pinned: Collection[str]) -> list[str]:
    """A price column is used first, then the middle of bid and ask, then the last trade."""
    groups = [["price"], ["bid", "ask"], ["last"]]
    groups = [group for group in groups if all(slot in found for slot in group)]
    first = next((group for group in groups if any(slot in pinned for slot in group)), None)
    groups = groups[groups.index(first) :] if first else groups
    # The later ones only fill gaps, so one that is doubled is passed over.
    later = [group for group in groups[1:] if all(len(found[slot]) == 1 for slot in group)]
    return [slot for group in groups[:1] + later for slot in group]


def _doubled(
    candidates: Mapping[str, list[Column]], header: Sequence[str], flags: Collection[str]
) -> Iterator[str]:
    for slot, columns in candidates.items():
        if len(columns) > 1:
            choices = [f"--col {each.key}={handle_of(each, header)}" for each in columns[:6]]
            if slot in flags:
                choices.append(f"--col {columns[0].key}={IGNORE} to go by the flag")
            yield (
                f"{listed(each.label for each in columns[:6])} could each be the {slot}. "
                f"Add {listed(choices, 'or')}."
            )


def _unitless(columns: Sequence[Column], header: Sequence[str], rows: Rows) -> Iterator[str]:
    """A time column with a name that gives no unit, and cells that give none either."""
    for column in columns:
        cells = [row[column.position] for row in rows if not column.is_blank(row[column.position])]
        bare = cells and all(is_number(cell) and not is_date(cell) for cell in cells)
        if bare and column.key in ("expiry", "term"):
            name = handle_of(column, header)
            yield (
                f"{column.label} has numbers like {quoted(cells[0])} with no unit. "
                f"Add --col years={name} or --col days={name}; or, if they are a spreadsheet's "
                "numbers for dates, format the column as dates and save it again."
            )


def handle_of(column: Column, header: Sequence[str]) -> str:
    """The column's name if that is enough to tell it by, else its position."""
    name = column.name.strip()
    unique = [folded(each) for each in header].count(folded(name)) == 1
    return shlex.quote(name) if unique and name.isprintable() else str(column.position + 1)


def _missing(slots: Sequence[str], header: Sequence[str], instead: str) -> Iterator[str]:
    for slot in slots:
        key = "days" if slot == "time" else slot
        also = " (or months, years, expiry)" * (slot == "time")
        yield (
            f"no column gives the {slot}. Name one with --col {key}=NAME{also}, "
            f"or give {flags_for(slot, short=False)} for every row."
        )
    if slots:
        yield f"{_all_columns(header)}\n{instead}".strip()


def _all_columns(header: Sequence[str]) -> str:
    names = ", ".join(quoted(name.strip()) for name in header[:30])
    return f"The columns are {names}{', ...' * (len(header) > 30)}."
