"""The core against mpmath, to the last digits."""

import math

import mpmath as mp
import pytest

from bscalc import ForeignRate, Option, greeks, implied_vol, price
from tests.support import oracle


def test_price():
    errors = [
        oracle.error(price(option, side), oracle.value(option, side))
        for option, _ in oracle.grid(5000, seed=1)
        for side in ("call", "put")
    ]
    assert max(errors) <= 5e-13


def test_implied_vol_out_of_the_money():
    errors = [
        oracle.error(implied_vol(option, side, float(oracle.value(option, side))), option.vol)
        for option, side in oracle.grid(5000, seed=2)
        if option.vol * math.sqrt(option.years) < 4
    ]
    assert len(errors) > 4000
    assert max(errors) <= 1e-13


@pytest.mark.parametrize("carry", oracle.CARRIES)
def test_every_greek_is_the_derivative_of_the_price(carry):
    for index, (option, _) in enumerate(oracle.grid(30, seed=3, carries=[carry])):
        side = ("call", "put")[index % 2]
        values = greeks(option, side, extended=True)
        assert ("psi" in values) == (carry in ("bsm", "fx"))
        exact = {
            key: oracle.greek(option, side, key) for key in oracle.DERIVATIVES if key in values
        }
        exact["elasticity"] = exact["delta"] * option.spot / oracle.value(option, side)
        exact["prob_itm"] = abs(exact["dual_delta"]) * mp.exp(mp.mpf(option.rate) * option.years)
        assert len(exact) >= 16
        for key, value in exact.items():
            assert oracle.error(values[key], value) <= 1e-10, (key, option, side)


@pytest.mark.parametrize("side", ["call", "put"])
def test_currency_deltas(side):
    option = Option(1.25, 1.2, 0.1, 0.01, 2.0, ForeignRate(0.03))
    delta, premium = oracle.greek(option, side, "delta"), oracle.value(option, side) / 1.25
    expected = {
        "delta_forward": delta * mp.exp(0.06),
        "delta_pa": delta - premium,
        "delta_forward_pa": (delta - premium) * mp.exp(0.06),
        "price_pct": 100 * premium,
    }
    values = greeks(option, side, extended=True)
    assert all(oracle.error(values[key], value) < 1e-13 for key, value in expected.items())


@pytest.mark.parametrize(
    ("strike", "vol"),
    [(100, 1e-12), (100, 1e-40), (100, 9), (101, 3e-4), (1e6, 0.26), (1e30, 14), (1e250, 20)],
)
def test_far_outside_the_grid(strike, vol):
    option = Option(100, strike, vol, 0, 1)
    exact = oracle.value(option, "call")
    assert oracle.error(price(option, "call"), exact) < 1e-12
    assert implied_vol(option, "call", float(exact)) == pytest.approx(vol, rel=1e-10, abs=0)


@pytest.mark.parametrize("rate", [1e-200, 1e-40, 1e-19])
def test_a_tiny_vol_with_the_forward_a_hair_from_the_strike(rate):
    option = Option(1, 1, 1e-18, rate, 1)
    exact = oracle.value(option, "put")
    assert implied_vol(option, "put", float(exact)) == pytest.approx(1e-18, rel=1e-12, abs=0)
