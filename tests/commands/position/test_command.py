"""position. The figures are mpmath's, or QuantLib's if American."""

import random
import re

import mpmath as mp
import pytest

from bscalc import Dividends, Futures, Option, Yield
from tests.support import oracle
from tests.support.running import refused, run

MARKET = "-S 40 -v 30% -r 8% -T 6m"
SPREAD = f"position 'buy call 40' 'sell call 45' {MARKET}"


def test_a_bull_spread():
    keys = "price,delta,breakevens,max_profit,max_loss,prob_profit,pnl,hedge_shares"
    assert run(f"{SPREAD} --then spot=41,days=1 --only {keys}").numbers == pytest.approx(
        [2.024875, 0.218663, 42.024875, 2.975125, 2.024875, 0.440266, 0.217180, -0.218663], abs=5e-7
    )


@pytest.mark.parametrize("seed", range(24))
def test_seeded_positions(seed):
    rng = random.Random(seed)
    flag, carry = oracle.EXAMPLES[oracle.CARRIES[seed % 4]]
    legs = [
        (
            rng.choice([-2, -1, 1, 3]),
            rng.choice(["call", "put", "call", "stock"]),
            rng.randint(30, 52),
        )
        for _ in range(rng.randint(1, 5))
    ]
    texts = [
        f"{'buy' if n > 0 else 'sell'} {abs(n)} {kind} {'' if kind == 'stock' else k}"
        for n, kind, k in legs
    ]
    document = run(f"position {MARKET} {flag} --json --raw", *texts).json
    total = document["total"]

    def one(kind, strike, key):
        option = Option(40, strike, 0.3, 0.08, 0.5, carry)
        if kind == "stock":
            return {"price": 40, "delta": 1}.get(key, 0)
        return oracle.value(option, kind) if key == "price" else oracle.greek(option, kind, key)

    for key in ("price", "delta", "gamma", "vega", "theta", "rho"):
        exact = [float(n * one(kind, k, key)) for n, kind, k in legs]
        assert [leg[key] for leg in document["legs"]] == pytest.approx(exact)
        assert total[key] == pytest.approx(sum(exact))

    def profit(spot):
        pays = {"call": lambda k: max(spot - k, 0), "put": lambda k: max(k - spot, 0)}
        return sum(n * pays.get(kind, lambda k: spot)(k) for n, kind, k in legs) - total["cost"]

    assert [profit(each) for each in total["breakevens"]] == pytest.approx(
        [0] * len(total["breakevens"]), abs=1e-10
    )
    profits = [profit(spot) for spot in range(200)]
    assert total["max_profit"] == (
        None if profit(1e3) > profit(999) + 1e-9 else pytest.approx(max(profits))
    )
    assert total["max_loss"] == (
        None if profit(1e3) < profit(999) - 1e-9 else pytest.approx(max(0, -min(profits)))
    )
    stdev = 0.3 * mp.sqrt(0.5)
    forward = oracle.value(Option(40, 1e-30, 0.3, 0.08, 0.5, carry), "call") * mp.exp(0.04)
    cuts = [mp.log(each / forward) / stdev + stdev / 2 for each in total["breakevens"]]
    with mp.workdps(20):
        chance = mp.quad(
            lambda z: mp.npdf(z) * (profit(forward * mp.exp(stdev * z - stdev**2 / 2)) > 1e-12),
            sorted([-12, 0, 12, *cuts]),
        )
    assert total["prob_profit"] == pytest.approx(float(chance), abs=1e-8)


def test_a_legs_own_terms_and_the_multiplier():
    legs = ("SHORT 2x puts 38 19 Mar 2027 25 % @ 1.20", "long 100 shares @39.5")
    document = run("position -S 40 -r 8% --on 2026-12-18 --multiplier 100 --json", *legs).json
    put = float(oracle.value(Option(40, 38, 0.25, 0.08, 91 / 365), "put"))
    assert document["total"]["price"] == pytest.approx(4000 - 200 * put)
    assert document["total"]["cost"] == pytest.approx(3950 - 240)


def test_break_evens_are_joined_by_commas():
    line = f"position 'buy call 40 @3' 'buy put 40 @2' {MARKET}"
    assert run(f"{line} --only breakevens,max_profit").out == "35.0,45.0\tn/a\n"
    assert run(f"{line} --format csv").rows[-1]["breakevens"] == "35.0,45.0"
    collar = f"position 'buy call 45 @1' 'sell put 35 @1' {MARKET} --only breakevens"
    assert run(collar).out == "35.0,45.0\n"


def test_a_leg_that_expires_within_then_is_worth_its_payoff():
    line = f"position 'sell call 40 1m @1' 'buy call 40 @4' {MARKET} --div 1@1m --div 1@4m"
    later = Option(43, 40, 0.28, 0.08, 0.25, Dividends([(1, 1 / 12)]))
    result = run(f"{line} --then spot=43,days=3m --then vol=28% --only pnl")
    assert result.numbers == [pytest.approx(float(oracle.value(later, "call")) - 3 - 3)]


def test_american_legs():
    line = "position 'buy 2 put 40' -S 41 -v 30% -r 8% -T 1y --american --only price"
    assert run(line).numbers == [pytest.approx(2 * 3.188114)]


def test_the_chance_of_profit_when_the_stock_drops():
    # After a dividend that is due today the stock is lognormal, in either model.
    line = f"position 'buy call 40 @2' {MARKET} --div 1@0d --only prob_profit"
    assert run(f"{line} --div-model spot").numbers == pytest.approx(run(line).numbers, abs=1e-4)


@pytest.mark.parametrize("width", [80, 50])
def test_the_table_and_the_chart_fit(monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    text = run(f"{SPREAD} --plot").out
    assert max(map(len, text.splitlines())) <= width
    assert re.search(r"Total.*2\.0249.*Break-even.*42\.0249.*Profit.*at expiry.*today", text, re.S)


@pytest.mark.parametrize(
    ("leg", "part"),
    [
        ("call 40", "buy or sell"),
        ("buy", "call, put or stock"),
        ("buy 40 call", "no strike"),
        ("buy straddle 40", "call, put or stock"),
        ("buy call 40 0.25", "no unit"),
        ("buy call 40 25% 30%", "more than one vol"),
        ("buy call 40 soon", "not a time"),
        ("buy -2 call 40", "negative"),
        ("buy 0 call 40", "quantity of 0"),
        ("buy stock 40", "after @"),
        ("buy call 40 @", "empty"),
    ],
)
def test_a_leg_that_cannot_be_read_is_quoted_back(leg, part):
    message = refused(f"position {MARKET}", leg)
    assert all(each in message for each in (f"'{leg}'", part, '"buy call 40"'))


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        ("--only pnl", "--then"),
        ("--then spot=+2", "new spot"),
        ("--then 42", "spot=42"),
        ("-K 40", "-K"),
    ],
)
def test_refusals(flags, part):
    assert part in refused(f"{SPREAD} {flags}")


def totals(line):
    return run(f"position {line} --json").json["total"]


def test_prices_alone_give_the_payoff():
    expected = {"cost": 10, "breakevens": [50, 70], "max_profit": None, "max_loss": 10}
    assert totals("'buy call 60 @6' 'buy put 60 at 4'") == expected
    assert totals("'+1 call 60' '+1 put 60' --cost 10") == expected
    result = run("position 'buy call 60 @6' 'buy put 60 @4' --plot")
    assert "at expiry" in result.out.splitlines()[-1]
    assert "Greeks are left out" in result.err


def test_the_cost_of_the_whole():
    legs = "'sell 50 put 700' 'buy 50 put 690' --multiplier 100 --cost -10000"
    assert list(totals(legs).values()) == [-10000, [698], 10000, 40000]
    assert "-50 put 700" in run(f"position {legs} -S 710 -v 20% -r 4% -d 30").out
    assert "Keep one" in refused("position 'buy call 60 @6' --cost 6")


def test_a_cost_that_looks_like_the_price_of_one_unit_is_doubted():
    spread = "position 'buy 2 call 100' 'sell 2 call 110' --multiplier 100 --only cost --cost"
    assert "type --cost 700." in run(f"{spread} 3.5").err
    assert "type --cost -240." in run(f"{spread} -1.2").err
    assert run(f"{spread} 700").err == run(f"{spread} 0").err == ""
    assert run("position 'buy call 1.10' --multiplier 125000 --cost 1000 --only cost").err == ""


def test_a_leg_takes_the_vol_that_its_price_implies():
    line = "position 'buy call 70 @2' 'buy put 70 @2.50' -S 70 -r 0 -d 30"
    result = run(f"{line} --json")
    vols = [leg["vol"] for leg in result.json["legs"]]
    assert vols == pytest.approx([0.249862, 0.312365], abs=1e-6)  # from mpmath
    assert "its price implies" in result.err
    assert "implied vol 31.2365%" in run(line).out
    assert run("position 'buy call 60 @2' -S 70 -r 0 -d 30").code == 1


def test_futures_cost_nothing_and_take_the_multiplier():
    market = "-S 100 -v 30% -r 5% -T 6m --multiplier 1000"
    call = 1000 * float(oracle.value(Option(100, 105, 0.3, 0.05, 0.5, Futures()), "call"))
    found = totals(f"'buy futures' 'sell call 105' {market}")
    assert [found["cost"], found["max_profit"]] == pytest.approx([-call, 5000 + call])
    found = totals(f"'sell 2 futures @98' {market} --then spot=97")
    assert [found[key] for key in ("price", "delta", "breakevens", "pnl")] == [
        -4000,
        -2000,
        [98],
        2000,
    ]
    assert "different kinds" in refused(f"position 'buy futures' {market} -q 2%")


def test_the_textbook_estimate_of_a_profit():
    line = "'buy put 42' -S 37 -v 41% -r 8% -q 3% -d 100 --then spot=37.95,days=4"
    found = totals(line)
    parts = [found[f"pnl{part}"] for part in ("_delta", "_gamma", "_theta", "")]
    assert parts == pytest.approx([-0.624293, 0.020593, -0.038989, -0.648167], abs=1e-6)  # mpmath
    found, option = (
        totals(f"{line},vol=43%,rate=7%"),
        Option(37, 42, 0.41, 0.08, 100 / 365, Yield(0.03)),
    )
    assert found["pnl_vega"] == pytest.approx(0.02 * float(oracle.greek(option, "put", "vega")))
    assert found["pnl_rho"] == pytest.approx(-0.01 * float(oracle.greek(option, "put", "rho")))
    assert sum(value for key, value in found.items() if "pnl_" in key) == pytest.approx(
        found["pnl"]
    )
    assert "pnl_" not in run(f"position {line} --format csv").out


@pytest.mark.parametrize(
    ("rest", "remark"),
    [
        ("'sell call 45 @1'", "is taken to cost the model's price"),
        ("'sell call 40 1m'", "expire on different days"),
        ("--then spot=42 --only delta", "--then had no effect"),
        ("--div 1@10d --then days=10", "counts as paid"),
    ],
)
def test_what_the_figures_leave_out(rest, remark):
    assert remark in run(f"position 'buy call 40' {rest} -S 41 -v 30% -r 8% -T 3m").err
