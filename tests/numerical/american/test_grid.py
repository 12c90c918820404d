"""The grid: hard cases against a referee, and properties that need none."""

import math
import random
from dataclasses import replace

import pytest

import bscalc
from bscalc import Dividends, Option
from bscalc.numerical.american import grid, refinement
from tests.support import peers
from tests.support.american import HARD, hard_case, other_messages
from tests.support.running import run, shell


def american(line, keys):
    result = run(f"{line} --american --raw --only {keys} --json")
    assert result.code == 0, result.err
    return result.json[line.split()[0]]


@pytest.mark.parametrize("row", HARD, ids=lambda row: "-".join(list(row.values())[:7]))
def test_hard_cases(row):
    result = hard_case(row)
    price, delta = result.numbers
    assert price == pytest.approx(float(row["price"]), abs=2e-4)
    assert delta == pytest.approx(float(row["delta"]), abs=1e-4)
    assert other_messages(result) == []


# The figures are from QuantLib or from two independent solvers; see tests/data/README.md.
@pytest.mark.parametrize(
    ("line", "key", "right", "within"),
    [
        ("put 88 100 30% 5% 60d --div 0.4@29d", "price", 12.7158, 2e-4),
        ("put 88 100 30% 5% 60d --div 0.4@29d", "exercise_boundary", None, 0),
        ("put 100 110 20% 4% 30d --div 0.5@19d --div-model spot", "exercise_boundary", None, 0),
        ("put 93.6 111.86 12% -2% 120d -q -2.5%", "exercise_boundary", 93.69, 0.05),
        ("put 100 98 10% 12% 5y --div 0@5y", "price", 0.90548, 1e-5),
        ("put 70 100 25% 5% 3m --div 1@0d", "theta", 0, 0),
        ("put 70 100 0 5% 3m --div 1@0d", "theta", 0, 0),
        ("call 100 51.73 7.38% 1.29% 524d 0.7%", "rho", 6.192, 0.005),
        ("put 4.1 100 60% 0% 5y -q -1%", "rho", -19.0, 0.05),
        ("call 100 80 20% 4% 30d --div 10@15d", "vega", 0, 0),
    ],
)
def test_where_the_boundary_is_near_or_absent(line, key, right, within):
    assert american(line, key)[key] == (right and pytest.approx(right, abs=within))


@pytest.mark.parametrize(
    "line",
    [
        "call 100 70 20% 0 30d --div 0.5@25d",
        "call 100 70 0 0 30d --div 0.5@25d",
        "put 70 100 25% 5% 3m --div 1@0d",
    ],
)
def test_no_advice_to_exercise_where_waiting_is_never_worse(line):
    result = run(f"{line} --american")
    assert (result.code, "now is best" in result.out) == (0, False)


def test_the_grid_takes_over_where_the_integral_equation_fails():
    """With the drift far above the vol, ten years is as good as for ever."""
    power = 2 * 0.02 / 0.01**2
    level = 100 * power / (power - 1)
    values = american("call 100 100 1% -2% 10y", "price,rho,exercise_boundary")
    assert values["price"] == pytest.approx((level - 100) * (100 / level) ** power, abs=2e-4)
    assert values["exercise_boundary"] == pytest.approx(level, rel=1e-3)


def seeded(seed):
    rng = random.Random(seed)
    days = rng.choice([30, 91, 365, 1095])
    terms = rng.uniform(85, 125), rng.uniform(0.1, 0.5), rng.uniform(0.01, 0.12), days
    return rng, terms, rng.choice(["escrowed", "spot"]), rng.randint(1, days)


@pytest.mark.parametrize("seed", range(12))
def test_a_dividend_of_nothing_changes_nothing(seed):
    _, terms, model, day = seeded(seed)
    line, keys = "put 100 {} {} {} {}d".format(*terms), "price,delta,exercise_boundary"
    plain = american(line, keys)
    assert plain["price"] == pytest.approx(peers.american("put", *terms), abs=2e-5)
    assert american(f"{line} --div 0@{day}d --div-model {model}", keys) == plain
    tiny = american(f"{line} --div 1e-9@{day}d --div-model {model}", keys)
    for key, within in zip(plain, (2e-4, 1e-4, 0.1), strict=True):
        assert tiny[key] == pytest.approx(plain[key], abs=within)


@pytest.mark.parametrize("seed", range(16))
def test_a_boundary_is_real_or_there_is_none(seed):
    rng, (strike, vol, rate, days), model, day = seeded(seed)
    interest = strike * math.expm1(rate * day / 365)
    must_wait = seed % 4 == 0
    amount = interest * (rng.uniform(1.001, 1.3) if must_wait else rng.uniform(0.05, 0.5))
    rest = f"{strike} {vol} {rate} {days}d --div {amount}@{day}d --div-model {model}"
    (level,) = american(f"put 100 {rest}", "exercise_boundary").values()
    assert (level is None) == must_wait
    if level:
        inside, outside = level * 0.999, level * 1.001
        assert american(f"put {inside} {rest}", "price")["price"] == strike - inside
        assert american(f"put {outside} {rest}", "price")["price"] > strike - outside


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("strike --for gamma=0.02 --put -S 100 -v 20% -r 5% -T 1y", 95.7202),
        ("strike --for gamma=0.02 --put -S 100 -v 20% -r 5% -T 1y --div 1e-9@6m", 95.7202),
        ("days --for rho=0.01234 --call 100 90.262 80% 5% --div 1@6d", 7),
        ("rate --for exercise_boundary=60.39 --put 100 100 35% 91d", 0.002),
    ],
)
def test_solve_finds_a_true_crossing(line, right):
    (found,) = run(f"solve {line} --american --only {line.split()[0]}").numbers
    assert found == pytest.approx(right, rel=1e-4 if right > 90 else 0.01)


@pytest.mark.parametrize("seed", range(6))
def test_the_result_crosses_its_target_at_each_value_that_solve_gives(seed):
    rng, (_, vol, rate, days), _, day = seeded(seed)
    key, rest = (
        rng.choice(["gamma", "theta"]),
        f"{vol} {rate} {days}d" + f" --div 0.01@{day}d" * (seed < 2),
    )
    target = american(f"put 100 103 {rest}", key)[key] * 0.9
    found = run(f"solve strike --for {key}={target} --put 100 {rest} --american --raw --json").json
    for strike in (found["solved"]["strike"], *found["other_solutions"]):
        low, high = (american(f"put 100 {strike * by} {rest}", key)[key] for by in (0.999, 1.001))
        assert min(low, high) < target < max(low, high)
        assert high == pytest.approx(low, rel=0.1)


def test_a_miss_is_never_silent(monkeypatch):
    monkeypatch.setattr(refinement, "PRICE_ACCURACY", 1e-12)
    inputs = "-S 100 -v 30% -r 8% -T 1y --div 0.5@6m --american"
    for line in (
        "put -K 100",
        "batch --put",
        "position 'buy put 100'",
        "plot --put -K 100 --points 2 --json",
    ):
        result = run(f"{line} {inputs} --only price", stdin=b"strike\n100")
        assert (result.code, "price may be off by about" in result.err) == (0, True), line
    with pytest.warns(RuntimeWarning, match="may be off by about"):
        bscalc.price(Option(100, 100, 0.3, 0.08, 1, Dividends([(0.5, 0.5)])), "put", american=True)


def test_verify_would_catch_the_error_of_a_coarse_grid():
    document = run("verify 100 98 10% 12% 5y --div 1@5y --put --american --json").json
    tree = document["comparisons"]["put"]["tree"]
    assert (tree["status"], tree["tolerance"] < 0.02) == ("agrees", True)


def test_a_chain_gives_the_vols_that_made_its_prices():
    terms = [
        (side, strike, days)
        for side in ("call", "put")
        for strike in (80, 100, 115)
        for days in (60, 200)
    ]
    paid = [(0.7, 20), (0.7, 111)]
    rows = (
        f"{s},{k},{d},{peers.american(s, k, 0.3, 0.045, d, 0, [p for p in paid if p[1] < d])}"
        for s, k, d in terms
    )
    table = "\n".join(["type,strike,days,price", *rows, "put,150,60,1"])
    result = run(
        "batch --iv --american -S 100 -r 4.5% --div '0.7@20d 0.7@111d'", stdin=table.encode()
    )
    *sound, bad = result.rows
    assert [float(row["bs_iv"]) for row in sound] == pytest.approx([0.3] * 12, abs=3e-4)
    assert "below the floor" in bad["bs_error"]


def test_the_work_of_a_positions_chart_is_linear_in_its_legs(monkeypatch):
    counts, solve_requests = [], grid.solve_requests
    monkeypatch.setattr(
        grid, "solve_requests", lambda rolls: counts.extend(rolls) or solve_requests(rolls)
    )

    def rolls(count):
        legs = " ".join(f"'buy call {90 + strike} @1'" for strike in range(count))
        counts.clear()
        run(f"position {legs} -S 100 -v 30% -r 5% -T 3m --american --div 1@1m --plot --only cost")
        return len(counts)

    assert 0 < rolls(16) <= 4.5 * rolls(4)


@pytest.mark.parametrize(
    ("flags", "is_loaded"), [("", False), ("--div 1@0d", False), ("--div 1@1m", True)]
)
def test_numpy_is_loaded_only_for_the_grid(flags, is_loaded):
    log = shell(f"python -X importtime -m bscalc put 41 40 30% 8% 1y --american {flags}").err
    assert ("| numpy" in log or " numpy\n" in log) == is_loaded


@pytest.mark.parametrize("command", ["put -K 100", "batch --put"])
def test_a_dividend_that_goes_ex_today_is_doubted(command):
    line = f"{command} -S 100 -v 20% -r 5% --expiry 2027-01-22 --on 2027-01-15 --div 1@2027-01-15"
    assert "has already lost it" in run(line, stdin=b"strike\n100").err


def test_two_ex_dates_a_moment_apart_are_one():
    option = Option(100, 100, 0.3, 0.06, 1, Dividends([(1, 0.5), (1, 0.5 + 1e-9)]))
    together = replace(option, carry=Dividends([(2, 0.5)]))
    assert bscalc.price(option, "put", american=True) == pytest.approx(
        bscalc.price(together, "put", american=True), abs=1e-6
    )
