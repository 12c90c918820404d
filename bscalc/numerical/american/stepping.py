"""The arithmetic on one interval's nodes: steps back in time, interpolation and kinks.

`grid` explains the scheme and its symbols.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bscalc.numerical.american.layout import Array

_CACHED = 12_000  # nodes that are stepped together: few enough to stay in the processor's cache
_BLOCK = 16  # steps whose exercise values come from one product of matrices
_WEIGHTS: Array = np.array([1, 4, 1]) / 6


class Nodes(NamedTuple):
    """A row of nodes for each option, at one moment."""

    h: Array
    z: Array  # Z at each node, rising
    values: Array  # U

    @property
    def growth(self) -> Array:
        """1/(6μ), by which W outgrows U at each step."""
        growth: Array = (2 + np.cosh(self.h / 2)) / 3
        return growth


class ExerciseValue(NamedTuple):
    """U on exercise, which is slope·Z + cash. Each has a column for each moment."""

    slope: Array
    cash: Array

    def at(self, z: Array) -> Array:
        return self.slope * z + self.cash


def leap_back(nodes: Nodes, steps: int, spare: int) -> Nodes:
    """Go back through an interval with no exercise. All its steps together are one weighted mean,
    which uses up the `spare` nodes at each edge."""
    bell = _combine_weights(steps, spare)
    bell = np.pad(bell, spare - len(bell) // 2)
    root = np.sqrt(nodes.z)  # e^(x/2), but for a constant
    w = np.array([np.correlate(row, bell) for row in nodes.values / root])
    values = w * root[:, spare:-spare] / nodes.growth**steps
    return Nodes(nodes.h, nodes.z[:, spare:-spare], values)


@lru_cache(maxsize=256)
def _combine_weights(steps: int, reach: int) -> Array:
    """Return the weights of that many steps together, as far as `reach` nodes on each side.

    An FFT would be quicker, but its noise would swamp the tails, where a call's value can be vast.
    """
    if steps == 1:
        return _WEIGHTS
    half = _combine_weights(steps // 2, reach)
    bell: Array = np.convolve(half, half)
    if steps % 2:
        bell = np.convolve(bell, _WEIGHTS)
    extra = max(len(bell) // 2 - reach, 0)
    return bell[extra : len(bell) - extra]


def step_back(nodes: Nodes, exercise: ExerciseValue, idle_steps: NDArray[np.intp]) -> Nodes:
    """Go back through an interval a step at a time. Each row may exercise after its idle steps."""
    (count, width), steps = nodes.z.shape, exercise.slope.shape[1]
    root, growth = np.sqrt(nodes.z), nodes.growth ** np.arange(1, steps + 1)
    w, together = nodes.values / root, max(_CACHED // width, 2)
    for first in range(0, count, together):
        rows = slice(first, first + together)
        idle = int(idle_steps[rows].min())
        factors = np.stack([each[rows, idle:] * growth[rows, idle:] for each in exercise], axis=2)
        floors = _exercise_values(factors, np.stack([root[rows], 1 / root[rows]], axis=1))
        w[rows] = _step_rows(w[rows], growth[rows], floors, idle)
    return nodes._replace(values=w * root / growth[:, -1:])


def _step_rows(start: Array, growth: Array, floors: Iterator[Array], idle: int) -> Array:
    """Step a few rows, laid end to end so that one NumPy call serves them all.

    At a row's edges the value is stock plus cash, so U stays as it is unless exercise is better.
    """
    w = start.ravel()
    edges = np.arange(w.size).reshape(start.shape)[:, [0, -1]].ravel()
    for step, edge_values in enumerate(growth.T.repeat(2, axis=1) * w[edges]):
        w = np.correlate(w, _WEIGHTS, "same")
        w[edges] = edge_values
        if step >= idle:
            np.maximum(w, next(floors), out=w)
    return w.reshape(start.shape)


def _exercise_values(factors: Array, shapes: Array) -> Iterator[Array]:
    """Yield W on exercise, a step at a time: each row's two factors times its two shapes."""
    count, steps, _ = factors.shape
    width = shapes.shape[2]
    block = np.empty((_BLOCK * max(_CACHED // (count * width), 1), count, width))
    for first in range(0, steps, len(block)):
        part = block[: steps - first]
        np.matmul(factors[:, first : first + len(part)], shapes, out=part.transpose(1, 0, 2))
        yield from part.reshape(len(part), -1)


def interpolate(nodes: Nodes, z: Array) -> Array:
    """Return U at other prices, from a cubic in Z through the four nearest nodes.

    Beyond the nodes the value is stock plus cash, so there the cubic gives way to a straight line.
    """
    count, width = nodes.z.shape
    place = np.nan_to_num(np.log(np.maximum(z, 0) / nodes.z[:, :1]) / nodes.h)
    nearest = place.clip(1, width - 3).astype(int) + width * np.arange(count)[:, None]
    a, b, c, d = (nodes.values.take(nearest + offset) for offset in (-1, 0, 1, 2))
    # Newton's divided differences, with the four nodes at u = 1/g, 1, g and g².
    u, g = z / nodes.z.take(nearest), np.exp(nodes.h)
    low, slope, high = (b - a) / (1 - 1 / g), (c - b) / (g - 1), (d - c) / (g * g - g)
    curve = (slope - low) / (g - 1 / g)
    twist = ((high - slope) / (g * g - 1) - curve) / (g * g - 1 / g)
    is_inside = abs(place - (width - 1) / 2) < width / 2
    bend = np.where(is_inside, (u - g) * (curve + (u - 1 / g) * twist), 0)
    values: Array = b + (u - 1) * (slope + bend)
    return values


def take_greater(these: Array, those: Array) -> Array:
    """Return the greater at each node, corrected so that it does not matter where a kink falls."""
    gaps = these - those
    greater: Array = np.maximum(these, those) + correct_kinks(gaps, gaps)
    return greater


def correct_kinks(place: Array, gaps: Array) -> Array:
    """Return what gives the nodes the area and the centre of a curve that has kinks between them.

    The curve changes from one smooth piece to another where `place` passes 0. `gaps` are the
    piece where `place` is positive, less the other. Kinks beside an edge are left alone.
    """
    rows, found = np.nonzero((place[:, 2:-3] > 0) != (place[:, 3:-2] > 0))
    left, right = (rows, found + 2), (rows, found + 3)
    f = place[left] / (place[left] - place[right])  # how far the kink is from left to right
    jump = (gaps[right] - gaps[left]) * np.sign(place[right] - place[left])  # in the slope
    area, shift = jump * (f * f - f + 1 / 6) / 2, jump * f * (f - 0.5) * (f - 1) / 3
    correction = np.zeros_like(gaps)
    correction[left] += (1 - f) * area + shift
    correction[right] += f * area - shift
    return correction
