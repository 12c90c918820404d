"""Results from ever finer grids, until their own estimate of the error is small enough.

Two levels together cancel the leading error (Richardson), and the gap between two such
extrapolations estimates what is left. The gap between two plain levels is no guide.
"""

from collections.abc import Sequence
from math import exp, expm1, inf, log, sqrt
from typing import NamedTuple

from bscalc.numerical.american.method import (
    Gaps,
    Purpose,
    Slope,
    Value,
    exercised,
    may_be_exercised_today,
    pays_between_dividends,
)
from bscalc.numerical.american.requests import GridRequest, Profile
from bscalc.numerical.american.tasks import Task
from bscalc.numerical.market import Market

PRICE_ACCURACY, DELTA_ACCURACY = 2e-6, 1e-4  # as promised; the first is a share of the spot
_MOST_STDEV = 8.0  # beyond this, neighbouring nodes are too far apart
_MOST_ZOOMS = 7
_WIDE_STDEV = 0.9
_ROUNDING = 1e-11  # of the spot and the strike: the most that thousands of steps can leave


class Bump(NamedTuple):
    """One input, moved each way by `size`."""

    up: Market
    down: Market
    size: float
    tolerance: float  # in the slope


def compute_grid_value(market: Market, purpose: Purpose) -> Task[Value]:
    """Price on the grid, zooming in until no boundary lies among the nodes that give the Greeks."""
    request = first_request(market)
    while 0 < request.zooms < _MOST_ZOOMS:
        (profile,) = yield [request]
        if len(set(_mark_exercised(market, profile)[1:-1])) == 1:
            break
        request = request._replace(zooms=request.zooms + 1)
    tolerance = None if purpose == "sketch" else price_accuracy(market)
    return (yield from refine(request, tolerance, DELTA_ACCURACY))


def price_accuracy(market: Market) -> float:
    return PRICE_ACCURACY * max(market.spot, market.strike / 3)


def first_request(market: Market) -> GridRequest:
    """Choose the coarsest grid that is worth trying."""
    if market.stdev > _MOST_STDEV:
        raise OverflowError
    if not (market.american and pays_between_dividends(market)):
        return GridRequest(market, "on ex-dates" if market.american else "at expiry", 2, zooms=0)
    level = _coarsest_stepped(market)
    if not may_be_exercised_today(market):
        return GridRequest(market, "at any time", level, zooms=0)
    # Beside a boundary, the value takes its shape within (σ/drift)² years.
    shapes = max(_first_interval(market) * (market.drift / market.vol) ** 2, 1.0)
    zooms = min(2 + round(log(shapes, 8)), _MOST_ZOOMS)
    return GridRequest(market, "at any time", level, zooms)


def _coarsest_stepped(market: Market) -> int:
    """A wide spread of prices sets the nodes so far apart that levels may agree by chance."""
    return 1 if market.stdev < _WIDE_STDEV else 2


def _finest_level(request: GridRequest) -> int:
    """A grid with no exercise between ex-dates is cheap, so it can go further."""
    return 3 + _coarsest_stepped(request.market) if request.exercise == "at any time" else 5


def refine(request: GridRequest, in_price: float | None, in_delta: float = inf) -> Task[Value]:
    """Go up from the request's level until the error is within the tolerances.

    With no tolerance for the price, just two levels are used.
    """
    level, gaps = request.level + (1 if in_price is None else 2), Gaps()
    profiles = yield [request._replace(level=each) for each in range(request.level, level + 1)]
    best = _combine_levels(request, profiles[-2], profiles[-1])
    while in_price is not None:
        before = _combine_levels(request, profiles[-3], profiles[-2])
        gaps = Gaps(
            abs(best.price - before.price),
            abs(best.delta - before.delta),
            abs(best.gamma - before.gamma),
        )
        if not (gaps.price > in_price or gaps.delta > in_delta):
            break
        if level == _finest_level(request):
            # The gap is the error of the coarser of the two. The finer has under a third of that.
            gaps = gaps._replace(
                are_too_wide=gaps.price > 3 * in_price or gaps.delta > 3 * in_delta
            )
            break
        level += 1
        profiles += yield [request._replace(level=level)]
        best = _combine_levels(request, profiles[-2], profiles[-1])
    if request.zooms and _mark_exercised(request.market, profiles[-1])[profiles[-1].middle]:
        return exercised(request.market)
    return best._replace(gaps=gaps, zooms=request.zooms)


def compute_grid_slopes(
    request: GridRequest, bumps: Sequence[Bump], purpose: Purpose
) -> Task[list[Slope]]:
    """Return the slope of the price across each bump, from two levels, or three if those differ.

    The bumped markets all use the request's grids, so that their errors are alike. Ex-dates make
    a chain dear, so there the grids start coarser.
    """
    starts_fine = purpose == "answer" or (purpose == "chain" and not request.market.dividends)
    first = request.level + (1 if starts_fine else 0)
    last = first + (1 if purpose == "sketch" else 2)
    slopes: dict[Bump, list[float]] = {each: [] for each in bumps}
    for level in range(first, last + 1):
        unsettled = [each for each in bumps if _last_gap(slopes[each]) > each.tolerance]
        if not unsettled:
            break
        markets = [market for each in unsettled for market in (each.up, each.down)]
        profiles = yield [request._replace(market=market, level=level) for market in markets]
        for each, up, down in zip(unsettled, profiles[::2], profiles[1::2], strict=True):
            slopes[each].append((up.value() - down.value()) / (2 * each.size))
    return [Slope(_extrapolate(request, *slopes[x][-2:]), _last_gap(slopes[x])) for x in bumps]


def _last_gap(slopes: Sequence[float]) -> float:
    return abs(slopes[-1] - slopes[-2]) if len(slopes) > 1 else inf


def find_grid_boundary(market: Market, purpose: Purpose) -> Task[float | None]:
    """Search ever narrower ranges of the spot for the exercise boundary.

    A coarse grid exercises too soon, so it cannot miss a boundary. Finer ones confirm it.
    """
    cash, request = market.spot - market.lognormal_part, first_request(market)
    part = market.strike - cash  # the lognormal part at the best guess so far
    if part <= 0 or not request.zooms:
        return None
    stdev = market.vol * sqrt(_first_interval(market))
    widest = min((8 + market.stdev) * market.stdev, 300 * stdev)
    finest = max(request.zooms + 1, round(2 * log(60 * stdev, 8)))  # for nodes some 0.07% apart
    stages = [
        request._replace(level=1, zooms=request.zooms - 1, spread=widest),
        request._replace(level=2, spread=1.5 * stdev),
    ]
    if purpose != "sketch":
        stages.append(request._replace(level=3, zooms=finest, spread=stdev / 5))
    for stage in stages:
        there = market._replace(spot=part + cash)
        (profile,) = yield [stage._replace(market=there)]
        marks = _mark_exercised(there, profile)[:: market.sign]  # from out of the money to in
        if True not in marks:
            return None
        # Exercise at the steps alone moves the boundary out by h/3, and the first node that is
        # exercised lies half a node inside that.
        part *= exp(market.sign * profile.h * (marks.index(True) - profile.middle - 1 / 6))
    return part + cash


def _first_interval(market: Market) -> float:
    return market.dividends[0].years if market.dividends else market.years


def _extrapolate(request: GridRequest, coarse: float, fine: float) -> float:
    """Cancel the error, which goes as Δt with exercise at any time, and otherwise as Δt²."""
    return fine + (fine - coarse) / (3 if request.exercise == "at any time" else 15)


def _mark_exercised(market: Market, profile: Profile) -> list[bool]:
    """Say of each node whether the option is worth no more there than exercise pays."""
    marks, part = [], market.lognormal_part
    for nodes_up, value in enumerate(profile.values, -profile.middle):
        spot = market.spot + part * expm1(profile.h * nodes_up)
        payoff = market.payoff(spot)
        marks.append(payoff > 0 and payoff >= value - _ROUNDING * (spot + market.strike))
    return marks


def _combine_levels(request: GridRequest, coarse: Profile, fine: Profile) -> Value:
    part = request.market.lognormal_part
    rough, better = _differentiate(coarse, part), _differentiate(fine, part)
    return Value(
        _extrapolate(request, rough.price, better.price),
        _extrapolate(request, rough.delta, better.delta),
        _extrapolate(request, rough.gamma, better.gamma),
    )


def _differentiate(profile: Profile, part: float) -> Value:
    """Return the price, and delta and gamma from the five nodes around the spot."""
    h, (a, b, c, d, e) = profile.h, map(profile.value, (-2, -1, 0, 1, 2))
    slope = (8 * (d - b) - (e - a)) / (12 * h)
    curve = (16 * (b + d) - (a + e) - 30 * c) / (12 * h * h)
    return Value(c, slope / part, (curve - slope) / part / part)
