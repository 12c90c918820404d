"""A command: a function that takes its command line, and whole groups of flags.

Typer wants one function parameter for each flag, which would repeat every flag in every
command. Here a group is a NamedTuple whose defaults declare its flags.
"""

import io
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from bscalc.cli.line import CommandLine, Fault, FaultyLineError, as_typed
from bscalc.cli.vocabulary import Field, Vocabulary
from bscalc.cli.words import WordSorter
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.reading.inputs import HIDDEN, INPUTS

USUAL_ORDER = "SPOT STRIKE VOL RATE TIME [YIELD]"
_MOST_ROUNDS = 3  # of mending a line, since one fault may hide another


class Command:
    def __init__(
        self,
        function: Callable[..., None],
        example: str,
        without: Collection[str],
        hidden: Collection[str],
        order: str,
    ) -> None:
        self.function, self.example, self.order = function, example, order
        self.name = function.__name__
        self._without, self._hidden = without, hidden
        self._groups = {name: x for name, x in function.__annotations__.items() if name != "return"}

    @property
    def fields(self) -> list[Field]:
        """One for each flag that this command takes."""
        fields = (field for group in self._groups.values() for field in _list_fields(group))
        return [
            each._replace(flag=each.flag._replace(section=HIDDEN))
            if each.key in self._hidden
            else each
            for each in fields
            if each.key not in self._without
        ]

    @property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.fields, self._without)

    def run(self, words: Sequence[str]) -> None:
        try:
            self._call(words, is_trial=False)
        except FaultyLineError as error:
            raise InputError(self.explain(error)) from None

    def explain(self, error: FaultyLineError) -> str:
        """List the faults. If each has one remedy, end with the corrected line, once it has been
        seen to run. Any more faults that it turns out to have join the list."""
        faults = list(error.faults)
        for _ in range(_MOST_ROUNDS):
            if error.corrected is None:
                break
            further = self._try(error.corrected)
            if not further:
                line = as_typed(self.name, error.corrected)
                return "\n".join([*(each.text for each in faults), "Try:", line])
            error = further
            faults += error.faults
        example = [f"Example: {self.example}"] if any(x.wants_example for x in faults) else []
        return "\n".join([*dict.fromkeys(each.text for each in faults), *example])

    def _try(self, words: Sequence[str]) -> FaultyLineError | None:
        """Run a line in silence, and return what is wrong with it."""
        nowhere = io.TextIOWrapper(io.BytesIO(), "utf-8")
        try:
            with redirect_stdout(nowhere), redirect_stderr(nowhere):
                self._call(words, is_trial=True)
        except FaultyLineError as error:
            return error
        except InputError as error:
            return FaultyLineError([Fault(str(error))], None)
        except (NoAnswerError, SystemExit):  # the line is sound, though the answer is no
            pass
        return None

    def _call(self, words: Sequence[str], is_trial: bool) -> None:
        vocabulary = self.vocabulary
        line = CommandLine(
            self.name,
            self.order.split(),
            is_trial,
            runs=lambda other: not is_trial and self._try(other) is None,
            takes_over="--over" in vocabulary.own,
        )
        WordSorter(line, vocabulary).sort(words)
        _read_the_day(line)
        groups = {name: _read_group(group, line) for name, group in self._groups.items()}
        try:
            self.function(**groups)
        except InputError as error:
            if line.faults:  # which the command had not come to yet
                line.fail(str(error))
                line.finish_reading()
            raise


def _list_fields(group: Any) -> Iterator[Field]:
    if group is CommandLine:
        return (Field(group, each.key, flag) for each in INPUTS.values() for flag in each.flags)
    return (Field(group, key, flag) for key, flag in group._field_defaults.items())


def _read_the_day(line: CommandLine) -> None:
    """Read --on first, since every date counts from it."""
    for on in line.peek("on")[:1]:
        line.reader.conventions = line.reader.conventions._replace(on=on)


def _read_group(group: Any, line: CommandLine) -> Any:
    """Fill in a group. A flag with no parser gives its Arguments; one that is absent, None."""
    if group is CommandLine:
        return line
    values: dict[str, Any] = {}
    for key, flag in group._field_defaults.items():
        arguments = [each for each in line.own if each.key == key]
        found = [line.read(each, flag.parser) if flag.parser else each for each in arguments]
        if flag.metavar is None:
            values[key] = bool(found)
        else:
            values[key] = found if flag.repeats else next(iter(found), None)
    return group(**values)


def command(
    example: str,
    without: Collection[str] = (),
    hidden: Collection[str] = (),
    order: str = USUAL_ORDER,
) -> Callable[[Callable[..., None]], Command]:
    """Declare a command.

    `example` ends its help. `without` has the keys of the flags that it does not take, and `hidden`
    of those that its help leaves out. `order` says what values with no flag stand for.
    """
    return lambda function: Command(function, example, without, hidden, order)
