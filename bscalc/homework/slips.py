"""The ways in which students depart from the exact sum. To add one, add an entry to SLIPS.

A slip that does not apply may return the sum unchanged, or fail in its arithmetic: either
way it is never named. The order of the entries is only that in which causes are listed.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from math import floor, isclose, log, log1p, sqrt
from typing import Literal, NamedTuple

from bscalc.core.carry import Dividends, ForeignRate, Futures, Yield
from bscalc.core.normal import cdf
from bscalc.core.option import DAYS_PER_YEAR, NO_CARRY, other_side
from bscalc.homework.attempts import Attempt, cut, rounded, z_table
from bscalc.problem.rates import CONTINUOUS
from bscalc.problem.times import DAYS, WEEKS, YEARS, Span, Unit
from bscalc.results.quantities import DAY, QUANTITIES
from bscalc.text.figures import percent

Nature = Literal["convention", "habit", "mistake"]


class Slip(NamedTuple):
    cause: str
    # Completes "... would give 6.20". It may hold any of the names in `checks._describe_slip`.
    wording: str
    redo: Callable[[Attempt], Attempt]
    nature: Nature = "mistake"
    # Whether it only changes the inputs or the unit, and so can be made without the formula.
    on_inputs: bool = False
    # What to type to use a convention, given the right sum and the redone one.
    advice: Callable[[Attempt, Attempt], str] | None = None
    is_usual: bool = True  # else a rarer way to make a slip, which needs more digits to be named

    @property
    def rarer(self) -> "Slip":
        return self._replace(is_usual=False)


def _interpolated(s: Attempt, d_places: int | None, n_places: int | None) -> Attempt:
    def area(d: float) -> float:
        d = rounded(d, d_places) if d_places else d
        row = floor(100 * d)
        low, high = (rounded(cdf(each / 100), 4) for each in (row, row + 1))
        value = low + (100 * d - row) * (high - low)
        return rounded(value, n_places) if n_places else value

    return s.with_n(area(s.terms.sign * s.terms.d1), area(s.terms.sign * s.terms.d2))


def _t_rounded(places: int, s: Attempt) -> Attempt:
    years = rounded(s.option.years, places)
    return s.with_span(Span(years, YEARS)) if years else s


def _whole_days(s: Attempt) -> Attempt:
    days = s.option.years * DAYS_PER_YEAR
    whole = rounded(days, 0)
    return s.with_span(Span(whole, DAYS)) if whole and not isclose(whole, days) else s


def _carry_not_in_d1(s: Attempt) -> Attempt:
    without = s.with_inputs(carry=NO_CARRY)
    return s.with_parts(log_ratio=without.log_ratio, drift=without.drift)


def _rates_swapped(s: Attempt) -> Attempt:
    carry = s.option.carry
    if not isinstance(carry, ForeignRate):
        return s
    return s.with_inputs(rate=carry.rate, carry=ForeignRate(s.option.rate))


def _yield_in_rate(s: Attempt) -> Attempt:
    carry = s.option.carry
    if not isinstance(carry, Yield):
        return s
    return s.with_inputs(rate=s.option.rate - carry.rate, carry=NO_CARRY)


def _dividends_undiscounted(s: Attempt) -> Attempt:
    payments = s.problem.due
    return s.with_inputs(carry=Dividends((each.amount, 0) for each in payments)) if payments else s


def _d1_brackets(s: Attempt) -> Attempt:
    d1 = (s.log_ratio + s.drift) / s.option.vol * sqrt(s.option.years)
    return s.with_d(d1, d1 - s.terms.stdev)


def _annual(s: Attempt, carry_too: bool) -> Attempt:
    carry = s.option.carry
    if s.problem.compounding != CONTINUOUS:
        return s
    if carry_too and isinstance(carry, Yield):
        carry = replace(carry, rate=log1p(carry.rate))
    return s.with_inputs(rate=log1p(s.option.rate), carry=carry)


def _type_annual(right: Attempt, redone: Attempt) -> str:
    """--compounding converts the rate and the foreign rate, but not a yield."""
    carry, is_converted = redone.option.carry, redone.option.carry != right.option.carry
    if isinstance(carry, ForeignRate) and carry.rate and not is_converted:
        return f"give the rate as -r {percent(redone.option.rate, 8)}"
    if isinstance(carry, Yield) and is_converted and not isinstance(carry, ForeignRate):
        return f"add --compounding annual, and give the yield as -q {percent(carry.rate, 8)}"
    return "add --compounding annual"


def _year_of(days: int, units: Collection[Unit], s: Attempt, per_day: bool = False) -> Attempt:
    """Another length of year, for the times that were given in those units."""

    def years(span: Span) -> float:
        return span.years * DAYS_PER_YEAR / days if span.unit in units else span.years

    if s.problem.span.unit not in units:
        return s
    dividends = [(each.amount, years(each.when)) for each in s.problem.due]
    carry = Dividends(dividends) if dividends else s.option.carry
    s = s.with_inputs(years=years(s.problem.span), carry=carry)
    if per_day and s.key in QUANTITIES and QUANTITIES[s.key].per is DAY and s.divisor != 1:
        return s._replace(divisor=s.divisor * days / DAYS_PER_YEAR)
    return s


def _type_year(per_year: int, right: Attempt, redone: Attempt) -> str:
    count = f"{redone.option.years * per_year:.10g}"
    advice = f"give the time as -T {count}{'td' if per_year == 252 else f'/{per_year}'}"
    if redone.option.carry != right.option.carry:
        advice += f", and each dividend's as a number of years, as in 1@30/{per_year}y"
    if redone.divisor != right.divisor:
        advice += f"; then add --raw and divide by {per_year}"
    return advice


def _other_unit(s: Attempt) -> Attempt:
    return s._replace(divisor=QUANTITIES[s.key].divisor / s.divisor) if s.key in QUANTITIES else s


def _greek_sign(s: Attempt) -> Attempt:
    is_greek = s.key in QUANTITIES and QUANTITIES[s.key].is_greek
    is_held = s.key.endswith(("shares", "bond"))  # in the portfolio that copies a tree's option
    return s._replace(divisor=-s.divisor) if is_greek or is_held else s


def _habit(
    cause: str, wording: str, redo: Callable[[Attempt], Attempt], on_inputs: bool = False
) -> Slip:
    return Slip(cause, wording, redo, "habit", on_inputs)


def _convention(
    cause: str,
    wording: str,
    redo: Callable[[Attempt], Attempt],
    advice: Callable[[Attempt, Attempt], str],
) -> Slip:
    return Slip(cause, wording, redo, "convention", True, advice)


def _input(cause: str, wording: str, redo: Callable[[Attempt], Attempt]) -> Slip:
    return Slip(cause, wording, redo, on_inputs=True)


_LOOKED_UP = "Reading N at {used_d1} for d1 = {d1} and at {used_d2} for d2 = {d2}"
_ONCE_A_YEAR = "once a year, (1+r)^T for e^(r·T),"

OTHER_UNIT = _convention(
    "greek-scale",
    "Quoting it as {unit}",
    _other_unit,
    lambda right, redone: "add --raw" if redone.divisor == 1 else "leave out --raw",
)
SLIPS = [
    OTHER_UNIT,
    _convention(
        "weeks-52",
        "Counting 52 weeks to the year",
        partial(_year_of, 364, [WEEKS]),
        partial(_type_year, 52),
    ),
    _convention(
        "annual-compounding",
        f"Compounding {_ONCE_A_YEAR}",
        partial(_annual, carry_too=True),
        _type_annual,
    ),
    _convention(
        "annual-compounding",
        f"Compounding the rate alone {_ONCE_A_YEAR}",
        partial(_annual, carry_too=False),
        _type_annual,
    ).rarer,
    *(
        _convention(
            f"year-{days}",
            f"Counting {days} days to the year {'throughout' if per_day else 'for T'}",
            partial(_year_of, days, [DAYS, WEEKS], per_day=per_day),
            partial(_type_year, days),
        )._replace(is_usual=not per_day)
        for days in (360, 252)
        for per_day in (False, True)
    ),
    _habit("z-table", f"{_LOOKED_UP} (rounded to two places)", z_table),
    _habit("d-cut", f"{_LOOKED_UP} (cut to two places)", lambda s: s.by_table(cut, rounded)),
    _habit(
        "n-rounded",
        "Rounding N to four places, as {n1} and {n2},",
        lambda s: s.by_table(None, rounded),
    ),
    _habit("n-cut", "Cutting N to four places, as {n1} and {n2},", lambda s: s.by_table(None, cut)),
    *(
        _habit(
            "interpolated",
            "Reading N between two rows of a table, as {n1} and {n2},",
            partial(_interpolated, d_places=d_places, n_places=n_places),
        )._replace(is_usual=(d_places, n_places) == (None, 4))
        for d_places, n_places in ((None, 4), (4, 4), (None, None), (4, None))
    ),
    *(
        _habit(
            f"n-{words}-places",
            f"Rounding N to {words} places, as {{n1}} and {{n2}},",
            partial(Attempt.by_table, for_d=for_d, for_n=rounded, places=places),
        )._replace(is_usual=not for_d)
        for places, words in ((2, "two"), (3, "three"))
        for for_d in (None, rounded)
    ),
    _habit("t-rounded", "Rounding T to {years}", partial(_t_rounded, 2), on_inputs=True),
    _habit("t-rounded", "Rounding T to {years}", partial(_t_rounded, 3), on_inputs=True).rarer,
    _habit("t-rounded", "Rounding the time to {span}", _whole_days, on_inputs=True).rarer,
    _input("european-for-american", "Leaving out early exercise", Attempt.as_european),
    _input(
        "other-side", "Working out the {side} instead", lambda s: s.with_inputs(other_side(s.side))
    ),
    _input("no-carry", "{no_carry}", lambda s: s.with_inputs(carry=NO_CARRY)),
    _input(
        "stock-as-futures",
        "Using Black's formula for futures, though this is a spot price,",
        lambda s: s.with_inputs(carry=Futures()),
    ),
    _input(
        "no-vol",
        "Giving the lower bound, which is the price at a vol of 0,",
        lambda s: s.with_inputs(vol=0.0) if s.key == "price" else s,
    ),
    Slip(
        "log-inverted",
        "Writing ln(K/S) for ln(S/K)",
        lambda s: s.with_parts(log_ratio=-s.log_ratio),
    ),
    Slip("carry-not-in-d1", "Allowing for {carry} in the price but not in d1", _carry_not_in_d1),
    _input(
        "yield-in-rate",
        "Taking {carry} off the rate throughout, and not off the spot,",
        _yield_in_rate,
    ),
    _input("rates-swapped", "Exchanging the domestic and foreign rates", _rates_swapped),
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
        lambda s: s.with_parts(drift=s.drift - s.option.rate * s.option.years).with_strike_worth(
            s.option.strike
        ),
    ).rarer,
    Slip("d-swapped", "Exchanging d1 and d2", lambda s: s.with_d(s.terms.d2, s.terms.d1)),
    Slip(
        "d2-sign",
        "Writing d2 = d1 + σ·√T",
        lambda s: s.with_d(s.terms.d1, s.terms.d1 + s.terms.stdev),
    ),
    Slip(
        "drift-sign",
        "Writing -σ²/2 for +σ²/2 in d1",
        lambda s: s.with_parts(drift=s.drift - s.terms.stdev**2),
    ),
    Slip(
        "no-t-in-d1",
        "Leaving T out of the top of d1",
        lambda s: s.with_parts(drift=s.drift / s.option.years),
    ),
    Slip("d1-brackets", "Dividing the top of d1 by σ and then multiplying by √T", _d1_brackets),
    _input(
        "variance-for-vol",
        "Using the variance σ² where the vol σ belongs",
        lambda s: s.with_inputs(vol=s.option.vol**2),
    ),
    _input(
        "variance-for-vol",
        "Treating the vol as if it were the variance σ²",
        lambda s: s.with_inputs(vol=sqrt(s.option.vol)),
    ).rarer,
    Slip(
        "variance-for-vol",
        "Writing σ/2 for σ²/2 in d1",
        lambda s: s.with_parts(
            drift=s.drift + (s.option.vol - s.option.vol**2) * s.option.years / 2
        ),
    ).rarer,
    Slip(
        "no-sqrt-t",
        "Writing σ·T for σ·√T",
        lambda s: s.with_parts(stdev=s.option.vol * s.option.years),
    ),
    Slip(
        "no-sqrt-t",
        "Writing σ·T for σ·√T, in σ²·T as well,",
        lambda s: s.with_inputs(vol=s.terms.stdev),
    ).rarer,
    Slip(
        "log10",
        "Using log10 for the natural logarithm ln",
        lambda s: s.with_parts(log_ratio=s.log_ratio / log(10)),
    ),
    Slip(
        "log10",
        "Using log10 for ln, on the two present values,",
        lambda s: s.with_parts(
            log_ratio=s.terms.pv.moneyness / log(10), drift=s.terms.stdev**2 / 2
        ),
    ).rarer,
    _input("greek-sign", "Taking the opposite sign", _greek_sign),
]


LIKELIEST = ("greek-scale", "european-for-american", "other-side", "greek-sign")
IN_ONE_RESULT = ("greek-scale", "other-side", "greek-sign")  # and so in no other figure


def list_input_slips(is_slow: bool) -> list[Slip]:
    """Those that can be made on a tree or with early exercise; few, if each costs much time."""
    return [each for each in SLIPS if each.on_inputs and (each.cause in LIKELIEST or not is_slow)]
