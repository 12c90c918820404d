"""What stderr says once every row is done."""

from collections.abc import Collection, Iterator

from bscalc.commands.batch.own_vols import verdict_on
from bscalc.commands.batch.plan import Plan
from bscalc.commands.batch.rows import Tally
from bscalc.commands.batch.source.asides import Asides
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.lines import Source
from bscalc.commands.batch.source.names import result_name
from bscalc.reading.inputs import flags_for
from bscalc.text.phrases import Remark, counted, listed, printable, quoted


def after_the_run(plan: Plan, table: Table, source: Source, tally: Tally) -> Iterator[Remark]:
    if source.warning:
        yield "warning", source.warning
    if source.is_guessed:
        read_as = f"{source.name} is not UTF-8, so it was read as Windows-1252."
        yield "note", f"{read_as} If names look wrong, add --encoding."
    yield from _asides(table.asides, tally.used - {"type"} if plan.is_two_sided else tally.used)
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


def failures(plan: Plan, tally: Tally) -> str:
    lines = [str(line) for line, _ in tally.first_failures]
    if tally.failed > len(lines):
        lines.append("more")
    where = f"line{'s' if tally.failed > 1 else ''} {listed(lines)}"
    columns = listed((result_name("error", part.side) for part in plan.parts), "or")
    line, reason = tally.first_failures[0]
    return (
        f"{tally.failed} of {counted(tally.rows, 'row')} failed, on {where}. "
        f"Each has its reason in {columns}.\nLine {line}: {printable(reason[:500])}"
    )
