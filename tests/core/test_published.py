"""Answers printed in books and course notes."""

import csv

import pytest

from tests.support.running import ROOT, run

with (ROOT / "tests/data/published.csv").open() as file:
    PUBLISHED = list(csv.DictReader(file))


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['credit']} {row['expected']}")
def test_published(row):
    command = {
        "bsm": "{kind} -q {yield}",
        "black76": "{kind} --futures",
        "fx": "fx --{kind} --foreign-rate {yield}",
        "divs": "divs --{kind}" + "".join(f" --div {d}y" for d in row["dividends"].split(";")),
        "crr_american": "tree --{kind} --american --steps {steps}",
    }[row["model"]] + " -S {spot} -K {strike} -T {years} -r {rate} -v {vol} --raw --only"
    result = run(command.format_map(row), row["quantity"].replace("rho_foreign", "psi"))
    assert result.numbers == [pytest.approx(float(row["expected"]), abs=float(row["tolerance"]))]


# Course exercises, with the exact values from 40-digit mpmath.
@pytest.mark.parametrize(
    ("command", "call", "put"),
    [
        ("greeks 41 40 30% 8% 3m", 3.3990782, 1.6070251),
        ("greeks 41 40 30% 8% -d 91", 3.3946770, 1.6047724),
        ("divs 41 40 30% 8% 3m --div 3@1m", 1.7628416, 2.9508551),
        ("divs 41 40 30% 8% 3m --div 3@1m --div 2@2m", 1.0122591, 4.1737829),
        ("greeks 52 50 30% 12% 3m", 5.0573868, 1.5796634),
        ("greeks 69 70 35% 5% 6m", 7.1297138, 6.4014076),
        ("greeks 58.96 60 20% 6% 3m 5%", 1.9261377, 2.8052670),
        ("fx 0.92 0.90 10% 6% 1y --foreign-rate 3.2%", 0.0606219, 0.0171839),
        ("fx 1.25 1.20 10% 1% 1y --foreign-rate 3%", 0.0614071, 0.0364100),
    ],
)
def test_course_exercises(command, call, put):
    assert run(f"{command} --only price").numbers == pytest.approx([call, put], abs=5e-8)


def test_cash_dividend_greeks():
    """The figures are mpmath's price and its derivatives."""
    result = run("call 40 40 30% 9% 6m --div 0.5@2m --div 0.5@5m --raw --only price,theta,rho")
    assert result.numbers == pytest.approx([3.671233, -4.993715, 9.646486], abs=5e-7)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("call -S 111.205 -K 111 -d 0.5 -r 0 -v 0.00001", 0.205),
        ("call -S 200 -K 0 -T 1 -r 2% -v 130%", 200),
    ],
)
def test_inputs_that_trip_other_calculators(command, expected):
    assert run(f"{command} --only price").numbers == [pytest.approx(expected, abs=1e-12)]
