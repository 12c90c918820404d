"""What stderr says of a plan before the run, and of the rows after it."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress

from bscalc.batch.own_vols import verdict_on
from bscalc.batch.plan import Part, Plan, Survey, has_dates
from bscalc.batch.rows import Tally, terms_in
from bscalc.batch.source.asides import Asides
from bscalc.batch.source.cells import Rows
from bscalc.batch.source.columns import CARRY_COLUMNS, can_be_read, column_at, handle_of
from bscalc.batch.source.header import Table
from bscalc.batch.source.lines import Source
from bscalc.batch.source.names import QUOTE_KEYS, VAGUE_DATES, folded, meaning_of, words_of
from bscalc.batch.source.records import Chunk, sample_of
from bscalc.batch.source.sides import Sides
from bscalc.batch.source.units import check_units
from bscalc.core.errors import InputError
from bscalc.core.option import Option, other_side
from bscalc.display.messages import Kind
from bscalc.given.doubts import size_doubt
from bscalc.questions.hints import premium_doubt
from bscalc.reading.fields import LIMITS, slot_of
from bscalc.reading.numbers import mark_shown
from bscalc.text.phrases import counted, misspelt, printable, quoted

Remark = tuple[Kind, str]

_FLAG_NAMES = {
    "type": "--call or --put",
    "spot": "-S",
    "strike": "-K",
    "vol": "-v",
    "variance": "--variance",
    "rate": "-r",
    "time": "the time to expiry that was given",
    "yield": "-q",
    "foreign_rate": "--foreign-rate",
    "divs": "--div",
    "price": "-p",
    "american": "--american",
    "div_model": "--div-model",
}


def before_the_run(plan: Plan, survey: Survey, table: Table) -> list[Remark]:
    """Raises InputError for a column whose unit is in too much doubt to go on."""
    style, rows = plan.settings.style, survey.rows
    notes = (
        [f"read the sheet {quoted(table.sheet)}. For another, add --sheet."] if table.sheet else []
    )
    notes += [*_mapping(plan, survey.sides), *_days(plan, survey), *_passed_over(plan, survey)]
    warnings = [*_near_misses(plan, rows), *_crossed(plan, survey), *_other_day(plan, survey)]
    for part in plan.parts:
        for column in part.columns.values():
            if column.key in LIMITS:
                warnings += check_units(column, plan.header, rows)
        warnings += _doubts(plan, part, table.first)
    remarks: list[Remark] = [("note", each) for each in (*notes, *style.notes)]
    remarks += [("warning", each) for each in (*warnings, *style.warnings)]
    return list(dict.fromkeys(remarks))


def _mapping(plan: Plan, sides: Sides | None) -> Iterator[str]:
    """Which column fed which input, if any was found under another name."""
    sided = {each.position for own in sides.columns.values() for each in own} if sides else set()
    shared = [each for each in plan.read.values() if each.position not in sided]
    if any(folded(c.name) != folded(c.key) and c.key not in plan.settings.chosen for c in shared):
        pairs = (f"{each.key} = {printable(each.name.strip())}" for each in shared)
        yield f"columns read: {', '.join(pairs)}."
    if sides:
        lines = [f"the table has calls and puts side by side, told apart by {sides.told_by}."]
        for part in plan.parts:
            if own := [each for each in part.columns.values() if each.position in sided]:
                pairs = (f"{each.key} = {each.label}" for each in own)
                lines.append(f"For the {part.defaults['type']}s: {', '.join(pairs)}.")
        yield "\n".join(lines)


def _days(plan: Plan, survey: Survey) -> Iterator[str]:
    settings, columns = plan.settings, plan.parts[0].columns
    time = columns.get("time")
    if settings.has_on and not has_dates(columns, settings):
        yield "no row used --on, since nothing is given as a date."
    if settings.has_on or "on" in columns:
        return
    if time.key == "expiry" if time else "symbol" in columns or "time" in settings.dated:
        remedy = "For another day, add --on."
        for position, name in enumerate(plan.header):
            column = column_at(position, "on", plan.header, settings.style)
            if folded(name) in VAGUE_DATES and can_be_read(column, survey.rows):
                remedy = (
                    f"If {quoted(name.strip())} is the day of each quote, "
                    f"add --col on={handle_of(column, plan.header)}; for one day, --on."
                )
                break
        yield f"days to expiry count from today, {settings.style.on.day}. {remedy}"


def _other_day(plan: Plan, survey: Survey) -> Iterator[str]:
    settings = plan.settings
    if not (settings.has_on and has_dates(plan.parts[0].columns, settings)):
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


def _passed_over(plan: Plan, survey: Survey) -> Iterator[str]:
    settings, part, read = plan.settings, plan.parts[0], plan.read
    for column in survey.known:
        slot = slot_of(column.key)
        if column.spare and slot in settings.flags and slot not in (*part.columns, *survey.pins):
            yield (
                f"{column.label} is not used, since a flag gives the {slot}. To use it, "
                f"add --col {column.key}={handle_of(column, plan.header)}."
            )
    if not ("american" in part.defaults or "exercise" in part.columns):
        own = (
            [each for side in survey.sides.columns.values() for each in side]
            if survey.sides
            else []
        )
        symbols = [each for each in (*survey.known, *own, *read.values()) if each.key == "symbol"]
        if any(
            each and each.is_listed for column in symbols for each in column.read_in(survey.rows)
        ):
            yield (
                "the rows are priced as European. Listed stock options are American: add "
                "--american."
            )
    if settings.same_dialect or settings.format == "xlsx":
        return
    for position in plan.kept:
        if position not in read and plan.has_decimal_commas(position):
            cells = (row[position] for row in survey.rows)
            if cell := next(
                (each for each in cells if "." in each and mark_shown(each) == "?"), None
            ):
                yield (
                    f"{quoted(cell)} in column {quoted(plan.header[position])} is left as typed, "
                    "though the output has decimal points. To keep the commas, add --dialect same."
                )
                return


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


def _doubts(plan: Plan, part: Part, first: Chunk) -> Iterator[str]:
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


def after_the_run(plan: Plan, table: Table, source: Source, tally: Tally) -> Iterator[Remark]:
    if source.warning:
        yield "warning", source.warning
    if source.is_guessed:
        yield (
            "note",
            (
                f"{source.name} is not UTF-8, so it was read as Windows-1252. "
                "If names look wrong, add --encoding."
            ),
        )
    yield from _asides(table.asides, tally.used)
    yield from tally.remarks.values()
    if tally.rows > tally.failed:
        for key in (*plan.settings.defaults, *plan.settings.dated):
            is_used = slot_of(key) in tally.used
            if key in _FLAG_NAMES and not is_used:
                why = "none has dividends" if key == "div_model" else "the table's cells come first"
                yield "note", f"no row used {_FLAG_NAMES[key]}, since {why}."
    if tally.gaps and (own_vol := plan.parts[0].own_vol):
        yield verdict_on(tally.gaps, own_vol)


def _asides(asides: Asides, used: Collection[str]) -> Iterator[Remark]:
    if asides.repeats:
        yield "note", f"passed over {counted(asides.repeats, 'repeat')} of the header."
    if asides.title:
        text = f"passed over titles such as {quoted(asides.title)}, above repeats of the header."
        if "time" in used or "type" in used:
            yield "warning", f"{text} One flag served every block: check that it suits them all."
        else:
            yield "note", text
    if asides.footer:
        line, text = asides.footer[0]
        yield (
            "note",
            (
                f"passed over {counted(len(asides.footer), 'line')} of prose below the table, "
                f"from line {line}: {quoted(text)}."
            ),
        )
