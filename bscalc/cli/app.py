"""The entry point: builds the Typer app and turns every outcome into an exit code."""

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from bscalc import __version__
from bscalc.cli.click_layer import SectionedCommand, SectionedGroup
from bscalc.cli.command import Command, Field
from bscalc.cli.exits import exit_codes, standard_streams
from bscalc.cli.flags import Texts
from bscalc.cli.usage import FIRST_EXAMPLE, Usage, check_command, check_flags

# Each command, with the module of `commands` that defines it and its heading in the help.
COMMANDS = {
    **dict.fromkeys(("call", "put", "fx", "divs", "greeks"), ("pricing", "Commands")),
    "iv": ("iv", "Commands"),
    "solve": ("solve", "Other questions"),
    **{name: (f"{name}.command", "Other questions") for name in ("parity", "position")},
    **{name: (f"{name}.command", "Tables and charts") for name in ("batch", "plot")},
    **{name: (f"{name}.command", "Other methods") for name in ("tree", "verify")},
}
_HELP = ["-h", "--help"]
_SETTINGS = {"help_option_names": _HELP}
_OWN_FLAGS = (*_HELP, "--version", "--install-completion", "--show-completion")


def load(name: str) -> Command:
    command: Command = getattr(import_module(f"bscalc.commands.{COMMANDS[name][0]}"), name)
    return command


def _app(completion: bool) -> typer.Typer:
    return typer.Typer(
        cls=SectionedGroup,
        add_completion=completion,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )


def _add(app: typer.Typer, name: str, fields: Sequence[Field]) -> None:
    command = load(name)
    app.command(
        name,
        cls=SectionedCommand,
        epilog=_epilog(command.example),
        rich_help_panel=COMMANDS[name][1],
        context_settings=_SETTINGS,
    )(command.callback(fields))


def _epilog(example: str) -> str:
    return f"\b\nExample:\n  {example}"  # \b keeps the lines as they are


def _run_one(name: str, args: list[str]) -> None:
    """Each command costs start-up time, so only this one is built."""
    app, command = _app(completion=False), load(name)
    fields = command.fields
    if set(args) & set(_HELP):
        args = ["--help"]
    else:
        flags = {name: each.flag for each in fields for name in each.flag.names.split()}
        repeatable = [each.flag.name for each in fields if each.kind == Texts]
        with exit_codes():
            args = check_flags(args, Usage(name, flags, repeatable, command.order, _takers))
        # Typer takes some 4% of the start-up to build flags that were not typed.
        fields = [each for each in fields if each.flag.name in (w.split("=")[0] for w in args)]
    _add(app, name, fields)
    app(args, prog_name=f"bscalc {name}")


def _run_all(args: list[str]) -> None:
    """For the list of commands, the version, and shell completion."""
    app = _app(completion=True)
    epilog = _epilog(FIRST_EXAMPLE)
    app.callback(invoke_without_command=True, epilog=epilog, context_settings=_SETTINGS)(_root)
    for name in COMMANDS:
        _add(app, name, load(name).fields)
    app(args, prog_name="bscalc")


def _takers(flag: str) -> list[str]:
    """The commands that take a flag, for the message when another one is given it."""
    return [
        name
        for name in COMMANDS
        if any(flag in each.flag.names.split() for each in load(name).fields)
    ]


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
        if args:
            with exit_codes():
                args = check_command(args, COMMANDS, _OWN_FLAGS)
        if args and args[0] in COMMANDS:
            _run_one(args[0], args[1:])
        else:
            _run_all(args)
