"""What could surprise in a position's legs, and what its figures leave out."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

from bscalc.commands.position.exercise import explain_exercise
from bscalc.commands.position.legs import Leg
from bscalc.commands.position.model import Position
from bscalc.commands.position.reading import Asked, PositionFlags
from bscalc.commands.position.scenarios import find_left_out
from bscalc.commands.position.totals import has_kind
from bscalc.core.carry import SAME_MOMENT, Dividend, ForeignRate
from bscalc.core.option import DAYS_PER_YEAR
from bscalc.problem.notes import list_surprises
from bscalc.problem.unit_warnings import check_sizes
from bscalc.reading.inputs import flags_for
from bscalc.text.figures import echoed, trimmed
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import listed, quoted

_SHARES_TO_A_CONTRACT = 50  # with this many to each option, the options are likely contracts
_MANY_UNITS = 10


def check_position(position: Position, flags: PositionFlags) -> Iterator[Message]:
    """Yield what may be a slip in the legs, the cost or the market."""
    legs, market = [each.leg for each in position.holdings], position.market
    options = [leg for leg in legs if leg.side]
    if flags.cost:
        yield from _check_cost(flags.cost, flags.multiplier or 1.0, legs)
    if "spot" not in market.unknown:
        yield from filter(None, (_check_strike(leg, market.option.spot) for leg in options))
    shares = [abs(leg.quantity) for leg in legs if leg.kind == "stock"]
    if shares and any(leg.kind == "futures" for leg in legs):
        yield warning("there is one underlying, so the stock is valued at the futures price.")
    most_options = max((abs(leg.quantity) for leg in options), default=inf)
    if shares and max(shares) >= _SHARES_TO_A_CONTRACT * most_options and not flags.multiplier:
        yield note("each option is on one share. If yours are contracts, add --multiplier 100.")
    multiplier = flags.multiplier or 1.0
    for leg in legs:
        if leg.kind == "stock" and not leg.has_quantity and multiplier != 1:
            yield note(
                f"{quoted(leg.text)} is one {position.unit}, against {echoed(multiplier)} in each "
                "contract: --multiplier is not for stock. For more, give the leg a quantity."
            )
    yield from list_surprises(*position.problems)


def _check_strike(leg: Leg, spot: float) -> Message | None:
    """Warn of "sell 440 call 28", where the quantity is near the spot and the strike far below."""
    if leg.price or not (leg.strike < spot / 3 and spot / 2 < abs(leg.quantity) < 2 * spot):
        return check_sizes(spot, leg.strike)
    count, strike = echoed(abs(leg.quantity)), echoed(leg.strike)
    meant = f'"{"buy" if leg.quantity > 0 else "sell"} {leg.kind} {count} @{strike}"'
    return warning(
        f"{quoted(leg.text)} is read as {count} {leg.kind}s with a strike of {strike}. "
        f"If {count} is the strike and {strike} the price, type {meant}."
    )


def _check_cost(cost: float, multiplier: float, legs: Sequence[Leg]) -> Iterator[Message]:
    """Warn if --cost looks like the quoted price of the spread, which is for one unit."""
    strikes = [leg.strike for leg in legs if leg.side]
    units = multiplier * min(abs(leg.quantity) for leg in legs)
    least = min(0.1, min(strikes, default=0.0) / 1000)  # that a unit is likely to cost
    if units >= _MANY_UNITS and abs(cost) / units < least:
        remedy = f" If it is the quoted price, type --cost {echoed(cost * units)}."
        yield warning(
            f"--cost is for the whole position, so {echoed(cost)} is only {echoed(cost / units)} "
            f"a unit.{remedy if abs(cost) >= least else ''}"
        )


def explain_totals(
    position: Position, totals: Mapping[str, object], asked: Asked
) -> Iterator[Message]:
    """Say what the figures assume, and why any is missing."""
    options, keys = [each for each in position.holdings if each.leg.side], list(totals)
    unpriced = [quoted(each.leg.text) for each in options if not each.leg.price]
    if 0 < len(unpriced) < len(options) and keys != ["payoff"]:
        yield note(f"with no @PRICE, {listed(unpriced)} is taken to cost the model's price.")
    if any(each.is_implied for each in options):
        yield note(
            "there is no -v, so a leg that has a price takes the vol that its price implies."
        )
    if asked.has_later_legs and has_kind(keys, "extremes", "chance", "at a spot"):
        yield note(
            "the options expire on different days. The figures at expiry are for the first, "
            "with the later legs at the model's value."
        )
        if has_kind(keys, "extremes", "chance") and asked.then.keys() & {"vol", "rate"}:
            yield note("--then does not change the break-evens, or the most profit and loss.")
    elif asked.has_later_legs and keys == ["cost"] and not asked.output.only:
        yield note("the options expire on different days, so the break-evens need the market too.")
    if asked.has_chart or has_kind(keys, "extremes", "chance", "at a spot"):
        yield from _describe_payouts(position)
    if "prob_profit" in totals and totals["prob_profit"] is None:
        lacking = position.problems[0].unknown | (position.market.unknown & {"vol"})
        slots = (slot for slot in ("vol", "rate", "time") if slot in lacking)
        if flags := [flags_for(slot).split(",")[0] for slot in slots]:
            replaces = "-v" in flags and any(each.is_implied for each in options)
            advice = f"Add {listed(flags)}." + " But -v replaces the legs' implied vols." * replaces
            yield note(f"the chance of profit cannot be found from the legs alone. {advice}")


def _describe_payouts(position: Position) -> Iterator[Message]:
    amount, market = find_left_out(position), position.market
    what = "dividends" if market.payments else "yield"
    if isinstance(market.option.carry, ForeignRate):
        what = "foreign interest"
    if position.dividend_taken and position.shares:
        what = "earlier dividends"
        yield note(
            "an American call can take the last day's dividend, so the figures at expiry count it "
            "for the stock legs too. Their spots are those after it has gone."
        )
    if amount != 0:
        worth = "" if amount is None else f", which would add {trimmed(amount)} to the profit"
        yield note(f"the figures at expiry leave out the stock legs' {what}{worth}.")


def explain_changes(position: Position, asked: Asked, keys: Sequence[str]) -> Iterator[Message]:
    """Say what becomes of the cost and of each dividend while the days pass."""
    has_pnl = has_kind(keys, "then", "estimate", "financing")
    if any(asked.waits) and has_kind(keys, "financing") and "rate" in position.market.unknown:
        yield note("the financing needs today's rate. Add it with -r.")
    has_stock = any(each.leg.kind == "stock" for each in position.holdings)
    life = inf if has_stock else max(each.option.years for each in position.problems)
    paid = [x for x in position.list_paid(max(asked.waits)) if x.amount and x.counts(life)]
    if paid and (has_pnl or asked.varied or has_kind(keys, "at a spot")):
        yield note(_describe_ex_dates(position, asked, paid))
    if paid and has_pnl and has_stock and "net_pnl" not in keys:
        yield note("a dividend is paid while the days pass. pnl leaves it out; net_pnl has it.")


def _describe_ex_dates(position: Position, asked: Asked, paid: Sequence[Dividend]) -> str:
    days = (f"{echoed(x.amount)} on day {trimmed(x.years * DAYS_PER_YEAR, 2)}" for x in paid)
    text = (
        f"the days reach a dividend of {listed(days)}. "
        "From its ex-date on, a dividend counts as paid, so the spot then is the price without it."
    )
    spot = position.market.option.spot
    if "spot" in {*asked.axes, *position.market.unknown} or asked.then.get("spot", spot) != spot:
        return text
    drop = f"To drop it, add spot-={echoed(sum(each.amount for each in paid))} to --then"
    if "days" in asked.axes:
        drop += "; but that moves it on every day of the table, even before an ex-date"
    return f"{text} Here it stays at {echoed(spot)}. {drop}."


def explain_path(position: Position, asked: Asked, keys: Sequence[str]) -> Iterator[Message]:
    """Say what the figures for later days assume of the way there."""
    has_pnl = has_kind(keys, "then", "estimate", "financing")
    has_value_then = has_pnl or (asked.varied and "price" in keys)
    last = max(asked.waits) if has_value_then else 0.0
    expired = [
        quoted(each.leg.text)
        for each in position.holdings
        if each.leg.side and each.problem.option.years * (1 + SAME_MOMENT) < last
    ]
    if expired:
        yield note(
            f"the days pass the expiry of {listed(expired)}. A payoff is then taken at the later "
            "day's spot, as if the spot had not moved since."
        )
    if asked.has_chart or has_kind(keys, "extremes", "chance", "at a spot"):
        is_known = "time" not in position.problems[0].unknown
        last = max(last, position.first_expiry if is_known else inf)
    yield from explain_exercise(position, last)
