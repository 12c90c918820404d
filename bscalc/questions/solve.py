"""The input that gives a result. One search serves every input and every result."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import groupby
from math import asinh, exp, log, sinh, sqrt

from bscalc.core.carry import Dividends
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import DAYS_PER_YEAR, Option, Side
from bscalc.core.present_values import present_values_of
from bscalc.given.problem import Problem
from bscalc.numerical.roots import Point, Scan, scan
from bscalc.questions.axes import affordable, changed_to_each
from bscalc.results.quantities import QUANTITIES
from bscalc.results.values import Outcome, has_formula, outcomes
from bscalc.text.figures import echoed, percent, trimmed
from bscalc.text.ticks import spaced

SOLVABLE = ("spot", "strike", "vol", "rate", "yield", "foreign_rate", "days")
RATES = ("rate", "yield", "foreign_rate")

_POINTS, _FEWEST_POINTS = 161, 31
_EXACT, _NUMERICAL = 1e-11, 1e-5  # relative errors in a result, generously

# The range that is searched; and a wider one, for when nothing in that fits.
_RANGES = {
    "vol": ((0.005, 3.0), (1e-5, 20.0)),
    "days": ((1 / 1440, 3650.0), (1e-6, 36500.0)),
    **dict.fromkeys(RATES, ((-0.2, 0.5), (-5.0, 5.0))),
}
_JUST_AFTER = (0.3, 3.0)  # days past an ex-date, where a result may turn sharply
_FOLDS = (10, 1e6)  # the same for a spot or a strike, as multiples of the other


Results = Callable[[Sequence[Problem]], Sequence[float | None]]  # one result, of many problems


def results_of(side: Side, result: str, raw: bool) -> Results:
    """As it is shown."""

    def shown(trials: Sequence[Problem]) -> list[float | None]:
        found = outcomes([(each.option, side) for each in trials], [result])
        values = (each.values[result] if isinstance(each, Outcome) else None for each in found)
        return QUANTITIES[result].all_scaled(values, raw)

    return shown


def values_giving(
    problem: Problem, key: str, results: Results, target: float, name: str
) -> list[float]:
    """In order. If there are none, the error gives the range that the result can take."""
    points: list[Point] = []
    for is_wide in (False, True):
        found = searched(problem, key, results, target, is_wide)
        if found.roots:
            return found.roots
        points += found.points
    raise NoAnswerError(_why_none(key, sorted(points), target, name))


def searched(
    problem: Problem, key: str, results: Results, target: float, is_wide: bool = False
) -> Scan:
    def excesses(xs: Sequence[float]) -> list[float | None]:
        trials = changed_to_each(problem, key, xs)
        values = dict(zip(trials, results(list(trials.values())), strict=True))
        return [None if (value := values.get(x)) is None else value - target for x in xs]

    noise = _EXACT if has_formula(problem.option) else _NUMERICAL
    return scan(excesses, _trials(problem, key, is_wide), noise, blur=noise * abs(target))


def _trials(problem: Problem, key: str, is_wide: bool) -> list[float]:
    count = max(affordable(_POINTS, problem.option), _FEWEST_POINTS)
    if is_wide and not has_formula(problem.option):
        count = count // 2 | 1
    if key in ("spot", "strike"):
        return _prices(problem.option, key, _FOLDS[is_wide], count)
    low, high = _RANGES[key][is_wide]
    if key in RATES:
        return spaced(low, high, count)
    xs = {0.0, *(low * (high / low) ** (index / (count - 1)) for index in range(count))}
    if key == "days" and isinstance(problem.option.carry, Dividends):  # each makes a result jump
        waits = [DAYS_PER_YEAR * each.years for each in problem.option.carry.payments]
        xs |= {wait * by for wait in waits if wait > 0 for by in (1 - 1e-9, 1)}
        xs |= {wait + days for wait in waits if wait > 0 for days in _JUST_AFTER}
    return sorted(xs)


def _prices(option: Option, key: str, fold: float, count: int) -> list[float]:
    """Crowded around the money, where results change within a fraction of σ√T."""
    pv, stdev = present_values_of(option), min(option.vol * sqrt(option.years), 10)
    cash = pv.cash if key == "spot" else 0.0
    centre = pv.forward
    if key == "spot":
        centre = pv.pv_strike / (pv.spot_factor or 1) or 1.0
    reach = max(log(fold), 6 * stdev + stdev * stdev / 2) + min(
        abs(pv.payout - option.rate) * option.years, 50
    )
    width = max(2 * stdev, 1e-4)
    end = asinh(reach / width)
    return [cash + centre * exp(width * sinh(each)) for each in spaced(-end, end, count)]


def _why_none(key: str, points: Sequence[Point], target: float, name: str) -> str:
    def shown(x: float) -> str:
        return percent(x, 4) if key in ("vol", *RATES) else f"{x:.6g}"

    if not points:
        return f"{name} has no value, whatever the {key}. Check the other inputs."
    values = [y + target for _, y in points]
    span = (
        f"With the {key} from {shown(points[0][0])} to {shown(points[-1][0])}, "
        f"it runs from {trimmed(min(values), 4)} to {trimmed(max(values), 4)}"
    )
    runs = groupby(points, key=lambda point: abs(point[1]) <= _NUMERICAL * abs(target))
    stretches = [[x for x, _ in run] for is_level, run in runs if is_level]
    if any(not y for _, y in points):
        ranges = ", and ".join(f"from about {shown(xs[0])} to {shown(xs[-1])}" for xs in stretches)
        return (
            f"no one value of the {key} makes {name} {echoed(target)}: it levels off there, for "
            f"every {key} {ranges}. {span}."
        )
    jumps = ", but jumps over that value" if min(values) < target < max(values) else ""
    return f"no value of the {key} makes {name} {echoed(target)}. {span}{jumps}."


def in_turn(
    result: Callable[[Problem], float | None], problems: Sequence[Problem]
) -> list[float | None]:
    """Makes `Results` of a function that takes one problem at a time."""
    values: list[float | None] = [None] * len(problems)
    for index, problem in enumerate(problems):
        with suppress(InputError):
            values[index] = result(problem)
    return values
