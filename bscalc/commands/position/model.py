"""A position: each leg through the usual results, and their sums."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import fsum, isclose, isfinite
from typing import NamedTuple

from bscalc.commands.position.legs import Changes, Leg
from bscalc.commands.position.payoff import Payoff, payoff_of, worth_at_expiry
from bscalc.core.carry import SAME_MOMENT
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import exercisable
from bscalc.core.present_values import present_values_of
from bscalc.core.sensitivities import Values
from bscalc.given.problem import PRICING, Inputs, Problem, dividend_of, problem_of
from bscalc.given.times import YEARS, Span
from bscalc.results.quantities import QUANTITIES
from bscalc.results.values import price_of, results, scaled

AT_EXPIRY = ("breakevens", "max_profit", "max_loss", "prob_profit")
ADDITIVE = [key for key, each in QUANTITIES.items() if each.adds_up]
POSITION_KEYS = (*ADDITIVE, "cost", "hedge_shares", *AT_EXPIRY, "pnl")

Totals = dict[str, float | list[float] | None]


class Holding(NamedTuple):
    leg: Leg  # whose quantity has been multiplied
    problem: Problem
    paid: float  # for one

    @property
    def cost(self) -> float:
        return self.leg.quantity * self.paid

    def values(self, keys: Sequence[str]) -> Values:
        """Raw, for the whole quantity."""
        one: Values = {"price": self.problem.option.spot, "delta": 1.0}
        if self.leg.side:
            one = results(self.problem.option, self.leg.side, keys)
        each = {key: one.get(key, 0.0) for key in keys}
        return {
            key: None if value is None else self.leg.quantity * value for key, value in each.items()
        }

    def worth(self, changes: Changes) -> float:
        """An option that has expired by then is worth its payoff."""
        leg, problem = self.leg, self.problem
        spot = changes.inputs.get("spot", problem.option.spot)
        if not leg.side or changes.years >= problem.option.years * (1 - SAME_MOMENT):
            return leg.quantity * worth_at_expiry(leg, spot)
        problem = problem.later(changes.years)
        for key, value in changes.inputs.items():
            problem = problem.changed(key, value)
        return leg.quantity * price_of(problem.option, leg.side)


class Position(NamedTuple):
    market: Problem  # with the vol and the time that the flags give, if they do
    holdings: list[Holding]

    @property
    def cost(self) -> float:
        return fsum(each.cost for each in self.holdings)

    @property
    def options(self) -> list[Problem]:
        return [each.problem for each in self.holdings if each.leg.side]

    @property
    def problems(self) -> list[Problem]:
        """Those that have a vol and a time: the options', or with stock alone the market's."""
        return self.options or [self.market]

    @property
    def first_expiry(self) -> float:
        return min(each.option.years for each in self.problems)

    @property
    def has_one_expiry(self) -> bool:
        first = self.first_expiry
        return all(isclose(each.option.years, first, rel_tol=SAME_MOMENT) for each in self.options)

    def profit(self, changes: Changes) -> float:
        return fsum(each.worth(changes) for each in self.holdings) - self.cost


def position_of(inputs: Inputs, legs: Sequence[Leg], multiplier: float) -> Position:
    unknown, inputs = frozenset(PRICING) - inputs.keys(), inputs.copy()
    inputs.setdefault("time", next((leg.span for leg in legs if leg.span), Span(0, YEARS)))
    market, holdings = problem_of(inputs)._replace(unknown=unknown), []
    for leg in legs:
        problem, price = market, market.option.spot
        if leg.side:
            terms = inputs.copy()
            terms["strike"], terms["time"] = leg.strike, leg.span or inputs["time"]
            problem = problem_of(terms)
            if leg.vol is not None:
                problem = problem.changed("vol", leg.vol)
            leg = leg._replace(quantity=leg.quantity * multiplier)
        if leg.paid:
            price = leg.paid.in_money(price).value
        elif leg.side:
            price = price_of(problem.option, leg.side)
        holdings.append(Holding(leg, problem, price))
    if not isfinite(
        sum(
            abs(each.leg.quantity) * (each.paid + each.leg.strike + market.option.spot)
            for each in holdings
        )
    ):
        raise InputError(OVERFLOW)
    return Position(market, holdings)


def leg_values(position: Position, keys: Sequence[str], raw: bool) -> list[Values]:
    """As they are shown: each leg's share of those of the keys that legs have."""
    additive = [
        key for key in ADDITIVE if key in keys or (key == "delta" and "hedge_shares" in keys)
    ]
    return [scaled(each.values(additive) | {"cost": each.cost}, raw) for each in position.holdings]


def totals_of(
    position: Position, legs: Sequence[Values], keys: Sequence[str], changes: Changes | None
) -> Totals:
    sums: Values = {}
    for key in legs[0]:
        values = [each[key] for each in legs]
        sums[key] = None if None in values else sum(filter(None, values), 0.0)
    if (delta := sums.get("delta")) is not None:
        sums["hedge_shares"] = 0.0 - delta
    if changes and "pnl" in keys:
        sums["pnl"] = position.profit(changes)
    payoff = payoff_of([each.leg for each in position.holdings], position.cost)
    sums |= {"max_profit": payoff.max_profit, "max_loss": payoff.max_loss}
    if not isfinite(sum(filter(None, sums.values())) + sum(payoff.breakevens)):
        raise InputError(OVERFLOW)
    if "prob_profit" in keys:
        sums["prob_profit"] = _chance_of_profit(position, payoff)
    return {key: payoff.breakevens if key == "breakevens" else sums.get(key) for key in keys}


def _chance_of_profit(position: Position, payoff: Payoff) -> float | None:
    """At the vol that -v gives, or else the one that every leg has, if there is one."""
    problems = position.problems
    vols = {
        each.option.vol
        for each in (problems if "vol" in position.market.unknown else [position.market])
    }
    if len(vols) > 1 or (not position.options and position.market.unknown & {"vol", "time"}):
        return None
    option = exercisable(replace(problems[0].option, vol=vols.pop()), False)
    pv = present_values_of(option)
    if not option.vol * option.years:
        return float(payoff.at(pv.forward) > 0)

    def chance_above(spot: float) -> float:
        """The price of a digital call, undiscounted."""
        slope = results(replace(option, strike=spot), "call", ["dual_delta"])["dual_delta"]
        return -(slope or 0.0) / pv.discount

    return payoff.chance_of_profit(chance_above) if pv.discount else None


def position_notes(position: Position, totals: Totals, changes: Changes | None) -> Iterator[str]:
    """What the figures leave out."""
    waits = (dividend_of(each).years for each in position.market.payments)
    if changes and any(0 <= wait < changes.years * (1 - SAME_MOMENT) for wait in waits):
        yield (
            "a dividend is paid within --then. The profit leaves it out, and the spot is as given."
        )
    if "prob_profit" in totals and totals["prob_profit"] is None:
        yield "the chance of profit needs one vol and one time for the underlying. Add -v and -T."
