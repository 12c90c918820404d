"""The verify command, and the integral and the PDE behind it."""

import random
from itertools import pairwise

import pytest

from bscalc import Option, Yield, price
from bscalc.commands.verify.crosscheck import compare
from bscalc.commands.verify.pde import pde_price
from bscalc.core import formula
from bscalc.numerical.market import make_market
from tests.support import oracle
from tests.support.american import ROWS
from tests.support.running import STOCK, run


@pytest.mark.parametrize("seed", range(12))
def test_ordinary_options(seed):
    rng = random.Random(seed)
    flag, carry = oracle.EXAMPLES[oracle.CARRIES[seed % 4]]
    inputs = (
        rng.uniform(90, 110),
        rng.uniform(70, 140),
        rng.uniform(0.05, 0.8),
        rng.uniform(-0.01, 0.1),
        rng.uniform(0.1, 5),
    )
    result = run("verify -S {} -K {} -v {} -r {} -T {} --json ".format(*inputs) + flag)
    assert (result.code, result.err, result.json["agree"]) == (0, "", True)
    for side in ("call", "put"):
        exact = float(oracle.value(Option(*inputs, carry), side))
        assert result.json[side] == {
            "formula": pytest.approx(exact, abs=1e-12),
            "tree": pytest.approx(exact, abs=1e-3),
            "integral": pytest.approx(exact, abs=1e-8),
            "pde": pytest.approx(exact, abs=1e-3),
        }


@pytest.mark.parametrize("side", ["call", "put"])
def test_the_pde_converges_at_second_order(side):
    option = Option(100, 107, 0.3, 0.05, 1, Yield(0.02))
    exact = float(oracle.value(option, side))
    errors = [pde_price(make_market(option, side), half) - exact for half in (100, 200, 400, 800)]
    assert [a / b for a, b in pairwise(errors)] == pytest.approx([4, 4, 4], rel=0.1)


@pytest.mark.parametrize(("name", "inputs"), [("cdf", STOCK), ("time_value", "41 41 30% 8% 2w")])
def test_a_wrong_formula_is_caught(monkeypatch, name, inputs):
    right = getattr(formula, name)
    monkeypatch.setattr(formula, name, lambda *args: right(*args) * 1.001)
    result = run(f"verify {inputs} --json")
    assert (result.code, result.json["agree"]) == (1, False)
    assert {each["status"] for each in result.json["comparisons"]["put"].values()} == {"differs"}
    assert "Outside tolerance: Tree, Integral, PDE" in run(f"verify {inputs}").out


@pytest.mark.parametrize(
    ("target", "wrong", "flag"),
    [
        ("bscalc.core.carry.Yield.payout", lambda self, rate: 0.0, "-q 3%"),
        ("bscalc.core.carry.Futures.payout", lambda self, rate: 0.0, "--futures"),
        ("bscalc.core.carry.Dividend.present_value", lambda self, rate: self.amount, "--div 3@1m"),
    ],
)
def test_a_wrong_carry_is_caught(monkeypatch, target, wrong, flag):
    monkeypatch.setattr(target, wrong)
    assert run(f"verify {STOCK} {flag}").code == 1


def test_no_input_puts_the_blame_on_a_right_formula():
    extremes = [
        Option(87, 5e25, 2.15, 0.04, 12.5),
        Option(100, 100, 1e-9, 0.1, 30),
        Option(1e-9, 1e9, 0.3, 0, 1),
    ]
    for option in [*extremes, *(option for option, _ in oracle.grid(25, seed=5))]:
        for side in ("call", "put"):
            outcomes = compare(make_market(option, side), price(option, side)).values()
            assert {each.status for each in outcomes} <= {"agrees", "unresolved"}, option


def test_a_method_says_when_it_cannot_resolve_an_input():
    result = run("verify 100 100 900% 5% 30y --call --json")
    assert result.code == 0
    assert result.json["call"]["pde"] is None
    assert result.json["call"]["integral"] == pytest.approx(100)
    assert "pde cannot resolve" in result.err


@pytest.mark.parametrize(
    "inputs", ["41 40 30% 8% 0d", "41 40 0 8% 1y", "41 0 30% 8% 1y", "40 40 0 0 1y"]
)
def test_edges(inputs):
    for row in run(f"verify {inputs} --format csv").rows:
        assert list(row) == ["side", "formula", "tree", "integral", "pde"]
        formula_price, *others = map(float, list(row.values())[1:])
        assert others == pytest.approx([formula_price] * 3, abs=1e-6)


@pytest.mark.parametrize("row", ROWS[30:330:12])
def test_verify_never_blames_a_right_price(row):
    carry = f"--div '{row['divs']}'" if row["divs"] else f"-q {row['yield']}"
    line = "verify 100 {strike} {vol} {rate} {years}y --{type} --american --json ".format_map(row)
    assert run(line + carry).json["comparisons"][row["type"]]["tree"]["status"] == "agrees"
