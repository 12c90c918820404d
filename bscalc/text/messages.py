"""The one type for all that is said on stderr."""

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
