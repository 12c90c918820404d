"""The commands, and the flags that each one takes under all their names."""

from collections.abc import Collection, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from bscalc.cli.line import CommandLine
from bscalc.reading.inputs import HIDDEN, Flag, list_flag_names
from bscalc.text.phrases import fold_name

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

    group: type  # CommandLine for an input, or else the NamedTuple that declares it
    key: str
    flag: Flag


class Vocabulary:
    """The flags of one command."""

    def __init__(self, fields: Sequence[Field], without: Collection[str]) -> None:
        self.own = {name: each for each in fields for name in each.flag.names.split()}
        self._without = without

    def find(self, name: str) -> Field | None:
        """Return the field for a flag as it was typed. The command's own flag always wins."""
        if name in self.own:
            return self.own[name]
        if not (name.startswith("--") or len(name) == 2):
            return None
        declared = list_flag_names().get(fold_name(name))
        if not declared or declared.key in self._without:
            return None
        return Field(CommandLine, declared.key, Flag(HIDDEN, name, "VALUE"))
