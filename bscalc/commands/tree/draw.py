"""A binomial tree: its results, and a drawing of a small one."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from bscalc.commands.tree.results import MOVES
from bscalc.commands.tree.specification import TreeSpec
from bscalc.core.option import Side
from bscalc.core.sensitivities import Values
from bscalc.display.screen import ACCENT, Screen
from bscalc.display.tables import captions, draw_inputs, draw_results, make_title
from bscalc.numerical.lattice import METHODS
from bscalc.numerical.tree import Levels, Node
from bscalc.text.figures import figure, percent, trimmed
from bscalc.text.phrases import format_years

_CAPTIONS = {
    "european": ("European", "on this tree"),
    "early_exercise_premium": ("Early exercise", "over the European price"),
    "black_scholes": ("Black-Scholes", "European, by the formula"),
    "shares": ("Shares", "to replicate holding"),
    "bond": ("Bond", "lent; borrowed if negative"),
    "u": ("u", "a move up"),
    "d": ("d", "a move down"),
    "p": ("p", "risk-neutral chance of u"),
}


def draw_tree_results(
    screen: Screen,
    spec: TreeSpec,
    sides: Mapping[Side, Values],
    raw: bool,
    digits: int | None,
) -> None:
    problem, lattice, step_rate = spec.problem, spec.lattice, spec.shape.step_rate
    method = (
        f"{METHODS[lattice.method]} tree" if lattice.method in METHODS else "tree with given moves"
    )
    hidden = [] if step_rate is None else ["rate"]
    draw_inputs(screen, problem, make_title(problem, list(sides), method), without=hidden)
    facts = [("steps", str(lattice.steps))]
    if spec.has_time:
        facts.append(("h", format_years(lattice.h)))
    if step_rate is not None:
        facts.append(("rate", f"{percent(step_rate)} a step"))
    facts += [(name, trimmed(getattr(lattice, name))) for name in MOVES]
    screen.facts([*facts, ("1 - p", trimmed(1 - lattice.p))])
    draw_results(screen, sides, captions(problem, raw) | _CAPTIONS, digits)


def draw_tree(screen: Screen, side: Side, levels: Levels, digits: int | None) -> None:
    """Draw a tree from left to right. If it is too wide, the later steps continue below."""
    marked = any(node.exercised for level in levels for node in level)
    screen.line()
    screen.prose(
        f"The {side}: each node has the underlying's price, and below it the option's value", "bold"
    )
    if marked:
        screen.prose("* marks early exercise")
    columns = [
        _lay_out_level(level, step, len(levels) - 1, digits) for step, level in enumerate(levels)
    ]
    while columns:
        count, width = 0, 0
        for column in columns:
            width += max(map(len, column))
            count += width <= screen.width
        part, columns = columns[: max(count, 1)], columns[max(count, 1) :]
        screen.line()
        for number, cells in enumerate(zip(*part, strict=True)):
            if line := screen.spelled("".join(cells)).rstrip():
                text = Text(line, "bold" if number == 0 else "")
                text.highlight_regex(r"\S+\*", ACCENT)
                screen.line(text)


def _lay_out_level(level: Sequence[Node], step: int, steps: int, digits: int | None) -> list[str]:
    """Return a heading and the lines of one level, with the branches that lead to each node."""
    lines = [""] * (4 * steps + 2)
    branches = [" "] * len(lines)
    for ups, node in enumerate(level):
        row = 2 * (steps + step - 2 * ups)
        lines[row] = figure(node.price, digits) + " "
        lines[row + 1] = figure(node.value, digits) + ("*" if node.exercised else " ")
        if ups:
            branches[row + 1] = "╱"
        if ups < step:
            branches[row] = "╲"
    width = max(map(len, [*lines, "step 0 "]))
    return [
        f"{branch} {line:>{width}}"[0 if step else 2 :]
        for branch, line in zip([" ", *branches], [f"step {step} ", *lines], strict=True)
    ]
