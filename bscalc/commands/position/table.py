"""--over on `position`: the payoff by the spot, or the profit after each set of changes."""

from collections.abc import Sequence
from functools import partial

from bscalc.cli.records import compute_records, note_empty_cases, print_records
from bscalc.commands.position.arithmetic import multiply
from bscalc.commands.position.changes import as_changes
from bscalc.commands.position.model import Position
from bscalc.commands.position.notes import explain_changes, explain_totals
from bscalc.commands.position.reading import Asked
from bscalc.commands.position.scenarios import (
    estimate_from_greeks,
    leg_key,
    value_at_expiry,
    value_then,
)
from bscalc.commands.position.totals import has_kind, list_greeks_for, totals_in, value_legs
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.questions.cases import Case, Record
from bscalc.results.outcome import Outcome
from bscalc.text.messages import Message


def give_cases(held: Position, asked: Asked, keys: list[str], has_cost: bool) -> None:
    """Print a record for each case."""
    output, varied = asked.output, asked.varied
    say(*explain_totals(held, dict.fromkeys(keys), asked))
    is_a_table = output.format == "table"
    keys = _choose_columns(asked, keys) if is_a_table else keys
    evaluate = partial(_evaluate, held, asked, keys)
    records = compute_records(varied, [None], keys, evaluate, output.raw, held.market.option.spot)
    if is_a_table and not output.only:
        records = _hide_idle_financing(records)
    say(*explain_changes(held, asked, list(records[0].values)))
    if is_a_table:
        from bscalc.commands.position.draw import draw_position_cases

        draw_position_cases(output.screen(), held, asked, records, has_cost)
    else:
        print_records(output, held.market, records, {})
    note_empty_cases(records)


def _choose_columns(asked: Asked, keys: list[str]) -> list[str]:
    """A grid has one result, and a payoff table starts with each leg's own payoff."""
    if len(asked.varied) == 2:
        return keys[:1]
    if "payoff" in keys and len(asked.legs) > 1 and not asked.output.only:
        return [*map(leg_key, range(len(asked.legs))), *keys]
    return keys


def _evaluate(
    held: Position, asked: Asked, keys: Sequence[str], cases: Sequence[Case]
) -> list[Outcome | ValueError]:
    """Return each case's results. At a spot of 0, say, there is a payoff though no pnl."""
    scenarios = [as_changes({**asked.then, **case}) for case in cases]
    parts: list[list[Values | ValueError]] = [[] for _ in cases]
    messages: list[Message] = []
    if has_kind(keys, "at a spot"):
        for found, values in zip(parts, value_at_expiry(held, scenarios), strict=True):
            found.append(values)
    if list_greeks_for(keys) or has_kind(keys, "then", "financing"):
        today = [x.values for x in value_legs(held, keys)] if has_kind(keys, "estimate") else []
        outcomes = value_then(held, scenarios, list_greeks_for(keys))
        for found, changes, outcome in zip(parts, scenarios, outcomes, strict=True):
            if isinstance(outcome, ValueError):
                found.append(outcome)
                continue
            messages += outcome.messages
            values = outcome.values | {"hedge_shares": multiply(-1, outcome.values.get("delta"))}
            found.append(values)
            if today:
                found.append(estimate_from_greeks(held, today, changes, values["pnl"]))
    return [_merge(found, keys, tuple(messages)) for found in parts]


def _merge(
    parts: Sequence[Values | ValueError], keys: Sequence[str], messages: tuple[Message, ...]
) -> Outcome | ValueError:
    values = {key: x for each in parts if isinstance(each, dict) for key, x in each.items()}
    if not values and isinstance(error := parts[0], ValueError):
        return error
    return Outcome({key: values.get(key) for key in keys}, messages=messages)


def _hide_idle_financing(records: list[Record]) -> list[Record]:
    if any(each.values.get("financing") for each in records):
        return records
    hidden = totals_in("financing")
    return [
        each._replace(values={key: x for key, x in each.values.items() if key not in hidden})
        for each in records
    ]
