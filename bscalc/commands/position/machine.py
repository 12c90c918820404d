"""A position, for programs."""

from collections.abc import Sequence

from bscalc.cli.output import Output
from bscalc.commands.position.model import Holding, Position, Totals
from bscalc.core.sensitivities import Values
from bscalc.display.machine import Row


def print_position(
    output: Output, position: Position, legs: Sequence[Values], totals: Totals
) -> None:
    pairs = list(zip(position.holdings, legs, strict=True))
    described = [{**_terms(holding), **output.rounded(values)} for holding, values in pairs]
    rows: list[Row] = [
        {"leg": holding.leg.text, **{key: values.get(key) for key in totals}}
        for holding, values in pairs
    ]
    body = {"legs": described, "total": output.rounded(totals)}
    output.print(position.market, body, [*rows, {"leg": "total", **totals}], [totals])


def _terms(holding: Holding) -> dict[str, object]:
    leg, option = holding.leg, holding.problem.option
    return {
        "leg": leg.text,
        "type": leg.side or "stock",
        "quantity": leg.quantity,
        **{key: getattr(option, key) if leg.side else None for key in ("strike", "vol", "years")},
        "paid": holding.paid,
    }
