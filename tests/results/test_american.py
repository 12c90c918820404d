"""American prices, Greeks and implied vols, against referees that share no code with bscalc."""

import math
import random
from dataclasses import replace

import pytest

import bscalc
from bscalc import Dividends, Futures, Option, Yield
from tests.support import oracle, peers
from tests.support.american import KEYS, ROWS, errors, limits
from tests.support.running import STOCK, refused, run

PUT = "put 41 40 30% 8% 1y --american"


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:7]))
def test_against_the_referees(row):
    assert {key: error for key, error in errors(row).items() if error > limits(row)[key]} == {}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (PUT, {"price": "3.188114"}),
        ("iv --put --american -p 11.49 -S 90 -K 100 -r 5% -d 365", {"iv": "0.199906"}),
        ("iv --put -p 11.49 -S 90 -K 100 -r 5% -d 365", {"iv": "0.235918"}),
        (
            "call 127.62 130 20% 0.1% 252d 1.63% --american",
            {"price": "6.836658", "vega": "0.4171", "rho": "0.3009"},
        ),
        (
            "tree 93 87.5 25% 0.3% 24d --div 1.25@0d --call --american",
            {"price": "5.500000", "delta": "1.000000", "gamma": "0.000000", "theta": "0.000000"},
        ),
        (
            "call 100 72 20% 1% 730d --div 3@1d --american",
            {"price": "28.02182", "gamma": "0.03748"},
        ),
        ("put 100 100 0.1% 5% 180d 2% --american", {"price": "0.000613", "delta": "-0.368"}),
        ("call 100 100 30% 6% 1y --div 7@6m --div-model spot", {"price": "11.10624"}),
        ("call 100 100 30% 6% 1y --div 7@6m --div-model spot --american", {"price": "11.6564"}),
    ],
)
def test_published_and_quantlib_values(line, expected):
    values = run(f"{line} --only {','.join(expected)}").numbers
    for value, text in zip(values, expected.values(), strict=True):
        assert value == pytest.approx(float(text), abs=10 ** -len(text.split(".")[1]))


def seeded(count):
    rng = random.Random(11)
    for number in range(count):
        years, rate = 5 * rng.random() ** 3 + 1 / 365, rng.uniform(-0.02, 0.12)
        paid = [(rng.uniform(0, 2), years * rng.choice([0, 1, rng.random()])) for _ in range(2)]
        carries = [
            Yield(0),
            Yield(rng.uniform(-0.02, 0.12)),
            Futures(),
            Yield(0.1),
            Dividends(paid),
        ]
        option = Option(
            100, rng.uniform(60, 150), rng.uniform(0.05, 1), rate, years, carries[number % 5]
        )
        yield option, rng.choice(["call", "put"])


@pytest.mark.parametrize(("option", "side"), list(seeded(60)))
def test_bounds_and_round_trips(option, side):
    values = bscalc.greeks(option, side, american=True)
    now = (100 - option.strike) * (1 if side == "call" else -1)
    assert values["price"] >= max(float(oracle.value(option, side)) - 1e-12, now)
    vol = bscalc.implied_vol(option, side, values["price"], american=True)
    if values["vega"] > 0.01:
        assert vol == pytest.approx(option.vol, abs=1e-6)
    assert bscalc.price(replace(option, vol=vol), side, american=True) == pytest.approx(
        values["price"], abs=1e-6
    )


@pytest.mark.parametrize(
    ("side", "rate", "carry"),
    [
        ("call", 0.05, Yield(0)),
        ("call", 0.05, Yield(-0.02)),
        ("call", 0.08, Dividends([(0.5, 0.25), (0.5, 0.5)])),
        ("put", 0, Yield(0.03)),
        ("put", -0.01, Dividends([(2, 0.5)])),
        ("put", -0.01, Futures()),
    ],
)
def test_where_early_exercise_never_pays(side, rate, carry):
    option = Option(100, 95, 0.3, rate, 1, carry)
    values = bscalc.greeks(option, side, american=True, extended=True)
    assert values["price"] == pytest.approx(float(oracle.value(option, side)), rel=1e-13)
    assert values["rho"] == pytest.approx(float(oracle.greek(option, side, "rho")))
    assert (values["early_exercise_premium"], values["exercise_boundary"]) == (0, None)


@pytest.mark.parametrize(
    ("side", "vol", "rate", "days", "payout"),
    [("put", 0.02, 0.12, 1825, 0), ("put", 0.02, 0.03, 3650, 0.1), ("call", 3, 0.05, 3650, 0.05)],
)
def test_far_outside_the_grid(side, vol, rate, days, payout):
    option = Option(100, 100, vol, rate, days / 365, Yield(payout))
    expected = peers.american(side, 100, vol, rate, days, payout, scheme=peers.FINEST)
    assert bscalc.price(option, side, american=True) == pytest.approx(expected, abs=1e-4)


def test_a_long_put_is_the_perpetual_one():
    power = 2 * 0.08 / 0.2**2
    level = 100 * power / (1 + power)
    values = run("put 100 100 20% 8% 500y --american --only price,exercise_boundary").numbers
    assert values == pytest.approx([(100 - level) * (level / 100) ** power, level], rel=1e-5)


@pytest.mark.parametrize(
    ("side", "inputs"),
    [
        ("put", "100 30% 8% 1y"),
        ("call", "100 30% 2% 1y 6%"),
        ("put", "100 10% -1% 1y -4%"),
        ("put", "100 25% 10% 1y --div 0.5@3m --div 0.5@9m"),
        ("put", "100 25% 10% 1y --div 0.5@3m --div-model spot"),
        ("call", "100 25% 3% 2m --div 2@0d"),
    ],
)
def test_the_boundary_divides_holding_from_exercise(side, inputs):
    (level,) = run(f"{side} 100 {inputs} --american --only exercise_boundary").numbers
    w = 1 if side == "call" else -1
    inside, outside = (
        run(f"{side} {level * (1 + by * w)} {inputs} --american") for by in (3e-3, -3e-3)
    )
    assert f"Exercising the {side} now is best" in inside.out
    assert "now is best" not in outside.out


@pytest.mark.parametrize(
    ("line", "price", "delta"),
    [
        ("put 38 40 0 8% 1y", 2, -1),
        ("put 40 40 0 2% 50y 10%", 40 * (5**-0.25 - 5**-1.25), -(5**-1.25)),
        ("put 38 40 30% 8% 0d", 2, -1),
        ("call 41 0 30% 8% 1y 3%", 41, 1),
        ("put 41 0 30% 8% 1y", 0, 0),
        ("call 50 40 0 0 3m --div 5@3m", 10, 1),
        ("put 40 40 0 8% 1y --div 5@6m --div-model spot", 45 * math.exp(-0.04) - 40, -1),
        ("call 50 40 30% 8% 0d --div 5@0d", 10, 1),
    ],
)
def test_limits(line, price, delta):
    assert run(f"{line} --american --only price,delta").numbers == pytest.approx([price, delta])


@pytest.mark.parametrize("model", ["escrowed", "spot"])
def test_a_call_is_exercised_just_before_a_dividend_at_expiry(model):
    strike = 40 - 2 * (model == "escrowed")
    spot = 41 - 2 * math.exp(-0.02) * (model == "escrowed")
    exact = float(oracle.value(Option(spot, strike, 0.3, 0.08, 0.25), "call"))
    line = f"call {STOCK} --div 2@3m --american --div-model {model} --only price"
    assert run(line).numbers == [pytest.approx(exact, abs=2e-5)]


def test_theta_at_expiry_is_its_limit():
    for time in ("1min", "0d"):
        assert run(f"put 38 40 30% 8% {time} --american --only theta").numbers == [0]


def test_formats():
    document = run(f"{PUT} --json").json
    put = document["put"]
    assert (document["exercise"], put["black_scholes"]) == ("american", pytest.approx(2.885653))
    assert put["early_exercise_premium"] == put["price"] - put["black_scholes"]
    assert run(f"{PUT} --format csv").out.startswith("side,price,delta,gamma,vega,theta,rho\n")
    assert "vanna" not in run(f"{PUT} --all --json").json["put"]
    assert "American put" in run(PUT).out
    assert run(f"call {STOCK} --american --only exercise_boundary").out == "n/a\n"
    assert run("put 20 40 30% 8% 1y --american --format csv").out.endswith(
        "20.0,-1.0" + ",0.0" * 4 + "\n"
    )


def test_every_command_gives_the_same_price():
    (price,) = run(f"{PUT} --only price").numbers
    inputs = "-S 41 -K 40 -v 30% -r 8% -T 1y --put --american --only price"
    assert run(f"fx {inputs} --foreign-rate 0").numbers == [price]
    assert run(f"plot {inputs} --from 41 --to 42 --points 2").numbers[0] == price
    assert float(run(f"batch {inputs}", stdin=b"spot\n41").rows[0]["bs_price"]) == price
    assert run(f"verify {inputs},tree").numbers == [price, pytest.approx(price, abs=1e-3)]


def test_a_chain_gives_the_results_of_single_quotes():
    quotes = {35: 1.35, 40: 3.2, 45: 5.9, 55: 14.05}
    table = "strike,price\n" + "".join(f"{strike},{price}\n" for strike, price in quotes.items())
    flags = "--put --american -S 41 -r 8% -T 1y -q 1%"
    for row in run(f"batch --iv {flags}", stdin=table.encode()).rows:
        (single,) = run(f"iv {flags} -K {row['strike']} -p {row['price']} --format csv").rows
        for key in KEYS:
            assert float(row[f"bs_{key}"]) == pytest.approx(float(single[key]), abs=2e-5)


def test_the_floor_is_never_below_immediate_exercise():
    line = "iv --put --american -S 90.1 -K 100 -r 5% -d 365 --only iv -p"
    result = run(f"{line} 9.9")
    assert (result.numbers, "at its floor" in result.err) == ([0], True)
    result = run(f"{line} 9.5")
    assert (result.code, "floor of 9.9" in result.err) == (1, True)


@pytest.mark.parametrize(
    ("line", "part"),
    [
        (f"{PUT} --only vanna", "no value with --american"),
        (f"{PUT} --z-table", "--z-table"),
        (f"verify {STOCK} --american --only pde", "formula"),
        (f"call {STOCK} --div 1@1m --div-model spot --only d1", "--div-model spot"),
        (f"call {STOCK} --div 1@1m --div-model spot --explain", "escrowed"),
        (f"tree {STOCK} --div 1@1m --div-model spot", "escrowed"),
        (f"verify {STOCK} --div 1@1m --div-model spot", "escrowed"),
        ("put 41 40 4000% 8% 70y --div 1@1m --american", "too extreme"),
    ],
)
def test_refusals(line, part):
    assert part in refused(line)
