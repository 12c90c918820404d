"""Each row's template: its carry, its exercise and its compounding."""

from collections.abc import Mapping, Sequence
from typing import cast

from bscalc.commands.batch.pricing.sources import Sources
from bscalc.commands.batch.source.cells import Cell, Fault
from bscalc.commands.batch.source.kinds import QUOTE_KEYS
from bscalc.core.errors import InputError
from bscalc.problem.assembly import CARRIES, Inputs, Template, make_template
from bscalc.problem.model import PRICING
from bscalc.problem.times import Span
from bscalc.text.messages import warning

# What each row has a value of its own for. All other inputs go to make its template.
_OF_THE_ROW = (*PRICING, *QUOTE_KEYS, "type", "symbol", "on")


class Templates:
    """One is made for each distinct set of cells and flags, and the rows share those."""

    def __init__(self, sources: Sources, spans: Sequence[Cell]) -> None:
        self.used_flags: set[str] = set()
        self._messages = sources.messages
        in_cells = [slot for slot in sources.column_slots if slot not in _OF_THE_ROW]
        in_flags = [slot for slot in sources.flag_slots if slot not in _OF_THE_ROW]
        # Only cells, and dividends that count from each row's own day, can make rows differ.
        may_differ = in_cells or any(sources.styles) or "divs" in in_flags
        count = sources.count if may_differ else min(sources.count, 1)
        rows = list(
            zip(
                [span.day_gone if isinstance(span, Span) else 0.0 for span in spans[:count]],
                _by_row([sources.from_column(slot) for slot in in_cells], count),
                _by_row([sources.from_flag(slot)[:count] for slot in in_flags], count),
                sources.styles[:count],
                strict=True,
            )
        )
        made = {}
        for day_gone, cells, flags, style in dict.fromkeys(rows):
            made[day_gone, cells, flags, style] = self._make(
                dict(zip(in_cells, cells, strict=True)),
                dict(zip(in_flags, flags, strict=True)),
                style,
                day_gone,
            )
        self.distinct = list(made.values())
        self.by_row = self.distinct * sources.count if count == 1 else [made[row] for row in rows]

    def _make(
        self, cells: Mapping[str, Cell], flags: Mapping[str, Cell], style: Cell, day_gone: float
    ) -> Template | Fault:
        cells = {slot: cell for slot, cell in cells.items() if cell is not None}
        # Any kind of carry in a cell displaces the flag's. But no cell can undo what the spot is.
        has_carry = "futures" not in flags and not cells.keys().isdisjoint(CARRIES)
        displaced = {*cells, *(CARRIES if has_carry else ())}
        given = cells | {slot: value for slot, value in flags.items() if slot not in displaced}
        for value in given.values():
            if isinstance(value, Fault):
                return value
        given = _drop_unused_carries(given)
        if isinstance(style, str) and given.setdefault("exercise", style) != style:
            winner = "the exercise cell" if "exercise" in cells else f"--{given['exercise']}"
            self._messages["style"] = warning(
                f"in some rows the type says {style.title()}, but {winner} comes first, so they "
                f"are priced as {str(given['exercise']).title()}."
            )
        try:
            template = make_template(cast(Inputs, given), day_gone)
        except InputError as error:
            return Fault(str(error))
        self.used_flags |= given.keys() - displaced - (set() if "divs" in given else {"div_model"})
        return template


def _by_row(columns: Sequence[Sequence[Cell]], count: int) -> list[tuple[Cell, ...]]:
    return list(zip(*columns, strict=True)) if columns else [()] * count


def _drop_unused_carries(given: dict[str, Cell]) -> dict[str, Cell]:
    """A sheet with a column for each kind of carry fills those that a row does not use with 0."""
    carries = [slot for slot in CARRIES if slot in given]
    meant = [slot for slot in carries if given[slot]] or carries[-1:]
    return {slot: value for slot, value in given.items() if slot in meant or slot not in carries}
