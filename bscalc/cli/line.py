"""A command line as it is read: its arguments, and every fault that is found in them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from bscalc.core.errors import InputError, MistypedError
from bscalc.display.messages import say
from bscalc.reading.inputs import INPUTS
from bscalc.reading.reader import Parser, Reader
from bscalc.text.phrases import printable, quoted

T = TypeVar("T")
Fix = Mapping[int, Sequence[str]]  # the words to type in place of each of some pieces of the line


class Argument(NamedTuple):
    """One thing that was typed: a flag with its value, or a value alone."""

    key: str  # in INPUTS, or the name of a command's field; empty until a value alone is placed
    name: str  # what a message calls it: its flag, or its place in the order
    text: str  # for a flag that takes no value, its own name without the dashes
    piece: int  # its index among the pieces of the line

    def __str__(self) -> str:
        return self.name if self.name == f"--{self.text}" else f"{self.name} {quoted(self.text)}"


class Fault(NamedTuple):
    text: str
    fix: Fix | None = None  # if it has just one remedy
    wants_example: bool = False


class FaultyLineError(InputError):
    def __init__(self, faults: Sequence[Fault], corrected: list[str] | None) -> None:
        super().__init__("\n".join(each.text for each in faults))
        self.faults, self.corrected = faults, corrected


class CommandLine:
    """Faults are gathered here and raised together, so that one run reports them all."""

    def __init__(
        self,
        command: str,
        order: list[str],
        is_trial: bool,
        runs: Callable[[list[str]], bool],
        takes_over: bool,
    ) -> None:
        self.command = command
        self.order = order  # what the values with no flag stand for, as in SPOT or [YIELD]
        self.is_trial = is_trial  # whether this run only tests a line that is to be suggested
        self.runs = runs  # makes such a test
        self.takes_over = takes_over  # whether the command has --over
        self.pieces: list[list[str]] = []  # the words, grouped by argument
        self.inputs: list[Argument] = []  # those of INPUTS that have a flag
        self.values: list[Argument] = []  # those with no flag
        self.own: list[Argument] = []  # the command's other flags
        self.ranges: list[Argument] = []  # inputs that are typed as FROM:TO:STEP
        self.excused: set[str] = set()  # slots whose absence a fault accounts for
        self.faults: list[Fault] = []
        self.reader = Reader()

    @property
    def slots(self) -> set[str]:
        """The inputs that were given."""
        placed = map(slot_of, self.order[: len(self.values)])
        return {*placed, *(INPUTS[each.key].slot for each in self.inputs)}

    def texts(self, key: str) -> list[str]:
        return [each.text for each in (*self.inputs, *self.own) if each.key == key]

    def peek(self, slot: str) -> list[Any]:
        """Return what is given for an input, before it is read. `read_inputs` reports any fault."""
        given = (each for each in self.inputs if INPUTS[each.key].slot == slot)
        return [value for value in map(self.read_quietly, given) if value is not None]

    def read_quietly(self, argument: Argument) -> Any:
        """Parse an input with no note and no fault. Return None if it cannot be read."""
        try:
            return INPUTS[argument.key].parser(argument.text, Reader(self.reader.conventions))
        except InputError:
            return None

    def fail(self, text: str, fix: Fix | None = None) -> None:
        self.faults.append(Fault(text, fix))

    def read(self, argument: Argument, parser: Parser[T]) -> T | None:
        """Parse an argument. If it cannot be read, record the fault and return None."""
        return self.attempt(argument, lambda text: self.reader.read(parser, argument.name, text))

    def attempt(self, argument: Argument, read: Callable[[str], T]) -> T | None:
        """Do the same with a function whose errors say for themselves what they are about."""
        try:
            return read(argument.text)
        except MistypedError as error:
            *flag, value = self.pieces[argument.piece]
            before, _, after = value.rpartition(argument.text)
            mended = before + argument.text.replace(error.old, error.new, 1) + after
            self.fail(str(error), {argument.piece: [*flag, mended]})
        except InputError as error:
            self.fail(str(error))
        return None

    def finish_reading(self) -> None:
        """Raise every fault so far. If there is none, print the parsers' notes and warnings."""
        if self.faults:
            faults, self.faults = self.faults, []
            fixes = [each.fix for each in faults if each.fix is not None]
            merged = {piece: words for fix in fixes for piece, words in fix.items()}
            raise FaultyLineError(
                faults, self.retype(merged) if len(fixes) == len(faults) else None
            )
        say(*self.reader.messages)
        self.reader.messages.clear()

    def retype(self, fix: Fix) -> list[str]:
        """Return the words after the command, with a fix made. A new piece goes at the end."""
        pieces = dict(enumerate(self.pieces)) | dict(fix)
        return [word for words in pieces.values() for word in words]


def slot_of(place: str) -> str:
    """Return the input that a name in an order, such as SPOT or [YIELD], stands for."""
    return place.strip("[]").lower()


def as_typed(command: str, words: Sequence[str]) -> str:
    """Write a line for the user to copy into a shell."""
    import shlex

    return shlex.join(["bscalc", command, *map(printable, words)])
