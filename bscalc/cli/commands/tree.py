"""tree."""

from collections.abc import Mapping, Sequence
from typing import Annotated, NamedTuple

from bscalc.cli.command import command
from bscalc.cli.flags import Flag, HomeworkFlags, OptionFlags, OutputFlags, Text
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.inputs import PRICING, read_inputs, say_remarks, sides_of
from bscalc.cli.output import Output, read_output
from bscalc.core.errors import InputError
from bscalc.core.option import AmericanOption, Side
from bscalc.display.messages import say, say_each
from bscalc.display.progress import progress
from bscalc.given.problem import Inputs, left_out
from bscalc.given.tree import TreeProblem, TreeShape
from bscalc.numerical.lattice import METHODS, MOST_STEPS
from bscalc.numerical.tree import KEPT_LEVELS
from bscalc.questions.tree import shortfall, tree_problem
from bscalc.reading.fields import read_choice, read_count
from bscalc.reading.moves import read_down, read_step_rate, read_up
from bscalc.reading.style import Style
from bscalc.results.tree import TREE_COLUMNS, TREE_KEYS, Tree, grown
from bscalc.results.values import scaled

_TREE = "The tree"
_TABLE_ROWS = (
    "price",
    "european",
    "early_exercise_premium",
    "black_scholes",
    "delta",
    "gamma",
    "theta",
    "shares",
    "bond",
)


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


@command(
    "bscalc tree 40 42 -r 10% -T 6m --steps 2 --up 1.1 --down 0.9 --explain",
    without=("price", "all", "z_table"),
)
def tree(
    option: OptionFlags, flags: TreeFlags, homework: HomeworkFlags, output: OutputFlags
) -> None:
    """Price on a binomial tree, from a vol or from given moves."""
    wanted, shape = read_output(output, TREE_KEYS), _read_shape(flags)
    lessons = read_homework(homework, "price", TREE_KEYS)
    setting, notes = tree_problem(_read_inputs(option, shape), shape, sides_of(option))
    say_each("note", [*left_out(setting.problem.payments, setting.problem.option.years), *notes])
    trees = _grow(setting, sides_of(option))
    if option.american and not shape.steps:
        warnings = (
            shortfall(setting.problem.option, side, each.values) for side, each in trees.items()
        )
        say_each("warning", filter(None, warnings))
    if not any(lessons):
        _show(setting, trees, wanted, {})
        return
    from bscalc.homework.trees import tree_lesson

    lesson = tree_lesson(setting, trees, lessons, wanted.raw)
    is_drawn = lessons.explain and setting.lattice.steps <= KEPT_LEVELS
    _show(setting, trees, wanted, lesson_keys(lesson, wanted), is_drawn)
    show_working(lesson, wanted)
    if lessons.explain and not is_drawn:
        remedy = "use" if shape.steps else "add"
        say(
            "note",
            f"a tree of {setting.lattice.steps} steps is too large to draw. To see every node "
            f"worked, {remedy} --steps 3 or fewer; up to {KEPT_LEVELS} are drawn.",
        )
    show_verdicts(lesson, wanted)


def _read_shape(flags: TreeFlags) -> TreeShape:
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
    say_remarks(style)
    return TreeShape(steps, method, moves, step_rate)


def _read_inputs(flags: OptionFlags, shape: TreeShape) -> Inputs:
    """What the shape replaces is neither needed nor taken."""
    replaced = dict.fromkeys(("vol", "variance") if shape.moves else (), "--up")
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
    return inputs


def _grow(setting: TreeProblem, sides: Sequence[Side]) -> dict[Side, Tree]:
    trees: dict[Side, Tree] = {}
    steps = setting.lattice.steps
    with progress() as report:

        def on_step(step: int) -> None:
            done = 1 - (step / steps) ** 1.5  # a level's width goes as √step
            report((len(trees) + done) / len(sides), f"{steps:,} steps")

        for side in sides:
            trees[side] = grown(setting, side, on_step)
    return trees


def _show(
    setting: TreeProblem,
    trees: Mapping[Side, Tree],
    wanted: Output,
    more: Mapping[str, object],
    is_drawn: bool = False,
) -> None:
    option, lattice = setting.problem.option, setting.lattice
    american = isinstance(option, AmericanOption)
    rows = [
        key for key in _TABLE_ROWS if american or key not in ("european", "early_exercise_premium")
    ]
    keys = wanted.only or {"table": rows, "json": TREE_KEYS}.get(wanted.format, TREE_COLUMNS)
    sides = {
        side: scaled({key: tree.values[key] for key in keys}, wanted.raw)
        for side, tree in trees.items()
    }
    if wanted.format == "table":
        from bscalc.display.lattice import draw_tree_results

        draw_tree_results(wanted.screen(), setting, sides, wanted.raw, wanted.digits)
    else:
        about: dict[str, object] = {"american": american, **lattice._asdict()}
        about["h"] = lattice.h if setting.has_time else None
        if is_drawn:
            about["nodes"] = {
                side: [[node._asdict() for node in level] for level in tree.levels]
                for side, tree in trees.items()
            }
        wanted.print(option, sides, {"tree": about, **more}, setting.unknown)
    if is_drawn and wanted.format != "json":
        from bscalc.display.lattice import draw_tree

        for side, tree in trees.items():
            draw_tree(wanted.screen(), side, tree.levels, wanted.digits)
