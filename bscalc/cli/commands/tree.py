"""tree."""

from typing import Annotated, NamedTuple

from bscalc.cli.command import command
from bscalc.cli.flags import OptionFlags, OutputFlags, Text, flag
from bscalc.cli.inputs import read_problem, sides_of
from bscalc.cli.output import Output, read_output
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import AmericanOption, Option, Side, exercisable
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say, say_each
from bscalc.display.progress import progress
from bscalc.given.problem import Problem, require_escrowed
from bscalc.numerical.lattice import METHODS, MOST_STEPS, Lattice
from bscalc.numerical.market import Market, market_of
from bscalc.numerical.tree import (
    KEPT_LEVELS,
    Levels,
    early_exercise_premium,
    roll_back,
    tree_values,
)
from bscalc.questions.tree import choose_lattice, shortfall
from bscalc.reading.fields import read_choice, read_count
from bscalc.results.values import price_of, scaled

_TREE = "The tree"
_KEYS = ("price", "black_scholes", "early_exercise_premium", "delta", "gamma", "theta")
_CAPTIONS = {
    "black_scholes": ("Black-Scholes", "European"),
    "early_exercise_premium": ("Early exercise", "over this tree's European price"),
}


class TreeFlags(NamedTuple):
    steps: Annotated[
        Text,
        flag(
            _TREE,
            "--steps",
            "N",
            f"At most {MOST_STEPS}. Default: enough for a price good to 0.002 on a spot of 100.",
        ),
    ] = None
    method: Annotated[
        Text,
        flag(
            _TREE,
            "--method",
            "NAME",
            "crr (the default with --steps), forward, or lr (the default without).",
            list(METHODS),
        ),
    ] = None
    explain: Annotated[
        bool, flag(_TREE, "--explain", None, f"Draw the tree, if it has up to {KEPT_LEVELS} steps.")
    ] = False


@command(
    "bscalc tree 41 40 30% 8% 1y --put --american --steps 3 --explain", without=("price", "all")
)
def tree(option: OptionFlags, shape: TreeFlags, output: OutputFlags) -> None:
    """Price European or American options on a binomial tree."""
    wanted = read_output(output, _KEYS)
    problem = read_problem(option)
    require_escrowed(problem, "tree")
    markets = {side: market_of(problem.option, side) for side in sides_of(option)}
    method = None if shape.method is None else read_choice("--method", shape.method, METHODS)
    steps = None if shape.steps is None else read_count("--steps", shape.steps, 1, MOST_STEPS)
    try:
        lattice, notes = choose_lattice(list(markets.values()), option.american, method, steps)
        say_each("note", notes)
        trees = _grow(markets, lattice, option.american)
        sides = {
            side: _values(problem.option, side, lattice, levels, option.american, wanted)
            for side, levels in trees.items()
        }
    except InputError:
        raise
    except (ArithmeticError, ValueError):  # a move or a node is beyond the range of a float
        raise InputError(OVERFLOW) from None

    if option.american and steps is None:
        for side, levels in trees.items():
            if warning := shortfall(
                problem.option, side, tree_values(markets[side], lattice, levels)
            ):
                say("warning", warning)
    drawn = trees if shape.explain and lattice.steps <= KEPT_LEVELS else {}
    if wanted.format == "table":
        _draw(problem, lattice, sides, shape, wanted)
    else:
        about: dict[str, object] = {"american": option.american, **lattice._asdict()}
        if drawn:
            about["nodes"] = {
                side: [[node._asdict() for node in level] for level in levels]
                for side, levels in drawn.items()
            }
        wanted.print(problem.option, sides, {"tree": about})
    if drawn and wanted.format != "json":
        from bscalc.display.lattice import draw_tree

        screen = wanted.screen()
        for side, levels in drawn.items():
            draw_tree(screen, side, levels, wanted.digits)
    if shape.explain and not drawn:
        say(
            "note",
            f"a tree of {lattice.steps} steps is too large to draw. "
            f"To see one, use --steps {KEPT_LEVELS} or fewer.",
        )


def _grow(markets: dict[Side, Market], lattice: Lattice, american: bool) -> dict[Side, Levels]:
    trees: dict[Side, Levels] = {}
    with progress() as report:

        def on_step(step: int) -> None:
            done = 1 - (step / lattice.steps) ** 1.5  # a level's width goes as √step
            report((len(trees) + done) / len(markets), f"{lattice.steps:,} steps")

        for side, market in markets.items():
            trees[side] = roll_back(market, lattice, american, on_step)
    return trees


def _values(
    option: Option, side: Side, lattice: Lattice, levels: Levels, american: bool, wanted: Output
) -> Values:
    market = market_of(option, side)
    values = scaled(tree_values(market, lattice, levels), wanted.raw)
    values["black_scholes"] = price_of(exercisable(option, False), side) + 0.0
    premium = early_exercise_premium(market, lattice, levels[0][0].value) if american else 0.0
    values["early_exercise_premium"] = premium
    if wanted.format == "table" and not (american or wanted.only):
        del values["early_exercise_premium"]
    return {key: values[key] for key in wanted.only or _KEYS if key in values}


def _draw(
    problem: Problem, lattice: Lattice, sides: dict[Side, Values], shape: TreeFlags, wanted: Output
) -> None:
    from bscalc.display import tables
    from bscalc.display.lattice import draw_method, draw_moves

    screen = wanted.screen()
    american = isinstance(problem.option, AmericanOption)
    title = tables.title_of(problem, list(sides), f"{METHODS[lattice.method]} tree")
    tables.draw_inputs(screen, problem, title)
    draw_moves(screen, lattice)
    captions = tables.captions(problem, wanted.raw) | _CAPTIONS
    tables.draw_results(screen, sides, captions, wanted.digits)
    if shape.explain:
        draw_method(screen, lattice, american)
