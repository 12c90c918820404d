"""A position's results. To add one, give it a row in TOTALS and work it out below."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import isfinite
from typing import Literal, NamedTuple

from bscalc.commands.position.legs import Changes
from bscalc.commands.position.model import Position
from bscalc.commands.position.payoff import Payoff, compute_payoff
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import with_exercise
from bscalc.core.present_values import compute_present_values
from bscalc.core.sensitivities import Values
from bscalc.display.machine import Figures
from bscalc.results.compute import compute_outcomes, compute_results
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.results.quantities import MAIN, QUANTITIES, scale_for_display


class Total(NamedTuple):
    label: str
    unit: str
    # "cost" and "payoff" need only the legs' prices, "market" needs today's inputs too, and
    # "then" and "estimate" come with --then. "payoff" and "chance" need one expiry.
    kind: Literal["cost", "payoff", "market", "chance", "then", "estimate"]


TOTALS = {
    "cost": Total("Cost", "paid; received if negative", "cost"),
    "hedge_shares": Total("Hedge", "shares to buy; sell if negative", "market"),
    "breakevens": Total("Break-even", "spot at expiry", "payoff"),
    "max_profit": Total("Most profit", "at expiry", "payoff"),
    "max_loss": Total("Most loss", "at expiry", "payoff"),
    "prob_profit": Total("Prob. profit", "risk-neutral chance", "chance"),
    "pnl": Total("Profit then", "after the changes in --then", "then"),
    "pnl_delta": Total(" from delta", "delta × change in spot", "estimate"),
    "pnl_gamma": Total(" from gamma", "½ gamma × that squared", "estimate"),
    "pnl_theta": Total(" from theta", "theta × days", "estimate"),
    "pnl_vega": Total(" from vega", "vega × change in vol", "estimate"),
    "pnl_rho": Total(" from rho", "rho × change in rate", "estimate"),
    "pnl_other": Total(" the rest", "what those five miss", "estimate"),
}
ADDITIVE = [key for key, each in QUANTITIES.items() if each.adds_up]
POSITION_KEYS = (*ADDITIVE, *TOTALS)
Totals = dict[str, Figures]


def totals_in(*kinds: str) -> list[str]:
    return [key for key, total in TOTALS.items() if total.kind in kinds]


def value_legs(position: Position, keys: Sequence[str]) -> list[Outcome]:
    """Raw, and for the leg's whole size: the results that the keys are made from."""
    wanted = {*keys, *(["delta"] if "hedge_shares" in keys else [])}
    wanted |= set(MAIN) if wanted & set(totals_in("estimate")) else set()
    greeks = [key for key in ADDITIVE if key in wanted]
    options = [(each.problem.option, each.leg.side) for each in position.holdings if each.leg.side]
    found, legs = iter(raise_first_error(compute_outcomes(options, greeks))), []
    for each in position.holdings:
        underlying = Outcome({"price": each.at_expiry(position.market.option.spot), "delta": 1.0})
        one = next(found) if each.leg.side else underlying
        values = {key: _times(each.size, one.values.get(key, 0.0)) for key in greeks}
        legs.append(one._replace(values=values | {"cost": each.cost}))
    return legs


def compute_totals(
    position: Position,
    legs: Sequence[Values],
    keys: Sequence[str],
    changes: Changes | None,
    raw: bool,
) -> Totals:
    """As they are shown, from the legs' raw values."""
    shown = [scale_for_display(each, raw) for each in legs]
    sums: Values = {key: _sum(each[key] for each in shown) for key in legs[0]}
    payoff = compute_payoff(position)
    sums |= {
        "cost": position.cost + 0.0,
        "max_profit": payoff.max_profit,
        "max_loss": payoff.max_loss,
    }
    sums["hedge_shares"] = _times(-1, sums.get("delta"))
    if changes and set(keys) & set(totals_in("then", "estimate")):
        (profit,) = position.profits([changes], "answer")
        if isinstance(profit, ValueError):
            raise profit
        parts = _estimate(position, legs, changes)
        sums |= {
            "pnl": profit,
            **parts,
            "pnl_other": _sum([profit, _times(-1, _sum(parts.values()))]),
        }
    if not isfinite(sum(filter(None, sums.values())) + sum(payoff.breakevens)):
        raise InputError(OVERFLOW)
    if "prob_profit" in keys:
        sums["prob_profit"] = _chance_of_profit(position, payoff)
    return {key: payoff.breakevens if key == "breakevens" else sums[key] for key in keys}


def _times(factor: float, value: float | None) -> float | None:
    return None if value is None else factor * value + 0.0


def _sum(values: Iterable[float | None]) -> float | None:
    values = list(values)
    return None if None in values else sum(filter(None, values), 0.0)


def _estimate(position: Position, legs: Sequence[Values], changes: Changes) -> Values:
    """The textbook's: each of today's Greeks, times the change in its input."""
    parts: dict[str, list[float | None]] = {}
    for holding, values in zip(position.holdings, legs, strict=True):
        now, then = holding.problem, changes.applied_to(holding.problem)
        spot, vol, rate = (
            getattr(then.option, key) - getattr(now.option, key) for key in ("spot", "vol", "rate")
        )
        moves = {
            "delta": spot,
            "gamma": spot * spot / 2,
            "theta": changes.years,
            "vega": vol,
            "rho": rate,
        }
        for key, move in moves.items():
            parts.setdefault(f"pnl_{key}", []).append(
                _times(move, values.get(key)) if move else 0.0
            )
    return {key: _sum(each) for key, each in parts.items()}


def _chance_of_profit(position: Position, payoff: Payoff) -> float | None:
    """At the vol that -v gives, or else the one that every leg has, if there is one."""
    market, problems = position.market, position.problems
    vols = {each.option.vol for each in (problems if "vol" in market.unknown else [market])}
    if len(vols) > 1 or problems[0].unknown - {"strike"}:
        return None
    option = with_exercise(replace(problems[0].option, vol=vols.pop()), False)
    pv = compute_present_values(option)
    if not option.vol * option.years:
        return float(payoff.at(pv.forward) > 0)

    def chance_above(spot: float) -> float:
        """The price of a digital call, undiscounted."""
        slope = compute_results(replace(option, strike=spot), "call", ["dual_delta"])["dual_delta"]
        return -(slope or 0.0) / pv.discount

    return payoff.chance_of_profit(chance_above) if pv.discount else None
