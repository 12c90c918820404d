"""What the user should see of a priced chunk: cells that were filled or passed over, and vols."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, islice

from bscalc.commands.batch.pricing.row_inputs import RowInputs
from bscalc.commands.batch.pricing.sources import Sources, fill_gaps
from bscalc.commands.batch.pricing.tally import Tally, count_values
from bscalc.commands.batch.source.conventions import detect_marks
from bscalc.commands.batch.source.respelling import respell_read
from bscalc.core.sensitivities import Values
from bscalc.problem.typed import TypedNumber
from bscalc.reading.descriptions import ONLY_TERMS, read_description
from bscalc.reading.reader import UNSETTLED
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import listed, printable, quoted

AT_ZERO, CROSSED, TWO_READINGS = "at zero", "crossed", "two readings"
_NOT_FOUND = 1e-3  # files show a vol that they could not find as 0, or nearly
_THREE_PLACES = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![.,]?\d)")

Found = dict[str, set[int]]  # the indexes of the rows, by the oddity or the slot that was filled


def find_filled(inputs: RowInputs, tally: Tally) -> Found:
    """Find the rows whose blank cell a flag filled, and note what the other cells hold."""
    found, part, sources, cells = {}, inputs.part, inputs.sources, inputs.chunk.sound_cells
    for slot in part.columns.keys() & sources.flag_slots:
        column = part.columns[slot]
        own = (x.strip() for x in dict.fromkeys(cells[column.position]) if not column.is_blank(x))
        tally.own_cells.setdefault(slot, set()).update(islice(own, 2))
        if slot in inputs.used_flags:
            given = fill_gaps(sources.from_column(slot), sources.from_symbol(slot))
            found[slot] = {at for at, x in enumerate(given) if x is None} - inputs.errors.keys()
    return found


def note_two_readings(inputs: RowInputs) -> dict[str, Message]:
    """Name the first number, such as 4,100, that only the file's other cells have settled."""
    split, found = inputs.chunk, []
    for column in inputs.plan.read.values():
        typed, cells = split.typed[column.position], split.cells[column.position]
        has_only_points = column.conventions.mark != "," and "," not in "".join(typed)
        if (has_only_points or inputs.plan.settings.conventions.mark) and [*typed] == [*cells]:
            continue  # A left-over is named even under a flag, since that is not for every row.
        for at, cell in compress(enumerate(typed), map(_THREE_PLACES.search, typed)):
            (taken,) = respell_read(column, [cells[at]])
            if taken != cell and UNSETTLED in detect_marks(cell) and at not in split.misshapen:
                text = f"{quoted(cell)} in {column.label} is read as {printable(taken)}"
                found.append((at, column.position, f"on line {split.lines[at]}, {text}"))
                break
    return {TWO_READINGS: note(f"{min(found)[-1]}, going by other cells.")} if found else {}


def check_unread_kinds(inputs: RowInputs) -> dict[str, Message]:
    """Warn of each unread column which says that some rows are not what they are priced as."""
    found, plan, sources, cells = {}, inputs.plan, inputs.sources, inputs.chunk.cells
    has_a_style = any(sources.styles) or "exercise" in {*sources.column_slots, *sources.flag_slots}
    for position in sorted(set(plan.kept) - plan.read.keys()):
        priced = dict.fromkeys(x for at, x in enumerate(cells[position]) if at not in inputs.errors)
        unheeded = []
        for cell in filter(ONLY_TERMS.fullmatch, priced):
            refusal, style, _ = read_description(cell)
            if refusal or (style == "american" and not has_a_style):
                unheeded.append(quoted(cell))
        if unheeded:
            found[f"kinds in {position}"] = warning(
                f"column {quoted(plan.header[position])} has {listed(unheeded[:3])}, but is not "
                f"read. Those rows are priced as plain{'' if has_a_style else ' European'} options."
            )
    return found


def find_odd_vols(inputs: RowInputs, results: Sequence[Values], tally: Tally) -> Found:
    """Count the implied vols, and find the rows whose vol or quote is not to be trusted."""
    part, cells = inputs.part, inputs.chunk.cells
    vols = {at: vol for at, each in enumerate(results) if (vol := each.get("iv")) is not None}
    tally.vols.update(count_values(vols.values()))
    if part.own_vol:
        own = part.own_vol.read(cells[part.own_vol.position]).values
        theirs = {at: x for at, x in enumerate(own) if isinstance(x, float) and x > _NOT_FOUND}
        gaps = (abs(x - vols[at]) for at, x in theirs.items() if vols.get(at))
        tally.gaps.update(count_values(gaps))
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
