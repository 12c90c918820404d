"""A command: a function that takes its command line, and whole groups of flags.

Typer wants one function parameter for each flag, which would repeat every flag in every command.
So a group is a NamedTuple whose defaults declare its flags, and Typer's function is made of them.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from inspect import Parameter, Signature
from typing import Any

import typer

from bscalc.cli.arguments import Parsed, Sorter
from bscalc.cli.exits import exit_codes
from bscalc.cli.line import Argument, CommandLine, read_quietly
from bscalc.cli.placing import place_values, split_off_ranges
from bscalc.cli.vocabulary import Field, Vocabulary
from bscalc.core.errors import InputError
from bscalc.reading.inputs import INPUTS
from bscalc.reading.reader import Reader

USUAL_ORDER = "SPOT STRIKE VOL RATE TIME [YIELD]"


@dataclass(eq=False, repr=False)  # each of which would cost start-up time
class Command:
    """Use it as a decorator."""

    example: str  # which ends its help
    without: Collection[str] = ()  # the keys of the flags that it does not take
    hidden: Collection[str] = ()  # and of those that it takes, but does not offer
    order: str = USUAL_ORDER  # what values with no flag stand for
    # If that depends on the line: this is given the command's own flags, and those values.
    reorder: Callable[[Sequence[Argument], Sequence[Argument]], str] | None = None
    can_vary: Collection[str] = ("spot", "strike", "vol", "rate", "time", "price")
    is_file: Callable[[str], bool] = lambda word: False  # such a word is taken just as it is

    def __call__(self, function: Callable[..., None]) -> "Command":
        self.function = function
        return self

    @property
    def _groups(self) -> dict[str, Any]:
        return {name: x for name, x in self.function.__annotations__.items() if name != "return"}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        fields = (field for group in self._groups.values() for field in _list_fields(group))
        taken = (each for each in fields if each.key not in self.without)
        offered = [each._replace(is_offered=each.key not in self.hidden) for each in taken]
        return Vocabulary(offered, self.without)

    def make_callback(self) -> Callable[..., None]:
        """Return the function that Typer calls. It has a parameter for each flag."""
        fields = {each.flag.name.replace("-", "_"): each for each in self.vocabulary.fields}

        def callback(context: typer.Context, loose: list[str] | None, **found: Any) -> None:
            flags = [(fields[name], value) for name, value in found.items() if value]
            with exit_codes():
                self._run(self._make_line(Parsed(context.obj, flags, loose or [])))

        loose = typer.Argument(None, metavar=self.order, hidden=True)
        parameters = [
            Parameter("context", Parameter.KEYWORD_ONLY, annotation=typer.Context),
            Parameter("loose", Parameter.KEYWORD_ONLY, default=loose, annotation=list[str]),
            *(_make_parameter(name, field) for name, field in fields.items()),
        ]
        callback.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        return callback

    def _make_line(self, parsed: Parsed) -> CommandLine:
        found = Sorter(self.function.__name__, self.vocabulary, self.is_file)
        found.sort(parsed)
        line = CommandLine(
            found.inputs,
            ranges=[],
            own=found.own,
            excused=found.excused,
            order=self.reorder(found.own, found.values) if self.reorder else self.order,
            example=f"Example: {self.example}",
            can_vary=self.can_vary if "--over" in self.vocabulary.own else (),
            reader=_make_reader(found.inputs),
            faults=found.faults,
        )
        return split_off_ranges(place_values(line, found.values))

    def _run(self, line: CommandLine) -> None:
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
        return (Field(each.key, flag, True) for each in INPUTS.values() for flag in each.flags)
    return (Field(key, flag, False) for key, flag in group._field_defaults.items())


def _make_parameter(name: str, field: Field) -> Parameter:
    """A flag with a value is a list, or else Typer would keep only the last of two in silence."""
    flag = field.flag

    def complete(incomplete: str) -> list[str]:
        return [choice for choice in flag.choices if choice.startswith(incomplete)]

    option = typer.Option(
        None if flag.metavar else False,
        *flag.names.split(),
        metavar=flag.metavar,
        help=flag.about,
        rich_help_panel=flag.section,
        autocompletion=complete if flag.choices else None,
        show_default=False,
        hidden=not field.is_offered,
    )
    kind = list[str] if flag.metavar else bool
    return Parameter(name, Parameter.KEYWORD_ONLY, default=option, annotation=kind)


def _make_reader(inputs: Sequence[Argument]) -> Reader:
    """Read --on first, since every date counts from it."""
    reader = Reader()
    on = next((read_quietly(each, reader) for each in inputs if each.key == "on"), None)
    return Reader(reader.conventions._replace(on=on)) if on else reader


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
