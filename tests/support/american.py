"""The reference values for American options, and the accuracy that the manual states."""

import csv
from decimal import Decimal
from itertools import cycle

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


def other_messages(result):
    """All of stderr but the note that an ex-date on the day of expiry brings."""
    return [line for line in result.err.splitlines() if "goes ex at expiry" not in line]


SPOT_MODEL = list(csv.DictReader((ROOT / "tests/data/spot_model.csv").read_text().splitlines()))


def spot_model_case(row):
    """The run that gives its price."""
    line = "{type} 100 {strike} {vol} {rate} {days}d --div '{divs}'".format_map(row)
    return run(f"{line} --div-model spot --only price" + " --american" * ("am" in row["exercise"]))


ORDINARY = list(
    csv.DictReader((ROOT / "tests/data/american_ordinary.csv").read_text().splitlines())
)
_TABLE_ROWS = {
    **{key.title(): key for key in KEYS[:6]},
    "Black-Scholes": "black_scholes",
    "Early exercise": "early_exercise_premium",
    "Boundary": "exercise_boundary",
    "Ex-date boundary": "ex_date_boundary",
}


def shown_digits(row, scale=1, is_over=False):
    """Yield each key of the table, its text, and how many units of its last digit it is off.

    The spot is 100 times the scale.
    """
    line = "{type} {} {} {vol} {rate} {days}d --american ".format(
        100 * scale, float(row["strike"]) * scale, **row
    )
    payments = (each.split("@") for each in row["divs"].split())
    divs = " ".join(f"{float(amount) * scale}@{when}" for amount, when in payments)
    line += f"--div '{divs}' --div-model {row['div_model']}" if divs else f"-q {row['yield']}"
    out = run(line + f" --over spot={100 * scale},{101 * scale}" * is_over).out
    rows = [[cell.strip() for cell in each.split("│")[1:-1]] for each in out.splitlines()]
    cells = {each[0]: each[1] for each in rows if each}
    if is_over:
        cells = dict(zip(*[each for each in rows if len(each) == 7][:2], strict=True))
    right = {key: float(row[key]) for key in _TABLE_ROWS.values() if row.get(key)}
    right["early_exercise_premium"] = right["price"] - right["black_scholes"]
    factors = {"delta": 1, "gamma": 1 / scale, "theta": scale / 365}
    factors |= dict.fromkeys(("vega", "rho"), scale / 100)
    for label, key in _TABLE_ROWS.items():
        if label in cells and key in right:
            text, factor = cells[label], factors.get(key, scale)
            unit = 10.0 ** Decimal(text).as_tuple().exponent
            # The reference itself is good to some 2e-8, so it cannot test the tails of a formula.
            yield key, text, abs(float(text) - right[key] * factor) / max(unit, 2e-8 * factor)


def count_true_digits(is_over):
    """How many results of the ordinary options are within 1 in their last digit, of how many."""
    scales = cycle((1, 0.41, 2.5, 1, 6.5))
    offs = [off for row in ORDINARY for *_, off in shown_digits(row, next(scales), is_over)]
    return sum(each <= 1 for each in offs), len(offs)
