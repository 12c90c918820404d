"""What stderr says once every row is done."""

from collections.abc import Collection, Iterator, Sequence

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.pricing.oddities import AT_ZERO, CROSSED, TWO_READINGS
from bscalc.commands.batch.pricing.row_inputs import FAR_APART
from bscalc.commands.batch.pricing.tally import Seen, Tally, find_median
from bscalc.commands.batch.report.cross_checks import check_one_spot
from bscalc.commands.batch.report.days import check_one_day
from bscalc.commands.batch.source.cells import Column
from bscalc.commands.batch.source.choice import FROM_SYMBOL
from bscalc.commands.batch.source.columns import IGNORE, can_be_read
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.kinds import QUOTE_KEYS
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.names import result_name
from bscalc.commands.batch.source.non_data import find_time_words, side_named_by
from bscalc.commands.batch.source.unread import list_unread, offer_columns
from bscalc.reading.inputs import flags_for, words_for
from bscalc.text.figures import percent
from bscalc.text.messages import Message, join_as_note, warning
from bscalc.text.phrases import counted, listed, printable, quoted

_HIGH_VOL = 3.0
_ALARMING_GAP = 0.1  # between the vols found and the file's own
# What each oddity of a vol is called, and its usual cause.
_ODD_VOLS = {
    AT_ZERO: ("a vol of 0", "a price of 0, or of the payoff, often means that there was no quote."),
    CROSSED: ("a bid above the ask", "one may be stale, or the two columns exchanged."),
}


def report_after_run(
    plan: Plan, scan: ColumnScan, table: Table, source: Source, tally: Tally
) -> Iterator[Message]:
    yield from source.messages
    yield from join_as_note(
        [
            *_describe_passed_over(table, tally),
            *_describe_encoding(source),
            *_describe_unused_flags(plan, tally),
            *_describe_vols(plan, tally),
        ]
    )
    for_every_row = tally.used_flags & plan.settings.flags - plan.parts[0].columns.keys()
    for_every_row -= {"type"} if plan.is_two_sided else set()
    for_every_row -= set(FROM_SYMBOL) if "symbol" in plan.parts[0].columns else set()
    yield from _check_blocks(table, for_every_row)
    if "spot" in for_every_row:
        yield from check_one_spot(plan, tally.sample)
    yield from check_one_day(plan, scan, tally.sample)
    yield from _check_filled(plan, tally)
    yield from _check_vols(tally)
    yield from _check_price_unit(plan, tally)
    is_warned_of = "mark" in scan.doubts or "mark" in tally.messages
    said = {*scan.doubts, *([TWO_READINGS] if is_warned_of else [])}
    yield from (message for subject, message in tally.messages.items() if subject not in said)
    for line, message in sorted(tally.row_warnings):
        yield warning(f"on line {line}, {message.text}")


def _describe_vols(plan: Plan, tally: Tally) -> Iterator[str]:
    if tally.vols:
        figures = (find_median(tally.vols), min(tally.vols), max(tally.vols))
        median, low, high = (percent(each, 3) for each in figures)
        spread = "" if low == high else f", and the range is {low} to {high}"
        yield f"the median vol is {median}{spread}."
    if tally.gaps and (column := plan.parts[0].own_vol):
        unit = " (taken as percentages)" if column.conventions.bare == "percent" else ""
        yield (
            f"the median gap to the file's own vols in {quoted(column.name.strip())}{unit} is "
            f"{100 * find_median(tally.gaps):.2f} points."
        )


def _check_vols(tally: Tally) -> Iterator[Message]:
    odd = [
        f"{what} on {_count_rows(tally.seen[subject])}: {cause}"
        for subject, (what, cause) in _ODD_VOLS.items()
        if subject in tally.seen
    ]
    if odd:
        yield warning("\n".join(f"{'There' if at else 'there'} is {x}" for at, x in enumerate(odd)))
    if tally.gaps and find_median(tally.gaps) > _ALARMING_GAP:
        yield warning(
            f"the median gap to the file's own vols is over {100 * _ALARMING_GAP:g} points. "
            "Check the spot, the day, and the units of the strike and the price."
        )


def _check_price_unit(plan: Plan, tally: Tally) -> Iterator[Message]:
    """A far strike may truly have a very high vol. Only a whole table of them is a sign."""
    too_high = tally.over_ceiling + sum(rows for vol, rows in tally.vols.items() if vol > _HIGH_VOL)
    quotes = [each for each in plan.read.values() if each.key in QUOTE_KEYS]
    if not quotes or 2 * too_high <= tally.vols.total() + tally.without_a_vol:
        return
    remedy = "If each is for one contract of 100 shares, use --scale price=0.01."
    if any(each.scale == "spot" or each.scale <= 0.01 for each in quotes):
        remedy = "Check the factor of --scale."
    elif FAR_APART in tally.messages:
        remedy = "Check the units of the spot, the strike and the price."
    yield warning(
        f"most prices give a vol over {percent(_HIGH_VOL)}, or are too high for any vol. {remedy}"
    )


def _check_filled(plan: Plan, tally: Tally) -> Iterator[Message]:
    for slot, column in plan.parts[0].columns.items():
        if slot in tally.seen and len(tally.own_cells[slot]) > 1:
            yield warning(
                f"a flag filled the blanks in {column.label} on {_count_rows(tally.seen[slot])}, "
                "though its other cells differ. If a blank means the same as above, fill it in."
            )


def _count_rows(seen: Seen) -> str:
    return f"{counted(seen.rows, 'row')} ({'first on ' * (seen.rows > 1)}line {seen.first_line})"


def _describe_encoding(source: Source) -> Iterator[str]:
    if source.is_guessed:
        yield (
            f"since {source.name} is not UTF-8, it was read as Windows-1252. "
            "If names look wrong, use --encoding."
        )


def _describe_passed_over(table: Table, tally: Tally) -> Iterator[str]:
    blocks, left_out = table.blocks, table.left_out
    if blocks.repeats:
        yield f"passed over {counted(blocks.repeats, 'repeat')} of the header."
    if left_out.other_title:
        yield f"passed over titles such as {quoted(left_out.other_title)}, above later headers."
    if left_out.footer:
        (line, text), count = left_out.footer[0], counted(len(left_out.footer), "line")
        yield f"passed over {count} of prose below the table, from line {line}: {quoted(text)}."
    for kind, (first, *rest) in tally.non_data.items():
        what = "gives the side of the rows below it" if kind == "side" else f"is a {kind}"
        others = f" The same goes for {_list_lines(rest, len(rest))}." if rest else ""
        yield f"line {first} {what}, so it has no results.{others}"


def _describe_unused_flags(plan: Plan, tally: Tally) -> Iterator[str]:
    for slot in (*plan.settings.defaults, *plan.settings.dated):
        is_known = tally.rows > tally.failed or (tally.rows and slot in plan.parts[0].columns)
        if is_known and slot not in tally.used_flags:
            why = "none has dividends" if slot == "div_model" else "the table's cells come first"
            yield f"no row used {flags_for(slot)}, since {why}."


def _check_blocks(table: Table, from_flags: Collection[str]) -> Iterator[Message]:
    blocks, left_out = table.blocks, table.left_out
    titles = {each.title for each in blocks.found if not side_named_by([each.title])} - {""}
    at_risk = ["time", "type", *([] if any(map(find_time_words, titles)) else ["spot"])]
    shared = [words_for(slot) for slot in at_risk if slot in from_flags]
    if any(each.header for each in blocks.found):
        yield warning(
            f"the file has sections with other headers, and one was read. {blocks.advise_lines()}"
        )
    elif shared and len(blocks.found) > 1 and (len(titles) > 1 or left_out.other_title):
        yield warning(
            f"the blocks have different titles, but flags gave them all one {listed(shared)}. "
            f"Check that it suits them all. {blocks.advise_lines()}"
        )


def _list_lines(first: Sequence[int], count: int) -> str:
    numbers = [*map(str, first[:5]), *(["more"] if count > 5 else [])]
    return f"line{'s' if count > 1 else ''} {listed(numbers)}"


def describe_failures(plan: Plan, scan: ColumnScan, tally: Tally) -> Message:
    where = _list_lines([each.line for each in tally.first_failures], tally.failed)
    columns = listed((result_name("error", part.side) for part in plan.parts), "or")
    line, reason, empty_slot = tally.first_failures[0]
    lines = [
        f"{tally.failed} of {counted(tally.rows, 'row')} failed, on {where}. "
        f"Each has its reason in {columns}.",
        f"Line {line}: {printable(reason[:500])}",
        *(_offer_to_drop_columns(plan, scan) if tally.failed == tally.rows else ()),
        *(_offer_other_columns(plan, scan, empty_slot) if empty_slot else ()),
    ]
    return Message("error", "\n".join(lines))


def _offer_to_drop_columns(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    for column in plan.read.values():
        is_filled = any(not column.is_blank(row[column.position]) for row in scan.rows)
        if is_filled and not can_be_read(column, scan.rows):
            offer = _offer_instead(plan, scan, column)
            yield f"No cell of {column.label} can be read. {offer}".strip()


def _offer_instead(plan: Plan, scan: ColumnScan, column: Column) -> str:
    """To turn off a column that --col names would lead back to where the user began."""
    if column.key not in plan.settings.chosen:
        return f"If it is not the {words_for(column.slot)}, use --col {column.key}={IGNORE}."
    others = set(range(len(plan.header))) - {column.position}
    offers = [*offer_columns(column.slot, plan.header, list_unread(plan.header, scan.rows, others))]
    return f"Use {listed(offers, 'or')}{plan.settings.in_place_of(column.slot)}." if offers else ""


def _offer_other_columns(plan: Plan, scan: ColumnScan, slot: str) -> Iterator[str]:
    if offers := list(offer_columns(slot, plan.header, plan.list_unread(scan.rows))):
        instead = plan.settings.in_place_of(slot)
        yield f"If another column has the {words_for(slot)}, use {listed(offers, 'or')}{instead}."
