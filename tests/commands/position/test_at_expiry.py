"""The figures at expiry, from who pays whom."""

import re
from math import exp, log, sqrt
from statistics import NormalDist
from unittest import mock

import mpmath as mp
import pytest

from bscalc import Dividends, Option
from tests.support import oracle
from tests.support.positions import draw_position
from tests.support.running import run

# Each leg's quantity, kind, strike and price. The stock pays 2, and the options expire in 30 days.
TRADES = {
    "covered call": [(1, "stock", 0, 100), (-1, "call", 95, 6.5)],
    "collar": [(1, "stock", 0, 100), (-1, "call", 105, 2.3), (1, "put", 95, 2.2)],
    "conversion": [(1, "stock", 0, 100), (-1, "call", 100, 2.4), (1, "put", 100, 3.2)],
    "short stock with a call": [(-1, "stock", 0, 100), (1, "call", 100, 3.1)],
    "protective put": [(1, "stock", 0, 100), (1, "put", 95, 2.2)],
    "call vertical": [(1, "call", 95, 6.5), (-1, "call", 105, 2.3)],
    "put vertical": [(-1, "put", 105, 7), (1, "put", 95, 2.2)],
    "calendar": [(-1, "call", 100, 3), (1, "later call", 100, 4.4)],
    "covered calendar": [(1, "stock", 0, 100), (-2, "call", 100, 3), (1, "later call", 100, 4.4)],
}
DIVIDEND, VOL, FAR = 2, 0.3, 1000


def later_call(spot, strike, ex_day, is_american):
    """It has 30 days left, at a rate of 0. Its dividend, if any is to come, is on its last day."""
    is_to_come = ex_day > 30
    if is_to_come and is_american:  # it is exercised just before the ex-date, or not at all
        spot, strike, is_to_come = spot - DIVIDEND, strike - DIVIDEND, False
    carry = Dividends([(DIVIDEND, 30 / 365)] * is_to_come)
    return float(oracle.value(Option(spot, strike, VOL, 0, 30 / 365, carry), "call"))


def cash_at_expiry(legs, spot, ex_day, is_american):
    """Follow the cash and the shares. `spot` is the price once any dividend has gone."""
    cash = -sum(quantity * price for quantity, _, _, price in legs)
    shares = sum(quantity for quantity, kind, _, _ in legs if kind == "stock")
    can_be_taken = is_american and ex_day == 30 and any("call" in kind for _, kind, _, _ in legs)
    alive = list(legs)
    if can_be_taken:
        # The evening before, a holder pays the strike for a share if that beats keeping the call.
        for leg in (each for each in legs if "call" in each[1]):
            quantity, kind, strike, _ = leg
            kept = later_call(spot, strike, ex_day, True) if kind == "later call" else 0
            if spot + DIVIDEND - strike > kept:
                cash, shares = cash - quantity * strike, shares + quantity
                alive.remove(leg)
        cash += shares * DIVIDEND  # to whoever then has the shares, from whoever is short
    for quantity, kind, strike, _ in alive:
        if kind == "call" and spot > strike:
            cash, shares = cash - quantity * strike, shares + quantity
        if kind == "put" and spot < strike:
            cash, shares = cash + quantity * strike, shares - quantity
        if kind == "later call":
            cash += quantity * later_call(spot, strike, ex_day, is_american)
    return cash + shares * spot


def type_leg(quantity, kind, strike, price):
    terms = {"stock": "stock", "later call": f"call {strike} 60d"}.get(kind, f"{kind} {strike}")
    return f"'{quantity:+} {terms} @{price}'"


@pytest.mark.parametrize("is_american", [False, True])
@pytest.mark.parametrize("ex_day", [10, 30, 60])
@pytest.mark.parametrize("name", TRADES)
def test_who_pays_whom(name, ex_day, is_american):
    legs = TRADES[name]

    def profit(spot):
        return cash_at_expiry(legs, float(spot), ex_day, is_american)

    line = f"position {' '.join(type_leg(*leg) for leg in legs)} -S 100 -v {VOL} -r 0 -T 30d"
    line += f" --div {DIVIDEND}@{ex_day}d {'--american' * is_american}"
    lowest = DIVIDEND + 1e-6 if ex_day > 30 and "calendar" in name else 1e-9
    spots = [lowest, *(x / 2 + 0.01 for x in range(160, 240)), *range(90, 111), FAR]
    profits = {spot: profit(spot) for spot in sorted(spots)}
    slope, pairs = (
        round(profit(FAR + 1) - profit(FAR), 6),
        zip(profits, [*profits][1:], strict=False),
    )
    roots = [
        float(mp.findroot(profit, (a, b), solver="illinois", tol=1e-12, verify=False))
        for a, b in pairs
        if profits[a] * profits[b] < 0
    ]
    total = run(f"{line} --only breakevens,max_profit,max_loss --json").json["total"]
    close = {"abs": 2e-3 if "calendar" in name and is_american else 1e-5}
    assert total == {
        "breakevens": pytest.approx(roots, abs=10 * close["abs"]),
        "max_profit": None if slope > 0 else pytest.approx(max(profits.values()), **close),
        "max_loss": None if slope < 0 else pytest.approx(max(0, -min(profits.values())), **close),
    }
    table = run(f"{line} --over spot=85:115:3 --only profit").numbers
    assert table == pytest.approx([profit(spot) for spot in range(85, 116, 3)], **close)
    with mock.patch("bscalc.commands.position.chart.draw_chart") as draw:
        run(f"{line} --only cost --plot")
    points = dict(draw.call_args.args[1].solid)
    assert points == pytest.approx({spot: profit(spot) for spot in points}, abs=10 * close["abs"])


def test_a_covered_call_that_is_assigned_for_the_dividend():
    """The writer gets 59,000 for 58,880. Otherwise the dividend of 180 lowers the break-even."""
    line = "position 'buy 100 stock @600' 'sell call 590 @11.20' -S 600 -v 12% -r 4% -T 7d"
    line += " --div 1.8@7d --multiplier 100 --american"
    years = 7 / 365
    forward, stdev = 600 * exp(0.04 * years) - 1.8, 0.12 * sqrt(years)
    chance = NormalDist().cdf(log(forward / 587) / stdev - stdev / 2)
    result = run(f"{line} --only max_profit,breakevens,prob_profit")
    assert result.numbers == pytest.approx([120, 587, chance])
    assert ("count it for the stock legs too" in result.err, "leave out" in result.err) == (
        True,
        False,
    )
    row = run(f"{line} --over spot=595 --only payoff,profit")
    assert row.numbers == pytest.approx([59_000, 120])
    assert "59680.0000" in run(f"{line} --over spot=595").out  # the stock's own, with its dividend


def left_out(said):
    match = re.search(r"figures at expiry leave out .* would add (\S+) to", said)
    return float(match[1]) if match else 0.0


@pytest.mark.parametrize("seed", range(240))
def test_at_a_rate_of_0_the_profit_and_the_note_make_the_net_profit(seed):
    line = draw_position(seed)._replace(rate=0.0).line
    result = run(f"{line} --then days=expiry --over spot=70:130:7.5 --only profit,net_pnl")
    profits, net = result.numbers[::2], result.numbers[1::2]
    assert [each + left_out(result.err) for each in profits] == pytest.approx(net, abs=1e-5)


COVERED = "position 'buy 100 stock @227.5' 'sell call 230 @4.2' --multiplier 100"


@pytest.mark.parametrize("flags", ["", "--over spot=220,230", "--only delta --plot", "--csv"])
def test_the_note_gives_what_is_left_out(flags):
    said = run(f"{COVERED} --div 1.25@15d -S 227.5 -r 4.3% -T 22d {flags}").err
    assert "the stock legs' dividends, which would add 125 to the profit." in said


@pytest.mark.parametrize("flags", ["--div 1.25@15d", "-q 2% -T 22d", "-q 2% -S 227.5"])
def test_an_amount_that_is_not_known_is_not_given(flags):
    said = run(f"{COVERED} {flags} --only breakevens").err
    assert ("leave out the stock legs'" in said, "would add" in said) == (True, False)


@pytest.mark.parametrize("flags", ["--div 1@30d --only breakevens", "--div 1@15d --only cost", ""])
def test_with_nothing_left_out_there_is_no_note(flags):
    result = run(f"{COVERED} -T 22d {flags}")
    assert (result.code, "leave out" in result.err) == (0, False)


@pytest.mark.parametrize(
    ("flags", "has_note"),
    [
        ("--over spot=95:105:5 --over days=0,29,31", True),
        ("--over spot=95:105:5 --over days=0,29,31 --only pnl,net_pnl --format table", True),
        ("--over days=0,29,31 --csv", True),
        ("--over days=0,29,31", False),
        ("--over spot=95:105:5 --over days=0,29", False),
    ],
)
def test_pnl_across_an_ex_date_has_its_note_in_every_layout(flags, has_note):
    line = "position 'buy stock' 'sell call 105' -S 100 -v 25% -r 5% -T 60d --div 1@30d"
    assert ("pnl leaves it out" in run(f"{line} {flags}").err) == has_note


@pytest.mark.parametrize(
    ("dividends", "is_warned"),
    [("0.85@30d", False), ("0.87@30d", True), ("0.5@30d 0.5@30d", True), ("0.5@30d 0.1@60d", True)],
)
def test_no_call_is_exercised_for_less_than_the_interest_on_its_strike(dividends, is_warned):
    """That is 105·(1 - e^(-0.05·60/365)) = 0.859 until expiry, and 0.431 for 30 days."""
    line = "position 'sell call 105 @2' --american -S 100 -r 5% -T 90d --only breakevens --div"
    assert ("warning" in run(line, dividends).err) == is_warned


@pytest.mark.parametrize(
    ("leg", "flags", "has_note"),
    [
        ("stock", "--multiplier 100", True),
        ("1 stock", "--multiplier 100", False),
        ("stock", "", False),
    ],
)
def test_a_stock_leg_with_no_quantity(leg, flags, has_note):
    said = run(f"position 'buy {leg} @227.5' 'sell call 230 @4.2' {flags}").err
    assert ("is one share, against 100" in said) == has_note


@pytest.mark.parametrize("carry", ["", "-q 1%", "--futures", "--foreign-rate 2%"])
def test_the_hedge_is_shares_only_for_a_stock(carry):
    table = run(f"position 'buy call 40' -S 41 -v 30% -r 8% -T 3m {carry}").words
    assert ("shares to buy" in table, "units to buy" in table) == ("--" not in carry, "--" in carry)
