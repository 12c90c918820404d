"""Warnings about a table whose columns may not be what they are read as."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from bscalc.commands.batch.plan import Part, Plan, Survey
from bscalc.commands.batch.rows import terms_in
from bscalc.commands.batch.source.cells import REMEDIES, Column, Rows, bare_sizes
from bscalc.commands.batch.source.columns import CARRY_COLUMNS
from bscalc.commands.batch.source.kinds import LIMITS, QUOTE_KEYS
from bscalc.commands.batch.source.names import folded, meaning_of, words_of
from bscalc.commands.batch.source.records import Chunk, sample_of
from bscalc.commands.batch.witnesses import contradictions
from bscalc.core.errors import InputError
from bscalc.core.option import Side, other_side
from bscalc.given.doubts import size_doubt
from bscalc.questions.hints import premium_doubt
from bscalc.text.phrases import misspelt, quoted


def doubts_about(plan: Plan, survey: Survey, first: Chunk) -> Iterator[str]:
    """Raises InputError for a column whose unit is in too much doubt to go on."""
    yield from _near_misses(plan, survey.rows)
    yield from _crossed(plan, survey)
    yield from contradictions(plan, survey)
    for part in plan.parts:
        for column in part.columns.values():
            if column.key in LIMITS:
                yield from _units(column, plan.header, survey.rows)
        yield from _of_a_typical_row(plan, part, first)


def _near_misses(plan: Plan, rows: Rows) -> Iterator[str]:
    """Each unused column that looks like carry, whose absence is no error."""
    for position, name in enumerate(plan.header):
        key = None if meaning_of(name) or position in plan.read else _carry_like(name)
        has_figures = key and any(char.isdigit() for row in rows for char in row[position][:40])
        if has_figures and key not in plan.parts[0].columns:
            yield (
                f"column {quoted(name)} is not used. "
                f"If it is the {key}, add --col {key}={position + 1}."
            )


def _carry_like(name: str) -> str | None:
    """By whole words: mid_iv holds the letters d, i, v, but has nothing to do with dividends."""
    words = words_of(name)
    if any("yield" in word for word in words):
        return "yield"
    if any(word.startswith("foreign") for word in words):
        return "foreign_rate"
    if any(word in ("div", "divs") or misspelt(word, ["dividends"]) for word in words):
        return "divs"
    return misspelt(folded(name), CARRY_COLUMNS) if len(name) > 4 else None


def _crossed(plan: Plan, survey: Survey) -> Iterator[str]:
    if not survey.sides:
        return
    if survey.sides.warning:
        yield survey.sides.warning
    for part in plan.parts:
        side: Side = "call" if part.defaults["type"] == "call" else "put"
        for column in part.columns.values():
            is_sided = column.key in (*QUOTE_KEYS, "vol", "symbol")
            if is_sided and survey.sides.owner_of(column) == other_side(side):
                yield (
                    f"{column.label} is the {other_side(side)}s' {column.key}, but --col has it "
                    f"read as the {side}s'. Leave out that --col, or use --{other_side(side)}."
                )


def _of_a_typical_row(plan: Plan, part: Part, first: Chunk) -> Iterator[str]:
    """The checks that flags get for a likely slip, made on a typical one of the first rows."""
    rows = terms_in(plan, part, first)
    if not rows or "strike" not in plan.settings.needs:
        return

    def median(values: Iterable[float]) -> float:
        return sorted(values)[len(rows) // 2]

    typed = [
        row[part.columns[key].position]
        for row in sample_of(Chunk([], first.records[:1]), plan.layout.delimiter, len(plan.header))
        for key in ("spot", "strike")
        if key in part.columns
    ]
    doubt = size_doubt(median(row.spot for row in rows), median(row.strike for row in rows), typed)
    if doubt and not {"spot", "strike", "symbol"} & set(part.columns):
        return  # it has been said of the flags
    row = min(rows, key=lambda row: abs(row.strike / row.spot - 1))  # where a premium shows best
    if not doubt and row.quote and median(each.quote.value for each in rows if each.quote) < 1:
        with suppress(InputError):
            doubt = premium_doubt(row.option, row.side, row.quote.in_money(row.spot))
    if doubt:
        has_column = doubt.key in part.columns or doubt.key != "spot"
        if doubt.factor and has_column:
            doubt = doubt._replace(remedy=f"If so, add --scale {doubt.key}={doubt.factor}.")
        yield f"in a typical row, {doubt}"


def _units(column: Column, header: Sequence[str], rows: Rows) -> Iterator[str]:
    """Refuse a column that looks like percentages without their sign; yield lesser doubts.

    Failing just its large cells would not do: the 0.5 among 8s and 6s would be priced as 50%.
    """
    sizes = bare_sizes(column, rows)
    if column.style.bare == "percent" and column.key == "vol" and sizes and max(sizes) < 1:
        yield (
            f"{column.label} is read as percentages, so its vols are all below 1%. "
            "If it holds decimals, add --decimal vol."
        )
    if column.style.bare or not sizes:
        return
    limits = LIMITS[column.key]
    may_be_volume = folded(column.name) == "vol" and all(size.is_integer() for size in sizes)
    is_chain = any(each and each.key in ("bid", "last") for each in map(meaning_of, header))
    mostly_large = 2 * sum(size >= limits.doubtful for size in sizes) > len(sizes)
    if (mostly_large and max(sizes) >= limits.refused) or (may_be_volume and is_chain):
        volume = " If it is trading volume, add --col vol=none, or name the true column."
        raise InputError(
            f"{column.label} has values like {max(sizes):g} with no % sign. "
            "To settle its unit, "
            f"{REMEDIES['bare'].format(key=column.key)}.{volume * may_be_volume}"
        )
