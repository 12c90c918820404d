"""Everything about a run that is decided before the first row is written."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from bscalc.batch.source.cells import Column
from bscalc.batch.source.columns import choose_columns, near_misses
from bscalc.batch.source.conventions import settle
from bscalc.batch.source.header import Table, sample_of
from bscalc.batch.source.names import folded
from bscalc.batch.source.records import Chunk
from bscalc.batch.source.units import check_units
from bscalc.core.errors import InputError
from bscalc.reading.fields import LIMITS
from bscalc.reading.style import Style
from bscalc.results.quantities import QUANTITIES, keys_in
from bscalc.results.values import MAIN
from bscalc.text.phrases import printable

_PREFIX = "bs_"
_RESULT_NAMES = frozenset(_PREFIX + key for key in (*QUANTITIES, "error"))


class Settings(NamedTuple):
    """What the flags say."""

    defaults: Mapping[str, Any]  # inputs for the rows that lack them
    style: Style
    chosen: Mapping[str, str]  # --col
    bare: Mapping[str, Literal["percent", "decimal"]]
    iv: bool
    all: bool
    only: Sequence[str]
    raw: bool
    digits: int | None
    format: str


class Plan(NamedTuple):
    settings: Settings
    header: list[str]
    delimiter: str
    columns: dict[str, Column]  # by the input that each supplies
    keys: list[str]  # of the results to append

    @property
    def kept(self) -> list[int]:
        """The columns that pass through: all but the results of an earlier run."""
        names = (name.strip().lower() for name in self.header)
        return [position for position, name in enumerate(names) if name not in _RESULT_NAMES]

    def has_decimal_commas(self, position: int) -> bool:
        """A column that is not read is taken to be like those that are."""
        marks = {
            each.position: each.style.mark for each in self.columns.values() if each.style.mark
        }
        return marks[position] == "," if position in marks else set(marks.values()) == {","}

    @property
    def output_header(self) -> list[str]:
        added = [_PREFIX + key for key in (*self.keys, "error")]
        return [self.header[position] for position in self.kept] + added

    def mapping(self) -> str | None:
        """Which column fed which input, if any was found under another name."""
        columns = self.columns.values()
        guessed = any(
            folded(c.name) != folded(c.key) and c.key not in self.settings.chosen for c in columns
        )
        pairs = (f"{each.key} = {printable(each.name.strip())}" for each in columns)
        return f"columns read: {', '.join(pairs)}." if guessed else None


def plan_for(table: Table, settings: Settings) -> tuple[Plan, Iterator[Chunk], list[str]]:
    """The plan, all the table's chunks, and any warnings."""
    header = table.header
    rows = sample_of(table.first, table.delimiter, len(header))
    columns = choose_columns(
        header, rows, settings.chosen, settings.defaults, settings.iv, settings.style
    )
    for key, bare in settings.bare.items():
        if key in columns:
            columns[key] = columns[key].styled(bare=bare)
        elif not (key == "vol" and settings.iv):
            raise InputError(
                f"--{bare} {key} is for a column, and no column gives the {key}. "
                f"Name one with --col {key}=NAME."
            )
    columns, chunks = settle(table, rows, columns)
    warnings = list(near_misses(header, columns))
    for key in LIMITS:
        if key in columns:
            warnings += check_units(columns[key], header, rows)

    is_fx = "foreign_rate" in columns or "foreign_rate" in settings.defaults
    more = keys_in("more", "fx" if is_fx else "") if settings.all else []
    keys = list(settings.only) or [*(["iv"] if settings.iv else []), *MAIN, *more]
    return Plan(settings, header, table.delimiter, columns, keys), chunks, warnings
