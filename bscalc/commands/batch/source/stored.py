"""A workbook's cells as text, so that they take the same path as a CSV file's."""

import re
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any

_LITERAL = r'"[^"]*"|\\.|\[[^]]*]'  # in a format: text, a colour, a locale or a condition


class Stored(str):
    """A number, date or truth value: its text, and what a workbook needs to store it again."""

    __slots__ = ("number_format", "value")  # a dict for each cell would treble a chunk's memory
    value: Any
    number_format: str


class Unsaved(str):
    """The text of a formula whose value the workbook does not hold."""


class Uncalculated(Unsaved):
    """The same, where the program that wrote the workbook put 0 in place of the value."""


class Covered(str):
    """The text of a merged cell, in a column after its first."""


class Unsettled(str):
    """A cell that an earlier run could not read. It is still in doubt, however it now looks."""

    reason: str


def store_value(value: Any, number_format: str) -> Stored:
    cell = Stored(_format_value(value, number_format))
    cell.value, cell.number_format = value, number_format
    return cell


def _format_value(value: Any, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        shows_a_clock = "h" in re.sub(_LITERAL, "", number_format).lower()
        return value.isoformat(" ").removesuffix("" if shows_a_clock else " 00:00:00")
    if not isinstance(value, int | float) or number_format == "General":
        return str(value)
    # Every digit is kept, whatever the format hides. A % in quotes is only a label.
    section = _choose_section(value, number_format)
    pattern = re.sub(_LITERAL, "", section)
    whole, _, fraction = f"{Decimal(repr(value)).scaleb(2 * ('%' in pattern)):f}".partition(".")
    zeros = re.search(r"\.(0+)", pattern)
    fraction = fraction.rstrip("0").ljust(len(zeros[1]) if zeros else 0, "0")
    return f"{whole}.{fraction}".rstrip(".") + ("%" if "%" in section else "")


def _choose_section(value: float, number_format: str) -> str:
    """Return the part of a format that shows this value, without its padding.

    Unless they have conditions, the parts are for a value above 0, below 0, and 0.
    """
    tokens = re.findall(rf"{_LITERAL}|[_*].|.", number_format)
    shown = "".join("\0" if token == ";" else token for token in tokens if token[0] not in "_*")
    sections = shown.split("\0")[:3]
    usual = {1: [True], 2: [value >= 0, True], 3: [value > 0, value < 0, True]}[len(sections)]
    for section, is_meant in zip(sections, usual, strict=True):
        if condition := re.search(r"\[([<>=]{1,2})\s*(-?\d*\.?\d+)]", section):
            limit = float(condition[2])
            is_meant = ("<" if value < limit else ">" if value > limit else "=") in condition[1]
        if is_meant:
            return section
    return sections[-1]


def as_stored(text: str) -> str:
    """Return the number or date that would be read back as just this text; else the text."""
    if match := re.fullmatch(r"(-?(?:0|[1-9][0-9]{0,14})(?:\.([0-9]{1,20}))?)(%?)", text):
        number, places, sign = match.groups("")
        value = float(f"{number}e-2" if sign else number) if places or sign else int(number)
        cell = store_value(value, "General")
        if cell != text:
            cell = store_value(value, f"0.{'0' * len(places)}".rstrip(".") + sign)
        return cell if cell == text else text
    if re.fullmatch(r"2[0-9]{3}-[01][0-9]-[0-3][0-9]", text):
        with suppress(ValueError):
            return store_value(datetime.fromisoformat(text), "yyyy-mm-dd")
    return text
