"""--over on `position`: the payoff by the spot, or the profit after each set of changes."""

from collections.abc import Collection, Sequence
from functools import partial

from bscalc.cli.inputs import read_inputs
from bscalc.cli.line import CommandLine
from bscalc.cli.records import compute_records, note_empty_cases, print_records
from bscalc.commands.position.model import (
    Position,
    in_order,
    inputs_for_cost,
    inputs_for_value,
    make_position,
)
from bscalc.commands.position.notes import check_position, explain_changes, explain_totals
from bscalc.commands.position.reading import Asked, PositionFlags, as_changes
from bscalc.commands.position.scenarios import (
    estimate_from_greeks,
    leg_key,
    multiply,
    value_at_expiry,
    value_then,
)
from bscalc.commands.position.totals import (
    ADDITIVE,
    has_kind,
    list_greeks_for,
    totals_in,
    value_legs,
)
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.questions.cases import Case, Record
from bscalc.results.availability import require_available
from bscalc.results.outcome import Outcome
from bscalc.text.messages import Message


def give_cases(line: CommandLine, flags: PositionFlags, asked: Asked) -> tuple[Position, bool]:
    """Print a record for each case, and return the position and whether it has today's values."""
    output, varied = asked.output, asked.varied
    line.excused = set()  # an input that varies may still be needed as it is today
    has_cost, given = bool(line.texts("cost")), line.slots
    keys = _choose_keys(asked, has_cost, given)
    for key in totals_in("cost", "extremes", "chance"):
        if key in keys:
            line.fail(f"{key} is the same for every case. Leave it out, or leave out --over.")
    needed = _list_needs(asked, keys, has_cost, given)
    inputs = read_inputs(line, [] if line.faults else in_order(needed))
    cost = 0.0 if keys == ["payoff"] and not has_cost else flags.cost  # which is then unused
    implies_vols = _needs_values(asked, keys) and _lacks_a_vol(asked, given)
    held = make_position(inputs, asked.legs, flags.multiplier or 1.0, cost, implies_vols)
    require_available([key for key in keys if key in ADDITIVE], held.market.option)

    say(*check_position(held, flags), *explain_totals(held, dict.fromkeys(keys), asked))
    days = [x for each in varied if each.key == "days" for x in each.values]
    scenarios = [as_changes({"days": each}) for each in days] or [as_changes(asked.then)]
    say(*explain_changes(held, scenarios, keys))
    is_a_table = output.format == "table"
    keys = _choose_columns(asked, keys) if is_a_table else keys
    records = compute_records(
        varied, [None], keys, partial(_evaluate, held, asked, keys), output.raw
    )
    if is_a_table:
        _draw(held, asked, records, cost is None or has_cost)
    else:
        print_records(output, held.market, records, {})
    note_empty_cases(records)
    return held, inputs_for_value(asked.legs) <= given and (implies_vols or "vol" in given)


def _choose_keys(asked: Asked, has_cost: bool, given: Collection[str]) -> list[str]:
    """Return what --only names; or else all that the inputs allow, of what suits the axes."""
    output, axes = asked.output, [each.key for each in asked.varied]
    if results := [key for key in output.only if key not in axes]:
        return results
    keys = ["pnl"]
    if axes == ["spot"]:
        keys = ["payoff"]
        for key in ("profit", "pnl"):
            if _list_needs(asked, [key], has_cost, given) <= set(given) or asked.then:
                keys.append(key)
    if "pnl" in keys and ("days" in axes or "days" in asked.then) and output.format != "csv":
        keys += totals_in("financing")
    return keys


def _choose_columns(asked: Asked, keys: list[str]) -> list[str]:
    """A grid has one result, and a payoff table starts with each leg's own payoff."""
    if len(asked.varied) == 2:
        return keys[:1]
    if "payoff" in keys and len(asked.legs) > 1 and not asked.output.only:
        return [*map(leg_key, range(len(asked.legs))), *keys]
    return keys


def _needs_values(asked: Asked, keys: Sequence[str]) -> bool:
    return asked.has_later_legs or not set(keys) <= set(totals_in("at a spot"))


def _lacks_a_vol(asked: Asked, given: Collection[str]) -> bool:
    has_one = "vol" in (*given, *asked.then, *(each.key for each in asked.varied))
    return not has_one and any(leg.side and leg.vol is None for leg in asked.legs)


def _list_needs(
    asked: Asked, keys: Sequence[str], has_cost: bool, given: Collection[str]
) -> set[str]:
    """Return the slots that the keys need. Today's value of one that changes is often not used."""
    changed = {*asked.then, *(each.key for each in asked.varied)}
    needs = inputs_for_cost(asked.legs, has_cost or list(keys) == ["payoff"]) | {"spot"} - changed
    if _needs_values(asked, keys):
        needs_today = _lacks_a_vol(asked, given) or has_kind(keys, "estimate")
        needs |= inputs_for_value(asked.legs) - (set() if needs_today else changed)
    return needs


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


def _draw(held: Position, asked: Asked, records: Sequence[Record], has_cost: bool) -> None:
    from bscalc.commands.position.draw import draw_position_cases

    if not asked.output.only and not any(each.values.get("financing") for each in records):
        hidden = totals_in("financing")
        records = [
            each._replace(values={key: x for key, x in each.values.items() if key not in hidden})
            for each in records
        ]
    draw_position_cases(asked.output.screen(), held, asked, records, has_cost)
