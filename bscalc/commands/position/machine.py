"""A position, for programs."""

from collections.abc import Sequence

from bscalc.commands.position.model import Position, Totals, figures_in
from bscalc.core.sensitivities import Values
from bscalc.display import machine
from bscalc.text.figures import UNDEFINED


def position_json(
    position: Position, legs: Sequence[Values], totals: Totals, raw: bool, digits: int | None
) -> str:
    described = [
        {
            "leg": leg.text,
            "type": leg.side or "stock",
            "quantity": leg.quantity,
            **{
                key: getattr(problem.option, key) if leg.side else None
                for key in ("strike", "vol", "years")
            },
            "paid": paid,
            **machine.all_rounded(values, digits),
        }
        for (leg, problem, paid), values in zip(position.holdings, legs, strict=True)
    ]
    total = {
        key: [machine.rounded(each, digits) for each in value]
        if isinstance(value, list)
        else machine.rounded(value, digits)
        for key, value in totals.items()
    }
    return machine.as_json(
        position.market.option, raw, {"legs": described, "total": total}, position.unknown
    )


def position_csv(
    position: Position, legs: Sequence[Values], totals: Totals, digits: int | None
) -> str:
    names = [_quoted(each.leg.text) for each in position.holdings]
    rows = [
        [name, *machine.cells(map(values.get, totals), digits)]
        for name, values in zip(names, legs, strict=True)
    ]
    return machine.as_csv(
        [["leg", *totals], *rows, ["total", *map(_quoted, _cells(totals, digits, ""))]]
    )


def position_bare(totals: Totals, digits: int | None) -> str:
    return "\t".join(_cells(totals, digits, UNDEFINED)) + "\n"


def _cells(totals: Totals, digits: int | None, undefined: str) -> list[str]:
    return [
        ",".join(machine.cells(figures_in(value), digits, undefined)) or undefined
        for value in totals.values()
    ]


def _quoted(cell: str) -> str:
    return f'"{cell}"' if "," in cell else cell
