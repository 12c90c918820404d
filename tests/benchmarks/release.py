"""This code beside the last release, whose `bscalc` the variable BSCALC_RELEASED names."""

import os
import tempfile
from pathlib import Path

from tests.benchmarks.batch import write_table
from tests.benchmarks.timing import medians, report, report_ratio, seconds_and_megabytes
from tests.support.running import BSCALC, STOCK


def main():
    released = os.environ.get("BSCALC_RELEASED")
    if not released:
        print("\nTo compare with the last release, set BSCALC_RELEASED to its bscalc.")
        return
    print("\nBeside the last release, whole process")
    with tempfile.TemporaryDirectory() as folder:
        write_table(Path(folder) / "table.csv", 200_000)
        write_table(Path(folder) / "marks.csv", 200_000, has_thousands=True)
        races = {
            "one price": (f"call {STOCK} --only price", 201, 1),
            "an American price": ("put 41 40 30% 8% 1y --american --only price", 41, 1),
            "200,000 rows": (f"batch {folder}/table.csv", 21, 1.05),
            "the same, with thousands marks": (f"batch {folder}/marks.csv", 21, 1.15),
        }
        for name, (line, rounds, limit) in races.items():
            commands = {"now": [BSCALC, *line.split()], "then": [released, *line.split()]}
            report_ratio(name, medians(commands, rounds), "now", "then", limit)
        now, then = (
            seconds_and_megabytes([each, "batch", f"{folder}/table.csv", "-o", os.devnull])[1]
            for each in (BSCALC, released)
        )
        report("memory for 200,000 rows", now / then, 1.05, f"{now:.1f} MB / {then:.1f} MB")
