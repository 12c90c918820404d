"""The file checks the reading: its other columns, against those that were read."""

import re
from collections.abc import Collection, Iterator
from datetime import date
from itertools import product

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.columns import can_be_read, has_dates, make_column, name_for_col
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import VAGUE_DATES, look_up_name
from bscalc.commands.batch.source.non_data import filled_cells
from bscalc.commands.batch.source.symbols import Contract
from bscalc.problem.assembly import CARRIES
from bscalc.problem.times import Span
from bscalc.reading.clocks import Moment
from bscalc.reading.inputs import words_for
from bscalc.reading.numbers import is_number
from bscalc.text.figures import percent
from bscalc.text.phrases import fold_name, listed, quoted

_UNDERLYINGS = (
    "underlying underlyingsymbol underlyingticker ticker symbol asset root stock actsymbol"
)


def contradictions(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    yield from _other_day(plan, scan)
    yield from _days_against_dates(plan, scan)
    yield from _one_time(plan, scan)
    yield from _changing_with_the_strike(plan, scan.rows[:300])


def unnamed_columns(table: Table) -> Iterator[str]:
    """Where the rows run on past the last name, every name may be over the wrong column."""
    named = max((at + 1 for at, name in enumerate(table.header) if name.strip()), default=0)
    longer = [
        row for row in table.rows if len(row) == len(table.header) and filled_cells(row[named:])
    ]
    if 2 * len(longer) > len(table.rows):
        yield (
            f"the header has fewer names than the rows have cells: its last is in column {named}, "
            f"and the rows go on with {quoted(filled_cells(longer[0][named:])[0])}. "
            "The names may be out of line with their columns. If so, mend the header, or give "
            "positions with --col."
        )


def date_columns(plan: Plan, rows: Rows, key: str) -> list[Column]:
    """Those that may hold each row's "expiry", or the day that it was quoted "on"."""
    found = []
    for position, name in enumerate(plan.header):
        meaning, read = look_up_name(name), plan.read.get(position)
        is_named = (
            fold_name(name) in VAGUE_DATES
            if key == "on"
            else re.search("exp|matur", fold_name(name))
        )
        if read.key == key if read else is_named or (meaning and meaning.key == key):
            column = make_column(position, "on", plan.header, plan.settings.conventions)
            found += [column] if can_be_read(column, rows) else []
    return found


def _days_in(column: Column, rows: Rows) -> list[set[date]]:
    """Each row's date; or both, if the day and the month could come in either order."""
    readings = (
        column.with_conventions(date_order=order).read_in(rows, Moment) for order in ("dmy", "mdy")
    )
    return [{each.day for each in moments if each} for moments in zip(*readings, strict=True)]


def _other_day(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    on = plan.settings.on
    if not (on and has_dates(plan.read.values(), plan.settings.flags)):
        return
    for column in scan.overrides.get("on", [each for each in scan.known if each.key == "on"]):
        for row, days in zip(scan.rows, _days_in(column, scan.rows), strict=True):
            if days and on.day not in days:
                yield (
                    f"--on {on.day} is used for every row, but {column.label} has "
                    f"{quoted(row[column.position].strip())}. To go by that, leave out --on."
                )
                return


def _days_against_dates(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    """A count of trading days, say, under a name that suggests calendar days."""
    columns, rows, on = plan.parts[0].columns, scan.rows[:200], plan.settings.on
    time = columns.get("time")
    if not time or time.key != "days":
        return
    ends = {
        f"--col expiry={name_for_col(each, plan.header)}": _days_in(each, rows)
        for each in date_columns(plan, rows, "expiry")
    }
    if "symbol" in columns:
        contracts = columns["symbol"].read_in(rows, Contract)
        ends["--col days=none"] = [
            {date.fromisoformat(each.expiry[:10])} if each else set() for each in contracts
        ]
    quoted_on = scan.overrides.get("on") or date_columns(plan, rows, "on")
    starts = {
        f" --col on={name_for_col(each, plan.header)}": _days_in(each, rows) for each in quoted_on
    }
    if on:
        starts = {"": [{on.day}] * len(rows)}
    if not (ends and starts):
        return
    counts = time.read([row[time.position] for row in rows]).values
    said = [
        365 * (each.years if isinstance(each, Span) else each)
        if isinstance(each, Span | float)
        else None
        for each in counts
    ]
    warnings = []
    for (by_end, lasts), (by_start, firsts) in product(ends.items(), starts.items()):
        waits = (
            [(b - a).days for a in first for b in last]
            for first, last in zip(firsts, lasts, strict=True)
        )
        pairs = [
            (days, wait)
            for days, wait in zip(said, waits, strict=True)
            if wait and days is not None
        ]
        off = [(days, wait) for days, wait in pairs if all(abs(days - each) > 1.5 for each in wait)]
        if 3 * len(off) <= len(pairs):
            return  # these dates bear it out
        warnings.append(
            f"{time.label} disagrees with the file's dates: it has {off[0][0]:.6g} where they are "
            f"{off[0][1][0]} days apart. It may count trading days. "
            f"To go by the dates, add {by_end}{by_start}."
        )
    yield from warnings[:1]


def _one_time(plan: Plan, scan: ColumnScan) -> Iterator[str]:
    if {"time", "symbol"}.isdisjoint(plan.parts[0].columns) and "time" in plan.settings.flags:
        for column in (each for each in scan.known if each.key == "symbol"):
            if len({each.expiry for each in column.read_in(scan.rows, Contract) if each}) > 1:
                yield (
                    f"a flag gives every row one time to expiry, but {column.label} has several. "
                    "To go by the symbols, leave out that flag."
                )


def _underlyings(plan: Plan, rows: Rows, also: Collection[str] = ()) -> dict[int, list[str]]:
    """For each column that names the underlying, alone or in a symbol: that name in each row."""
    found = {}
    for position, name in enumerate(plan.header):
        meaning, read = look_up_name(name), plan.read.get(position)
        is_named = fold_name(name) in (*_UNDERLYINGS.split(), *also) or (
            meaning and meaning.key == "symbol"
        )
        if read.key == "symbol" if read else is_named:
            cells = (row[position].strip() for row in rows)
            found[position] = [
                re.split(r"(?<=[A-Za-z])[ -]*\d| [A-Z]{2} \d", cell.lstrip(".-"))[0]
                for cell in cells
            ]
    return found


def _changing_with_the_strike(plan: Plan, rows: Rows) -> Iterator[str]:
    """One underlying, day and expiry have one rate and one yield. A screener's "yield" does not."""
    columns = plan.parts[0].columns
    strike = columns.get("strike") or columns.get("symbol")
    suspects = [columns[slot] for slot in ("rate", "yield", "foreign_rate") if slot in columns]
    if not (strike and suspects):
        return
    alike = [columns[slot] for slot in ("spot", "time") if slot in columns]
    alike += [*date_columns(plan, rows, "on"), *date_columns(plan, rows, "expiry")]
    keys = [[row[each.position] for row in rows] for each in alike]
    keys += _underlyings(plan, rows, ["name"]).values()
    if "time" not in columns and "symbol" in columns:
        keys.append(
            [each.expiry if each else "" for each in columns["symbol"].read_in(rows, Contract)]
        )
    groups: dict[object, list[int]] = {}
    for index in range(len(rows)):
        groups.setdefault(tuple(key[index] for key in keys), []).append(index)
    for column in suspects:
        values, chains, changing = column.read_in(rows, float), 0, []
        if column.key == "yield" and {*CARRIES} & {*columns, *plan.settings.flags} == {"yield"}:
            values = values if "yield" in plan.settings.flags else [each or 0.0 for each in values]
        for group in groups.values():
            pairs = [
                (rows[at][strike.position], value)
                for at in group
                if (value := values[at]) is not None
            ]
            strikes, sizes = {name for name, _ in pairs}, sorted(value for _, value in pairs)
            chains += len(strikes) > 1
            # A table of scenarios tries each strike at each rate. Calls and puts make two at most.
            is_a_table = len(set(pairs)) >= len(strikes) * len(set(sizes)) or len(
                set(pairs)
            ) > 2 * len(strikes)
            if len(strikes) > 1 and sizes[-1] - sizes[0] > 1e-3 and not is_a_table:
                changing.append(sizes)
        if 2 * len(changing) > chains:
            what, (low, *_, high) = words_for(column.key), changing[0]
            yield (
                f"{column.label} changes with the strike, from {percent(low, 3)} to "
                f"{percent(high, 3)}, but one underlying and expiry have one {what}. If it is "
                f"something else, add --col {column.key}=none and give any {what} as a flag."
            )


def one_spot(plan: Plan, rows: Rows) -> Iterator[str]:
    """For a run in which a flag gave the spot."""
    remedy = "Name a column of spots with --col spot=NAME, or take one at a time with --lines."
    for position, names in _underlyings(plan, rows).items():
        distinct = set(filter(None, names))
        # SPXW is a weekly on SPX.
        distinct -= {name for name in distinct if len(name) > 3 and name[:-1] in distinct}
        if len(distinct) > 1 and not any(map(is_number, distinct)):
            some = listed(map(quoted, sorted(distinct)[:3]))
            has = f"{quoted(plan.header[position])} has several underlyings, such as {some}"
            yield f"one --spot serves every row, but {has}. {remedy}"
            return
    for column in date_columns(plan, rows, "on"):
        days = list(filter(None, _days_in(column, rows)))
        if days and not set.intersection(*days):
            yield f"one --spot serves every row, but {column.label} has several days. {remedy}"
            return
