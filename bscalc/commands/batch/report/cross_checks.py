"""The file checks the reading: its other columns, against those that were read.

Each check is for a wrong number that would look right, and that nothing else would reveal.
"""

import re
from collections.abc import Iterator, Sequence

from bscalc.commands.batch.plan import ColumnScan, Plan
from bscalc.commands.batch.report.days import check_days, find_date_columns, find_several_days
from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.columns import make_column
from bscalc.commands.batch.source.header import Table
from bscalc.commands.batch.source.names import look_up_name
from bscalc.commands.batch.source.non_data import filled_cells
from bscalc.commands.batch.source.symbols import Contract
from bscalc.reading.inputs import words_for
from bscalc.text.figures import percent
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import fold_name, listed, quoted

_UNDERLYINGS = (
    "underlying|underlyingsymbol|underlyingticker|ticker|asset|root|stock|actsymbol"
    "|(currency|ccy|fx)?(pair|cross)"
)
_SAMPLED_ROWS = 200


def cross_check(plan: Plan, scan: ColumnScan) -> Iterator[Message]:
    yield from check_days(plan, scan, scan.rows[:_SAMPLED_ROWS])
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
    alike += [*find_date_columns(plan, rows, "on"), *find_date_columns(plan, rows, "expiry")]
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
        distinct = {x for x in names if x and not _may_be_a_code(x, plan.header[position])}
        # SPXW is a weekly on SPX.
        distinct -= {name for name in distinct if len(name) > 3 and name[:-1] in distinct}
        if len(distinct) > 1:
            some = listed(map(quoted, sorted(distinct)[:3]))
            has = f"{quoted(plan.header[position])} has several underlyings, such as {some}"
            yield warning(f"one --spot serves every row, but {has}. {remedy}")
            return
    if column := find_several_days(find_date_columns(plan, rows, "on"), rows):
        yield warning(f"one --spot serves every row, but {column.label} has several days. {remedy}")


def _may_be_a_code(name: str, heading: str) -> bool:
    """A name with a digit may be a contract's, as PETRB374 is. PETR4 and 600519.SS are tickers."""
    is_short = len(name.partition(".")[0]) <= 6
    is_a_ticker = is_short and re.fullmatch(f"{_UNDERLYINGS}|symbol", fold_name(heading))
    return bool(re.search(r"\d", name)) and not (is_a_ticker or "underlying" in heading.lower())
