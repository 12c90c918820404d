"""American options: errors against the referees, and times beside QuantLib."""

import csv
import math
import shlex
import tempfile
import time
from pathlib import Path

import QuantLib as ql

import bscalc
from tests.benchmarks.timing import medians, peer, report, report_ratio, seconds_and_megabytes
from tests.support import peers
from tests.support.american import (
    HARD,
    KEYS,
    LOOSE,
    ORDINARY,
    ROWS,
    SPOT_MODEL,
    TIGHT,
    count_true_digits,
    errors,
    hard_case,
    limits,
    spot_model_case,
)
from tests.support.running import BSCALC, run

PUT = "put 41 40 30% 8% 1y --american"


def accuracy():
    print("\nAmerican: worst absolute error on a spot of 100")
    found = [(limits(row), errors(row)) for row in ROWS]
    for name, targets in (("no cash dividends", TIGHT), ("dividends or r < 0", LOOSE)):
        group = [each for kind, each in found if kind is targets]
        for key in KEYS:
            worst = max(each.get(key, 0) for each in group)
            report(f"{name}: {key}", worst, targets[key], f"{len(group)} options", ".1e")
    worst = [0, 0]
    for row in HARD:
        found = zip(hard_case(row).numbers, (row["price"], row["delta"]), worst, strict=True)
        worst = [max(abs(value - float(right)), most) for value, right, most in found]
    for key, error in zip(("price", "delta"), worst, strict=True):
        report(f"hard cases: {key}", error, LOOSE[key], f"{len(HARD)} options", ".1e")
    runs = [(spot_model_case(row), float(row["price"])) for row in SPOT_MODEL]
    silent = [abs(each.numbers[0] - right) for each, right in runs if "may be off" not in each.err]
    detail = f"{len(silent)} with no warning, of {len(runs)}"
    report("hard cases in the spot model: price", max(silent), LOOSE["price"], detail, ".1e")
    for how, is_over in (("singly", False), ("with --over", True)):
        true, shown = count_true_digits(is_over)
        detail = f"{shown - true} of {shown} results, of {len(ORDINARY)} options"
        report(f"% of false last digits, {how}", 100 * (1 - true / shown), 1, detail)


def one_price():
    """On the options that have a boundary. They take turns, and none is priced twice."""
    ours = theirs = 0
    bscalc.price(bscalc.Option(41, 40, 0.3, 0.08, 1), "put", american=True)
    for row in ROWS:
        strike, vol, rate, years, payout = (
            float(row[key]) for key in ("strike", "vol", "rate", "years", "yield")
        )
        if limits(row) is TIGHT and (payout if row["type"] == "call" else rate) > 0:
            start = time.process_time()
            option = bscalc.Option(100, strike, vol + 1e-6, rate, years, bscalc.Yield(payout))
            bscalc.price(option, row["type"], american=True)
            middle = time.process_time()
            peers.american(row["type"], strike, vol, rate, round(365 * years), payout)
            ours, theirs = ours + middle - start, theirs + time.process_time() - middle
    report(
        "CPU time of a price / QuantLib's QdFp",
        ours / theirs,
        0.6,
        f"{ours:.2f} s / {theirs:.2f} s",
    )


def write_chain(path):
    """Eight expiries, 50 strikes and both sides, on a smile. Returns the vols."""
    vols, lines = [], ["type,strike,days,price"]
    for days in (7, 30, 60, 91, 182, 273, 365, 730):
        for step in range(50):
            z = (step - 24.5) / 20
            strike, vol = (
                round(100 * math.exp(0.3 * z * math.sqrt(days / 365)), 2),
                0.3 - 0.04 * z + 0.04 * z * z,
            )
            for side in ("call", "put"):
                price = peers.american(
                    side,
                    strike,
                    vol,
                    0.045,
                    days,
                    0.015,
                    scheme=ql.QdFpAmericanEngine.accurateScheme(),
                )
                lines.append(f"{side},{strike},{days},{price:.6f}")
                vols.append(vol)
    path.write_text("\n".join(lines))
    return vols


def chain(folder):
    vols = write_chain(folder / "chain.csv")
    ours = [
        BSCALC,
        "batch",
        folder / "chain.csv",
        *["--iv", "--american", "-S", "100", "-r", "4.5%", "-q", "1.5%"],
    ]
    commands = {
        "greeks": [*ours, "-o", folder / "greeks.csv"],
        "vols": [*ours, "--only", "iv", "-o", folder / "vols.csv"],
        "quantlib": peer("quantlib_chain", folder / "chain.csv", folder / "theirs.txt"),
    }
    times = medians(commands, rounds=5)
    rows = csv.DictReader((folder / "vols.csv").read_text().splitlines())
    assert all(abs(float(row["bs_iv"]) - vol) < 1e-4 for row, vol in zip(rows, vols, strict=True))
    report_ratio("800 vols / QuantLib's loop", times, "vols", "quantlib", 0.5)
    report_ratio("800 vols with Greeks / the same loop", times, "greeks", "quantlib", 0.5)


def dividend_chain(folder, model, strikes):
    """Eight expiries and both sides, on a smile, with 0.70 a quarter. bscalc makes the quotes,
    which the tests hold to the referees. Returns the command and the vols."""
    lines = ["type,strike,days,true_vol"]
    for days in (30, 60, 91, 182, 273, 365, 547, 730):
        for step in range(strikes):
            z = 2.4 * step / (strikes - 1) - 1.2
            strike, vol = 100 * math.exp(0.3 * z * math.sqrt(days / 365)), 0.3 + 0.04 * z * (z - 1)
            lines += [f"{side},{strike:.2f},{days},{vol}" for side in ("call", "put")]
    dividends = " ".join(f"0.7@{day}d" for day in range(20, 731, 91))
    flags = f"--american -S 100 -r 4.5% --div '{dividends}' --div-model {model}"
    table = "\n".join(lines).encode()
    rows = run(f"batch {flags} --col vol=true_vol --only price --digits 6", stdin=table).rows
    path = folder / f"{model}-{strikes}.csv"
    quotes = ("{type},{strike},{days},{bs_price}\n".format_map(row) for row in rows)
    path.write_text("type,strike,days,price\n" + "".join(quotes))
    return [BSCALC, "batch", path, "--iv", *shlex.split(flags)], [
        float(row["true_vol"]) for row in rows
    ]


def dividend_chains(folder):
    for model in ("escrowed", "spot"):
        ours, vols = dividend_chain(folder, model, 25)
        commands = {
            "greeks": ours,
            "vols": [*ours, "--only", "iv", "-o", folder / "vols.csv"],
            "quantlib": peer("quantlib_dividends", ours[2], folder / "theirs.txt"),
        }
        times = medians(commands, rounds=5)
        rows = csv.DictReader((folder / "vols.csv").read_text().splitlines())
        worst = max(abs(float(row["bs_iv"]) - vol) for row, vol in zip(rows, vols, strict=True))
        report(f"dividends, {model}: worst vol of 400", worst, 1e-4, form=".1e")
        report_ratio("  400 vols / QuantLib's loop", times, "vols", "quantlib", 0.3)
        report_ratio("  with Greeks / the same loop", times, "greeks", "quantlib", 1)
    long, megabytes = seconds_and_megabytes(
        [*dividend_chain(folder, "spot", 250)[0], "-o", folder / "out.csv"]
    )
    report("  4,000 with Greeks / 400", long / times["greeks"], 11, f"{long:.1f} s")
    report("  MB in the largest process", megabytes, 150)


def quarterly(years):
    return " ".join(f"--div 1@{months}m" for months in range(2, 12 * years, 3))


def two_models():
    line = f"--put --american -S 100 -K 100 -r 5% -T 2y {quarterly(2)}"
    (price,) = run(f"greeks {line} -v 30% --only price").numbers
    (vol,) = run(f"iv {line} -p {price} --div-model spot --only iv").numbers
    print(f"  a 2-year put at 30% in the escrowed model is at {vol:.2%} in the spot model")


def main():
    accuracy()
    print("\nAmerican: times")
    one_price()
    commands = {"ours": [BSCALC, *PUT.split(), "--only", "price"], "theirs": peer("quantlib_put")}
    report_ratio("--only price / QuantLib script", medians(commands, 41), "ours", "theirs", 0.85)
    with tempfile.TemporaryDirectory() as name:
        chain(Path(name))
        dividend_chains(Path(name))
    two_models()
