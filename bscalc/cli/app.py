"""The entry point: it finds the command, and has Typer run it or show its help."""

import sys

import typer

from bscalc.cli.exits import exit_codes, standard_streams
from bscalc.cli.line import Fault, FaultyLineError
from bscalc.cli.vocabulary import COMMANDS, FIRST_EXAMPLE, load_command
from bscalc.core.errors import InputError
from bscalc.text.phrases import did_you_mean, listed, quoted

_HELP = ("-h", "--help")
_OWN_FLAGS = (*_HELP, "--version", "--install-completion", "--show-completion")


def main(args: list[str] | None = None) -> None:
    args = sys.argv[1:] if args is None else args
    first, *rest = args or [""]
    name = first.lower()
    if name == "help":
        name, rest, args = "".join(rest[:1]), ["--help"], ["--help"]
    with standard_streams():
        if name in COMMANDS and set(rest).isdisjoint(_HELP):
            _run(name, rest)
        from bscalc.cli.help import run_root, show_help

        if name in COMMANDS:
            show_help(name)
        if args and args[0].partition("=")[0] not in _OWN_FLAGS:
            with exit_codes():
                raise InputError(_explain_unknown_command(first, rest))
        run_root(args)


def _run(name: str, words: list[str]) -> None:
    """Run a command, and exit. Typer passes the words on whole, for `words` to sort."""
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

    @app.command(name)
    def run(words: list[str] = typer.Argument(None)) -> None:  # noqa: B008
        with exit_codes():
            load_command(name).run(words or [])

    app(["--", *words], prog_name=f"bscalc {name}")


def _explain_unknown_command(word: str, rest: list[str]) -> str:
    from bscalc.cli.hints import find_near_commands

    near = find_near_commands(word.lower(), _OWN_FLAGS)
    text = f"{quoted(word)} is not a command.{did_you_mean(near)}"
    if len(near) == 1 and near[0] in COMMANDS and rest:
        return str(load_command(near[0]).explain(FaultyLineError([Fault(text)], rest)))
    return f"{text} Start with {listed(COMMANDS, 'or')}.\nExample: {FIRST_EXAMPLE}"
