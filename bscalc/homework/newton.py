"""Implied vol by plain Newton-Raphson, as it is taught. Unlike the core's method, it can fail."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from bscalc.core.errors import NoImpliedVolError
from bscalc.core.option import Option, Side
from bscalc.homework.lines import Step, step
from bscalc.results.compute import compute_results
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import percent, trimmed
from bscalc.text.phrases import counted

START = 0.5
STEPS = 10

# Relative sizes of the next step. Below the first it counts as converged; below the second,
# further rows would only repeat the last.
_CONVERGED = 1e-8
_SETTLED = 1e-13
_RUNAWAY_VOL = 1e6


class Iteration(NamedTuple):
    vol: float
    price: float
    vega: float
    error: float

    @property
    def step(self) -> float:
        return -self.error / self.vega if self.vega else inf if self.error else 0.0


class Newton(NamedTuple):
    iterations: list[Iteration]  # the start, and then one for each step
    failure: str | None

    @property
    def vol(self) -> float:
        return self.iterations[-1].vol

    def steps(self, raw: bool) -> Iterator[Step]:
        """Yield a line for each step, with vega in the unit in which the results show it."""
        formula = newton_formula(raw)
        for number, (row, following) in enumerate(pairwise(self.iterations), 1):
            vega = QUANTITIES["vega"].scaled(row.vega, raw) or 0.0
            numbers = {"σ": trimmed(row.vol), "error": trimmed(row.error), "vega": trimmed(vega)}
            yield step(f"newton_{number}", "σ", formula, numbers, following.vol)

    def converged_vol(self) -> float:
        if self.failure:
            raise NoImpliedVolError(
                f"Newton's method from a vol of {percent(self.iterations[0].vol)} {self.failure}. "
                "Leave out --method newton, and any --start or --steps: "
                "the default method always converges."
            )
        return self.vol


def newton_formula(raw: bool) -> str:
    return "σ - error/vega" if raw else "σ - error/(100·vega)"


def newton(option: Option, side: Side, price: float, start: float, steps: int) -> Newton:
    iterations: list[Iteration] = []
    vol = start
    for number in range(1, steps + 2):
        values = compute_results(replace(option, vol=vol), side, ["price", "vega"])
        value = values["price"] or 0.0
        iterations.append(last := Iteration(vol, value, values["vega"] or 0.0, value - price))
        if abs(last.step) <= (_SETTLED if number <= steps else _CONVERGED) * vol:
            return Newton(iterations, None)
        vol += last.step
        if number <= steps and not 0 < vol < _RUNAWAY_VOL:
            where = f"to a vol of {trimmed(vol, 4)}" if abs(vol) < _RUNAWAY_VOL else "off the scale"
            return Newton(iterations, f"diverges: step {number} overshoots {where}")
    return Newton(iterations, f"has not converged after {counted(steps, 'step')}")
