"""A position's results after some changes, for --then and for each case of --over."""

from collections.abc import Sequence
from math import exp, expm1, isfinite

from bscalc.commands.position.arithmetic import add, multiply
from bscalc.commands.position.model import Changes, Position
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.sensitivities import Values
from bscalc.results.outcome import Outcome

_ESTIMATED = ("delta", "gamma", "theta", "vega", "rho")


def leg_key(number: int) -> str:
    """Return the key of one leg's payoff, which only the table shows."""
    return f"leg {number}"


def value_at_expiry(position: Position, scenarios: Sequence[Changes]) -> list[Values | ValueError]:
    """Return each leg's payoff, their sum, and the profit, at the first expiry."""
    at_expiry = [each._replace(years=position.first_expiry) for each in scenarios]
    found: list[Values | ValueError] = []
    for legs in position.at_expiry().revalue(at_expiry, ["price"], "answer"):
        if isinstance(legs, ValueError):
            found.append(legs)
            continue
        values: Values = {
            leg_key(number): multiply(holding.size, one.number("price"))
            for number, (holding, one) in enumerate(zip(position.holdings, legs, strict=True))
        }
        values["payoff"] = position.add_up(legs, "price")
        values["profit"] = position.add_up(legs, "price", less=position.cost)
        found.append(_require_finite(values))
    return found


def value_then(
    position: Position, scenarios: Sequence[Changes], greeks: Sequence[str] = ()
) -> list[Outcome | ValueError]:
    """Return the profit after each set of changes, its financing, and any Greeks at that time."""
    keys = list(dict.fromkeys(["price", *greeks]))
    found: list[Outcome | ValueError] = []
    for changes, legs in zip(scenarios, position.revalue(scenarios, keys, "answer"), strict=True):
        if isinstance(legs, ValueError):
            found.append(legs)
            continue
        values = {key: position.add_up(legs, key) for key in keys}
        pnl, financing = position.add_up(legs, "price", position.cost), _finance(position, changes)
        values |= {"pnl": pnl, "financing": financing, "net_pnl": add([pnl, financing])}
        checked = _require_finite(values)
        messages = tuple(message for each in legs for message in each.messages)
        found.append(
            checked if isinstance(checked, ValueError) else Outcome(values, False, messages)
        )
    return found


def _require_finite(values: Values) -> Values | InputError:
    return values if isfinite(sum(filter(None, values.values()))) else InputError(OVERFLOW)


def _finance(position: Position, changes: Changes) -> float | None:
    """Return what the stock legs receive while the days pass, less the interest on the cost.

    All of it earns today's rate, and a yield is paid on today's spot.
    """
    market, years = position.market, changes.years
    option = position.rates_until(years).option
    shares = position.shares
    payout = option.carry.payout(option.rate) if shares else 0.0
    if not years:
        return shares * sum(each.amount for each in position.list_paid(years)) + 0.0
    if "rate" in market.unknown or (payout and "spot" in market.unknown):
        return None
    try:
        interest = expm1(option.rate * years)
        received = payout * option.spot * (interest / option.rate if option.rate else years)
        for amount, wait in position.list_paid(years):
            received += amount * exp(option.rate * (years - wait))
    except OverflowError:
        return None
    financing = add([shares * received, multiply(-interest, position.cost)])
    return financing if isfinite(financing or 0.0) else None


def find_left_out(position: Position) -> float | None:
    """Return what the stock legs receive until the first expiry, and its figures leave out.

    It earns no interest, and a yield is paid on today's spot. None is an amount that is not known.
    """
    market, years = position.market, position.first_expiry
    option = position.rates_until(years).option
    payout = option.carry.payout(option.rate)
    if not (position.shares and (payout or any(each.amount for each in market.payments))):
        return 0.0
    if "time" in position.problems[0].unknown or (payout and "spot" in market.unknown):
        return None
    cash = sum(each.amount for each in position.list_paid(years)) - position.dividend_taken
    return position.shares * (cash + payout * option.spot * years)


def estimate_from_greeks(
    position: Position, today: Sequence[Values], changes: Changes, pnl: float | None
) -> Values:
    """Split the profit as the textbook does: each of today's Greeks, times the move in its input.

    `today` has each leg's raw Greeks, for its whole size.
    """
    parts: dict[str, list[float | None]] = {key: [] for key in _ESTIMATED}
    for holding, greeks in zip(position.holdings, today, strict=True):
        now, then = holding.problem.option, changes.applied_to(holding.problem).option
        spot = then.spot - now.spot
        moves = spot, spot * spot / 2, changes.years, then.vol - now.vol, then.rate - now.rate
        for key, move in zip(_ESTIMATED, moves, strict=True):
            parts[key].append(multiply(move, greeks.get(key)) if move else 0.0)
    values = {f"pnl_{key}": add(each) for key, each in parts.items()}
    return values | {"pnl_other": add([pnl, multiply(-1, add(values.values()))])}
