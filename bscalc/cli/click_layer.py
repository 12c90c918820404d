"""Every override of Click's layer, which Typer ships but does not support.

If a new Typer breaks bscalc, it will be here. What the overrides do is decided in `usage`.
"""

from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from bscalc.cli.exits import exit_codes
from bscalc.cli.flags import RARE
from bscalc.cli.usage import Flag, Usage, checked, with_command_checked


class CheckedGroup(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with exit_codes():  # the help and the version are printed from here
            if args and not ctx.resilient_parsing:
                own = {name for param in self.get_params(ctx) for name in param.opts}
                example = (self.epilog or "\n").splitlines()[-1].strip()
                args = with_command_checked(args, self.commands, own, example)
            return super().parse_args(ctx, args)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for name, each in self.commands.items():
            about = (each.help or "").splitlines()[0]
            sections.setdefault(getattr(each, "rich_help_panel", ""), []).append(
                (name.ljust(8), about)
            )
        _write(sections, formatter)


class CheckedCommand(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        flags = {
            name: Flag(each.opts[-1], None if each.is_flag else each.metavar, each.multiple)
            for each in self.get_params(ctx)
            if isinstance(each, TyperOption)
            for name in each.opts
        }
        order = next(each.metavar for each in self.params if not isinstance(each, TyperOption))
        with exit_codes():
            if set(args) & set(ctx.help_option_names):
                args = ["--help"]
            elif not ctx.resilient_parsing:
                args = checked(args, Usage(ctx.info_name, flags, order or "", ctx.obj))
            return super().parse_args(ctx, args)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if record := param.get_help_record(ctx):
                title = getattr(param, "rich_help_panel", None) or RARE
                sections.setdefault(title, []).append(record)
        _write(sections, formatter)


def _write(sections: dict[str, list[tuple[str, str]]], formatter: Any) -> None:
    for title, records in sorted(sections.items(), key=lambda each: each[0] == RARE):
        with formatter.section(title):
            formatter.write_dl(records, col_max=min(22, formatter.width // 3))


def commands_with(flag: str, app: typer.Typer) -> list[str]:
    """The commands that take a flag."""
    commands = getattr(typer.main.get_command(app), "commands", {})
    return [name for name, each in commands.items() if any(flag in p.opts for p in each.params)]
