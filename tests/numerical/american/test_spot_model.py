"""The spot model where it is hardest: large dividends, many dividends and high vols.

The single figures are from the solver in tests/benchmarks/spot_referee.py, or from quadrature.
"""

import re

import pytest

from tests.support.american import SPOT_MODEL, other_messages, spot_model_case
from tests.support.running import run

HEAVY = "100 100 4% 100d --div 70@90d --div-model spot"
HEAVY_PUT = f"greeks --put {HEAVY.replace('4%', '{} 4%')} --raw"


@pytest.mark.parametrize("row", SPOT_MODEL, ids=lambda row: "-".join(list(row.values())[:5]))
def test_a_price_is_accurate_or_its_warning_covers_the_error(row):
    result = spot_model_case(row)
    warned = re.search(r"price may be off by about (\S+),", result.err)
    allowed = max(float(warned[1]), 2e-4) if warned else 2e-4
    assert result.numbers == [pytest.approx(float(row["price"]), abs=allowed)]
    assert allowed < 0.005


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("call 100 100 170% 5% 19y --div 0.01@1m", 99.976995),
        ("put 100 90 58% 2% 365d --div 68@365d --american", 57.431550),
        ("put 100 190 77% 3.4% 180d --div 45@146d --american", 132.911553),
    ],
)
def test_a_vast_spread_and_a_dividend_that_may_not_be_paid(line, right):
    result = run(f"{line} --div-model spot --only price")
    assert result.numbers == [pytest.approx(right, abs=1e-4)]
    assert other_messages(result) == []


def test_a_put_on_a_stock_that_stops_at_zero_is_not_convex():
    found = run(f"{HEAVY_PUT.format('50%')} --only price,vega,gamma").numbers
    assert found == pytest.approx([67.82506, -2.3689, -0.002013], rel=2e-4)


@pytest.mark.parametrize("exercise", ["", "--american"])
def test_the_lower_bound_is_the_least_price_at_any_vol(exercise):
    (bound,) = run(f"{HEAVY_PUT.format('50%')} {exercise} --only lower_bound").numbers
    prices = [
        run(f"{HEAVY_PUT.format(vol / 20)} {exercise} --only price").numbers[0] for vol in range(30)
    ]
    assert min(prices) - 0.01 < bound <= min(prices) + 1e-4
    assert bound < prices[0] - 0.5


def test_iv_names_both_vols_of_a_price_in_the_dip():
    result = run(f"iv --put {HEAVY} -p 67.82506 --only iv,price")
    vol, price = result.numbers
    assert (vol > 0.9, price) == (True, pytest.approx(67.82506, abs=2e-4))
    assert "a vol of 0.5000 gives this price too" in result.err
    below = run(f"iv --put {HEAVY} -p 67.4")
    assert (below.code, "least that the put is worth at any vol" in below.err) == (1, True)


def test_a_dividend_that_goes_ex_today_lowers_a_calls_ceiling():
    line = "call -S 100 -K 100 -r 5% -T 1y --div 3@0d --div 3@6m --div-model spot"
    assert run(f"{line} --only upper_bound").numbers == [97]


def test_rho_beside_a_rate_of_zero():
    dividends = "--div '1@55d 1@146d 1@237d 1@328d'"
    result = run(f"put 100 130 30% 0.01% 365d {dividends} --american --raw --only rho")
    assert result.numbers == [pytest.approx(-107.26, abs=0.05)]
