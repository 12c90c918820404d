"""The iv command. Each vol is mpmath's root of the textbook formula."""

import pytest

from bscalc import Option
from tests.support import oracle
from tests.support.running import refused, run

MARKET = "-S 41 -K 40 -r 8% -T 3m"
INDEX = "iv --call -p 1529.75 -S 4127.83 -K 2600 -T 133/252 -r 1%"
FAR = "iv --call -p 0.0100 -S 41 -K 80 -r 8% -d 7"


@pytest.mark.parametrize(
    ("command", "vol"),
    [
        (f"iv --call -p 3.3990782 {MARKET}", 0.3),
        (f"iv --put -p 2.9508551 {MARKET} --div 3@1m", 0.3),
        (f"iv --put -p 1.6070251 {MARKET} --method newton", 0.3),
        (f"{INDEX} -q 1.5%", 0.3924),
        ("iv --call -p 45.70 -S 107.96 -K 69.21 -T 0.909 -r 0.25%", 0.6340),
        ("iv --call -p 10.74 -S 380.13 -K 380 -d 23 -r 0.03938", 0.2682),
    ],
)
def test_vols(command, vol):
    assert run(f"{command} --only iv").numbers == [pytest.approx(vol, abs=5e-5)]


def test_formats():
    command = f"iv --call -p 3.3990782 {MARKET}"
    document = run(f"{command} --json").json
    assert document["iv"] == document["inputs"]["vol"] == pytest.approx(0.3)
    assert document["call"]["delta"] == pytest.approx(0.6454, abs=5e-5)
    assert list(run(f"{command} --format csv").rows[0])[:3] == ["side", "iv", "price"]
    assert "30.00%" in run(command).out
    assert run(command).err == ""


@pytest.mark.parametrize(
    ("command", "parts"),
    [
        (INDEX, ["floor of 1541.52", "yield"]),
        ("iv --call -p 45.70 -S 107.96 -K 69.21 -T 0.909 -r 0.25", ["52.82", "-r 0.25%", "0.6340"]),
        ("iv --call -p 10.74 -S 380.13 -K 380 -T 23 -r 0.03938", ["23 years", "23d"]),
        (f"iv --call -p 1.607 {MARKET}", ["floor of 1.7921", "--put gives a vol of 0.3000"]),
        (f"iv --call -p 339.9 {MARKET}", ["ceiling of 41.00", "-p 3.399"]),
        (f"iv --call -p 41 {MARKET}", ["ceiling"]),
        ("iv --call -p 1.5 -S 41 -K 40 -r 8% -d 0", ["T = 0", "-T 6h"]),
        ("iv --call -p 40 -S 41 -K 0 -r 8% -d 9", ["strike of 0"]),
        (f"{FAR} --method newton", ["diverges", "default method"]),
        (f"iv --call -p 3.399 {MARKET} --method newton --steps 1", ["not converged after 1 step"]),
    ],
)
def test_no_vol_fits(command, parts):
    result = run(command)
    assert (result.code, result.out) == (1, "")
    assert all(part in result.err for part in parts), result.err


def test_the_default_method_succeeds_where_newton_fails():
    (vol,) = run(f"{FAR} --only iv").numbers
    assert run(f"call 41 80 {vol} 8% 7d --only price").numbers == [pytest.approx(0.01)]
    assert run(f"{FAR} --method newton --start 200% --only iv").numbers == [pytest.approx(vol)]


@pytest.mark.parametrize(
    "inputs",
    [
        "--call -p 1576.65 -S 2076.65 -K 500 -d 93 -r 0",
        f"--put -p 0 {MARKET}",
        "--call -p 1.3980 -S 41 -K 40 -r 4% -T 3m",  # the floor is 1.398007
    ],
)
def test_at_the_floor(inputs):
    result = run(f"iv {inputs} --only iv")
    assert result.numbers == [0]
    assert "at its floor" in result.err


def test_a_coarse_price_warns():
    assert "last typed digit" in run(f"iv --call -p 3.4 {MARKET}").err
    assert run(f"iv --call -p 3.40 {MARKET}").err == ""


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        ("-p 3.4", "--call or --put"),
        ("--call", "-p"),
        ("--call -p -1", "negative"),
        ("--call -p 3.4 -v 30%", "does not take -v"),
        ("--call -p 3.4 --method secant", "auto or newton"),
        ("--call -p 3.4 --steps 3", "--method newton"),
        ("--call -p 3.4 --method newton --start 0", "above 0"),
    ],
)
def test_bad_input(flags, part):
    assert part in refused(f"iv {MARKET} {flags}")


@pytest.mark.parametrize(
    ("bid", "ask", "vol"), [("5.7920", "5.7921", 0), ("5.79204", "5.79206", 0)]
)
def test_a_quote_has_one_middle(bid, ask, vol):
    market = "--call -S 45 -K 40 -r 8% -T 3m --only iv"
    (single,) = run(f"iv {market} --bid {bid} --ask {ask}").numbers
    (row,) = run(f"batch --iv {market}", stdin=f"bid,ask\n{bid},{ask}".encode()).rows
    assert float(row["bs_iv"]) == single == vol


def test_a_price_at_its_floor_may_have_time_value():
    result = run("iv --call -p 70.6299 -S 370.17 -K 300 -r 8% -t 7d --only iv,time_value")
    assert result.numbers == pytest.approx([0, 0.4599], abs=1e-4)
    assert ("at its floor" in result.err, "no time value" in result.err) == (True, False)


DEEP = "iv --call --bid 46.9 --ask 48.9 227.5 180 4.3% 22d"


def test_a_middle_with_no_vol_does_not_stop_a_side_that_has_one():
    (vol,) = run(f"{DEEP} --only iv_ask").numbers
    assert float(oracle.value(Option(227.5, 180, vol, 0.043, 22 / 365), "call")) == pytest.approx(
        48.9
    )
    assert run(f"{DEEP} --only iv_bid,iv_ask")[:2] == (0, f"n/a\t{vol}\n")
    assert run(f"{DEEP} --only iv_ask --over strike=180").numbers == [vol]
    document = run(f"{DEEP} --only iv_ask --json").json
    assert (document["iv"], document["inputs"]["vol"], document["iv_ask"]) == (None, None, vol)
    assert "0.6432" in run(f"{DEEP} --only iv_ask --format table").out


@pytest.mark.parametrize("flags", ["", "--only iv_bid", "--only iv_ask,delta", "--json"])
def test_otherwise_its_error_gives_that_side(flags):
    result = run(f"{DEEP} {flags}")
    assert (result.code, result.out, "Only the ask has a vol: 0.6432" in result.err) == (
        1,
        "",
        True,
    )
