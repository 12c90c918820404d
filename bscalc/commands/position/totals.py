"""A position's results. To add one, give it a row in TOTALS and work it out below."""

from collections.abc import Sequence
from dataclasses import replace
from math import isfinite
from typing import Literal, NamedTuple

from bscalc.commands.position.arithmetic import add, multiply
from bscalc.commands.position.model import Changes, Position
from bscalc.commands.position.payoff import Payoff, compute_payoff
from bscalc.commands.position.scenarios import estimate_from_greeks, value_at_expiry, value_then
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import with_exercise
from bscalc.core.present_values import compute_present_values
from bscalc.core.sensitivities import Values
from bscalc.display.machine import Figures
from bscalc.results.compute import compute_outcomes, compute_results
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.results.quantities import MAIN, QUANTITIES, scale_for_display
from bscalc.text.figures import error_in, with_error

# "cost", "extremes" and "at a spot" need only the legs' prices, if the options expire together.
# "market" and "chance" need today's inputs too. The last three come with --then.
TotalKind = Literal[
    "cost", "extremes", "at a spot", "market", "chance", "then", "estimate", "financing"
]


class Total(NamedTuple):
    label: str
    unit: str
    kind: TotalKind


_THE_REST = "what those five miss, and any gap between the cost and the model's price"
TOTALS = {
    "cost": Total("Cost", "paid; received if negative", "cost"),
    "hedge_shares": Total("Hedge", "shares to buy; sell if negative", "market"),
    "breakevens": Total("Break-even", "spot at expiry", "extremes"),
    "max_profit": Total("Most profit", "at expiry", "extremes"),
    "max_loss": Total("Most loss", "at expiry", "extremes"),
    "prob_profit": Total("Prob. profit", "risk-neutral chance", "chance"),
    "payoff": Total("Payoff", "at expiry", "at a spot"),
    "profit": Total("Profit", "at expiry, less the cost", "at a spot"),
    "pnl": Total("Profit then", "after the changes in --then", "then"),
    "pnl_delta": Total(" from delta", "delta × change in spot", "estimate"),
    "pnl_gamma": Total(" from gamma", "½ gamma × that squared", "estimate"),
    "pnl_theta": Total(" from theta", "theta × days", "estimate"),
    "pnl_vega": Total(" from vega", "vega × change in vol", "estimate"),
    "pnl_rho": Total(" from rho", "rho × change in rate", "estimate"),
    "pnl_other": Total(" the rest", _THE_REST, "estimate"),
    "financing": Total("Financing", "interest and dividends; paid if negative", "financing"),
    "net_pnl": Total("Net profit", "with the financing", "financing"),
}
ADDITIVE = [key for key, each in QUANTITIES.items() if each.adds_up]
POSITION_KEYS = (*ADDITIVE, *TOTALS)
Totals = dict[str, Figures]


def totals_in(*kinds: TotalKind) -> list[str]:
    return [key for key, total in TOTALS.items() if total.kind in kinds]


def has_kind(keys: Sequence[str], *kinds: TotalKind) -> bool:
    return any(key in TOTALS and TOTALS[key].kind in kinds for key in keys)


def list_greeks_for(keys: Sequence[str]) -> list[str]:
    """Return the results of each leg that these keys are made from."""
    wanted = {*keys, *(["delta"] if "hedge_shares" in keys else [])}
    wanted |= set(MAIN) if has_kind(keys, "estimate") else set()
    return [key for key in ADDITIVE if key in wanted]


def value_legs(position: Position, keys: Sequence[str]) -> list[Outcome]:
    """Return each leg's raw results today, for its whole size."""
    greeks, spot = list_greeks_for(keys), position.market.option.spot
    options = [(each.problem.option, each.leg.side) for each in position.holdings if each.leg.side]
    found, legs = iter(raise_first_error(compute_outcomes(options, greeks))), []
    for each in position.holdings:
        one = next(found) if each.leg.side else each.settle(spot, 0.0, greeks)
        values = {key: multiply(each.size, one.values[key]) for key in greeks}
        legs.append(one._replace(values=values | {"cost": each.cost}))
    return legs


def compute_totals(
    position: Position, legs: Sequence[Values], keys: Sequence[str], changes: Changes, raw: bool
) -> Totals:
    """Return the totals as they are shown, given the legs' raw values."""
    shown = [scale_for_display(each, raw) for each in legs]
    sums: Values = {key: add([each[key] for each in shown]) for key in legs[0]}
    sums |= {"cost": add([position.cost]), "hedge_shares": multiply(-1, sums.get("delta"))}
    breakevens = []
    if has_kind(keys, "extremes", "chance"):
        payoff = _find_payoff(position.at_expiry())
        breakevens = payoff.breakevens
        error = with_error(0.0, error_in(position.cost))  # which the extremes inherit
        sums["max_profit"] = add([payoff.max_profit, error])
        sums["max_loss"] = add([payoff.max_loss, error])
    if has_kind(keys, "at a spot"):
        (at_expiry,) = raise_first_error(value_at_expiry(position, [changes]))
        sums |= at_expiry
    if has_kind(keys, "then", "estimate", "financing"):
        (then,) = raise_first_error(value_then(position, [changes]))
        estimate = estimate_from_greeks(position, legs, changes, then.values["pnl"])
        sums = then.values | sums | estimate
    if not isfinite(sum(filter(None, sums.values())) + sum(breakevens)):
        raise InputError(OVERFLOW)
    if "prob_profit" in keys:
        sums["prob_profit"] = _find_chance_of_profit(position, payoff)
    return {key: breakevens if key == "breakevens" else sums[key] for key in keys}


def _find_payoff(position: Position) -> Payoff:
    if position.has_one_expiry:
        return compute_payoff(position)
    from bscalc.commands.position.calendars import trace_payoff

    return trace_payoff(position)


def _find_chance_of_profit(position: Position, payoff: Payoff) -> float | None:
    """Use the vol that -v gives, or else the one that every leg has, if there is one."""
    market, problems = position.market, position.problems
    first = min(problems, key=lambda each: each.option.years)
    vols = {each.option.vol for each in (problems if "vol" in market.unknown else [market])}
    if len(vols) > 1 or first.unknown - {"strike"}:
        return None
    option = with_exercise(replace(first.option, vol=vols.pop()), american=False)
    pv = compute_present_values(option)
    if not option.vol * option.years:
        return float(payoff.at(pv.forward) > 0)

    def chance_above(spot: float) -> float:
        """Return the price of a digital call, undiscounted."""
        slope = compute_results(replace(option, strike=spot), "call", ["dual_delta"])["dual_delta"]
        return -(slope or 0.0) / pv.discount

    return payoff.chance_of_profit(chance_above) if pv.discount else None
