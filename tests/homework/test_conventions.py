"""A right answer is never called an error. Every figure is mpmath's."""

import random
import re

import mpmath as mp
import pytest

from bscalc import Option, Yield
from tests.support import oracle
from tests.support.running import run

DIVISORS = {
    **dict.fromkeys(["vega", "rho", "psi", "vanna", "zomma"], 100),
    **dict.fromkeys(["theta", "charm", "color"], 365),
    "vomma": 100 * 100,
    "veta": 100 * 365,
}


def said(line):
    """The marking alone, however it was wrapped."""
    return " ".join(run(f"{line} --only price").err.split())


def draw_exercise(rng):
    strike, days = rng.randint(85, 115), rng.randint(30, 500)
    vol, rate, payout = rng.randint(15, 50) / 100, rng.randint(1, 9) / 100, rng.randint(0, 4) / 100
    side = rng.choice(["call", "put"])
    line = f"{side} 100 {strike} {vol} {rate} {days}d {payout}"
    return line, Option(100, strike, vol, rate, days / 365, Yield(payout)), side


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("raw", ["", "--raw"])
@pytest.mark.parametrize("key", DIVISORS)
def test_a_greek_that_is_right_in_either_unit_is_no_error(key, raw, seed):
    rng = random.Random(f"{key} {raw} {seed}")
    line, option, side = draw_exercise(rng)
    greek = float(oracle.greek(option, side, key))
    price = rng.choice(["", f"--check {float(oracle.value(option, side)):.4f}"])
    for is_raw, value in ((True, greek), (False, greek / DIVISORS[key])):
        places = rng.randint(2, 5)
        right = f"{line} {raw} {price} --check {key}={value:.{places}e}"
        assert not re.search("error|wrong|not right|guess", said(right))
        check = run(f"{right} --json").json["checks"][-1]
        if is_raw == bool(raw):
            assert check["verdict"] == "correct"
        else:
            assert (check["verdict"], check["causes"], check["guess"]) == (
                "wrong",
                ["greek-scale"],
                False,
            )
            assert ("leave out --raw" if raw else "add --raw") in said(right)
        off = f"{line} {raw} --check {key}={value * rng.choice([0.95, 1.05]):.{places}e}"
        assert re.search(f"Your {key} of \\S+ is (wrong|not right)", said(off))


HULL = "call 49 50 20% 5% 20/52y --check theta=-4.31 --check vega=12.1"


def test_hulls_figures():
    """Hull, Options, Futures, and Other Derivatives, in the chapter on the Greek letters."""
    words = said(f"{HULL} --check rho=8.91")
    assert ("Every figure is right." in words, words.count("--raw")) == (True, 1)
    assert all(unit in words for unit in ("per year", "per 1.00 of vol", "per 1.00 of rate"))
    assert run(f"{HULL} --check rho=8.91").code == 1
    assert run(f"{HULL} --check rho=8.91 --raw").code == 0


def test_a_true_error_beside_them_is_the_first():
    assert "first error is in rho." in said(f"{HULL} --check rho=9.91")
    assert run(f"{HULL} --check rho=9.91 --json").json["first_wrong"] == "rho"


def test_two_digits_are_too_few_to_tell():
    assert "other unit" not in said("call 49 50 20% 5% 20/52y --check vega=12 --check rho=8.9")


def test_on_a_tree_and_with_early_exercise():
    for line in ("tree put 41 40 30% 8% 1y --steps 3", "put 41 40 30% 8% 1y --american"):
        per_day = run(f"{line} --only theta").numbers[0]
        assert "is right under another convention" in said(
            f"{line} --check theta={365 * per_day:.2e}"
        )


def work(rate, years, discount_rate=None, by_table=False):
    """The steps for a call on 52, struck at 50, with a vol of 30%."""
    stdev = mp.mpf("0.3") * mp.sqrt(years)
    d1 = (mp.log(mp.mpf(52) / 50) + rate * years) / stdev + stdev / 2
    rows = [round(float(d), 2) if by_table else d for d in (d1, d1 - stdev)]
    n1, n2 = (round(float(mp.ncdf(d)), 4 if by_table else 8) for d in rows)
    price = 52 * n1 - 50 * mp.exp(-(discount_rate or rate) * years) * n2
    steps = {"d1": d1, "d2": d1 - stdev, "nd1": n1, "nd2": n2, "price": price}
    return " ".join(f"--check {key}={float(value):.4f}" for key, value in steps.items())


@pytest.mark.parametrize("by_table", [False, True])
@pytest.mark.parametrize(
    ("cause", "rate", "years"),
    [("annual-compounding", mp.log(1.12), 90 / 365), ("year-252", 0.12, 90 / 252)],
)
def test_one_convention_is_said_once(cause, rate, years, by_table):
    line = f"call 52 50 30% 12% 90d {work(rate, years, by_table=by_table)}"
    words, document = said(line), run(f"{line} --json").json
    assert ("only difference" in words, words.count(cause), "error" in words) == (True, 1, False)
    errors = [x for x in document["checks"] if x["verdict"] == "wrong" and not x["follows"]]
    assert [(x["causes"], x["guess"]) for x in errors] == [([cause], False)] * len(errors)
    assert (document["first_wrong"], document["only_rounding"]) == ("d1", False)


@pytest.mark.parametrize("discount_rate", [0.12, 0.05])
def test_a_convention_that_gives_only_some_figures_is_not_the_only_difference(discount_rate):
    words = said(f"call 52 50 30% 12% 90d {work(mp.log(1.12), 90 / 365, discount_rate)}")
    assert ("first error is in d1" in words, "only difference" in words) == (True, False)


PUT = "put 69 70 35% 5% 6m --check d1=0.16662 --check d2=-0.0809"


@pytest.mark.parametrize(
    ("steps", "cost"),
    [
        (
            "n-d1=0.4364 n-d2=0.5319 6.2",
            "3.1% below 6.4014, mostly through your N(-d1), which is N(-0.16).",
        ),
        (
            "n-d1=0.4325 n-d2=0.5319 6.47",
            "1.1% above 6.4014, mostly through your N(-d1), which is N(-0.17).",
        ),
        (
            "nd1=0.5636 nd2=0.4681 6.2",
            "3.1% below 6.4014, mostly through your N(d1), which is N(0.16).",
        ),
        ("n-d1=0.43 n-d2=0.53 6.51", "1.7% above 6.4014, mostly through your N(-d1)"),
        ("6.20", "3.1% below 6.4014, mostly in that step or in one"),
        ("n-d1=0.4338 n-d2=0.5322 6.402", None),
    ],
)
def test_what_rounding_cost(steps, cost):
    words = said(f"{PUT} {' '.join(f'--check {each}' for each in steps.split())}")
    assert "Your method is right" in words
    assert cost in words if cost else "has put" not in words


def test_what_it_cost_a_lone_answer():
    assert "Yours is 3.1% below that." in said("put 69 70 35% 5% 6m --check 6.2021")


@pytest.mark.parametrize(("figure", "is_the_area"), [("0.6454", True), ("0.3721", False)])
def test_a_small_n_that_is_taken_for_a_capital_gets_a_note(figure, is_the_area):
    words = said(f"call 41 40 30% 8% 3m --check 'n(d1)={figure}'")
    assert ("is correct" in words, "taken to mean N(d1)" in words) == (True, is_the_area)


@pytest.mark.parametrize("d1", ["", "--check d1=-0.32099"])
@pytest.mark.parametrize(("figure", "is_allowed"), [("0.37886", True), ("0.37852", False)])
def test_the_density_has_the_allowance_of_n(figure, is_allowed, d1):
    """It is 0.37892."""
    document = run(f"call 65000 70000 60% 5% 30d {d1} --check 'n(d1)={figure}' --json").json
    assert document["only_rounding"] == is_allowed


def test_a_greek_in_the_other_unit_may_follow_from_the_students_figures():
    """2·55·e^(-0.1)·0.4207 is 41.873, where the exact rho is 41.84."""
    line = "call 50 55 30% 5% 2y --check d2=-0.20 --check nd2=0.4207 --check rho="
    words = said(f"{line}41.87")
    assert ("41.8732 │ 41.8352 │ follows" in words, "error" in words) == (True, False)
    assert "first error is in rho" in said(f"{line}41.97")


ANNUAL = "call 41 40 30% 8% 3m --check pv_strike=39.2377"


def test_a_greek_that_differs_in_two_ways_has_its_unit_named():
    vega = oracle.greek(Option(41, 40, 0.3, float(mp.log(1.08)), 0.25), "call", "vega")
    words = said(f"{ANNUAL} --check d1=0.3679 --check 3.3816 --check vega={float(vega):.3f}")
    assert "per 1.00 of vol" in words
    steps = "--check d1=0.6380 --check 16.5631 --check rho=57.26 --check theta=-8.476"
    words = said(f"call 100 95 25% 8% 1y {steps}")
    assert ("per 1.00 of rate" in words, "per year" in words) == (True, True)


def test_the_advice_serves_every_figure():
    """Theta is -10.734 a year, or -0.04260 for each of 252 days."""
    steps = "--check T=0.5 --check d1=0.6048 --check 11.9742 --check theta=-0.04260"
    assert "-T 126td; then add --raw and divide by 252" in said(f"call 100 95 25% 8% 126d {steps}")


@pytest.mark.parametrize(
    ("exercise", "steps", "blamed"),
    [
        ("call 69 70 15% 8% 3m 2%", "d1=0.05 d2=-0.0293 nd1=0.5199 nd2=0.4883 2.19", "d1"),
        ("call 69 70 15% 8% 3m 2%", "d1=0.0457 d2=-0.03 nd1=0.5182 nd2=0.4880 2.097", "d2"),
        ("call 100 112 35% 3% 6m", "d1=-0.27 d2=-0.52 nd1=0.3936 nd2=0.3015 6.09", "d1"),
        ("call 100 120 20% 5% 3m", "nd1=0.05 nd2=0.04 0.26", "N(d1)"),
    ],
)
def test_the_step_that_is_blamed_is_the_one_that_was_rounded(exercise, steps, blamed):
    words = said(f"{exercise} {' '.join(f'--check {each}' for each in steps.split())}")
    assert f"mostly through your {blamed}." in words


@pytest.mark.parametrize(
    ("price", "is_given"), [("3.38", True), ("3.39", False), ("3.3852", False)]
)
def test_a_convention_must_give_each_figure_to_its_digits(price, is_given):
    assert ("gives all your figures" in said(f"{ANNUAL} --check {price}")) == is_given


@pytest.mark.parametrize(
    ("exercise", "steps", "cause"),
    [
        (
            "put 120 143 40% 3% 120d",
            "pv_strike=141.5771 d1=-0.6005 d2=-0.8315 n-d1=0.7259 n-d2=0.7972 25.76",
            "year-360",
        ),
        ("call 25 25 20% 10% 180d", "d1=0.4243 d2=0.2828 nd1=0.6643 nd2=0.6113 2.0704", "year-360"),
        (
            "put 120 135 15% 10% 90d",
            "d1=-0.87 d2=-0.96 n-d1=0.8078 n-d2=0.8315 11.3783",
            "year-252",
        ),
        (
            "call 100 100 20% 3% 60d",
            "T=0.1667 d1=0.1021 d2=0.0204 nd1=0.5407 nd2=0.5081 3.5134",
            "year-360",
        ),
    ],
)
def test_a_convention_with_rounded_figures_carried_forward(exercise, steps, cause):
    *earlier, price = (f"--check {each}" for each in steps.split())
    words = said(f"{exercise} {' '.join(earlier)} {price}")
    assert ("only difference" in words, words.count(cause)) == (True, 1)
    spoilt = f"--check {float(steps.split()[-1]) * 1.05:.4f}"
    assert "only difference" not in said(f"{exercise} {' '.join(earlier)} {spoilt}")


def test_a_cost_that_rests_on_an_assumption_says_so():
    steps = "--check d1=-0.4737 --check d2=-0.6142 --check nd1=0.3179 --check nd2=0.2695"
    words = said(f"call 120 130 40% 3% 45d {steps} --check 3.1130")
    assert "as 1.00. If so, rounding has put your price 3.6% below" in words


def test_no_d_is_blamed_when_the_errors_of_the_two_cancel():
    """With unrounded N's, these d's give 5.2301, which is 0.2% off."""
    steps = "T=0.17 pv_strike=44.4 stdev=0.144 d1=-0.6512 d2=-0.7952 n-d1=0.74 n-d2=0.79 5.476"
    words = said(f"put 40 45 35% 8% 2m {' '.join(f'--check {each}' for each in steps.split())}")
    assert "4.9% above 5.2189." in words


def test_no_d_is_blamed_for_the_error_that_it_inherits():
    """σ·√T is 0.0722, and the rest follows from 0.07 to four places."""
    steps = "stdev=0.07 d1=-1.0027 d2=-1.0727 nd1=0.1580 nd2=0.1417 0.560"
    words = said(f"call 100 108 25% 5% 1m {' '.join(f'--check {each}' for each in steps.split())}")
    assert "8.7% below 0.6131." in words


@pytest.mark.parametrize(
    ("exercise", "steps", "ending"),
    [
        # The d's give under half of the gap, and the N that was not typed gives the rest.
        ("put 43 44 20% 7% 4m --futures", "d1=-0.15 d2=-0.26 n-d1=0.56 2.26", "below 2.4836."),
        # The d gives over half of it, though not all.
        (
            "put 54 53 48% 9% 20h --div 0.1@10h",
            "pv_strike=53.000 d1=0.761 d2=0.740 n-d1=0.2236 0.116",
            "your d2.",
        ),
        # Three places would fit a row of a table by chance.
        ("put 31 31 32% 2% 22h --futures", "d2=-0.014 n-d1=0.500 0.154", "your N(-d1)."),
    ],
)
def test_how_sure_the_blame_for_rounding_must_be(exercise, steps, ending):
    words = said(f"{exercise} {' '.join(f'--check {each}' for each in steps.split())}")
    assert words.endswith(ending)


@pytest.mark.parametrize(("price", "is_named"), [("5.89", False), ("5.894", True)])
def test_three_digits_are_too_few_to_settle_a_convention_that_may_be_chance(price, is_named):
    """With annual compounding the price is 5.8936."""
    words = said(f"call 41 40 30% 8% 9m --check stdev=0.2598 --check {price}")
    assert ("only difference is a convention" in words) == is_named
