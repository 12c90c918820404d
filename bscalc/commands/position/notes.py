"""What could surprise in a position's legs, and what its figures leave out."""

from collections.abc import Iterator, Sequence
from math import inf, isclose

from bscalc.commands.position.legs import Changes, Leg
from bscalc.commands.position.model import Position
from bscalc.commands.position.totals import Totals, totals_in
from bscalc.core.carry import SAME_MOMENT
from bscalc.problem.model import as_dividend
from bscalc.problem.notes import ALREADY_LOST
from bscalc.problem.unit_warnings import check_sizes
from bscalc.reading.inputs import flags_for
from bscalc.text.figures import echoed
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import listed, quoted


def check_columns(position: Position, has_multiplier: bool) -> Iterator[Message]:
    legs, market = [each.leg for each in position.holdings], position.market
    spot, options = market.option.spot, [leg for leg in legs if leg.side]
    for leg in options if "spot" not in market.unknown else ():
        if not leg.price and leg.strike < spot / 3 and spot / 2 < abs(leg.quantity) < 2 * spot:
            count, strike = echoed(abs(leg.quantity)), echoed(leg.strike)
            meant = f'"{"buy" if leg.quantity > 0 else "sell"} {leg.kind} {count} @{strike}"'
            read = f"{quoted(leg.text)} is read as {count} {leg.kind}s with a strike of {strike}."
            yield warning(f"{read} If {count} is the strike and {strike} the price, type {meant}.")
        elif doubt := check_sizes(spot, leg.strike):
            yield doubt
    shares = [abs(leg.quantity) for leg in legs if leg.kind == "stock"]
    if shares and any(leg.kind == "futures" for leg in legs):
        yield warning("there is one underlying, so the stock is valued at the futures price.")
    most = max((abs(leg.quantity) for leg in options), default=inf)
    if shares and max(shares) >= 50 * most and not has_multiplier:  # as in a covered call
        yield note("each option is on one share. If yours are contracts, add --multiplier 100.")


def cost_doubts(cost: float | None, multiplier: float, legs: Sequence[Leg]) -> Iterator[Message]:
    """Whether --cost looks like the quoted price of the spread, which is for one unit."""
    strikes = [leg.strike for leg in legs if leg.side]
    units = multiplier * min(abs(leg.quantity) for leg in legs)
    if cost and strikes and units >= 10 and abs(cost) / units < min(0.1, min(strikes) / 1000):
        yield warning(
            f"--cost is for the whole position, so {echoed(cost)} is only {echoed(cost / units)} "
            f"a unit. If it is the quoted price, type --cost {echoed(cost * units)}."
        )


def figure_notes(position: Position, totals: Totals, is_chosen: bool) -> Iterator[str]:
    """`is_chosen` says that --only picked the totals."""
    options = [each for each in position.holdings if each.leg.side]
    unpriced = [quoted(each.leg.text) for each in options if not each.leg.price]
    if 0 < len(unpriced) < len(options):
        yield f"with no @PRICE, {listed(unpriced)} is taken to cost the model's price."
    if any(each.is_implied for each in options):
        yield "there is no -v, so a leg that has a price takes the vol that its price implies."
    if not (is_chosen or position.has_one_expiry):
        yield (
            "the break-evens, the most profit and loss, and the chance of profit are left out, "
            "since the options expire on different days. --plot draws the profit at the first."
        )
    if "prob_profit" in totals and totals["prob_profit"] is None:
        lacking = {"vol" if "vol" in position.market.unknown else "", *position.problems[0].unknown}
        if flags := [
            flags_for(slot).split(",")[0] for slot in ("vol", "rate", "time") if slot in lacking
        ]:
            yield f"the chance of profit cannot be found from the legs alone. Add {listed(flags)}."


def then_notes(position: Position, changes: Changes, totals: Totals) -> Iterator[Message]:
    if totals.keys().isdisjoint(totals_in("then", "estimate")):
        yield note("--then had no effect, since --only does not ask for pnl.")
        return
    for amount, wait in map(as_dividend, position.market.payments):
        if wait and isclose(wait, changes.years, rel_tol=SAME_MOMENT):
            yield warning(
                f"the dividend of {echoed(amount)} goes ex on the day of --then, {ALREADY_LOST}"
            )
        elif 0 <= wait < changes.years:
            yield note("a dividend is paid within --then, and the profit leaves it out.")
