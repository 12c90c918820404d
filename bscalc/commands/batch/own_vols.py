"""The implied vols beside the file's own. A wide gap is the surest sign of a misread input."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

from bscalc.commands.batch.source.cells import Column, Rows, bare_sizes
from bscalc.commands.batch.source.names import folded
from bscalc.given.doubts import VOL_LIMITS
from bscalc.text.phrases import Remark, quoted

_ALARMING = 10.0  # vol points

Gaps = Counter[int]  # how many rows have each gap, in hundredths of a point, so memory stays flat


def own_vol_in(columns: Sequence[Column], rows: Rows, unit: str | None) -> Column | None:
    """No result depends on this column, so its unit may be told from its size."""
    for column in sorted(columns, key=lambda each: (folded(each.name) == "vol", each.spare)):
        if column.key != "vol":
            continue
        column = column.roughly_marked(rows)
        sizes = sorted(bare_sizes(column, rows))
        if folded(column.name) == "vol" and sizes and all(size.is_integer() for size in sizes):
            continue  # the volume
        is_large = bool(sizes) and sizes[len(sizes) // 2] >= VOL_LIMITS.refused
        return column.styled(
            bare=unit or column.style.bare or ("percent" if is_large else "decimal")
        )
    return None


def gaps_between(own: Iterable[object], implied: Iterable[float | None]) -> Gaps:
    """Files show a vol that they could not find as 0, or nearly."""
    return Counter(
        round(1e4 * min(abs(theirs - ours), 10))
        for theirs, ours in zip(own, implied, strict=True)
        if ours and isinstance(theirs, float) and theirs > 1e-3
    )


def verdict_on(gaps: Gaps, column: Column) -> Remark:
    ordered, count = sorted(gaps), sum(gaps.values())
    below = list(accumulate(gaps[gap] for gap in ordered))
    middle = [ordered[bisect(below, rank)] for rank in ((count - 1) // 2, count // 2)]
    median = sum(middle) / 200
    unit = " (taken as percentages)" if column.style.bare == "percent" else ""
    text = (
        f"the median gap to the file's own vols in {quoted(column.name.strip())}{unit} is "
        f"{median:.2f} points{' or more' if median >= 1000 else ''}."
    )
    if median <= _ALARMING:
        return "note", text
    return "warning", f"{text} Check the spot, the day, and the units of the strike and the price."
