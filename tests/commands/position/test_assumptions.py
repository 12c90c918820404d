"""A what-if says what it assumes."""

import re

import mpmath as mp
import pytest

from bscalc import Dividends, Option
from tests.support import oracle
from tests.support.running import run

CALL = "position 'buy call 100' -S 100 -v 25% -r 4.5% --div 1.5@20d -T 45d --multiplier 100"
LAYOUTS = [
    *("", "--json", "--csv", "--plot", "--american", "--only pnl", "--only net_pnl,pnl_theta"),
    *("--only profit", "--over vol=20%,30%", "--over rate=1%,2% --only delta"),
]


def notes(line):
    result = run(line)
    assert result.code == 0, result.err
    return [each for each in result.err.splitlines() if "the price without" in each]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("way", ["--then days={}", "--over days=0,{}"])
def test_every_layout_that_passes_an_ex_date_has_the_note(way, layout):
    for days in (20, 21, "expiry"):
        (note,) = notes(f"{CALL} {way.format(days)} {layout}")
        assert ("1.5 on day 20" in note, "spot-=1.5" in note) == (True, True)
    assert notes(f"{CALL} {way.format(19)} {layout}") == []


@pytest.mark.parametrize(
    ("spot", "is_offered"),
    [("--then spot=98", False), ("--over spot=95,100", False), ("--then spot+=0%", True)],
)
def test_the_change_is_offered_only_where_the_spot_was_left(spot, is_offered):
    (note,) = notes(f"{CALL} --then days=21 {spot}")
    assert ("spot-=" in note) == is_offered


def test_a_table_by_days_is_told_that_the_change_moves_every_day():
    assert "every day of the table" in notes(f"{CALL} --over days=0,30")[0]
    assert "every day of the table" not in notes(f"{CALL} --then days=30")[0]


def test_a_dividend_after_expiry_counts_only_for_stock():
    line = f"{CALL} --div 2@50d --then days=60"
    assert "spot-=1.5 " in notes(line)[0]
    assert "spot-=3.5 " in notes(f"{line} 'buy stock'")[0]


def test_the_change_drops_the_spot_by_all_that_was_paid():
    line = f"{CALL} --div 0.7@10d --div 2@40d --then days=21 --only pnl"
    (change,) = re.findall(r"spot-=\S+", *notes(line))
    paid = [(0.7, 10 / 365), (1.5, 20 / 365), (2, 40 / 365)]
    now = oracle.value(Option(100, 100, 0.25, 0.045, 45 / 365, Dividends(paid)), "call")
    later = Option(97.8, 100, 0.25, 0.045, 24 / 365, Dividends([(2, 19 / 365)]))
    right = 100 * (oracle.value(later, "call") - mp.mpf(now))
    assert run(f"{line} --then {change}").numbers == [pytest.approx(float(right))]


@pytest.mark.parametrize(
    ("legs", "is_said"),
    [
        ("'buy put 90 @0.55' 'sell put 95 @1.30'", True),
        ("'buy put 90 @0.55' 'sell put 120 @1.30'", True),  # for which there is no vol
        ("'buy put 90 20% @0.55' 'sell put 95 25%'", False),
    ],
)
def test_advice_to_add_a_vol_says_what_it_replaces(legs, is_said):
    said = run(f"position {legs} -S 100 -r 4% -T 30d --then vol+=3%").err
    assert (bool(re.search("(Add|with) -v", said)), "replaces" in said) == (True, is_said)


@pytest.mark.parametrize("layout", ["", "--over days=1,2 --only pnl_other --format table"])
def test_the_rest_is_said_to_include_the_gap_to_the_cost(layout):
    line = f"position 'buy 100 stock @98' -S 100 -r 4% -T 45d --then spot-=5% {layout}"
    words = re.sub(" *│[ │]*", " ", run(line).words)
    assert "gap between the cost and the model's price" in words
    assert re.search(r"the rest.* 200\.0000", words)
