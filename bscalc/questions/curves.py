"""A result as a function of one input."""

from collections.abc import Callable, Sequence
from math import exp, floor, isfinite, log10, sqrt
from typing import NamedTuple

from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import DAYS_PER_YEAR, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.given.problem import Problem
from bscalc.results.values import cost_of, results, scaled
from bscalc.text.figures import echoed
from bscalc.text.ticks import round_range

_PRICES_A_CURVE = 60_000  # European ones


class Axis(NamedTuple):
    key: str
    label: str
    span: Callable[[Option], tuple[float, float]]
    percent: bool = False

    def usual_range(self, option: Option) -> tuple[float, float]:
        low, high = self.span(option)
        if not (isfinite(2 * high) and high - low > 1e-200):
            raise InputError(OVERFLOW)
        if self.key != "days":  # which ends today, wherever that falls
            low, high, _ = round_range(low, high, 12)
        return float(echoed(low)), float(echoed(high))


def around_the_money(option: Option, deviations: float = 2.5) -> tuple[float, float]:
    """Far enough past the spot and the strike for the curve to have straightened."""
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


def affordable(points: int, option: Option, options: int = 1) -> int:
    """As many of the points as can be priced in a second or two. An odd count has a middle."""
    return min(points, max(_PRICES_A_CURVE // (cost_of(option) * options), 21) | 1)


def sample(
    problem: Problem, side: Side, axis: Axis, x: float, keys: Sequence[str], raw: bool
) -> Values | None:
    """The results, as shown, with the axis's input set to x. None if any is undefined there."""
    try:
        values = results(problem.changed(axis.key, x).option, side, keys)
    except InputError:
        return None
    return None if None in values.values() else scaled(values, raw)


def spaced(low: float, high: float, count: int) -> list[float]:
    """Evenly, and cleared of float noise: 0.3, not 0.30000000000000004."""
    places = 12 - floor(log10(high - low))
    inner = (low + (high - low) * (index / (count - 1)) for index in range(1, count - 1))
    return [low + 0.0, *(round(value, places) + 0.0 for value in inner), high + 0.0]
