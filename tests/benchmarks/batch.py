"""CSV in and CSV out, with the price and five Greeks."""

import csv
import math
import random
import tempfile
from pathlib import Path

import xlsxwriter

from tests.benchmarks.timing import (
    medians,
    peer,
    report,
    report_ratio,
    seconds,
    seconds_and_megabytes,
)
from tests.support.running import BSCALC


def write_table(path, rows, has_thousands=False):
    """With thousands, every strike is like "4,100", which could be read in two ways."""
    rng = random.Random(1)
    with path.open("w") as file:
        file.write("type,spot,strike,days,rate,vol\n")
        for _ in range(rows):
            spot = rng.uniform(20, 500) * (100 if has_thousands else 1)
            side, strike = rng.choice(("call", "put")), spot * rng.uniform(0.7, 1.3)
            strike = f'"{strike:,.0f}"' if has_thousands else f"{strike:.2f}"
            file.write(
                f"{side},{spot:.2f},{strike},"
                f"{rng.randint(1, 730)},{rng.uniform(0, 0.08):.4f},{rng.uniform(0.1, 0.8):.4f}\n"
            )


def commands(folder, rows, peers):
    table = folder / f"{rows}.csv"
    write_table(table, rows)
    ours = {"bscalc": [BSCALC, "batch", table, "-o", folder / "bscalc.csv"]}
    return ours | {name: peer(f"with_{name}", table, folder / f"{name}.csv") for name in peers}


def require_the_same_answers(folder, name):
    """A race is fair only if both ran the same course."""
    with (folder / "bscalc.csv").open() as ours, (folder / f"{name}.csv").open() as theirs:
        for a, b in zip(csv.DictReader(ours), csv.DictReader(theirs), strict=True):
            for key in ("price", "delta", "gamma", "vega", "theta", "rho"):
                pair = float(a[f"bs_{key}"]), float(b[key])
                assert math.isclose(*pair, rel_tol=1e-6, abs_tol=1e-9), (name, key, a, b)


def main():
    print("\nBatch, whole process: median of 11 runs (5,000 rows) or 5 (200,000)")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        times = medians(commands(folder, 5000, ["polars"]), rounds=11)
        require_the_same_answers(folder, "polars")
        report_ratio("5,000 rows / polars + pyvolr", times, "bscalc", "polars", 1)

        times = medians(commands(folder, 200_000, ["pandas", "vollib", "polars"]), rounds=5)
        for each in ("pandas", "vollib"):
            require_the_same_answers(folder, each)
        report_ratio("200,000 rows / csv + vollib", times, "bscalc", "vollib", 0.2)
        report_ratio("200,000 rows / pandas + pyvolr", times, "bscalc", "pandas", 0.65)
        print(f"  {'200,000 rows / polars + pyvolr':<44} {times['bscalc'] / times['polars']:7.2f}")

        (short, small), (long, large) = (
            seconds_and_megabytes(commands(folder, rows, [])["bscalc"])
            for rows in (100_000, 1_000_000)
        )
        report("MB in the largest process, a million rows", large, 60)
        report(
            "memory, a million rows / 100,000", large / small, 1.1, f"{large:.1f} / {small:.1f} MB"
        )
        report("time, a million rows / 100,000", long / short, 11, f"{long:.1f} s / {short:.1f} s")

        in_place(folder)
        workbooks(folder)
        wide_workbook(folder)
        refusal(folder)


def in_place(folder):
    """Each run has a fresh copy of its input: first a plain table, and then an earlier output."""
    commands(folder, 200_000, [])
    table, output, copy = folder / "200000.csv", folder / "output.csv", folder / "copy.csv"
    seconds([BSCALC, "batch", table, "-o", output])
    for name, source in (("200,000 rows", table), ("their output", output)):
        script = f'cp "{source}" "{copy}" && exec "{BSCALC}" batch "{copy}" -o "$0"'
        runs = {
            "in place": ["sh", "-c", script, copy],
            "new": ["sh", "-c", script, folder / "new.csv"],
        }
        report_ratio(f"{name}, in place / to a new file", medians(runs, 7), "in place", "new", 1.5)
        report("MB in the largest process", seconds_and_megabytes(runs["in place"])[1], 60)
    assert not list(folder.glob("*.bak"))


def workbooks(folder):
    """Each is made by bscalc from the table, and then read and written again."""
    measured = []
    for rows in (20_000, 100_000):
        table, book = folder / f"{rows}.csv", folder / f"{rows}.xlsx"
        write_table(table, rows)
        seconds([BSCALC, "batch", table, "--only", "price", "-o", book])
        measured.append(seconds_and_megabytes([BSCALC, "batch", book, "-o", folder / "out.xlsx"]))
    (short, _), (long, large) = measured
    report("workbook in and out: MB, 100,000 rows", large, 150)
    report(
        "workbook: time, 100,000 rows / 20,000", long / short, 5.5, f"{long:.1f} s / {short:.1f} s"
    )


def wide_workbook(folder):
    with xlsxwriter.Workbook(folder / "wide.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(
            0, 0, ["type", "spot", "strike", "days", "rate", "vol", *(f"n{i}x" for i in range(294))]
        )
        for line in range(1, 8001):
            sheet.write_row(line, 0, ["call", 41, 40, 91, 0.08, 0.3, *range(294)])
    _, megabytes = seconds_and_megabytes(
        [BSCALC, "batch", folder / "wide.xlsx", "-o", folder / "wide.csv"]
    )
    report("workbook of 300 columns by 8,000 rows: MB", megabytes, 150)


def refusal(folder):
    write_table(folder / "long.csv", 400_000)
    command = [BSCALC, "batch", folder / "long.csv", "-o", folder / "long.xlsx"]
    report("seconds to refuse 400,000 rows as a workbook", seconds(command, code=2), 5)
