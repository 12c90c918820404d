"""A position, for people."""

from collections.abc import Sequence

from bscalc.commands.position.legs import Leg
from bscalc.commands.position.model import Holding, Position
from bscalc.commands.position.totals import TOTALS, Totals, totals_in
from bscalc.core.option import exercise_of
from bscalc.core.sensitivities import Values
from bscalc.display.machine import figures_in
from bscalc.display.screen import Screen, TableColumn
from bscalc.display.tables import draw_inputs, name_model, scaled_units
from bscalc.problem.times import described
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import UNDEFINED, echoed, figure, percent


def draw_position(
    screen: Screen,
    position: Position,
    legs: Sequence[Values],
    totals: Totals,
    raw: bool,
    digits: int | None,
) -> None:
    market = position.market
    title = f"{exercise_of(market.option).title()} position, {name_model(market)}"
    if not totals.keys() - totals_in("cost", "payoff") and "rate" in market.unknown:
        title = "Position at expiry"
    draw_inputs(screen, market, title)
    for holding in position.holdings:
        if terms := _own_terms(holding):
            screen.facts([(_name(holding.leg) + ":", terms)])
    shared = [key for key in totals if key in legs[0] and key != "cost"]
    if shared:
        columns = [TableColumn("", [QUANTITIES[key].label for key in shared], "label")]
        for holding, values in zip(position.holdings, legs, strict=True):
            columns.append(
                TableColumn(_name(holding.leg), [figure(values[key], digits) for key in shared])
            )
        sums = [figure(each, digits) for key in shared for each in figures_in(totals[key])]
        screen.table([*columns, TableColumn("Total", sums)], stress=[0])
        screen.facts(scaled_units(shared, raw))
    rows = [row for key in totals if key not in shared for row in _rows(key, totals[key], digits)]
    if rows:
        labels, figures, units = zip(*rows, strict=True)
        screen.table(
            [
                TableColumn("", labels, "label"),
                TableColumn("Total", figures),
                TableColumn("Unit", units, "prose"),
            ]
        )


def _name(leg: Leg) -> str:
    return f"{leg.quantity:+.10g} " + (f"{leg.side} {echoed(leg.strike)}" if leg.side else leg.kind)


def _own_terms(holding: Holding) -> str:
    leg, vol = holding.leg, holding.problem.option.vol
    terms = (
        leg.span and described(leg.span),
        leg.vol is not None and f"vol {percent(vol)}",
        leg.price and f"at {echoed(holding.price or 0.0)}",
        holding.is_implied and f"implied vol {percent(vol, 6)}",
        holding.size != leg.quantity and f"each for {echoed(holding.size / leg.quantity)} units",
    )
    return ", ".join(each for each in terms if each)


def _rows(
    key: str, value: float | list[float] | None, digits: int | None
) -> list[tuple[str, str, str]]:
    label, unit, _ = TOTALS[key]
    if value == []:
        return [(label, UNDEFINED, "there is none")]
    if value is None and key.startswith("max"):
        unit = "unlimited"
    return [(label, figure(each, digits), unit) for each in figures_in(value)]
