"""The entry point: builds the Typer app and turns every outcome into an exit code."""

import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from bscalc import __version__
from bscalc.cli.click_layer import CheckedCommand, CheckedGroup, commands_with
from bscalc.cli.command import Command

# Each command, and the module of `commands` that defines it.
COMMANDS = {
    "call": "pricing",
    "put": "pricing",
    "fx": "pricing",
    "divs": "pricing",
    "greeks": "pricing",
    "iv": "iv",
    "batch": "batch",
    "plot": "plot",
    "tree": "tree",
    "verify": "verify",
}


def load(name: str) -> Command:
    command: Command = getattr(import_module(f"bscalc.cli.commands.{COMMANDS[name]}"), name)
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
        app.command(name, cls=CheckedCommand, epilog=_epilog(command.example))(command.callback())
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
        print(context.get_help())


def main(args: list[str] | None = None) -> None:
    args = sys.argv[1:] if args is None else args
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    app = build(args[0] if args and args[0] in COMMANDS else None)
    try:
        app(args, prog_name="bscalc")
    finally:
        try:
            sys.stdout.flush()
        except OSError:  # Already dealt with; this keeps Python from reporting it again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
