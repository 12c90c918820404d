"""Rows with no formula. Those of one expiry are priced together, and the expiries shared out."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bscalc.commands.batch.pool import in_order
from bscalc.core.errors import NoImpliedVolError
from bscalc.core.option import Option, Side
from bscalc.given.typed import Typed
from bscalc.questions.implied import is_a_copied_floor
from bscalc.results.values import Outcome, cost_of, outcomes, vols_for

_MOST_TOGETHER = 128
_WORTH_SHARING = 60_000  # the cost, in European prices, that pays for starting the workers


class SlowRow(NamedTuple):
    option: Option
    side: Side
    quote: Typed | None  # if the vol is to be implied


def slow_outcomes(
    rows: Mapping[int, SlowRow], keys: Sequence[str], on_progress: Callable[[int], None] | None
) -> Iterator[tuple[int, Outcome | ValueError]]:
    """By index. Only the main process, which has the `on_progress`, starts workers."""
    expiries: dict[object, list[int]] = {}
    for index, (option, side, _) in sorted(rows.items(), key=lambda row: -row[1].option.years):
        expiries.setdefault((option.years, side), []).append(index)
    groups = [
        same[start : start + _MOST_TOGETHER]
        for same in expiries.values()
        for start in range(0, len(same), _MOST_TOGETHER)
    ]
    work, items = partial(_together, keys), ([rows[index] for index in each] for each in groups)
    is_shared = (
        len(groups) > 1 and sum(cost_of(row.option) for row in rows.values()) > _WORTH_SHARING
    )
    done = (
        in_order(work, items, True) if on_progress and is_shared else (work(each) for each in items)
    )
    with closing(done):
        for group, found in zip(groups, done, strict=False):
            yield from zip(group, found, strict=True)
            if on_progress:
                on_progress(len(group))


def _together(keys: Sequence[str], rows: Sequence[SlowRow]) -> list[Outcome | ValueError]:
    quotes = [(option, side, quote) for option, side, quote in rows if quote]
    if not quotes:
        return outcomes([row[:2] for row in rows], keys)
    found = vols_for([(option, side, quote.value) for option, side, quote in quotes], "chain")
    solved = {}
    for index, (vol, (option, side, quote)) in enumerate(zip(found, quotes, strict=True)):
        if isinstance(vol, Outcome):
            solved[index] = replace(option, vol=vol.values["iv"] or 0.0), side
        elif isinstance(vol, NoImpliedVolError) and is_a_copied_floor(option, side, quote):
            solved[index] = option, side
    for index, each in zip(
        solved, outcomes(list(solved.values()), [*keys, "iv"], "chain"), strict=True
    ):
        if isinstance(each, Outcome) and not each.warning:
            each = each._replace(warning=getattr(found[index], "warning", None))
        found[index] = each
    return found
