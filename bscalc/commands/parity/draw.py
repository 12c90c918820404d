"""A parity problem's answer, for people."""

from collections.abc import Sequence

from bscalc.commands.parity.model import Parity
from bscalc.core.carry import Futures
from bscalc.core.sensitivities import Values
from bscalc.display.screen import Screen, TableColumn
from bscalc.display.tables import draw_inputs
from bscalc.text.figures import figure, percent
from bscalc.text.phrases import listed

_LABELS = {
    "call_price": "Call",
    "put_price": "Put",
    "spot": "Spot",
    "strike": "Strike",
    "rate": "Rate",
    "yield": "Yield",
    "foreign_rate": "Foreign rate",
    "gap": "Gap",
    "forward": "Forward",
}


def draw_parity(
    screen: Screen, parity: Parity, values: Values, trade: Sequence[str], digits: int | None
) -> None:
    answer = parity.solved or "gap"
    draw_inputs(screen, parity.problem, "Put-call parity, for European options", without=[answer])
    notes = {
        key: f"{percent(value or 0.0, 6)} a year"
        for key, value in values.items()
        if key in ("rate", "yield", "foreign_rate")
    }
    notes |= {"gap": "call - put - forward contract", "forward": "that the two prices imply"}
    if parity.solved:
        notes[answer] = ", ".join(filter(None, ("solved for", notes.get(answer))))
    is_futures = isinstance(parity.problem.option.carry, Futures)
    labels = _LABELS | ({"spot": "Futures price"} if is_futures else {})
    columns = [
        TableColumn("", [labels[key] for key in values], "label"),
        TableColumn("Value", [figure(value, digits) for value in values.values()]),
    ]
    if notes.keys() & values.keys():
        columns.append(TableColumn("", [notes.get(key, "") for key in values], "prose"))
    screen.table(columns, stress=[index for index, key in enumerate(values) if key == answer])
    if trade:
        screen.prose(f"To collect {figure(abs(parity.gap))} today: {listed(trade)}.")
    elif not parity.solved:
        screen.prose("Parity holds, to the digits that the prices were typed with.")
