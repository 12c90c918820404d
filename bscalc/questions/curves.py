"""A result as a function of one input."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import exp, isfinite, sqrt
from typing import NamedTuple

from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import DAYS_PER_YEAR, NO_CARRY, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.given.problem import Problem
from bscalc.results.values import cost_of, results, scaled
from bscalc.text.figures import echoed
from bscalc.text.ticks import round_range

_PRICES_A_CURVE = 60_000  # European ones


Sample = tuple[float, Values | None]  # an input, and the results there as they are shown, if any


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


class Curve(NamedTuple):
    problem: Problem
    side: Side
    axis: Axis
    keys: Sequence[str]
    raw: bool
    samples: list[Sample]

    @property
    def defined(self) -> list[tuple[float, Values]]:
        return [(x, values) for x, values in self.samples if values]


def curve_of(
    problem: Problem,
    side: Side,
    axis: Axis,
    keys: Sequence[str],
    xs: Sequence[float],
    raw: bool,
    on_progress: Callable[[float], None],
) -> Curve:
    curve = Curve(problem, side, axis, keys, raw, [])
    for x in xs:
        curve.samples.append(_sample(curve, x))
        on_progress(len(curve.samples) / len(xs))
    if not curve.defined:
        raise InputError(
            f"{keys[0]} has no value anywhere in this range. Change the inputs, or --from and --to."
        )
    return curve


def today_on(curve: Curve) -> Sample:
    return _sample(curve, curve.problem.value_of(curve.axis.key))


def payoff_line(curve: Curve) -> list[Sample]:
    """To go beside a price against the spot or the strike. Other curves have none."""
    if curve.keys[0] != "price" or curve.axis.key not in ("spot", "strike"):
        return []
    expired = replace(curve.problem.option, years=0, carry=NO_CARRY)
    at_expiry = curve._replace(problem=curve.problem._replace(option=expired))
    return [_sample(at_expiry, x) for x, _ in curve.samples]


def _sample(curve: Curve, x: float) -> Sample:
    try:
        values = results(curve.problem.changed(curve.axis.key, x).option, curve.side, curve.keys)
    except InputError:
        return x, None
    return x, None if None in values.values() else scaled(values, curve.raw)
