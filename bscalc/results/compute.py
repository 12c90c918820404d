"""From an option to its results, by the formula or by a numerical method.

`by_numerics` is imported only where it is used, so that a European price starts without it.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bscalc.core import implied
from bscalc.core.carry import Dividends
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.formula import compute_terms
from bscalc.core.option import Option, Side
from bscalc.core.present_values import compute_present_values
from bscalc.core.sensitivities import Values
from bscalc.results.availability import has_formula
from bscalc.results.by_formula import compute_by_formula
from bscalc.results.outcome import Outcome, raise_first_error

if TYPE_CHECKING:
    from bscalc.numerical.american.method import Purpose

# Roughly how many European prices can be had in the time of one by each numerical method.
_COST_ON_THE_GRID, _COST_BY_INTEGRAL = 8000, 600


def relative_cost(option: Option) -> int:
    """Estimate the time that the option's price takes, in European prices."""
    if has_formula(option):
        return 1
    needs_the_grid = isinstance(option.carry, Dividends) or option.rate < 0
    return _COST_ON_THE_GRID if needs_the_grid else _COST_BY_INTEGRAL


def compute_outcomes(
    options: Sequence[tuple[Option, Side]], keys: Sequence[str], purpose: "Purpose" = "answer"
) -> list[Outcome | ValueError]:
    """Price many options together, which on the grid is far quicker than each in turn.

    A result that an option does not have is None. An option that fails gets its error.
    """
    numerical: list[Outcome | ValueError] = []
    if others := [(option, side) for option, side in options if not has_formula(option)]:
        from bscalc.results.by_numerics import price_together

        numerical = price_together(others, keys, purpose)
    in_turn = iter(numerical)
    return [
        _price_by_formula(option, side, keys) if has_formula(option) else next(in_turn)
        for option, side in options
    ]


def _price_by_formula(option: Option, side: Side, keys: Sequence[str]) -> Outcome | ValueError:
    try:
        return Outcome(compute_by_formula(option, compute_terms(option, side), keys))
    except InputError as error:
        return error


def compute_results(option: Option, side: Side, keys: Sequence[str]) -> Values:
    """Return the raw results of one option, or raise its error."""
    (outcome,) = raise_first_error(compute_outcomes([(option, side)], keys))
    return outcome.values


def imply_vols(
    quotes: Sequence[tuple[Option, Side, float]], purpose: "Purpose" = "answer"
) -> list[Outcome | ValueError]:
    """Find the vol of each of many prices. Each outcome has the one key iv."""
    numerical: list[Outcome | ValueError] = []
    if others := [
        (option, side, price) for option, side, price in quotes if not has_formula(option)
    ]:
        from bscalc.results.numerical_vols import imply_together

        numerical = imply_together(others, purpose)
    in_turn = iter(numerical)
    return [
        _imply_by_formula(option, side, price) if has_formula(option) else next(in_turn)
        for option, side, price in quotes
    ]


def _imply_by_formula(option: Option, side: Side, price: float) -> Outcome | ValueError:
    try:
        return Outcome({"iv": implied.implied_vol(option, side, price)})
    except (InputError, NoImpliedVolError) as error:
        return error


def imply_vol(option: Option, side: Side, price: float) -> float:
    """Return the vol of one price. Raises NoImpliedVolError where none fits."""
    if has_formula(option):
        return implied.implied_vol(option, side, price)
    (outcome,) = raise_first_error(imply_vols([(option, side, price)]))
    return outcome.number("iv")


def price_limits(option: Option, side: Side) -> tuple[float, float]:
    """Return the least and the most that the price can be, whatever the vol."""
    if has_formula(option):
        return implied.bounds(compute_present_values(option), side)
    found = compute_outcomes([(option, side)], ["lower_bound", "upper_bound"])
    (limits,) = raise_first_error(found)
    return limits.number("lower_bound"), limits.number("upper_bound")
