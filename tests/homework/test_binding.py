"""The law: no step is excused by a story that another of the student's figures rules out."""

import random
from math import exp, log, sqrt

import pytest

from tests.support import marking
from tests.support.marking import N, shorten
from tests.support.running import run


def mark(option, steps):
    line = f"{option} " + " ".join(f"--check {each}" for each in steps.split())
    document = run(f"{line} --json").json
    return None if document["only_rounding"] else document["first_wrong"], run(line).words


@pytest.mark.parametrize(
    ("option", "steps", "first_error"),
    [
        ("call 24000 23500 18.5% 6.5% 7d", "d1=0.883 d2=0.895", "d2"),
        ("call 1.099 1.1 10% 0 12h", "d1=-0.2438 nd1=0.4037 nd2=0.3999 0.0038", "N(d2)"),
        # σ√T as 0.18 would give this d1, but the d2 shows that it was 0.177.
        ("call 100 100 25% 4.5% 0.5y", "d1=0.222 d2=0.045", "d1"),
        ("call 2871 3000 --variance 0.0264 -r 7% -T 4.62y", "d1=0.9910 d2=0.6419", "d1"),
        ("call 40 42 30% 5% 6m", "d2=-0.218214 nd2=0.41364", None),
        # N(0.22) is 0.5871, but N(d1) was not read from the row of 0.37.
        ("call 41 40 30% 8% 3m", "d1=0.3730 d2=0.2230 nd1=0.6454 nd2=0.5871", "N(d2)"),
        ("call 41 40 30% 8% 3m", "d1=0.3730 d2=0.2230 nd1=0.6443 nd2=0.5871", None),
    ],
)
def test_the_first_error(option, steps, first_error):
    found, words = mark(option, steps)
    assert found == first_error
    assert ("Your method is right." in words) == (first_error is None)


@pytest.mark.parametrize("unit", marking.UNITS)
def test_an_error_in_d2_is_seldom_excused_at_any_expiry(unit):
    assert marking.count_excused_in_d2(200, unit) <= 2


@pytest.mark.parametrize(
    ("option", "steps", "assumed"),
    [
        # 0.04/0.18 is 0.222, and less 0.18 it is 0.042.
        ("call 100 100 25% 4.5% 0.5y", "d1=0.222 d2=0.042", "drift as 0.04 and σ√T as 0.18"),
        ("call 2871 3000 16% 7% 4.62y", "stdev=0.3439 pv_strike=2160.0", "e^(-rT) as 0.72"),
        # 41·0.65 - 39.2079·0.59 is 3.517.
        ("call 41 40 30% 8% 3m", "d1=0.3730 3.517", "N(d1) as 0.65 and N(d2) as 0.59"),
        ("call 41 40 30% 8% 3m", "T=0.2493 stdev=0.1498", "the days to expiry as 91"),
        # The exact price is 5.9885.
        ("call 100 105 25% 5% 6m", "nd1=0.4816 nd2=0.4118 6.00", "price as 6.0"),
    ],
)
def test_a_coarser_figure_is_named(option, steps, assumed):
    found, words = mark(option, steps)
    assert (found, f"Your method is right, if you took {assumed}." in words) == (None, True)


def draw_steps(seed):
    rng = random.Random(seed)
    side, spot, strike, vol, rate, years, time = marking.draw_option(rng)
    stdev = vol * sqrt(years)
    d1 = (log(spot / strike) + rate * years) / stdev + stdev / 2
    steps = {"d1": d1, "d2": d1 - stdev, "nd1": N(d1), "nd2": N(d1 - stdev)}
    return rng, f"{side} {spot} {strike} {vol} {rate} {time}", steps


@pytest.mark.parametrize("seed", range(60))
def test_a_d_or_an_n_within_the_leeway_is_no_error(seed):
    rng, option, steps = draw_steps(seed)
    key = rng.choice(list(steps))
    steps[key] = max(steps[key] - rng.uniform(0, 0.00029), 0 if "n" in key else -99)
    typed = {name: f"{name}={value:.{rng.randint(6, 8)}f}" for name, value in steps.items()}
    assert mark(option, " ".join(typed.values()))[0] is None
    (alone,) = run(f"{option} --check {typed[key]} --json").json["checks"]
    assert alone["verdict"] != "wrong"


@pytest.mark.parametrize("seed", range(40))
def test_a_lone_answer_from_a_printed_table_is_told_of_rounding(seed):
    _, option, steps = draw_steps(seed)
    area = shorten(N(shorten(steps["d1"], 2)), 4)
    price = run(f"{option} --z-table --explain --json").json["steps"]
    (price,) = (x["value"] for x in price if x["name"] == f"z_table_{option.split()[0]}")
    for answer in (f"nd1={area:.4f}", f"{price:.2f}"):
        (check,) = run(f"{option} --check {answer} --json").json["checks"]
        headline = run(f"{option} --check {answer} --only price").err.split("\n  ")[0]
        assert ("rounding" in headline) == (check["verdict"] == "rounding")


@pytest.mark.parametrize(
    ("line", "said", "unsaid"),
    [
        ("call 40 45 40% 3% 4m --check 2.01", "could be rounding", "not right"),
        ("call 505 500 16% 0 12d --check theta=56.0018", "is wrong", "times too"),
        ("call 505 500 16% 0 12d --check theta=-56.0018", "is wrong", "times too"),
        ("call 505 500 16% 0 12d --check theta=83.0", "is wrong", "times too"),
        (
            "tree 58 60 24% 5% 8m --futures --steps 2 --put --check p=0.5259",
            "Treating the futures price as a stock",
            "discount",
        ),
        (
            "tree 100 105 6% 1y --up 1.1 --down 0.9 --steps 1 --call --check bond=21.19",
            "opposite sign",
            "guess",
        ),
    ],
)
def test_only_what_is_so_is_said(line, said, unsaid):
    words = run(line).words
    assert (said in words, unsaid in words) == (True, False)


@pytest.mark.parametrize("seed", range(200))
def test_an_n_and_its_complement_get_the_same_marks(seed):
    """The price is from the student's N's, or from shorter ones, or is off by 3% to 20%."""
    rng, option, steps = draw_steps(seed)
    side, spot, strike, _, rate, _ = option.split()
    years, places = marking.draw_option(random.Random(seed))[5], rng.choice([2, 3, 4, 4])
    row_places = rng.choice([2, 9])
    areas = [shorten(N(shorten(steps[d], row_places)), places) for d in ("d1", "d2")]
    used = [shorten(x, rng.choice([2, 9, 9])) - (side == "put") for x in areas]
    price = float(spot) * used[0] - float(strike) * exp(-float(rate) * years) * used[1]
    price *= rng.choice([1, 1, 1 + rng.uniform(0.03, 0.2)])
    ds = rng.choice(["", "--check d1={d1:.4f} --check d2={d2:.4f}".format(**steps)])

    def marks(*signs):
        typed = [
            f"--check n{sign}d{number}={1 - area if sign else area:.{places}f}"
            for number, sign, area in zip((1, 2), signs, areas, strict=True)
        ]
        line = f"{option} {ds} {' '.join(typed)} --check {price:.2f}"
        return [(x["verdict"], x["follows"]) for x in run(f"{line} --json").json["checks"]]

    assert marks("", "") == marks("-", "-") == marks("", "-") == marks("-", "")


def test_a_typed_n_is_not_rounded_again_on_the_way_through_parity():
    """105·e^(-0.025)·0.5944 - 100·0.5388 is 6.9910."""
    steps = "d1=-0.0975 d2=-0.2389 n-d1=0.5388 n-d2=0.5944 6.42"
    found, words = mark("put 100 105 20% 5% 0.5y", steps)
    assert (found, "6.9910" in words) == ("price", True)


def test_a_put_that_is_worked_from_the_calls_n_is_shown_its_own():
    found, words = mark("put 42 40 20% 10% 6m", "nd1=0.7791 nd2=0.7349 0.95")
    assert (found, "N(-d1) = 0.2209" in words) == ("price", True)


def test_the_digits_behind_a_cut_n_may_be_kept():
    """N(-0.1692) is 0.4328, so the price goes on from an N(d1) of 0.5672, and not of 0.568."""
    steps = "T=0.191 pv_strike=97.713 stdev=0.157 d1=0.169 d2=0.012 n-d1=0.432 n-d2=0.495 5.502"
    assert mark("put 100 99 36% 7% 70d --div 0.88@35d", steps)[0] is None
