"""What is known of the rows once they are priced. It takes the same memory for any number."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from bscalc.commands.batch.pricing.vol_gaps import Gaps
from bscalc.commands.batch.source.non_data import LineKind
from bscalc.text.messages import Message

SAMPLED_ROWS = 200
MOST_LISTED = 5  # lines, in a message


class Failure(NamedTuple):
    line: int
    reason: str


@dataclass
class Tally:
    rows: int = 0
    failed: int = 0
    first_failures: list[Failure] = field(default_factory=list)
    row_warnings: list[tuple[int, Message]] = field(default_factory=list)  # with their lines
    messages: dict[str, Message] = field(default_factory=dict)  # one on each subject
    used_flags: set[str] = field(default_factory=set)  # the slots that some row took from a flag
    non_data: dict[LineKind, list[int]] = field(default_factory=dict)  # their lines
    last_rows: list[list[str]] = field(default_factory=list)  # of each chunk: a sample of them all
    gaps: Gaps = field(default_factory=Counter)

    def add(self, later: "Tally") -> None:
        self.rows += later.rows
        self.failed += later.failed
        self.first_failures = (self.first_failures + later.first_failures)[:MOST_LISTED]
        self.row_warnings += later.row_warnings
        self.messages = later.messages | self.messages
        self.used_flags |= later.used_flags
        self.gaps.update(later.gaps)
        if len(self.last_rows) < SAMPLED_ROWS:
            self.last_rows += later.last_rows
        for kind, lines in later.non_data.items():
            self.non_data.setdefault(kind, []).extend(lines)
