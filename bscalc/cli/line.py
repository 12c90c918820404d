"""A command line as a command gets it: its arguments, and the faults that are found in them."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple, TypeVar

from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.reading.inputs import INPUTS
from bscalc.reading.reader import Parser, Reader
from bscalc.text.phrases import quoted

T = TypeVar("T")


class Argument(NamedTuple):
    """One thing that was typed: a flag with its value, or a value alone."""

    key: str  # in INPUTS, or the name of a command's field
    name: str  # what a message calls it: its flag, or its place in the order
    text: str  # for a flag that takes no value, its own name without the dashes
    position: int = 0  # of its value among the words
    word: str = ""  # as it was typed, if it had no flag

    def __str__(self) -> str:
        return self.name if self.name == f"--{self.text}" else f"{self.name} {quoted(self.text)}"


class CommandLine(NamedTuple):
    """Only its faults and its reader's messages grow, so that one run reports them all."""

    inputs: Sequence[Argument]  # those of INPUTS
    ranges: Sequence[Argument]  # more of those, which are typed as FROM:TO:STEP
    own: Sequence[Argument]  # the command's other flags and values
    excused: Collection[str]  # slots whose absence a fault accounts for
    order: str  # what the values with no flag stand for, as in SPOT STRIKE [YIELD]
    example: str
    can_vary: Collection[str]  # the slots that may be given several values, if it has --over
    reader: Reader
    faults: list[str]

    @property
    def slots(self) -> set[str]:
        """The inputs that were given one value."""
        return {INPUTS[each.key].slot for each in self.inputs}

    def arguments(self, key: str) -> list[Argument]:
        return [each for each in (*self.inputs, *self.own) if each.key == key]

    def peek(self, slot: str) -> list[Any]:
        """Return what is given for an input, before it is read. `read_inputs` reports any fault."""
        given = (each for each in self.inputs if INPUTS[each.key].slot == slot)
        values = (read_quietly(each, self.reader) for each in given)
        return [value for value in values if value is not None]

    def fail(self, text: str, with_example: bool = False) -> None:
        self.faults.extend([text, self.example] if with_example else [text])

    def read(self, argument: Argument, parser: Parser[T]) -> T | None:
        """Parse an argument. If it cannot be read, record the fault and return None."""
        return self.attempt(argument, lambda text: self.reader.read(parser, argument.name, text))

    def attempt(self, argument: Argument, read: Callable[[str], T]) -> T | None:
        """Do the same with a function whose errors say for themselves what they are about."""
        try:
            return read(argument.text)
        except InputError as error:
            self.fail(str(error))
            return None

    def finish_reading(self) -> None:
        """Raise every fault so far. If there is none, print the parsers' notes and warnings."""
        if self.faults:
            faults = sorted(dict.fromkeys(self.faults), key=lambda text: text == self.example)
            self.faults.clear()
            raise InputError("\n".join(faults))
        say(*self.reader.messages)
        self.reader.messages.clear()


def read_quietly(argument: Argument, reader: Reader) -> Any:
    """Parse an input with no note and no fault. Return None if it cannot be read."""
    try:
        return INPUTS[argument.key].parser(argument.text, Reader(reader.conventions))
    except InputError:
        return None


def slot_of(place: str) -> str:
    """Return what a name in an order, such as SPOT or [YIELD], stands for."""
    return place.strip("[].").lower()


def describe_use(name: str, metavar: str | None) -> str:
    """Complain of a flag that lacks its value, or that has one and takes none."""
    if metavar:
        return f"{name} needs a value after it: {name} {metavar}."
    return f"{name} takes no value. For yes, type just {name}; for no, leave it out."
