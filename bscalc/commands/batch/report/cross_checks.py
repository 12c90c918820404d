"""The file checks the reading: its other columns, against those that were read.

Each check is for a wrong number that would look right, and that nothing else would reveal.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.choice import has_dates
from bscalc.commands.batch.source.columns import can_be_read, make_column, name_for_col
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import VAGUE_DATES, look_up_name
from bscalc.commands.batch.source.non_data import filled_cells
from bscalc.commands.batch.source.symbols import Contract
from bscalc.core.option import DAYS_PER_YEAR
from bscalc.problem.times import Span
from bscalc.reading.clocks import Moment
from bscalc.reading.inputs import words_for
from bscalc.text.figures import percent
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import fold_name, listed, quoted

_UNDERLYINGS = (
    "underlying|underlyingsymbol|underlyingticker|ticker|asset|root|stock|actsymbol"
    "|(currency|ccy|fx)?(pair|cross)"
)
_SAMPLED_ROWS = 200
_Days = list[set[date]]  # each row's date; or both, if its day and month could come in either order


def cross_check(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    yield from _check_the_day(plan, scan)
    yield from _check_days_against_dates(plan, scan.rows[:_SAMPLED_ROWS])
    yield from _check_one_time(plan, scan)
    yield from _check_rates_along_a_chain(plan, scan.rows[:_SAMPLED_ROWS])


def check_unnamed_columns(table: Table) -> Iterator[Message]:
    """Where the rows run on past the last name, every name may be over the wrong column."""
    named = max((at + 1 for at, name in enumerate(table.header) if name.strip()), default=0)
    longer = [row for row in table.whole_rows if filled_cells(row[named:])]
    if 2 * len(longer) > len(table.rows):
        yield warning(
            f"the header has fewer names than the rows have cells: its last is in column {named}, "
            f"and the rows go on with {quoted(filled_cells(longer[0][named:])[0])}. "
            "The names may be out of line with their columns. If so, mend the header, or give "
            "positions with --col."
        )


def _find_date_columns(plan: Plan, rows: Rows, key: str) -> list[Column]:
    """Find those that may hold each row's "expiry", or the day that it was quoted "on"."""
    found = []
    vague = f"^({'|'.join(VAGUE_DATES)})$" if key == "on" else "exp|matur"
    for position, name in enumerate(plan.header):
        meaning = plan.read.get(position) or look_up_name(name)
        is_chosen = plan.settings.chosen.get(key) == name.strip()
        if is_chosen or (meaning and meaning.key == key) or re.search(vague, fold_name(name)):
            column = make_column(position, "on", plan.header, plan.settings.conventions)
            found += [column] if can_be_read(column, rows) else []
    return found


def _read_days(column: Column, rows: Rows) -> _Days:
    readings = (
        column.with_conventions(date_order=order).read_in(rows, Moment) for order in ("dmy", "mdy")
    )
    return [{each.day for each in moments if each} for moments in zip(*readings, strict=True)]


def _check_the_day(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    on = plan.settings.on
    if not (on and has_dates(plan.read.values(), plan.settings.flags)):
        return
    for column in scan.overrides.get("on", [each for each in scan.known if each.key == "on"]):
        for row, days in zip(scan.rows, _read_days(column, scan.rows), strict=True):
            if days and on.day not in days:
                yield warning(
                    f"--on {on.day} is used for every row, but {column.label} has "
                    f"{quoted(row[column.position].strip())}. To go by that, leave out --on."
                )
                return


def _check_days_against_dates(plan: Plan, rows: Rows) -> Iterator[Message]:
    """Catch a count of trading days under a name that suggests calendar days."""
    time = plan.parts[0].columns.get("time")
    if not time or time.key != "days":
        return
    spans = time.read([row[time.position] for row in rows]).values
    years = (each.years if isinstance(each, Span) else each for each in spans)
    counts = [each * DAYS_PER_YEAR if isinstance(each, float) else None for each in years]
    found = {
        to_end + to_start: _find_disagreement(counts, starts, ends)
        for (to_end, ends), (to_start, starts) in product(*_list_ends_and_starts(plan, rows))
    }
    flags, disagreement = next(iter(found.items()), ("", None))
    if disagreement and all(found.values()):  # no pair of dates bears the counts out
        count, wait = disagreement
        yield warning(
            f"{time.label} disagrees with the file's dates: it has {count:.6g} where they are "
            f"{wait} days apart. It may count trading days. To go by the dates, use {flags}"
            f"{plan.settings.in_place_of('time')}."
        )


def _find_disagreement(
    counts: Sequence[float | None], starts: _Days, ends: _Days
) -> tuple[float, int] | None:
    """Return a count of days and the wait between its dates, if many rows have them far apart."""
    apart = []
    for count, firsts, lasts in zip(counts, starts, ends, strict=True):
        waits = [(last - first).days for first, last in product(firsts, lasts)]
        if waits and count is not None and all(abs(count - each) > 1.5 for each in waits):
            apart.append((count, waits[0]))
    return apart[0] if 3 * len(apart) > len(counts) else None


def _list_ends_and_starts(
    plan: Plan, rows: Rows
) -> tuple[list[tuple[str, _Days]], list[tuple[str, _Days]]]:
    """Return the expiries and the days of the quotes, each with the flag that would use them."""
    ends = [
        (f"--col expiry={name_for_col(each, plan.header)}", _read_days(each, rows))
        for each in _find_date_columns(plan, rows, "expiry")
    ]
    if symbols := plan.parts[0].columns.get("symbol"):
        contracts = symbols.read_in(rows, Contract)
        days = [{date.fromisoformat(each.expiry[:10])} if each else set() for each in contracts]
        ends.append(("--col days=none", days))
    if on := plan.settings.on:
        return ends, [("", [{on.day}] * len(rows))]
    return ends, [
        (f" --col on={name_for_col(each, plan.header)}", _read_days(each, rows))
        for each in _find_date_columns(plan, rows, "on")
    ]


def _check_one_time(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    if {"time", "symbol"}.isdisjoint(plan.parts[0].columns) and "time" in plan.settings.flags:
        for column in (each for each in scan.known if each.key == "symbol"):
            if len({each.expiry for each in column.read_in(scan.rows, Contract) if each}) > 1:
                yield warning(
                    f"a flag gives every row one time to expiry, but {column.label} has several. "
                    "To go by the symbols, leave out that flag."
                )


def _check_rates_along_a_chain(plan: Plan, rows: Rows) -> Iterator[Message]:
    """A chain has one rate and one yield. A screener's "yield" has one for each strike."""
    columns = plan.parts[0].columns
    suspects = [columns[slot] for slot in ("rate", "yield", "foreign_rate") if slot in columns]
    strike = columns.get("strike")
    if not (strike and suspects):
        return
    chains = [x for x in _group_into_chains(plan, rows) if len({r[strike.position] for r in x}) > 1]
    for column in suspects:
        # A blank yield is 0 unless a flag fills it, as when a merged cell is saved as CSV.
        blank = 0.0 if column.key == "yield" and "yield" not in plan.settings.flags else None
        ranges = [_find_range_by_strike(each, strike, column, blank) for each in chains]
        if ranges and all(high - low > 1e-3 for low, high in ranges):
            what, (low, high) = words_for(column.key), ranges[0]
            text = (
                f"{column.label} changes with the strike, from {percent(low, 3)} to "
                f"{percent(high, 3)}, but one underlying and expiry have one {what}."
            )
            if column.key not in plan.settings.chosen:  # else the user has said what it is
                text += (
                    f" If it is something else, use --col {column.key}=none and give any {what} "
                    "as a flag."
                )
            yield warning(text)


def _group_into_chains(plan: Plan, rows: Rows) -> list[Rows]:
    """Group the rows that have one underlying, spot, side, day and expiry."""
    alike = [each for each in plan.read.values() if each.slot in ("spot", "time", "type")]
    alike += [*_find_date_columns(plan, rows, "on"), *_find_date_columns(plan, rows, "expiry")]
    names = _find_underlyings(plan, rows, f"{_UNDERLYINGS}|name").values()
    chains: dict[tuple[str, ...], list[Sequence[str]]] = {}
    for index, row in enumerate(rows):
        key = (*(row[each.position] for each in alike), *(each[index] for each in names))
        chains.setdefault(key, []).append(row)
    return list(chains.values())


def _find_range_by_strike(
    chain: Rows, strike: Column, column: Column, blank: float | None
) -> tuple[float, float]:
    """Return the least and the greatest value, if each strike has just one."""
    if len({row[strike.position] for row in chain}) < len(chain):  # it is a table of scenarios
        return 0.0, 0.0
    cells = (blank if each is None else each for each in column.read_in(chain, float))
    values = [each for each in cells if each is not None]
    return min(values, default=0.0), max(values, default=0.0)


def _find_underlyings(plan: Plan, rows: Rows, names: str) -> dict[int, list[str]]:
    """For each column that names the underlying, alone or in a symbol: that name in each row."""
    found = {}
    for position, name in enumerate(plan.header):
        meaning = plan.read.get(position) or look_up_name(name)
        is_named = position not in plan.read and re.fullmatch(names, fold_name(name))
        if is_named or (meaning and meaning.key == "symbol"):
            column = make_column(position, "symbol", plan.header, plan.settings.conventions)
            found[position] = [
                contract.root if contract else row[position].strip()
                for row, contract in zip(rows, column.read_in(rows, Contract), strict=True)
            ]
    return found


def check_one_spot(plan: Plan, rows: Rows) -> Iterator[Message]:
    """For a run in which a flag gave the spot to these rows."""
    remedy = "Name a column of spots with --col spot=NAME, or take one at a time with --lines."
    for position, names in _find_underlyings(plan, rows, _UNDERLYINGS).items():
        # A name with a digit may be a code for the contract, and SPXW is a weekly on SPX.
        distinct = {name for name in names if name and not re.search(r"\d", name)}
        distinct -= {name for name in distinct if len(name) > 3 and name[:-1] in distinct}
        if len(distinct) > 1:
            some = listed(map(quoted, sorted(distinct)[:3]))
            has = f"{quoted(plan.header[position])} has several underlyings, such as {some}"
            yield warning(f"one --spot serves every row, but {has}. {remedy}")
            return
    for column in _find_date_columns(plan, rows, "on"):
        days = list(filter(None, _read_days(column, rows)))
        if days and not set.intersection(*days):
            has = f"{column.label} has several days"
            yield warning(f"one --spot serves every row, but {has}. {remedy}")
            return
