"""Rows with no formula. Those of one expiry are priced together, and the expiries shared out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import NamedTuple

from bscalc.commands.batch.pricing.pool import map_in_order
from bscalc.core.option import Option, Side
from bscalc.problem.typed import TypedNumber
from bscalc.questions.implied import imply_and_price
from bscalc.results.compute import compute_outcomes, relative_cost
from bscalc.results.outcome import Outcome

_MOST_TOGETHER = 128
_WORTH_SHARING = 60_000  # the cost, in European prices, that pays for starting the workers


class NumericalRow(NamedTuple):
    option: Option
    side: Side
    quote: TypedNumber | None  # if the vol is to be implied


def price_numerically(
    rows: Mapping[int, NumericalRow], keys: Sequence[str], on_progress: Callable[[int], None] | None
) -> Iterator[tuple[int, Outcome | ValueError]]:
    """Yield each row's index and outcome. Only the main process, which has `on_progress`, may
    start workers."""
    groups = _group_by_expiry(rows)
    work, items = partial(_price_group, keys), ([rows[at] for at in group] for group in groups)
    cost = sum(relative_cost(row.option) for row in rows.values())
    if on_progress and len(groups) > 1 and cost > _WORTH_SHARING:
        done = map_in_order(work, items, is_slow=True)
    else:
        done = (work(each) for each in items)
    with closing(done):
        for group, found in zip(groups, done, strict=False):
            yield from zip(group, found, strict=True)
            if on_progress:
                on_progress(len(group))


def _group_by_expiry(rows: Mapping[int, NumericalRow]) -> list[list[int]]:
    """The longest come first, so that no worker is left with a slow group at the end."""
    expiries: dict[tuple[float, Side], list[int]] = {}
    for index in sorted(rows, key=lambda index: -rows[index].option.years):
        expiries.setdefault((rows[index].option.years, rows[index].side), []).append(index)
    return [
        same[start : start + _MOST_TOGETHER]
        for same in expiries.values()
        for start in range(0, len(same), _MOST_TOGETHER)
    ]


def _price_group(keys: Sequence[str], rows: Sequence[NumericalRow]) -> list[Outcome | ValueError]:
    quotes = [(row.option, row.side, row.quote) for row in rows if row.quote]
    if quotes:
        return imply_and_price(quotes, [*keys, "iv"], "chain")
    return compute_outcomes([(row.option, row.side) for row in rows], keys)
