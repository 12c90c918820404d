"""The `position` command: read, ask, show."""

from typing import Annotated, NamedTuple

from bscalc.cli.command import command
from bscalc.cli.exits import MissingInputError
from bscalc.cli.flags import OptionFlags, OutputFlags, Text, Texts
from bscalc.cli.inputs import read_inputs, style_of
from bscalc.cli.output import Output, read_output
from bscalc.commands.position.legs import Leg, may_be_contracts, read_changes, read_leg
from bscalc.commands.position.machine import print_position
from bscalc.commands.position.model import (
    ADDITIVE,
    AT_EXPIRY,
    POSITION_KEYS,
    Position,
    leg_values,
    position_notes,
    position_of,
    totals_of,
)
from bscalc.core.errors import InputError
from bscalc.display.messages import say, say_each
from bscalc.given.doubts import size_doubt
from bscalc.given.notes import notes_on
from bscalc.reading.fields import read_amount
from bscalc.reading.inputs import Flag
from bscalc.reading.style import Style
from bscalc.results.values import MAIN, existing, require

_POSITION = "The position"


class PositionFlags(NamedTuple):
    multiplier: Annotated[
        Text,
        Flag(_POSITION, "--multiplier", "N", "Units in an option contract, often 100. Default: 1."),
    ] = None
    then: Annotated[
        Texts, Flag(_POSITION, "--then", "CHANGES", "The profit after spot=42,days=1,vol=28%.")
    ] = None
    plot: Annotated[bool, Flag(_POSITION, "--plot", None, "Chart the profit against the spot.")] = (
        False
    )


@command(
    'bscalc position "buy call 40" "sell call 45" -S 41 -v 30% -r 8% -T 3m',
    without=("strike", "price", "type"),
    order="LEG...",
)
def position(flags: PositionFlags, option: OptionFlags, output: OutputFlags) -> None:
    """Value a spread: Greeks, break-evens and profit.

    A leg is buy or sell, a quantity if it is not 1, and then call or put with a strike, or stock.
    It may go on to its own time, its own vol and the price paid: "sell 2 call 45 6m 25% @1.20".
    """
    wanted, style = read_output(output, POSITION_KEYS), style_of(option)
    if not option.values:
        raise MissingInputError("there are no legs. Type each one in quotes.")
    legs = [read_leg(text, style) for text in option.values]
    changes = read_changes(flags.then, style) if flags.then else None
    held = _read_position(option, legs, _read_multiplier(flags.multiplier, style), style)
    if flags.multiplier is None and may_be_contracts(legs):
        say("note", "each option is on one share. If yours are contracts, add --multiplier 100.")
    keys = _keys(held, wanted, bool(changes))
    values = leg_values(held, keys, wanted.raw)
    totals = totals_of(held, values, keys, changes)
    say_each(
        [
            *notes_on(*held.problems),
            *(("note", each) for each in position_notes(held, totals, changes)),
        ]
    )
    if wanted.format == "table":
        from bscalc.commands.position.draw import draw_position

        draw_position(wanted.screen(), held, values, totals, wanted.raw, wanted.digits)
    else:
        print_position(wanted, held, values, totals)
    if flags.plot:
        from bscalc.commands.position.chart import draw_profit, profit_curves

        draw_profit(wanted.screen(), held, *profit_curves(held))


def _read_multiplier(text: str | None, style: Style) -> float:
    multiplier = 1.0 if text is None else style.read(read_amount, "--multiplier", text)
    if not multiplier:
        raise InputError("--multiplier must be above 0, as in --multiplier 100.")
    return multiplier


def _read_position(
    flags: OptionFlags, legs: list[Leg], multiplier: float, style: Style
) -> Position:
    """The vol and the time are needed only for a leg that has none of its own."""
    options, needed = [leg for leg in legs if leg.side], ["spot", "rate"]
    needed += ["vol"] if any(leg.vol is None for leg in options) else []
    needed += ["time"] if any(leg.span is None for leg in options) else []
    inputs = read_inputs(flags._replace(values=()), needed, style)
    doubts = filter(None, (size_doubt(inputs["spot"], leg.strike) for leg in options))
    say_each(("warning", str(each)) for each in doubts)
    return position_of(inputs, legs, multiplier)


def _keys(held: Position, wanted: Output, has_changes: bool) -> list[str]:
    require([key for key in wanted.only if key in ADDITIVE], held.market.option)
    for key in wanted.only:
        if key == "pnl" and not has_changes:
            raise InputError(
                "pnl is the profit after some changes. Add them, as in --then spot=42."
            )
        if key in AT_EXPIRY and not held.has_one_expiry:
            raise InputError(f"{key} needs the options to share one expiry. Try --plot or --then.")
    greeks = existing(ADDITIVE if wanted.all else MAIN, held.market.option)
    keys = [*greeks, "cost", "hedge_shares", *(AT_EXPIRY if held.has_one_expiry else ())]
    return wanted.only or [*keys, *(["pnl"] if has_changes else [])]
