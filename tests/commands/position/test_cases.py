"""Payoff tables, grids of profit, and the interest that textbooks count."""

import math

import pytest

from tests.support.running import refused, run

STRADDLE = "position 'buy call 60 @6' 'buy put 60 @4'"
SPREAD = "position 'buy call 40' 'sell call 45' -S 40 -v 30% -r 8% -T 6m"


def test_the_textbook_payoff_table():
    assert run(f"{STRADDLE} --over spot=40:80:10 --only profit").numbers == [10, 0, -10, 0, 10]
    rows = run(f"{STRADDLE} --over spot=0,75 --csv").rows
    assert [list(map(float, row.values())) for row in rows] == [[0, 60, 50], [75, 15, 5]]
    assert list(rows[0]) == ["spot", "payoff", "profit"]


def test_a_payoff_needs_only_the_legs():
    line = "position 'buy call 60' 'sell 2 put 50' --over spot=45,70"
    assert run(f"{line} --only payoff").numbers == [-10, 10]
    assert "missing" in refused(f"{line} --only profit")


def test_the_grid_of_profit_by_spot_and_day():
    line = f"{SPREAD} --over spot=35,45 --over days=0,90"
    right = [-1.034109, -1.454331, 1.034681, 1.240365]  # from mpmath
    assert run(f"{line} --only pnl").numbers == pytest.approx(right, abs=1e-6)
    assert "pass" in run(line).out


@pytest.mark.parametrize("more", ["", "-q 2%", "--div 1@1m"])
def test_each_cell_is_what_then_gives(more):
    line = f"{SPREAD} {more} --only pnl"
    cells = run(f"{line} --then vol=25% --over spot=38,44 --over days=10,expiry").numbers
    singles = [
        run(f"{line} --then vol=25%,spot={spot},days={days}").numbers[0]
        for spot in (38, 44)
        for days in (10, "6m")
    ]
    assert cells == singles


@pytest.mark.parametrize(
    ("line", "right"),
    [
        (
            "'sell 100 call 200' 'buy 53.7118 stock' -S 200 -v 40% -r 5% -T 30d "
            "--then spot=205,days=1",
            [-4.643013, -1.340935, -5.983948],
        ),
        (
            "'buy 100 stock' 'sell call 42' --multiplier 100 -S 40 -v 30% -r 8% -T 6m --div 1@1m "
            "--then spot=39,days=45",
            [-41.01523, 63.370038, 22.354808],
        ),
    ],
)
def test_financing_from_mpmath(line, right):
    result = run(f"position {line} --only pnl,financing,net_pnl")
    assert result.numbers == pytest.approx(right, abs=1e-5)
    assert "Net profit" in run(f"position {line}").out


def test_a_credit_earns_interest():
    line = "position 'sell put 40 @2' -S 40 -r 8% -T 6m"
    earned = 2 * math.expm1(0.08 * 73 / 365)
    assert run(f"{line} --then days=73 --only financing").numbers == [pytest.approx(earned)]
    assert "Financing" not in run(f"{line} --then spot=41").out


@pytest.mark.parametrize("key", ["payoff", "profit", "pnl", "net_pnl", "pnl_vega", "pnl_delta"])
@pytest.mark.parametrize("change", ["spot=42", "vol=25%", "rate=5%"])
@pytest.mark.parametrize("legs", ["'buy call 40 @3.4'", "'buy call 40 @2' 'sell put 40 6m @2'"])
def test_then_and_over_need_the_same_inputs(legs, change, key):
    flags, answered = ["-S 41", "-v 30%", "-r 8%", "-T 3m"], 0
    for left_out in ["", *flags]:
        line = f"position {legs} {' '.join(x for x in flags if x != left_out)} --only {key}"
        then, over = run(f"{line} --then {change}"), run(f"{line} --over {change}")
        assert then[:2] == over[:2], left_out
        answered += then.code == 0
    assert answered >= 2


def test_a_chart_is_the_same_under_a_table():
    line = "position 'buy call 40 30%' -S 41 -r 8% -T 3m --plot"
    alone, under = (
        run(each).out.split("\nProfit\n")[1] for each in (line, f"{line} --over spot=35")
    )
    assert (under, "today" in under) == (alone, True)


def test_a_chart_with_no_cost_does_not_claim_a_profit():
    out = run("position 'buy call 40' --over spot=35,45 --plot").out
    assert ("\nValue\n" in out, "Profit" in out) == (True, False)
