"""The tree command."""

import math
import random
import re

import pytest

from bscalc import Option
from tests.support import oracle, peers
from tests.support.running import STOCK, on_terminal, refused, run

PUT = "tree 41 40 30% 8% 1y --put --american --steps 3"


def test_three_steps():
    """Both trees were rolled back in mpmath."""
    assert run(f"{PUT} --method forward --only price").numbers == [
        pytest.approx(3.292948, abs=5e-7)
    ]
    assert run(f"{PUT} --only price").numbers == [pytest.approx(3.441878, abs=5e-7)]


def cases():
    rng = random.Random(4)
    for _ in range(24):
        side, payout = rng.choice([("put", 0), ("put", 0.03), ("call", 0.06)])
        days = rng.choice([30, 182, 365, 730])
        yield (
            side,
            rng.randint(80, 125),
            rng.choice([0.1, 0.3, 0.6]),
            rng.randint(1, 10) / 100,
            days,
            payout,
        )
    yield "put", 122, 0.3, 0.057, 182, 0  # on the edge of exercise, where a tree does worst
    yield "put", 100, 0.2, 0.05, 1825, 0


@pytest.mark.parametrize(("side", "strike", "vol", "rate", "days", "payout"), list(cases()))
def test_default_steps_against_quantlib(side, strike, vol, rate, days, payout):
    line = f"tree 100 {strike} {vol} {rate} {days}d {payout} --{side} --american --only price"
    expected = peers.american(side, strike, vol, rate, days, payout)
    assert run(line).numbers == [pytest.approx(expected, abs=2e-3)]


@pytest.mark.parametrize("side", ["call", "put"])
def test_cash_dividends_against_quantlib(side):
    line = f"tree 100 98 30% 5% 182d --div 2@40d --div 2@131d --{side} --american --only price"
    expected = peers.american(side, 98, 0.3, 0.05, 182, dividends=[(2.0, 40), (2.0, 131)])
    assert run(line).numbers == [pytest.approx(expected, abs=2e-3)]


@pytest.mark.parametrize("rate", ["0", "8%"])
@pytest.mark.parametrize("shape", ["", "--steps 300", "--steps 300 --method forward"])
def test_a_call_with_no_carry_is_never_exercised_early(shape, rate):
    line = f"tree 41 40 30% {rate} 1y --call {shape}"
    line += " --only price,early_exercise_premium"
    assert run(f"{line} --american").numbers == pytest.approx(run(line).numbers, abs=1e-12)


def test_the_premium_is_over_the_same_tree():
    american, premium = run(f"{PUT} --only price,early_exercise_premium").numbers
    (european,) = run(PUT.replace("--american", "--only price")).numbers
    assert premium == pytest.approx(american - european)


@pytest.mark.parametrize("carry", oracle.CARRIES)
def test_european_trees_converge_to_the_formula(carry):
    flag, kind = oracle.EXAMPLES[carry]
    option = Option(41, 40, 0.3, 0.08, 0.25, kind)
    document = run(f"tree {STOCK} {flag} --json --raw").json
    assert document["tree"]["method"] == "lr"
    for side in ("call", "put"):
        exact = float(oracle.value(option, side))
        assert document[side]["price"] == pytest.approx(exact, abs=1e-5)
        assert document[side]["black_scholes"] == pytest.approx(exact)
        for key in ("delta", "gamma", "theta"):
            assert document[side][key] == pytest.approx(
                float(oracle.greek(option, side, key)), rel=5e-3
            )


def test_leaving_out_far_nodes_changes_nothing():
    steps, h = 400, 2 / 400
    u = math.exp(0.6 * math.sqrt(h))
    p = (math.exp(0.05 * h) - 1 / u) / (u - 1 / u)
    values = [0] * (steps + 2)
    for i in range(steps, -1, -1):
        held = [
            math.exp(-0.05 * h) * (p * values[j + 1] + (1 - p) * values[j]) for j in range(i + 1)
        ]
        values = [max(held[j], 110 - 100 * u ** (2 * j - i)) for j in range(i + 1)]
    result = run("tree 100 110 60% 5% 2y --put --american --steps 400 --only price")
    assert result.numbers == [pytest.approx(values[0], abs=1e-11)]


def test_a_node_on_the_ex_date_still_holds_the_dividend():
    line = "tree 50 40 20% 0 3m --div 5@1m --steps 3 --call --american --explain --json"
    _, ex_date, after, _ = run(line).json["tree"]["nodes"]["call"]
    u = math.exp(0.2 * math.sqrt(1 / 12))
    assert [node["price"] for node in ex_date] == pytest.approx([45 / u + 5, 45 * u + 5])
    assert all(node["exercised"] for node in ex_date)
    assert after[1]["price"] == pytest.approx(45)


def test_a_dividend_at_expiry():
    line = "tree 50 40 0 0 3m --div 5@3m --call --only price"
    assert run(line).numbers == [pytest.approx(5)]
    assert run(f"{line} --american").numbers == [pytest.approx(10)]


@pytest.mark.parametrize(
    ("inputs", "prices"),
    [
        ("41 40 30% 8% 0d", [1, 0]),
        ("38 40 0 8% 1y", [38 - 40 * math.exp(-0.08), 2]),
        ("41 0 30% 8% 1y", [41, 0]),
    ],
)
@pytest.mark.parametrize("steps", ["", "--steps 4 --explain"])
def test_edges(inputs, prices, steps):
    assert run(f"tree {inputs} --american {steps} --only price").numbers == pytest.approx(
        prices, abs=1e-9
    )


def test_a_huge_tree_does_not_overflow():
    result = run("tree 100 100 300% 5% 30y --call --steps 2001 --method lr --only price")
    assert result.numbers == [pytest.approx(100)]


def test_the_table_and_the_drawing():
    text = run(f"{PUT} --method forward --explain").out
    assert re.search(r"u 1\.22124.*d 0\.86369.*p 0\.45680", text)
    assert re.findall(r"(\d+\.\d+)\*", text) == ["9.4154"]  # 40 - 41·d²
    assert all(label in text for label in ("Black-Scholes", "Early exercise", "Theta", "74.678"))


@pytest.mark.parametrize("width", [80, 50])
def test_six_steps_fit(monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    text = run("tree 4100 4000 30% 8% 1y --steps 6 --american --explain", encoding="ascii").out
    assert "step 6" in text
    assert max(map(len, text.splitlines())) <= width


def test_notes():
    assert "takes 5" in run(f"tree {STOCK} --steps 4 --method lr").err
    assert "too large to draw" in run(f"tree {STOCK} --steps 7 --explain").err


def test_progress_bar_on_a_terminal():
    code, screen = on_terminal(f"tree {STOCK} --american --steps 10000 --only price")
    assert code == 0
    assert "10,000 steps" in screen


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        (f"{STOCK} --steps 10001", "from 1 to 10000"),
        (f"{STOCK} --steps 0", "from 1 to 10000"),
        (f"{STOCK} --method trinomial", "crr, forward or lr"),
        (f"{STOCK} --only vega", "Choose price"),
        ("41 40 5% 12% 1y --steps 2", "--steps 6 or more"),
        ("41 40 0.01% 12% 1y --steps 2", "--method forward"),
        ("41 40 90000% 1% 100y --steps 2", "overflow"),
    ],
)
def test_bad_input(flags, remedy):
    assert remedy in refused(f"tree {flags}")


@pytest.mark.parametrize(
    ("line", "true"),
    [
        ("tree 100 72 20% 1% 730d --div 3@1d --call", "price 28.0218"),
        ("tree 100 100 0.1% 5% 180d 2% --put", "delta -0.36"),
    ],
)
def test_the_tree_says_when_it_cannot_keep_its_promise(line, true):
    assert true in run(f"{line} --american").err
    assert run("tree 41 40 30% 8% 1y --american").err == ""
