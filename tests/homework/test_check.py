"""--check: verdicts, and the causes behind them."""

import re

import pytest

from bscalc.homework.slips import SLIPS
from tests.support import student
from tests.support.running import STOCK, refused, run

HABITS = ["z-table", "d-cut", "n-rounded", "n-cut", "interpolated", "n-two-places", "t-rounded"]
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
    "interpolated": ("-q", "price"),
    "n-two-places": ("--div", "price delta"),
    "n-three-places": ("-q", "price delta"),
    "t-rounded": ("-q", "price d1 pv_strike"),
    "weeks-52": ("-q", "price delta"),
    "no-t-in-d1": ("--div", "price d1"),
    "d1-brackets": ("-q", "price d2"),
    "d2-sign": ("--foreign-rate", "price d2"),
    "stock-as-futures": ("--div", "price d1"),
    "log-inverted": ("-q", "price d1"),
    "drift-sign": ("-q", "price delta"),
    "yield-in-rate": ("-q", "price delta pv_strike"),
}


def checked(line):
    result = run(f"{line} --json")
    (check,) = result.json["checks"]
    assert result.code == (check["verdict"] != "correct")
    return check


def test_every_cause_has_a_case():
    assert {slip.cause for slip in SLIPS} == {*CASES, "european-for-american", "no-vol"}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("cause", CASES)
def test_a_slip_is_named(cause, seed):
    carry, keys = CASES[cause]
    inputs, flags = student.problem(seed, carry)
    if cause == "weeks-52":
        flags = flags.replace(f"-d {inputs['days']}", f"-T {inputs['days']}/7w")
    slipped, right = student.work(cause, **inputs), student.work(None, **inputs)
    for key in keys.split():
        line = f"greeks {flags} -v {inputs['vol']} --check {key}={slipped[key]:.7f}"
        check = checked(line)
        assert cause in check["causes"]
        assert check["exact"] == pytest.approx(right[key])
        assert check["verdict"] == "rounding" or cause not in HABITS
        assert check["verdict"] == "wrong" or abs(slipped[key] - right[key]) < 0.5
        assert cause in run(line).out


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


@pytest.mark.parametrize("places", [2, 4])
def test_an_arbitrary_answer_is_almost_never_told_a_cause_as_a_fact(places):
    _, stated = student.shares_given_a_cause(places, within=0.03, count=500)
    assert stated <= 0.02


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("habit", ["z-table", "n-cut", "t-rounded", "interpolated"])
@pytest.mark.parametrize("cause", ["no-carry", "d2-sign", "strike-undiscounted", "year-252"])
def test_a_slip_with_a_habit(cause, habit, seed):
    inputs, flags = student.problem(seed, "-q")
    price = student.work(cause, **inputs, habit=habit)["price"]
    line = f"greeks {flags} -v {inputs['vol']} --check"
    assert {cause, habit} <= set(checked(f"{line} {price:.7f}")["causes"])
    assert not {cause, habit} <= set(checked(f"{line} {price:.2f}")["causes"])


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("call 49 50 20% 5% -T 20w", "delta=0.521605"),
        ("put 100 105 25% 5% -T 90d", "vega=19.29"),
        ("call 100 100 20% 5.53% -T 3m", "4.665195"),
        ("call 100 100 20% 5% -T 10d", "1.688820"),
    ],
)
def test_what_a_convention_says_to_type_makes_the_answer_correct(line, answer):
    text = run(f"{line} --check {answer} --only price").err
    assert "is right under another convention" in text.splitlines()[1]
    flags = re.search(r"To [ a-z]*, (?:add|give the time as) (.*)\.", " ".join(text.split()))[1]
    line = line.split(" -T")[0] if flags.startswith("-T") else line
    assert checked(f"{line} {flags} --check {answer}")["verdict"] == "correct"


def test_an_answer_close_to_a_convention():
    line = "iv --put -p 1.85 -S 30.35 -K 32 -d 30 -r 0.24% -q 3.28% --check theta=-3.077"
    assert (checked(line)["causes"], checked(line)["close_to"]) == ([], "greek-scale")
    assert "is not right. The exact value is -3.0753, as the change per year" in run(line).words
    assert checked(line)["guess"]


def test_the_first_step_to_go_wrong():
    inputs, flags = student.problem(1, "-q")
    slipped = student.work("no-t-in-d1", **inputs) | {"nd1": 0.5}
    answers = " ".join(
        f"--check {key}={slipped[key]:.4f}" for key in ("price", "nd1", "d1", "pv_strike")
    )
    line = f"greeks {flags} -v {inputs['vol']} {answers}"
    assert run(f"{line} --json").json["first_wrong"] == "d1"
    assert "Your first error is in d1" in run(line).words


def test_causes_with_one_working_are_shown_once():
    text = run("call 55 65 25% 5% 1y 3% --check 2.4581").words
    assert (text.count("= 2.458124"), "(z-table, d-cut)" in text) == (1, True)


def test_a_match_that_could_be_chance_is_called_a_guess():
    assert "a guess" in run("call 50 50 30% 4% 1y --check 6.96").words
    assert "a guess" not in run("call 50 50 30% 4% 1y --check 6.9607").words


@pytest.mark.parametrize(
    ("line", "said", "unsaid"),
    [
        ("call 18 20 35% 4% 3y --check 4.37", "4.37 is not right.", "convention"),
        ("call 110 100 20% 3% 6m --check 13.29", "13.29 is not right.", "convention"),
        ("call 21.21 21.21 7.082% 5% 1y --futures --check 0.77", "d1 = 0.03541", "days"),
        ("call 100 105 25% 3% 6m --check 5.59", "slip in d1", "off by rounding"),
        ("call 3 3.5 60% 5% 3m --futures --check 0.186", "n-three-places", "days"),
        ("call 100 100 20% 5% 6m --check vega=27.98", "27.98 is wrong", "times too"),
        ("call 100 100 20% 5% 6m --check vega=27.98", "27.3587, as the change per 1.00", "guess"),
        ("call 100 100 20% 5% 6m --raw --check theta=-0.025", "365 times too small", "guess"),
        ("put 100 100 20% 5% 6m --check 41", "--check n-d1=", "--check nd1"),
        ("call 100 100 20% 5% 6m --check 52.6", "vol of 200%, which is 10 times", "days"),
    ],
)
def test_the_reply_to_one_wrong_answer(line, said, unsaid):
    reply = run(f"{line} --only price").err.strip()
    text = " ".join(reply.split())
    assert (said in text, unsaid in text, "--check d1=" in text) == (True, False, True)
    assert len(reply.splitlines()) <= 10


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
            ["z-table", "n-rounded", "n-cut", "interpolated"],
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
        # (0.0247 + 0.0313)/0.15 is 0.3733, where the exact d1 is 0.37295.
        (f"call {STOCK} --check d1=0.3733", "rounding", []),
        (f"call {STOCK} --check d1=0.3753", "wrong", []),
        ("call 41 40 30% 8% 0d --check 1.004", "wrong", []),
        ("call 49 50 20% 5% 20w --check delta=0.522", "wrong", ["weeks-52"]),
        ("put 100 105 25% 5% 90d --check vega=19.29", "wrong", ["greek-scale"]),
        ("call 34.55 40 10% 2.5% 3y --z-table --check 1.36", "correct", []),
        ("put 25 20 25% 4.25% 6m --check 0.03", "wrong", []),
        ("call 1 2 10% 0 1y --check -1.259e-12", "wrong", []),
        ("call 100 40 10% 0 1y --check nd1=1.00003", "wrong", []),
        ("call 50 49 20% 5% 3m --check d1=0.902", "wrong", ["no-t-in-d1"]),
        ("call 100 100 20% 20% 47d --check 4.112199", "wrong", ["d1-brackets"]),
        ("put 100 100 40% 0 0.02y --check 2.2249", "wrong", ["t-rounded", "year-360"]),
        ("call 50 50 30% 4% 1y --check 6.96", "rounding", ["n-two-places"]),
        (f"greeks {STOCK} --check 'N(-d2)=0.4118'", "correct", []),
        (f"greeks {STOCK} --check nd2=0.5871", "rounding", ["z-table", "d-cut"]),
        (f"call {STOCK} --check put=1.607", "correct", []),
        (
            f"call {STOCK} -q 3% --check prepaid_forward=41.00",
            "wrong",
            ["no-carry", "yield-in-rate"],
        ),
        ("put 41 40 30% 8% 1y --american --check 3.188", "correct", []),
        ("put 41 40 30% 8% 1y --american --check 2.8857", "wrong", ["european-for-american"]),
        (
            "iv --put --american -p 11.49 90 100 5% 365d --check 23.59%",
            "wrong",
            ["european-for-american"],
        ),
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
    assert list(check)[:5] == ["quantity", "answer", "exact", "verdict", "causes"]
    assert (check["verdict"], check["causes"]) == (verdict, causes)


def test_wording():
    result = run("put 69 70 35% 5% 6m --check 6.2")
    assert "exact value is 6.4014" in result.words
    assert "reading N at 0.16 for d1 = 0.1666" in result.words
    assert "would give 6.20" in result.words
    assert "only to the nearest 0.1" in result.err
    result = run("call 52 50 30% 12% 3m --check 5.0543")
    assert "0.7041 and 0.6504" in result.words
    assert result.err == ""
    assert "right under another convention" in run(f"call {STOCK} --check theta=-6.42").words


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


@pytest.mark.parametrize(
    ("line", "ceiling"),
    [
        ("put 41 40 30% 8% 1y --check 38.50", "36.9247"),  # 40·e^(-0.08)
        ("call 41 40 30% 8% 1y 5% --check 40.00", "39.0004"),  # 41·e^(-0.05)
    ],
)
def test_an_answer_over_the_ceiling_is_told_the_true_ceiling(line, ceiling):
    assert f"at most {ceiling}" in run(line).words
