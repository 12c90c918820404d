"""Pieces of a message."""

from collections.abc import Iterable, Sequence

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


def find_misspellings(word: str, choices: Iterable[str]) -> list[str]:
    """Return the choices that the word is the start of; or else one slip of the fingers from.

    Anything looser leads away: digital is not digits, and normal is not format.
    """
    choices = list(choices)
    near = [choice for choice in choices if _one_slip_apart(word, choice)]
    begun = [choice for choice in choices if len(word) > 2 and choice.startswith(word)]
    return [choice for choice in begun if choice in near] or begun or near


def fold_name(name: str) -> str:
    """Keep only a name's letters and digits, in lower case."""
    return "".join(filter(str.isalnum, name.lower()))


def _one_slip_apart(a: str, b: str) -> bool:
    """Say whether a letter is changed, left out, added, or swapped with the next."""
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def did_you_mean(choices: Sequence[str]) -> str:
    return f" Did you mean {listed(choices, 'or')}?" if choices else ""


def counted(count: float, noun: str) -> str:
    return f"{echoed(count)} {noun}{'' if count == 1 else 's'}"


def format_years(years: float) -> str:
    return f"{trimmed(years)} year{'' if trimmed(years) == '1' else 's'}"
