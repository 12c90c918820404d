"""Which column feeds which input. Where that is in doubt, the message gives the --col to type."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from bscalc.commands.batch.source.cells import Column, Rows
from bscalc.commands.batch.source.columns import IGNORE, Overrides, list_columns, name_for_col
from bscalc.commands.batch.source.kinds import KINDS, QUOTE_KEYS, TIME_KEYS
from bscalc.commands.batch.source.unread import (
    could_be_a_length,
    list_readings,
    list_units,
    list_unread,
    offer_columns,
)
from bscalc.core.errors import InputError
from bscalc.problem.assembly import CARRIES
from bscalc.reading.dates import is_date
from bscalc.reading.inputs import flags_for
from bscalc.reading.numbers import is_number
from bscalc.results.quantities import suggest_other_results
from bscalc.text.phrases import fold_name, listed, quoted

DATED = "dated"
RF = "rf"  # the risk-free rate on its own, but beside another rate most often the foreign one
CARRY_COLUMNS = [slot for slot in CARRIES if slot in KINDS]
_NOT_ALWAYS_USED = ("vol", *QUOTE_KEYS, "symbol")
FROM_SYMBOL = ("type", "strike", "time")


def choose_columns(
    header: Sequence[str],
    rows: Rows,
    known: Sequence[Column],
    overrides: Overrides,
    flags: Collection[str],
    needed: Sequence[str],
    has_banner: bool,
) -> dict[str, Column]:
    """Return the column for each slot that has one. `flags` has the slots that flags fill."""
    is_iv = "price" in needed
    if overrides.get("symbol", [each for each in known if each.key == "symbol"]):
        known = [each for each in known if not _list_unitless(each, rows)]  # it has the expiry
    candidates = _keep_useful(_group_by_slot(known, overrides, flags, needed), overrides, is_iv)
    every_column = [each for columns in candidates.values() for each in columns]
    if "on" in flags or not has_dates(every_column, flags):
        candidates.pop("on", None)
    supplied = _list_supplied(candidates, flags) | ({"type"} if has_banner else set())
    missing = [slot for slot in needed if slot not in supplied]
    instead = suggest_other_results(supplied) if "type" in supplied and not is_iv else ""
    faults = [
        *_describe_rivals(candidates, header, rows, flags),
        *_describe_unitless(candidates.get("time", []), header, rows),
    ]
    if missing:
        unread = list_unread(header, rows, [each.position for each in every_column])
        for slot in missing:
            is_turned_off = slot in overrides  # so no offer may undo that
            offers = [] if is_turned_off else list(offer_columns(slot, header, unread))
            faults.append(_describe_missing(slot, offers))
        if "vol" in missing and "price" in _list_supplied({each.slot for each in known}, ()):
            faults.append("To find each vol from the row's price instead, add --iv.")
        faults.append(f"{list_columns(header)}\n{instead}".strip())
    if faults:
        raise InputError("\n".join(faults))
    return {slot: column for slot, (column,) in candidates.items()}


def _keep_useful(
    found: dict[str, list[Column]], overrides: Overrides, is_iv: bool
) -> dict[str, list[Column]]:
    """Keep the columns that this run has a use for, with the main inputs first."""
    dates = [each for each in found.get("time", ()) if each.key == "expiry"]
    if dates and "on" in found and "time" not in overrides:
        found = found | {"time": dates}  # days left could be from any day, but a date is sure
    useful = ["type", "spot", "strike", "rate", "time", *([] if is_iv else ["vol"])]
    useful += [each.slot for each in KINDS.values() if each.slot not in _NOT_ALWAYS_USED]
    if is_iv:
        useful += _choose_price_slots(found, overrides)
    if any(slot not in found for slot in FROM_SYMBOL) or len(found.get("symbol", ())) == 1:
        useful.append("symbol")
    return {slot: found[slot] for slot in useful if slot in found}


def has_dates(columns: Iterable[Column], flags: Collection[str]) -> bool:
    """Say whether anything counts from a day."""
    keys = {each.key for each in columns}
    by_symbol = "symbol" in keys and keys.isdisjoint(TIME_KEYS)
    return by_symbol or DATED in flags or not keys.isdisjoint(("expiry", "divs"))


def _group_by_slot(
    known: Sequence[Column], overrides: Overrides, flags: Collection[str], needed: Collection[str]
) -> dict[str, list[Column]]:
    """Gather the rivals for each slot. A spare column counts only if nothing else fills it."""
    taken = {column.position for columns in overrides.values() for column in columns}
    usual: dict[str, list[Column]] = {}
    spare: dict[str, list[Column]] = {}
    for column in known:
        if column.position not in taken and column.slot not in overrides:
            (spare if column.spare else usual).setdefault(column.slot, []).append(column)
    found = usual | {slot: columns for slot, columns in overrides.items() if columns}
    lacking = set(needed) - _list_supplied(found, flags)
    for slot, columns in spare.items():
        gives = _list_supplied([slot, "bid", "ask"] if slot in ("bid", "ask") else [slot], ())
        if slot not in found and lacking & gives:
            found[slot] = [each for each in columns if each.key != "forward"] or columns
    return found


def _list_supplied(slots: Collection[str], flags: Collection[str]) -> set[str]:
    supplied = {*slots, *flags, *(FROM_SYMBOL if "symbol" in slots else ())}
    if "last" in supplied or {"bid", "ask"} <= supplied:
        supplied.add("price")
    return supplied


def _choose_price_slots(
    found: Mapping[str, list[Column]], overridden: Collection[str]
) -> list[str]:
    """A price column is used first, then the middle of bid and ask, then the last trade."""
    groups = [["price"], ["bid", "ask"], ["last"]]
    groups = [group for group in groups if all(slot in found for slot in group)]
    first = next((group for group in groups if any(slot in overridden for slot in group)), None)
    groups = groups[groups.index(first) :] if first else groups
    # The later ones only fill gaps, so one that is doubled is passed over.
    later = [group for group in groups[1:] if all(len(found[slot]) == 1 for slot in group)]
    return [slot for group in groups[:1] + later for slot in group]


def _describe_rivals(
    candidates: Mapping[str, list[Column]],
    header: Sequence[str],
    rows: Rows,
    flags: Collection[str],
) -> Iterator[str]:
    for slot, columns in candidates.items():
        if len(columns) < 2:
            continue
        readings = ((key, each) for each in columns[:6] for key in list_readings(each, rows))
        choices = [f"--col {key}={name_for_col(each, header)}" for key, each in readings]
        if slot in flags:
            choices.append(f"--col {columns[0].key}={IGNORE} to go by the flag")
        remedy = f"Use just one of these: {listed(choices, 'or')}."
        named = {fold_name(each.name): name_for_col(each, header) for each in columns}
        domestic = named.get("rd") or named.get("domesticrate")
        if domestic and RF in named:
            remedy = f"For a currency, use --col rate={domestic} --col foreign_rate={named[RF]}."
        yield f"{listed(each.label for each in columns[:6])} could each be the {slot}. {remedy}"


def _list_unitless(column: Column, rows: Rows) -> list[str]:
    """Return the cells of a time column, if it has no unit in its name or in any of them."""
    if column.key not in ("expiry", "term"):
        return []
    cells = [row[column.position] for row in rows if not column.is_blank(row[column.position])]
    return cells if all(is_number(cell) and not is_date(cell) for cell in cells) else []


def _describe_unitless(
    columns: Sequence[Column], header: Sequence[str], rows: Rows
) -> Iterator[str]:
    for column in columns:
        if cells := _list_unitless(column, rows):
            name = name_for_col(column, header)
            offers = listed((f"--col {unit}={name}" for unit in list_units(column.name)), "or")
            remedy = f"Use {offers}, and no other --col for it."
            if not could_be_a_length(cells[0]):
                remedy = "If they stand for dates, format the column as dates and save it again."
            yield f"{column.label} has numbers like {quoted(cells[0])} with no unit. {remedy}"


def _describe_missing(slot: str, offers: Sequence[str]) -> str:
    key, also = ("days", " (or months, years, expiry)") if slot == "time" else (slot, "")
    could = f" Going by its name, you could use {listed(offers, 'or')}." if offers else ""
    return (
        f"no column gives the {slot}. Name one with --col {key}=NAME{also}, "
        f"or give {flags_for(slot, short=False)} for every row.{could}"
    )
