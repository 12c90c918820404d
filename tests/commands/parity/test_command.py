"""parity. Each figure is from mpmath, by call - put = prepaid forward - K·e^(-rT)."""

import math
import re

import pytest

from bscalc import Option
from tests.support import oracle
from tests.support.running import refused, run
from tests.support.working import evaluate

MARKET = "-S 41 -K 40 -r 8% -T 3m"


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("--put-price 3 -S 53 -K 50 -r 5% -T 8m --div 1@3m --div 1@6m --only call_price", 5.676307),
        (f"--call-price 3.399 {MARKET} --only put_price", 1.606947),
        ("--call-price 3.399 41 40 8% 3m --only put_price", 1.606947),
        (
            "--call-price 6 --put-price 1 -S 100 -K 104.5 -T 1y --compounding annual --only rate",
            0.1,
        ),
    ],
)
def test_set_exercises(line, value):
    assert run(f"parity {line}").numbers == [pytest.approx(value, abs=5e-7)]


@pytest.mark.parametrize("carry", oracle.CARRIES)
@pytest.mark.parametrize("key", ["call_price", "put_price", "spot", "strike", "rate", "carry"])
def test_whatever_is_left_out_is_found(carry, key):
    flag, kind = oracle.EXAMPLES[carry]
    option = Option(41, 40, 0.3, 0.08, 0.25, kind)
    given = {f"{side}_price": float(oracle.value(option, side)) for side in ("call", "put")}
    given |= {"spot": 41, "strike": 40, "rate": 0.08}
    if key == "carry":
        key = {"bsm": "yield", "fx": "foreign_rate"}.get(carry, "gap")
        flag = flag if key == "gap" else f"--for {key}"
    expected = given.pop(key, 0 if key == "gap" else 0.03)
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in given.items())
    result = run(f"parity {flags} -T 3m {flag} --json --explain")
    assert (result.code, result.json[key]) == (0, pytest.approx(expected, abs=1e-12))
    for step in result.json["steps"]:
        assert evaluate(step["substituted"]) == pytest.approx(step["value"], abs=5e-6), step


@pytest.mark.parametrize(
    ("prices", "code"),
    [("3.40 1.61", 0), ("3.4 1.7", 1), ("3.4 1.61", 0), ("3.40 1.62", 1), ("3.4000 1.6100", 1)],
)
def test_a_gap_counts_only_beyond_the_typed_digits(prices, code):
    call, put = prices.split()
    result = run(f"parity --call-price {call} --put-price {put} {MARKET} --only gap")
    assert result.code == code
    assert float(result.out) == pytest.approx(float(call) - float(put) - 1.7920531, abs=1e-7)


def test_the_trade():
    line = "parity -S 100 -K 98 -r 4% -T 6m --put-price 3.50 --call-price"
    trade = "sell the call, buy the put, buy 1 of the stock and borrow 96.0595"
    assert f"To collect 0.5595 today: {trade}." in run(f"{line} 8.00").words
    assert run(f"{line} 5.00 --futures --json").json["trade"] == [
        *("sell the put", "buy the call", "sell the futures", "borrow 1.9604")
    ]


def test_formats():
    line = f"parity --call-price 3.399 {MARKET} --digits 3"
    assert run(f"{line} --format csv").out == (
        "call_price,put_price,spot,strike,rate,yield,gap\n3.399,1.607,41.000,40.000,0.080,0.000,0.000\n"
    )
    assert list(run(f"{line} --json").json["solved"]) == ["put_price"]


def test_prices_that_nothing_fits():
    for flags in (f"--call-price 1 {MARKET}", "--call-price 50 --put-price 1 -S 41 -r 8% -T 3m"):
        assert run(f"parity {flags}")[:2] == (1, "")


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        (MARKET, "--call-price and --put-price are missing"),
        (f"--call-price 3 {MARKET} --american", "only for European"),
        (f"--call-price 3 --put-price 1 {MARKET} -q 1% --for yield", "Leave it out"),
        (f"--call-price 3 {MARKET} --put-price 2 --only foreign_rate", "--for foreign_rate"),
        ("--call-price 3% --put-price 1 -K 40 -r 8% -T 3m", "Add -S"),
    ],
)
def test_refusals(flags, part):
    assert part in refused(f"parity {flags}")


def test_whole_dollars_are_exact():
    result = run("parity 31 30 10% 3m --call-price 3 --put-price 1 --json")
    assert (result.code, result.json["gap"]) == (1, pytest.approx(1 - 30 * -math.expm1(-0.025)))
    assert result.json["trade"][0] == "sell the call"


def test_the_forward_that_two_prices_imply():
    line = "parity -K 23900 -r 6.5% -d 7 --call-price 260 --put-price 140"
    right = pytest.approx([23900 + 120 * math.exp(0.065 * 7 / 365)])
    assert run(f"{line} -S 23900 --only forward").numbers == right
    assert run(f"{line} --only forward").numbers == right
    document = run(f"{line} -S 23900 --json").json
    assert [document["implied_forward"]] == right
    assert document["forward"] == pytest.approx(23900 * math.exp(0.065 * 7 / 365))
    assert "Futures price" in run(f"{line} --futures").out


@pytest.mark.parametrize("carry", ["", "-q 3%", "--futures", "--foreign-rate 3%"])
@pytest.mark.parametrize("put", ["0.5", "4"])
def test_the_trades_cash_flows_add_up(carry, put):
    line = f"parity 31 30 10% 3m --call-price 3 --put-price {put} {carry}"
    flows = re.findall(r": (\S+) today, (.*) at expiry\n", run(f"{line} --explain --only gap").err)
    assert len(flows) == 4
    gap = abs(run(f"{line} --json").json["gap"])
    assert sum(float(today) for today, _ in flows) == pytest.approx(gap, abs=2e-4)
    for price in ("20", "45"):
        assert sum(evaluate(later.replace("X", price)) for _, later in flows) == 0


def test_what_was_solved_for_is_marked():
    result = run("parity 31 30 10% 3m --call-price 3 --explain")
    assert re.search("Put .* solved for", result.out)
    assert "Solved for the put price" in result.out


INDEX = "parity -S 2861 -K 2850 -r -0.2% -T 841d --put-price 518.5"


def test_a_gap_that_dividends_would_explain():
    line = f"{INDEX} --call-price 264.75"
    assert "--for yield" in run(line).err
    assert run(f"{line} --for yield --only yield").numbers == [pytest.approx(0.0399485, abs=1e-7)]


@pytest.mark.parametrize(
    "line",
    [
        f"{INDEX} --call-price 600",  # only a negative yield would do
        f"{INDEX} --call-price 264.75 -q 0",
        f"{INDEX} --call-price 264.75 --div 1@1m",
        "parity -S 100 -K 100 -r 5% -T 1y --call-price 1 --put-price 99",  # no yield would do
        "parity -S 100 -K 100 -r 5% -T 0 --call-price 1 --put-price 2",
    ],
)
def test_a_gap_that_is_not_put_down_to_dividends(line):
    result = run(line)
    assert (result.code, "yield" in result.err) == (1, False)
