"""Which half of a chain is the calls', in an output that lacks the labels above its header.

The first rows are priced both ways. Only the way of the earlier run gives its results again.
"""

from bscalc.commands.batch.flags import Settings
from bscalc.commands.batch.plan import make_plan
from bscalc.commands.batch.pricing.chunk import price_chunk
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import result_key, result_name
from bscalc.commands.batch.source.records import Chunk
from bscalc.commands.batch.source.sides import BY_RESULTS, has_repeated_names
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.problem.typed import TypedNumber
from bscalc.reading.numbers import is_number, read_number
from bscalc.results.quantities import QUANTITIES

_TRIED_ROWS = 30
_TELLING = ("iv", "price", "delta", "theta", "rho")  # which differ between a call and a put


def tell_sides_by_results(table: Table, settings: Settings) -> Side | None:
    """Return the side that comes first, if no label shows it and the results do."""
    stored = {result_key(table.header[at]) for at in table.earlier}
    keys = [key for key in _TELLING if key in stored and (key != "iv" or settings.iv)]
    if not (keys and has_repeated_names(table.header)):
        return None
    settings = settings._replace(only=keys[:1])
    try:
        shares = {
            side: _share_repeated(table._replace(first_side=side), settings) for side in SIDES
        }
    except InputError:  # which the run itself will meet
        return None
    best, other = sorted(SIDES, key=lambda side: -shares[side])
    return best if shares[best] > max(shares[other], 0.5) else None


def _share_repeated(table: Table, settings: Settings) -> float:
    """Return the share of the stored results that come out again."""
    plan, _, scan = make_plan(table._replace(rest=iter(())), settings, is_in_place=False)
    if not scan.sides or scan.sides.told_by != BY_RESULTS:
        return 0.0
    lines, records, blocks = table.first
    step, (key,) = 1 + len(lines) // _TRIED_ROWS, plan.keys
    priced = price_chunk(plan, Chunk(lines[::step], records[::step], blocks))
    positions = {table.header[at].strip().lower(): at for at in plan.earlier}
    repeated = []
    for part, found in zip(plan.parts, priced.parts, strict=True):
        side: Side = "call" if part.defaults["type"] == "call" else "put"
        position = positions.get(result_name(key, side), positions.get(result_name(key)))
        cells = () if position is None else priced.cells[position]
        for cell, values in zip(cells, found.results, strict=False):
            if is_number(cell):
                repeated.append(_is_repeated(read_number(cell, plan.mark), key, values.get(key)))
    return sum(repeated) / max(len(repeated), 1)


def _is_repeated(stored: TypedNumber, key: str, value: float | None) -> bool:
    """The earlier run may have had --raw or --digits. A numerical result may move a little."""
    shown = (QUANTITIES[key].scaled(value, raw) for raw in (False, True))
    return any(each is not None and stored.fits(each, 1e-4 * abs(each)) for each in shown)
