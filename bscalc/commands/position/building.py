"""From the inputs and the legs to a Position: each leg's option, its vol and what it cost."""

from collections.abc import Sequence
from math import isfinite

from bscalc.commands.position.arithmetic import add_exactly
from bscalc.commands.position.legs import Leg
from bscalc.commands.position.model import Holding, Position
from bscalc.core.errors import OVERFLOW, InputError, NoImpliedVolError
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import Problem
from bscalc.questions.implied import imply_from_quote
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import raise_first_error
from bscalc.text.phrases import quoted


def make_position(
    inputs: Inputs, legs: Sequence[Leg], multiplier: float, cost: float | None, implies_vols: bool
) -> Position:
    """`cost` is that of the whole, if it is given in place of the legs' prices."""
    market = make_problem(inputs)
    if "time" in market.unknown and (spans := [leg.span for leg in legs if leg.span]):
        market = make_problem(inputs | {"time": spans[0]})._replace(unknown=market.unknown)
    holdings = [_make_holding(inputs, market, leg, multiplier) for leg in legs]
    if implies_vols:
        holdings = list(map(_imply_vol, holdings))
    if cost is None:
        holdings = _price_at_the_model(holdings, market.option.spot)
    sizes = (
        abs(each.size) * ((each.price or 0) + each.leg.strike + market.option.spot)
        for each in holdings
    )
    if not isfinite(sum(sizes)):
        raise InputError(OVERFLOW)
    if cost is None:
        cost = add_exactly([each.cost for each in holdings])
    return Position(market, holdings, cost)


def _make_holding(inputs: Inputs, market: Problem, leg: Leg, multiplier: float) -> Holding:
    problem, spot = market, market.option.spot
    if leg.side:
        terms = inputs.copy()
        terms["strike"] = leg.strike
        if leg.span:
            terms["time"] = leg.span
        if leg.vol is not None:
            terms["vol"] = leg.vol
        problem = make_problem(terms)
    price = spot if leg.kind == "futures" else None
    if leg.price:
        price = leg.price.in_money(spot).value
    return Holding(leg, leg.quantity * (1 if leg.kind == "stock" else multiplier), problem, price)


def _price_at_the_model(holdings: Sequence[Holding], spot: float) -> list[Holding]:
    """Give the model's price to each holding that has none of its own."""
    options = [(x.problem.option, x.leg.side) for x in holdings if x.price is None and x.leg.side]
    found = iter(raise_first_error(compute_outcomes(options, ["price"])))
    priced = []
    for each in holdings:
        if each.price is None:
            each = each._replace(price=next(found).number("price") if each.leg.side else spot)
        priced.append(each)
    return priced


def _imply_vol(holding: Holding) -> Holding:
    leg, problem = holding.leg, holding.problem
    if not (leg.side and leg.price and "vol" in problem.unknown):
        return holding
    try:
        vol = imply_from_quote(problem.option, leg.side, leg.price.in_money(problem.option.spot))
    except NoImpliedVolError as error:
        raise NoImpliedVolError(
            f"no vol fits the leg {quoted(leg.text)}: {error}\n"
            "Check its price, or give the vol with -v, which replaces every leg's implied vol."
        ) from None
    return holding._replace(problem=problem.changed("vol", vol), is_implied=True)
