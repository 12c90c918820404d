"""The flags of `tree`, and the inputs that they take the place of."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from bscalc.cli.command import USUAL_ORDER
from bscalc.cli.inputs import read_inputs
from bscalc.cli.line import Argument, CommandLine, slot_of
from bscalc.commands.tree.moves import read_down, read_step_rate, read_up
from bscalc.commands.tree.results import MOVES
from bscalc.commands.tree.specification import Move, TreeShape
from bscalc.display.messages import say
from bscalc.numerical.lattice import METHODS, MOST_STEPS
from bscalc.problem.assembly import Inputs
from bscalc.problem.model import PRICING
from bscalc.reading.fields import read_count, read_spot
from bscalc.reading.inputs import choice_flag, flag
from bscalc.text.messages import warning

_TREE = "The tree"
_RATE_FOR_A_STEP = "If the rate is for each step, give it as --step-rate. No time is then needed."


class TreeFlags(NamedTuple):
    steps: int | None = flag(
        _TREE,
        "--steps N",
        f"At most {MOST_STEPS}. Default: enough for a price good to 0.002 on a spot of 100.",
        partial(read_count, 1, MOST_STEPS),
    )
    up: float | None = flag(
        _TREE, "--up MOVE", "A move up, in place of the vol: 1.1 or 10%.", read_up
    )
    down: float | None = flag(
        _TREE, "--down MOVE", "A move down: 0.9 or 10%. Default: 1/u.", read_down
    )
    up_to: float | None = flag(_TREE, "--up-to PRICE", "Or the price after one move up.", read_spot)
    down_to: float | None = flag(
        _TREE, "--down-to PRICE", "And the price after one down.", read_spot
    )
    step_rate: float | None = flag(
        _TREE, "--step-rate RATE", "Interest a step, in place of the rate and time.", read_step_rate
    )
    method: str | None = choice_flag(
        _TREE,
        "--method NAME",
        "crr (the default with --steps), forward, or lr (the default without).",
        METHODS,
    )


def reorder(own: Sequence[Argument], values: Sequence[Argument]) -> str:
    """What the tree's shape replaces has no place among the values."""
    replaced = _find_replaced({each.key: each.name for each in own})
    return " ".join(place for place in USUAL_ORDER.split() if slot_of(place) not in replaced)


def _find_replaced(typed: dict[str, str]) -> dict[str, str]:
    """Return each input that a flag of the tree takes the place of, with that flag."""
    up, step_rate = typed.get("up") or typed.get("up_to"), typed.get("step_rate")
    replaced = {"vol": up, "rate": step_rate, "compounding": step_rate}
    return {slot: name for slot, name in replaced.items() if name}


def read_tree(line: CommandLine, flags: TreeFlags, only: Sequence[str]) -> tuple[TreeShape, Inputs]:
    """Read the tree's shape and the option's inputs."""
    typed = {each.key: each.name for each in line.own}  # even those that could not be read
    replaced = _find_replaced(typed)
    up, step_rate = replaced.get("vol"), replaced.get("rate")
    _check_shape(line, typed)
    for slot in replaced.keys() & line.slots:
        line.fail(f"{replaced[slot]} takes the place of --{slot}. Keep one.")

    needed = [slot for slot in PRICING if slot not in replaced]
    if up and step_rate:
        needed.remove("time")
    # The moves are the same whatever the strike, and the spot, unless they are made to fit them.
    if only and set(only) <= set(MOVES) and flags.steps and flags.method != "lr":
        needed.remove("strike")
        if "up_to" not in typed and "down_to" not in typed:
            needed.remove("spot")
    instead = _RATE_FOR_A_STEP if up and not step_rate and "time" not in line.slots else ""
    has_moves = not typed.keys().isdisjoint(("down", "down_to"))  # though perhaps only half
    inputs = read_inputs(line, needed, instead, excused=["vol"] if has_moves else [])
    if up and line.arguments("days") and inputs["time"].length < 1:
        say(warning("-d is the days to expiry. For the move down, type --down."))
    move_up = _choose_move("--up", flags.up, flags.up_to)
    moves = (move_up, _choose_move("--down", flags.down, flags.down_to)) if move_up else None
    return TreeShape(flags.steps, flags.method, moves, flags.step_rate), inputs


def _check_shape(line: CommandLine, typed: dict[str, str]) -> None:
    up, down = typed.get("up") or typed.get("up_to"), typed.get("down") or typed.get("down_to")
    for way in ("up", "down"):
        if way in typed and f"{way}_to" in typed:
            line.fail(f"--{way} and --{way}-to give the same move. Keep one.")
    if down and not up:
        example = "--up-to 42" if down == "--down-to" else "--up 1.1"
        line.fail(f"{down} needs the move up as well. Add it, as in {example}.")
    if "steps" not in typed and (name := up or typed.get("step_rate")):
        line.fail(f"{name} describes each step. Say how many there are, as in --steps 1.")
    if up and "method" in typed:
        line.fail(f"--method works the moves out, and {up} gives them. Keep one.")


def _choose_move(name: str, factor: float | None, price: float | None) -> Move | None:
    if price is not None:
        return Move(f"{name}-to", price, is_price=True)
    return None if factor is None else Move(name, factor)
