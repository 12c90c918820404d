"""Results from ever finer grids, until their own estimate of the error is small enough.

Two levels together cancel the leading error (Richardson), and the gap between two such
extrapolations estimates what is left. The gap between two plain levels is no guide.
"""

from collections.abc import Sequence
from math import exp, expm1, inf, log, sqrt
from typing import NamedTuple

from bscalc.numerical.american.method import (
    Inexact,
    Purpose,
    Value,
    exercised,
    may_be_exercised_today,
    pays_between_dividends,
)
from bscalc.numerical.american.tasks import Profile, Roll, Task
from bscalc.numerical.market import Market

PRICE_ACCURACY, DELTA_ACCURACY = 2e-6, 1e-4  # as promised; the first is a share of the spot
_MOST_STDEV = 8.0  # beyond this, neighbouring nodes are too far apart
_MOST_ZOOMS = 7
_ROUNDING = 1e-11  # of the spot and the strike: the most that thousands of steps can leave


class Bump(NamedTuple):
    up: Market
    down: Market
    size: float
    tolerance: float  # in the slope


def grid_value(market: Market, american: bool, purpose: Purpose) -> Task[Value]:
    roll = first_roll(market, american)
    if roll.zooms:  # then no boundary may lie among the nodes that give delta and gamma
        while roll.zooms < _MOST_ZOOMS:
            (profile,) = yield [roll]
            if len(set(_where_exercised(market, profile)[1:-1])) == 1:
                break
            roll = roll._replace(zooms=roll.zooms + 1)
    tolerance = None if purpose == "sketch" else price_accuracy(market)
    return (yield from refined(roll, tolerance, DELTA_ACCURACY))


def price_accuracy(market: Market) -> float:
    return PRICE_ACCURACY * max(market.spot, market.strike / 3)


def first_roll(market: Market, american: bool) -> Roll:
    """Without exercise between ex-dates a fine grid costs little, so it starts a level higher."""
    if market.stdev > _MOST_STDEV:
        raise OverflowError
    if not (american and pays_between_dividends(market)):
        return Roll(market, "on ex-dates" if american else "at expiry", 2, 0)
    if not may_be_exercised_today(market):
        return Roll(market, "at any time", 1, 0)
    # Beside a boundary, the value takes its shape within (σ/drift)² years.
    shapes = max(_first_interval(market) * (market.drift / market.vol) ** 2, 1.0)
    return Roll(market, "at any time", 1, min(2 + round(log(shapes, 8)), _MOST_ZOOMS))


def refined(roll: Roll, in_price: float | None, in_delta: float = inf) -> Task[Value]:
    """From the roll's level up, until the error is within the tolerances. With none for the
    price, two levels are all that is used."""
    market, level, inexact = roll.market, roll.level + (1 if in_price is None else 2), None
    profiles = yield [roll._replace(level=each) for each in range(roll.level, level + 1)]
    best = _best(roll, *profiles[-2:])
    while in_price is not None:
        before = _best(roll, *profiles[-3:-1])
        gaps = abs(best[0] - before[0]), abs(best[1] - before[1])
        if not (gaps[0] > in_price or gaps[1] > in_delta):
            break
        if level == (4 if roll.exercise == "at any time" else 5):
            # The gap is the error of the coarser of the two. The finer has under a third of that.
            if gaps[0] > 3 * in_price or gaps[1] > 3 * in_delta:
                inexact = Inexact(gaps[0] / 2, gaps[1] / 2)
            break
        level += 1
        profiles += yield [roll._replace(level=level)]
        best = _best(roll, *profiles[-2:])
    if roll.zooms and _where_exercised(market, profiles[-1])[4]:
        return exercised(market)
    return Value(*best, None, inexact, roll.zooms)


def grid_slopes(roll: Roll, bumps: Sequence[Bump], purpose: Purpose) -> Task[list[float]]:
    """The bumped markets all use the roll's grids, so that their errors are alike.

    Ex-dates make a chain dear, so there coarse grids serve for a slope on which they agree.
    """
    slopes: dict[Bump, list[float]] = {each: [] for each in bumps}
    level, open_ones = (
        roll.level + (purpose == "answer" or (purpose == "chain" and not roll.market.dividends)),
        list(bumps),
    )
    while open_ones and level <= roll.level + (1 if purpose == "sketch" else 2):
        markets = [market for each in open_ones for market in (each.up, each.down)]
        profiles = yield [roll._replace(market=market, level=level) for market in markets]
        for each, up, down in zip(open_ones, profiles[::2], profiles[1::2], strict=True):
            slopes[each].append((up.values[4] - down.values[4]) / (2 * each.size))
        open_ones = [
            each
            for each in open_ones
            if len(slopes[each]) < 2 or abs(slopes[each][-1] - slopes[each][-2]) > each.tolerance
        ]
        level += 1
    return [_extrapolated(roll, *slopes[each][-2:]) for each in bumps]


def grid_boundary(market: Market, purpose: Purpose) -> Task[float | None]:
    """A coarse grid exercises too soon, so it cannot miss a boundary. Finer ones confirm it."""
    cash, stdev = market.spot - market.lognormal_part, market.vol * sqrt(_first_interval(market))
    part, roll = market.strike - cash, first_roll(market, True)
    if part <= 0 or not roll.zooms:
        return None
    widest = min((8 + market.stdev) * market.stdev, 300 * stdev)
    finest = max(roll.zooms + 1, round(2 * log(60 * stdev, 8)))  # for nodes some 0.07% apart
    stages = [(1, roll.zooms - 1, widest), (2, roll.zooms, 1.5 * stdev), (3, finest, stdev / 5)]
    for level, zooms, spread in stages[: 2 if purpose == "sketch" else 3]:
        there = market._replace(spot=part + cash)
        (profile,) = yield [Roll(there, roll.exercise, level, zooms, spread)]
        found = _where_exercised(there, profile)[:: market.sign]  # from out of the money to in
        if True not in found:
            return None
        # Exercise at the steps alone moves the boundary out by h/3, and the first node that is
        # exercised lies half a node inside that.
        part *= exp(market.sign * profile.h * (found.index(True) - len(found) // 2 - 1 / 6))
    return part + cash


def _first_interval(market: Market) -> float:
    return market.dividends[0][1] if market.dividends else market.years


def _extrapolated(roll: Roll, coarse: float, fine: float) -> float:
    """The error goes as Δt with exercise at any time, and otherwise as Δt²."""
    return fine + (fine - coarse) / (3 if roll.exercise == "at any time" else 15)


def _where_exercised(market: Market, profile: Profile) -> list[bool]:
    part, middle = market.lognormal_part, len(profile.values) // 2
    spots = (market.spot + part * expm1(profile.h * (j - middle)) for j in range(2 * middle + 1))
    return [
        0 < market.payoff(spot) >= value - _ROUNDING * (spot + market.strike)
        for spot, value in zip(spots, profile.values, strict=True)
    ]


def _best(roll: Roll, coarse: Profile, fine: Profile) -> tuple[float, float, float]:
    """The price, delta and gamma from two levels."""
    part, levels = roll.market.lognormal_part, []
    for h, (_, _, a, b, c, d, e, _, _) in (coarse, fine):
        slope = (8 * (d - b) - (e - a)) / (12 * h)
        curve = (16 * (b + d) - (a + e) - 30 * c) / (12 * h * h)
        levels.append((c, slope / part, (curve - slope) / part / part))
    price, delta, gamma = (_extrapolated(roll, *pair) for pair in zip(*levels, strict=True))
    return price, delta, gamma
