"""The dates in a file, against the day and the times to expiry that its rows are priced with."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import product

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.choice import has_dates
from bscalc.commands.batch.source.columns import can_be_read, make_column, name_for_col
from bscalc.commands.batch.source.names import VAGUE_DATES, look_up_name
from bscalc.commands.batch.source.symbols import Contract
from bscalc.commands.batch.source.unread import (
    Unread,
    find_day_columns,
    is_priced_by_quotes,
    offer_days,
)
from bscalc.core.option import DAYS_PER_YEAR
from bscalc.problem.times import Span
from bscalc.reading.clocks import Moment
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import fold_name, quoted

# Beside one of these columns, the day of a trade is that of the user's own, and not of a quote.
_HOLDINGS = ("qty", "quantity", "contracts", "lots", "position")
_Days = list[set[date]]  # each row's date; or both, if its day and month could come in either order


def check_days(plan: Plan, scan: ColumnScan, sample: Rows) -> Iterator[Message]:
    yield from _check_the_day(plan, scan)
    yield from _check_days_against_dates(plan, sample)


def find_several_days(columns: Iterable[Column], rows: Rows) -> Column | None:
    """Return the first of these columns in which no one day suits every row."""
    for column in columns:
        days = list(filter(None, _read_days(column, rows)))
        if days and not set.intersection(*days):
            return column
    return None


def find_date_columns(plan: Plan, rows: Rows, key: str) -> list[Column]:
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


def _read_symbols_days(column: Column, rows: Rows) -> _Days:
    contracts = column.read_in(rows, Contract)
    return [{date.fromisoformat(each.expiry[:10])} if each else set() for each in contracts]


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


def list_day_columns(plan: Plan, rows: Rows, unread: Unread) -> list[Column]:
    """Return the unread columns that could have the day of each quote, which no expiry precedes."""
    is_traded = plan.settings.iv and not is_priced_by_quotes(plan.parts[0].columns)
    ends = _read_expiries(plan, rows)

    def is_too_late(column: Column) -> bool:
        pairs = zip(_read_days(column, rows), ends, strict=True)
        late = [min(days) > max(end) for days, end in pairs if days and end]
        return 2 * sum(late) > len(late)

    return [x for x in find_day_columns(plan.header, unread, is_traded) if not is_too_late(x)]


def _read_expiries(plan: Plan, rows: Rows) -> _Days:
    columns, flag = plan.parts[0].columns, plan.settings.dated.get("time")
    if "time" in columns:
        return _read_days(columns["time"]._replace(key="on"), rows)
    if "symbol" in columns:
        return _read_symbols_days(columns["symbol"], rows)
    column = Column("on", 0, "", plan.settings.conventions)
    return _read_days(column, [[flag.text if flag else ""]] * len(rows))


def check_one_day(plan: Plan, scan: ColumnScan, later: Rows) -> Iterator[Message]:
    """Catch a history of quotes, all priced as of today or of --on. It may be in order of date, so
    some `later` rows are looked at too."""
    rows, settings = [*scan.rows, *later], plan.settings
    if not plan.counts_from_one_day or "on" in scan.overrides or any(_check_the_day(plan, scan)):
        return
    columns = list_day_columns(plan, rows, plan.list_unread(rows))
    if not settings.iv and any(fold_name(name) in _HOLDINGS for name in plan.header):
        columns = [each for each in columns if not fold_name(each.name).startswith("trade")]
    if any(_read_expiries(plan, rows)) and (column := find_several_days(columns, rows)):
        yield warning(
            f"every row counts from one day, but {column.label} has several. "
            f"If {offer_days([column], plan.header)}{', and no --on' * bool(settings.on)}."
        )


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
        for each in find_date_columns(plan, rows, "expiry")
    ]
    if symbols := plan.parts[0].columns.get("symbol"):
        ends.append(("--col days=none", _read_symbols_days(symbols, rows)))
    if on := plan.settings.on:
        return ends, [("", [{on.day}] * len(rows))]
    return ends, [
        (f" --col on={name_for_col(each, plan.header)}", _read_days(each, rows))
        for each in find_date_columns(plan, rows, "on")
    ]
