"""What is known of the rows once they are priced. It takes the same memory for any number."""

from bisect import bisect
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from bscalc.commands.batch.source.non_data import LineKind
from bscalc.text.messages import Message

SAMPLED_ROWS = 200
MOST_LISTED = 5  # lines, in a message

Histogram = Counter[float]  # how many rows have each value, to three significant digits


def count_values(values: Iterable[float]) -> Histogram:
    counts = Counter(f"{value:.3g}" for value in values)
    return Counter({float(text): count for text, count in counts.items()})


def find_median(values: Histogram | Iterable[float]) -> float:
    histogram = Counter(values)
    ordered, count = sorted(histogram), histogram.total()
    below = list(accumulate(histogram[value] for value in ordered))
    return sum(ordered[bisect(below, rank)] for rank in ((count - 1) // 2, count // 2)) / 2


class Failure(NamedTuple):
    line: int
    reason: str
    empty_slot: str | None  # the input that it lacks, if that is the reason


class Seen(NamedTuple):
    """The rows that have some oddity."""

    rows: int
    first_line: int


@dataclass
class Tally:
    rows: int = 0
    failed: int = 0
    first_failures: list[Failure] = field(default_factory=list)
    row_warnings: list[tuple[int, Message]] = field(default_factory=list)  # with their lines
    messages: dict[str, Message] = field(default_factory=dict)  # one on each subject
    used_flags: set[str] = field(default_factory=set)  # the slots that some row took from a flag
    non_data: dict[LineKind, list[int]] = field(default_factory=dict)  # their lines
    sample: list[list[str]] = field(default_factory=list)  # of the rows that were priced
    vols: Histogram = field(default_factory=Counter)
    without_a_vol: int = 0  # prices that none fits
    over_ceiling: int = 0  # those of them that are too high
    gaps: Histogram = field(default_factory=Counter)  # between the vols and the file's own
    seen: dict[str, Seen] = field(default_factory=dict)  # by the oddity, or the slot filled
    own_cells: dict[str, set[str]] = field(default_factory=dict)  # two or so, of each such slot

    def see(self, subject: str, lines: Collection[int]) -> None:
        if lines:
            self._add_seen(subject, Seen(len(lines), min(lines)))

    def _add_seen(self, subject: str, more: Seen) -> None:
        rows, first_line = self.seen.get(subject, Seen(0, more.first_line))
        self.seen[subject] = Seen(rows + more.rows, min(first_line, more.first_line))

    def add(self, later: "Tally") -> None:
        self.rows += later.rows
        self.failed += later.failed
        self.first_failures = (self.first_failures + later.first_failures)[:MOST_LISTED]
        self.row_warnings += later.row_warnings
        self.messages = later.messages | self.messages
        self.used_flags |= later.used_flags
        for kind, lines in later.non_data.items():
            self.non_data.setdefault(kind, []).extend(lines)
        if len(self.sample) < 2 * SAMPLED_ROWS:
            self.sample += later.sample[-1:] if self.sample else later.sample
        self.vols.update(later.vols)
        self.without_a_vol += later.without_a_vol
        self.over_ceiling += later.over_ceiling
        self.gaps.update(later.gaps)
        for subject, seen in later.seen.items():
            self._add_seen(subject, seen)
        for slot, cells in later.own_cells.items():
            if len(self.own_cells.setdefault(slot, set())) < 2:
                self.own_cells[slot] |= cells
