"""The flags of `batch`, and the settings that they make."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Literal, NamedTuple, cast

from bscalc.cli.flags import OUTPUT, OutputFlags, could_be_a_key
from bscalc.cli.inputs import read_inputs
from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.output import read_output, read_words
from bscalc.cli.strays import warn_of_strays
from bscalc.commands.batch.source.cells import Value, has_a_date
from bscalc.commands.batch.source.choice import DATED
from bscalc.commands.batch.source.columns import find_positions
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, NUMERIC_KEYS, QUOTE_KEYS
from bscalc.core.errors import InputError
from bscalc.reading.clocks import Moment
from bscalc.reading.fields import read_text, split_pair
from bscalc.reading.inputs import INPUTS, choice_flag, flag
from bscalc.reading.numbers import MINUS_SIGNS
from bscalc.reading.reader import Conventions, Reader
from bscalc.reading.times import read_fraction
from bscalc.results.quantities import inputs_needed_for
from bscalc.text.phrases import quoted

_TABLE = "The table (a cell wins over a flag)"
_SCALED = (*NUMERIC_KEYS, *QUOTE_KEYS)
_OTHER_WORKBOOKS = (".xls", ".xlsm", ".xlsb", ".xltx", ".ods", ".numbers")
_MARKS = {"point": ".", "comma": ","}


def _read_lines(text: str, reader: Reader) -> range:
    """Read 12-40; 12 alone; or 12- for the rest."""
    match = re.fullmatch(r"([0-9]{1,9})(?:(-)([0-9]{0,9}))?", text.translate(MINUS_SIGNS).strip())
    first, dash, last = match.groups("") if match else ("0", "", "")
    lines = range(int(first), 1 + int(last or (10**12 if dash else first)))
    if not (lines and lines.start):
        raise InputError("is not a range. Type it as in --lines 12-40.")
    return lines


class TableFlags(NamedTuple):
    iv: bool = flag(_TABLE, "--iv", "Imply each row's vol from its price.")
    col: list[Argument] = flag(
        _TABLE,
        "--col INPUT=NAME",
        "The column for an input: vol=Sigma2, bid=5, or vol=none. Repeatable.",
        repeats=True,
    )
    scale: list[Argument] = flag(
        _TABLE,
        "--scale INPUT=FACTOR",
        "Multiply a column: strike=0.001, or price=spot.",
        repeats=True,
    )
    percent: list[Argument] = flag(
        _TABLE,
        "--percent INPUTS",
        "These columns are percentages: vol,rate.",
        choices=list(LIMITS),
        repeats=True,
        is_item=could_be_a_key,
    )
    decimal: list[Argument] = flag(
        _TABLE,
        "--decimal INPUTS",
        "These columns are decimals, however large.",
        choices=list(LIMITS),
        repeats=True,
        is_item=could_be_a_key,
    )
    date_order: str | None = choice_flag(
        _TABLE, "--date-order ORDER", "dmy or mdy, for dates like 03/04/2027.", ("dmy", "mdy")
    )
    decimal_mark: str | None = choice_flag(
        _TABLE, "--decimal-mark MARK", "point or comma, for numbers like 1.250.", _MARKS
    )
    encoding: str | None = flag(
        _TABLE, "--encoding NAME", "For a code page other than Windows-1252.", read_text
    )
    sheet: str | None = flag(
        _TABLE, "--sheet NAME", "Of a workbook. Default: the first with a table.", read_text
    )
    lines: range | None = flag(
        _TABLE, "--lines FROM-TO", "Only the rows on these lines, as in 12-40.", _read_lines
    )
    dialect: str | None = choice_flag(
        OUTPUT,
        "--dialect same",
        "Keep the input's separator, decimal mark and encoding.",
        ("standard", "same"),
    )
    output: str | None = flag(
        OUTPUT, "-o --output FILE", "Write here, once all is done. May be .xlsx.", read_text
    )


class Settings(NamedTuple):
    defaults: Mapping[str, Value]  # inputs for the rows that lack them, by the names of `Inputs`
    # More of those, which hold a date. They stay text, since each row may count from its own day.
    dated: Mapping[str, Argument]
    conventions: Conventions
    on: Moment | None  # if --on was given
    chosen: Mapping[str, str]  # --col
    bare: Mapping[str, Literal["percent", "decimal"]]
    scales: Mapping[str, float | Literal["spot"]]
    iv: bool
    all: bool
    only: Sequence[str]
    raw: bool
    digits: int | None
    format: str  # csv, json, table or xlsx
    output: str | None  # the path of -o
    same_dialect: bool
    lines: range | None

    @property
    def needs(self) -> list[str]:
        """The inputs that every row must have."""
        if self.iv:
            return ["price" if slot == "vol" else slot for slot in inputs_needed_for([])]
        return inputs_needed_for(self.only)

    def in_place_of(self, slot: str) -> str:
        """Return the end of an offer of a column, for an input that --col gives already."""
        keys = [key for key in self.chosen if KINDS[key].slot == slot]
        return f" in place of --col {keys[0]}={shlex.quote(self.chosen[keys[0]])}" if keys else ""

    @property
    def flags(self) -> set[str]:
        """The inputs that flags give; and DATED, if one of them is a date."""
        given = {*self.defaults, *self.dated}
        given.update(["on"] if self.on else [], [DATED] if self.dated else [])
        return given


def read_settings(table: TableFlags, line: CommandLine, flags: OutputFlags) -> Settings:
    output = read_output(line, flags, default="csv")
    if "price" in line.slots and not table.iv:
        line.fail("--price is a price to imply vols from. Add --iv, or leave it out.")
    if "vol" in line.slots and table.iv:
        line.fail("--iv finds the vol, so it cannot take --vol or --variance. Keep one.")
    chosen = _read_pairs(line, table.col, KINDS, "vol=Sigma2 or --col bid=5")
    scales = _read_pairs(line, table.scale, _SCALED, "strike=0.001 or --scale price=spot")
    factors = {key: line.read(each, partial(_read_scale, key)) for key, each in scales.items()}
    for each in table.scale:
        warn_of_strays(line, each, _could_be_a_scale)
    bare = _read_units(line, table)
    today = line.reader.conventions.on
    # Each row may count from its own day, so for now a date is only checked.
    checker = Reader(Conventions(on=None, date_order=table.date_order))
    checker.messages = line.reader.messages  # which has those of --scale
    inputs = cast(dict[str, Value], read_inputs(line._replace(reader=checker), ()))
    dated = {
        INPUTS[each.key].slot: each._replace(
            text="; ".join(x.text for x in line.arguments(each.key))
        )
        for each in line.inputs
        if has_a_date(inputs.get(INPUTS[each.key].slot))
    }
    on = cast(Moment | None, inputs.pop("on", None))
    is_named = bool(flags.json or flags.csv or flags.format)
    chosen_format = _choose_format(table.output, output.format, is_named)
    if table.dialect == "same" and chosen_format != "csv":
        raise InputError(f"--dialect is for CSV, but the output is {chosen_format}. Keep one.")
    return Settings(
        defaults={slot: x for slot, x in inputs.items() if slot not in (*dated, "variance")},
        dated=dated,
        conventions=Conventions(
            on or today, _MARKS.get(table.decimal_mark or ""), table.date_order
        ),
        on=on,
        chosen={key: each.text for key, each in chosen.items()},
        bare=bare,
        scales={key: factor for key, factor in factors.items() if factor},
        iv=table.iv,
        all=flags.all,
        only=output.only,
        raw=output.raw,
        digits=output.digits,
        format=chosen_format,
        output=table.output,
        same_dialect=table.dialect == "same",
        lines=table.lines,
    )


def _choose_format(path: str | None, asked: str, is_named: bool) -> str:
    """No text is ever written under a workbook's name, be it through a link or a redirect."""
    target = os.path.realpath("/dev/stdout" if path in (None, "-") else str(path))
    names = [
        name for name in (path or "", target) if name.lower().endswith((".xlsx", *_OTHER_WORKBOOKS))
    ]
    if not names:
        return "csv" if asked == "bare" else asked
    name = quoted(os.path.basename(names[0]))
    if not names[0].lower().endswith(".xlsx"):
        raise InputError(f"{name} is a kind that bscalc cannot write. Use .xlsx or .csv.")
    if path in (None, "-"):
        raise InputError(
            f"the output is text, but is redirected to {name}. For a workbook, use -o."
        )
    if is_named:
        raise InputError(f"{name} is a workbook, so it cannot be {asked}. Keep one.")
    return "xlsx"


def _read_pairs(
    line: CommandLine, arguments: Sequence[Argument], keys: Iterable[str], example: str
) -> dict[str, Argument]:
    """Read each INPUT=VALUE of a flag, and return the value as an argument of its own."""
    pairs: dict[str, Argument] = {}
    for argument in arguments:
        read = partial(split_pair, argument.name, keys=keys, example=example)
        if pair := line.attempt(argument, read):
            key, text = pair
            value = argument._replace(name=f"{argument.name} {key}", text=text)
            if pairs.setdefault(key, value).text != text:
                line.fail(f"{value.name} is given twice. Keep one.")
    return pairs


def _read_scale(key: str, text: str, reader: Reader) -> float | Literal["spot"]:
    if text.lower() == "spot" and key in QUOTE_KEYS:
        return "spot"
    factor = read_fraction(text, reader)
    if not 1e-12 <= factor <= 1e12:
        raise InputError("must be above 0, as in 0.001 or 100.")
    return factor


def _could_be_a_scale(word: str) -> object:
    return _read_scale(*split_pair("--scale", word, _SCALED, ""), Reader())


def warn_of_stray_columns(line: CommandLine, table: TableFlags, header: Sequence[str]) -> None:
    def could_be_a_column(word: str) -> object:
        return find_positions(*split_pair("--col", word, KINDS, ""), header)

    for each in table.col:
        warn_of_strays(line, each, could_be_a_column)


def _read_units(line: CommandLine, table: TableFlags) -> dict[str, Literal["percent", "decimal"]]:
    units: dict[str, Literal["percent", "decimal"]] = {}
    for key in read_words(line, table.percent, LIMITS):
        units[key] = "percent"
    for key in read_words(line, table.decimal, LIMITS):
        if units.setdefault(key, "decimal") != "decimal":
            line.fail(f"{key} is under both --percent and --decimal. Keep one.")
    return units
