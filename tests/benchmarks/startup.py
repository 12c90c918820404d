"""One-off commands, beside the least that Typer, Rich and QuantLib can take."""

import sys

from tests.benchmarks.timing import medians, peer, report, report_ratio
from tests.support.running import BSCALC, STOCK

QUANTLIB = (
    "import math, QuantLib as ql; "
    "print(ql.blackFormula(ql.Option.Call, 40, 41 * math.exp(0.02), 0.15, math.exp(-0.02)))"
)


def main():
    print("\nStart-up, whole process: median of 41 runs")
    times = medians(
        {
            "only": [BSCALC, "call", *STOCK.split(), "--only", "price"],
            "quantlib": [sys.executable, "-c", QUANTLIB],
            "typer": peer("empty_app"),
            "table": [BSCALC, "call", *STOCK.split()],
            "rich": peer("table_app"),
        },
        rounds=41,
    )
    report_ratio("--only price / QuantLib one-liner", times, "only", "quantlib", 0.85)
    report_ratio("--only price / empty Typer app", times, "only", "typer", 1.35)
    report_ratio("table / Typer app with a Rich table", times, "table", "rich", 1.35)

    print("\nDefault runs on a one-year option, in seconds: median of 7 runs")
    option = ["100", "100", "30%", "8%", "1y"]
    names = ("tree", "tree --american", "verify", "plot")
    for name, time in medians({n: [BSCALC, *n.split(), *option] for n in names}, rounds=7).items():
        report(name, time, 1)
