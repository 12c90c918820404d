"""From the output flags to the answer in the format that they ask for."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from bscalc.cli.flags import FORMATS, OutputFlags, split_words
from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.display import machine
from bscalc.display.machine import Figures, Row
from bscalc.problem.model import Problem
from bscalc.reading.fields import read_choice, read_count
from bscalc.results.quantities import QUANTITIES

if TYPE_CHECKING:
    from bscalc.display.screen import Screen

_MOST_DIGITS = 20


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
        """`more` holds further top-level keys for JSON."""
        body: dict[str, object] = {side: self.rounded(values) for side, values in sides.items()}
        rows: list[Row] = [{"side": side, **values} for side, values in sides.items()]
        self.print(problem, body | dict(more), rows, list(sides.values()))

    def rounded(self, values: Mapping[str, Figures]) -> dict[str, object]:
        return machine.all_rounded(values, self.digits)

    def screen(self) -> "Screen":
        """Where to draw: stdout for a table, and stderr when stdout is for a program.

        Rich is loaded here, so that output for programs starts without it.
        """
        from bscalc.display.screen import Screen

        sys.stdout.flush()
        return Screen(sys.stdout if self.format in ("table", "chart") else sys.stderr)


def read_output(
    flags: OutputFlags, keys: Iterable[str] = QUANTITIES, default: str = "table"
) -> Output:
    """`keys` are those that --only may name."""
    only = list(
        dict.fromkeys(read_choice("--only", name, keys) for name in split_words(flags.only))
    )
    chosen = "json" if flags.json else "bare" if only else default
    if flags.format is not None:
        chosen = read_choice("--format", flags.format, FORMATS)
        if flags.json and chosen != "json":
            raise InputError(f"--json and --format {chosen} ask for different formats. Keep one.")
    digits = None if flags.digits is None else read_count("--digits", flags.digits, 0, _MOST_DIGITS)
    return Output(chosen, only, digits, flags.raw, flags.all)
