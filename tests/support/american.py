"""The reference values for American options, and the accuracy that the manual states."""

import csv

from tests.support.running import ROOT, run

KEYS = ("price", "delta", "gamma", "theta", "vega", "rho", "iv")
TIGHT = dict(zip(KEYS, (1e-5, 5e-5, 2e-5, 1e-3, 0.02, 0.05, 1e-5), strict=True))
LOOSE = dict(zip(KEYS, (2e-4, 1e-4, 5e-5, 5e-3, 0.05, 0.2, 1e-4), strict=True))
ROWS = [
    row
    for name in ("american", "american_grid")
    for row in csv.DictReader((ROOT / f"tests/data/{name}.csv").read_text().splitlines())
]


def limits(row):
    return LOOSE if row["divs"] or float(row["rate"]) < 0 else TIGHT


def errors(row):
    """Of each result, through the commands. The vol is left out where the price hardly has one."""
    line = "--american --{type} -S 100 -K {strike} -r {rate} -T {years}y ".format_map(row)
    carry = f"--div '{row['divs']}' --div-model {row['div_model']}"
    line += carry if row["divs"] else f"-q {row['yield']}"
    values = run(f"greeks {line} -v {row['vol']} --raw --only {','.join(KEYS[:6])}").numbers
    found = {key: abs(value - float(row[key])) for key, value in zip(KEYS, values, strict=False)}
    if float(row["vega"]) > 0.5:
        (row_out,) = run(
            f"batch {line} --iv --only iv", stdin=f"price\n{row['price']}".encode()
        ).rows
        found["iv"] = abs(float(row_out["bs_iv"]) - float(row["vol"]))
    return found


HARD = list(csv.DictReader((ROOT / "tests/data/american_hard.csv").read_text().splitlines()))


def hard_case(row):
    """The run that gives its price and delta."""
    carry = f"--div '{row['divs']}' --div-model {row['div_model']}" if row["divs"] else "-q {yield}"
    line = f"{{type}} 100 {{strike}} {{vol}} {{rate}} {{days}}d {carry}".format_map(row)
    return run(f"{line} --american --only price,delta")


SPOT_MODEL = list(csv.DictReader((ROOT / "tests/data/spot_model.csv").read_text().splitlines()))


def spot_model_case(row):
    """The run that gives its price."""
    line = "{type} 100 {strike} {vol} {rate} {days}d --div '{divs}'".format_map(row)
    return run(f"{line} --div-model spot --only price" + " --american" * ("am" in row["exercise"]))
