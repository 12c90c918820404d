"""Finite differences, for cash dividends and for two exercise boundaries.

With U = e^(-rt)·V, and x the logarithm of Z, the lognormal part without its drift, the equation is
U_t + σ²·(U_xx - U_x)/2 = 0. On a grid of width h,

    𝒟U = e^(-h/2)·U[j+1] - 2·cosh(h/2)·U[j] + e^(h/2)·U[j-1]

is 0 on both cash and stock, and this step, with μ = σ²Δt/(2h²·(1 + h²/24)), is fourth order in h:

    (1 + (1/12 - θμ)·𝒟) U_new = (1 + (1/12 + (1 - θ)·μ)·𝒟) U_old.

Each interval between ex-dates has its own grid, so that a dividend due tomorrow is resolved.
Nodes run from out of the money to in, which is the order that Brennan and Schwartz's method needs.
"""

from functools import lru_cache, partial
from itertools import pairwise
from math import ceil, cosh, exp, expm1, inf, log, sqrt
from typing import NamedTuple

from bscalc.numerical.american.method import exercise_rates, pays_between_dividends
from bscalc.numerical.market import Market

_REACH = 4.2  # standard deviations
_FEWEST_STEPS = 0.15  # in an interval, as a share of the steps that one long interval would get


class Mesh(NamedTuple):
    """The grids, which a bumped market keeps so that its errors stay the same."""

    cells: int
    steps: int
    ends: tuple[float, ...]  # of the intervals, from today to expiry
    spans: tuple[tuple[float, float], ...]  # of x in each interval, from today's spot


class Profile(NamedTuple):
    """Values across one grid. x is a whole multiple of h at every node."""

    first: int
    h: float  # negative for a put
    values: list[float]

    def levels(self) -> list[float]:
        """Z at each node, over today's."""
        return [exp(self.h * (self.first + j)) for j in range(len(self.values))]


def mesh_for(market: Market, cells: int, steps: int, spread: float = 0.0, zooms: int = 0) -> Mesh:
    """`spread` widens every grid, to value spots that far from today's in logarithm.

    Each of the `zooms` gives the start of today's interval a grid four times as fine.
    """
    dates = {min(when, market.years) for _, when in market.dividends}
    ends = sorted({0.0, market.years, *dates})
    if len(ends) > 2 and ends[2] > 25 * ends[1]:  # the next grid would be too coarse to hand over
        ends.insert(2, 6 * ends[1])
    for _ in range(zooms):
        ends.insert(1, ends[1] / 16)
    spans = []
    for early, late in pairwise(ends):
        reach = _REACH * market.vol * sqrt(late) + spread
        paid = 0.0
        if market.drops:
            past = [each for each in market.dividends if each[1] <= early]
            paid = min(market._replace(dividends=tuple(past)).cash_at(0) / market.spot, 0.99)
        low = max(exp(-reach) - paid, exp(-reach) * (1 - paid) / 4)
        spans.append((log(low), log(exp(reach) - paid)) if paid else (-reach, reach))
    return Mesh(cells, steps, tuple(ends), tuple(spans))


@lru_cache(maxsize=4)
def today(market: Market, american: bool, mesh: Mesh, fineness: int) -> Profile:
    """Today's values. No dividend may be due today."""
    profile, part = None, market.lognormal_part
    for (early, late), (low, high) in reversed(
        list(zip(pairwise(mesh.ends), mesh.spans, strict=True))
    ):
        h = market.sign * (high - low) / mesh.cells
        first = round((low if h > 0 else high) / h)
        grid = Profile(first * fineness, h / fineness, [0.0] * (mesh.cells * fineness + 1))
        prices = [part * level for level in grid.levels()]
        values = _before_the_ex_date(market, american, late, profile, prices)
        share = max(sqrt((late - early) / market.years), _FEWEST_STEPS)
        if not early:  # the Greeks come from this interval
            share = max(share, 0.5)
        times = _times(early, late, ceil(mesh.steps * share) * fineness)
        profile = grid._replace(values=_rolled(market, american, grid.h, prices, values, times))
    assert profile
    return profile


def _exercise_line(market: Market, time: float, next_date: float) -> tuple[float, float]:
    """U on exercise at `time`, as a·Z + b, with the dividends from `next_date` still to come."""
    discount = exp(-market.rate * time)
    cash = 0.0 if market.drops else market.cash_at(next_date) * exp(-market.rate * next_date)
    return market.sign * exp(-market.payout * time), market.sign * (cash - market.strike * discount)


def _due_at(market: Market, time: float) -> float:
    return sum(amount for amount, when in market.dividends if min(when, market.years) == time)


def _before_the_ex_date(
    market: Market, american: bool, time: float, after: Profile | None, prices: list[float]
) -> list[float]:
    """The values at the end of an interval: from the next one's, or at expiry from the payoff."""
    due = _due_at(market, time)
    drop = due * exp(-market.rate * time) if market.drops else 0.0
    dropped = [z - drop if z > drop else 0.0 for z in prices]
    slope, offset = _exercise_line(market, time, time)
    if after:
        part = market.lognormal_part
        held = _interpolated(after, [z / part for z in dropped])
        if drop:  # A stock that cannot pay its dividend is worth nothing from then on.
            worthless = max(offset if american else 0.0, market.payoff(0) * market.discount)
            held = [value if z else worthless for value, z in zip(held, dropped, strict=True)]
    else:
        strike = market.sign * market.strike * market.discount
        held = [slope * z - strike for z in dropped]
    if american and due and market.sign > 0:  # a put is better exercised after the dividend
        now = [slope * z + offset for z in prices]
        held = _larger(held, now) if after else now
    return held if after else _larger(held, [0.0] * len(held))


def _larger(these: list[float], those: list[float]) -> list[float]:
    """The greater at each node, adjusted so that it does not matter where a kink falls.

    The adjustment gives the nodes the area and the centre that the kinked curve has.
    """
    gaps = list(map(float.__sub__, these, those))
    values = list(map(max, these, those))
    for j in range(2, len(gaps) - 3):
        if (gaps[j] > 0) != (gaps[j + 1] > 0):
            jump = abs(gaps[j + 1] - gaps[j])
            f = abs(gaps[j]) / jump
            area, shift = jump * (f * f - f + 1 / 6) / 2, jump * f * (f - 0.5) * (f - 1) / 3
            values[j] += (1 - f) * area + shift
            values[j + 1] += f * area - shift
    return values


def _interpolated(profile: Profile, levels: list[float]) -> list[float]:
    """Cubic in x on the grid. Beyond it the value is stock plus cash, so linear in Z."""
    first, h, values = profile
    last, found = len(values) - 1, []
    for level in levels:
        place = log(level or 1e-300) / h - first
        if 1 <= place < last - 1:
            j = int(place)
            f, (a, b, c, d) = place - j, values[j - 1 : j + 3]
            found.append(
                b
                + f
                * (c - b + (f - 1) * ((a - b - b + c) / 2 + (f + 1) * (d - a + 3 * (b - c)) / 6))
            )
        else:
            j = 0 if place < 1 else last - 1
            here, there = exp(h * (first + j)), exp(h * (first + j + 1))
            found.append(values[j] + (values[j + 1] - values[j]) * (level - here) / (there - here))
    return found


def _times(early: float, late: float, steps: int) -> list[tuple[float, float]]:
    """Each step's earlier end and its θ, from `late` back, closer together at first.

    Crank-Nicolson rings at a kink. So the first step is two implicit halves, and so are the last
    two before today, whose ringing would show in gamma.
    """
    times = [(late, 0.0)]
    for number in range(1, steps + 1):
        time = early + (late - early) * (1 - (number / steps) ** 2)
        if number == 1 or (not early and number > steps - 2):
            times += [((times[-1][0] + time) / 2, 1.0), (time, 1.0)]
        else:
            times.append((time, 0.5))
    return times


def _rolled(
    market: Market,
    american: bool,
    h: float,
    prices: list[float],
    values: list[float],
    times: list[tuple[float, float]],
) -> list[float]:
    """Back through one interval. The edges keep their values, unless exercise is worth more."""
    edges = [(prices[j], values[j]) for j in (0, 1, -2, -1)]
    may_exercise = american and pays_between_dividends(market)
    end = times[0][0]
    # A put is never exercised while the interest until the ex-date is less than the dividend.
    due = _due_at(market, end) if market.sign < 0 and not market.drops else 0.0
    for (late, _), (time, theta) in pairwise(times):
        mu = market.vol**2 * (late - time) / (2 * h * h * (1 + h * h / 24))
        slope, offset = 0.0, -inf
        if may_exercise and not (due and market.strike * expm1(market.rate * (end - time)) < due):
            slope, offset = _exercise_line(market, time, end)
        ends = [max(value, slope * z + offset) for z, value in edges]
        step = partial(_step, mu, theta, slope, offset)
        stepped = step(h, prices, values, ends)
        if exercise_rates(market)[0] < 0 and ends[-1] > slope * prices[-1] + offset > -inf:
            # There is holding beyond the exercise region too, so sweep from that side as well.
            mirrored = step(-h, prices[::-1], values[::-1], ends[::-1])
            stepped = list(map(max, stepped, reversed(mirrored)))
        values = stepped
    return values


def _step(
    mu: float,
    theta: float,
    slope: float,
    offset: float,
    h: float,
    prices: list[float],
    old: list[float],
    ends: list[float],
) -> list[float]:
    """Eliminate from the first node, then take the greater of holding and exercise on the way back.

    The system's rows are all alike, so it factors into two recurrences with constant terms.
    """
    up, down, middle = exp(-h / 2), exp(h / 2), 2 * cosh(h / 2)
    implicit, explicit = theta * mu - 1 / 12, (1 - theta) * mu + 1 / 12
    diagonal = 1 + implicit * middle
    pivot = 2 / (diagonal + sqrt(diagonal * diagonal - 4 * implicit * implicit))
    carry, back = implicit * down * pivot, implicit * up * pivot
    a, b, c = explicit * down * pivot, (1 - explicit * middle) * pivot, explicit * up * pivot
    last = ends[0] - back * ends[1]
    swept, x, y = [last], old[0], old[1]
    for z in old[2:]:
        last = a * x + b * y + c * z + carry * last
        swept.append(last)
        x, y = y, z
    last = ends[-1]
    new = [last]
    if slope:
        for value, price in zip(reversed(swept), prices[-2::-1], strict=True):
            last = value + back * last
            if last < slope * price + offset:
                last = slope * price + offset
            new.append(last)
    else:
        new += [last := value + back * last for value in reversed(swept)]
    new.reverse()
    return new
