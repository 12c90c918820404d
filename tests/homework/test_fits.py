"""Real wrong answers: the cause where one is known, and else the input that would explain them."""

import mpmath as mp
import pytest

from bscalc import Option
from tests.support import oracle, peers
from tests.support.running import run


def checked(line):
    result = run(f"{line} --json")
    assert result.code == 1
    return result.json["checks"][0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("call 100 90 30% 3.5% 1y --check 16.43", "stock-as-futures"),
        ("call 250 250 20% 6% 0.5y --check 7.3886", "no-vol"),
        ("call 40 43 10% 9% 5y 11% --check d1=-0.01198", "log-inverted"),
        ("tree 40 37 --step-rate 8% --up 1.2 --steps 2 --call --check 9.07", "p-rounded"),
        ("call 100 90 30% 3.5% 1y --check 18.87", "answer-cut"),
        ("put 125.5 124 14.8% 2% 1d --check theta=-0.0567", "answer-cut"),
        # One step with u = 1.35 and d = 0.74: 35·(1 - 0.74·e^-0.05)/0.61.
        ("tree 100 100 30% 5% 1y --steps 1 --call --check 16.9888", "moves-rounded"),
        # One step with u = 1.1 and d = 0.9: the put's delta is -15/20.
        (
            "tree 100 105 5% 1y --up 1.1 --down 0.9 --steps 1 --put --check delta=0.750",
            "greek-sign",
        ),
        # The same with no yield: 10·(1 - 0.9·e^-0.05)/0.2.
        ("tree 100 100 5% 1y 2% --up 1.1 --down 0.9 --steps 1 --call --check 7.1947", "no-carry"),
        ("parity 31 30 10% 3m --call-price 3 --check 2.000", "strike-undiscounted"),
    ],
)
def test_the_cause(line, cause):
    check = checked(line)
    assert (check["causes"], "fits" in check) == ([cause], False)


def test_the_days_or_the_vol_that_would_make_it_right():
    fits = checked("call 1100 1100 20% 4% 5d --check 8.1952")["fits"]
    assert (round(fits["days"], 2), round(fits["vol"], 4)) == (3.04, 0.1537)
    terms = {"spot": 1100, "strike": 1100, "vol": 0.2, "rate": 0.04, "years": 5 / 365}
    for key, value in fits.items():
        change = {"years": value / 365} if key == "days" else {key: value}
        assert float(oracle.value(Option(**terms | change), "call")) == pytest.approx(8.1952)


def test_a_telling_fit_comes_first():
    line = "call 100 97 50% 10% 0.25y --check 10.7749"
    assert next(iter(checked(line)["fits"].items())) == ("spot", 97)
    assert "a spot of 97, which is the strike" in run(line).words
    vega = oracle.greek(Option(41, 40, 0.3, 0.08, 63 / 365), "put", "vega") / 100
    fits = checked(f"put 41 40 30% 8% 91d --check vega={mp.nstr(vega, 6)}")["fits"]
    assert next(iter(fits.items())) == ("days", 63)


def test_for_an_american_option_the_vol_is_enough():
    price = peers.american("put", 100, 0.2371, 0.08, 365)
    fits = checked(f"put 100 100 30% 8% 1y --american --check {price:.6f}")["fits"]
    assert fits == {"vol": pytest.approx(0.2371, abs=1e-5)}


def test_no_convention_is_offered_for_a_row_of_the_table():
    line = "call 18 15 20% 3% 18m --check nd2=.7882"
    assert "close_to" not in checked(line)
    assert "--compounding" not in run(line).out


def test_parity_checks_what_it_solves_for():
    put = 3 - 31 + 30 * mp.exp(-0.025)
    assert run(f"parity 31 30 10% 3m --call-price 3 --check {mp.nstr(put, 5)}").code == 0
    assert run("parity 31 30 10% 3m --call-price 3 --put-price 1 --check 0.2593").code == 0
