"""The input that gives a result. One search serves every input and every result."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import groupby
from math import asinh, exp, log, sinh, sqrt

from bscalc.core.carry import Dividends
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import DAYS_PER_YEAR, Option, Side
from bscalc.core.present_values import compute_present_values
from bscalc.numerical.scanning import Sample, Scan, find_all_roots
from bscalc.problem.model import Problem
from bscalc.questions.axes import limit_points, vary_input
from bscalc.results.availability import has_formula
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import echoed, percent, trimmed
from bscalc.text.ticks import space_evenly

SOLVABLE = ("spot", "strike", "vol", "rate", "yield", "foreign_rate", "days")
RATES = ("rate", "yield", "foreign_rate")

_POINTS, _FEWEST_POINTS = 161, 31
_EXACT, _NUMERICAL = 1e-11, 1e-5  # relative errors in a result, generously

# The range that is searched; and a wider one, for when nothing in that fits.
_USUAL_RANGES = {
    "vol": (0.005, 3.0),
    "days": (1 / 1440, 3650.0),
    **dict.fromkeys(RATES, (-0.2, 0.5)),
}
_WIDE_RANGES = {"vol": (1e-5, 20.0), "days": (1e-6, 36500.0), **dict.fromkeys(RATES, (-5.0, 5.0))}
_USUAL_FOLD, _WIDE_FOLD = 10, 1e6  # the same for a spot or a strike, as multiples of the other
_JUST_AFTER = (0.3, 3.0)  # days past an ex-date, where a result may turn sharply


Results = Callable[[Sequence[Problem]], Sequence[float | None]]  # one result, of many problems


def result_function(side: Side, result: str, raw: bool) -> Results:
    """Return the function that gives one result of many problems, as it is shown."""

    def shown(trials: Sequence[Problem]) -> list[float | None]:
        found = compute_outcomes([(each.option, side) for each in trials], [result])
        values = (each.values[result] if isinstance(each, Outcome) else None for each in found)
        return QUANTITIES[result].all_scaled(values, raw)

    return shown


def solve_for(
    problem: Problem, key: str, results: Results, target: float, name: str
) -> list[float]:
    """Return each value of the input that gives the target, in order.

    If there is none, the error gives the range that the result, called `name`, can take.
    """
    samples: list[Sample] = []
    for is_wide in (False, True):
        found = search_input(problem, key, results, target, is_wide)
        if found.roots:
            return found.roots
        samples += found.samples
    raise NoAnswerError(_explain_no_root(key, sorted(samples), target, name))


def search_input(
    problem: Problem, key: str, results: Results, target: float, is_wide: bool = False
) -> Scan:
    def excesses(xs: Sequence[float]) -> list[float | None]:
        trials = vary_input(problem, key, xs)
        values = dict(zip(trials, results(list(trials.values())), strict=True))
        return [None if (value := values.get(x)) is None else value - target for x in xs]

    noise = _EXACT if has_formula(problem.option) else _NUMERICAL
    return find_all_roots(excesses, _list_trials(problem, key, is_wide), noise, noise * abs(target))


def _list_trials(problem: Problem, key: str, is_wide: bool) -> list[float]:
    count = max(limit_points(_POINTS, problem.option), _FEWEST_POINTS)
    if is_wide and not has_formula(problem.option):
        count = count // 2 | 1
    if key in ("spot", "strike"):
        return _list_prices(problem.option, key, _WIDE_FOLD if is_wide else _USUAL_FOLD, count)
    low, high = (_WIDE_RANGES if is_wide else _USUAL_RANGES)[key]
    if key in RATES:
        return space_evenly(low, high, count)
    xs = {0.0, *(low * (high / low) ** (index / (count - 1)) for index in range(count))}
    if key == "days" and isinstance(problem.option.carry, Dividends):  # each makes a result jump
        waits = [DAYS_PER_YEAR * each.years for each in problem.option.carry.payments]
        xs |= {wait * by for wait in waits if wait > 0 for by in (1 - 1e-9, 1)}
        xs |= {wait + days for wait in waits if wait > 0 for days in _JUST_AFTER}
    return sorted(xs)


def _list_prices(option: Option, key: str, fold: float, count: int) -> list[float]:
    """Crowd spots or strikes around the money, where results change within a fraction of σ√T."""
    pv, stdev = compute_present_values(option), min(option.vol * sqrt(option.years), 10)
    cash, centre = 0.0, pv.forward
    if key == "spot":
        cash, centre = pv.cash, pv.pv_strike / (pv.spot_factor or 1) or 1.0
    drift = min(abs(pv.payout - option.rate) * option.years, 50)
    reach = max(log(fold), 6 * stdev + stdev * stdev / 2) + drift
    width = max(2 * stdev, 1e-4)
    end = asinh(reach / width)
    return [cash + centre * exp(width * sinh(each)) for each in space_evenly(-end, end, count)]


def _explain_no_root(key: str, samples: Sequence[Sample], target: float, name: str) -> str:
    """Each sample's y is the result less the target."""

    def describe_range(run: Sequence[Sample]) -> str:
        ends = run[0].x, run[-1].x
        return " to ".join(percent(x, 4) if key in ("vol", *RATES) else f"{x:.6g}" for x in ends)

    if not samples:
        return f"{name} has no value, whatever the {key}. Check the other inputs."
    values = [each.y + target for each in samples]
    span = (
        f"With the {key} from {describe_range(samples)}, "
        f"it runs from {trimmed(min(values), 4)} to {trimmed(max(values), 4)}"
    )
    if any(not each.y for each in samples):
        runs = groupby(samples, key=lambda each: abs(each.y) <= _NUMERICAL * abs(target))
        level = [f"from about {describe_range(list(run))}" for is_level, run in runs if is_level]
        return (
            f"no one value of the {key} makes {name} {echoed(target)}: it levels off there, for "
            f"every {key} {', and '.join(level)}. {span}."
        )
    jumps = ", but jumps over that value" if min(values) < target < max(values) else ""
    return f"no value of the {key} makes {name} {echoed(target)}. {span}{jumps}."


def evaluate_each(
    result: Callable[[Problem], float | None], problems: Sequence[Problem]
) -> list[float | None]:
    """Apply a function to one problem at a time, with None where it refuses one."""
    values: list[float | None] = [None] * len(problems)
    for index, problem in enumerate(problems):
        with suppress(InputError):
            values[index] = result(problem)
    return values
