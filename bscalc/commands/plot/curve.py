"""A result as a function of one input."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import NO_CARRY, Side
from bscalc.core.sensitivities import Values
from bscalc.numerical.american.method import Purpose
from bscalc.problem.model import Problem
from bscalc.questions.axes import Axis, vary_input
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome, collect_warnings
from bscalc.results.quantities import scale_for_display
from bscalc.text.messages import Message

_AT_ONCE = 128  # points
Sample = tuple[float, Values | None]  # an input, and the results there as they are shown, if any


class Curve(NamedTuple):
    problem: Problem
    side: Side
    axis: Axis
    keys: Sequence[str]
    raw: bool
    samples: Sequence[Sample] = ()
    warnings: Sequence[Message] = ()

    @property
    def defined(self) -> list[tuple[float, Values]]:
        return [(x, values) for x, values in self.samples if values]


def sampled(curve: Curve, xs: Sequence[float], purpose: Purpose) -> Curve:
    """The curve with these samples in place of its own."""
    problems = vary_input(curve.problem, curve.axis.key, xs)
    found = compute_outcomes(
        [(each.option, curve.side) for each in problems.values()], curve.keys, purpose
    )
    shown = {
        x: scale_for_display(each.values, curve.raw)
        for x, each in zip(problems, found, strict=True)
        if isinstance(each, Outcome) and None not in each.values.values()
    }
    return curve._replace(samples=[(x, shown.get(x)) for x in xs], warnings=collect_warnings(found))


def traced(
    curve: Curve, xs: Sequence[float], purpose: Purpose, on_progress: Callable[[float], None]
) -> Curve:
    pieces = []
    for start in range(0, len(xs), _AT_ONCE):
        pieces.append(sampled(curve, xs[start : start + _AT_ONCE], purpose))
        on_progress(min((start + _AT_ONCE) / len(xs), 1))
    samples = [each for piece in pieces for each in piece.samples]
    curve = curve._replace(
        samples=samples, warnings=next((each.warnings for each in pieces if each.warnings), ())
    )
    if not curve.defined:
        raise InputError(
            f"{curve.keys[0]} has no value anywhere here. Change the inputs, or --from and --to."
        )
    return curve


def today_on(curve: Curve) -> Sample:
    return sampled(curve, [curve.problem.value_of(curve.axis.key)], "answer").samples[0]


def payoff_line(curve: Curve) -> Sequence[Sample]:
    """To go beside a price against the spot or the strike. Other curves have none."""
    if curve.keys[0] != "price" or curve.axis.key not in ("spot", "strike"):
        return []
    expired = replace(curve.problem.option, years=0, carry=NO_CARRY)
    at_expiry = curve._replace(problem=curve.problem._replace(option=expired))
    return sampled(at_expiry, [x for x, _ in curve.samples], "sketch").samples
