"""Pieces of a message."""

from collections.abc import Iterable

from bscalc.text.figures import echoed, trimmed


def printable(text: str) -> str:
    """Show control characters as escapes, so that the text cannot steer a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(text: str) -> str:
    """Put what the user typed in quotes, for a message."""
    return f"'{printable(text if len(text) <= 60 else text[:57] + '...')}'"


def listed(items: Iterable[str], last: str = "and") -> str:
    *rest, final = items
    return f"{', '.join(rest)} {last} {final}" if rest else final


def find_misspelling(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that the word is one slip of the fingers from, or the start of.

    Anything looser leads away: digital is not digits, and normal is not format.
    """
    choices = list(choices)
    near = [choice for choice in choices if _one_slip_apart(word, choice)]
    near += [choice for choice in choices if len(word.strip("-")) > 2 and choice.startswith(word)]
    return near[0] if near else None


def _one_slip_apart(a: str, b: str) -> bool:
    """Say whether a letter is changed, left out, added, or swapped with the next."""
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def did_you_mean(choice: str | None) -> str:
    return f" Did you mean {choice}?" if choice else ""


def counted(count: float, noun: str) -> str:
    return f"{echoed(count)} {noun}{'' if count == 1 else 's'}"


def format_years(years: float) -> str:
    return f"{trimmed(years)} year{'' if trimmed(years) == '1' else 's'}"
