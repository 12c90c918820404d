"""The proper ways to work the formula, with each step open to the student's own figure."""

from dataclasses import replace
from functools import partial
from itertools import product
from math import log
from typing import NamedTuple

from bscalc.core.normal import cdf, pdf
from bscalc.homework.attempts import Attempt, rounded
from bscalc.homework.verdicts import Route, Settle


class _Way(NamedTuple):
    """Books differ in where they use the two present values, and where the inputs themselves."""

    prepaid_in_d1: bool
    strike_in_d1: bool
    both_in_result: bool
    by_table: bool


def list_routes(right: Attempt) -> list[Route]:
    """Return them with the plainest first."""
    if right.is_certain or not right.is_by_formula or right.problem.unknown:
        return []
    ways = product((True, False), (False, True), (True, False), (False, True))
    return [partial(_work, right, _Way(*each)) for each in ways]


def _work(right: Attempt, way: _Way, settle: Settle) -> float | None:
    exact = right.terms.pv
    prepaid = settle("prepaid_forward", exact.prepaid)
    pv_strike = settle("pv_strike", exact.pv_strike)
    top = prepaid if way.prepaid_in_d1 else exact.prepaid
    bottom = pv_strike if way.strike_in_d1 else exact.pv_strike
    stdev = settle("σ·√T", right.terms.stdev)
    d1 = settle("d1", (settle("ln", log(top / bottom)) + settle("drift", stdev**2 / 2)) / stdev)
    d2 = settle("d2", d1 - stdev)

    looked_up = [rounded(d, 2) if way.by_table else d for d in (d1, d2)]
    n1, n2 = settle("N(d1)", cdf(looked_up[0])), settle("N(d2)", cdf(looked_up[1]))
    if right.side == "put":
        n1, n2 = settle("N(-d1)", 1 - n1), settle("N(-d2)", 1 - n2)
    density = settle("N'(d1)", pdf(looked_up[0]))

    pv = replace(exact, prepaid=prepaid, pv_strike=pv_strike) if way.both_in_result else exact
    price = settle(right.side, right.terms.sign * (pv.prepaid * n1 - pv.pv_strike * n2))
    terms = replace(right.terms, pv=pv, d1=d1, d2=d2, n1=n1, n2=n2, density=density, price=price)
    return right._replace(terms=terms).value
