"""The exercise boundary of a put, from the integral equation of Andersen, Lake and Offengenden.

The strike is 1, since the boundary scales with it. With τ left, the boundary B(τ) starts from
X = min(1, r/q), and smooth pasting makes it B = N/D, where

    N = e^(-rτ)·n(d-)/(σ√τ) + r∫e^(-rs)·n(d-)/(σ√s) du
    D = e^(-qτ)·[N(d+) + n(d+)/(σ√τ)] + q∫e^(-qs)·[N(d+) + n(d+)/(σ√s)] du

Here d±(s, z) = [ln z + (r - q)·s]/(σ√s) ± σ√s/2. Inside the integrals u runs over 0..τ, s = τ - u
and z = B(τ)/B(u); outside them s = τ and z = B(τ). The unknown is the depth y = ln(X/B) at
Chebyshev nodes in √τ. Its square is what is interpolated, being the smoother.

The paper iterates B = N/D, which diverges where the drift outweighs the vol. Newton's method on
all the nodes at once does not, and takes half the steps.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from math import cos, erfc, exp, expm1, floor, inf, log, pi, prod, sin, sqrt
from operator import mul
from typing import NamedTuple

from bscalc.numerical.american.linear import factorize, solve_factorized
from bscalc.numerical.quadrature import gauss_legendre
from bscalc.numerical.roots import find_root

_SETTLED = 3e-5  # a step, over σ√τ, after which the error is below that of the nodes
_MOST_STEPS = 60  # about five are needed
_STALE = 0.03  # after a step larger than this, over σ√τ, the Jacobian is worked out again
# The boundary nears its perpetual level like e^(-λτ). Past this λτ it has arrived, and the nodes
# are better spent on the time before.
_ARRIVED = 12.0
_RUNG = 0.25  # the gap in ln σ between the boundaries that a chain shares

_SQRT_HALF, _HALF_SQRT_PI = sqrt(0.5), sqrt(pi) / 2


class Put(NamedTuple):
    """All that the boundary depends on."""

    rate: float
    payout: float
    vol: float
    years: float
    nodes: int

    @property
    def limit(self) -> float:
        """X, the boundary at expiry."""
        return self.rate / self.payout if self.payout > self.rate else 1.0

    @property
    def fading(self) -> float:
        """λ, the rate at which the boundary nears its perpetual level."""
        return self.rate + ((self.rate - self.payout) / self.vol - self.vol / 2) ** 2 / 2

    @property
    def horizon(self) -> float:
        """The time that the nodes span."""
        return self.years if self.fading * self.years <= _ARRIVED else _ARRIVED / self.fading


Depths = Sequence[float]  # y at each node but the first, where it is 0


@cache
def _roots(nodes: int) -> list[float]:
    """Return √(τ/horizon) at each node but the first."""
    return [(1 - cos(pi * index / nodes)) / 2 for index in range(1, nodes + 1)]


def count_nodes(rate: float, payout: float, years: float) -> int:
    """Choose enough nodes for a price good to 4e-6 on 100. More interest at stake needs more."""
    stake = max(rate, abs(payout)) * years
    if stake < 0.01:
        return 10
    return 12 if stake < 0.2 else 16


def interpolation_weights(root: float, nodes: int) -> list[float]:
    """Return what each depth² counts for at √(τ/horizon) = root, by the barycentric formula."""
    terms = [
        (-1) ** index / (root - node or 1e-300) for index, node in enumerate([0.0, *_roots(nodes)])
    ]
    terms[0], terms[-1] = terms[0] / 2, terms[-1] / 2
    total = sum(terms)
    return [term / total for term in terms[1:]]


@lru_cache(maxsize=512)
def solve_boundary(put: Put) -> Depths:
    """Find the depth at each node, by Newton's method on all of them at once."""
    nodes = list(_prepare_terms(put))
    depths = [_guess_depth(put, put.horizon * root * root) for root in _roots(put.nodes)]
    stdev, size, last_size = put.vol * sqrt(put.horizon), inf, inf
    for _ in range(_MOST_STEPS):
        errors, slopes = _measure_errors(nodes, depths, put.limit)
        if size > _STALE or size > last_size / 4:
            factors = factorize(_build_jacobian(slopes, depths))
        steps = solve_factorized(factors, errors)
        # A step may not take a depth through 0, where its square would hide the sign.
        depths = [min(max(y - step, y / 3), 3 * y) for y, step in zip(depths, steps, strict=True)]
        size, last_size = max(map(abs, steps)) / stdev, size
        if size < _SETTLED:
            return depths
    raise ArithmeticError("the boundary did not settle")


def interpolate_boundary(put: Put) -> Depths:
    """Interpolate in ln σ between six boundaries at fixed vols, which a whole expiry shares."""
    place = log(put.vol) / _RUNG
    rungs = range(floor(place) - 2, floor(place) + 4)
    weights = [prod((place - k) / (rung - k) for k in rungs if k != rung) for rung in rungs]
    ladder = [_solve_rung(put._replace(vol=exp(rung * _RUNG))) for rung in rungs]
    return [exp(sum(map(mul, weights, logs))) for logs in zip(*ladder, strict=True)]


@lru_cache(maxsize=2048)
def _solve_rung(put: Put) -> list[float]:
    return list(map(log, solve_boundary(put)))


def _guess_depth(put: Put, years: float) -> float:
    """Return Barone-Adesi and Whaley's depth, which is good to some 10%."""
    rate, payout, vol = put.rate, put.payout, put.vol
    stdev, limit = vol * sqrt(years), put.limit
    interest, income = -expm1(-rate * years), -expm1(-payout * years)
    slant = (rate - payout) / vol**2 - 0.5
    pull = 2 / vol**2 * (rate / interest if interest else 1 / years)
    power = slant + sqrt(slant * slant + pull)

    def mismatch(depth: float) -> float:
        spot = limit * exp(-depth)
        plus = (log(limit) - depth + (rate - payout) * years) / stdev + stdev / 2
        stock = spot * (income + (1 - income) * erfc(-plus * _SQRT_HALF) / 2)
        cash = interest + (1 - interest) * erfc((stdev - plus) * _SQRT_HALF) / 2
        return (1 + power) * stock - power * cash

    near, far = (0.0, mismatch(0.0)), (stdev, mismatch(stdev))
    while far[1] > 0:
        near, far = far, (far[0] + stdev, mismatch(far[0] + stdev))
    # Where X = 1 it is short by about 5%.
    return find_root(mismatch, near, far, 0.01 * stdev) * (1.05 if limit == 1 else 1)


class _Rule(NamedTuple):
    """One node's integral, with s = τ·sin²θ to make it smooth. No option changes this."""

    times: list[tuple[float, float]]  # s and du, as shares of the horizon
    weights: list[list[float]]  # for y(u)², by point and then node
    by_node: list[tuple[float, ...]]  # the same, by node and then point


@cache
def _build_rules(nodes: int) -> list[_Rule]:
    rules = []
    for root in _roots(nodes):
        count = nodes if root < 0.3 else nodes + nodes // 4 * 2  # a short range needs fewer points
        angles = [(pi / 2 * x, pi / 2 * weight) for x, weight in gauss_legendre(count)]
        times = [((root * sin(a)) ** 2, root * root * sin(2 * a) * step) for a, step in angles]
        weights = [interpolation_weights(root * cos(angle), nodes) for angle, _ in angles]
        rules.append(_Rule(times, weights, list(zip(*weights, strict=True))))
    return rules


class _Term(NamedTuple):
    """What stays fixed in one term of N and of D."""

    weights: list[float]  # for y(u)²
    scale: float  # 1/(σ√(2s))
    minus: float  # the rest of -d-/√2
    plus: float  # and of -d+/√2
    in_top: float  # its factor in N
    in_bottom: float  # and in D


_Slopes = tuple[float, list[float]]  # of one node's error: in its own y, and in each y(u)²


def _prepare_terms(put: Put) -> Iterator[list[_Term]]:
    """Yield for each node the points of its integral, and then the term outside it."""
    rate, payout, vol = put.rate, put.payout, put.vol
    horizon, nothing = put.horizon, [0.0] * put.nodes

    def term(weights: list[float], s: float, lift: float, top: float, bottom: float) -> _Term:
        stdev = vol * sqrt(s)
        scale, half = _SQRT_HALF / stdev, _SQRT_HALF * stdev / 2
        centre = -(lift + (rate - payout) * s) * scale
        top, bottom = top * scale * exp(-rate * s), bottom * exp(-payout * s)
        return _Term(weights, scale, centre + half, centre - half, top, bottom)

    for root, rule in zip(_roots(put.nodes), _build_rules(put.nodes), strict=True):
        inside = [
            term(weights, horizon * s, 0.0, rate * horizon * du, payout * horizon * du)
            for (s, du), weights in zip(rule.times, rule.weights, strict=True)
        ]
        yield [*inside, term(nothing, horizon * root * root, log(put.limit), 1.0, 1.0)]


def _measure_errors(
    nodes: list[list[_Term]], depths: Depths, limit: float
) -> tuple[list[float], list[_Slopes]]:
    """Return ln(N/D) - ln B at each node, and its slopes."""
    squares, errors, slopes = [y * y for y in depths], [], []
    for depth, terms in zip(depths, nodes, strict=True):
        top = bottom = 0.0
        parts = []
        for weights, scale, minus, plus, in_top, in_bottom in terms:
            earlier = sqrt(abs(sum(map(mul, weights, squares))))
            gap = (depth - earlier) * scale
            minus += gap
            in_top *= exp(-minus * minus)
            top += in_top
            if in_bottom:
                plus += gap
                density = in_bottom * scale * exp(-plus * plus)
                bottom += in_bottom * erfc(plus) * _HALF_SQRT_PI + density
                in_bottom = density * (1 + 2 * plus * scale)
            parts.append((2 * minus * scale * in_top, in_bottom, earlier or 1.0))
        errors.append(depth + log(top / bottom / limit))
        own = 1 + sum([b / bottom - a / top for a, b, _ in parts])
        slopes.append((own, [(a / top - b / bottom) / earlier for a, b, earlier in parts]))
    return errors, slopes


def _build_jacobian(slopes: list[_Slopes], depths: Depths) -> list[list[float]]:
    rows = []
    for index, ((own, at_points), rule) in enumerate(
        zip(slopes, _build_rules(len(depths)), strict=True)
    ):
        pairs = zip(depths, rule.by_node, strict=True)
        rows.append([y * sum(map(mul, weights, at_points)) for y, weights in pairs])
        rows[index][index] += own
    return rows
