"""Pieces of a message."""

from collections.abc import Iterable

from bscalc.text.figures import echoed


def printable(text: str) -> str:
    """Text that cannot steer a terminal: control characters are shown as escapes."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(text: str) -> str:
    """What the user typed, for a message."""
    return f"'{printable(text if len(text) <= 60 else text[:57] + '...')}'"


def listed(items: Iterable[str], last: str = "and") -> str:
    *rest, final = items
    return f"{', '.join(rest)} {last} {final}" if rest else final


def did_you_mean(near: list[str]) -> str:
    return f" Did you mean {near[0]}?" if near else ""


def counted(count: float, noun: str) -> str:
    return f"{echoed(count)} {noun}{'' if count == 1 else 's'}"
