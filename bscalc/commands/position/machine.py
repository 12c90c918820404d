"""A position, for programs."""

from collections.abc import Sequence

from bscalc.cli.output import Output
from bscalc.commands.position.model import Holding, Position
from bscalc.commands.position.totals import Totals
from bscalc.core.sensitivities import Values
from bscalc.display.machine import Row


def print_position(
    output: Output, position: Position, legs: Sequence[Values], totals: Totals
) -> None:
    pairs = list(zip(position.holdings, legs, strict=True))
    described = [{**_describe_leg(holding), **output.rounded(values)} for holding, values in pairs]
    rows: list[Row] = [
        {"leg": holding.leg.text, **{key: values.get(key) for key in totals}}
        for holding, values in pairs
    ]
    body = {"legs": described, "total": output.rounded(totals)}
    output.print(position.market, body, [*rows, {"leg": "total", **totals}], [totals])


def _describe_leg(holding: Holding) -> dict[str, object]:
    leg, option, unknown = holding.leg, holding.problem.option, holding.problem.unknown
    return {
        "leg": leg.text,
        "type": leg.kind,
        "quantity": holding.size,
        "strike": leg.strike if leg.side else None,
        "vol": option.vol if leg.side and "vol" not in unknown else None,
        "years": option.years if leg.side and "time" not in unknown else None,
        "paid": holding.price,
    }
