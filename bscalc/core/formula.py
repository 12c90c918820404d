"""The Black-Scholes formula, for every kind of carry.

V = w·[P·N(w·d1) - D·N(w·d2)],    d1 = ln(P/D)/s + s/2,    d2 = d1 - s,    s = σ√T
"""

from math import copysign, inf, sqrt
from typing import NamedTuple

from bscalc.core.black import time_value
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.legs import Legs, legs_of
from bscalc.core.normal import cdf, pdf
from bscalc.core.option import Option, Side, sign_of


class Terms(NamedTuple):
    """The formula's terms for one side. The Greeks and the working are built from these."""

    legs: Legs
    sign: float  # w
    stdev: float  # s
    d1: float
    d2: float
    n1: float  # N(w·d1)
    n2: float  # N(w·d2)
    density: float  # n(d1)
    price: float


def terms_of(option: Option, side: Side) -> Terms:
    w = sign_of(side)
    legs = legs_of(option)
    x, s = legs.moneyness, option.vol * sqrt(option.years)
    if s == inf:
        raise InputError(OVERFLOW)
    # The intrinsic value and the time value are both positive, so their sum loses nothing.
    value = w * legs.parity if w * x > 0 else 0.0
    if s:
        h = x / s
        value += (legs.pv_strike if x > 0 else legs.prepaid) * time_value(abs(x), s)
    else:
        h = copysign(inf, x) if x else 0.0  # the limit of x/s
    d1, d2 = h + s / 2, h - s / 2
    return Terms(legs, w, s, d1, d2, cdf(w * d1), cdf(w * d2), pdf(d1), value)


def price(option: Option, side: Side) -> float:
    """The value today of the European "call" or "put"."""
    return terms_of(option, side).price
