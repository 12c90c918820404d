"""Flags, formats and exit codes of call, put, fx, divs and greeks. The figures are mpmath's."""

import re
from datetime import date, timedelta

import pytest

from bscalc import Option, Yield, __version__
from tests.support import oracle
from tests.support.running import STOCK, refused, run, shell

OPTION = Option(41, 40, 0.3, 0.08, 0.25, Yield(0))
FIVE = ["price", "delta", "gamma", "vega", "theta", "rho"]
DIVISORS = {
    "delta": 1, "gamma": 1, "vega": 100, "theta": 365, "rho": 100, "psi": 100, "vanna": 100,
    "zomma": 100, "vomma": 10_000, "charm": 365, "color": 365, "veta": 36_500, "speed": 1,
    "dual_delta": 1, "dual_gamma": 1,
}  # fmt: skip
FX = "fx 1.25 1.2 10% 1% 1y --foreign-rate 3%"


@pytest.mark.parametrize(
    "inputs",
    [
        STOCK,
        "-S 41 -K 40 -v 0.3 -r 0.08 -T 1/4",
        "--spot=41 --strike 40 --vol 30% --rate 8% --months 3 --yield 0",
        "41 40 30% -r 8% -d 91.25",
        "-S41 -K40 -v 30 % -r 8% -T 3 months",
        "41 40 30% 8% 3 months 0%",
        "41, 40, 30%, 8%, 3m",
    ],
)
def test_ways_to_type_one_option(inputs):
    expected = float(oracle.value(OPTION, "call"))
    assert run(f"call {inputs} --only price").numbers == [pytest.approx(expected, rel=1e-14)]


def test_dates_count_from_today_or_from_on():
    expiry = date.today() + timedelta(91)
    assert run(f"call 41 40 30% 8% {expiry} --json").json["inputs"]["years"] == 91 / 365
    result = run("call 41 40 30% 8% --expiry 19.3.2027 --on 2026-12-18 --div 1@2027-02-10 --json")
    assert result.json["inputs"]["years"] == 91 / 365
    assert result.json["inputs"]["dividends"] == [{"amount": 1, "years": 54 / 365}]


@pytest.mark.parametrize("key", DIVISORS)
def test_scaling(key):
    exact = float(oracle.greek(OPTION, "put", key))
    assert run(f"put {STOCK} --only {key} --raw").numbers == [pytest.approx(exact)]
    assert run(f"put {STOCK} --only {key}").numbers == [pytest.approx(exact / DIVISORS[key])]


def test_json():
    document = run(f"call {STOCK} --json").json
    assert list(document.pop("call")) == FIVE
    assert document == {
        "model": "bsm",
        "exercise": "european",
        "scaling": "display",
        "inputs": {"spot": 41, "strike": 40, "vol": 0.3, "rate": 0.08, "years": 0.25, "yield": 0},
        "forward": pytest.approx(41.828255),
        "prepaid_forward": 41,
        "pv_strike": pytest.approx(39.207947),
        "d1": pytest.approx(0.3729508),
        "d2": pytest.approx(0.2229508),
    }


@pytest.mark.parametrize(
    ("carry", "model", "inputs", "count"),
    [
        ("-q 2%", "bsm", ["yield"], 23),
        ("--foreign-rate 2%", "fx", ["foreign_rate"], 27),
        ("--div 1@1m", "divs", ["dividends"], 22),
        ("--futures", "futures", [], 22),
    ],
)
def test_json_for_each_carry(carry, model, inputs, count):
    document = run(f"greeks {STOCK} {carry} --all --raw --format json").json
    assert (document["model"], document["scaling"]) == (model, "raw")
    assert list(document["inputs"])[5:] == inputs
    assert len(document["call"]) == len(document["put"]) == count


def test_csv():
    rows = run(f"{FX} --format csv").rows
    extra = ["psi", "delta_forward", "delta_pa", "delta_forward_pa", "price_pct"]
    assert list(rows[0]) == ["side", *FIVE, *extra]
    assert [(row["side"], row["price"][:6]) for row in rows] == [
        ("call", "0.0614"),
        ("put", "0.0364"),
    ]


def test_only():
    assert run(f"greeks {STOCK} --only delta,price --digits 2").out == "0.65\t3.40\n-0.35\t1.61\n"
    assert run(f"greeks {STOCK} --put --only d1 --only forward --digits 3").out == "0.373\t41.828\n"
    assert run(f"put {STOCK} --only price --format csv --digits 1").out == "side,price\nput,1.6\n"
    assert run(f"put {STOCK} --only price --json --digits 1").json["put"] == {"price": 1.6}


def test_table():
    result = run(f"call {STOCK}")
    for text in ("3.3991", "0.06051", "-0.01760", "per day", "per vol point", "T 0.25 years"):
        assert text in result.out
    assert (result.code, result.err) == (0, "")
    assert "per year" in run(f"call {STOCK} --raw").out
    assert "USD rate 1%   EUR rate 3%" in run(f"{FX} --pair eur/usd").out
    assert "2.9801" in run(f"divs {STOCK} --div 3@1m").out


def test_undefined_greeks_and_signed_zeros():
    command = "put 40 40 30% 8% 0d --all"
    assert run(f"{command} --json").json["put"]["gamma"] is None
    assert run(f"{command} --format csv").rows[0]["gamma"] == ""
    assert run(f"{command} --only gamma,rho").out == "n/a\t0.0\n"
    assert "n/a" in run(command).out
    assert "-T 6h" in run(command).err
    for line in (command, f"{command} --json", "put 400 40 30% 8% 3m --digits 2"):
        assert not re.search(r"-0\.0+\b|nan|inf", run(line).out, re.IGNORECASE)


def test_notes_go_to_stderr():
    result = run(f"divs {STOCK} --div 3@4m --div 2@-1d --only price")
    assert result.numbers == pytest.approx([3.3990782, 1.6070251])
    assert "after expiry" in result.err
    assert "already paid" in result.err
    assert run("call 41 40 3 8% 3m --only price").err.count("\n") == 1


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("call", ["-S", "-K", "-v", "-r", "-T", "Example: bscalc call"]),
        ("call -S 41 -K 40 -v 30% -T 3m", ["missing the rate"]),
        ("call 41 40 30 8 1", ["VOL '30'", "RATE '8'", "1d", "1y"]),
        (f"call {STOCK} -S 42", ["more than once", "'41'", "'42'"]),
        (f"call {STOCK} -d 91", ["more than once"]),
        ("call 41 40 30% -r 8% -r 3% -T 1", ["the rate is given more than once"]),
        (f"call {STOCK} 1% 2", ["'2' is one value too many"]),
        ("call 41 -40 30% 8% 3m", ["STRIKE '-40' is negative"]),
        ("call 41 40 30% -r -T 3m", ["--rate needs a value"]),
        ("call 41 40 30% -T 3m -r", ["-r needs a value"]),
        ("call 41 40 30% -rate 8% -T 3m", ["Did you mean --rate?"]),
        ("call -S=41", ["Type -S 41"]),
        (f"call {STOCK} --json=1", ["takes no value"]),
        (f"call {STOCK} -q 1% --futures", ["different kinds of carry"]),
        (f"call {STOCK} --put", ["also says put", "greeks"]),
        (f"greeks {STOCK} --call --put", ["more than once"]),
        (f"fx {STOCK}", ["--foreign-rate"]),
        (f"{FX} -q 1%", ["does not take -q"]),
        (f"{FX} --pair EUR", ["EURUSD"]),
        (f"divs {STOCK}", ["--div"]),
        (f"divs {STOCK} --div 50@1m", ["spot of 41"]),
        (f"call {STOCK} --only detla", ["Did you mean delta?"]),
        (f"call {STOCK} --futures --only psi", ["no yield"]),
        (f"call {STOCK} --only delta_pa", ["--foreign-rate"]),
        (f"call {STOCK} --json --format csv", ["Keep one"]),
        (f"call {STOCK} --digits -1", ["from 0 to 20"]),
        ("put 41 40 30% -r -900% -T 100y", ["overflow"]),
        ("call '[/bold]\x1b' 40 30% 8% 3m", ["'[/bold]\\x1b'"]),
        ("call 41 40 30% 3m", ["RATE '3m'", "The order is", "missing the time"]),
        (f"call {STOCK} --only price delta", ["--only price,delta"]),
        (f"call {STOCK} --div 2%", ["--yield"]),
        (f"iv --call -p 3.4 {STOCK}", ["TIME '8%'", "The order is SPOT STRIKE RATE TIME"]),
        (f"--json call {STOCK}", ["Start with call"]),
        ("cal", ["Did you mean call?"]),
        ("spread", ["Did you mean position?"]),
        (f"call {STOCK} --european --american", ["more than once"]),
        (f"tree {STOCK} -n 2", ["Did you mean --steps?"]),
        ("parity -p 2", ["Did you mean --put-price?"]),
    ],
)
def test_bad_input(line, parts):
    message = refused(line)
    assert all(part in message for part in parts), message


@pytest.mark.parametrize(
    ("line", "part"),
    [
        ("position 'buy 100 stock' 'sell call 45' -S 41 -v 30% -r 8% -T 45dte", "--multiplier 100"),
        ("tree 50 52 --up 1.2 -d 0.8 --step-rate 5% --steps 2", "type --down"),
        ("solve strike --for delta=25 --put 41 30% 8% 3m", "delta=-0.25"),
    ],
)
def test_likely_slips_are_pointed_out(line, part):
    assert part in run(line).err


def test_other_ways_to_ask():
    assert run("help put").out == run("PUT --help").out == run("put -h").out
    assert run("help").out == run("").out == run("--help").out


def test_installed_command(tmp_path):
    result = shell(f"bscalc call {STOCK} && python -m bscalc --version && bscalc", cwd=tmp_path)
    assert result.code == 0
    assert "3.3991" in result.out
    assert f"bscalc {__version__}" in result.out
    assert "Commands:" in result.out
    assert "\x1b" not in result.out
