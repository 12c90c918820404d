"""The results of a binomial tree."""

from collections.abc import Callable
from math import isfinite
from typing import NamedTuple

from bscalc.commands.tree.specification import TreeSpec, within_floats
from bscalc.core.errors import InputError
from bscalc.core.formula import compute_terms
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.numerical.lattice import RELATIVE_ERROR
from bscalc.numerical.market import make_market
from bscalc.numerical.tree import (
    Levels,
    difference,
    early_exercise_premium,
    read_price_and_greeks,
    replicating_shares,
    roll_back,
)
from bscalc.results.compute import compute_results
from bscalc.text.figures import figure
from bscalc.text.messages import Message, warning
from bscalc.text.phrases import listed

# The default columns of CSV, which never change.
TREE_COLUMNS = ("price", "black_scholes", "early_exercise_premium", "delta", "gamma", "theta")
MOVES = ("u", "d", "p")
TREE_KEYS = (*TREE_COLUMNS, "european", "shares", "bond", *MOVES)


class Tree(NamedTuple):
    levels: Levels  # the first few
    values: Values  # raw, for all of TREE_KEYS


def grow_tree(spec: TreeSpec, side: Side, on_step: Callable[[int], None] | None = None) -> Tree:
    option, lattice = spec.problem.option, spec.lattice
    market, american = make_market(option, side), isinstance(option, AmericanOption)
    with within_floats():
        levels = roll_back(market, lattice, american, on_step)
        root, shares = levels[0][0], replicating_shares(market, lattice, levels)
        premium = early_exercise_premium(market, lattice, root.value) if american else 0.0
        values = read_price_and_greeks(market, lattice, levels) | {
            "black_scholes": None if spec.problem.unknown else compute_terms(option, side).price,
            "early_exercise_premium": premium,
            "european": difference(root.value, premium),
            "shares": shares,
            "bond": None if shares is None else difference(root.held, shares * option.spot),
            **{key: getattr(lattice, key) for key in MOVES},
        }
        if not isfinite(sum(filter(None, values.values()))):
            raise OverflowError
    if not spec.has_time:
        values["theta"] = None
    return Tree(levels, {key: values[key] for key in TREE_KEYS})


def check_accuracy(option: Option, side: Side, values: Values) -> list[Message]:
    """Warn if the raw values of a default American tree are not as good as it promises.

    No count of steps resolves an ex-date that is only days away, or a vol near 0.
    """
    try:
        true = compute_results(option, side, ["price", "delta", "gamma"])
    except InputError:
        return []
    allowed = {
        "price": RELATIVE_ERROR * option.spot,
        "delta": 0.005,
        "gamma": 0.05 * (true["gamma"] or 0) + 0.01 / option.spot,
    }
    off = [
        f"{key} {figure(true[key])}"
        for key, most in allowed.items()
        if values[key] is not None and abs((values[key] or 0) - (true[key] or 0)) > most
    ]
    if not off:
        return []
    text = (
        f"the tree cannot resolve this {side} to its usual accuracy. "
        f"With --american, the {side} command gives {listed(off)}."
    )
    return [warning(text)]
