"""What is known about how a piece of text was written."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, TypeVar

from bscalc.core.errors import InputError
from bscalc.reading.clocks import Moment
from bscalc.text.phrases import Remark, quoted

T = TypeVar("T")
UNSETTLED = "unsettled"  # as a decimal mark or an order of dates: the text could have either


class AmbiguousError(InputError):
    """The text has two readings, and the `Style` field named by `setting` would pick one."""

    def __init__(self, message: str, setting: str) -> None:
        super().__init__(message)
        self.setting = setting


@dataclass(eq=False, repr=False)
class Style:
    """On the command line nothing is known but the day. A file may settle the rest."""

    # That dates count from. While it is None, a date is checked but the wait until it is 0.
    on: Moment | None = field(default_factory=lambda: Moment(date.today()))
    mark: str | None = None  # the decimal mark, "." or ","
    date_order: str | None = None  # "dmy" or "mdy"
    bare: Literal["percent", "decimal"] | None = None  # the unit of a vol or rate with no % sign
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def remarks(self) -> list[Remark]:
        """What the parsers had to say of the text that was read in this style."""
        warnings: list[Remark] = [("warning", each) for each in self.warnings]
        return [*warnings, *(("note", each) for each in self.notes)]

    def fresh(self) -> "Style":
        """The same conventions, with remarks of its own and none so far."""
        return replace(self, warnings=[], notes=[])

    def read(self, parser: "Callable[[str, Style], T]", name: str, text: str, link: str = " ") -> T:
        """Run the parser, and name the input and its text in whatever it has to say."""
        counts = [(said, len(said)) for said in (self.warnings, self.notes)]
        try:
            if not text.strip():
                raise InputError("is empty. Give it a value.")
            value = parser(text, self)
        except InputError as error:
            error.args = (f"{name} {quoted(text)}{link}{error}",)
            raise
        for said, known in counts:
            said[known:] = [f"{name} {quoted(text)}{link}{new}" for new in said[known:]]
        return value

    def read_part(self, parser: "Callable[[str, Style], T]", part: str, text: str) -> T:
        """The same for one part of a text, such as a dividend's time."""
        return self.read(parser, f"has the {part}", text, ", which ")
