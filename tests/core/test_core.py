"""Properties that hold for any option, and the limits at the edges."""

import doctest
import inspect
import math
from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import bscalc
from bscalc import (
    Dividends,
    ForeignRate,
    Futures,
    InputError,
    NoImpliedVolError,
    Option,
    Yield,
    greeks,
    implied_vol,
    price,
)
from tests.support import oracle

rates = st.floats(-0.05, 0.2)
sides = st.sampled_from(["call", "put"])
carries = st.one_of(
    st.builds(Yield, rates),
    st.builds(ForeignRate, rates),
    st.builds(Futures),
    st.builds(Dividends, st.lists(st.tuples(st.floats(0, 0.1), st.floats(-1, 5)), max_size=4)),
)
options = st.builds(
    Option, st.floats(1, 1e4), st.floats(0, 1e4), st.floats(0, 4), rates, st.floats(0, 30), carries
)


def present_values(option):
    carry, rate, years = option.carry, option.rate, option.years
    if isinstance(carry, Dividends):
        cash = sum(a * math.exp(-rate * t) for a, t in carry.payments if 0 <= t <= years)
        prepaid = option.spot - cash
    else:
        prepaid = option.spot * math.exp(-getattr(carry, "rate", rate) * years)
    return prepaid, option.strike * math.exp(-rate * years)


@given(options)
def test_parity_and_bounds(option):
    prepaid, bond = present_values(option)
    call, put, slack = price(option, "call"), price(option, "put"), 1e-13 * (prepaid + bond)
    assert call - put == pytest.approx(prepaid - bond, abs=slack)
    assert max(prepaid - bond - slack, 0) <= call <= prepaid + slack
    assert max(bond - prepaid - slack, 0) <= put <= bond + slack


@given(options, st.floats(1.001, 2))
def test_monotonic_in_vol_and_strike(option, factor):
    call = price(option, "call")
    assert price(replace(option, vol=option.vol * factor), "call") >= call * (1 - 1e-12)
    assert price(replace(option, strike=option.strike * factor), "call") <= call * (1 + 1e-12)


@given(options, sides, st.floats(1e-300, 1, exclude_max=True))
def test_every_price_between_the_bounds_has_a_vol(option, side, fraction):
    assume(option.years > 1e-9 and option.strike > 1e-9)
    floor, ceiling = (price(replace(option, vol=vol), side) for vol in (0, 1e9))
    quote = floor + fraction * (ceiling - floor)
    assume(floor < quote < ceiling * (1 - 1e-14))
    vol = implied_vol(option, side, quote)
    slack = 1e-15 * max(present_values(option)) if floor else 0
    assert price(replace(option, vol=vol), side) == pytest.approx(quote, rel=1e-10, abs=slack)


# Any size that a float can have, but as often an ordinary one, so that most examples are answered.
sizes = st.floats(-320, 308).map(lambda power: 10**power) | st.floats(0.01, 100) | st.just(0.0)


def test_any_floats_give_finite_values_or_a_refusal():
    answered = {"greeks": 0, "vol": 0}

    @settings(max_examples=600)
    @given(
        sizes, sizes, sizes, rates | st.floats(-1e3, 1e3), sizes, carries, sides, st.floats(0, 1)
    )
    def attempt(spot, strike, vol, rate, years, carry, side, fraction):
        with suppress(InputError, NoImpliedVolError):
            option = Option(spot, strike, vol, rate, years, carry)
            values = greeks(option, side, extended=True)
            assert all(value is None or math.isfinite(value) for value in values.values())
            answered["greeks"] += 1
            floor = price(replace(option, vol=0), side)
            assert math.isfinite(
                implied_vol(option, side, floor + fraction * (values["price"] - floor))
            )
            answered["vol"] += 1

    attempt()
    assert answered["greeks"] > 200
    assert answered["vol"] > 100


@pytest.mark.parametrize("side", ["call", "put"])
@pytest.mark.parametrize("carry", [Yield(0.03), Futures(), Dividends([(1, 0)])], ids=repr)
@pytest.mark.parametrize("strike", [35, 45])
@pytest.mark.parametrize("edge", ["years", "vol", "strike"])
def test_edges_are_the_limits(edge, strike, carry, side):
    option = Option(41, strike, 0.3, 0.08, 0.25, carry)
    values = greeks(replace(option, **{edge: 0}), side, extended=True)
    nearby = greeks(replace(option, **{edge: 1e-13}), side, extended=True)
    if not values["price"]:
        assert values.pop("elasticity") is nearby.pop("elasticity") is None
    assert values == pytest.approx(nearby, abs=1e-9, rel=1e-9)


@pytest.mark.parametrize("edge", ["years", "vol"])
def test_at_the_kink_a_greek_has_its_limit_or_is_none(edge):
    option = Option(40, 40, 0.3, 0.08, 0.25, Futures())
    near = replace(option, **{edge: 1e-16 if edge == "years" else 1e-8})
    for key, value in greeks(replace(option, **{edge: 0}), "call", extended=True).items():
        if key in oracle.DERIVATIVES:
            exact = float(oracle.greek(near, "call", key))
            assert abs(exact) > 1e4 if value is None else value == pytest.approx(exact, abs=1e-6), (
                key
            )


def test_payoff_at_expiry_is_exact():
    assert price(Option(41, 40, 0.3, 0.08, 0), "call") == 1


def test_dividends_count_from_now_to_expiry_inclusive():
    def call(*payments):
        return price(Option(41, 0, 0.3, 0, 0.3, Dividends(payments)), "call")

    assert call((1, 0), (2, 0.1 + 0.2)) == 38
    assert call((1, -0.01), (2, 0.31)) == 41


@pytest.mark.parametrize("field", ["spot", "strike", "vol", "rate", "years"])
@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_options_refuse_what_is_not_finite(field, value):
    with pytest.raises(InputError, match=field):
        replace(Option(41, 40, 0.3, 0.08, 0.25), **{field: value})


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Option(0, 40, 0.3, 0.08, 1), "above 0"),
        (lambda: Option(41, 40, 0.3, 0.08, 1, 0.02), "carry must be"),
        (lambda: Yield(math.nan), "finite"),
        (lambda: Dividends([(-1, 0.1)]), "0 or more"),
        (lambda: price(Option(41, 40, 0.3, 0.08, 1), "c"), "'call' or 'put'"),
        (lambda: price(Option(41, 40, 0.3, 0, 1, Dividends([(41, 0.5)])), "put"), "spot of 41"),
        (lambda: price(Option(41, 40, 0.3, -10, 100), "put"), "overflow"),
        (lambda: implied_vol(Option(41, 40, 0, 0, 1), "put", math.nan), "finite"),
    ],
)
def test_refusals(attempt, message):
    with pytest.raises(InputError, match=message):
        attempt()


def test_the_public_api_does_not_move():
    def parameters(name):
        return list(inspect.signature(getattr(bscalc, name)).parameters)

    assert {name: parameters(name) for name in bscalc.__all__ if "Error" not in name} == {
        "Option": ["spot", "strike", "vol", "rate", "years", "carry"],
        "Yield": ["rate"],
        "ForeignRate": ["rate"],
        "Dividends": ["payments"],
        "Futures": [],
        "price": ["option", "side", "american"],
        "greeks": ["option", "side", "extended", "american"],
        "implied_vol": ["option", "side", "price", "american"],
    }
    assert doctest.testmod(bscalc) == (0, 2)


def test_the_package_lists_its_names_and_has_no_others():
    assert set(bscalc.__all__) <= set(dir(bscalc))
    assert not hasattr(bscalc, "compute_terms")
