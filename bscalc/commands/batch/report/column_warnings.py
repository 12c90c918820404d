"""Warnings about a table whose columns may not be what they are read as."""

import re
from collections.abc import Iterator, Mapping, Sequence

from bscalc.commands.batch.plan import ColumnScan, Part, Plan, may_be_volume
from bscalc.commands.batch.pricing.chunk import read_rows
from bscalc.commands.batch.pricing.row_inputs import FAR_APART, Row
from bscalc.commands.batch.pricing.tally import find_median
from bscalc.commands.batch.report.cross_checks import cross_check
from bscalc.commands.batch.source.cells import REMEDIES, Column, Rows, bare_sizes
from bscalc.commands.batch.source.choice import CARRY_COLUMNS, RF
from bscalc.commands.batch.source.columns import can_be_read, make_column, name_for_col
from bscalc.commands.batch.source.kinds import LIMITS, QUOTE_KEYS
from bscalc.commands.batch.source.names import look_up_name, split_name
from bscalc.commands.batch.source.records import Chunk
from bscalc.commands.batch.source.unread import OTHER_THINGS, Unread, list_readings
from bscalc.core.errors import InputError
from bscalc.core.option import Side, other_side
from bscalc.problem.assembly import CARRIES
from bscalc.problem.unit_warnings import are_far_apart, check_sizes
from bscalc.questions.price_slips import check_premium_size
from bscalc.reading.inputs import words_for
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import find_misspellings, fold_name, quoted

# The words in a name that suggest each carry, and those that make it something else.
_CARRY_WORDS = {"yield": ".*yield.*|yld", "foreign_rate": "foreign.*", "divs": "divs?"}
_NO_CARRY = OTHER_THINGS | {"treasury", "bond", "maturity", "y", "premium", "call", "ownership"}
# These mean a carry only alone, or with a filler. No one input stands for the last three.
_COSTS = {"borrow": "yield", "lease": "yield", "carry": "cost", "repo": "cost", "storage": "cost"}
_FILLERS = {"rate", "fee", "cost", "costs", "of", "stock", "annual", "pct", "%"}
_FOREIGN = "(for|usd|eur|gbp|jpy|chf|cad|aud|nzd)"
_SECOND_RATE = f"{RF}|r(ate)?{_FOREIGN}|{_FOREIGN}r(ate)?"


def check_columns(plan: Plan, scan: ColumnScan, unread: Unread) -> Iterator[Message]:
    """Raises InputError for a column whose unit is in too much doubt to go on."""
    yield from _check_for_unread_carry(plan, scan, unread)
    yield from _check_for_unimplied_vol(plan)
    yield from _check_for_futures(plan.parts[0])
    yield from _check_sides(plan, scan)
    yield from cross_check(plan, scan)
    for part in plan.parts:
        for column in part.columns.values():
            if column.key in LIMITS:
                yield from _check_unit(column, plan.header, scan.rows)


def _check_for_futures(part: Part) -> Iterator[Message]:
    spot = part.columns.get("spot")
    meaning = look_up_name(spot.name) if spot else None
    if spot and meaning and meaning.key == "forward" and "futures" not in part.defaults:
        yield warning(
            f"{spot.label} is read as the price of a stock. If it is a futures or forward price, "
            "add --futures."
        )


def _check_for_unread_carry(plan: Plan, scan: ColumnScan, unread: Unread) -> Iterator[Message]:
    """Warn of each unread column that is named like a carry, whose absence is no error."""
    if _has_a_carry(plan, scan.rows):
        return
    settled = {*plan.parts[0].columns, *scan.overrides}
    for position, cells in unread.items():
        name = plan.header[position]
        key = _guess_carry(name, has_a_rate="rate" in plan.parts[0].columns)
        if not key or key in settled or not re.search(r"\d", "".join(cells)):
            continue
        text = f"column {quoted(name)} is not used."
        if key in CARRY_COLUMNS and _NO_CARRY.isdisjoint(split_name(name)) and "$" not in name:
            column = make_column(position, key, plan.header, plan.settings.conventions)
            if can_be_read(column, scan.rows):
                text += f" If it is the {words_for(key)}, use --col {key}={position + 1}."
        yield warning(text)


def _has_a_carry(plan: Plan, rows: Rows) -> bool:
    """Say whether every row has one that is not 0."""
    part = plan.parts[0]
    if "divs" in plan.settings.dated or any(map(part.defaults.get, CARRIES)):
        return True
    columns = [part.columns[slot] for slot in CARRIES if slot in part.columns]
    values = (each.read([row[each.position] for row in rows]).values for each in columns)
    return bool(columns) and all(map(any, zip(*values, strict=True)))


def _guess_carry(name: str, has_a_rate: bool) -> str | None:
    """Go by whole words: mid_iv holds the letters d, i, v, but has nothing to do with dividends."""
    if has_a_rate and re.fullmatch(_SECOND_RATE, fold_name(name)):
        return "foreign_rate"
    if look_up_name(name):
        return None
    words = split_name(name)
    stem = " ".join(word for word in words if word not in _FILLERS)
    if stem in _COSTS:
        return _COSTS[stem]
    for key, pattern in _CARRY_WORDS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return key
    if any(find_misspellings(word, ["dividends"]) for word in words):
        return "divs"
    misspelt = find_misspellings(fold_name(name), CARRY_COLUMNS) if len(name) > 4 else []
    return min(misspelt, default=None)


def _check_for_unimplied_vol(plan: Plan) -> Iterator[Message]:
    if "iv" in plan.keys and not plan.settings.iv:
        yield warning(
            "without --iv, the result iv is only the vol that was given. To find each vol from "
            "the row's price, use --iv, and no flag for the vol."
        )


def _check_sides(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    if not scan.sides:
        return
    yield from scan.sides.messages
    for part in plan.parts:
        side: Side = "call" if part.defaults["type"] == "call" else "put"
        for column in part.columns.values():
            is_sided = column.key in (*QUOTE_KEYS, "vol", "symbol")
            if is_sided and scan.sides.owner_of(column) == other_side(side):
                yield warning(
                    f"{column.label} is the {other_side(side)}s' {column.key}, but --col has it "
                    f"read as the {side}s'. Leave out that --col, or use --{other_side(side)}."
                )


def find_doubts(plan: Plan, scan: ColumnScan, first: Chunk) -> dict[str, Message]:
    """Warn of a whole column's unit. These take the place of any warning about one of its cells."""
    doubts, time = dict(scan.doubts), plan.parts[0].columns.get("time")
    for part in plan.parts:
        doubts |= _check_a_typical_row(plan, part, scan, read_rows(plan, part, first))
    is_settled = "years" in (*plan.settings.chosen, *plan.settings.scales)
    if time and not is_settled and list_readings(time, scan.rows)[1:]:
        name = name_for_col(time, plan.header)
        doubts["warning on time"] = warning(
            f"{time.label} is read as years, but has only whole numbers. If they are days, use "
            f"--col days={name}. If they are years, --col years={name} says so."
        )
    return doubts


def _check_a_typical_row(
    plan: Plan, part: Part, scan: ColumnScan, rows: Mapping[int, Row]
) -> dict[str, Message]:
    """Make the checks that flags get for a wrong unit, on a typical one of the first rows."""
    if not (rows and scan.rows) or "strike" not in plan.settings.needs:
        return {}
    spots, strikes = [x.spot for x in rows.values()], [x.strike for x in rows.values()]
    typed = [scan.rows[0][each.position] for each in part.size_columns]
    scales = {key: plan.settings.scales.get(key, 1.0) for key in ("strike", *part.columns)}
    factors = {key: x for key, x in scales.items() if x != "spot"}
    found = check_sizes(find_median(spots), find_median(strikes), typed, factors)
    far = [line for line, row in rows.items() if are_far_apart(row.spot, row.strike)] or list(rows)
    if found and typed and 2 * len(far) > len(rows):  # or else a --scale could spoil the rest
        return {FAR_APART: warning(f"in a typical row, {found.text} The first is line {far[0]}.")}
    row = min(rows.values(), key=lambda x: abs(x.strike / x.spot - 1))  # where a premium shows best
    if found or not row.quote or find_median(x.quote.value for x in rows.values() if x.quote) >= 1:
        return {}
    found = check_premium_size(row.option, row.side, row.quote.in_money(row.spot), True)
    return {"premium": warning(f"in a typical row, {found.text}")} if found else {}


def _check_unit(column: Column, header: Sequence[str], rows: Rows) -> Iterator[Message]:
    """Refuse a column that looks like percentages without their sign; warn of the reverse.

    Failing just its large cells would not do: the 0.5 among 8s and 6s would be priced as 50%.
    """
    sizes = bare_sizes(column, rows)
    if column.conventions.bare == "percent" and column.key == "vol" and sizes and max(sizes) < 1:
        yield warning(
            f"{column.label} is read as percentages, so its vols are all below 1%. "
            "If it holds decimals, use --decimal vol, and no --percent vol."
        )
    if column.conventions.bare or not sizes:
        return
    limits = LIMITS[column.key]
    is_volume = may_be_volume(column, sizes)
    is_chain = any(each and each.key in ("bid", "last") for each in map(look_up_name, header))
    mostly_large = 2 * sum(size >= limits.doubtful for size in sizes) > len(sizes)
    if (mostly_large and max(sizes) >= limits.refused) or (is_volume and is_chain):
        volume = " If it is trading volume, use --col vol=none, or name the true column."
        raise InputError(
            f"{column.label} has values like {max(sizes):g} with no % sign. "
            "To settle its unit, "
            f"{REMEDIES['bare'].format(key=column.key)}.{volume * is_volume}"
        )
