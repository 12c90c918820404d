"""Warnings about a table whose columns may not be what they are read as."""

from collections.abc import Iterable, Iterator, Sequence

from bscalc.commands.batch.plan import ColumnScan, Part, Plan
from bscalc.commands.batch.pricing.chunk import sample_rows
from bscalc.commands.batch.report.cross_checks import contradictions
from bscalc.commands.batch.source.cells import REMEDIES, Column, Rows, bare_sizes
from bscalc.commands.batch.source.columns import CARRY_COLUMNS
from bscalc.commands.batch.source.kinds import LIMITS, QUOTE_KEYS
from bscalc.commands.batch.source.names import look_up_name, split_name
from bscalc.commands.batch.source.records import Chunk, split_rows
from bscalc.core.errors import InputError
from bscalc.core.option import Side, other_side
from bscalc.problem.unit_warnings import check_sizes
from bscalc.questions.hints import check_premium_size
from bscalc.text.phrases import find_misspellings, fold_name, quoted


def check_columns(plan: Plan, scan: ColumnScan, first: Chunk) -> Iterator[str]:
    """Raises InputError for a column whose unit is in too much doubt to go on."""
    yield from _near_misses(plan, scan.rows)
    yield from _crossed(plan, scan)
    yield from contradictions(plan, scan)
    for part in plan.parts:
        for column in part.columns.values():
            if column.key in LIMITS:
                yield from _units(column, plan.header, scan.rows)
        yield from _of_a_typical_row(plan, part, first)


def _near_misses(plan: Plan, rows: Rows) -> Iterator[str]:
    """Each unused column that looks like carry, whose absence is no error."""
    for position, name in enumerate(plan.header):
        key = None if look_up_name(name) or position in plan.read else _carry_like(name)
        has_figures = key and any(char.isdigit() for row in rows for char in row[position][:40])
        if has_figures and key not in plan.parts[0].columns:
            yield (
                f"column {quoted(name)} is not used. "
                f"If it is the {key}, add --col {key}={position + 1}."
            )


def _carry_like(name: str) -> str | None:
    """By whole words: mid_iv holds the letters d, i, v, but has nothing to do with dividends."""
    words = split_name(name)
    if any("yield" in word for word in words):
        return "yield"
    if any(word.startswith("foreign") for word in words):
        return "foreign_rate"
    if any(word in ("div", "divs") or find_misspellings(word, ["dividends"]) for word in words):
        return "divs"
    return (
        min(find_misspellings(fold_name(name), CARRY_COLUMNS), default=None)
        if len(name) > 4
        else None
    )


def _crossed(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    if not scan.sides:
        return
    yield from (each.text for each in scan.sides.messages)
    for part in plan.parts:
        side: Side = "call" if part.defaults["type"] == "call" else "put"
        for column in part.columns.values():
            is_sided = column.key in (*QUOTE_KEYS, "vol", "symbol")
            if is_sided and scan.sides.owner_of(column) == other_side(side):
                yield (
                    f"{column.label} is the {other_side(side)}s' {column.key}, but --col has it "
                    f"read as the {side}s'. Leave out that --col, or use --{other_side(side)}."
                )


def _of_a_typical_row(plan: Plan, part: Part, first: Chunk) -> Iterator[str]:
    """Make the checks that flags get for a wrong unit, on a typical one of the first rows."""
    rows = sample_rows(plan, part, first)
    if not rows or "strike" not in plan.settings.needs:
        return
    typed = [
        row[part.columns[key].position]
        for row in split_rows(Chunk([], first.records[:1]), plan.layout.delimiter, len(plan.header))
        for key in ("spot", "strike")
        if key in part.columns
    ]
    spot, strike = median_high(x.spot for x in rows), median_high(x.strike for x in rows)
    found = check_sizes(spot, strike, typed, ["strike", *part.columns])
    if found and {"spot", "strike", "symbol"}.isdisjoint(part.columns):
        return  # it has been said of the flags
    row = min(rows, key=lambda row: abs(row.strike / row.spot - 1))  # where a premium shows best
    if not found and row.quote and median_high(x.quote.value for x in rows if x.quote) < 1:
        found = check_premium_size(row.option, row.side, row.quote.in_money(row.spot), True)
    if found:
        yield f"in a typical row, {found.text}"


def median_high(values: Iterable[float]) -> float:
    """The `statistics` module has this too, but is slow to import."""
    ordered = sorted(values)
    return ordered[len(ordered) // 2]


def _units(column: Column, header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Refuse a column that looks like percentages without their sign; yield lesser doubts.

    Failing just its large cells would not do: the 0.5 among 8s and 6s would be priced as 50%.
    """
    sizes = bare_sizes(column, rows)
    if column.conventions.bare == "percent" and column.key == "vol" and sizes and max(sizes) < 1:
        yield (
            f"{column.label} is read as percentages, so its vols are all below 1%. "
            "If it holds decimals, add --decimal vol."
        )
    if column.conventions.bare or not sizes:
        return
    limits = LIMITS[column.key]
    may_be_volume = fold_name(column.name) == "vol" and all(size.is_integer() for size in sizes)
    is_chain = any(each and each.key in ("bid", "last") for each in map(look_up_name, header))
    mostly_large = 2 * sum(size >= limits.doubtful for size in sizes) > len(sizes)
    if (mostly_large and max(sizes) >= limits.refused) or (may_be_volume and is_chain):
        volume = " If it is trading volume, add --col vol=none, or name the true column."
        raise InputError(
            f"{column.label} has values like {max(sizes):g} with no % sign. "
            "To settle its unit, "
            f"{REMEDIES['bare'].format(key=column.key)}.{volume * may_be_volume}"
        )
