"""Trees as they are set, with their working and checks. The figures are mpmath's."""

import math
import random
import re

import pytest

from tests.support import student
from tests.support.running import refused, run

ONE_STEP = "tree -S 100 -K 105 -r 8% -T 6m --steps 1 --up 1.3 --down 0.8 --call"
NO_TIME = "tree -S 65 -K 63 --step-rate 5% --steps 2 --up 1.2 --down 0.85 --put --american"
INDEX = "tree -S 300 -K 300 -r 8% -q 3% -T 6m --steps 2 --up 10% --down 10% --put --american"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("tree -S 40 -K 42 -r 10% -T 6m --steps 2 --up 1.1 --down 0.9 --call", {"price": 2.390079}),
        ("tree 40 42 10% 6m --steps 2 --up 10% --down -10% --call", {"price": 2.390079}),
        (NO_TIME, {"price": 3.163265, "p": 4 / 7}),
        (INDEX, {"price": 13.562764, "european": 11.881957}),
        (ONE_STEP, {"price": 11.568422, "shares": 0.5, "bond": -38.431578}),
        ("tree 4 5 --step-rate 25% --steps 1 --up 2 --call", {"price": 1.2, "d": 0.5}),
    ],
)
def test_set_exercises(line, expected):
    values = run(f"{line} --only {','.join(expected)}").numbers
    assert values == pytest.approx(list(expected.values()), abs=5e-7)


def test_the_portfolio_pays_the_options_value_after_either_move():
    document = run(f"{INDEX} --explain --json").json
    put, growth = document["put"], [2.718281828459045 ** (each / 4) for each in (0.03, 0.08)]
    for node in document["tree"]["nodes"]["put"][1]:
        worth = put["shares"] * growth[0] * node["price"] + put["bond"] * growth[1]
        assert worth == pytest.approx(node["value"])


def test_what_has_no_meaning_has_no_value():
    assert run(f"{NO_TIME} --only black_scholes,theta").out == "n/a\tn/a\n"
    document = run(f"{NO_TIME} --json").json
    assert [document["inputs"][key] for key in ("vol", "rate", "years")] == [None] * 3
    assert (document["d1"], document["tree"]["h"]) == (None, None)
    assert "vol" not in run(NO_TIME).out


def test_the_working_shows_holding_against_exercise():
    text = run(f"{INDEX} --explain").words
    assert "put(d), exercised = max(26.077027, 300 - 270) = 30" in text
    assert "S - PV(div) = 41 - " in run("tree 41 40 30% 8% 3m --div 3@1m --steps 2 --explain").words
    assert "use --steps 3" in run("tree 41 40 30% 8% 3m --explain").err


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "cause", [None, "european-for-american", "p-swapped", "undiscounted", "other-side"]
)
def test_a_slip_on_a_tree_is_named(cause, seed):
    rng = random.Random(seed)
    spot, u, d = rng.randint(50, 90), rng.randint(115, 130) / 100, rng.randint(80, 88) / 100
    answer = student.tree(cause, "put", spot, spot + 2, u, d, 1.06, 3)
    line = f"tree {spot} {spot + 2} --up {u} --down {d} --step-rate 6% --steps 3 --put --american"
    (check,) = run(f"{line} --check {answer:.4f} --json").json["checks"]
    assert (check["verdict"], check["causes"]) == (("wrong", [cause]) if cause else ("correct", []))


def test_any_key_is_checked_and_four_places_are_rounding():
    answers = "--check bond=-38.43 --check p=0.5184 --check 11.5678 --check shares=0.5"
    document = run(f"{ONE_STEP} {answers} --json").json
    verdicts = [(check["verdict"], check["causes"]) for check in document["checks"]]
    assert verdicts == [
        ("correct", []),
        ("wrong", []),  # swapping p would have changed the bond
        ("rounding", []),
        ("correct", []),
    ]
    assert document["first_wrong"] == "p"


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        ("--step-rate 12% --steps 1 --up 1.1 --down 0.9", "u = 1.1 is not above"),
        ("--step-rate 1% --steps 1 --up 1.1 --down 1.05", "d = 1.05 is not below"),
        ("--step-rate 1% --up 1.1", "as in --steps 1"),
        ("--step-rate 1% --steps 1 --down 0.9", "--up 1.1"),
        ("--step-rate 1% --steps 1 --up 0.1", "1.1 or 10%"),
        ("--step-rate 1% --steps 1 --up 1.1 -v 30%", "takes the place of --vol"),
        ("--step-rate 1% --steps 1 --up 1.1 -r 3%", "takes the place of --rate"),
        ("--step-rate 1% --steps 1 --up 1.1 -q 3%", "Add the time"),
        ("--step-rate 1% --steps 1 --up 1.1 --method crr", "Keep one"),
        ("--step-rate 1% --steps 1 -v 30%", "missing the time"),
        ("--step-rate 1% --steps 1 --up 1.1 --call --check theta=1", "no value"),
    ],
)
def test_refusals(flags, part):
    assert part in refused(f"tree -S 40 -K 42 {flags}")


def test_moves_as_prices():
    line = "tree 40 39 8% 1m --up-to 42 --down-to 38 --steps 1 --call"
    p = (math.exp(0.08 / 12) - 0.95) / 0.1
    assert run(f"{line} --only price").numbers == [pytest.approx(3 * p * math.exp(-0.08 / 12))]
    assert f"1 - p {1 - p:.6f}" in run(line).out
    assert f"1 - p = 1 - {p:.6f}" in run(f"{line} --explain").out
    paying = line.replace("1m", "1y").replace("--steps 1", "--steps 2 --div 1@9m")
    nodes = run(f"{paying} --explain --json").json["tree"]["nodes"]["call"][1]
    assert [node["price"] for node in nodes] == pytest.approx([38, 42])


@pytest.mark.parametrize("method", ["crr", "forward"])
@pytest.mark.parametrize("spot", [1.25, 37, 100, 4100])
def test_rounding_is_not_shown_as_a_figure(method, spot):
    for strike in (spot, spot / 10):
        line = f"tree {spot} {strike} 30% 5% 2y 5% --steps 2 --method {method} --explain"
        for flags in ("", "--american", "--json"):
            assert not re.search(r"e-1[3-9]", run(f"{line} {flags}").out)
    assert (
        run("tree 100 110 5% 1y --up 10% --down 10% --steps 1 --call --only price").out == "0.0\n"
    )


def test_the_working_says_why_shares_is_not_delta():
    words = run("tree 100 100 30% 5% 2y 5% --steps 2 --call --explain").words
    assert "Shares differs from delta" in words
    assert "h 1 year " in words
