"""The Black-Scholes formula, for every kind of carry.

V = w·[P·N(w·d1) - D·N(w·d2)],    d1 = ln(P/D)/s + s/2,    d2 = d1 - s,    s = σ√T
"""

from dataclasses import dataclass
from math import copysign, inf, sqrt

from bscalc.core.black import time_value
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.normal import cdf, pdf
from bscalc.core.option import Option, Side, sign_of
from bscalc.core.present_values import PresentValues, compute_present_values

# Within these bounds on s and |d| the two terms differ by over 2%, so the formula as written
# is good to 14 digits, and quicker than the kernel.
_AMPLE_STDEV = 0.08
_NEAR = 2.5


@dataclass(slots=True, eq=False, repr=False)
class Terms:
    """The formula's terms for one side. The Greeks and the working are built from these."""

    pv: PresentValues
    sign: float  # w
    stdev: float  # s
    d1: float
    d2: float
    n1: float  # N(w·d1)
    n2: float  # N(w·d2)
    density: float  # n(d1)
    price: float

    @property
    def side(self) -> Side:
        return "call" if self.sign > 0 else "put"


def compute_terms(option: Option, side: Side) -> Terms:
    w = sign_of(side)
    pv = compute_present_values(option)
    x, s = pv.moneyness, option.vol * sqrt(option.years)
    if s == inf:
        raise InputError(OVERFLOW)
    h = x / s if s else copysign(inf, x) if x else 0.0  # x/s, or its limit
    d1, d2 = h + 0.5 * s, h - 0.5 * s
    n1, n2 = cdf(w * d1), cdf(w * d2)
    if s > _AMPLE_STDEV and d2 > -_NEAR and d1 < _NEAR:
        value = w * (pv.prepaid * n1 - pv.pv_strike * n2)
    else:  # Intrinsic value and time value are both positive, so their sum loses nothing.
        value = w * pv.parity if w * x > 0.0 else 0.0
        if s:
            value += min(pv.prepaid, pv.pv_strike) * time_value(abs(x), s)
    return Terms(pv, w, s, d1, d2, n1, n2, pdf(d1), value)
