"""Which column feeds which input. Where that is in doubt, the message gives the --col to type."""

import re
import shlex
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from bscalc.batch.source.cells import Column, Fault
from bscalc.batch.source.names import folded, marks_percent, meaning_of
from bscalc.core.errors import InputError
from bscalc.reading.clocks import Moment
from bscalc.reading.dates import is_date
from bscalc.reading.fields import LIMITS, slot_of
from bscalc.reading.numbers import is_number
from bscalc.reading.style import Style
from bscalc.text.phrases import listed, misspelt, printable, quoted

IGNORE = "none"  # --col vol=none
_CARRY = ("yield", "foreign_rate", "divs")
_FROM_SYMBOL = ("type", "strike", "time")
_FLAGS = {"type": "--call or --put", "time": "-T, --days or --expiry"}

Rows = Sequence[Sequence[str]]


def choose_columns(
    header: Sequence[str],
    rows: Rows,
    chosen: Mapping[str, str],
    flags: Collection[str],
    iv: bool,
    style: Style,
) -> dict[str, Column]:
    """The column for each input that has one. `chosen` is --col; `flags` has the flags' inputs."""
    pinned: dict[str, list[Column]] = {}
    for key, name in chosen.items():
        pinned.setdefault(slot_of(key), []).extend(_pinned(key, name, header, style))
    taken = [column.position for columns in pinned.values() for column in columns]
    if any(is_number(header[position]) for position in taken):
        raise InputError("the table starts with numbers. Add a first line that names the columns.")
    found = _recognised(header, rows, taken, style) | pinned
    found = {slot: columns for slot, columns in found.items() if columns}

    needed = ["type", "spot", "strike", "rate", "time", *([] if iv else ["vol"])]
    used = [*needed, *_CARRY, *(_price_slots(found, pinned) if iv else [])]
    lacks_terms = any(slot not in found for slot in _FROM_SYMBOL)
    if lacks_terms or len(found.get("symbol", ())) == 1:
        used.append("symbol")
    candidates = {slot: found[slot] for slot in used if slot in found}

    supplied = {*candidates, *flags, *(_FROM_SYMBOL if "symbol" in candidates else ())}
    if supplied & {"bid", "last"}:
        supplied.add("price")
    missing = [slot for slot in [*needed, *(["price"] if iv else [])] if slot not in supplied]
    faults = [
        *_doubled(candidates, header, flags),
        *_unitless(candidates.get("time", []), header, rows),
        *_missing(missing, header),
    ]
    if faults:
        raise InputError("\n".join(faults))
    return {slot: column for slot, (column,) in candidates.items()}


def _column(key: str, position: int, name: str, style: Style) -> Column:
    percent = key in LIMITS and marks_percent(name)
    return Column(key, position, name, replace(style, bare="percent" if percent else None))


def _pinned(key: str, name: str, header: Sequence[str], style: Style) -> list[Column]:
    positions = [index for index, each in enumerate(header) if each.strip() == name]
    positions = positions or [
        i for i, each in enumerate(header) if folded(each) == folded(name) != ""
    ]
    if not positions and name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(header):
        positions = [int(name) - 1]
    if not positions and name.lower() != IGNORE:
        raise InputError(
            f"--col {key}={printable(name)} names no column. Give a name or a position from 1 "
            f"to {len(header)}.\n{_all_columns(header)}"
        )
    return [_column(key, position, header[position], style) for position in positions]


def _recognised(
    header: Sequence[str], rows: Rows, taken: Collection[int], style: Style
) -> dict[str, list[Column]]:
    sure: dict[str, list[Column]] = {}
    unreadable: dict[str, list[Column]] = {}
    for position, name in enumerate(header):
        meaning = meaning_of(name)
        if not meaning or position in taken:
            continue
        key = meaning.key
        if key == "divs" and any(row[position].strip().endswith("%") for row in rows):
            key = "yield"
        column = _column(key, position, name, style)
        if not rows or _can_be_read(column, rows):
            sure.setdefault(slot_of(key), []).append(column)
        elif not meaning.loose:  # with no rival it is used all the same, and its rows say why not
            unreadable.setdefault(slot_of(key), []).append(column)
    return unreadable | sure


def _can_be_read(column: Column, rows: Rows) -> bool:
    """Whether some cell suits the input, however its unit and its date are settled."""
    cells = dict.fromkeys(row[column.position] for row in rows)
    for order in ("dmy", "mdy"):
        style = Style(Moment(date.min), ".", order, "decimal")
        values = (column.read_cell(cell, style) for cell in cells)
        if any(value is not None and not isinstance(value, Fault) for value in values):
            return True
    return False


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
            choices = [f"--col {each.key}={_handle(each, header)}" for each in columns[:6]]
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
            name = _handle(column, header)
            yield (
                f"{column.label} has numbers like {quoted(cells[0])} with no unit. "
                f"Add --col years={name} or --col days={name}; or, if they are a spreadsheet's "
                "numbers for dates, format the column as dates and save it again."
            )


def _handle(column: Column, header: Sequence[str]) -> str:
    """The column's name if that is enough to tell it by, else its position."""
    name = column.name.strip()
    unique = [folded(each) for each in header].count(folded(name)) == 1
    return shlex.quote(name) if unique and name.isprintable() else str(column.position + 1)


def _missing(slots: Sequence[str], header: Sequence[str]) -> Iterator[str]:
    for slot in slots:
        key = "days" if slot == "time" else slot
        also = " (or months, years, expiry)" * (slot == "time")
        yield (
            f"no column gives the {slot}. Name one with --col {key}=NAME{also}, "
            f"or give {_FLAGS.get(slot, f'--{slot}')} for every row."
        )
    if slots:
        yield _all_columns(header)


def _all_columns(header: Sequence[str]) -> str:
    names = ", ".join(quoted(name.strip()) for name in header[:30])
    return f"The columns are {names}{', ...' * (len(header) > 30)}."


def near_misses(header: Sequence[str], columns: Mapping[str, Column]) -> Iterator[str]:
    """A warning for each unused column that looks like carry, whose absence is no error."""
    for position, name in enumerate(header):
        if meaning_of(name) or any(each.position == position for each in columns.values()):
            continue
        key = _carry_like(name[:80])
        if key and key not in columns:
            yield (
                f"column {quoted(name)} is not used. "
                f"If it is the {key}, add --col {key}={position + 1}."
            )


def _carry_like(name: str) -> str | None:
    """By whole words: mid_iv holds the letters d, i, v, but has nothing to do with dividends."""
    words = [word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+", name)]
    if any("yield" in word for word in words):
        return "yield"
    if any(word.startswith("foreign") for word in words):
        return "foreign_rate"
    if any(word in ("div", "divs") or "dividend" in word for word in words):
        return "divs"
    return misspelt(folded(name), _CARRY) or (
        "divs" if misspelt(folded(name), ["dividend"]) else None
    )
