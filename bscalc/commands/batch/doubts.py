"""Warnings about a table whose columns may not be what they are read as."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from bscalc.commands.batch.plan import Part, Plan, Survey
from bscalc.commands.batch.rows import terms_in
from bscalc.commands.batch.source.cells import Rows
from bscalc.commands.batch.source.columns import CARRY_COLUMNS, has_dates
from bscalc.commands.batch.source.names import QUOTE_KEYS, folded, meaning_of, words_of
from bscalc.commands.batch.source.records import Chunk, sample_of
from bscalc.commands.batch.source.units import check_units
from bscalc.core.errors import InputError
from bscalc.core.option import Option, other_side
from bscalc.given.doubts import size_doubt
from bscalc.questions.hints import premium_doubt
from bscalc.reading.fields import LIMITS
from bscalc.text.phrases import misspelt, quoted


def doubts_about(plan: Plan, survey: Survey, first: Chunk) -> Iterator[str]:
    """Raises InputError for a column whose unit is in too much doubt to go on."""
    yield from _near_misses(plan, survey.rows)
    yield from _crossed(plan, survey)
    yield from _other_day(plan, survey)
    for part in plan.parts:
        for column in part.columns.values():
            if column.key in LIMITS:
                yield from check_units(column, plan.header, survey.rows)
        yield from _of_the_medians(plan, part, first)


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
        side = part.defaults["type"]
        for column in part.columns.values():
            is_sided = column.key in (*QUOTE_KEYS, "vol", "symbol")
            if is_sided and survey.sides.owner_of(column) == other_side(side):
                yield (
                    f"{column.label} is the {other_side(side)}s' {column.key}, but --col has it "
                    f"read as the {side}s'. Leave out that --col, or use --{other_side(side)}."
                )


def _other_day(plan: Plan, survey: Survey) -> Iterator[str]:
    settings = plan.settings
    if not (settings.has_on and has_dates(plan.read.values(), settings.flags)):
        return
    on = settings.style.on
    for column in survey.pins.get("on", [each for each in survey.known if each.key == "on"]):
        readings = [
            column.styled(date_order=order).read_in(survey.rows) for order in ("dmy", "mdy")
        ]
        for row, *moments in zip(survey.rows, *readings, strict=True):
            days = [each.day for each in moments if each]
            if days and on.day not in days:
                yield (
                    f"--on {on.day} is used for every row, but {column.label} has "
                    f"{quoted(row[column.position].strip())}. To go by that, leave out --on."
                )
                return


def _of_the_medians(plan: Plan, part: Part, first: Chunk) -> Iterator[str]:
    """The doubts about single inputs, put to the medians of the first rows."""
    rows = list(terms_in(plan, part, first).values())
    if not rows:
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
    if not doubt and plan.settings.iv and median(row.given.value for row in rows) < 1:
        row = min(rows, key=lambda row: abs(row.strike / row.spot - 1))  # where it shows best
        with suppress(InputError):
            option = Option(row.spot, row.strike, 0.0, row.rate, row.years, row.carry)
            doubt = premium_doubt(option, row.side, row.given.in_money(row.spot))
    if doubt:
        has_column = doubt.key in part.columns or doubt.key != "spot"
        if doubt.factor and has_column:
            doubt = doubt._replace(remedy=f"If so, add --scale {doubt.key}={doubt.factor}.")
        yield f"in a typical row, {doubt}"
