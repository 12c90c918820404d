"""Commands whose parameters are whole groups of flags.

Typer wants one function parameter for each flag, which would repeat every flag in every
command. Here a command takes NamedTuples whose defaults declare the flags. Their fields are
spread out for Typer and gathered again for the call.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from inspect import Parameter, Signature
from typing import Any, NamedTuple

import typer

from bscalc.cli.exits import exit_codes
from bscalc.cli.flags import Argument, OptionFlags, Text, Texts
from bscalc.reading.inputs import INPUTS, Flag

USUAL_ORDER = "SPOT STRIKE VOL RATE TIME [YIELD]"


class Field(NamedTuple):
    group: type
    key: str
    kind: Any  # Text, Texts or bool
    flag: Flag

    @property
    def name(self) -> str:
        """Of its parameter."""
        return self.flag.name.replace("-", "_")


class Command(NamedTuple):
    run: Callable[..., None]
    example: str
    without: Collection[str]
    order: str

    @property
    def _groups(self) -> dict[str, Any]:
        return {name: kind for name, kind in self.run.__annotations__.items() if name != "return"}

    @property
    def fields(self) -> list[Field]:
        """One for each flag that this command takes."""
        fields = (field for group in self._groups.values() for field in _fields_of(group))
        return [field for field in fields if field.key not in self.without]

    def callback(self, fields: Sequence[Field]) -> Callable[..., None]:
        """The function for Typer, with a parameter for each of the fields."""

        def spread(values: Texts, **flags: Any) -> None:
            typed = [
                (each, flags[each.name]) for each in fields if flags[each.name] not in (None, False)
            ]
            words = [(each, text) for each, value in typed for text in _texts(each, value)]
            option = OptionFlags(
                [
                    Argument(each.key, each.flag.name, text)
                    for each, text in words
                    if each.group is OptionFlags
                ],
                values or (),
                self.order,
                self.run.__name__,
                [
                    Argument("", each.flag.name, text)
                    for each, text in words
                    if each.group is not OptionFlags
                ],
            )
            gathered = {
                name: option
                if group is OptionFlags
                else group(
                    **dict.fromkeys(group._fields)
                    | {each.key: value for each, value in typed if each.group is group}
                )
                for name, group in self._groups.items()
            }
            with exit_codes(self.example):
                self.run(**gathered)

        parameters = [
            _parameter("values", Texts, typer.Argument(None, metavar=self.order, hidden=True))
        ]
        parameters += [_parameter(each.name, each.kind, _option(each.flag)) for each in fields]
        spread.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        spread.__doc__ = self.run.__doc__
        return spread


def _fields_of(group: Any) -> Iterator[Field]:
    if group is not OptionFlags:
        for key, kind in group.__annotations__.items():
            yield Field(group, key, kind, group._field_defaults[key])
        return
    for each in INPUTS.values():
        kind = Texts if each.repeats else Text
        yield from (
            Field(group, each.key, kind if flag.metavar else bool, flag) for flag in each.flags
        )


def _texts(field: Field, value: Any) -> list[str]:
    """A flag that takes no value stands for its own name."""
    return (
        list(value)
        if field.kind == Texts
        else [value if field.flag.metavar else field.flag.name[2:]]
    )


def _parameter(name: str, kind: Any, info: object) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, default=info, annotation=kind)


def _option(flag: Flag) -> object:
    def complete(incomplete: str) -> list[str]:
        return [choice for choice in flag.choices if choice.startswith(incomplete)]

    return typer.Option(
        None if flag.metavar else False,
        *flag.names.split(),
        metavar=flag.metavar,
        help=flag.about,
        rich_help_panel=flag.section,
        autocompletion=complete if flag.choices else None,
        show_default=False,
    )


def command(
    example: str, without: Collection[str] = (), order: str = USUAL_ORDER
) -> Callable[[Callable[..., None]], Command]:
    """Declare a command: the example that ends its help, the keys of the flags it does not take,
    and what it takes values with no flag for."""
    return lambda run: Command(run, example, without, order)
