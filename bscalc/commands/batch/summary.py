"""What stderr says once every row is done."""

from collections.abc import Collection, Iterator, Sequence

from bscalc.commands.batch.own_vols import verdict_on
from bscalc.commands.batch.plan import Plan, Survey
from bscalc.commands.batch.rows import Tally
from bscalc.commands.batch.source.asides import side_of, times_in
from bscalc.commands.batch.source.blocks import Blocks
from bscalc.commands.batch.source.columns import FROM_SYMBOL
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.names import result_name
from bscalc.commands.batch.witnesses import one_spot
from bscalc.reading.inputs import flags_for, words_for
from bscalc.text.phrases import Remark, counted, listed, printable, quoted


def after_the_run(
    plan: Plan, survey: Survey, table: Table, source: Source, tally: Tally
) -> Iterator[Remark]:
    if source.warning:
        yield "warning", source.warning
    if source.is_guessed:
        read_as = f"{source.name} is not UTF-8, so it was read as Windows-1252."
        yield "note", f"{read_as} If names look wrong, add --encoding."
    used = tally.used & plan.settings.flags - plan.parts[0].columns.keys()  # by every row
    used -= {"type"} if plan.is_two_sided else set()
    used -= set(FROM_SYMBOL) if "symbol" in plan.parts[0].columns else set()
    yield from _passed_over(table.blocks, tally)
    yield from (("warning", each) for each in _about_blocks(table.blocks, used))
    if "spot" in used:
        yield from (("warning", each) for each in one_spot(plan, [*survey.rows, *tally.last_rows]))
    yield from tally.remarks.values()
    for line, text in sorted(tally.inexact):
        yield "warning", f"on line {line}, {text}"
    if tally.rows > tally.failed:
        for slot in (*plan.settings.defaults, *plan.settings.dated):
            if slot not in tally.used:
                why = (
                    "none has dividends" if slot == "div_model" else "the table's cells come first"
                )
                yield "note", f"no row used {flags_for(slot)}, since {why}."
    if tally.gaps and (own_vol := plan.parts[0].own_vol):
        yield verdict_on(tally.gaps, own_vol)


def _passed_over(blocks: Blocks, tally: Tally) -> Iterator[Remark]:
    if blocks.repeats:
        yield "note", f"passed over {counted(blocks.repeats, 'repeat')} of the header."
    if blocks.title:
        yield "note", f"passed over titles such as {quoted(blocks.title)}, above later headers."
    if blocks.footer:
        (line, text), count = blocks.footer[0], counted(len(blocks.footer), "line")
        yield (
            "note",
            f"passed over {count} of prose below the table, from line {line}: {quoted(text)}.",
        )
    for aside, lines in tally.asides.items():
        what = "gives the side of the rows below it" if aside == "side" else f"is a {aside}"
        others = f" The same goes for {_lines(lines[1:], len(lines) - 1)}." if lines[1:] else ""
        yield "note", f"line {lines[0]} {what}, so it has no results.{others}"


def _about_blocks(blocks: Blocks, used: Collection[str]) -> Iterator[str]:
    """`used` has the inputs that rows took from flags."""
    titles = {each.title for each in blocks.found if not side_of([each.title])} - {""}
    at_risk = ["time", "type", *([] if any(map(times_in, titles)) else ["spot"])]
    shared = [words_for(slot) for slot in at_risk if slot in used]
    if any(each.header for each in blocks.found):
        yield f"the file has sections with different headers, and one was read. {blocks.listed()}"
    elif shared and len(blocks.found) > 1 and (len(titles) > 1 or blocks.title):
        yield (
            f"the blocks have different titles, but flags gave them all one {listed(shared)}. "
            f"Check that it suits them all. {blocks.listed()}"
        )


def _lines(first: Sequence[int], count: int) -> str:
    numbers = [*map(str, first[:5]), *(["more"] if count > 5 else [])]
    return f"line{'s' if count > 1 else ''} {listed(numbers)}"


def failures(plan: Plan, tally: Tally) -> str:
    where = _lines([line for line, _ in tally.first_failures], tally.failed)
    columns = listed((result_name("error", part.side) for part in plan.parts), "or")
    line, reason = tally.first_failures[0]
    return (
        f"{tally.failed} of {counted(tally.rows, 'row')} failed, on {where}. "
        f"Each has its reason in {columns}.\nLine {line}: {printable(reason[:500])}"
    )
