"""The verdict on an answer, and the slips that reproduce it."""

from collections.abc import Callable
from math import isclose
from typing import Literal, NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.given.problem import Problem
from bscalc.given.typed import Answer, Typed
from bscalc.homework.slips import SLIPS, Slip
from bscalc.homework.steps import Step, result_step
from bscalc.homework.sums import Sum, sum_for
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import figure, trimmed

_N_ERROR = 0.00005  # the most that rounding N to four places can change it
_CARRIES = {
    "bsm": "the dividend yield",
    "fx": "the foreign rate",
    "divs": "the dividends",
    "futures": "the discount on a futures price",
}


class Cause(NamedTuple):
    slip: Slip
    redone: Sum
    value: float  # what the slip gives for the quantity checked

    @property
    def last_step(self) -> Step | None:
        """The line that gives the slipped result, unless that is d1 or d2 itself."""
        work = self.redone
        if work.key in ("d1", "d2"):
            return None
        step = result_step(work)
        if work.divisor != 1 and step.substituted:
            sign, size = "-" * (work.divisor < 0), abs(work.divisor)
            by = "" if size == 1 else f"/{size:g}"
            step = step._replace(substituted=f"{sign}({step.substituted}){by}")
        return step._replace(formula="", value=work.value)


class Check(NamedTuple):
    answer: Answer
    right: Sum
    exact: float
    verdict: Literal["correct", "rounding", "wrong"]
    causes: list[Cause]


def check(problem: Problem, side: Side, answer: Answer, raw: bool, quote: Typed | None) -> Check:
    """`quote` is the price that the problem's vol was implied from, if it was."""
    typed = answer.number
    if answer.key == "iv" and not quote:
        raise InputError("--check iv is for the iv command; here the vol is an input.")
    right = sum_for(problem, side, answer.key, raw)
    exact = right.value
    if exact is None:
        raise InputError(
            f"{answer.key} has no finite value for these inputs, so there is nothing to check "
            "against. Check the time, the vol and the strike."
        )
    if typed.fits(exact):
        return Check(answer, right, exact, "correct", [])

    causes: dict[str, Cause] = {}
    for slip in SLIPS:
        try:
            if answer.key == "iv" and quote:
                cause = _vol_cause(slip, right._replace(key="price"), typed, quote)
            else:
                cause = _cause(slip, right, exact, typed)
        except (ArithmeticError, ValueError):  # the slip cannot be made with these inputs
            continue
        if cause:
            causes.setdefault(slip.cause, cause)
    close = abs(typed.value - exact) <= _reach_of_n(right) + typed.unit / 2
    habits = [cause for cause in causes.values() if cause.slip.habit]
    # Few digits are easily matched by chance, so a plain habit is then explanation enough.
    named = habits if habits and typed.has_few_digits else list(causes.values())
    return Check(answer, right, exact, "rounding" if close or habits else "wrong", named)


def _cause(slip: Slip, right: Sum, exact: float, typed: Typed) -> Cause | None:
    redone = slip.redo(right)
    value = redone.value
    if value is None or not typed.fits(value) or isclose(value, exact):
        return None
    return Cause(slip, redone, value)


def _vol_cause(slip: Slip, right: Sum, typed: Typed, quote: Typed) -> Cause | None:
    """A slip gives the typed vol if its price meets the quote at a vol that rounds to it."""

    def redone(vol: float) -> Sum:
        return slip.redo(right.with_inputs(vol=vol))

    low, high = max(typed.value - typed.unit / 2, 1e-9), typed.value + typed.unit / 2
    vol = _crossing(lambda vol: redone(vol).terms.price - quote.value, low, high)
    if vol is None:
        # A price from tables moves in steps, so it can rest on the quote without crossing it.
        vol = typed.value
        on_quote = quote.fits(redone(vol).terms.price)
        if not (slip.habit and on_quote) or quote.fits(right.with_inputs(vol=vol).terms.price):
            return None
    return None if isclose(vol, right.option.vol) else Cause(slip, redone(vol), vol)


def _crossing(function: Callable[[float], float], low: float, high: float) -> float | None:
    """Where the function changes sign, by bisection."""
    starts_below = function(low) < 0
    if starts_below == (function(high) < 0):
        return None
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) < 0) == starts_below else (low, middle)
    return high


def _reach_of_n(right: Sum) -> float:
    """How far four-place values of N can move the result."""
    if right.key == "iv":
        vega = right._replace(key="vega").value
        return _reach_of_n(right._replace(key="price")) / vega if vega else 0.0
    n1, n2 = right.terms.n1, right.terms.n2
    if right.is_certain:  # no table is needed at a limit
        return 0.0
    base = right.with_n(n1, n2).value or 0.0
    nudged = (right.with_n(n1 + _N_ERROR, n2), right.with_n(n1, n2 + _N_ERROR))
    return sum(abs((each.value or 0.0) - base) for each in nudged)


def wording(cause: Cause, right: Sum) -> str:
    """What was done, as the subject of "would give"."""
    used = cause.redone
    true = right.with_inputs(vol=cause.value).terms if right.key == "iv" else right.terms
    return cause.slip.wording.format(
        d1=figure(true.d1, 4),
        d2=figure(true.d2, 4),
        used_d1=figure(used.terms.d1, 2),
        used_d2=figure(used.terms.d2, 2),
        n1=trimmed(used.terms.n1),
        n2=trimmed(used.terms.n2),
        side=used.side,
        carry=_CARRIES[right.option.carry.model],
        unit=change_in(used.key, raw=used.divisor == 1),
    )


def change_in(key: str, raw: bool) -> str:
    quantity = QUANTITIES[key]
    return f"the change {'in ' * bool(quantity.measure)}{quantity.unit(raw)}"
