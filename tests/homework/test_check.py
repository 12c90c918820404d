"""--check: verdicts, and the causes behind them."""

import random

import pytest

from bscalc.homework.slips import SLIPS
from tests.support import student
from tests.support.running import STOCK, refused, run

HABITS = ["z-table", "d-cut", "n-rounded", "n-cut"]
# Each cause, with a carry and some quantities on which it tells.
CASES = {
    "z-table": ("-q", "price delta"),
    "d-cut": ("--div", "price delta"),
    "n-rounded": ("-q", "price"),
    "n-cut": ("--foreign-rate", "price"),
    "other-side": ("-q", "price delta"),
    "no-carry": ("--div", "price d1 vega"),
    "carry-not-in-d1": ("-q", "price d2 delta"),
    "rates-swapped": ("--foreign-rate", "price d1"),
    "dividends-undiscounted": ("--div", "price delta"),
    "strike-undiscounted": ("-q", "price"),
    "d-swapped": ("-q", "price delta d1"),
    "variance-for-vol": ("-q", "price d1"),
    "no-sqrt-t": ("--div", "price d2"),
    "log10": ("--div", "price d1 vega"),
    "annual-compounding": ("-q", "price delta"),
    "year-360": ("-q", "price vega"),
    "year-252": ("--div", "price d1"),
    "greek-scale": ("-q", "vega"),
    "greek-sign": ("-q", "delta vega"),
}


def checked(line):
    result = run(f"{line} --json")
    (check,) = result.json["checks"]
    assert result.code == (check["verdict"] != "correct")
    return check


def test_every_cause_has_a_case():
    assert {slip.cause for slip in SLIPS} == set(CASES)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("cause", CASES)
def test_a_slip_is_named(cause, seed):
    carry, keys = CASES[cause]
    inputs, flags = student.problem(seed, carry)
    slipped, right = student.work(cause, **inputs), student.work(None, **inputs)
    for key in keys.split():
        line = f"greeks {flags} -v {inputs['vol']} --check {key}={slipped[key]:.7f}"
        check = checked(line)
        assert cause in check["causes"]
        assert check["exact"] == pytest.approx(right[key])
        assert check["verdict"] == "rounding" or cause not in HABITS
        assert check["verdict"] == "wrong" or abs(slipped[key] - right[key]) < 0.5
        assert f"({cause})" in run(line).out


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "cause",
    ["z-table", "other-side", "no-carry", "rates-swapped", "no-sqrt-t", "year-252", "log10"],
)
def test_a_slip_in_an_implied_vol_is_named(cause, seed):
    # The student's vol is the one at which their slipped sum gives the quoted price.
    inputs, flags = student.problem(seed + 10, CASES[cause][0])
    quote = student.work(cause, **inputs)["price"]
    result = run(f"iv {flags} -p {quote:.8f} --check {inputs['vol']:.7f} --json")
    if "below the floor" in result.err:  # the slip made a price that no true vol gives
        assert quote < student.work(None, **inputs | {"vol": 1e-9})["price"]
    else:
        assert cause in result.json["checks"][0]["causes"]


def test_arbitrary_answers_are_almost_never_given_a_cause():
    rng, named = random.Random(1), 0
    for seed in range(400):
        inputs, flags = student.problem(seed, rng.choice(["-q", "--div", "--foreign-rate"]))
        answer = student.work(None, **inputs)["price"] * rng.uniform(0.7, 1.3)
        named += bool(checked(f"greeks {flags} -v {inputs['vol']} --check {answer:.4f}")["causes"])
    assert named <= 2


@pytest.mark.parametrize(
    ("line", "verdict", "causes"),
    [
        (f"call {STOCK} --check 3.399", "correct", []),
        (f"put {STOCK} --check 1.60703", "correct", []),
        (f"divs {STOCK} --div 3@1m --call --check 1.7628", "correct", []),
        (f"divs {STOCK} --div 3@1m --put --check 2.9509", "correct", []),
        ("call 52 50 30% 12% 3m --check 5.0543", "rounding", ["n-cut"]),
        ("put 69 70 35% 5% 6m --check 6.2", "rounding", ["d-cut"]),
        ("call 58.96 60 20% 6% 3m 5% --check 1.9260", "rounding", []),
        ("put 58.96 60 20% 6% 3m 5% --check 2.8051", "rounding", []),
        ("fx 0.92 0.9 10% 6% 1y --foreign-rate 3.2% --call --check 0.0606", "correct", []),
        (
            "fx 0.92 0.9 10% 6% 1y --foreign-rate 3.2% --put --check 0.01719",
            "rounding",
            ["z-table", "n-rounded", "n-cut"],
        ),
        ("fx 1.25 1.2 10% 1% 1y --foreign-rate 3% --call --check 0.0614", "correct", []),
        ("fx 1.25 1.2 10% 1% 1y --foreign-rate 3% --put --check 0.0364", "correct", []),
        ("call 34.55 40 10% 2.5% 3y --check 1.36", "rounding", ["z-table", "d-cut"]),
        (f"call {STOCK} --check 3.5123", "wrong", []),
        (f"call {STOCK} --check -3.3991", "wrong", []),
        (f"call {STOCK} --check 3.4284", "wrong", []),  # no day count where no days were given
        (f"call {STOCK} --check delta=64.5%", "correct", []),
        (f"call {STOCK} --raw --check vega=0.07629", "wrong", ["greek-scale"]),
        ("put 69 70 35% 5% 6m --check d1=0.16", "rounding", ["d-cut"]),
        ("call 41 40 30% 8% 0d --check 1.004", "wrong", []),
        ("iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m --check 30%", "correct", []),
        (
            "iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m --check 0.0900",
            "wrong",
            ["variance-for-vol"],
        ),
    ],
)
def test_verdicts(line, verdict, causes):
    check = checked(line)
    assert list(check) == ["quantity", "answer", "exact", "verdict", "causes"]
    assert (check["verdict"], check["causes"]) == (verdict, causes)


def test_wording():
    result = run("put 69 70 35% 5% 6m --check 6.2")
    assert "exact value is 6.4014" in result.words
    assert "Reading N at 0.16 for d1 = 0.1666" in result.words
    assert "would give 6.20" in result.words
    assert "only to the nearest 0.1" in result.err
    result = run("call 52 50 30% 12% 3m --check 5.0543")
    assert "0.7041 and 0.6504" in result.words
    assert result.err == ""
    assert "right in another unit" in run(f"call {STOCK} --check theta=-6.42").words
    assert "None of the usual slips" in run(f"call {STOCK} --check 3.5123").words


def test_one_wrong_answer_among_several_is_exit_1():
    result = run(f"call {STOCK} --check 3.399 --check delta=0.75 --json")
    assert [check["verdict"] for check in result.json["checks"]] == ["correct", "wrong"]
    assert result.code == 1


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        (f"call {STOCK} --check abc", "--check 6.2"),
        (f"call {STOCK} --check delta=", "empty"),
        (f"call {STOCK} --check dleta=0.6", "Did you mean delta?"),
        (f"call {STOCK} --check 3%", "Leave out the %"),
        (f"call {STOCK} --check iv=0.3", "iv command"),
        (f"call {STOCK} --futures --check psi=1", "no yield"),
        (f"greeks {STOCK} --check 3.4", "--call or --put"),
        ("call 40 40 30% 8% 0d --check gamma=1", "no finite value"),
        ("iv --call -p 3.399 -S 41 -K 40 -r 8% -T 3m --check 30", "30% or 0.3"),
    ],
)
def test_bad_input(line, remedy):
    assert remedy in refused(line)
