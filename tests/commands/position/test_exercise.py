"""American legs on a later day. The figures are from closed forms."""

import re
from math import exp
from unittest import mock

import pytest

from tests.support.running import run

COVERED = "position 'buy stock' 'sell call 90' -S 100 -v 20% -r 5% -T 30d --american --div 2@10d"
SPREAD = "position 'sell call 319' 'buy call 320' --cost -0.95 --american --div 1.53@1d"
MARKET = "-S 100 -v 30% -r 5%"
TOLD = "no early exercise"


def test_a_call_that_is_assigned_on_the_day():
    result = run(f"{COVERED} --then days=10,spot=98 --only net_pnl")
    assert result.numbers == [pytest.approx(0.0016, abs=1e-4)]
    assert TOLD not in result.err
    assert run(f"{COVERED} --then days=10 --over spot=98 --only delta,gamma").numbers == [0, 0]


@pytest.mark.parametrize(
    "flags",
    [
        "--then days=11,spot=98 --only net_pnl",
        "--over days=0,11",
        "--over days=0,11 --only price",
        "--over spot=90,100",
        "--only breakevens",
        "--only prob_profit",
        "--only delta --plot",
    ],
)
def test_an_ex_date_on_the_way_is_a_warning(flags):
    said = run(f"{COVERED} {flags}").err
    assert said.count(f"warning: the figures for a later day assume {TOLD}") == 1
    assert "'sell call 90' could be exercised just before the ex-date in 10 days" in said
    assert "above 91.60" in said


@pytest.mark.parametrize(
    "flags", ["--only price,delta,cost", "--then spot=98 --only pnl", "--over days=11 --only delta"]
)
def test_today_and_the_greeks_need_no_note(flags):
    result = run(f"{COVERED} {flags}")
    assert (result.code, TOLD in result.err) == (0, False)


@pytest.mark.parametrize("market", ["", "-T 4d", "-S 325 -v 10% -r 1.6% -T 4d"])
def test_the_spot_is_named_only_if_the_market_is_given(market):
    said = run(f"{SPREAD} {market} --only max_loss").err
    assert said.count("could be exercised just before the ex-date in 1 day") == 2
    assert ("spot above" in said) == ("-v" in market)


@pytest.mark.parametrize(
    "rest", ["'buy put 100'", "'buy call 100' -q 4%", "'buy call 100' --div 0.01@10d"]
)
def test_other_exercise_on_the_way_is_a_note(rest):
    said = run(f"position {rest} {MARKET} -T 90d --american").err
    assert (said.startswith("note:"), TOLD in said, "warning" in said) == (True, True, False)


def test_each_ex_date_on_the_way_is_named():
    dividends = "--on 2027-01-01 --div 0.01@10d --div 2@2027-02-01 --div 2@80d --div 2@100d"
    said = run(f"position 'sell call 90' {MARKET} -T 90d --american {dividends}").err
    assert re.findall(r"(\w+ [-\w ]+) \(spot above", said.split("ex-date")[1]) == [
        "on 2027-02-01",
        "or in 80 days",
    ]


def test_a_calendar_whose_first_expiry_is_an_ex_date():
    line = f"position 'sell call 100 30d' 'buy call 100 60d' {MARKET} --div 2@30d --american"
    total = run(f"{line} --json").json["total"]
    found = [*total["breakevens"], total["max_profit"], total["prob_profit"]]
    assert found == pytest.approx([92.2769, 101.8602, 1.8051, 0.4310], abs=1e-4)


def test_the_chart_agrees_with_the_totals():
    """With the dividend, a call struck at 100 pays as one struck at 90 does without."""
    line = "position 'buy call 100 @5' -T 30d --american --div 10@30d --only breakevens --plot"
    with mock.patch("bscalc.commands.position.chart.draw_chart") as draw:
        assert run(line).numbers == [95]
    points = dict(draw.call_args.args[1].solid)
    assert 90 in points
    assert points == pytest.approx({spot: max(spot - 90, 0) - 5 for spot in points})


def test_a_leg_that_expired_earlier_gets_a_note():
    line = f"position 'buy call 100 30d' 'buy put 100 60d' {MARKET} --only pnl --then days="
    assert run(f"{line}30").err == ""
    assert "pass the expiry of 'buy call 100 30d'." in run(f"{line}31").err


def test_a_box_earns_the_rate_under_simple_interest():
    box = "'buy call 90' 'sell call 110' 'sell put 90' 'buy put 110'"
    line = f"position {box} -S 100 -v 30% -r 8% -T 1y --compounding simple --only pnl,net_pnl"
    earned = 20 / 1.08 * (1.08 ** (180 / 365) - 1)
    for changes in ("days=180", "days=180,rate=8%"):
        assert run(f"{line} --then {changes}").numbers == pytest.approx([earned, 0], abs=1e-12)


def test_an_expired_call_keeps_the_dividend_of_its_last_day():
    line = f"position 'buy stock' 'sell call 50' {MARKET} -T 30d --american --div 2@30d"
    found = run(f"{line} --then days=31,spot=98 --only net_pnl").numbers
    assert found == [pytest.approx(48 * (1 - exp(0.05 / 365)), abs=1e-5)]
