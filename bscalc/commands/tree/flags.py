"""The flags of `tree`, and the inputs that they take the place of."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bscalc.cli.flags import OptionFlags, Text
from bscalc.cli.inputs import read_inputs
from bscalc.commands.tree.moves import read_down, read_step_rate, read_up
from bscalc.commands.tree.results import MOVES
from bscalc.commands.tree.specification import Move, TreeShape
from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.numerical.lattice import METHODS, MOST_STEPS
from bscalc.problem.assembly import Inputs
from bscalc.problem.model import PRICING
from bscalc.reading.fields import read_choice, read_count, read_spot
from bscalc.reading.inputs import flag
from bscalc.reading.reader import Reader
from bscalc.text.messages import warning

_TREE = "The tree"


class TreeFlags(NamedTuple):
    steps: Text = flag(
        _TREE,
        "--steps N",
        f"At most {MOST_STEPS}. Default: enough for a price good to 0.002 on a spot of 100.",
    )
    up: Text = flag(_TREE, "--up MOVE", "A move up, in place of the vol: 1.1 or 10%.")
    down: Text = flag(_TREE, "--down MOVE", "A move down: 0.9 or 10%. Default: 1/u.")
    up_to: Text = flag(_TREE, "--up-to PRICE", "Or the price after one move up.")
    down_to: Text = flag(_TREE, "--down-to PRICE", "And the price after one down.")
    step_rate: Text = flag(
        _TREE, "--step-rate RATE", "Interest a step, in place of the rate and time."
    )
    method: Text = flag(
        _TREE,
        "--method NAME",
        "crr (the default with --steps), forward, or lr (the default without).",
        list(METHODS),
    )


def read_shape(flags: TreeFlags, reader: Reader) -> TreeShape:
    method = None if flags.method is None else read_choice("--method", flags.method, METHODS)
    steps = None if flags.steps is None else read_count("--steps", flags.steps, 1, MOST_STEPS)
    up = _read_move("--up", read_up, flags.up, flags.up_to, reader)
    down = _read_move("--down", read_down, flags.down, flags.down_to, reader)
    step_rate = None
    if flags.step_rate is not None:
        step_rate = reader.read(read_step_rate, "--step-rate", flags.step_rate)
    if down and not up:
        example = "--up-to 42" if down.is_price else "--up 1.1"
        raise InputError(f"{down.flag} needs the move up as well. Add it, as in {example}.")
    if not steps and (up or step_rate is not None):
        name = up.flag if up else "--step-rate"
        raise InputError(f"{name} describes each step. Say how many there are, as in --steps 1.")
    if up and method:
        raise InputError(f"--method works the moves out, and {up.flag} gives them. Keep one.")
    return TreeShape(steps, method, (up, down) if up else None, step_rate)


def _read_move(
    flag: str,
    parser: Callable[[str, Reader], float],
    text: str | None,
    to: str | None,
    reader: Reader,
) -> Move | None:
    if to is None:
        return None if text is None else Move(flag, reader.read(parser, flag, text))
    if text is not None:
        raise InputError(f"{flag} and {flag}-to give the same move. Keep one.")
    return Move(f"{flag}-to", reader.read(read_spot, f"{flag}-to", to), is_price=True)


def read_tree_inputs(flags: OptionFlags, shape: TreeShape, only: Sequence[str]) -> Inputs:
    """Read the option's inputs. Those that the shape replaces are neither needed nor taken."""
    replaced = {"vol": shape.moves[0].flag} if shape.moves else {}
    if shape.step_rate is not None:
        replaced |= dict.fromkeys(("rate", "compounding"), "--step-rate")
    needed = [key for key in PRICING if key not in replaced]
    if "rate" in replaced and "vol" in replaced:
        needed.remove("time")
    # The moves are the same whatever the strike, and the spot, unless they are made to fit them.
    if only and set(only) <= set(MOVES) and shape.steps and shape.method != "lr":
        needed.remove("strike")
        if not any(each and each.is_price for each in shape.moves or ()):
            needed.remove("spot")
    order = " ".join(name for name in flags.order.split() if name.lower() not in replaced)
    inputs = read_inputs(flags._replace(order=order), needed)
    for key, name in replaced.items():
        if key in inputs:
            raise InputError(f"{name} takes the place of --{key}. Keep one.")
    if shape.moves and flags.texts("days") and inputs["time"].length < 1:
        say(warning("-d is the days to expiry. For the move down, type --down."))
    return inputs
