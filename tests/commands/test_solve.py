"""solve. Each figure is mpmath's root of the textbook formula, or QuantLib's if American."""

import random

import mpmath as mp
import pytest

from bscalc import Option, Yield
from tests.support import oracle
from tests.support.running import refused, run

INPUTS = ["spot", "strike", "vol", "rate", "yield", "days"]
CALL = "--call -S 41 -v 30% -r 8% -T 3m"


@pytest.mark.parametrize(
    ("line", "value"),
    [
        (f"strike --for delta=0.25 {CALL} --only strike", 46.805257),
        ("strike --for delta=25% --call 41 30% 8% 3m --only strike", 46.805257),
        ("spot --for price=5 --call -K 40 -v 30% -r 8% -T 3m --only spot", 43.258146),
        ("vol --for price=11.49 --put --american 90 100 5% 1y --only vol", 0.199906),
        (
            "rate --for price=4.665195 --call 100 100 20% 3m --compounding annual --only rate",
            0.0553,
        ),
    ],
)
def test_right_answers(line, value):
    assert run(f"solve {line}").numbers == [pytest.approx(value, abs=5e-7)]


def drawn(seed):
    rng = random.Random(seed)
    values = [100, rng.uniform(80, 125), rng.uniform(0.1, 0.7), rng.uniform(0.01, 0.1)]
    values += [rng.uniform(0.01, 0.08), rng.uniform(40, 900)]
    return dict(zip(INPUTS, values, strict=True)), rng.choice(["call", "put"])


def solutions(key, inputs, flags):
    given = " ".join(f"--{name} {value}" for name, value in inputs.items() if name != key)
    document = run(f"solve {key} {given} {flags} --json").json
    return [*document["other_solutions"], document["solved"][key]]


def exact(inputs, side, result):
    spot, strike, vol, rate, payout, days = inputs.values()
    option = Option(spot, strike, vol, rate, days / 365, Yield(payout))
    return float(
        oracle.value(option, side) if result == "price" else oracle.greek(option, side, result)
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("result", ["price", "delta", "gamma", "theta", "vanna"])
@pytest.mark.parametrize("key", INPUTS)
def test_an_input_is_recovered_and_every_answer_is_a_root(key, result, seed):
    inputs, side = drawn(f"{key}{result}{seed}")
    target = exact(inputs, side, result)
    found = solutions(key, inputs, f"--{side} --for {result}={target} --raw")
    assert found == sorted(found)
    assert pytest.approx(inputs[key], rel=1e-10) in found
    for value in found:
        assert exact(inputs | {key: value}, side, result) == pytest.approx(target, rel=1e-10)


@pytest.mark.parametrize("key", INPUTS)
@pytest.mark.parametrize("flags", ["--put --american", "--call --american --div 2@30d"])
def test_an_american_input_is_recovered(key, flags):
    inputs, _ = drawn(key)
    if "--div" in flags:
        del inputs["yield"]
        key = "vol" if key == "yield" else key
    given = " ".join(f"--{name} {value}" for name, value in inputs.items())
    (price,) = run(f"greeks {given} {flags} --only price").numbers
    assert pytest.approx(inputs[key], rel=1e-5) in solutions(
        key, inputs, f"{flags} --for price={price}"
    )


def test_two_roots_beside_the_peak():
    # Gamma in the strike peaks where d1 = 0, at 1/(S·σ·√(2πT)).
    peak = float(1 / (41 * mp.mpf("0.15") * mp.sqrt(2 * mp.pi)))
    result = run(f"solve strike --for gamma={peak * (1 - 1e-8)} {CALL} --json")
    top = float(41 * mp.exp(0.03125))
    assert result.json["other_solutions"][0] < top < result.json["solved"]["strike"] < top * 1.0001
    assert "largest" in result.err


@pytest.mark.parametrize(
    ("line", "part"),
    [
        (f"strike --for delta=1.5 {CALL}", "runs from 0 to 1"),
        (f"strike --for gamma=0.1 {CALL}", "to 0.06487"),
        (f"strike --for price=0 {CALL}", "levels off"),
        ("days --for forward=39 --call 41 40 30% 0 --div 3@1m", "jumps over"),
        ("spot --for delta=-1 --put --american 40 30% 8% 1y", "levels off"),
    ],
)
def test_where_nothing_fits(line, part):
    result = run(f"solve {line}")
    assert (result.code, result.out) == (1, "")
    assert part in result.err


def test_formats():
    line = f"solve strike --for vanna=0.005 {CALL}"
    assert list(run(f"{line} --format csv").rows[0]) == [
        *("side", "strike", "price", "delta", "gamma", "vega", "theta", "rho", "vanna")
    ]
    assert "Strike" in run(line).out
    assert run(f"{line} --only vanna --digits 6").out == "0.005000\n"


@pytest.mark.parametrize(
    ("line", "part"),
    [
        (f"strike {CALL}", "--for"),
        (f"strike --for 0.25 {CALL}", "delta=0.25"),
        (f"spot --for delta=0.25 -K 40 {CALL}", "Leave it out"),
        (f"days --for delta=0.25 -K 40 {CALL}", "Leave it out"),
        (f"strik --for delta=0.25 {CALL}", "Did you mean strike?"),
        ("strike --for delta=0.25 -S 41 -v 30% -r 8% -T 3m", "--call or --put"),
        (f"strike --for delta_pa=0.25 {CALL}", "--foreign-rate"),
    ],
)
def test_refusals(line, part):
    assert part in refused(f"solve {line}")
