"""batch."""

from math import sqrt
from typing import Annotated, Literal, NamedTuple, cast

import typer

from bscalc.batch.files import opened, written
from bscalc.batch.plan import Plan, Settings, plan_for
from bscalc.batch.run import Tally, run
from bscalc.batch.source.header import read_table
from bscalc.batch.source.lines import Source
from bscalc.batch.source.names import KEYS
from bscalc.cli.command import command
from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import OUTPUT, OptionFlags, OutputFlags, Text, Texts, flag, words_in
from bscalc.cli.inputs import read_inputs, style_of
from bscalc.cli.output import read_output
from bscalc.core.errors import InputError
from bscalc.display.messages import say, say_each
from bscalc.display.progress import progress
from bscalc.reading.fields import LIMITS, read_choice
from bscalc.text.phrases import counted, listed, printable, quoted

_TABLE = "The table (a cell wins over a flag)"
_ORDERS = ("dmy", "mdy")
_MARKS = {"point": ".", "comma": ","}


class TableFlags(NamedTuple):
    iv: Annotated[bool, flag(_TABLE, "--iv", None, "Imply each row's vol from its price.")] = False
    col: Annotated[
        Texts,
        flag(
            _TABLE,
            "--col",
            "INPUT=NAME",
            "The column for an input: vol=Sigma2, bid=5, or vol=none. Repeatable.",
        ),
    ] = None
    percent: Annotated[
        Texts,
        flag(
            _TABLE, "--percent", "INPUTS", "These columns are percentages: vol,rate.", list(LIMITS)
        ),
    ] = None
    decimal: Annotated[
        Texts,
        flag(
            _TABLE,
            "--decimal",
            "INPUTS",
            "These columns are decimals, however large.",
            list(LIMITS),
        ),
    ] = None
    date_order: Annotated[
        Text,
        flag(_TABLE, "--date-order", "ORDER", "dmy or mdy, for dates like 03/04/2027.", _ORDERS),
    ] = None
    decimal_mark: Annotated[
        Text,
        flag(
            _TABLE,
            "--decimal-mark",
            "MARK",
            "point or comma, for numbers like 1.250.",
            list(_MARKS),
        ),
    ] = None
    encoding: Annotated[
        Text, flag(_TABLE, "--encoding", "NAME", "For a code page other than Windows-1252.")
    ] = None
    output: Annotated[
        Text, flag(OUTPUT, "-o --output", "FILE", "Write here, once every row is done.")
    ] = None


@command(
    r"printf 'strike\n40\n45\n' | bscalc batch --call -S 41 -v 30% -r 8% -T 3m", order="[FILE]"
)
def batch(table: TableFlags, option: OptionFlags, output: OutputFlags) -> None:
    """Price each row of a table, or imply its vol.

    Reads FILE, or stdin, and writes CSV with the results appended. The columns are type, spot,
    strike, vol (or price, or bid and ask), rate, and days, months, years or expiry; and if
    needed yield, foreign_rate or divs. Their usual other names work too.
    """
    path, *others = option.values or ["-"]
    if others:
        raise InputError(
            f"batch reads one file, but got {quoted(path)} and {quoted(others[0])}. "
            "To write to a file, use -o."
        )
    settings = _read_settings(table, option, output)
    with opened(path, table.output) as (stream, name, size):
        source = Source(stream, name, table.encoding)
        plan, chunks, warnings = plan_for(
            read_table(source.lines(), name, settings.chosen.values()), settings
        )
        _announce(plan, warnings, dated_today=option.on is None)
        # Rows that scroll past are their own sign of progress, and would tear the bar.
        with (
            written(table.output) as out,
            progress(not out.isatty()) as report,
        ):
            tally = run(
                plan,
                chunks,
                out,
                lambda rows: report(size and source.position / size, f"{rows:,} rows"),
            )
            stream.close()  # Windows cannot replace a file that is open
    if source.guessed_code_page:
        say(
            "note",
            f"{name} is not UTF-8, so it was read as Windows-1252. "
            "If names look wrong, add --encoding.",
        )
    _conclude(tally)


def _read_settings(table: TableFlags, option: OptionFlags, flags: OutputFlags) -> Settings:
    output = read_output(flags, default="csv")
    if option.price is not None and not table.iv:
        raise InputError("--price is a price to imply vols from. Add --iv, or leave it out.")
    if (option.vol, option.variance) != (None, None) and table.iv:
        raise InputError("--iv finds the vol, so it cannot take --vol or --variance. Keep one.")
    order = table.date_order and read_choice("--date-order", table.date_order, _ORDERS)
    style = style_of(option, order)
    defaults = dict(read_inputs(option._replace(values=None), (), style))
    if "variance" in defaults:
        defaults["vol"] = sqrt(cast(float, defaults.pop("variance")))
    if table.decimal_mark is not None:  # after the flags are read: it is for the file alone
        style.mark = _MARKS[read_choice("--decimal-mark", table.decimal_mark, _MARKS)]
    return Settings(
        defaults=defaults,
        style=style,
        chosen=_read_choices(table.col or []),
        bare=_read_units(table),
        iv=table.iv,
        all=flags.all,
        only=output.only,
        raw=output.raw,
        digits=output.digits,
        format="csv" if output.format == "bare" else output.format,
    )


def _read_choices(texts: list[str]) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for text in texts:
        word, _, name = text.partition("=")
        if not name.strip():
            raise InputError(
                f"--col {quoted(text)} is not INPUT=NAME. "
                "Type it as in --col vol=Sigma2 or --col bid=5."
            )
        key = read_choice("the --col input", word, KEYS)
        if chosen.setdefault(key, name.strip()) != name.strip():
            raise InputError(f"--col {key} is given twice. Keep one.")
    return chosen


def _read_units(table: TableFlags) -> dict[str, Literal["percent", "decimal"]]:
    units: dict[str, Literal["percent", "decimal"]] = {}
    for word in words_in(table.percent):
        units[read_choice("--percent", word, LIMITS)] = "percent"
    for word in words_in(table.decimal):
        if units.setdefault(read_choice("--decimal", word, LIMITS), "decimal") != "decimal":
            raise InputError(f"{word} is under both --percent and --decimal. Keep one.")
    return units


def _announce(plan: Plan, warnings: list[str], dated_today: bool) -> None:
    if mapping := plan.mapping():
        say("note", mapping)
    time = plan.columns.get("time")
    if dated_today and (time.key == "expiry" if time else "symbol" in plan.columns):
        say(
            "note",
            f"days to expiry count from today, {plan.settings.style.on.day}. "
            "For another day, add --on.",
        )
    say_each("warning", warnings)


def _conclude(tally: Tally) -> None:
    for kind, remark in tally.remarks.values():
        say(kind, remark)
    if tally.failed:
        lines = [str(line) for line, _ in tally.first_failures]
        lines += ["more"] * (tally.failed > len(lines))
        where = f"line{'s' * (tally.failed > 1)} {listed(lines)}"
        line, reason = tally.first_failures[0]
        say(
            "error",
            f"{tally.failed} of {counted(tally.rows, 'row')} failed, on {where}. "
            "Each has its reason in bs_error.\n"
            f"Line {line}: {printable(reason[:500])}",
        )
        raise typer.Exit(ANSWER_IS_NO)
