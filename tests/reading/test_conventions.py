"""Clocks, quoting conventions and doubts, as flags and as cells. The figures are mpmath's."""

import math
from datetime import datetime, timedelta

import mpmath as mp
import pytest

from tests.support import oracle
from tests.support.running import STOCK, refused, run, shell

COINS = "iv --call -S 39165.86 -K 40000 -r 0 --futures -d 322"
HOUR = 1 / 8760


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("put 125.5 124 14.8% 2% 2015-04-17T16:00 --on 2015-04-16T09:30", "0.0412963"),
        ("iv --call -p 6.69 -S 387.65 -K 381 -r 4% -T 385min --only iv", "0.321199"),
        ("call 4739.21 4740 12.954% 5.277% 92d5h10min", "155.76059"),
        ("call 100 100 20% 5% 10td", "1.688820"),
        ("call 100 100 20% 5% 10 trading days", "1.688820"),
        ("call 100 100 20% 5.53% 3m --compounding annual", "4.665195"),
        ("call -S 18 -K 12 --variance 0.12 -r 8% -T 6m", "6.518315"),
        ("put 41 40 30% -0.5% 3m", "1.977286"),
        ("call 123.97 130 30% 0 30d --only prob_touch", "0.566987"),
        (f"{COINS} -p 21.69% --only iv", "0.608664"),
        ("fx 1.25 1.2 10% 1% 1y 3% --call", "0.0614"),
        ("iv --call -p 3.3990782 41 40 8% 3m --only iv", "0.300000"),
    ],
)
def test_right_answers(line, value):
    only = "" if "--only" in line else "--only price"
    assert run(f"{line} {only} --digits {len(value.split('.')[1])}").out == f"{value}\n"


def years(time, flags=""):
    return run(f"call 41 40 30% 8% '{time}' {flags} --json").json["inputs"]["years"]


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ("1y6m", 1.5),
        ("1 year 6 months", 1.5),
        ("2w3d", 17 / 365),
        ("6h25min", 385 / 60 * HOUR),
        ("3m6h", 0.25 + 6 * HOUR),
        ("1e1d", 10 / 365),
        ("10 Trading Days", 10 / 252),
    ],
)
def test_lengths(time, expected):
    assert years(time) == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize(
    ("on", "expiry", "hours"),
    [
        ("2027-03-18 09:30", "2027-03-19 4:00 PM", 30.5),
        ("2027-03-19 12:15am", "3/19/2027 12pm", 11.75),
        ("2027-03-19T14:00Z", "2027-03-19T16:00-05:00", 7),
        ("2027-03-19 14:00 UTC", "2027-03-19T16:00Z", 2),
        ("2027-03-20T01:00+09:00", "2027-03-19T20:00:00+0000", 4),
        ("2027-03-19T14:00+05:30", "2027-03-19T16:00", 2),
        ("2027-03-19T14:00", "2027-03-19 16:00:36 EST", 2.01),
        ("2027-03-19 14:00 EST", "Fri Mar 19 16:00:00 EST 2027", 2),
        ("2027-03-18", "2027-03-19T16:00", 24),
        ("2027-03-18T16:00", "2027-03-19", 24),
    ],
)
def test_times_of_day(on, expiry, hours):
    assert years(expiry, f"--on '{on}'") == pytest.approx(hours * HOUR, rel=1e-12)


def test_now_is_local_and_knows_summer_time():
    later = datetime.now() + timedelta(hours=5)
    assert years(f"{later:%Y-%m-%dT%H:%M:%S}", "--on now") == pytest.approx(
        5 * HOUR, abs=HOUR * 1.1
    )
    line = "bscalc call 41 40 30% 8% 2090-07-01T{} --on now --json"
    local, utc = (shell(line.format(t), TZ="EST5EDT,M3.2.0,M11.1.0") for t in ("12:00", "16:00Z"))
    assert local.json["inputs"]["years"] == pytest.approx(
        utc.json["inputs"]["years"], abs=HOUR / 10
    )


@pytest.mark.parametrize(
    ("on", "expiry", "noted"),
    [
        ("2027-03-18", "2027-03-19T16:00", True),
        ("2027-03-18T09:30", "2027-03-19", True),
        ("2027-03-18", "2027-03-19T00:00", False),
        ("2027-01-18", "2027-03-19T16:00", False),
        ("2027-03-18T09:30", "2027-03-19T16:00", False),
    ],
)
def test_a_time_of_day_that_does_not_count_is_noted(on, expiry, noted):
    table = f"expiry\n{expiry}".encode()
    for result in (
        run(f"call 41 40 30% 8% {expiry} --on {on}"),
        run(f"batch --call -S 41 -K 40 -v 30% -r 8% --on {on}", stdin=table),
    ):
        assert ("only whole days" in result.err) == noted


def test_an_ex_date_is_the_start_of_its_day_and_todays_is_now():
    flags = "--on 2027-03-17T18:00 --div 1@2027-03-17 --div 1@2027-03-19"
    single = run(f"call 41 40 30% 8% 2027-03-19T16:00 {flags} --json").json
    waits = [each["years"] for each in single["inputs"]["dividends"]]
    assert waits == pytest.approx([0, 30 * HOUR])
    table = b"expiry\n2027-03-19T16:00"
    (row,) = run(f"batch --call -S 41 -K 40 -v 30% -r 8% {flags}", stdin=table).rows
    assert float(row["bs_price"]) == single["call"]["price"]


@pytest.mark.parametrize(
    ("compounding", "growth"),
    [
        ("annual", lambda r: (1 + r) ** 0.75),
        ("semiannual", lambda r: (1 + r / 2) ** 1.5),
        ("quarterly", lambda r: (1 + r / 4) ** 3),
        ("monthly", lambda r: (1 + r / 12) ** 9),
        ("simple", lambda r: 1 + r * 0.75),
    ],
)
def test_compounding(compounding, growth):
    line = f"fx 1.25 1.2 10% 8% 9m 3% --call --compounding {compounding}"
    document = run(f"{line} --json").json
    rates = [document["inputs"][key] for key in ("rate", "foreign_rate")]
    assert rates == pytest.approx([math.log(growth(r)) / 0.75 for r in (0.08, 0.03)])
    assert f"8% {compounding} (" in run(line).words
    table = b"spot,rate,foreign_rate\n1.25,8%,3%"
    (row,) = run(f"batch --call -K 1.2 -v 10% -T 9m --compounding {compounding}", stdin=table).rows
    assert float(row["bs_price"]) == document["call"]["price"]


def test_cells_take_what_flags_take():
    table = b"tenor,bid,ask\n385min,1.72%,1.7316%\n10td,9.1,9.3"
    first, second = run("batch --iv --call -S 387.65 -K 381 -r 4%", stdin=table).rows
    assert float(first["bs_price"]) == pytest.approx(0.017258 * 387.65)
    (vol,) = run("iv --call -p 9.2 387.65 381 4% 10td --only iv").numbers
    assert float(second["bs_iv"]) == pytest.approx(vol)
    (row,) = run("batch --call -K 12 --variance 0.12 -r 8% -T 6m", stdin=b"spot\n18").rows
    assert float(row["bs_price"]) == pytest.approx(6.518315, abs=5e-7)


@pytest.mark.parametrize(
    ("strike", "vol", "rate"), [(45, 0.3, 0.08), (35, 0.3, 0.08), (44, 0.002, 0.08), (30, 0.9, 0)]
)
def test_prob_touch_is_the_integral_of_the_first_passage_density(strike, vol, rate):
    b, drift = mp.log(mp.mpf(strike) / 41), rate - vol**2 / 2

    def density(t):
        return abs(b) / (vol * t**1.5) * mp.npdf((b - drift * t) / (vol * mp.sqrt(t)))

    with mp.workdps(20):
        exact = float(mp.quad(density, mp.linspace(0, 1, 41)))
    line = f"greeks 41 {strike} {vol} {rate} 1y --only prob_touch"
    assert run(line).numbers == pytest.approx([exact] * 2, rel=1e-10)


@pytest.mark.parametrize(
    ("line", "part"),
    [
        ("call 41 40 30% 8% 6h25m", "6h25min"),
        ("call 41 40 30% 8% 1m2y", "largest first"),
        ("call 41 40 30% 8% 1y-6m", "not a time"),
        ("call 41 40 30% 8% 1y6", "not a time"),
        ("call 41 40 30% 8% 2td6h", "trading days"),
        ("call 41 40 30% 8% '2027-03-19 16:00 EST' --on '2027-03-19 09:00 CET'", "-05:00"),
        ("call 41 40 30% 8% '2027-03-19 16:00 EST' --on 2027-03-19T09:00Z", "EST"),
        ("call 41 40 30% 8% 2027-03-19T09:00 --on 2027-03-19T09:30", "30 minutes before"),
        ("call 41 40 30% 8% 2027-03-19T25:00 --on 2027-03-19T09:30", "not on the clock"),
        (f"call {STOCK} --variance 0.09", "more than once"),
        (f"call {STOCK} --compounding daily", "semiannual"),
        ("call 41 40 30% -100% 3m --compounding annual", "lose all"),
        (f"call {STOCK} --div 1@1m --only prob_touch", "cash dividends"),
        (f"call {STOCK} --forward", "--forward PRICE"),
    ],
)
def test_refusals(line, part):
    assert part in refused(line)


@pytest.mark.parametrize("flag", ["--digital", "--normal", "--fwd", "--only vomit", "--only zeta2"])
def test_another_word_is_not_taken_for_a_misspelling(flag):
    assert "Did you mean" not in refused(f"call {STOCK} {flag}")


@pytest.mark.parametrize(
    ("line", "part"),
    [
        (f"{COINS} -p 0.2169", "-p 21.69% gives a vol of 0.6087"),
        ('call "102\'277" 102.875 2% 4.5% 30d --futures', "32nds"),
        ('call "102\'277" "103\'000" 2% 4.5% 30d --futures', "32nds"),
        ("call 41 40000 30% 8% 3m", "thousandths? If so, type 40."),
        ("put 4100 40 30% 8% 3m", "pence"),
        ("call 41 40 30% 8% 385m", "385min"),
    ],
)
def test_doubts_warn_and_answer(line, part):
    result = run(line)
    assert (result.code, result.err.count("warning")) == (0, 1)
    assert part in result.err


@pytest.mark.parametrize(
    "line",
    [
        "call 6000 200 30% 4% 1y",
        "call 2.5 100 120% 4% 120m",
        'call "12\'050" "12\'000" 15% 1% 3m',
        "iv --call -p 0.05 6000 7000 4% 30d",
        "iv --put -p 0.05 21000 15000 4% 14d",
        "iv --call -p 0.025 41 55 8% 30d",
        "iv --call -p 0.0050 96 96.5 4% 30d --futures",
        "iv --call -p 0.0614 1.25 1.2 1% 1y 3%",
        "iv --call -p 0.0150 7.8 7.8 0 3m",
    ],
)
def test_ordinary_inputs_draw_no_warning(line):
    assert run(line)[::2] == (0, "")


def test_no_ordinary_quote_is_taken_for_a_fraction_of_the_spot():
    for option, side in oracle.grid(400, seed=8, carries=["bsm"]):
        price = round(float(oracle.value(option, side)), 2)
        if price and option.vol > 0.08 and option.years < 3:
            line = f"iv --{side} -p {price} {option.spot} {option.strike} {option.rate}"
            assert "fraction" not in run(f"{line} {option.years}y {option.carry.rate} --json").err


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("iv --call -p 10.74 -S 380.13 -K 380 -r 0.03938 -T 14", "-T 14d gives a vol of 0.3500"),
        ("iv --call -p 3 -S 5000 -K 5005 -r 4% -T 30m", "-T 30min gives a vol of 0.3390"),
        ("iv --call -p 0.2 48000 42000 0 91d", "-p 20%"),
    ],
)
def test_the_true_slip_is_the_only_hint(line, hint):
    result = run(line)
    *_, error, last = result.err.splitlines()
    assert (result.code, error[:18]) == (1, "error: no vol fits")
    assert hint in last


@pytest.mark.parametrize(("utc_hour", "hours_left"), [(5.5, 6.5), (6.5, 5.5)])
def test_now_in_the_hour_that_is_repeated(utc_hour, hours_left):
    """On 1 November 2026 New York has 01:30 twice, at 05:30 and 06:30 UTC."""
    script = (
        f"import time; time.time = lambda: 1793491200 + 3600 * {utc_hour}\n"
        "from bscalc.cli.app import main\n"
        "main('call 41 40 30% 8% 2026-11-01T12:00Z --on now --json'.split())"
    )
    result = shell(f'python -c "{script}"', TZ="EST5EDT,M3.2.0,M11.1.0")
    assert result.json["inputs"]["years"] == pytest.approx(hours_left / 8760)
