"""The `position` command: read, ask, show."""

from collections.abc import Sequence

from bscalc.cli.command import Command
from bscalc.cli.flags import OutputFlags
from bscalc.cli.inputs import read_inputs
from bscalc.cli.line import Argument, CommandLine
from bscalc.commands.position.building import make_position
from bscalc.commands.position.changes import as_changes, settle_moves
from bscalc.commands.position.machine import print_position
from bscalc.commands.position.model import Position
from bscalc.commands.position.needs import find_needs, suggest_less
from bscalc.commands.position.notes import (
    check_position,
    explain_changes,
    explain_path,
    explain_totals,
)
from bscalc.commands.position.reading import Asked, PositionFlags, read_position
from bscalc.commands.position.totals import (
    ADDITIVE,
    TOTALS,
    compute_totals,
    has_kind,
    totals_in,
    value_legs,
)
from bscalc.display.messages import say
from bscalc.reading.inputs import describe_missing
from bscalc.results.availability import keep_available, require_available
from bscalc.results.outcome import collect_warnings
from bscalc.results.quantities import scale_for_display
from bscalc.text.messages import note


@Command(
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
    if any(leg.kind == "futures" for leg in asked.legs) and "futures" not in line.slots:
        line = line._replace(inputs=[*line.inputs, Argument("futures", "the leg", "futures")])
    needs = find_needs(asked, line.slots)
    is_unclear = (flags.over or asked.varied) and line.faults  # then it is not known what is needed
    inputs = read_inputs(line, [] if is_unclear else needs.inputs, suggest_less(asked, line.slots))
    cost = flags.cost if needs.has_cost else 0.0
    held = make_position(inputs, asked.legs, flags.multiplier or 1.0, cost, needs.is_valued)
    asked = asked._replace(then=settle_moves(asked.then, inputs, held))
    option = held.market.option
    require_available([key for key in asked.output.only if key in ADDITIVE], option)
    keys = [key for key in needs.keys if key in TOTALS or keep_available([key], option)]

    say(*check_position(held, flags), *explain_path(held, asked, keys))
    if not (needs.is_valued or asked.varied or asked.output.only):
        lacking = describe_missing(needs.lacking)
        say(note(f"today's value and the Greeks are left out. For them, add {lacking}."))
    if asked.varied:
        from bscalc.commands.position.table import give_cases

        give_cases(held, asked, keys, needs.has_cost)
    else:
        _give_totals(held, asked, keys)
    if flags.plot:
        from bscalc.commands.position.chart import draw_profit

        draw_profit(asked.output.screen(), held, needs)


def _give_totals(held: Position, asked: Asked, keys: Sequence[str]) -> None:
    output, changes = asked.output, as_changes(asked.then)
    found = value_legs(held, keys)
    totals = compute_totals(held, [each.values for each in found], keys, changes, output.raw)
    if output.format == "table" and not (output.only or totals.get("financing")):
        totals = {key: x for key, x in totals.items() if key not in totals_in("financing")}
    say(*collect_warnings(found), *explain_totals(held, totals, asked))
    say(*explain_changes(held, asked, list(totals)))
    if asked.then and not has_kind(keys, "at a spot", "then", "estimate", "financing"):
        say(note("--then had no effect, since --only does not ask for pnl."))
    values = [scale_for_display(each.values, output.raw) for each in found]
    if output.format == "table":
        from bscalc.commands.position.draw import draw_position

        draw_position(output.screen(), held, asked, values, totals)
    else:
        print_position(output, held, values, totals)
