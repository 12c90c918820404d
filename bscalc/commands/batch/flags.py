"""The flags of `batch`, and the settings that they make."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, cast

from bscalc.cli.flags import OUTPUT, Argument, OptionFlags, OutputFlags, Text, Texts, split_words
from bscalc.cli.inputs import make_reader, read_inputs
from bscalc.cli.output import read_output
from bscalc.commands.batch.source.cells import Value, has_a_date
from bscalc.commands.batch.source.columns import DATED
from bscalc.commands.batch.source.kinds import KINDS, LIMITS, NUMERIC_KEYS, QUOTE_KEYS
from bscalc.core.errors import InputError
from bscalc.reading.clocks import Moment
from bscalc.reading.fields import read_choice, read_pairs
from bscalc.reading.inputs import INPUTS, flag
from bscalc.reading.numbers import MINUS_SIGNS
from bscalc.reading.reader import Conventions, Reader
from bscalc.reading.times import read_fraction
from bscalc.results.quantities import inputs_needed_for
from bscalc.text.phrases import printable, quoted

_TABLE = "The table (a cell wins over a flag)"
_ORDERS = ("dmy", "mdy")
_DIALECTS = ("standard", "same")
_SCALED = (*NUMERIC_KEYS, *QUOTE_KEYS)
_OTHER_WORKBOOKS = (".xls", ".xlsm", ".xlsb", ".xltx", ".ods", ".numbers")
_MARKS = {"point": ".", "comma": ","}


class TableFlags(NamedTuple):
    iv: bool = flag(_TABLE, "--iv", "Imply each row's vol from its price.")
    col: Texts = flag(
        _TABLE,
        "--col INPUT=NAME",
        "The column for an input: vol=Sigma2, bid=5, or vol=none. Repeatable.",
    )
    scale: Texts = flag(
        _TABLE, "--scale INPUT=FACTOR", "Multiply a column: strike=0.001, or price=spot."
    )
    percent: Texts = flag(
        _TABLE, "--percent INPUTS", "These columns are percentages: vol,rate.", list(LIMITS)
    )
    decimal: Texts = flag(
        _TABLE, "--decimal INPUTS", "These columns are decimals, however large.", list(LIMITS)
    )
    date_order: Text = flag(
        _TABLE, "--date-order ORDER", "dmy or mdy, for dates like 03/04/2027.", _ORDERS
    )
    decimal_mark: Text = flag(
        _TABLE, "--decimal-mark MARK", "point or comma, for numbers like 1.250.", list(_MARKS)
    )
    encoding: Text = flag(_TABLE, "--encoding NAME", "For a code page other than Windows-1252.")
    sheet: Text = flag(_TABLE, "--sheet NAME", "Of a workbook. Default: the first with a table.")
    lines: Text = flag(_TABLE, "--lines FROM-TO", "Only the rows on these lines, as in 12-40.")
    dialect: Text = flag(
        OUTPUT,
        "--dialect same",
        "Keep the input's separator, decimal mark and encoding.",
        _DIALECTS,
    )
    output: Text = flag(OUTPUT, "-o --output FILE", "Write here, once all is done. May be .xlsx.")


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

    @property
    def flags(self) -> set[str]:
        """The inputs that flags give; and DATED, if one of them is a date."""
        given = {*self.defaults, *self.dated}
        given.update(["on"] if self.on else [], [DATED] if self.dated else [])
        return given


def read_settings(table: TableFlags, option: OptionFlags, flags: OutputFlags) -> Settings:
    output = read_output(flags, default="csv")
    if option.texts("price") and not table.iv:
        raise InputError("--price is a price to imply vols from. Add --iv, or leave it out.")
    if (option.texts("vol") or option.texts("variance")) and table.iv:
        raise InputError("--iv finds the vol, so it cannot take --vol or --variance. Keep one.")
    order = table.date_order and read_choice("--date-order", table.date_order, _ORDERS)
    conventions = make_reader(option, order).conventions
    defaults, dated = _read_defaults(option, conventions)
    if table.decimal_mark is not None:  # after the flags are read: it is for the file alone
        mark = _MARKS[read_choice("--decimal-mark", table.decimal_mark, _MARKS)]
        conventions = conventions._replace(mark=mark)
    chosen_format = _choose_format(table.output, output.format, flags)
    same = read_choice("--dialect", table.dialect or "standard", _DIALECTS) == "same"
    if same and chosen_format != "csv":
        raise InputError(f"--dialect is for CSV, but the output is {chosen_format}. Keep one.")
    return Settings(
        defaults=defaults,
        dated=dated,
        conventions=conventions,
        on=conventions.on if option.texts("on") else None,
        chosen=read_pairs(
            "--col", table.col or [], KINDS, "vol=Sigma2 or --col bid=5", "INPUT=NAME"
        ),
        bare=_read_units(table),
        scales=_read_scales(table.scale or []),
        iv=table.iv,
        all=flags.all,
        only=output.only,
        raw=output.raw,
        digits=output.digits,
        format=chosen_format,
        output=table.output,
        same_dialect=same,
        lines=None if table.lines is None else _read_lines(table.lines),
    )


def _read_defaults(
    option: OptionFlags, conventions: Conventions
) -> tuple[dict[str, Value], dict[str, Argument]]:
    """Return the values that the flags give, and apart from those the flags that hold a date."""
    undated = Reader(conventions._replace(on=None))
    inputs = cast(dict[str, Value], read_inputs(option._replace(values=()), (), undated))
    dated = {
        INPUTS[each.key].slot: each._replace(text="; ".join(option.texts(each.key)))
        for each in option.flagged
        if has_a_date(inputs[INPUTS[each.key].slot])
    }
    not_for_rows = (*dated, "on", "variance")
    return {slot: value for slot, value in inputs.items() if slot not in not_for_rows}, dated


def _read_lines(text: str) -> range:
    """Read 12-40; 12 alone; or 12- for the rest."""
    match = re.fullmatch(r"([0-9]{1,9})(?:(-)([0-9]{0,9}))?", text.translate(MINUS_SIGNS).strip())
    first, dash, last = match.groups("") if match else ("0", "", "")
    lines = range(int(first), 1 + int(last or (10**12 if dash else first)))
    if not (lines and lines.start):
        raise InputError(f"--lines {quoted(text)} is not a range. Type it as in --lines 12-40.")
    return lines


def _choose_format(path: str | None, asked: str, flags: OutputFlags) -> str:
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
    if flags.json or flags.format is not None:
        raise InputError(f"{name} is a workbook, so it cannot be {asked}. Keep one.")
    return "xlsx"


def _read_scales(texts: list[str]) -> dict[str, float | Literal["spot"]]:
    scales: dict[str, float | Literal["spot"]] = {}
    for key, text in read_pairs(
        "--scale", texts, _SCALED, "strike=0.001 or --scale price=spot"
    ).items():
        if text.lower() == "spot" and key in QUOTE_KEYS:
            scales[key] = "spot"
            continue
        factor = Reader().read(read_fraction, f"--scale {key}", text)
        if not 1e-12 <= factor <= 1e12:
            raise InputError(
                f"--scale {key}={printable(text)} must be above 0, as in 0.001 or 100."
            )
        scales[key] = factor
    return scales


def _read_units(table: TableFlags) -> dict[str, Literal["percent", "decimal"]]:
    units: dict[str, Literal["percent", "decimal"]] = {}
    for word in split_words(table.percent):
        units[read_choice("--percent", word, LIMITS)] = "percent"
    for word in split_words(table.decimal):
        if units.setdefault(read_choice("--decimal", word, LIMITS), "decimal") != "decimal":
            raise InputError(f"{word} is under both --percent and --decimal. Keep one.")
    return units
