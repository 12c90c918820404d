"""Commands whose parameters are whole groups of flags.

Typer wants one function parameter for each flag, which would repeat every flag in every
command. Here a command takes NamedTuples from `flags`, and their fields are spread out for
Typer and gathered again for the call.
"""

import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from inspect import Parameter, Signature
from typing import Any, NamedTuple

import typer

from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.display.messages import say

ANSWER_IS_NO = 1
BAD_INPUT = 2
CLOSED_PIPE = 141  # what a shell reports for any program that SIGPIPE ends


class MissingInputError(InputError):
    """An input was left out, so the message ends with the command's example."""


class Command(NamedTuple):
    run: Callable[..., None]
    example: str
    without: Collection[str]

    def callback(self) -> Callable[..., None]:
        """The function for Typer, with a parameter for each flag."""
        groups = {name: kind for name, kind in self.run.__annotations__.items() if name != "return"}

        def spread(**flags: Any) -> None:
            gathered = {
                name: group(**{field: flags[field] for field in group._fields if field in flags})
                for name, group in groups.items()
            }
            with exit_codes(self.example):
                self.run(**gathered)

        parameters = [
            Parameter(
                field,
                Parameter.KEYWORD_ONLY,
                default=group._field_defaults[field],
                annotation=annotation,
            )
            for group in groups.values()
            for field, annotation in group.__annotations__.items()
            if field not in self.without
        ]
        spread.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        spread.__doc__ = self.run.__doc__
        return spread


def command(
    example: str, without: Collection[str] = ()
) -> Callable[[Callable[..., None]], Command]:
    """Declare a command, the example that ends its help, and the fields that it does not take."""
    return lambda run: Command(run, example, without)


@contextmanager
def exit_codes(example: str = "") -> Iterator[None]:
    """Turn the project's errors into a message and an exit code."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except InputError as error:
        hint = f"\nExample: {example}" if isinstance(error, MissingInputError) else ""
        say("error", f"{error}{hint}")
        raise typer.Exit(BAD_INPUT) from None
    except NoImpliedVolError as error:
        say("error", str(error))
        raise typer.Exit(ANSWER_IS_NO) from None
    except BrokenPipeError:
        raise typer.Exit(CLOSED_PIPE) from None
    except OSError as error:
        print(f"error: cannot finish the output: {error.strerror or error}.", file=sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
