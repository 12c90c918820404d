"""The `tree` command: read, ask, show."""

from collections.abc import Mapping, Sequence

from bscalc.cli.command import Command
from bscalc.cli.flags import HomeworkFlags, OutputFlags
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.inputs import is_american, read_sides
from bscalc.cli.line import CommandLine
from bscalc.cli.output import Output, read_output
from bscalc.commands.tree.flags import TreeFlags, read_tree, reorder
from bscalc.commands.tree.results import (
    TREE_COLUMNS,
    TREE_KEYS,
    Tree,
    check_accuracy,
    grow_tree,
)
from bscalc.commands.tree.specification import TreeSpec, make_tree_spec
from bscalc.core.option import AmericanOption, Side
from bscalc.display.messages import say
from bscalc.display.progress import progress
from bscalc.numerical.tree import KEPT_LEVELS
from bscalc.problem.notes import list_surprises
from bscalc.results.by_formula import shared_terms
from bscalc.results.quantities import scale_for_display
from bscalc.text.messages import note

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


@Command(
    "bscalc tree 40 42 -r 10% -T 6m --steps 2 --up 1.1 --down 0.9 --explain",
    without=("price", "all", "z_table"),
    reorder=reorder,
)
def tree(line: CommandLine, flags: TreeFlags, homework: HomeworkFlags, output: OutputFlags) -> None:
    """Price on a binomial tree, from a vol or from given moves."""
    wanted = read_output(line, output, TREE_KEYS)
    lessons = read_homework(line, homework, "price")
    shape, inputs = read_tree(line, flags, [] if any(lessons) else wanted.only)
    spec, notes = make_tree_spec(inputs, shape, read_sides(line))
    say(*list_surprises(spec.problem), *notes)
    trees = _grow(spec, read_sides(line))
    if is_american(line) and not shape.steps:
        for side, grown in trees.items():
            say(*check_accuracy(spec.problem.option, side, grown.values))
    if not any(lessons):
        _show(spec, trees, wanted, {})
        return
    from bscalc.commands.tree.working import make_tree_lesson

    lesson = make_tree_lesson(spec, trees, lessons, wanted.raw)
    is_drawn = lessons.explain and spec.lattice.steps <= KEPT_LEVELS
    _show(spec, trees, wanted, lesson_keys(lesson, wanted), is_drawn)
    show_working(lesson, wanted)
    if lessons.explain and not is_drawn:
        say(
            note(
                f"a tree of {spec.lattice.steps} steps is too large to draw. To see every node "
                f"worked, use --steps 3 or fewer; up to {KEPT_LEVELS} are drawn."
            )
        )
    show_verdicts(lesson, wanted)


def _grow(spec: TreeSpec, sides: Sequence[Side]) -> dict[Side, Tree]:
    trees: dict[Side, Tree] = {}
    steps = spec.lattice.steps
    with progress() as report:

        def on_step(step: int) -> None:
            done = 1 - (step / steps) ** 1.5  # a level's width goes as √step
            report((len(trees) + done) / len(sides), f"{steps:,} steps")

        for side in sides:
            trees[side] = grow_tree(spec, side, on_step)
    return trees


def _show(
    spec: TreeSpec,
    trees: Mapping[Side, Tree],
    wanted: Output,
    more: Mapping[str, object],
    is_drawn: bool = False,
) -> None:
    option, lattice = spec.problem.option, spec.lattice
    american = isinstance(option, AmericanOption)
    rows = [
        key for key in _TABLE_ROWS if american or key not in ("european", "early_exercise_premium")
    ]
    keys = wanted.only or {"table": rows, "json": TREE_KEYS}.get(wanted.format, TREE_COLUMNS)
    sides = {
        side: scale_for_display({key: tree.values[key] for key in keys}, wanted.raw)
        for side, tree in trees.items()
    }
    if wanted.format == "table":
        from bscalc.commands.tree.draw import draw_tree_results

        draw_tree_results(wanted.screen(), spec, sides, wanted.raw, wanted.digits)
    else:
        about: dict[str, object] = {"american": american, **lattice._asdict()}
        about["h"] = lattice.h if spec.has_time else None
        if is_drawn:
            about["nodes"] = {
                side: [[node._asdict() for node in level] for level in tree.levels]
                for side, tree in trees.items()
            }
        terms = shared_terms(option, spec.problem.unknown - {"rate", "time"})  # r·T is known
        wanted.print_sides(spec.problem, sides, {**terms, "tree": about, **more})
    if is_drawn and wanted.format != "json":
        from bscalc.commands.tree.draw import draw_tree

        for side, tree in trees.items():
            draw_tree(wanted.screen(), side, tree.levels, wanted.digits)
