"""Rolling a binomial tree back from expiry, holding one level at a time."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from math import ceil, exp, floor, isclose, isfinite, lgamma, log, sqrt
from typing import NamedTuple

from bscalc.core.carry import SAME_MOMENT
from bscalc.numerical.lattice import Lattice
from bscalc.numerical.market import Market

KEPT_LEVELS = 6  # enough for the Greeks, and for the largest tree that can be drawn

# The number of ups in i steps strays more than 4√i from its mean with a chance below
# e^-32 (Hoeffding). Nodes further out cannot change a digit, so they are left out.
_REACH = 4.0
_ROUNDING = 1e-12  # a gain from exercise that is smaller than this, relatively, is none


class Node(NamedTuple):
    price: float  # of the underlying
    value: float
    exercised: bool  # early
    held: float  # the value of not exercising here


Levels = list[list[Node]]  # [step][ups]


class _Band(NamedTuple):
    """The nodes of one level that matter."""

    step: int
    fewest_ups: int
    scale: float  # the lognormal part at each node is this, times its entry in `multiples`
    multiples: list[float]


def roll_back(
    market: Market, lattice: Lattice, american: bool, on_step: Callable[[int], None] | None = None
) -> Levels:
    """Return the first levels of the tree. Raises OverflowError if its prices outgrow a float."""
    levels: Levels = []
    values: list[float] = []
    lowest = 0
    for band in _list_bands(market, lattice):
        cash, is_expiry = market.cash_at(band.step * lattice.h), band.step == lattice.steps
        if is_expiry:  # when every dividend has been paid
            held = [market.payoff(band.scale * each) for each in band.multiples]
        else:
            held = _discount(lattice, values, band.fewest_ups - lowest, len(band.multiples))
        values = _exercise_where_better(market, band, cash, held) if american else held
        lowest = band.fewest_ups
        if is_expiry:  # A node that is at the strike on paper pays nothing.
            held = [x if x > _ROUNDING * market.strike else 0.0 for x in held]
            values = [x if x > _ROUNDING * market.strike else 0.0 for x in values]
        if band.step <= KEPT_LEVELS:
            shown_cash = cash if american or not is_expiry else 0.0
            levels.append(_make_nodes(market, band, shown_cash, values, held))
        if on_step:
            on_step(band.step)
    if not isfinite(values[0]):
        raise OverflowError
    return levels[::-1]


def _discount(lattice: Lattice, later: list[float], offset: int, count: int) -> list[float]:
    """Return the value of holding at `count` nodes, the first of which leads down to later[offset].

    A neighbour beyond the band counts for nothing, so the nearest one stands in for it.
    """
    up, down = lattice.discount * lattice.p, lattice.discount * (1 - lattice.p)
    padded = [later[0]] * -offset + later[max(offset, 0) :]
    padded += [later[-1]] * (count + 1 - len(padded))
    return [down * a + up * b for a, b in pairwise(padded[: count + 1])]


def _exercise_where_better(
    market: Market, band: _Band, cash: float, held: list[float]
) -> list[float]:
    slope, offset = market.sign * band.scale, market.sign * (cash - market.strike)
    return [
        value if value > (now := slope * each + offset) else now
        for value, each in zip(held, band.multiples, strict=True)
    ]


def _make_nodes(
    market: Market, band: _Band, cash: float, values: list[float], held: list[float]
) -> list[Node]:
    nodes = []
    for multiple, value, if_held in zip(band.multiples, values, held, strict=True):
        price = band.scale * multiple + cash
        is_exercised = value - if_held > _ROUNDING * (price + market.strike)
        nodes.append(Node(price, value, is_exercised, if_held))
    return nodes


def _list_bands(market: Market, lattice: Lattice) -> Iterator[_Band]:
    """Yield each level's band, from expiry back to today."""
    steps, u, d, p = lattice.steps, lattice.u, lattice.d, lattice.p
    p_share = p * u / (p * u + (1 - p) * d)  # a call's value lies around this mean
    gap = log(u / d)
    widest = min(steps, ceil((p_share - p) * steps + 2 * _REACH * sqrt(steps)) + 2)
    multiples = [exp(gap * (j - widest / 2)) for j in range(widest + 1)]
    start = log(market.start) + gap * widest / 2
    for step in range(steps, -1, -1):
        reach = _REACH * sqrt(step)
        low, high = max(floor(p * step - reach), 0), min(ceil(p_share * step + reach), step)
        scale = exp(start + step * log(d) + low * gap)
        yield _Band(step, low, scale, multiples[: high - low + 1])


def early_exercise_premium(market: Market, lattice: Lattice, american_price: float) -> float:
    """Return the excess over the European price on the same tree, which is one binomial sum."""
    n, p = lattice.steps, lattice.p
    _, low, scale, shape = next(_list_bands(market, lattice))

    def chance(ups: int) -> float:
        if not 0 < p < 1:
            return float(ups == p * n)
        ways = lgamma(n + 1) - lgamma(ups + 1) - lgamma(n - ups + 1)
        return exp(ways + ups * log(p) + (n - ups) * log(1 - p))

    payoffs = (chance(ups) * market.payoff(scale * each) for ups, each in enumerate(shape, low))
    premium = american_price - lattice.discount**n * sum(payoffs)
    return premium if premium > 1e-9 * american_price else 0.0  # lgamma is good to about 1e-11


def read_price_and_greeks(
    market: Market, lattice: Lattice, levels: Levels
) -> dict[str, float | None]:
    """Return the price, and the raw delta, gamma and theta that the first two steps give."""
    root = levels[0][0]
    values: dict[str, float | None] = {
        "price": root.value,
        "delta": None,
        "gamma": None,
        "theta": None,
    }
    if root.exercised:  # the nodes that follow are never reached
        return values | {"delta": float(market.sign), "gamma": 0.0, "theta": 0.0}
    if _are_too_close(lattice):
        return values
    values["delta"] = _slope(*levels[1])
    # Exercise just before an ex-date leaves no trace in the level after it.
    goes_ex = any(when < 2 * lattice.h * (1 - SAME_MOMENT) for _, when in market.dividends if when)
    is_cut_off = goes_ex and market.sign > 0 and any(node.exercised for node in levels[1])
    if lattice.steps > 1 and not is_cut_off:
        low, middle, high = levels[2]
        spacing = (high.price - low.price) / 2
        gamma = difference(_slope(middle, high), _slope(low, middle)) / spacing
        # Theta holds the spot still, but the middle node has moved, and so has the cash in it.
        cash_growth = (market.spot - market.start) * (exp(2 * market.rate * lattice.h) - 1)
        move = market.start * (lattice.u * lattice.d - 1) + cash_growth
        unmoved = middle.value - move * _slope(*levels[1]) - move * move * gamma / 2
        values |= {"gamma": gamma, "theta": difference(unmoved, root.value) / (2 * lattice.h)}
    if not isfinite(sum(filter(None, values.values()))):
        raise OverflowError
    return values


def difference(a: float, b: float) -> float:
    """Return a - b, or 0 where they differ only by the rounding of a tree's arithmetic."""
    return 0.0 if isclose(a, b, rel_tol=10 * _ROUNDING) else a - b


def _slope(low: Node, high: Node) -> float:
    return difference(high.value, low.value) / (high.price - low.price)


def replicating_shares(market: Market, lattice: Lattice, levels: Levels) -> float | None:
    """Return the shares to buy today. A yield is reinvested, and makes up the rest in a step."""
    if _are_too_close(lattice):
        return None
    return exp(-market.payout * lattice.h) * _slope(*levels[1])


def _are_too_close(lattice: Lattice) -> bool:
    """Say whether the nodes are too close for a slope to have digits."""
    return lattice.u / lattice.d < 1 + 1e-7
