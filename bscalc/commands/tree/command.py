"""The `tree` command: read, ask, show."""

from collections.abc import Mapping, Sequence

from bscalc.cli.command import command
from bscalc.cli.flags import HomeworkFlags, OptionFlags, OutputFlags
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.inputs import sides_of
from bscalc.cli.output import Output, read_output
from bscalc.commands.tree.flags import TreeFlags, read_shape, read_tree_inputs
from bscalc.commands.tree.results import TREE_COLUMNS, TREE_KEYS, Tree, shortfall, tree_results
from bscalc.commands.tree.setting import TreeProblem, tree_problem
from bscalc.core.option import AmericanOption, Side
from bscalc.display.messages import say, say_each
from bscalc.display.progress import progress
from bscalc.given.notes import notes_on
from bscalc.numerical.tree import KEPT_LEVELS
from bscalc.reading.style import Style
from bscalc.results.values import scaled, shared_terms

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


@command(
    "bscalc tree 40 42 -r 10% -T 6m --steps 2 --up 1.1 --down 0.9 --explain",
    without=("price", "all", "z_table"),
)
def tree(
    option: OptionFlags, flags: TreeFlags, homework: HomeworkFlags, output: OutputFlags
) -> None:
    """Price on a binomial tree, from a vol or from given moves."""
    style = Style()
    wanted, shape = read_output(output, TREE_KEYS), read_shape(flags, style)
    lessons = read_homework(homework, "price", TREE_KEYS)
    inputs = read_tree_inputs(option, shape, [] if any(lessons) else wanted.only)
    setting, notes = tree_problem(inputs, shape, sides_of(option))
    say_each([*style.remarks, *notes_on(setting.problem), *(("note", each) for each in notes)])
    trees = _grow(setting, sides_of(option))
    if option.texts("exercise") and not shape.steps:
        warnings = (
            shortfall(setting.problem.option, side, each.values) for side, each in trees.items()
        )
        say_each(("warning", each) for each in warnings if each)
    if not any(lessons):
        _show(setting, trees, wanted, {})
        return
    from bscalc.commands.tree.working import tree_lesson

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


def _grow(setting: TreeProblem, sides: Sequence[Side]) -> dict[Side, Tree]:
    trees: dict[Side, Tree] = {}
    steps = setting.lattice.steps
    with progress() as report:

        def on_step(step: int) -> None:
            done = 1 - (step / steps) ** 1.5  # a level's width goes as √step
            report((len(trees) + done) / len(sides), f"{steps:,} steps")

        for side in sides:
            trees[side] = tree_results(setting, side, on_step)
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
        from bscalc.commands.tree.draw import draw_tree_results

        draw_tree_results(wanted.screen(), setting, sides, wanted.raw, wanted.digits)
    else:
        about: dict[str, object] = {"american": american, **lattice._asdict()}
        about["h"] = lattice.h if setting.has_time else None
        if is_drawn:
            about["nodes"] = {
                side: [[node._asdict() for node in level] for level in tree.levels]
                for side, tree in trees.items()
            }
        terms = shared_terms(option, setting.problem.unknown - {"rate", "time"})  # r·T is known
        wanted.print_sides(setting.problem, sides, {**terms, "tree": about, **more})
    if is_drawn and wanted.format != "json":
        from bscalc.commands.tree.draw import draw_tree

        for side, tree in trees.items():
            draw_tree(wanted.screen(), side, tree.levels, wanted.digits)
