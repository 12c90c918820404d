"""Lines among the rows that are not options: titles, units, totals, headers and prose."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Literal

from bscalc.commands.batch.source.cells import Column
from bscalc.commands.batch.source.columns import can_be_read
from bscalc.commands.batch.source.names import folded, is_known, meaning_of, result_key
from bscalc.commands.batch.source.stored import Covered
from bscalc.core.option import SIDES, Side
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.numbers import is_number
from bscalc.reading.style import Style
from bscalc.reading.times import UNITS

Aside = Literal["side", "title", "row of units", "totals row", "header"]
_TOTAL_WORDS = "total|sum|summe|gesamt|average|合计|總計|总计|合計"
_TOTAL = rf"\W*(?i:(?:(?:grand|sub|net)[ -]?)?(?:{_TOTAL_WORDS})(?:s|es)?)"
_TOTAL_AMONG_WORDS = rf"{_TOTAL}\b.*|.* (?i:totals?)\W*"
_BANNER = r"\W*(calls?|puts?)(?: options?)?\W*"
_UNIT = r"[$€£¥-]?|[a-z]{3}|c/p|call/put|date|text|decimal|[ymd/.-]{6,10}|.*(?:%|percent|bps?).*"
_TIME_WORDS = (
    r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d*|\d+(?:[-/.]\d+){2}"
    r"|\d+\W?(?:d|days?|dte|weeks?|months?|years?)\b"
)


def filled_in(cells: Iterable[str]) -> list[str]:
    """A merged cell counts once."""
    return [cell.strip() for cell in cells if cell.strip() and not isinstance(cell, Covered)]


def side_of(filled: Sequence[str]) -> Side | None:
    """That of a line which says only "calls" or "puts"."""
    match = len(set(filled)) == 1 and re.fullmatch(_BANNER, filled[0].lower())
    return SIDE_WORDS[match[1]] if match else None


def times_in(title: str) -> tuple[str, ...]:
    """The words of a title that could give an expiry."""
    return tuple(re.findall(_TIME_WORDS, title.lower()))


def is_header(cells: Sequence[str]) -> bool:
    filled = filled_in(cells)
    known = {folded(cell) for cell in filled if is_known(cell)}
    return len(known) > 1 and 2 * sum(map(is_number, filled)) < len(filled)


def aside_in(cells: Sequence[str], header: Sequence[str]) -> Aside | None:
    """What a line is, if it does not look like an option. Earlier results are not looked at."""
    pairs = list(zip_longest(header, cells, fillvalue=""))
    filled = filled_in(cell for name, cell in pairs if not result_key(name))
    if not filled:
        return None
    if side_of(filled):
        is_a_type = filled[0].lower() in SIDES and any(
            is_known(name) and _is_an_input(name, cell) for name, cell in pairs
        )
        return None if is_a_type else "side"
    if len(header) == 1 or any(_is_an_input(name, cell) for name, cell in pairs if cell):
        return None
    # Nobody adds up strikes, so "Total SA" with a strike is an option on a company.
    has_a_strike = any(
        is_number(cell) and meaning_of(name) == ("strike", False, False) for name, cell in pairs
    )
    totals = rf"{_TOTAL}\W*" if has_a_strike else _TOTAL_AMONG_WORDS
    if any(re.fullmatch(totals, cell) for cell in filled):
        return "totals row"
    if any(map(is_number, filled)):
        return None
    units = [cell.lower().strip("()[] ") for cell in filled]
    is_units = all(re.fullmatch(_UNIT, each) or each in UNITS for each in units)
    if is_units and any(not each.isalpha() or each in (*UNITS, "usd", "eur") for each in units):
        return "row of units"
    if is_header(filled):
        return "header"
    # One cell may be a whole row that has the wrong separator.
    pieces = re.split(r"[;,|\t]" if times_in(filled[0]) else r"[;,|\s]+", filled[0])
    is_run_together = sum(map(is_number, pieces)) >= max(len(pieces) / 2, 2)
    return "title" if len(set(filled)) <= max(len(header) // 3, 1) and not is_run_together else None


def _is_an_input(name: str, cell: str) -> bool:
    """Whether a cell is a side, a symbol, a date or the like, as even a damaged row may have."""
    meaning = meaning_of(name)
    if not meaning or is_number(cell):
        return cell.strip().lower() in SIDES
    return can_be_read(Column(meaning.key, 0, name, Style()), [[cell]])


def is_prose(cells: Sequence[str], width: int) -> bool:
    """Words with no number in a cell of its own, and not in the shape of a row."""
    filled, is_a_rows_width = filled_in(cells), len(cells) == width
    if any(map(is_number, filled)) or (is_a_rows_width and len(filled) > 1):
        return False
    text = " ".join(filled)
    words = len(re.findall(r"[^\W\d_]{2,}", text[:400]))
    if len(filled) == 1 and width > 1:
        is_remark = words >= 2 and bool(re.search(r"[:©*]|\.$", text))
        return is_remark or words >= (4 if is_a_rows_width else 2)
    return words >= 5
