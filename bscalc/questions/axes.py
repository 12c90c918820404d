"""The inputs that a result can be drawn against, and the usual range of each."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import exp, isfinite, sqrt
from typing import NamedTuple

from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import DAYS_PER_YEAR, Option
from bscalc.problem.model import Problem
from bscalc.results.compute import relative_cost
from bscalc.text.figures import echoed
from bscalc.text.ticks import round_range

_PRICES_A_CURVE = 60_000  # European ones


class Axis(NamedTuple):
    key: str
    label: str
    span: Callable[[Option], tuple[float, float]]
    percent: bool = False

    def usual_range(self, *options: Option) -> tuple[float, float]:
        lows, highs = zip(*map(self.span, options), strict=True)
        low, high = min(lows), max(highs)
        if not (isfinite(2 * high) and high - low > 1e-200):
            raise InputError(OVERFLOW)
        if self.key != "days":  # which ends today, wherever that falls
            low, high, _ = round_range(low, high, 12)
        return float(echoed(low)), float(echoed(high))


def around_the_money(option: Option, deviations: float = 2.5) -> tuple[float, float]:
    """Return a range far enough past the spot and the strike for the curve to straighten."""
    prices = [option.spot, option.strike or option.spot]
    stdev = option.vol * sqrt(option.years) or 0.1
    spread = exp(min(max(deviations * stdev, 0.01), 0.9))
    return min(prices) / spread, max(prices) * spread


AXES = {
    axis.key: axis
    for axis in (
        Axis("spot", "spot", around_the_money),
        Axis("strike", "strike", around_the_money),
        Axis("vol", "vol", lambda o: (0, max(2 * o.vol, 0.2)), percent=True),
        Axis("rate", "rate", lambda o: (o.rate - 0.05, o.rate + 0.05), percent=True),
        Axis("days", "days to expiry", lambda o: (0, o.years * DAYS_PER_YEAR or 30)),
    )
}


def limit_points(points: int, option: Option, options: int = 1) -> int:
    """Return as many of the points as can be priced in a second or two, and an odd number."""
    return min(points, max(_PRICES_A_CURVE // (relative_cost(option) * options), 21) | 1)


def vary_input(problem: Problem, key: str, xs: Iterable[float]) -> dict[float, Problem]:
    """Return the problem at each value of one input that it can take."""
    problems = {}
    for x in xs:
        with suppress(InputError, OverflowError):
            problems[x] = problem.changed(key, x)
    return problems
