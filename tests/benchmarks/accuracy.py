"""Worst relative errors against mpmath, on the grid that the tests use."""

import math

import QuantLib as ql
from vollib.black_scholes_merton import black_scholes_merton
from vollib.black_scholes_merton.implied_volatility import implied_volatility

import bscalc
from tests.benchmarks.timing import report
from tests.support import oracle


def _black(option, side):
    kind = ql.Option.Call if side == "call" else ql.Option.Put
    forward = option.spot * math.exp((option.rate - option.carry.rate) * option.years)
    return (kind, option.strike, forward), math.exp(-option.rate * option.years)


def quantlib_price(option, side):
    terms, discount = _black(option, side)
    return ql.blackFormula(*terms, option.vol * math.sqrt(option.years), discount)


def quantlib_vol(option, side, price):
    terms, discount = _black(option, side)
    return ql.blackFormulaImpliedStdDev(*terms, price, discount) / math.sqrt(option.years)


def vollib_price(o, side):
    return black_scholes_merton(side[0], o.spot, o.strike, o.years, o.rate, o.vol, o.carry.rate)


def vollib_vol(o, side, price):
    return implied_volatility(price, o.spot, o.strike, o.years, o.rate, o.carry.rate, side[0])


def worst(function, cases):
    """The worst error, and the number of cases that gave no answer."""
    errors, failures = [0.0], 0
    for args, exact in cases:
        try:
            errors.append(oracle.error(function(*args), exact))
        except Exception:  # each library has its own
            failures += 1
    return max(errors), failures


def compare(title, cases, limit, ours, peers):
    error, failures = worst(ours, cases)
    report(f"{title}: bscalc", error, limit, f"{failures} failures of {len(cases)}", ".1e")
    for name, function in peers.items():
        theirs, failures = worst(function, cases)
        print(
            f"  {f'{title}: {name}':<44} {theirs:.1e}  {theirs / error:.2g} times, "
            f"{failures} failures"
        )


def main():
    print("\nAccuracy: worst relative error against 60-digit mpmath")
    grid = list(oracle.grid(5000, seed=1, carries=["bsm"]))  # the carry that every peer has
    prices = [((o, side), oracle.value(o, side)) for o, _ in grid for side in ("call", "put")]
    compare(
        "price", prices, 5e-13, bscalc.price, {"QuantLib": quantlib_price, "vollib": vollib_price}
    )
    vols = [
        ((o, side, float(oracle.value(o, side))), o.vol)
        for o, side in grid
        if o.vol * math.sqrt(o.years) < 4
    ]
    compare(
        "implied vol",
        vols,
        1e-13,
        bscalc.implied_vol,
        {"QuantLib": quantlib_vol, "vollib": vollib_vol},
    )
    slopes = [
        ((option, side, key), oracle.greek(option, side, key))
        for option, side in oracle.grid(100, seed=3)
        for key in oracle.DERIVATIVES
        if key != "psi" or option.carry.model in ("bsm", "fx")
    ]
    compare(
        "every Greek",
        slopes,
        1e-10,
        lambda o, side, key: bscalc.greeks(o, side, extended=True)[key],
        {},
    )
