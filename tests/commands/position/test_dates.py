"""An ex-date on the day of an expiry, or of --then. Identities test these, with no reference."""

from itertools import product

import pytest

from tests.support.running import run

MARKET = "-S 100 -v 30% -r 5%"
CONVERSION = f"position 'buy 100 stock' 'buy 100 put 100' 'sell 100 call 100' {MARKET}"
CALENDAR = f"position 'sell call 100 30d' 'buy call 100 60d' {MARKET}"


@pytest.mark.parametrize(
    ("expiry", "ex_date", "days"),
    [each for each in product((0, 30, 60), (0, 10, 30, 60), (0, 10, 30, 60)) if each[2] <= each[0]],
)
def test_a_conversion_earns_nothing_whichever_dates_coincide(expiry, ex_date, days):
    line = f"{CONVERSION} -d {expiry} --div 2@{ex_date}d --only net_pnl"
    for change in (f"--then days={days},spot=98", f"--then days={days} --over spot=98"):
        assert run(f"{line} {change}").numbers == [pytest.approx(0, abs=1e-9)]


def test_one_day_in_three_spellings():
    line = f"{CONVERSION} -T 0.1 --div 2@36.5d --then days=1.2m,spot=98 --only net_pnl"
    assert run(line).numbers == [pytest.approx(0, abs=1e-9)]


@pytest.mark.parametrize("model", ["", "--div-model spot"])
@pytest.mark.parametrize("ex_date", [10, 30, 60])
@pytest.mark.parametrize("days", [10, 30, 60])
def test_a_shared_day_is_the_limit_of_an_ex_date_just_before_it(model, ex_date, days):
    """That is so of European legs. An American call would be exercised in between."""
    keys = "max_profit,max_loss,prob_profit,payoff,pnl,net_pnl"
    line = f"{CALENDAR} 'buy 0.1 stock' 'buy 0.1 put 90 60d' 'sell 0.1 call 110 60d' {model}"
    line += f" --then days={days},spot=101 --only {keys if ex_date == days else 'payoff,net_pnl'}"
    on_the_day, before = (run(f"{line} --div 2@{x}d").numbers for x in (ex_date, ex_date - 1e-4))
    assert on_the_day == pytest.approx(before, abs=3e-4)


def test_the_later_leg_loses_a_dividend_once():
    """The figures are from a closed form: after the ex-date the later leg is a plain call."""
    total = run(f"{CALENDAR} --div 2@30d --json").json["total"]
    found = [*total["breakevens"], total["max_profit"], total["max_loss"]]
    assert found == pytest.approx([95.0938, 106.2675, 2.0712, 1.5609], abs=1e-4)


def test_with_no_days_a_dividend_of_today_is_still_to_come():
    line = f"position 'buy call 100' 'buy stock' {MARKET} -d 30 --div 2@0d --then spot=100"
    assert run(f"{line} --only pnl,financing").numbers == pytest.approx([0, 0])
