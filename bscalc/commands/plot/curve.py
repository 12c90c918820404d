"""A result as a function of one input."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import NO_CARRY, Side
from bscalc.core.sensitivities import Values
from bscalc.given.problem import Problem
from bscalc.questions.axes import Axis
from bscalc.results.values import results, scaled

Sample = tuple[float, Values | None]  # an input, and the results there as they are shown, if any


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
