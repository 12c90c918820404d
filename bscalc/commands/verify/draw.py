"""The formula beside the three numerical methods."""

from collections.abc import Mapping

from bscalc.commands.verify.crosscheck import Comparison
from bscalc.core.option import AmericanOption, Side
from bscalc.display.screen import Screen, TableColumn
from bscalc.display.tables import draw_inputs, make_title
from bscalc.problem.model import Problem
from bscalc.text.figures import UNDEFINED, figure

_LABELS = {"tree": "Tree", "integral": "Integral", "pde": "PDE"}
_OUTCOMES = {
    "agrees": ("Within tolerance", "green"),
    "differs": ("Outside tolerance", "bold red"),
    "unresolved": ("Cannot resolve these inputs", "yellow"),
}
_DECIMALS = 8  # enough to see the methods part


def draw_comparisons(
    screen: Screen,
    problem: Problem,
    prices: Mapping[Side, float],
    checks: Mapping[Side, Mapping[str, Comparison]],
    digits: int | None,
) -> None:
    american = isinstance(problem.option, AmericanOption)
    ways = "two ways" if american else "four ways"
    draw_inputs(screen, problem, make_title(problem, list(prices), ways))
    for side, price in prices.items():
        _draw_side(screen, side, "American" if american else "Formula", price, checks[side], digits)


def _draw_side(
    screen: Screen,
    side: Side,
    label: str,
    formula: float,
    methods: Mapping[str, Comparison],
    digits: int | None,
) -> None:
    rows = methods.values()
    prices = [formula, *(row.value for row in rows)]
    differences = (UNDEFINED if row.difference is None else f"{row.difference:.1e}" for row in rows)
    screen.table(
        [
            TableColumn(side.title(), [label, *(_LABELS[name] for name in methods)], "label"),
            TableColumn("Price", [figure(price, digits, least=_DECIMALS) for price in prices]),
            TableColumn("Difference", ["", *differences]),
            TableColumn("Tolerance", ["", *(f"{row.tolerance:.1e}" for row in rows)]),
        ],
        stress=[0],
    )
    for status, (caption, style) in _OUTCOMES.items():
        if names := [_LABELS[name] for name, row in methods.items() if row.status == status]:
            screen.prose(f"{caption}: {', '.join(names)}", style)
