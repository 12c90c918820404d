"""The Typer app that has every flag of a command, for the help and for shell completion."""

from collections.abc import Callable, Iterable
from inspect import Parameter, Signature
from typing import Annotated

import typer

from bscalc import __version__
from bscalc.cli.click_layer import SectionedCommand, SectionedGroup
from bscalc.cli.command import Command
from bscalc.cli.exits import exit_codes
from bscalc.cli.vocabulary import COMMANDS, FIRST_EXAMPLE, load_command
from bscalc.reading.inputs import HIDDEN, INPUTS, Flag

_SETTINGS = {"help_option_names": ["-h", "--help"]}


def show_help(name: str) -> None:
    _make_app([name], completion=False)(["--help"], prog_name=f"bscalc {name}")


def run_root(args: list[str]) -> None:
    """Serve the list of commands, the version, or shell completion."""
    app = _make_app(COMMANDS, completion=True)
    epilog = _make_epilog(FIRST_EXAMPLE)
    app.callback(invoke_without_command=True, epilog=epilog, context_settings=_SETTINGS)(_root)
    app(args, prog_name="bscalc")


def _make_app(names: Iterable[str], completion: bool) -> typer.Typer:
    app = typer.Typer(
        cls=SectionedGroup,
        add_completion=completion,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    for name in names:
        command, (_, section) = load_command(name), COMMANDS[name]
        app.command(
            name,
            cls=SectionedCommand,
            help=command.function.__doc__,
            epilog=_make_epilog(command.example),
            rich_help_panel=section,
            context_settings=_SETTINGS,
        )(_make_signature(command))
    return app


def _make_epilog(example: str) -> str:
    return f"\b\nExample:\n  {example}"  # \b keeps the lines as they are


def _make_signature(command: Command) -> Callable[..., None]:
    """Return a function with a parameter for each flag, which is how Typer learns of them."""

    def described(**_: object) -> None:
        raise AssertionError("a command is run by `app`")

    values = typer.Argument(None, metavar=command.order, hidden=True)
    parameters = [_make_parameter("values", list[str] | None, values)]
    for _, key, flag in command.fields:
        if flag.section != HIDDEN:
            repeats = flag.repeats or (key in INPUTS and INPUTS[key].repeats)
            kind = bool if flag.metavar is None else list[str] | None if repeats else str | None
            parameters.append(_make_parameter(flag.name, kind, _make_option(flag)))
    described.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
    return described


def _make_parameter(name: str, kind: object, info: object) -> Parameter:
    return Parameter(name.replace("-", "_"), Parameter.KEYWORD_ONLY, default=info, annotation=kind)


def _make_option(flag: Flag) -> object:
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


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"bscalc {__version__}")
        raise typer.Exit


def _root(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Black-Scholes prices, Greeks and implied vols, with the working if you want it.

    For a command's flags, run: bscalc COMMAND --help
    """
    if not context.invoked_subcommand:
        with exit_codes():
            print(context.get_help())
