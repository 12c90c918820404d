"""The size and the chance of a binomial tree's moves, by each method."""

from math import copysign, exp, expm1, log, sqrt
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.numerical.market import Market
from bscalc.text.phrases import counted

MOST_STEPS = 10_000
_FEWEST_STEPS = 501
RELATIVE_ERROR = 2e-5  # of the spot: what the default steps aim at
METHODS = {"crr": "Cox-Ross-Rubinstein", "forward": "forward", "lr": "Leisen-Reimer"}


class Lattice(NamedTuple):
    method: str
    steps: int
    h: float  # the years in a step
    u: float
    d: float
    p: float
    discount: float  # over a step


def make_lattice(market: Market, method: str, steps: int) -> Lattice:
    """Return the tree asked for, or the nearest that exists: see its own `method` and `steps`."""
    if method == "lr" and steps % 2 == 0:
        steps += 1 if steps < MOST_STEPS else -1
    h = market.years / steps
    growth, jump = exp(market.drift * h), exp(market.vol * sqrt(h))
    discount = exp(-market.rate * h)
    if method == "lr" and (moves := _leisen_reimer(market, steps, growth)):
        return Lattice(method, steps, h, *moves, discount)
    if method == "crr" and jump > 1:
        p = (growth - 1 / jump) / (jump - 1 / jump)
        if not 0 <= p <= 1:
            raise InputError(_explain_too_few_steps(market, steps, p))
        return Lattice(method, steps, h, jump, 1 / jump, p, discount)
    # The forward tree exists for any inputs. Its p = (growth - d)/(u - d) reduces to this.
    return Lattice("forward", steps, h, growth * jump, growth / jump, 1 / (1 + jump), discount)


def exercise_error(market: Market) -> float:
    """Return a bound on an American tree's error, times its steps, as a share of the spot.

    Early exercise can only be taken at a node, and being a step late forgoes a step's interest on
    the strike, or yield on the stock. The error measures under 0.4 of that.
    """
    interest, income = market.rate * market.strike / market.spot, market.payout
    gained, lost = (income, interest) if market.sign > 0 else (interest, income)
    forgone = max(gained, gained - lost, interest if market.dividends else 0) * market.years
    return forgone * (0.8 if market.dividends else 0.4)


def choose_steps(market: Market, american: bool) -> int:
    """Choose Leisen-Reimer steps for a price good to 2e-3 on 100. They may exceed MOST_STEPS.

    A European price converges as 1/steps², so a few hundred do.
    """
    if not american:
        return _FEWEST_STEPS
    needed = int(min(exercise_error(market) / RELATIVE_ERROR, 10 * MOST_STEPS))
    steps = max(needed, _FEWEST_STEPS * (3 if market.dividends else 1)) | 1
    return steps if steps >= MOST_STEPS else align_with_ex_dates(market, steps)


def align_with_ex_dates(market: Market, steps: int) -> int:
    """Add a few steps, so that a node falls on the eve of each ex-date, where a call is
    exercised."""
    if not (market.dividends and market.years):
        return steps

    def lateness(count: int) -> float:
        return sum(
            amount * ((when / market.years * count + 1e-9) % 1) for amount, when in market.dividends
        )

    return min(range(steps, min(steps + 400, MOST_STEPS), 2), key=lateness)


def _leisen_reimer(market: Market, steps: int, growth: float) -> tuple[float, float, float] | None:
    """Return u, d and p that put the strike between the two middle nodes at expiry, if any do."""
    s = market.stdev
    if not (s and market.strike and market.forward):
        return None
    centre = (log(market.forward) - log(market.strike)) / s
    if abs(centre) + s / 2 > 3 * sqrt(steps):  # beyond this, p or 1 - p is lost to rounding
        return None
    p, p_share = (_peizer_pratt(centre + half * s, steps) for half in (-0.5, 0.5))
    return growth * p_share / p, growth * (1 - p_share) / (1 - p), p


def _peizer_pratt(z: float, steps: int) -> float:
    """Return the p at which most of the steps are up with probability N(z)."""
    scaled = z / (steps + 1 / 3 + 0.1 / (steps + 1))
    return 0.5 + copysign(0.5 * sqrt(-expm1(-scaled * scaled * (steps + 1 / 6))), z)


def _explain_too_few_steps(market: Market, steps: int, p: float) -> str:
    needed = market.years * (market.drift / market.vol) ** 2  # so that |r - q|·h < σ·√h
    remedy = (
        f"Add steps (--steps {int(needed) + 1} or more), or use --method forward."
        if needed < MOST_STEPS
        else f"It would take more than {MOST_STEPS} steps: use --method forward."
    )
    return (
        f"with {counted(steps, 'step')} the tree's p is {p:.4g}, which is outside 0..1: "
        f"a step's interest outweighs its vol. {remedy}"
    )
