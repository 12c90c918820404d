"""From the output flags to the answer in the format that they ask for."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from bscalc.cli.flags import OutputFlags, split_words
from bscalc.cli.line import Argument, CommandLine
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.display import machine
from bscalc.display.machine import Figures, Row
from bscalc.problem.model import Problem
from bscalc.reading.fields import read_one_of
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import listed

if TYPE_CHECKING:
    from bscalc.display.screen import Screen


class Output(NamedTuple):
    format: str  # one of FORMATS, "bare" for --only alone, or the command's default
    only: list[str]
    digits: int | None
    raw: bool
    all: bool

    def print(
        self, problem: Problem, body: Mapping[str, object], rows: Sequence[Row], bare: Sequence[Row]
    ) -> None:
        """Print for a program: the `body` as JSON, the `rows` as CSV, or the `bare` numbers."""
        if self.format == "json":
            sys.stdout.write(machine.as_json(problem, self.raw, body))
        elif self.format == "csv":
            sys.stdout.write(machine.as_csv(rows, self.digits))
        else:
            sys.stdout.write(machine.as_bare(bare, self.digits))

    def print_sides(
        self, problem: Problem, sides: Mapping[Side, Values], more: Mapping[str, object]
    ) -> None:
        """Print each side's results for a program. `more` holds further top-level keys for JSON."""
        body: dict[str, object] = {side: self.rounded(values) for side, values in sides.items()}
        rows: list[Row] = [{"side": side, **values} for side, values in sides.items()]
        self.print(problem, body | dict(more), rows, list(sides.values()))

    def rounded(self, values: Mapping[str, Figures]) -> dict[str, object]:
        return machine.all_rounded(values, self.digits)

    def screen(self) -> "Screen":
        """Return where to draw: stdout for a table, and stderr when stdout is for a program.

        Rich is loaded here, so that output for programs starts without it.
        """
        from bscalc.display.screen import Screen

        sys.stdout.flush()
        return Screen(sys.stdout if self.format in ("table", "chart") else sys.stderr)


def read_output(
    line: CommandLine, flags: OutputFlags, keys: Iterable[str] = QUANTITIES, default: str = "table"
) -> Output:
    """`keys` are those that --only may name."""
    only = read_words(line, flags.only, keys)
    shorthands = [name for name in ("json", "csv") if getattr(flags, name)]
    asked = {f"--{name}": name for name in shorthands}
    if flags.format:
        asked[f"--format {flags.format}"] = flags.format
    if len(set(asked.values())) > 1:
        line.fail(f"{listed(asked)} ask for different formats. Keep one.")
    chosen = next(iter(asked.values()), "bare" if only else default)
    return Output(chosen, only, flags.digits, flags.raw, flags.all)


def read_words(line: CommandLine, arguments: Sequence[Argument], keys: Iterable[str]) -> list[str]:
    """Read the lists of a flag such as --only, whose every word must be one of the keys."""
    parser = partial(read_one_of, list(keys))
    found: list[str | None] = []
    for argument in arguments:
        found += [line.read(argument._replace(text=word), parser) for word in split_words(argument)]
    return list(dict.fromkeys(filter(None, found)))
