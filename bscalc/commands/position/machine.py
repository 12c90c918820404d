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
    described = [{**_terms(holding), **output.rounded(values)} for holding, values in pairs]
    rows: list[Row] = [
        {"leg": holding.leg.text, **{key: values.get(key) for key in totals}}
        for holding, values in pairs
    ]
    body = {"legs": described, "total": output.rounded(totals)}
    output.print(position.market, body, [*rows, {"leg": "total", **totals}], [totals])


def _terms(holding: Holding) -> dict[str, object]:
    leg, problem = holding.leg, holding.problem
    known = {key for key in ("strike", "vol", "time") if leg.side and key not in problem.unknown}
    terms = {"strike": leg.strike, "vol": problem.option.vol, "time": problem.option.years}
    return {
        "leg": leg.text,
        "type": leg.kind,
        "quantity": holding.size,
        **{key.replace("time", "years"): terms[key] if key in known else None for key in terms},
        "paid": holding.price,
    }
