"""The formula beside the three numerical methods."""

from collections.abc import Mapping

from bscalc.core.option import Side
from bscalc.display.screen import Column, Screen
from bscalc.numerical.crosscheck import Comparison
from bscalc.text.figures import UNDEFINED, figure

_LABELS = {"tree": "Tree", "integral": "Integral", "pde": "PDE"}
_OUTCOMES = {
    "agrees": ("Within tolerance", "green"),
    "differs": ("Outside tolerance", "bold red"),
    "unresolved": ("Cannot resolve these inputs", "yellow"),
}
_DECIMALS = 8  # enough to see the methods part


def draw_comparison(
    screen: Screen,
    side: Side,
    formula: float,
    methods: Mapping[str, Comparison],
    digits: int | None,
) -> None:
    rows = methods.values()
    prices = [formula, *(row.value for row in rows)]
    differences = (UNDEFINED if row.difference is None else f"{row.difference:.1e}" for row in rows)
    screen.table(
        [
            Column(side.title(), ["Formula", *(_LABELS[name] for name in methods)], "label"),
            Column("Price", [figure(price, digits, least=_DECIMALS) for price in prices]),
            Column("Difference", ["", *differences]),
            Column("Tolerance", ["", *(f"{row.tolerance:.1e}" for row in rows)]),
        ],
        stress=[0],
    )
    for status, (caption, style) in _OUTCOMES.items():
        if names := [_LABELS[name] for name, row in methods.items() if row.status == status]:
            screen.prose(f"{caption}: {', '.join(names)}", style)
