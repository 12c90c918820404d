"""A binomial tree: its moves, and a drawing of a small one."""

from collections.abc import Sequence

from rich.text import Text

from bscalc.core.option import Side
from bscalc.display.screen import ACCENT, Screen
from bscalc.numerical.lattice import Lattice
from bscalc.numerical.tree import Levels, Node
from bscalc.text.figures import figure, trimmed

_FORMULAS = {
    "crr": "u = e^(σ·√h) and d = 1/u; p = (e^((r-q)·h) - d)/(u - d).",
    "forward": "u = e^((r-q)·h + σ·√h) and d = e^((r-q)·h - σ·√h); p = (e^((r-q)·h) - d)/(u - d).",
    "lr": "p is the chance that makes most steps go up with probability N(d2), and p' likewise "
    "for d1; u = e^((r-q)·h)·p'/p and d = e^((r-q)·h)·(1 - p')/(1 - p).",
}


def draw_moves(screen: Screen, lattice: Lattice) -> None:
    moves = [(name, trimmed(getattr(lattice, name))) for name in ("u", "d", "p")]
    screen.facts([("steps", str(lattice.steps)), ("h", f"{trimmed(lattice.h)} years"), *moves])


def draw_method(screen: Screen, lattice: Lattice, american: bool) -> None:
    screen.line()
    screen.prose(f"With h = T/steps: {_FORMULAS[lattice.method]}")
    or_exercise = ", or what exercise pays if that is more" if american else ""
    screen.prose(f"Each node is worth e^(-r·h)·(p·up + (1 - p)·down){or_exercise}.")


def draw_tree(screen: Screen, side: Side, levels: Levels, digits: int | None) -> None:
    """Left to right. If it is too wide, the later steps continue below."""
    marked = any(node.exercised for level in levels for node in level)
    screen.line()
    screen.prose(f"The {side}: the underlying's price, over the option's value", "bold")
    if marked:
        screen.prose("* marks early exercise")
    columns = [_column(level, step, len(levels) - 1, digits) for step, level in enumerate(levels)]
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


def _column(level: Sequence[Node], step: int, steps: int, digits: int | None) -> list[str]:
    """A heading and the lines of one level, with the branches that lead into each node."""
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
