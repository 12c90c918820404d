"""What the flags of a run say."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from bscalc.commands.batch.source.columns import DATED
from bscalc.reading.style import Style


class DatedFlag(NamedTuple):
    """A flag that holds a date. It stays text, since each row may count from its own day."""

    name: str
    text: str


class Settings(NamedTuple):
    defaults: Mapping[str, Any]  # inputs for the rows that lack them, by the names of `Inputs`
    dated: Mapping[str, DatedFlag]  # more of those: "time" and "divs"
    style: Style
    has_on: bool  # whether --on was given
    chosen: Mapping[str, str]  # --col
    bare: Mapping[str, Literal["percent", "decimal"]]
    scales: Mapping[str, float | Literal["spot"]]
    iv: bool
    all: bool
    only: Sequence[str]
    raw: bool
    digits: int | None
    format: str  # csv, json, table or xlsx
    same_dialect: bool

    @property
    def flags(self) -> set[str]:
        """The inputs that flags give; and DATED, if one of them is a date."""
        given = {*self.defaults, *self.dated}
        given.update(["on"] if self.has_on else [], [DATED] if self.dated else [])
        return given
