"""Three prices to set beside the formula's, each knowing whether it can be trusted."""

from collections.abc import Callable
from math import isfinite
from sys import float_info
from typing import Literal, NamedTuple

from bscalc.numerical.integral import integral_price
from bscalc.numerical.lattice import lattice_for
from bscalc.numerical.market import Market
from bscalc.numerical.pde import pde_price
from bscalc.numerical.tree import roll_back


class Comparison(NamedTuple):
    value: float | None  # None where the method cannot resolve the option
    difference: float | None
    tolerance: float
    status: Literal["agrees", "differs", "unresolved"]


def _tree(market: Market) -> tuple[float, float]:
    coarse, fine = (
        roll_back(market, lattice_for(market, "lr", steps), False) for steps in (401, 801)
    )
    return coarse[0][0].value, fine[0][0].value


def _integral(market: Market) -> tuple[float, float]:
    return integral_price(market, 4), integral_price(market, 8)


def _pde(market: Market) -> tuple[float, float]:
    """Halving both steps quarters the error, so two grids together cancel it (Richardson)."""
    a, b, c = (pde_price(market, half) for half in (64, 128, 256))
    return b + (b - a) / 3, c + (c - b) / 3


# Each method, which gives a coarse and a fine price, and its tolerance on a scale of 100.
METHODS: dict[str, tuple[Callable[[Market], tuple[float, float]], float]] = {
    "tree": (_tree, 1e-3),
    "integral": (_integral, 1e-8),
    "pde": (_pde, 1e-3),
}


def compare(market: Market, formula: float) -> dict[str, Comparison]:
    # The scale is the most that the option could be worth.
    scale = market.discount * (market.forward if market.sign > 0 else market.strike) / 100
    return {
        name: _compared(method, market, formula, max(tolerance * scale, float_info.min))
        for name, (method, tolerance) in METHODS.items()
    }


def _compared(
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
