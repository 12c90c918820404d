"""What the user should see of a priced chunk: cells that were filled or passed over, and vols."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, islice

from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.pricing.row_inputs import RowInputs
from bscalc.commands.batch.pricing.sources import Sources
from bscalc.commands.batch.pricing.split import SplitChunk
from bscalc.commands.batch.pricing.tally import Tally, count_values
from bscalc.commands.batch.source.cells import Column
from bscalc.commands.batch.source.conventions import detect_marks
from bscalc.commands.batch.source.respelling import respell_read
from bscalc.core.sensitivities import Values
from bscalc.problem.typed import TypedNumber
from bscalc.problem.unit_warnings import check_sizes
from bscalc.reading.descriptions import ONLY_TERMS, read_description
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import listed, printable, quoted

AT_ZERO, CROSSED, FAR_APART, TWO_READINGS = "at zero", "crossed", "far apart", "two readings"
_NOT_FOUND = 1e-3  # files show a vol that they could not find as 0, or nearly
_THREE_PLACES = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![.,]?\d)")

Found = dict[str, set[int]]  # the indexes of the rows, by the oddity or the slot that was filled


def find_oddities(inputs: RowInputs, results: Sequence[Values], tally: Tally) -> Found:
    tally.messages |= check_far_apart(inputs) | _check_unread_kinds(inputs)
    found = _find_filled(inputs, tally) | {FAR_APART: set(inputs.far_apart)}
    return found | _find_odd_vols(inputs, results, tally) if inputs.plan.settings.iv else found


def _find_filled(inputs: RowInputs, tally: Tally) -> Found:
    """Find the rows whose blank cell a flag filled, and note what the other cells hold."""
    found, part, sources, cells = {}, inputs.part, inputs.sources, inputs.chunk.sound_cells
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


def check_far_apart(inputs: RowInputs, by_column: bool = False) -> dict[str, Message]:
    """Give the first odd row the warning that flags would get. Or a typical one, and offer a
    --scale for its column."""
    plan, part, split = inputs.plan, inputs.part, inputs.chunk
    if {"spot", "strike", "symbol"}.isdisjoint(part.columns) or not split.lines:
        return {}  # it has been said of the flags
    index = min(inputs.far_apart, default=0)  # prices in 32nds need not be far apart
    columns = (part.columns[slot] for slot in ("spot", "strike") if slot in part.columns)
    typed = [split.cells[each.position][index] for each in columns]
    where, pair = f"on line {split.lines[index]}", inputs.far_apart.get(index, (1.0, 1.0))
    can_be_retyped = len(typed) == 2 and plan.mark == "." and not plan.settings.scales
    scales: dict[str, float] | None = None if can_be_retyped else {}
    if by_column:
        pairs = sorted(inputs.far_apart.values(), key=lambda each: each[0] / each[1])
        where, pair = f"in a typical row (the first is {where})", pairs[len(pairs) // 2]
        factors = {key: plan.settings.scales.get(key, 1.0) for key in ("strike", *part.columns)}
        scales = {key: factor for key, factor in factors.items() if factor != "spot"}
    said = check_sizes(*pair, typed, scales)
    return {FAR_APART: warning(f"{where}, {said.text}")} if said else {}


def note_two_readings(plan: Plan, split: SplitChunk) -> dict[str, Message]:
    """Name the first number, such as 4,100, that only the file's other cells have settled."""
    columns = () if plan.settings.conventions.mark else plan.read.values()
    firsts = [found for x in columns for found in islice(_find_two_readings(x, split), 1)]
    if not firsts:
        return {}
    line, _, text = min(firsts)
    return {TWO_READINGS: note(f"on line {line}, {text}, by the decimal mark of other cells.")}


def _find_two_readings(column: Column, split: SplitChunk) -> Iterator[tuple[int, int, str]]:
    """A point that is taken as a decimal point is spelt the same afterwards, and is passed over."""
    typed, cells = split.typed[column.position], split.cells[column.position]
    if column.conventions.mark != "," and "," not in "".join(typed) and [*typed] == [*cells]:
        return
    for at, cell in compress(enumerate(typed), map(_THREE_PLACES.search, typed)):
        (taken,) = respell_read(column, [cells[at]])
        if taken != cell and UNSETTLED in detect_marks(cell) and at not in split.misshapen:
            text = f"{quoted(cell)} in {column.label} is read as {printable(taken)}"
            yield split.lines[at], column.position, text


def _check_unread_kinds(inputs: RowInputs) -> dict[str, Message]:
    """Warn of each unread column which says that some rows are not what they are priced as."""
    found, plan, sources, cells = {}, inputs.plan, inputs.sources, inputs.chunk.cells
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


def _find_odd_vols(inputs: RowInputs, results: Sequence[Values], tally: Tally) -> Found:
    """Count the implied vols, and find the rows whose vol or quote is not to be trusted."""
    part, cells = inputs.part, inputs.chunk.cells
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
