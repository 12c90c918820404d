"""The flags of `tree`, and the inputs that they take the place of."""

from typing import Annotated, NamedTuple

from bscalc.cli.flags import OptionFlags, Text
from bscalc.cli.inputs import read_inputs
from bscalc.commands.tree.moves import read_down, read_step_rate, read_up
from bscalc.commands.tree.setting import TreeShape
from bscalc.core.errors import InputError
from bscalc.display.messages import say, say_each
from bscalc.given.problem import PRICING, Inputs
from bscalc.numerical.lattice import METHODS, MOST_STEPS
from bscalc.reading.fields import read_choice, read_count
from bscalc.reading.inputs import Flag
from bscalc.reading.style import Style

_TREE = "The tree"


class TreeFlags(NamedTuple):
    steps: Annotated[
        Text,
        Flag(
            _TREE,
            "--steps",
            "N",
            f"At most {MOST_STEPS}. Default: enough for a price good to 0.002 on a spot of 100.",
        ),
    ] = None
    up: Annotated[
        Text, Flag(_TREE, "--up", "MOVE", "A move up, in place of the vol: 1.1 or 10%.")
    ] = None
    down: Annotated[
        Text, Flag(_TREE, "--down", "MOVE", "A move down: 0.9 or 10%. Default: 1/u.")
    ] = None
    step_rate: Annotated[
        Text, Flag(_TREE, "--step-rate", "RATE", "Interest a step, in place of the rate and time.")
    ] = None
    method: Annotated[
        Text,
        Flag(
            _TREE,
            "--method",
            "NAME",
            "crr (the default with --steps), forward, or lr (the default without).",
            list(METHODS),
        ),
    ] = None


def read_shape(flags: TreeFlags) -> TreeShape:
    style, moves, step_rate = Style(), None, None
    method = None if flags.method is None else read_choice("--method", flags.method, METHODS)
    steps = None if flags.steps is None else read_count("--steps", flags.steps, 1, MOST_STEPS)
    if flags.up is not None:
        u = style.read(read_up, "--up", flags.up)
        moves = u, 1 / u if flags.down is None else style.read(read_down, "--down", flags.down)
    elif flags.down is not None:
        raise InputError("--down needs the move up as well. Add it, as in --up 1.1.")
    if flags.step_rate is not None:
        step_rate = style.read(read_step_rate, "--step-rate", flags.step_rate)
    if not steps and (moves or step_rate is not None):
        name = "--up" if moves else "--step-rate"
        raise InputError(f"{name} is for one step, so the steps must be counted. Add --steps N.")
    if moves and method:
        raise InputError("--method works the moves out, and --up gives them. Keep one.")
    say_each(style.remarks)
    return TreeShape(steps, method, moves, step_rate)


def read_tree_inputs(flags: OptionFlags, shape: TreeShape) -> Inputs:
    """What the shape replaces is neither needed nor taken."""
    replaced = dict.fromkeys(["vol"] if shape.moves else (), "--up")
    if shape.step_rate is not None:
        replaced |= dict.fromkeys(("rate", "compounding"), "--step-rate")
    needed = [key for key in PRICING if key not in replaced]
    if "rate" in replaced and "vol" in replaced:
        needed.remove("time")
    order = " ".join(name for name in flags.order.split() if name.lower() not in replaced)
    inputs = read_inputs(flags._replace(order=order), needed)
    for key, name in replaced.items():
        if key in inputs:
            raise InputError(f"{name} takes the place of --{key}. Keep one.")
    if shape.moves and flags.texts("days") and inputs["time"].length < 1:
        say("warning", "-d is the days to expiry. For the move down, type --down.")
    return inputs
