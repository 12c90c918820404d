"""The slips that students make. To add one, add an entry to SLIPS.

A slip that does not apply may return the sum unchanged, or fail in its arithmetic: either
way it is never named. Entries that share a cause are different ways of making one slip.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import log, log1p, log10, sqrt
from typing import NamedTuple

from bscalc.core.carry import Dividends, ForeignRate, Yield
from bscalc.core.option import DAYS_PER_YEAR, NO_CARRY, other_side
from bscalc.given.times import Span
from bscalc.homework.sums import Sum, cut, rounded, z_table
from bscalc.results.quantities import DAY, QUANTITIES


class Slip(NamedTuple):
    cause: str
    # Completes "... would give 6.20". It may hold any of the names in `verdicts.wording`.
    wording: str
    redo: Callable[[Sum], Sum]
    habit: bool = False  # a way of rounding, rather than a mistake


def _top(s: Sum) -> float:
    """The top of d1: ln(S/K) + (r - q + σ²/2)·T."""
    return s.terms.d1 * s.terms.stdev


def _log_ratio(s: Sum, log_of: Callable[[float], float]) -> float:
    return log_of((s.option.spot - s.terms.legs.cash) / s.option.strike)


def _carry_not_in_d1(s: Sum) -> Sum:
    without = s.with_inputs(carry=NO_CARRY).terms
    return s.with_d(without.d1, without.d2)


def _rates_swapped(s: Sum) -> Sum:
    carry = s.option.carry
    if not isinstance(carry, ForeignRate):
        return s
    return s.with_inputs(rate=carry.rate, carry=ForeignRate(s.option.rate))


def _dividends_undiscounted(s: Sum) -> Sum:
    payments = s.problem.due
    return s.with_inputs(carry=Dividends((each.amount, 0) for each in payments)) if payments else s


def _annual_compounding(s: Sum) -> Sum:
    carry = s.option.carry
    if isinstance(carry, Yield):
        carry = replace(carry, rate=log1p(carry.rate))
    return s.with_inputs(rate=log1p(s.option.rate), carry=carry)


def _year_of(days: int, s: Sum, per_day: bool = False) -> Sum:
    def years(span: Span) -> float:
        in_days = span.unit.per_year == DAYS_PER_YEAR
        return span.years * DAYS_PER_YEAR / days if in_days else span.years

    if years(s.problem.span) == s.option.years:
        return s
    dividends = [(each.amount, years(each.when)) for each in s.problem.due]
    s = s.with_inputs(
        years=years(s.problem.span), carry=Dividends(dividends) if dividends else s.option.carry
    )
    if per_day and QUANTITIES[s.key].per is DAY and s.divisor != 1:
        return s._replace(divisor=s.divisor * days / DAYS_PER_YEAR)
    return s


def _greek_sign(s: Sum) -> Sum:
    not_a_greek = QUANTITIES[s.key].group == "term" or s.key.startswith(("price", "prob"))
    return s if not_a_greek else s._replace(divisor=-s.divisor)


_LOOKED_UP = "Reading N at {used_d1} for d1 = {d1} and at {used_d2} for d2 = {d2}"

SLIPS = [
    Slip("z-table", f"{_LOOKED_UP} (rounded to two places)", z_table, habit=True),
    Slip(
        "d-cut", f"{_LOOKED_UP} (cut to two places)", lambda s: s.by_table(cut, rounded), habit=True
    ),
    Slip(
        "n-rounded",
        "Rounding N to four places, as {n1} and {n2},",
        lambda s: s.by_table(None, rounded),
        habit=True,
    ),
    Slip(
        "n-cut",
        "Cutting N to four places, as {n1} and {n2},",
        lambda s: s.by_table(None, cut),
        habit=True,
    ),
    Slip(
        "other-side", "Working out the {side} instead", lambda s: s.with_inputs(other_side(s.side))
    ),
    Slip("no-carry", "Leaving out {carry}", lambda s: s.with_inputs(carry=NO_CARRY)),
    Slip("carry-not-in-d1", "Allowing for {carry} in the price but not in d1", _carry_not_in_d1),
    Slip("rates-swapped", "Exchanging the domestic and foreign rates", _rates_swapped),
    Slip(
        "dividends-undiscounted",
        "Taking the dividends at face value, not present value,",
        _dividends_undiscounted,
    ),
    Slip(
        "strike-undiscounted",
        "Using the strike K in place of its present value K·e^(-r·T)",
        lambda s: s.with_strike_worth(s.option.strike),
    ),
    Slip(
        "strike-undiscounted",
        "Using the strike K in place of its present value, in d1 as well,",
        lambda s: s.with_d1(_top(s) - s.option.rate * s.option.years).with_strike_worth(
            s.option.strike
        ),
    ),
    Slip("d-swapped", "Exchanging d1 and d2", lambda s: s.with_d(s.terms.d2, s.terms.d1)),
    Slip(
        "variance-for-vol",
        "Using the variance σ² where the vol σ belongs",
        lambda s: s.with_inputs(vol=s.option.vol**2),
    ),
    Slip(
        "variance-for-vol",
        "Treating the vol as if it were the variance σ²",
        lambda s: s.with_inputs(vol=sqrt(s.option.vol)),
    ),
    Slip(
        "variance-for-vol",
        "Writing σ/2 for σ²/2 in d1",
        lambda s: s.with_d1(s.terms.legs.moneyness + s.option.vol * s.option.years / 2),
    ),
    Slip(
        "no-sqrt-t",
        "Writing σ·T for σ·√T",
        lambda s: s.with_d1(_top(s), s.option.vol * s.option.years),
    ),
    Slip(
        "no-sqrt-t",
        "Writing σ·T for σ·√T, in σ²·T as well,",
        lambda s: s.with_inputs(vol=s.terms.stdev),
    ),
    Slip(
        "log10",
        "Using log10 for the natural logarithm ln",
        lambda s: s.with_d1(_top(s) - _log_ratio(s, log) + _log_ratio(s, log10)),
    ),
    Slip(
        "log10",
        "Using log10(P/D) for ln(P/D)",
        lambda s: s.with_d1(s.terms.legs.moneyness / log(10) + s.terms.stdev**2 / 2),
    ),
    Slip(
        "annual-compounding", "Compounding once a year, (1+r)^T for e^(r·T),", _annual_compounding
    ),
    Slip(
        "annual-compounding",
        "Compounding the rate alone once a year, (1+r)^T for e^(r·T),",
        lambda s: s.with_inputs(rate=log1p(s.option.rate)),
    ),
    Slip("year-360", "Counting 360 days to the year for T", partial(_year_of, 360)),
    Slip(
        "year-360", "Counting 360 days to the year throughout", partial(_year_of, 360, per_day=True)
    ),
    Slip("year-252", "Counting 252 days to the year for T", partial(_year_of, 252)),
    Slip(
        "year-252", "Counting 252 days to the year throughout", partial(_year_of, 252, per_day=True)
    ),
    Slip(
        "greek-scale",
        "Your answer is right in another unit. Quoting it as {unit}",
        lambda s: s._replace(divisor=QUANTITIES[s.key].divisor / s.divisor),
    ),
    Slip("greek-sign", "Taking the opposite sign", _greek_sign),
]
