"""The `position` command: read, ask, show."""

from collections.abc import Collection

from bscalc.cli.command import command
from bscalc.cli.flags import OutputFlags
from bscalc.cli.inputs import describe_missing, read_inputs
from bscalc.cli.line import CommandLine
from bscalc.commands.position.machine import print_position
from bscalc.commands.position.model import (
    Position,
    in_order,
    inputs_for_cost,
    inputs_for_value,
    make_position,
)
from bscalc.commands.position.notes import check_position, explain_changes, explain_totals
from bscalc.commands.position.reading import Asked, PositionFlags, as_changes, read_position
from bscalc.commands.position.totals import (
    ADDITIVE,
    Kind,
    compute_totals,
    has_kind,
    totals_in,
    value_legs,
)
from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.results.availability import keep_available, require_available
from bscalc.results.outcome import collect_warnings
from bscalc.results.quantities import CSV_COLUMNS, MAIN, scale_for_display
from bscalc.text.messages import note


@command(
    'bscalc position "buy call 40" "sell call 45" -S 41 -v 30% -r 8% -T 3m',
    without=("strike", "price", "type"),
    order="LEG...",
)
def position(flags: PositionFlags, line: CommandLine, output: OutputFlags) -> None:
    """Value a spread: break-evens, profit and Greeks.

    A leg is buy or sell, any quantity, and call or put with a strike; or stock, or futures. It may
    add its own time, its own vol and the price paid, as in "sell 2 call 45 6m 25% @1.20". With a
    price on each leg, no more is needed.
    """
    asked = read_position(line, flags, output)
    if flags.over:
        from bscalc.commands.position.table import give_cases

        held, is_valued = give_cases(line, flags, asked)
    else:
        held, is_valued = _give_totals(line, flags, asked)
    if flags.plot:
        from bscalc.commands.position.chart import draw_profit

        draw_profit(asked.output.screen(), held, is_valued)


def _give_totals(line: CommandLine, flags: PositionFlags, asked: Asked) -> tuple[Position, bool]:
    """Print the results, and return the position and whether it has today's values."""
    legs, output, given = asked.legs, asked.output, line.slots
    cost = flags.cost
    if output.only == ["payoff"] and cost is None:
        cost = 0.0  # since a payoff needs none
    needed = inputs_for_cost(legs, cost is not None or bool(line.texts("cost")))
    lacking = in_order(inputs_for_value(legs) - given)
    is_valued = _needs_a_market(asked, flags) or (not lacking and (flags.plot or not output.only))
    if is_valued:
        needed |= inputs_for_value(legs)
    elif has_kind(output.only, "at a spot") and "spot" not in asked.then:
        needed.add("spot")
    if lacking and given.isdisjoint(("vol", "rate")) and is_valued:
        _lead_to_over(line, flags, asked)
    inputs = read_inputs(line, in_order(needed), _suggest_prices(asked, given))
    held = make_position(inputs, legs, flags.multiplier or 1.0, cost, implies_vols=is_valued)

    keys, changes = _choose_keys(held, asked, is_valued), as_changes(asked.then)
    found = value_legs(held, keys)
    totals = compute_totals(held, [each.values for each in found], keys, changes, output.raw)
    if output.format == "table" and not (output.only or totals.get("financing")):
        totals = {key: x for key, x in totals.items() if key not in totals_in("financing")}
    say(
        *check_position(held, flags), *collect_warnings(found), *explain_totals(held, totals, asked)
    )
    if not (is_valued or output.only):
        text = (
            f"today's value and the Greeks are left out. For them, add {describe_missing(lacking)}."
        )
        say(note(text))
    say(*explain_changes(held, [changes], list(totals)))
    if asked.then and not has_kind(keys, "at a spot", "then", "estimate", "financing"):
        say(note("--then had no effect, since --only does not ask for pnl."))
    values = [scale_for_display(each.values, output.raw) for each in found]
    if output.format == "table":
        from bscalc.commands.position.draw import draw_position

        draw_position(output.screen(), held, values, totals, output.raw, output.digits)
    else:
        print_position(output, held, values, totals)
    return held, is_valued


def _needs_a_market(asked: Asked, flags: PositionFlags) -> bool:
    """Say whether what is asked for cannot be had from the legs and their prices alone."""
    only, at_expiry = asked.output.only, totals_in("extremes", "at a spot")
    if asked.has_later_legs and (flags.plot or has_kind(only, "extremes", "at a spot")):
        return True
    return bool(set(only) - {"cost", *at_expiry} if only else asked.then)


def _lead_to_over(line: CommandLine, flags: PositionFlags, asked: Asked) -> None:
    """With no market, --then spot=75 can only be asking for the profit at expiry."""
    if list(asked.then) == ["spot"] and not (asked.has_later_legs or asked.output.only):
        (then, *_) = flags.then
        line.fail(
            "--then needs today's market: the spot, the rate and the time. For the profit at "
            "expiry, which needs none of them, use --over.",
            {then.piece: ["--over", then.text]},
        )
        line.finish_reading()


def _suggest_prices(asked: Asked, given: Collection[str]) -> str:
    if asked.then:
        return "For the payoff at expiry, which needs no market, use --over spot=FROM:TO:STEP."
    if inputs_for_cost(asked.legs, True) <= set(given) and not any(x.price for x in asked.legs):
        return "The break-evens need only what was paid: give each leg its @PRICE, or add --cost."
    return ""


def _choose_keys(held: Position, asked: Asked, is_valued: bool) -> list[str]:
    output, option = asked.output, held.market.option
    require_available([key for key in output.only if key in ADDITIVE], option)
    for key in output.only:
        if has_kind([key], "then", "estimate", "financing") and not asked.then:
            raise InputError(f"{key} is for after some changes. Add them, as in --then spot=42.")
    if output.only:
        return output.only
    is_csv = output.format == "csv"  # whose columns never change
    kinds: list[Kind] = ["cost", "market"] if is_valued else ["cost"]
    if held.has_one_expiry or (is_valued and not is_csv):
        kinds += ["extremes", "chance"] if is_valued else ["extremes"]
    if asked.then:
        kinds += ["then"] if is_csv else ["then", "estimate", "financing"]
    greeks = keep_available(ADDITIVE if output.all else MAIN, option) if is_valued else []
    return [key for key in greeks if key in CSV_COLUMNS or not is_csv] + totals_in(*kinds)
