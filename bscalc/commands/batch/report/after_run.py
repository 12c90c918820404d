"""What stderr says once every row is done."""

from collections.abc import Collection, Iterator, Sequence

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.pricing.tally import Tally
from bscalc.commands.batch.pricing.vol_gaps import describe_gaps
from bscalc.commands.batch.report.cross_checks import one_spot
from bscalc.commands.batch.source.columns import FROM_SYMBOL
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.names import result_name
from bscalc.commands.batch.source.non_data import find_time_words, side_named_by
from bscalc.reading.inputs import flags_for, words_for
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import counted, listed, printable, quoted


def report_after_run(
    plan: Plan, scan: ColumnScan, table: Table, source: Source, tally: Tally
) -> Iterator[Message]:
    yield from source.messages
    if source.is_guessed:
        read_as = f"{source.name} is not UTF-8, so it was read as Windows-1252."
        yield note(f"{read_as} If names look wrong, add --encoding.")
    used = tally.used_flags & plan.settings.flags - plan.parts[0].columns.keys()  # by every row
    used -= {"type"} if plan.is_two_sided else set()
    used -= set(FROM_SYMBOL) if "symbol" in plan.parts[0].columns else set()
    yield from _passed_over(table, tally)
    yield from (warning(each) for each in _about_blocks(table, used))
    if "spot" in used:
        yield from (warning(each) for each in one_spot(plan, [*scan.rows, *tally.last_rows]))
    yield from tally.messages.values()
    for line, message in sorted(tally.row_warnings):
        yield warning(f"on line {line}, {message.text}")
    if tally.rows > tally.failed:
        for slot in (*plan.settings.defaults, *plan.settings.dated):
            if slot not in tally.used_flags:
                why = (
                    "none has dividends" if slot == "div_model" else "the table's cells come first"
                )
                yield note(f"no row used {flags_for(slot)}, since {why}.")
    if tally.gaps and (own_vol := plan.parts[0].own_vol):
        yield describe_gaps(tally.gaps, own_vol)


def _passed_over(table: Table, tally: Tally) -> Iterator[Message]:
    blocks, left_out = table.blocks, table.left_out
    if blocks.repeats:
        yield note(f"passed over {counted(blocks.repeats, 'repeat')} of the header.")
    if left_out.other_title:
        yield note(
            f"passed over titles such as {quoted(left_out.other_title)}, above later headers."
        )
    if left_out.footer:
        (line, text), count = left_out.footer[0], counted(len(left_out.footer), "line")
        yield note(
            f"passed over {count} of prose below the table, from line {line}: {quoted(text)}."
        )
    for kind, lines in tally.non_data.items():
        what = "gives the side of the rows below it" if kind == "side" else f"is a {kind}"
        others = f" The same goes for {_lines(lines[1:], len(lines) - 1)}." if lines[1:] else ""
        yield note(f"line {lines[0]} {what}, so it has no results.{others}")


def _about_blocks(table: Table, used: Collection[str]) -> Iterator[str]:
    """`used` has the inputs that rows took from flags."""
    blocks, left_out = table.blocks, table.left_out
    titles = {each.title for each in blocks.found if not side_named_by([each.title])} - {""}
    at_risk = ["time", "type", *([] if any(map(find_time_words, titles)) else ["spot"])]
    shared = [words_for(slot) for slot in at_risk if slot in used]
    if any(each.header for each in blocks.found):
        yield f"the file has sections with other headers, and one was read. {blocks.advise_lines()}"
    elif shared and len(blocks.found) > 1 and (len(titles) > 1 or left_out.other_title):
        yield (
            f"the blocks have different titles, but flags gave them all one {listed(shared)}. "
            f"Check that it suits them all. {blocks.advise_lines()}"
        )


def _lines(first: Sequence[int], count: int) -> str:
    numbers = [*map(str, first[:5]), *(["more"] if count > 5 else [])]
    return f"line{'s' if count > 1 else ''} {listed(numbers)}"


def describe_failures(plan: Plan, tally: Tally) -> str:
    where = _lines([line for line, _ in tally.first_failures], tally.failed)
    columns = listed((result_name("error", part.side) for part in plan.parts), "or")
    line, reason = tally.first_failures[0]
    return (
        f"{tally.failed} of {counted(tally.rows, 'row')} failed, on {where}. "
        f"Each has its reason in {columns}.\nLine {line}: {printable(reason[:500])}"
    )
