"""From the output flags to the answer in the format that they ask for."""

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from bscalc.cli.flags import FORMATS, OutputFlags, words_in
from bscalc.core.errors import InputError
from bscalc.core.option import Option, Side
from bscalc.core.sensitivities import Values
from bscalc.display import machine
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
        self,
        option: Option,
        sides: Mapping[Side, Values],
        more: Mapping[str, object],
        unknown: Collection[str] = (),
    ) -> None:
        """Print in a format for programs. `more` holds further top-level keys for JSON."""
        if self.format == "json":
            body = {
                side: machine.all_rounded(values, self.digits) for side, values in sides.items()
            }
            sys.stdout.write(machine.as_json(option, self.raw, {**body, **more}, unknown))
        elif self.format == "csv":
            sys.stdout.write(machine.sides_csv(sides, self.digits))
        else:
            sys.stdout.write(machine.bare(sides.values(), self.digits))

    def print_one(
        self, option: Option, values: Values, more: Mapping[str, object], unknown: Collection[str]
    ) -> None:
        """The same, for results that belong to no side."""
        if self.format == "json":
            body = {**machine.all_rounded(values, self.digits), **more}
            sys.stdout.write(machine.as_json(option, self.raw, body, unknown))
        elif self.format == "csv":
            sys.stdout.write(
                machine.as_csv([list(values), machine.cells(values.values(), self.digits)])
            )
        else:
            sys.stdout.write(machine.bare([values], self.digits))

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
    only = list(dict.fromkeys(read_choice("--only", name, keys) for name in words_in(flags.only)))
    chosen = "json" if flags.json else "bare" if only else default
    if flags.format is not None:
        chosen = read_choice("--format", flags.format, FORMATS)
        if flags.json and chosen != "json":
            raise InputError(f"--json and --format {chosen} ask for different formats. Keep one.")
    digits = None if flags.digits is None else read_count("--digits", flags.digits, 0, _MOST_DIGITS)
    return Output(chosen, only, digits, flags.raw, flags.all)
