"""A workbook's cells as text, so that they take the same path as a CSV file's."""

import re
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any


class Stored(str):
    """A number, date or truth value: its text, and what a workbook needs to store it again."""

    value: Any
    number_format: str


class Unsaved(str):
    """The text of a formula whose value the workbook does not hold."""


def stored(value: Any, number_format: str) -> Stored:
    cell = Stored(_text(value, number_format))
    cell.value, cell.number_format = value, number_format
    return cell


def _text(value: Any, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if not isinstance(value, int | float) or number_format == "General":
        return str(value)
    # Every digit is kept, whatever the format hides. A % in quotes is only a label.
    pattern = re.sub(r'"[^"]*"|\\.|\[[^]]*]', "", number_format).split(";")[0]
    whole, _, fraction = f"{Decimal(repr(value)).scaleb(2 * ('%' in pattern)):f}".partition(".")
    zeros = re.search(r"\.(0+)", pattern)
    fraction = fraction.rstrip("0").ljust(len(zeros[1]) if zeros else 0, "0")
    return f"{whole}.{fraction}".rstrip(".") + ("%" if "%" in number_format else "")


def as_stored(text: str) -> str:
    """The number or date that would be read back as just this text; else the text itself."""
    if match := re.fullmatch(r"(-?(?:0|[1-9][0-9]{0,14})(?:\.([0-9]{1,20}))?)(%?)", text):
        number, places, sign = match.groups("")
        value = float(f"{number}e-2" if sign else number) if places or sign else int(number)
        cell = stored(value, "General")
        if cell != text:
            cell = stored(value, f"0.{'0' * len(places)}".rstrip(".") + sign)
        return cell if cell == text else text
    if re.fullmatch(r"2[0-9]{3}-[01][0-9]-[0-3][0-9]", text):
        with suppress(ValueError):
            return stored(datetime.fromisoformat(text), "yyyy-mm-dd")
    return text
