"""The entry point: builds the Typer app and turns every outcome into an exit code."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from bscalc import __version__
from bscalc.cli.click_layer import CheckedCommand, CheckedGroup, commands_with
from bscalc.cli.command import Command
from bscalc.cli.exits import exit_codes, standard_streams

# Each command, with the module of `commands` that defines it and its heading in the help.
COMMANDS = {
    **dict.fromkeys(("call", "put", "fx", "divs", "greeks"), ("pricing", "Commands")),
    "iv": ("iv", "Commands"),
    **{name: (name, "Other questions") for name in ("solve", "parity", "position")},
    **{name: (name, "Tables and charts") for name in ("batch", "plot")},
    **{name: (name, "Other methods") for name in ("tree", "verify")},
}


def load(name: str) -> Command:
    command: Command = getattr(import_module(f"bscalc.cli.commands.{COMMANDS[name][0]}"), name)
    return command


def build(only: str | None = None) -> typer.Typer:
    """The whole app; or, since each command costs start-up time, just enough to run `only`."""
    app = typer.Typer(
        cls=CheckedGroup,
        add_completion=not only,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "obj": _takers},
    )
    epilog = None if only else _epilog(load("call").example)
    app.callback(invoke_without_command=True, epilog=epilog)(_root)
    for name in [only] if only else COMMANDS:
        command = load(name)
        app.command(
            name,
            cls=CheckedCommand,
            epilog=_epilog(command.example),
            rich_help_panel=COMMANDS[name][1],
        )(command.callback())
    return app


def _epilog(example: str) -> str:
    return f"\b\nExample:\n  {example}"  # \b keeps the lines as they are


def _takers(flag: str) -> list[str]:
    """For the message when a command is given another's flag."""
    return commands_with(flag, build())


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


def main(args: list[str] | None = None) -> None:
    args = sys.argv[1:] if args is None else args
    with standard_streams():
        build(args[0] if args and args[0] in COMMANDS else None)(args, prog_name="bscalc")
