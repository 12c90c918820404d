"""The formula's terms, the boundary at an ex-date, and the note on a large theta."""

import mpmath
import pytest

from tests.support.running import STOCK, run


def test_the_terms_of_the_formula():
    pv_strike, prepaid = 40 * mpmath.exp(-0.02), 41 * mpmath.exp(-0.005)
    d1 = mpmath.log(prepaid / pv_strike) / 0.15 + 0.075
    right = [mpmath.ncdf(d1), mpmath.ncdf(d1 - 0.15), pv_strike, prepaid]
    found = run(f"call {STOCK} -q 2% --only nd1,nd2,pv_strike,prepaid_forward").numbers
    assert found == pytest.approx(list(map(float, right)))


def test_the_boundary_at_the_next_ex_date():
    """With no later dividend it is where exercise pays what the European call is then worth."""
    years = mpmath.mpf(2) / 365

    def gain(spot):
        stdev, after = 0.2 * mpmath.sqrt(years), spot - 0.63
        strike = 152.5 * mpmath.exp(-0.01 * years)
        d1 = mpmath.log(after / strike) / stdev + stdev / 2
        return spot - 152.5 - (after * mpmath.ncdf(d1) - strike * mpmath.ncdf(d1 - stdev))

    line = "call 151.5 152.5 20% 1% 7d --american --div 0.63@5d"
    right = float(mpmath.findroot(gain, 154))
    assert run(f"{line} --only ex_date_boundary").numbers == [pytest.approx(right, abs=1e-3)]
    assert "153.75" in run(line).out
    small = "call 100 100 20% 8% 1y --american --div 0.1@1m --only ex_date_boundary"
    assert run(small).out == "n/a\n"


def test_a_theta_that_is_more_than_the_time_value():
    assert "is a rate" in run("iv --put -p 0.07 -S 252.9 -K 252.5 -r 1% -T 5h").err
    assert run(f"call {STOCK}").err == ""


def test_a_time_value_that_the_grid_cannot_tell_from_0_gets_no_note():
    put = "put 100 {} 40% 1.25% {} --american --div 1.35@{} --div-model spot"
    assert run(put.format(76, "7d", "5d")).err == ""
    assert "is a rate" in run(put.format(98, "5h", "2h")).err


def test_explain_works_each_greek_that_only_names():
    working = run(f"call {STOCK} --explain --only vega").err
    assert ("vega =" in working, "gamma =" in working) == (True, False)
