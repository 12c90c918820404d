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
from bscalc.cli.flags import Texts

USUAL_ORDER = "SPOT STRIKE VOL RATE TIME [YIELD]"


class Command(NamedTuple):
    run: Callable[..., None]
    example: str
    without: Collection[str]
    order: str

    def callback(self) -> Callable[..., None]:
        """The function for Typer, with a parameter for each flag."""
        groups = {name: kind for name, kind in self.run.__annotations__.items() if name != "return"}

        def spread(**flags: Any) -> None:
            flags["order"] = self.order
            gathered = {
                name: group(**{field: flags[field] for field in group._fields if field in flags})
                for name, group in groups.items()
            }
            with exit_codes(self.example):
                self.run(**gathered)

        loose = Annotated[Texts, typer.Argument(metavar=self.order, hidden=True)]
        parameters = [
            Parameter(
                field,
                Parameter.KEYWORD_ONLY,
                default=group._field_defaults[field],
                annotation=loose if field == "values" else annotation,
            )
            for group in groups.values()
            for field, annotation in group.__annotations__.items()
            if field not in ("order", *self.without)
        ]
        spread.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        spread.__doc__ = self.run.__doc__
        return spread


def command(
    example: str, without: Collection[str] = (), order: str = USUAL_ORDER
) -> Callable[[Callable[..., None]], Command]:
    """Declare a command: the example that ends its help, the fields that it does not take,
    and what it takes values with no flag for."""
    return lambda run: Command(run, example, without, order)
