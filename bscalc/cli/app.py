"""The Typer app, and the entry point that runs it."""

import sys
from collections.abc import Collection
from typing import Annotated

import typer

from bscalc import __version__
from bscalc.cli.click_layer import SectionedCommand, SectionedGroup
from bscalc.cli.exits import exit_codes, standard_streams
from bscalc.cli.vocabulary import COMMANDS, FIRST_EXAMPLE, load_command
from bscalc.cli.words import prepare_words
from bscalc.core.errors import InputError
from bscalc.text.phrases import did_you_mean, listed, quoted

_HELP = ["-h", "--help"]
_OWN_FLAGS = (*_HELP, "--version", "--install-completion", "--show-completion")


def main(args: list[str] | None = None) -> None:
    args = sys.argv[1:] if args is None else args
    first, *words = args or [""]
    name = first.lower()
    if name == "help":
        name, words, args = "".join(words[:1]), ["--help"], ["--help"]
    with standard_streams():
        if name not in COMMANDS:
            _refuse_unknown_command(args)
            make_app(COMMANDS)(args, prog_name="bscalc")
        # Only the command that is to run is loaded, since each costs start-up time.
        command = load_command(name)
        words = prepare_words(words, command.vocabulary, command.is_file)
        if not set(words).isdisjoint(_HELP):  # even where a value is due
            words = ["--help"]
        make_app([name])(words, prog_name=f"bscalc {name}", obj=words)


def make_app(names: Collection[str]) -> typer.Typer:
    """With one name, the app is that command alone, as is Typer's way."""
    is_whole = len(names) > 1
    app = typer.Typer(
        add_completion=is_whole, rich_markup_mode=None, pretty_exceptions_enable=False
    )
    if is_whole:
        app.callback(
            cls=SectionedGroup,
            invoke_without_command=True,
            epilog=_make_epilog(FIRST_EXAMPLE),
            context_settings={"help_option_names": _HELP},
        )(_root)
    for name in names:
        command, (_, section) = load_command(name), COMMANDS[name]
        app.command(
            name,
            cls=SectionedCommand,
            help=command.function.__doc__,
            epilog=_make_epilog(command.example),
            rich_help_panel=section,
            context_settings={
                "help_option_names": _HELP,
                "ignore_unknown_options": True,  # so that one run can report them all
                "token_normalize_func": command.vocabulary.normalize,
            },
        )(command.make_callback())
    return app


def _make_epilog(example: str) -> str:
    return f"\b\nExample:\n  {example}"  # \b keeps the lines as they are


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


def _refuse_unknown_command(args: list[str]) -> None:
    if not args or args[0].partition("=")[0] in _OWN_FLAGS:
        return
    from bscalc.cli.hints import find_near_commands

    near = find_near_commands(args[0].lower(), _OWN_FLAGS)
    with exit_codes():
        raise InputError(
            f"{quoted(args[0])} is not a command.{did_you_mean(near)} "
            f"Start with {listed(COMMANDS, 'or')}.\nExample: {FIRST_EXAMPLE}"
        )
