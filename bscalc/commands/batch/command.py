"""The `batch` command: read, ask, show."""

import os
from contextlib import ExitStack

from bscalc.cli.command import Command
from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import OutputFlags
from bscalc.cli.line import CommandLine
from bscalc.commands.batch.files import is_same_file, keep_copy, open_input, open_output
from bscalc.commands.batch.flags import Settings, TableFlags, read_settings, warn_of_stray_columns
from bscalc.commands.batch.in_place import describe_loss
from bscalc.commands.batch.plan import make_plan
from bscalc.commands.batch.pricing.chunk import needs_numerics
from bscalc.commands.batch.pricing.earlier_sides import tell_sides_by_results
from bscalc.commands.batch.report.after_run import describe_failures, report_after_run
from bscalc.commands.batch.report.before_run import report_before_run
from bscalc.commands.batch.report.column_warnings import find_doubts
from bscalc.commands.batch.report.cross_checks import check_unnamed_columns
from bscalc.commands.batch.run import run
from bscalc.commands.batch.source.header import Table, read_text_table
from bscalc.commands.batch.source.lines import Source
from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.display.progress import progress
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import printable, quoted


@Command(
    r"printf 'strike\n40\n45\n' | bscalc batch --call -S 41 -v 30% -r 8% -T 3m",
    order="[FILE]",
    is_file=os.path.isfile,
)
def batch(flags: TableFlags, line: CommandLine, output: OutputFlags) -> None:
    """Price each row of a table, or imply its vol.

    Reads FILE (CSV or .xlsx), or stdin, and writes CSV with the results appended. The columns are
    type, spot, strike, vol (or price, or bid and ask), rate, and days, months, years or expiry; and
    if needed on, exercise, and yield, foreign_rate or divs. Their usual other names work too, and
    so do calls and puts side by side.
    """
    path, *others = [each.text for each in line.arguments("file")] or ["-"]
    if others:
        line.fail(
            f"batch reads one file, but got {quoted(path)} and {quoted(others[0])}. "
            "To write to a file, use -o."
        )
    settings = read_settings(flags, line, output)
    with ExitStack() as stack:
        stream, name, size = stack.enter_context(open_input(path, flags.output))
        source = Source(stream, name, flags.encoding)
        table = _read_table(source, flags, settings, stack)
        warn_of_stray_columns(line, flags, table.header)
        say(*check_unnamed_columns(table))
        is_in_place = bool(flags.output and is_same_file(stream, flags.output))
        table = table._replace(first_side=tell_sides_by_results(table, settings))
        plan, chunks, scan = make_plan(table, settings, is_in_place)
        scan = scan._replace(doubts=find_doubts(plan, scan, table.first))
        say(*report_before_run(plan, scan, table))
        if settings.format == "xlsx":
            from bscalc.commands.batch.writers.workbook import check_limits

            chunks = check_limits(plan, table, chunks)

        def keep_what_would_be_lost(draft: str) -> None:
            old = flags.output if is_in_place else None
            if old and (loss := describe_loss(plan, source, old, draft)):
                say(warning(f"the old file is kept as '{printable(keep_copy(old))}'. {loss}"))

        # Rows that scroll past are their own sign of progress, and would tear the bar.
        with (
            open_output(flags.output, keep_what_would_be_lost) as out,
            progress(not out.isatty()) as report,
        ):

            def on_progress(rows: int, share: float) -> None:
                done = share * source.position / size if size and not source.is_zip else None
                report(done, f"{rows:,} rows")

            tally = run(plan, chunks, source, out, needs_numerics(plan, table.first), on_progress)
            stack.close()  # Windows cannot replace a file that is open
    say(*report_after_run(plan, scan, table, source, tally))
    if tally.failed:
        say(describe_failures(plan, scan, tally))
        raise SystemExit(ANSWER_IS_NO)


def _read_table(source: Source, flags: TableFlags, settings: Settings, stack: ExitStack) -> Table:
    name, wanted = source.name, settings.chosen.values()
    if not source.is_zip:
        table = read_text_table(source.lines(), name, wanted, settings.lines)
        if flags.sheet is not None:
            say(_set_aside("--sheet", table, f"is for a workbook, and {name} is text"))
        return table
    if settings.same_dialect:
        raise InputError(
            f"{name} is a workbook, which has no separator or encoding. Leave out --dialect; to "
            "get a workbook back, use -o NEW.xlsx."
        )
    if flags.output and is_same_file(source.stream, flags.output):
        raise InputError(
            f"-o would replace the workbook {name}, and lose its other sheets and its formulas. "
            "Give the output another name."
        )
    from bscalc.commands.batch.source.workbook import read_workbook

    table = read_workbook(source, flags.sheet, wanted, settings.lines, stack)
    if flags.encoding:
        say(_set_aside("--encoding", table, f"is for text, and {name} is a workbook"))
    return table


def _set_aside(flag: str, table: Table, reason: str) -> Message:
    """Refuse a flag that does not suit the file, unless it may be for an earlier run's input."""
    if not table.earlier:
        raise InputError(f"{flag} {reason}. Leave it out.")
    return note(f"{flag} {reason}, so it is not used.")
