"""Lines among the rows that are not options: titles, units, totals, headers and prose."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Literal

from bscalc.commands.batch.source.cells import Column
from bscalc.commands.batch.source.columns import can_be_read
from bscalc.commands.batch.source.names import Meaning, is_known, look_up_name, result_key
from bscalc.commands.batch.source.stored import Covered
from bscalc.core.option import SIDES, Side
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.numbers import is_number
from bscalc.reading.reader import Conventions
from bscalc.reading.times import UNITS
from bscalc.text.phrases import fold_name

LineKind = Literal["side", "title", "row of units", "totals row", "header"]
_TOTAL_WORDS = "total|sum|summe|gesamt|average|合计|總計|总计|合計"
_TOTAL = rf"\W*(?i:(?:(?:grand|sub|net)[ -]?)?(?:{_TOTAL_WORDS})(?:s|es)?)"
_TOTAL_AMONG_WORDS = rf"{_TOTAL}\b.*|.* (?i:totals?)\W*"
_BANNER = r"\W*(calls?|puts?)(?: options?)?\W*"
_UNIT = r"[$€£¥-]?|[a-z]{3}|c/p|call/put|date|text|decimal|[ymd/.-]{6,10}|.*(?:%|percent|bps?).*"
_TIME_WORDS = (
    r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d*|\d+(?:[-/.]\d+){2}"
    r"|\d+\W?(?:d|days?|dte|weeks?|months?|years?)\b"
)


def filled_cells(cells: Iterable[str]) -> list[str]:
    """Return the cells that are not empty. A merged cell counts once."""
    return [cell.strip() for cell in cells if cell.strip() and not isinstance(cell, Covered)]


def side_named_by(filled: Sequence[str]) -> Side | None:
    """Return the side of a line that says only "calls" or "puts"."""
    match = len(set(filled)) == 1 and re.fullmatch(_BANNER, filled[0].lower())
    return SIDE_WORDS[match[1]] if match else None


def find_time_words(title: str) -> tuple[str, ...]:
    """Return the words of a title that could give an expiry."""
    return tuple(re.findall(_TIME_WORDS, title.lower()))


def is_header(cells: Sequence[str]) -> bool:
    filled = filled_cells(cells)
    known = {fold_name(cell) for cell in filled if is_known(cell)}
    return len(known) > 1 and 2 * sum(map(is_number, filled)) < len(filled)


def classify_line(cells: Sequence[str], header: Sequence[str]) -> LineKind | None:
    """Say what a line is, if it does not look like an option. Earlier results are passed over."""
    named = list(zip_longest(header, cells, fillvalue=""))
    filled = filled_cells(cell for name, cell in named if not result_key(name))
    if not filled:
        return None
    if side_named_by(filled):
        in_a_known_column = any(is_known(name) and _is_an_input(name, cell) for name, cell in named)
        return None if filled[0].lower() in SIDES and in_a_known_column else "side"
    if len(header) == 1 or any(_is_an_input(name, cell) for name, cell in named if cell):
        return None
    if _is_totals(filled, named):
        return "totals row"
    if any(map(is_number, filled)):
        return None
    if _is_units(filled):
        return "row of units"
    if is_header(filled):
        return "header"
    return "title" if _is_title(filled, len(header)) else None


def _is_totals(filled: Sequence[str], named: Sequence[tuple[str, str]]) -> bool:
    """Nobody adds up strikes, so "Total SA" with a strike is an option on a company."""
    has_a_strike = any(
        is_number(cell) and look_up_name(name) == Meaning("strike") for name, cell in named
    )
    label = rf"{_TOTAL}\W*" if has_a_strike else _TOTAL_AMONG_WORDS
    return any(re.fullmatch(label, cell) for cell in filled)


def _is_units(filled: Sequence[str]) -> bool:
    """Any three letters may be a currency, so at least one cell must be more telling."""
    units = [cell.lower().strip("()[] ") for cell in filled]
    is_telling = any(not each.isalpha() or each in (*UNITS, "usd", "eur") for each in units)
    return is_telling and all(re.fullmatch(_UNIT, each) or each in UNITS for each in units)


def _is_title(filled: Sequence[str], width: int) -> bool:
    """A title has few cells. But one cell may also be a whole row with the wrong separator."""
    pieces = re.split(r"[;,|\t]" if find_time_words(filled[0]) else r"[;,|\s]+", filled[0])
    is_run_together = sum(map(is_number, pieces)) >= max(len(pieces) / 2, 2)
    return len(set(filled)) <= max(width // 3, 1) and not is_run_together


def is_a_label(cells: Sequence[str], header: Sequence[str]) -> bool:
    """Say whether a line that is just above a header is words and a value, as Days,30 is."""
    filled = filled_cells(cells)
    if len(filled) != 2 or is_number(filled[0]) or _is_an_input(header[0], cells[0]):
        return False
    return len(cells) != len(header) or (is_known(header[0]) and bool(cells[0].strip()))


def _is_an_input(name: str, cell: str) -> bool:
    """Say whether a cell is a side, a symbol, a date or the like, as even a damaged row has."""
    meaning = look_up_name(name)
    if not meaning or is_number(cell):
        return cell.strip().lower() in SIDES
    return can_be_read(Column(meaning.key, 0, name, Conventions(on=None)), [[cell]])


def is_prose(cells: Sequence[str], width: int) -> bool:
    """Say whether a line is words, with no number in a cell of its own, and not shaped as a row."""
    filled, is_a_rows_width = filled_cells(cells), len(cells) == width
    if any(map(is_number, filled)) or (is_a_rows_width and len(filled) > 1):
        return False
    text = " ".join(filled)
    words = len(re.findall(r"[^\W\d_]{2,}", text[:400]))
    if len(filled) == 1 and width > 1:
        is_remark = words >= 2 and bool(re.search(r"[:©*]|\.$", text))
        return is_remark or words >= (4 if is_a_rows_width else 2)
    return words >= 5
