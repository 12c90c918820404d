"""Commands whose parameters are whole groups of flags.

Typer wants one function parameter for each flag, which would repeat every flag in every
command. Here a command takes NamedTuples from `flags`, and their fields are spread out for
Typer and gathered again for the call.
"""

from collections.abc import Callable, Collection
from inspect import Parameter, Signature
from typing import Annotated, Any, NamedTuple

import typer

from bscalc.cli.exits import exit_codes
from bscalc.cli.flags import Flag, Texts

USUAL_ORDER = "SPOT STRIKE VOL RATE TIME [YIELD]"


class Command(NamedTuple):
    run: Callable[..., None]
    example: str
    without: Collection[str]
    order: str

    @property
    def _groups(self) -> dict[str, Any]:
        return {name: kind for name, kind in self.run.__annotations__.items() if name != "return"}

    @property
    def fields(self) -> dict[str, tuple[Any, Flag]]:
        """The type and the flag of each field that this command takes."""
        return {
            field: (annotation.__origin__, annotation.__metadata__[0])
            for group in self._groups.values()
            for field, annotation in group.__annotations__.items()
            if field not in ("values", "order", *self.without)
        }

    def callback(self, typed: Collection[str] | None) -> Callable[..., None]:
        """The function for Typer. Each parameter costs start-up time, so it has only the flags
        that were `typed`, if those are known."""

        def spread(**flags: Any) -> None:
            flags["order"] = self.order
            gathered = {
                name: group(**{field: flags[field] for field in group._fields if field in flags})
                for name, group in self._groups.items()
            }
            with exit_codes(self.example):
                self.run(**gathered)

        parameters = [_parameter("values", Texts, typer.Argument(metavar=self.order, hidden=True))]
        for field, (kind, flag) in self.fields.items():
            if typed is None or flag.name in typed:
                parameters.append(_parameter(field, kind, _option(flag)))
        spread.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        spread.__doc__ = self.run.__doc__
        return spread


def _parameter(name: str, kind: Any, info: object) -> Parameter:
    default = False if kind is bool else None
    return Parameter(
        name, Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, info]
    )


def _option(flag: Flag) -> object:
    def complete(incomplete: str) -> list[str]:
        return [choice for choice in flag.choices if choice.startswith(incomplete)]

    return typer.Option(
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
    """Declare a command: the example that ends its help, the fields that it does not take,
    and what it takes values with no flag for."""
    return lambda run: Command(run, example, without, order)
