"""The results of a binomial tree."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import isfinite
from typing import NamedTuple

from bscalc.commands.tree.setting import TreeProblem
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import AmericanOption, Side, exercisable
from bscalc.core.sensitivities import Values
from bscalc.numerical.market import market_of
from bscalc.numerical.tree import (
    Levels,
    early_exercise_premium,
    replicating_shares,
    roll_back,
    tree_values,
)
from bscalc.results.values import price_of

# The default columns of CSV, which never change.
TREE_COLUMNS = ("price", "black_scholes", "early_exercise_premium", "delta", "gamma", "theta")
MOVES = ("u", "d", "p")
TREE_KEYS = (*TREE_COLUMNS, "european", "shares", "bond", *MOVES)


class Tree(NamedTuple):
    levels: Levels  # the first few
    values: Values  # raw, for all of TREE_KEYS


@contextmanager
def within_floats() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ArithmeticError, ValueError):  # a move or a node is beyond the range of a float
        raise InputError(OVERFLOW) from None


def grown(setting: TreeProblem, side: Side, on_step: Callable[[int], None] | None = None) -> Tree:
    option, lattice = setting.problem.option, setting.lattice
    market, american = market_of(option, side), isinstance(option, AmericanOption)
    with within_floats():
        levels = roll_back(market, lattice, american, on_step)
        root, shares = levels[0][0], replicating_shares(market, lattice, levels)
        premium = early_exercise_premium(market, lattice, root.value) if american else 0.0
        values = tree_values(market, lattice, levels) | {
            "black_scholes": None
            if setting.unknown
            else price_of(exercisable(option, False), side),
            "early_exercise_premium": premium,
            "european": root.value - premium,
            "shares": shares,
            "bond": None if shares is None else root.held - shares * option.spot,
            **{key: getattr(lattice, key) for key in MOVES},
        }
        if not isfinite(sum(filter(None, values.values()))):
            raise OverflowError
    if not setting.has_time:
        values["theta"] = None
    return Tree(levels, {key: values[key] for key in TREE_KEYS})
