"""The one type for all that is said on stderr."""

from collections.abc import Iterable
from typing import Literal, NamedTuple


class Message(NamedTuple):
    kind: Literal["error", "warning", "note"]
    text: str


def note(text: str) -> Message:
    """Make a message that tells the user a fact which they may not expect."""
    return Message("note", text)


def warning(text: str) -> Message:
    """Make a message that says the answer may not be the one that the user wants."""
    return Message("warning", text)


def join_as_note(sentences: Iterable[str]) -> list[Message]:
    """Make one note of several, or none if there is nothing to say."""
    first, *rest = [*sentences] or [""]
    text = " ".join([first, *(each[0].upper() + each[1:] for each in rest)])
    return [note(text)] if text else []
