"""Three prices to set beside the formula's, each knowing whether it can be trusted."""

from collections.abc import Callable
from functools import partial
from math import isfinite, sqrt
from sys import float_info
from typing import Literal, NamedTuple

from bscalc.commands.verify.integral import integral_price
from bscalc.commands.verify.pde import pde_price
from bscalc.numerical.lattice import (
    MOST_STEPS,
    RELATIVE_ERROR,
    align_with_ex_dates,
    exercise_error,
    make_lattice,
)
from bscalc.numerical.market import Market
from bscalc.numerical.tree import roll_back

_AMERICAN_STEPS = 2001


class Comparison(NamedTuple):
    value: float | None  # None where the method cannot resolve the option
    difference: float | None
    tolerance: float
    status: Literal["agrees", "differs", "unresolved"]


def _price_by_tree(market: Market, american: bool = False, steps: int = 801) -> tuple[float, float]:
    coarse, fine = (
        roll_back(market, make_lattice(market, "lr", each), american)[0][0].value
        for each in (steps // 2 | 1, steps)
    )
    return coarse, fine


def _price_by_integral(market: Market) -> tuple[float, float]:
    return integral_price(market, 4), integral_price(market, 8)


def _price_by_pde(market: Market) -> tuple[float, float]:
    """Halving both steps quarters the error, so two grids together cancel it (Richardson)."""
    a, b, c = (pde_price(market, half) for half in (64, 128, 256))
    return b + (b - a) / 3, c + (c - b) / 3


# Each method, which gives a coarse and a fine price, and its tolerance on a scale of 100.
METHODS: dict[str, tuple[Callable[[Market], tuple[float, float]], float]] = {
    "tree": (_price_by_tree, 1e-3),
    "integral": (_price_by_integral, 1e-8),
    "pde": (_price_by_pde, 1e-3),
}


def compare(market: Market, formula: float) -> dict[str, Comparison]:
    # The scale is the most that the option could be worth.
    scale = market.discount * (market.forward if market.sign > 0 else market.strike) / 100
    return {
        name: _judge_method(method, market, formula, max(tolerance * scale, float_info.min))
        for name, (method, tolerance) in METHODS.items()
    }


def compare_american(market: Market, price: float) -> dict[str, Comparison]:
    """Only the tree knows early exercise, and it gains digits slowly."""
    scale = max(market.spot, market.strike)
    # Enough steps that being a step late to exercise costs no more than the tree's other errors.
    wanted = exercise_error(market) * market.spot / (RELATIVE_ERROR * scale)
    steps = align_with_ex_dates(
        market, int(min(max(wanted, _AMERICAN_STEPS), MOST_STEPS - 400)) | 1
    )
    tolerance = 2 * (RELATIVE_ERROR * scale + exercise_error(market) * market.spot / steps)
    if market.sign > 0 and (waits := [when for _, when in market.dividends if when]):
        # Few nodes span the time to an early ex-date, and the kink there falls between them.
        nodes = max(steps * min(waits) / market.years, 1.0)
        tolerance += 0.05 * market.spot * market.stdev / sqrt(steps * nodes)
    tree = partial(_price_by_tree, american=True, steps=steps)
    return {"tree": _judge_method(tree, market, price, tolerance)}


def _judge_method(
    method: Callable[[Market], tuple[float, float]],
    market: Market,
    formula: float,
    tolerance: float,
) -> Comparison:
    """A method is judged by its own two prices before the formula is judged by it."""
    try:
        coarse, fine = method(market)
    except (ArithmeticError, ValueError):
        return Comparison(None, None, tolerance, "unresolved")
    if not (isfinite(fine) and abs(fine - coarse) <= tolerance):
        return Comparison(None, None, tolerance, "unresolved")
    difference = fine - formula
    status: Literal["agrees", "differs"] = "agrees" if abs(difference) <= tolerance else "differs"
    return Comparison(fine + 0.0, difference + 0.0, tolerance, status)
