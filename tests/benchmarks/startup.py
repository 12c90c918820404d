"""One-off commands, beside the least that Typer, Rich and QuantLib can take."""

import shlex
import sys

from tests.benchmarks.timing import medians, peer, report, report_ratio
from tests.support.running import BSCALC, STOCK

QUANTLIB = (
    "import math, QuantLib as ql; "
    "print(ql.blackFormula(ql.Option.Call, 40, 41 * math.exp(0.02), 0.15, math.exp(-0.02)))"
)
MARKET = "-S 41 -v 30% -r 8% -T 3m"
QUESTIONS = {
    "call": STOCK,
    "parity": "--call-price 3.399 -S 41 -K 40 -r 8% -T 3m",
    "solve": f"strike --for delta=0.25 --call {MARKET}",
    "position": f"'buy call 40' 'sell 2 call 45 @1.20' 'buy 100 stock' {MARKET}",
}
AMERICAN = "put 100 100 30% 5% 1y --american --div 1@1m --div 1@4m --div 1@7m --div 1@10m"
CASES = {
    "one European": f"call {STOCK}",
    "200 European": f"call {STOCK} --over strike=30:49.9:0.1",
    "one American": AMERICAN,
    "40 American": f"{AMERICAN} --over strike=81:120:1",
}


def main():
    print("\nStart-up, whole process: median of 201 runs")
    times = medians(
        {
            "only": [BSCALC, "call", *STOCK.split(), "--only", "price"],
            "quantlib": [sys.executable, "-c", QUANTLIB],
            "typer": peer("empty_app"),
            "table": [BSCALC, "call", *STOCK.split()],
            "rich": peer("table_app"),
        },
        rounds=201,
    )
    report_ratio("--only price / QuantLib one-liner", times, "only", "quantlib", 0.8)
    report_ratio("--only price / empty Typer app", times, "only", "typer", 1.2)
    report_ratio("table / Typer app with a Rich table", times, "table", "rich", 1.35)

    print("\nOther questions, with their tables: median of 21 runs")
    times = medians(
        {name: [BSCALC, name, *shlex.split(line)] for name, line in QUESTIONS.items()}, 21
    )
    for name in list(QUESTIONS)[1:]:
        report_ratio(f"{name} / call", times, name, "call", 1.5)

    print("\nTables of cases, in CSV: median of 21 runs")
    times = medians({name: [BSCALC, *line.split(), "--csv"] for name, line in CASES.items()}, 21)
    report_ratio("200 European cases / one", times, "200 European", "one European", 1.3)
    report_ratio("40 American strikes, dividends / one", times, "40 American", "one American")

    print("\nDefault runs on a one-year option, in seconds: median of 7 runs")
    option = ["100", "100", "30%", "8%", "1y"]
    names = ("tree", "tree --american", "verify", "plot")
    for name, time in medians({n: [BSCALC, *n.split(), *option] for n in names}, rounds=7).items():
        report(name, time, 1)
