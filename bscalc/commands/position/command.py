"""The `position` command: read, ask, show."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import NamedTuple

from bscalc.cli.command import command
from bscalc.cli.exits import MissingInputError
from bscalc.cli.flags import Argument, OptionFlags, OutputFlags, Text, Texts
from bscalc.cli.inputs import describe_missing, make_reader, read_inputs
from bscalc.cli.output import Output, read_output
from bscalc.commands.position.legs import Leg, read_changes, read_leg
from bscalc.commands.position.machine import print_position
from bscalc.commands.position.model import Position, inputs_for_legs, make_position
from bscalc.commands.position.notes import check_columns, cost_doubts, figure_notes, then_notes
from bscalc.commands.position.totals import (
    ADDITIVE,
    POSITION_KEYS,
    TOTALS,
    compute_totals,
    totals_in,
    value_legs,
)
from bscalc.core.errors import InputError
from bscalc.display.messages import say
from bscalc.problem.notes import list_surprises
from bscalc.reading.answers import read_result
from bscalc.reading.fields import read_amount
from bscalc.reading.inputs import flag
from bscalc.reading.reader import Reader
from bscalc.results.availability import keep_available, require_available
from bscalc.results.outcome import collect_warnings
from bscalc.results.quantities import CSV_COLUMNS, MAIN, scale_for_display
from bscalc.text.messages import note
from bscalc.text.phrases import quoted

_POSITION = "The position"


class PositionFlags(NamedTuple):
    multiplier: Text = flag(
        _POSITION, "--multiplier N", "Units in an option contract, often 100. Default: 1."
    )
    cost: Text = flag(
        _POSITION, "--cost AMOUNT", "The total paid, after the multiplier. A credit is negative."
    )
    then: Texts = flag(_POSITION, "--then CHANGES", "The profit after spot=42,days=1,vol=28%.")
    plot: bool = flag(_POSITION, "--plot", "Chart the profit against the spot.")


@command(
    'bscalc position "buy call 40" "sell call 45" -S 41 -v 30% -r 8% -T 3m',
    without=("strike", "price", "type"),
    order="LEG...",
)
def position(flags: PositionFlags, option: OptionFlags, output: OutputFlags) -> None:
    """Value a spread: break-evens, profit and Greeks.

    A leg is buy or sell, a quantity if it is not 1, and then call or put with a strike; or stock,
    or futures. It may go on to its own time, its own vol and the price paid, as in
    "sell 2 call 45 6m 25% @1.20". With a price on every leg, nothing else is needed.
    """
    wanted, reader = read_output(output, POSITION_KEYS), make_reader(option)
    if not option.values:
        raise MissingInputError("there are no legs. Type each one in quotes.")
    legs = [read_leg(text, reader) for text in option.values]
    option = option._replace(values=())
    changes = read_changes(flags.then, reader) if flags.then else None
    multiplier, cost = _read_amounts(flags, legs, reader)
    if any(leg.kind == "futures" for leg in legs) and not option.texts("futures"):
        option = option._replace(
            flagged=[*option.flagged, Argument("futures", "the leg", "futures")]
        )

    # Today's values are given if they are asked for, or if there is the market for them.
    given = option.slots
    lacking = [slot for slot in inputs_for_legs(legs, cost is not None, True) if slot not in given]
    needs_market = set(wanted.only) - set(totals_in("cost", "payoff")) if wanted.only else changes
    has_own_times = len({leg.span for leg in legs if leg.side}) > 1
    is_valued = bool(needs_market or (flags.plot and has_own_times))
    is_valued |= not lacking and (flags.plot or not wanted.only)
    needed = inputs_for_legs(legs, cost is not None, is_valued)
    inputs = read_inputs(option, needed, reader, _without_a_market(given, legs))
    held = make_position(inputs, legs, multiplier, cost, is_valued)

    keys = _keys(held, wanted, is_valued, bool(changes))
    found = value_legs(held, keys)
    totals = compute_totals(held, [each.values for each in found], keys, changes, wanted.raw)
    values = [scale_for_display(each.values, wanted.raw) for each in found]
    notes = list(figure_notes(held, totals, bool(wanted.only)))
    if not (is_valued or wanted.only):
        notes.append(
            f"today's value and the Greeks are left out. For them, add {describe_missing(lacking)}."
        )
    say(*cost_doubts(cost, multiplier, legs))
    say(*check_columns(held, flags.multiplier is not None), *collect_warnings(found))
    say(*list_surprises(*held.problems), *(note(each) for each in notes))
    say(*(then_notes(held, changes, totals) if changes else ()))
    if wanted.format == "table":
        from bscalc.commands.position.draw import draw_position

        draw_position(wanted.screen(), held, values, totals, wanted.raw, wanted.digits)
    else:
        print_position(wanted, held, values, totals)
    if flags.plot:
        from bscalc.commands.position.chart import draw_profit

        draw_profit(wanted.screen(), held, is_valued)


def _read_amounts(
    flags: PositionFlags, legs: Sequence[Leg], reader: Reader
) -> tuple[float, float | None]:
    """The multiplier, and the cost of the whole if that is given."""
    multiplier = reader.read(
        read_amount, "--multiplier", "1" if flags.multiplier is None else flags.multiplier
    )
    if not multiplier:
        raise InputError("--multiplier must be above 0, as in --multiplier 100.")
    if flags.cost is None:
        return multiplier, None
    if priced := [leg for leg in legs if leg.price and leg.kind != "futures"]:
        raise InputError(
            f"--cost replaces the legs' prices, but {quoted(priced[0].text)} has one. Keep one."
        )
    return multiplier, reader.read(partial(read_result, "price"), "--cost", flags.cost).value


def _without_a_market(given: Collection[str], legs: Sequence[Leg]) -> str:
    if set(inputs_for_legs(legs, True, False)) <= set(given) and not any(leg.price for leg in legs):
        return "The break-evens need only what was paid: give each leg its @PRICE, or add --cost."
    return ""


def _keys(held: Position, wanted: Output, is_valued: bool, has_changes: bool) -> list[str]:
    require_available([key for key in wanted.only if key in ADDITIVE], held.market.option)
    for key in wanted.only:
        if key in totals_in("then", "estimate") and not has_changes:
            raise InputError(
                f"{key} is the profit after some changes. Add them, as in --then spot=42."
            )
        if key in totals_in("payoff", "chance") and not held.has_one_expiry:
            raise InputError(f"{key} needs the options to share one expiry. Try --plot or --then.")
    is_given = {
        "cost": True,
        "market": is_valued,
        "payoff": held.has_one_expiry,
        "chance": held.has_one_expiry and is_valued,
        "then": has_changes,
        "estimate": has_changes and wanted.format != "csv",  # whose columns never change
    }
    greeks = (
        keep_available(ADDITIVE if wanted.all else MAIN, held.market.option) if is_valued else []
    )
    if wanted.format == "csv":
        greeks = [key for key in greeks if key in CSV_COLUMNS]
    return wanted.only or [*greeks, *(key for key, total in TOTALS.items() if is_given[total.kind])]
