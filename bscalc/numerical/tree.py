"""Rolling a binomial tree back from expiry, holding one level at a time."""

from collections.abc import Callable, Iterator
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


def roll_back(
    market: Market, lattice: Lattice, american: bool, on_step: Callable[[int], None] | None = None
) -> Levels:
    """The first levels of the tree. Raises OverflowError if its prices outgrow a float."""
    steps, sign, strike = lattice.steps, market.sign, market.strike
    up, down = lattice.discount * lattice.p, lattice.discount * (1 - lattice.p)
    levels: Levels = []
    values: list[float] = []
    lowest = 0
    for step, low, high, scale, shape in _bands(market, lattice):
        cash = market.cash_at(step * lattice.h)
        if step == steps:  # at expiry every dividend has been paid
            held = [market.payoff(scale * each) for each in shape]
        else:
            # A neighbour beyond the band counts for nothing, so the nearest one stands in.
            padded = [values[0]] * (lowest - low) + values[max(low - lowest, 0) :]
            padded += [values[-1]] * (high - low + 2 - len(padded))
            held = [down * a + up * b for a, b, _ in zip(padded, padded[1:], shape, strict=False)]
        values, lowest = held, low
        if american:
            slope, offset = sign * scale, sign * (cash - strike)
            values = [
                value if value > (now := slope * each + offset) else now
                for value, each in zip(held, shape, strict=True)
            ]
        if step == steps:  # a node that is at the strike on paper pays nothing
            held, values = (
                [x if x > _ROUNDING * strike else 0.0 for x in xs] for xs in (held, values)
            )
        if step <= KEPT_LEVELS:
            prices = (scale * each + cash * (step < steps or american) for each in shape)
            nodes = zip(prices, values, held, strict=True)
            levels.append(
                [Node(s, v, v - kept > _ROUNDING * (s + strike), kept) for s, v, kept in nodes]
            )
        if on_step:
            on_step(step)
    if not isfinite(values[0]):
        raise OverflowError
    return levels[::-1]


def _bands(market: Market, lattice: Lattice) -> Iterator[tuple[int, int, int, float, list[float]]]:
    """For each level from expiry back: the fewest and most ups that matter, and the lognormal
    part at those nodes, as a scale and a list of multiples of it."""
    _, steps, _, u, d, p, _ = lattice
    p_share = p * u / (p * u + (1 - p) * d)  # a call's value lies around this mean
    gap = log(u / d)
    widest = min(steps, ceil((p_share - p) * steps + 2 * _REACH * sqrt(steps)) + 2)
    multiples = [exp(gap * (j - widest / 2)) for j in range(widest + 1)]
    start = log(market.start) + gap * widest / 2
    for step in range(steps, -1, -1):
        reach = _REACH * sqrt(step)
        low, high = max(floor(p * step - reach), 0), min(ceil(p_share * step + reach), step)
        scale = exp(start + step * log(d) + low * gap)
        yield step, low, high, scale, multiples[: high - low + 1]


def early_exercise_premium(market: Market, lattice: Lattice, american_price: float) -> float:
    """The excess over the European price on the same tree, which is one binomial sum."""
    n, p = lattice.steps, lattice.p
    _, low, _, scale, shape = next(_bands(market, lattice))

    def chance(ups: int) -> float:
        if not 0 < p < 1:
            return float(ups == p * n)
        ways = lgamma(n + 1) - lgamma(ups + 1) - lgamma(n - ups + 1)
        return exp(ways + ups * log(p) + (n - ups) * log(1 - p))

    payoffs = (chance(ups) * market.payoff(scale * each) for ups, each in enumerate(shape, low))
    premium = american_price - lattice.discount**n * sum(payoffs)
    return premium if premium > 1e-9 * american_price else 0.0  # lgamma is good to about 1e-11


def tree_values(market: Market, lattice: Lattice, levels: Levels) -> dict[str, float | None]:
    """The price, and the raw delta, gamma and theta that the first two steps give."""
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
        gamma = less(_slope(middle, high), _slope(low, middle)) / ((high.price - low.price) / 2)
        # Theta holds the spot still, but the middle node has moved, and so has the cash in it.
        cash_growth = (market.spot - market.start) * (exp(2 * market.rate * lattice.h) - 1)
        move = market.start * (lattice.u * lattice.d - 1) + cash_growth
        unmoved = middle.value - move * _slope(*levels[1]) - move * move * gamma / 2
        values |= {"gamma": gamma, "theta": less(unmoved, root.value) / (2 * lattice.h)}
    if not isfinite(sum(filter(None, values.values()))):
        raise OverflowError
    return values


def less(a: float, b: float) -> float:
    """a - b, which is 0 where they differ only by the rounding of a tree's arithmetic."""
    return 0.0 if isclose(a, b, rel_tol=10 * _ROUNDING) else a - b


def _slope(low: Node, high: Node) -> float:
    return less(high.value, low.value) / (high.price - low.price)


def replicating_shares(market: Market, lattice: Lattice, levels: Levels) -> float | None:
    """Those to buy today. A yield is reinvested, and makes up the rest over the first step."""
    if _are_too_close(lattice):
        return None
    return exp(-market.payout * lattice.h) * _slope(*levels[1])


def _are_too_close(lattice: Lattice) -> bool:
    """Whether the nodes are too close for a slope to have digits."""
    return lattice.u / lattice.d < 1 + 1e-7
