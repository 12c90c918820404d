"""The American price from its boundary B. On a put with a strike of 1, early exercise adds

    ∫ [r·e^(-rs)·N(-d-) - q·S·e^(-qs)·N(-d+)] ds  over 0..T,    d± = d±(s, S/B(T - s)).

That is the interest earned on the strike, less the yield given up, while S is below B.
A call is priced as a put: Call(S, K, r, q) = Put(K, S, q, r).
"""

from functools import cache
from itertools import pairwise
from math import cos, erfc, exp, log, pi, sin, sqrt
from operator import mul
from typing import NamedTuple

from bscalc.numerical.american.boundary import (
    Depths,
    Put,
    count_nodes,
    interpolate_boundary,
    interpolation_weights,
    solve_boundary,
)
from bscalc.numerical.american.method import (
    Value,
    exercise_rates,
    exercised,
    pays_between_dividends,
)
from bscalc.numerical.market import Market
from bscalc.numerical.quadrature import gauss_legendre

_POINTS = 64
_SQRT_HALF, _SQRT_TWO_PI = sqrt(0.5), sqrt(2 * pi)
_REACH = 6.0  # standard deviations

_Point = tuple[float, float, list[float]]  # s, ds, and the weights for y(T - s)²


class Integral(NamedTuple):
    """The method for one boundary and no cash dividends."""

    market: Market
    in_a_chain: bool  # whether to share boundaries with options that differ only in strike and vol

    def value(self, market: Market) -> Value | None:
        """Price that market or one close to it. Return None if it would have two boundaries."""
        put, has_boundary = self._as_put(market), market.american and pays_between_dividends(market)
        if has_boundary and put.rate < 0:
            return None
        is_call = market.sign > 0
        spot, size = (market.strike, market.spot) if is_call else (market.spot, market.strike)
        spot /= size
        value = _price_european(put, spot)
        if has_boundary:
            depths = self._find_depths(put)
            if spot <= put.limit * exp(-depths[-1]):
                return exercised(market)
            more = _integrate_premium(put, depths, spot)
            value = Value(
                value.price + more.price, value.delta + more.delta, value.gamma + more.gamma
            )
        if is_call:
            delta = value.price - spot * value.delta
            return Value(size * value.price, delta, value.gamma * spot * spot / size)
        return Value(size * value.price, value.delta, value.gamma / size)

    def boundary(self) -> float:
        put, strike = self._as_put(self.market), self.market.strike
        level = put.limit * exp(-self._find_depths(put)[-1])
        return strike / level if self.market.sign > 0 else strike * level

    def _as_put(self, market: Market) -> Put:
        # A bump does not change these.
        nodes = count_nodes(*exercise_rates(self.market), market.years)
        return Put(*exercise_rates(market), market.vol, market.years, nodes)

    def _find_depths(self, put: Put) -> Depths:
        return interpolate_boundary(put) if self.in_a_chain else solve_boundary(put)


def _price_european(put: Put, spot: float) -> Value:
    rate, payout, vol, years = put.rate, put.payout, put.vol, put.years
    stdev, factor = vol * sqrt(years), exp(-payout * years)
    plus = (log(spot) + (rate - payout) * years) / stdev + stdev / 2
    delta = -factor * erfc(plus * _SQRT_HALF) / 2
    cash = exp(-rate * years) * erfc((plus - stdev) * _SQRT_HALF) / 2
    gamma = factor * exp(-plus * plus / 2) / (spot * stdev * _SQRT_TWO_PI)
    return Value(cash + spot * delta, delta, gamma)


def _integrate_premium(put: Put, depths: Depths, spot: float) -> Value:
    """Return the premium and its two derivatives in the spot, which is above the boundary."""
    rate, payout, vol = put.rate, put.payout, put.vol
    squares, height = [y * y for y in depths], log(spot / put.limit)
    span, points = _place_points(put, height + depths[-1])
    value = delta = gamma = 0.0
    for share, step, weights in points:
        s, ds = share * span, step * span
        stdev = vol * sqrt(s)
        depth = sqrt(abs(sum(map(mul, weights, squares))))
        plus = (height + depth + (rate - payout) * s) / stdev + stdev / 2
        minus = plus - stdev
        interest, income = rate * exp(-rate * s) * ds, payout * exp(-payout * s) * ds
        below = income * erfc(plus * _SQRT_HALF) / 2
        value += interest * erfc(minus * _SQRT_HALF) / 2 - spot * below
        on_cash = interest * exp(-minus * minus / 2) / (spot * stdev * _SQRT_TWO_PI)
        on_stock = income * exp(-plus * plus / 2) / (stdev * _SQRT_TWO_PI)
        delta += on_stock - on_cash - below
        gamma += (on_cash * plus - on_stock * minus) / stdev
    return Value(value, delta, gamma / spot)


def _place_points(put: Put, distance: float) -> tuple[float, list[_Point]]:
    """Return a length of time, and the quadrature's points as fractions of it.

    Where the drift far outweighs the vol, the integrand is a narrow step at the time that the spot
    takes to drift to the boundary, or away from it. The range is then cut around the step.
    """
    if put.horizon == put.years:
        return put.years, _span_whole_range(put.nodes)
    drift = abs(put.rate - put.payout - put.vol**2 / 2) + 1e-300
    arrival, blur = distance / drift, (_REACH * put.vol / drift) ** 2
    width = sqrt(blur * arrival) + blur
    cuts = (0.0, arrival - width, arrival, arrival + width, put.years - put.horizon, put.years)
    ends = sorted({min(max(each, 0.0), put.years) for each in cuts})
    spans = [
        (low + (high - low) * share, (high - low) * step)
        for low, high in pairwise(ends)
        for share, step, _ in _span_whole_range(put.nodes)
    ]
    roots = (sqrt(min(abs(put.years - s) / put.horizon, 1.0)) for s, _ in spans)
    return 1.0, [
        (s, ds, interpolation_weights(root, put.nodes))
        for (s, ds), root in zip(spans, roots, strict=True)
    ]


@cache
def _span_whole_range(nodes: int) -> list[_Point]:
    """Place points at s/T = sin²(πx²/2), which crowds them towards today, where gamma needs
    them."""
    angles = [(pi * x * x / 2, pi * x * weight) for x, weight in gauss_legendre(_POINTS)]
    return [
        (sin(a) ** 2, sin(2 * a) * step, interpolation_weights(cos(a), nodes)) for a, step in angles
    ]
