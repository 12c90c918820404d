"""With exact figures, every method gives every exact step."""

import mpmath as mp
import pytest

from bscalc.homework.attempts import right_attempt
from bscalc.homework.methods import list_methods
from bscalc.homework.rules import list_names, trace, work_out
from bscalc.problem.model import Payment, Problem
from bscalc.problem.times import YEARS, Span
from tests.support import oracle

OPTIONS = [option for option, _ in oracle.grid(48, seed=39)]


def work_exactly(option):
    """Each step in mpmath, but for the two parts that books put on top of d1 in different ways."""
    rate, years, strike = mp.mpf(option.rate), mp.mpf(option.years), option.strike
    cash = [x * mp.exp(-rate * wait) for x, wait in sorted(payments_of(option), key=lambda x: x[1])]
    payout = rate if option.carry.model == "futures" else getattr(option.carry, "rate", 0)
    prepaid = (option.spot - sum(cash)) * mp.exp(-payout * years)
    pv_strike, stdev = strike * mp.exp(-rate * years), option.vol * mp.sqrt(years)
    d1 = mp.log(prepaid / pv_strike) / stdev + stdev / 2
    steps = {"T": years, "vol": option.vol, "rate": rate, "foreign_rate": payout}
    steps |= {f"pv_dividend_{number}": each for number, each in enumerate(cash, 1)}
    steps |= {"pv_dividends": sum(cash), "prepaid_forward": prepaid, "pv_strike": pv_strike}
    steps |= {"stdev": stdev, "d1": d1, "d2": d1 - stdev, "n(d1)": mp.npdf(d1)}
    for d in ("d1", "d2"):
        steps |= {f"N({d})": mp.ncdf(steps[d]), f"N(-{d})": mp.ncdf(-steps[d])}
    return steps | {side: oracle.value(option, side) for side in ("call", "put")}


def payments_of(option):
    return getattr(option.carry, "payments", ())


@pytest.mark.parametrize("compounding", ["continuous", "annual", "simple"])
@pytest.mark.parametrize("option", OPTIONS)
def test_every_method_gives_every_exact_step(option, compounding):
    payments = tuple(Payment(x, Span(wait, YEARS)) for x, wait in payments_of(option))
    problem = Problem(option, Span(option.years, YEARS), payments, compounding)
    exact = work_exactly(option)
    methods = list_methods(right_attempt(problem, "call"), by_table=False, is_vol_implied=False)
    assert len(methods) >= 4
    for method in methods:
        found = {x: work_out(method, trace(method, x), {}) for x in list_names(method)}
        top = found.pop("log_ratio") + found.pop("drift")
        assert top == pytest.approx(float(exact["d1"] * exact["stdev"]), abs=1e-11)
        for name, value in found.items():
            size = option.spot + option.strike if name in ("call", "put") else 1
            assert value == pytest.approx(float(exact[name]), rel=1e-9, abs=1e-10 * size), name
