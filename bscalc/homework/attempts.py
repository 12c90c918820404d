"""An attempt at an exercise, which can be redone from any step with something changed."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import copysign, floor, isfinite, log
from operator import attrgetter
from typing import Any, NamedTuple

from bscalc.core.formula import Terms, compute_terms
from bscalc.core.normal import cdf, pdf
from bscalc.core.option import Option, Side, with_exercise
from bscalc.problem.model import Problem
from bscalc.problem.times import Span
from bscalc.results.availability import has_formula
from bscalc.results.by_formula import compute_from_terms
from bscalc.results.compute import compute_results
from bscalc.results.quantities import QUANTITIES


class Attempt(NamedTuple):
    """The working towards the result `key`. Each `with_` method redoes the later steps."""

    problem: Problem
    side: Side
    key: str
    divisor: float  # what the raw result is divided by
    terms: Terms
    method: Callable[[Problem, Side, str], float | None] | None = None  # if it is a tree's, say
    top: tuple[float, float] | None = None  # the two terms on top of d1, if a slip changed them

    @property
    def is_by_formula(self) -> bool:
        return not self.method and has_formula(self.option)

    @property
    def option(self) -> Option:
        return self.problem.option

    @property
    def value(self) -> float | None:
        terms = self.terms
        if self.key in _STEPS:
            return _STEPS[self.key](self)
        if self.key.startswith("pv_dividend_"):
            due = sorted(self.option.carry.due(self.option.years), key=lambda each: each.years)
            number = int(self.key.rpartition("_")[2])
            return due[number - 1].present_value(self.option.rate) if number <= len(due) else 0.0
        if self.key.startswith("N("):
            return terms.n1 if "d1" in self.key else terms.n2
        if self.method:
            raw = self.method(self.problem, self.side, self.key)
        elif has_formula(self.option):
            raw = compute_from_terms(self.option, terms, self.key)
        else:
            raw = _price_numerically(self.option, self.side, self.key)
        return None if raw is None else raw / self.divisor + 0.0

    @property
    def log_ratio(self) -> float:
        """ln(S/K), with any cash dividends taken off the spot."""
        if self.top:
            return self.top[0]
        return log(self.option.spot - self.terms.pv.cash) - log(self.option.strike)

    @property
    def drift(self) -> float:
        """(r - q + σ²/2)·T."""
        if self.top:
            return self.top[1]
        option, s = self.option, self.terms.stdev
        return (option.rate - self.terms.pv.payout) * option.years + s * s / 2

    @property
    def is_certain(self) -> bool:
        """Whether nothing is left to chance, as at a time, vol or strike of 0."""
        return not (self.terms.stdev and self.option.strike)

    def with_inputs(self, side: Side | None = None, **changes: Any) -> "Attempt":
        option, side = replace(self.option, **changes), side or self.side
        problem = self.problem._replace(option=option)
        terms = compute_terms(option, side)
        return self._replace(problem=problem, side=side, terms=terms, top=None)

    def with_span(self, span: Span) -> "Attempt":
        return self._replace(problem=self.problem._replace(span=span)).with_inputs(years=span.years)

    def as_european(self) -> "Attempt":
        european = with_exercise(self.option, False)
        return self._replace(problem=self.problem._replace(option=european))

    def with_strike_worth(self, pv_strike: float) -> "Attempt":
        pv = replace(self.terms.pv, pv_strike=pv_strike, parity=self.terms.pv.prepaid - pv_strike)
        return self._with_terms(pv=pv)

    def with_d(self, d1: float, d2: float) -> "Attempt":
        w = self.terms.sign
        return self._with_terms(d1=d1, d2=d2, n1=cdf(w * d1), n2=cdf(w * d2), density=pdf(d1))

    def with_parts(self, **changes: float) -> "Attempt":
        """Redo the sum from d1, with another log_ratio, drift or stdev."""
        parts = {"log_ratio": self.log_ratio, "drift": self.drift, "stdev": self.terms.stdev}
        log_ratio, drift, stdev = (parts | changes).values()
        d1 = (log_ratio + drift) / stdev
        changed = self._replace(top=(log_ratio, drift))._with_terms(stdev=stdev)
        return changed.with_d(d1, d1 - stdev)

    def with_n(self, n1: float, n2: float) -> "Attempt":
        return self._with_terms(n1=n1, n2=n2)

    def by_table(self, for_d: "Shorten | None", for_n: "Shorten", places: int = 4) -> "Attempt":
        """Redo the sum with each d shortened to two places, if at all, and each N to `places`."""
        read = self.with_d(for_d(self.terms.d1, 2), for_d(self.terms.d2, 2)) if for_d else self
        return read.with_n(for_n(read.terms.n1, places), for_n(read.terms.n2, places))

    def _with_terms(self, **changes: Any) -> "Attempt":
        new = replace(self.terms, **changes)
        price = new.sign * (new.pv.prepaid * new.n1 - new.pv.pv_strike * new.n2)
        return self._replace(terms=replace(new, price=price))


# Where an attempt has the figure for each step before d1.
_STEPS: dict[str, Callable[[Attempt], float]] = {
    "T": attrgetter("option.years"),
    "vol": attrgetter("option.vol"),
    "rate": attrgetter("option.rate"),
    "foreign_rate": attrgetter("terms.pv.payout"),
    "pv_dividends": attrgetter("terms.pv.cash"),
    "prepaid_forward": attrgetter("terms.pv.prepaid"),
    "pv_strike": attrgetter("terms.pv.pv_strike"),
    "log_ratio": attrgetter("log_ratio"),
    "drift": attrgetter("drift"),
    "stdev": attrgetter("terms.stdev"),
}


@lru_cache(maxsize=16)  # several slips change only the divisor
def _price_numerically(option: Option, side: Side, key: str) -> float | None:
    return compute_results(option, side, [key])[key]


def right_attempt(problem: Problem, side: Side, key: str = "price", raw: bool = False) -> Attempt:
    """Return the exercise done right."""
    divisor = 1 if raw or key not in QUANTITIES else QUANTITIES[key].divisor
    return Attempt(problem, side, key, divisor, compute_terms(problem.option, side))


def z_table(exact: Attempt) -> Attempt:
    """Redo the sum as in an exam: d1 and d2 each rounded to two places, and N to four."""
    return exact.by_table(rounded, rounded)


Shorten = Callable[[float, int], float]


def rounded(value: float, places: int) -> float:
    """Round as on paper, with a half going away from zero. Python sends it to the even."""
    return _shorten(value, places, 0.5)


def cut(value: float, places: int) -> float:
    return _shorten(value, places, 0.0)


def _shorten(value: float, places: int, lift: float) -> float:
    scaled = abs(value) * 10**places
    if not isfinite(scaled):
        return value
    # The 1e-9 lets a d that is 0.35 on paper, and 0.3499999999999999 here, count as 0.35.
    return copysign(floor(scaled + lift + 1e-9) / 10**places, value) + 0.0
