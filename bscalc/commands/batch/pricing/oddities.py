"""What the user should see of a priced chunk: cells that were filled or passed over, and vols."""

from collections.abc import Iterator, Sequence
from itertools import islice

from bscalc.commands.batch.plan import Part, Plan
from bscalc.commands.batch.pricing.row_inputs import RowInputs
from bscalc.commands.batch.pricing.sources import Sources
from bscalc.commands.batch.pricing.tally import Tally, count_values
from bscalc.commands.batch.source.cells import Cells
from bscalc.core.sensitivities import Values
from bscalc.problem.typed import TypedNumber
from bscalc.reading.descriptions import ONLY_TERMS, read_description
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import listed, quoted

AT_ZERO, CROSSED = "at zero", "crossed"
_NOT_FOUND = 1e-3  # files show a vol that they could not find as 0, or nearly

Found = dict[str, set[int]]  # the indexes of the rows, by the oddity or the slot that was filled


def find_filled(part: Part, inputs: RowInputs, cells: Cells, tally: Tally) -> Found:
    """Find the rows whose blank cell a flag filled, and note what the other cells hold."""
    found, sources = {}, inputs.sources
    for slot in part.columns.keys() & sources.flag_slots:
        column = part.columns[slot]
        own = (x.strip() for x in dict.fromkeys(cells[column.position]) if not column.is_blank(x))
        tally.own_cells.setdefault(slot, set()).update(islice(own, 2))
        if slot in inputs.used_flags:
            pairs = enumerate(
                zip(sources.from_column(slot), sources.from_symbol(slot), strict=True)
            )
            found[slot] = {at for at, pair in pairs if pair == (None, None)} - inputs.errors.keys()
    return found


def check_unread_kinds(plan: Plan, inputs: RowInputs, cells: Cells) -> dict[str, Message]:
    """Warn of each unread column which says that some rows are not what they are priced as."""
    found, sources = {}, inputs.sources
    has_a_style = any(sources.styles) or "exercise" in {*sources.column_slots, *sources.flag_slots}
    for position in sorted(set(plan.kept) - plan.read.keys()):
        priced = dict.fromkeys(x for at, x in enumerate(cells[position]) if at not in inputs.errors)
        said = {quoted(x): read_description(x) for x in filter(ONLY_TERMS.fullmatch, priced)}
        unheeded = [
            cell
            for cell, x in said.items()
            if x.refusal or (x.style == "american" and not has_a_style)
        ]
        if unheeded:
            found[f"kinds in {position}"] = warning(
                f"column {quoted(plan.header[position])} has {listed(unheeded[:3])}, but is not "
                f"read. Those rows are priced as plain{'' if has_a_style else ' European'} options."
            )
    return found


def find_odd_vols(
    part: Part, inputs: RowInputs, cells: Cells, results: Sequence[Values], tally: Tally
) -> Found:
    """Count the implied vols, and find the rows whose vol or quote is not to be trusted."""
    vols = {at: vol for at, each in enumerate(results) if (vol := each.get("iv")) is not None}
    tally.vols.update(count_values(vols.values()))
    if part.own_vol:
        own = part.own_vol.read(cells[part.own_vol.position]).values
        theirs = {at: x for at, x in enumerate(own) if isinstance(x, float) and x > _NOT_FOUND}
        tally.gaps.update(
            count_values(abs(x - vols[at]) for at, x in theirs.items() if vols.get(at))
        )
    return {
        AT_ZERO: {at for at, vol in vols.items() if not vol},
        CROSSED: set(_find_crossed(inputs.sources) if "bid" in part.columns else ()),
    }


def _find_crossed(sources: Sources) -> Iterator[int]:
    """Yield each row whose bid is above its ask, unless a price of its own is used instead."""
    quotes = zip(*map(sources.from_column, ("price", "bid", "ask")), strict=True)
    for index, (price, bid, ask) in enumerate(quotes):
        if price is not None or not (isinstance(bid, TypedNumber) and isinstance(ask, TypedNumber)):
            continue
        if bid.value > ask.value > 0:
            yield index
