"""Running a parser: the conventions that it follows, and the messages that it leaves."""

from collections.abc import Callable
from datetime import date
from typing import Literal, NamedTuple, TypeVar

from bscalc.core.errors import InputError
from bscalc.reading.clocks import Moment
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import quoted

T = TypeVar("T")
Parser = Callable[[str, "Reader"], T]
UNSETTLED = "unsettled"  # as a decimal mark or an order of dates: the text could have either


class AmbiguousError(InputError):
    """The text has two readings. `convention` names the field of Conventions that picks one."""

    def __init__(self, message: str, convention: str) -> None:
        super().__init__(message)
        self.convention = convention


class Conventions(NamedTuple):
    """What is known of how text was written. A command line gives only the day; a file may
    settle the rest."""

    on: Moment | None  # that dates count from. If None, a date is checked but the wait is 0
    mark: str | None = None  # the decimal mark, "." or ","
    date_order: str | None = None  # "dmy" or "mdy"
    bare: Literal["percent", "decimal"] | None = None  # the unit of a vol or rate with no % sign


class Reader:
    """Runs parsers under one set of conventions, and collects their notes and warnings."""

    def __init__(self, conventions: Conventions | None = None) -> None:
        self.conventions = conventions or Conventions(on=Moment(date.today()))
        self.messages: list[Message] = []

    def with_mark(self, mark: str) -> "Reader":
        """Return a reader with another decimal mark, whose messages go to the same list."""
        reader = Reader(self.conventions._replace(mark=mark))
        reader.messages = self.messages
        return reader

    def warn(self, text: str) -> None:
        self.messages.append(warning(text))

    def note(self, text: str) -> None:
        self.messages.append(note(text))

    def read(self, parser: Parser[T], name: str, text: str, link: str = " ") -> T:
        """Run the parser, and put the input's name and text before whatever it has to say."""
        known = len(self.messages)
        try:
            if not text.strip():
                raise InputError("is empty. Give it a value.")
            value = parser(text, self)
        except InputError as error:
            error.args = (f"{name} {quoted(text)}{link}{error}",)
            raise
        self.messages[known:] = [
            Message(new.kind, f"{name} {quoted(text)}{link}{new.text}")
            for new in self.messages[known:]
        ]
        return value

    def read_part(self, parser: Parser[T], part: str, text: str) -> T:
        """Read one part of a longer text, such as a dividend's time."""
        return self.read(parser, f"has the {part}", text, ", which ")
