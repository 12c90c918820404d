"""A position, for people."""

from collections.abc import Sequence

from bscalc.commands.position.changes import Move, Then
from bscalc.commands.position.legs import Leg
from bscalc.commands.position.model import Holding, Position
from bscalc.commands.position.reading import Asked
from bscalc.commands.position.scenarios import leg_key
from bscalc.commands.position.totals import TOTALS, Totals, totals_in
from bscalc.core.option import exercise_of
from bscalc.core.sensitivities import Values
from bscalc.display.case_tables import Captions, draw_cases, write_input
from bscalc.display.machine import Figures, figures_in
from bscalc.display.screen import Screen, TableColumn
from bscalc.display.tables import captions, draw_inputs, name_model, scaled_units
from bscalc.problem.times import described
from bscalc.questions.cases import Record, as_number
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import UNDEFINED, echoed, figure, percent, trimmed


def draw_position(
    screen: Screen, position: Position, asked: Asked, legs: Sequence[Values], totals: Totals
) -> None:
    raw, digits = asked.output.raw, asked.output.digits
    _draw_heading(screen, position, list(totals))
    screen.facts(_list_supposed(position, asked.then))
    shared = [key for key in totals if key in legs[0] and key != "cost"]
    if shared:
        columns = [TableColumn("", [QUANTITIES[key].label for key in shared], "label")]
        for holding, values in zip(position.holdings, legs, strict=True):
            cells = [figure(values[key], digits) for key in shared]
            columns.append(TableColumn(_name_leg(holding.leg), cells))
        sums = [figure(each, digits) for key in shared for each in figures_in(totals[key])]
        screen.table([*columns, TableColumn("Total", sums)], stress=[0])
        screen.facts(scaled_units(shared, raw))
    others = [key for key in totals if key not in shared]
    if rows := [row for key in others for row in _list_rows(position, key, totals[key], digits)]:
        labels, figures, units = zip(*rows, strict=True)
        screen.table(
            [
                TableColumn("", labels, "label"),
                TableColumn("Total", figures),
                TableColumn("Unit", units, "prose"),
            ]
        )


def draw_position_cases(
    screen: Screen, position: Position, asked: Asked, records: Sequence[Record], has_cost: bool
) -> None:
    output, market, varied = asked.output, position.market, asked.varied
    _draw_heading(screen, position, list(records[0].values))
    facts = [("cost", trimmed(position.cost, 4))] if has_cost else []
    screen.facts([*facts, *_list_supposed(position, asked.then)])

    results = captions(market, output.raw)
    results |= {
        key: (each.label.strip(), _name_unit(position, key)) for key, each in TOTALS.items()
    }
    results |= {leg_key(n): (_name_leg(leg), "") for n, leg in enumerate(asked.legs)}
    results["pnl"] = "P&L", "the value then, less the cost"
    results["net_pnl"] = "Net P&L", TOTALS["net_pnl"].unit
    known = [each.key for each in varied if each.key not in (*market.unknown, "days")]
    given = {key: market.value_of(key) for key in known}
    signed = ("profit", "pnl", "net_pnl")
    titles = {"days": "Days passed"}
    across = len(varied[1].values) if len(varied) == 2 else 0
    draw_cases(screen, records, Captions(titles, results, given, output.digits, signed), across)


def _draw_heading(screen: Screen, position: Position, keys: Sequence[str]) -> None:
    market = position.market
    title = f"{exercise_of(market.option).title()} position, {name_model(market)}"
    if "rate" in market.unknown and not set(keys) & {*QUANTITIES, *totals_in("then", "chance")}:
        title = "Position at expiry"
    draw_inputs(screen, market, title)
    for holding in position.holdings:
        if terms := _describe_terms(holding):
            screen.facts([(_name_leg(holding.leg) + ":", terms)])


def _list_supposed(position: Position, then: Then) -> list[tuple[str, str]]:
    """Say what --then makes of each input, and from what value of today's if that is known."""
    facts = []
    for key, value in then.items():
        if key == "days":
            facts.append(("days that pass", write_input(key, as_number(value))))
            continue
        problems = position.options if key == "vol" else [position.market]
        todays = dict.fromkeys(each.value_of(key) for each in problems if key not in each.unknown)
        if isinstance(value, Move):
            moves = [f"{_write(key, x)} to {_write(key, x + value.amount)}" for x in todays]
        else:
            start = " and ".join(_write(key, each) for each in todays)
            moves = [f"{start} to {_write(key, value)}" if start else _write(key, value)]
        if moves:
            facts.append((f"then {key}", ", and ".join(moves)))
    return facts


def _write(key: str, value: float) -> str:
    """An implied vol has more digits than anyone wants."""
    return percent(value, 6) if key == "vol" else write_input(key, value)


def _name_leg(leg: Leg) -> str:
    return f"{leg.quantity:+.10g} " + (f"{leg.side} {echoed(leg.strike)}" if leg.side else leg.kind)


def _describe_terms(holding: Holding) -> str:
    """List what a leg has of its own."""
    leg, vol, terms = holding.leg, holding.problem.option.vol, []
    if leg.span:
        terms.append(described(leg.span))
    if leg.vol is not None:
        terms.append(f"vol {percent(vol)}")
    if leg.price:
        terms.append(f"at {echoed(holding.price or 0.0)}")
    if holding.is_implied:
        terms.append(f"implied vol {percent(vol, 6)}")
    if holding.size != leg.quantity:
        terms.append(f"each for {echoed(holding.size / leg.quantity)} units")
    return ", ".join(terms)


def _name_unit(position: Position, key: str) -> str:
    unit = TOTALS[key].unit.replace("share", position.unit)
    return unit if position.has_one_expiry else unit.replace("at expiry", "at the first expiry")


def _list_rows(
    position: Position, key: str, value: Figures, digits: int | None
) -> list[tuple[str, str, str]]:
    """Return the label, figure and unit of a total. There is a row for each break-even."""
    label, unit = TOTALS[key].label, _name_unit(position, key)
    if value == []:
        return [(label, UNDEFINED, "there is none")]
    if value is None and key.startswith("max"):
        unit = "unlimited"
    return [(label, figure(each, digits), unit) for each in figures_in(value)]
