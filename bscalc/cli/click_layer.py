"""Every override of Click's layer, which Typer ships but does not support.

If a new Typer breaks bscalc, it will be here. They lay the help out in sections, and give a
fault in parsing or in printing the help the same form and exit code as any other.
"""

from collections.abc import Sequence
from typing import Any

from typer._click.exceptions import BadOptionUsage
from typer.core import TyperCommand, TyperGroup

from bscalc.cli.exits import exit_codes
from bscalc.cli.line import describe_use
from bscalc.core.errors import InputError
from bscalc.reading.inputs import HIDDEN, RARE


class SectionedGroup(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with exit_codes():
            return super().parse_args(ctx, args)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        rows = [
            (each, (name.ljust(width), (each.help or "").partition("\n")[0]))
            for name, each in self.commands.items()
        ]
        _write(rows, formatter)


class SectionedCommand(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with exit_codes():
            try:
                return super().parse_args(ctx, args)
            except BadOptionUsage as error:
                option = next(x for x in self.get_params(ctx) if error.option_name in x.opts)
                raise InputError(describe_use(error.option_name, option.metavar)) from None

    def format_options(self, ctx: Any, formatter: Any) -> None:
        records = ((each, each.get_help_record(ctx)) for each in self.get_params(ctx))
        _write([(each, record) for each, record in records if record], formatter)


def _write(rows: Sequence[tuple[object, tuple[str, str]]], formatter: Any) -> None:
    sections: dict[str, list[tuple[str, str]]] = {}
    for owner, record in rows:
        sections.setdefault(getattr(owner, "rich_help_panel", None) or RARE, []).append(record)
    sections.pop(HIDDEN, None)
    for title in sorted(sections, key=lambda title: title == RARE):
        with formatter.section(title):
            formatter.write_dl(sections[title], col_max=min(22, formatter.width // 3))
