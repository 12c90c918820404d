"""The commands, and the flags that each one takes under all their names."""

from collections.abc import Collection, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from bscalc.reading.inputs import HIDDEN, INPUTS, Flag, find_input

FIRST_EXAMPLE = "bscalc call 41 40 30% 8% 3m"

# Each command, with the module of `commands` that defines it and its heading in the help.
COMMANDS = {
    **dict.fromkeys(("call", "put", "fx", "divs", "greeks"), ("pricing", "Commands")),
    "iv": ("iv", "Commands"),
    "solve": ("solve", "Other questions"),
    **{name: (f"{name}.command", "Other questions") for name in ("parity", "position")},
    **{name: (f"{name}.command", "Tables and charts") for name in ("batch", "plot")},
    **{name: (f"{name}.command", "Other methods") for name in ("tree", "verify")},
}


def load_command(name: str) -> Any:
    """Import one command. Each costs start-up time, so none is loaded before it is needed."""
    module, _ = COMMANDS[name]
    return getattr(import_module(f"bscalc.commands.{module}"), name)


class Field(NamedTuple):
    """A flag that a command takes."""

    key: str  # in INPUTS, or in the command's group of flags
    flag: Flag
    is_an_input: bool
    is_offered: bool = True  # by shell completion


class Vocabulary:
    """The flags of one command."""

    def __init__(self, fields: Sequence[Field], without: Collection[str]) -> None:
        self.own = {name: each for each in fields for name in each.flag.names.split()}
        # For each input, the flag that its other names stand for. It must take a value.
        self._for_input = {x.key: x for x in fields if x.is_an_input and x.flag.metavar}
        self.fields = list(fields)
        for key in INPUTS.keys() - {*self._for_input, *without, "futures"}:
            name = "--" + key.replace("_", "-")
            self._for_input[key] = Field(key, Flag(HIDDEN, name, "VALUE"), True, is_offered=False)
            self.fields.append(self._for_input[key])

    def find(self, name: str) -> Field | None:
        """Return the field for a flag as it was typed. The command's own flag always wins."""
        if name in self.own:
            return self.own[name]
        declared = find_input(name.lstrip("-"))
        is_a_flag = name.startswith("--") or (name.startswith("-") and len(name) == 2)
        return self._for_input.get(declared.key) if declared and is_a_flag else None

    def normalize(self, name: str) -> str:
        """Turn another name for a flag into its own, for Typer. Neither has its dashes."""
        is_short = len(name) == 1
        field = self.find(("-" if is_short else "--") + name)
        return field.flag.names.split()[0 if is_short else -1].lstrip("-") if field else name
