"""A position: its legs as options, what each cost, and what they are worth after some changes."""

from collections.abc import Sequence
from math import fsum, isclose, isfinite
from typing import NamedTuple

from bscalc.commands.position.legs import Changes, Leg
from bscalc.core.carry import SAME_MOMENT
from bscalc.core.errors import OVERFLOW, InputError, NoImpliedVolError
from bscalc.core.option import Option, sign_of
from bscalc.numerical.american.method import Purpose
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import PRICING, Problem
from bscalc.questions.implied import imply_from_quote
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.text.phrases import quoted


class Holding(NamedTuple):
    leg: Leg
    size: float  # the leg's quantity, times any multiplier
    problem: Problem
    price: float | None  # for one: what was paid, or for futures agreed. None if it is not known
    is_implied: bool = False  # whether its vol comes from that price

    @property
    def cost(self) -> float | None:
        if self.leg.kind == "futures":
            return 0.0
        return None if self.price is None else self.size * self.price

    def at_expiry(self, spot: float) -> float:
        """What one is worth then. For the underlying, that is so at any time."""
        if self.leg.side:
            return max(sign_of(self.leg.side) * (spot - self.leg.strike), 0.0)
        return spot - (self.price or 0.0) if self.leg.kind == "futures" else spot

    def after(self, changes: Changes) -> Option | None:
        """None if it is not an option, or has expired by then."""
        if not self.leg.side or changes.years >= self.problem.option.years * (1 - SAME_MOMENT):
            return None
        return changes.applied_to(self.problem.later(changes.years)).option


class Position(NamedTuple):
    market: Problem  # as the flags give it
    holdings: list[Holding]
    cost: float

    @property
    def options(self) -> list[Problem]:
        return [each.problem for each in self.holdings if each.leg.side]

    @property
    def problems(self) -> list[Problem]:
        """The options'; or, with the underlying alone, the market's."""
        return self.options or [self.market]

    @property
    def first_expiry(self) -> float:
        return min(each.option.years for each in self.problems)

    @property
    def has_one_expiry(self) -> bool:
        first = self.first_expiry
        return all(isclose(each.option.years, first, rel_tol=SAME_MOMENT) for each in self.options)

    def profits(self, futures: Sequence[Changes], purpose: Purpose) -> list[float | ValueError]:
        """After each set of changes. An option that has expired by then is worth its payoff."""
        live = {
            (index, number): (option, holding.leg.side)
            for index, changes in enumerate(futures)
            for number, holding in enumerate(self.holdings)
            if holding.leg.side and (option := holding.after(changes))
        }
        found = dict(
            zip(live, compute_outcomes(list(live.values()), ["price"], purpose), strict=True)
        )

        def profit(index: int, spot: float) -> float | ValueError:
            terms = [-self.cost]
            for number, each in enumerate(self.holdings):
                outcome = found.get((index, number)) or Outcome({"price": each.at_expiry(spot)})
                if isinstance(outcome, ValueError):
                    return outcome
                terms.append(each.size * (outcome.values["price"] or 0.0))
            return fsum(terms)

        today = self.market.option.spot
        return [profit(index, each.inputs.get("spot", today)) for index, each in enumerate(futures)]


def inputs_for_legs(legs: Sequence[Leg], has_cost: bool, is_valued: bool) -> list[str]:
    """The inputs that the cost and the payoff need; and, if it `is_valued`, today's values."""
    needs = {"spot"} if is_valued else set()
    for leg in legs:
        is_open = not leg.price and (leg.kind == "futures" or not has_cost)
        if is_open or (leg.price and leg.price.percent):
            needs.add("spot")
        if leg.side and (is_valued or is_open):
            needs |= {"rate", *([] if leg.span else ["time"])}
            needs |= {"vol"} if leg.vol is None and not leg.price else set()
        if leg.side and not leg.span and any(each.span for each in legs):
            needs.add("time")  # to tell whether they expire together
    return [slot for slot in PRICING if slot in needs]


def make_position(
    inputs: Inputs, legs: Sequence[Leg], multiplier: float, cost: float | None, is_valued: bool
) -> Position:
    """`cost` is that of the whole, if it is given in place of the legs' prices."""
    market = make_problem(inputs)
    if "time" in market.unknown and (spans := [leg.span for leg in legs if leg.span]):
        market = make_problem(inputs | {"time": spans[0]})._replace(unknown=market.unknown)
    holdings = [_holding(inputs, market, leg, multiplier) for leg in legs]
    if is_valued:
        holdings = list(map(_with_a_vol, holdings))
    if cost is None:
        unpriced = [each for each in holdings if each.price is None]
        options = [(each.problem.option, each.leg.side) for each in unpriced if each.leg.side]
        prices = (
            each.values["price"] for each in raise_first_error(compute_outcomes(options, ["price"]))
        )
        for index, each in enumerate(holdings):
            if each.price is None:
                holdings[index] = each._replace(
                    price=next(prices) if each.leg.side else market.option.spot
                )
    sizes = (
        abs(each.size) * ((each.price or 0) + each.leg.strike + market.option.spot)
        for each in holdings
    )
    if not isfinite(sum(sizes)):
        raise InputError(OVERFLOW)
    return Position(
        market, holdings, fsum(each.cost or 0.0 for each in holdings) if cost is None else cost
    )


def _holding(inputs: Inputs, market: Problem, leg: Leg, multiplier: float) -> Holding:
    problem, spot = market, market.option.spot
    if leg.side:
        terms = inputs.copy()
        terms["strike"] = leg.strike
        if leg.span:
            terms["time"] = leg.span
        if leg.vol is not None:
            terms["vol"] = leg.vol
        problem = make_problem(terms)
    price = leg.price.in_money(spot).value if leg.price else spot if leg.kind == "futures" else None
    return Holding(leg, leg.quantity * (1 if leg.kind == "stock" else multiplier), problem, price)


def _with_a_vol(holding: Holding) -> Holding:
    leg, problem = holding.leg, holding.problem
    if not (leg.side and leg.price and "vol" in problem.unknown):
        return holding
    try:
        vol = imply_from_quote(problem.option, leg.side, leg.price.in_money(problem.option.spot))
    except NoImpliedVolError as error:
        raise NoImpliedVolError(
            f"no vol fits the leg {quoted(leg.text)}: {error}\nCheck its price, or give the vol "
            "with -v. The payoff needs no vol: add --only cost,max_profit,max_loss,breakevens."
        ) from None
    return holding._replace(problem=problem.changed("vol", vol), is_implied=True)
