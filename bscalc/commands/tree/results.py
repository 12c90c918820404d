"""The results of a binomial tree."""

from collections.abc import Callable
from math import isfinite
from typing import NamedTuple

from bscalc.commands.tree.setting import TreeProblem, within_floats
from bscalc.core.errors import InputError
from bscalc.core.formula import terms_of
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.numerical.lattice import RELATIVE_ERROR
from bscalc.numerical.market import market_of
from bscalc.numerical.tree import (
    Levels,
    early_exercise_premium,
    less,
    replicating_shares,
    roll_back,
    tree_values,
)
from bscalc.results.values import results
from bscalc.text.figures import figure
from bscalc.text.phrases import listed

# The default columns of CSV, which never change.
TREE_COLUMNS = ("price", "black_scholes", "early_exercise_premium", "delta", "gamma", "theta")
MOVES = ("u", "d", "p")
TREE_KEYS = (*TREE_COLUMNS, "european", "shares", "bond", *MOVES)


class Tree(NamedTuple):
    levels: Levels  # the first few
    values: Values  # raw, for all of TREE_KEYS


def tree_results(
    setting: TreeProblem, side: Side, on_step: Callable[[int], None] | None = None
) -> Tree:
    option, lattice = setting.problem.option, setting.lattice
    market, american = market_of(option, side), isinstance(option, AmericanOption)
    with within_floats():
        levels = roll_back(market, lattice, american, on_step)
        root, shares = levels[0][0], replicating_shares(market, lattice, levels)
        premium = early_exercise_premium(market, lattice, root.value) if american else 0.0
        values = tree_values(market, lattice, levels) | {
            "black_scholes": None if setting.problem.unknown else terms_of(option, side).price,
            "early_exercise_premium": premium,
            "european": less(root.value, premium),
            "shares": shares,
            "bond": None if shares is None else less(root.held, shares * option.spot),
            **{key: getattr(lattice, key) for key in MOVES},
        }
        if not isfinite(sum(filter(None, values.values()))):
            raise OverflowError
    if not setting.has_time:
        values["theta"] = None
    return Tree(levels, {key: values[key] for key in TREE_KEYS})


def shortfall(option: Option, side: Side, values: Values) -> str | None:
    """A warning, if the raw values of a default American tree are not as good as it promises.

    No count of steps resolves an ex-date that is only days away, or a vol near 0.
    """
    keys = ["price", "delta", "gamma"]
    try:
        true = results(option, side, keys)
    except InputError:
        return None
    allowed = (
        RELATIVE_ERROR * option.spot,
        0.005,
        0.05 * (true["gamma"] or 0) + 0.01 / option.spot,
    )
    off = [
        f"{key} {figure(true[key])}"
        for key, most in zip(keys, allowed, strict=True)
        if values[key] is not None and abs((values[key] or 0) - (true[key] or 0)) > most
    ]
    if not off:
        return None
    return (
        f"the tree cannot resolve this {side} to its usual accuracy. "
        f"bscalc {side} --american gives {listed(off)}."
    )
