"""The implied vols beside the file's own. A wide gap is the surest sign of a misread input."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate

from bscalc.commands.batch.source.cells import Column
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import quoted

_ALARMING = 10.0  # vol points

Gaps = Counter[int]  # how many rows have each gap, in hundredths of a point, so memory stays flat


def count_gaps(own: Iterable[object], implied: Iterable[float | None]) -> Gaps:
    """Count the rows at each gap. Files show a vol that they could not find as 0, or nearly."""
    return Counter(
        round(1e4 * min(abs(theirs - ours), 10))
        for theirs, ours in zip(own, implied, strict=True)
        if ours and isinstance(theirs, float) and theirs > 1e-3
    )


def describe_gaps(gaps: Gaps, column: Column) -> Message:
    ordered, count = sorted(gaps), sum(gaps.values())
    below = list(accumulate(gaps[gap] for gap in ordered))
    middle = [ordered[bisect(below, rank)] for rank in ((count - 1) // 2, count // 2)]
    median = sum(middle) / 200
    unit = " (taken as percentages)" if column.conventions.bare == "percent" else ""
    text = (
        f"the median gap to the file's own vols in {quoted(column.name.strip())}{unit} is "
        f"{median:.2f} points{' or more' if median >= 1000 else ''}."
    )
    if median <= _ALARMING:
        return note(text)
    return warning(f"{text} Check the spot, the day, and the units of the strike and the price.")
