"""A position: its legs as options, what each cost, and what they are worth after some changes."""

from collections.abc import Mapping, Sequence
from math import isclose, isfinite
from typing import TYPE_CHECKING, NamedTuple

from bscalc.commands.position.arithmetic import add_exactly, multiply
from bscalc.commands.position.legs import Leg
from bscalc.core.carry import SAME_MOMENT, Dividend
from bscalc.core.errors import OVERFLOW, InputError, NoImpliedVolError
from bscalc.core.option import Option, Side, intrinsic_value, sign_of
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import Problem, as_dividend
from bscalc.questions.implied import imply_from_quote
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.text.phrases import quoted

if TYPE_CHECKING:
    from bscalc.numerical.american.method import Purpose


class Changes(NamedTuple):
    """What --then, or one case of --over, supposes."""

    years: float  # that pass
    inputs: Mapping[str, float]  # a new spot, vol or rate

    def applied_to(self, problem: Problem) -> Problem:
        """Return the problem with the new inputs, at the same time as it was."""
        for key, value in self.inputs.items():
            problem = problem.changed(key, value)
        return problem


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
        return multiply(self.size, self.price)

    def at_expiry(self, spot: float) -> float:
        """Return what one is worth then. For the underlying, that is so at any time."""
        if self.leg.side:
            return intrinsic_value(self.leg.side, spot, self.leg.strike)
        return spot - (self.price or 0.0) if self.leg.kind == "futures" else spot

    def outlives(self, years: float) -> bool:
        """Say whether it is an option that has not expired once that much time has passed."""
        return bool(self.leg.side) and years < self.problem.option.years * (1 - SAME_MOMENT)

    def settle(self, spot: float, keys: Sequence[str]) -> Outcome:
        """Return the results for one of the underlying, or of an option that has expired."""
        price, delta = self.at_expiry(spot), 1.0
        if self.leg.side:
            delta = sign_of(self.leg.side) if price else 0.0
        return Outcome({key: {"price": price, "delta": delta}.get(key, 0.0) for key in keys})


class Position(NamedTuple):
    market: Problem  # as the flags give it
    holdings: list[Holding]
    cost: float

    @property
    def options(self) -> list[Problem]:
        return [each.problem for each in self.holdings if each.leg.side]

    @property
    def problems(self) -> list[Problem]:
        """The options' problems; or, with the underlying alone, the market's."""
        return self.options or [self.market]

    @property
    def first_expiry(self) -> float:
        return min(each.option.years for each in self.problems)

    @property
    def has_one_expiry(self) -> bool:
        first = self.first_expiry
        return all(isclose(each.option.years, first, rel_tol=SAME_MOMENT) for each in self.options)

    def is_now(self, years: float) -> bool:
        """Say whether that much time from now is still today's market, before any dividend of
        today has gone. An expiry is never that, even if it is today."""
        return not years and all(each.option.years for each in self.options)

    def list_paid(self, years: float) -> list[Dividend]:
        """Return the dividends that are paid while that time passes. The spot is then without them.

        One on the last day is among them, so each result is its limit as the ex-date comes up to
        that day from before. `Problem.later` and the price at expiry keep the same rule.
        """
        dividends = [] if self.is_now(years) else map(as_dividend, self.market.payments)
        return [each for each in dividends if each.counts(years)]

    def revalue(
        self, scenarios: Sequence[Changes], keys: Sequence[str], purpose: "Purpose"
    ) -> list[list[Outcome] | ValueError]:
        """Return the raw results for one of each holding, after each set of changes."""
        live = [self._list_live_options(each) for each in scenarios]
        options = [option for each in live if isinstance(each, dict) for option in each.values()]
        found = iter(compute_outcomes(options, keys, purpose))
        revalued: list[list[Outcome] | ValueError] = []
        for changes, alive in zip(scenarios, live, strict=True):
            if isinstance(alive, ValueError):
                revalued.append(alive)
                continue
            spot = changes.inputs.get("spot", self.market.option.spot)
            legs = [
                next(found) if number in alive else each.settle(spot, keys)
                for number, each in enumerate(self.holdings)
            ]
            error = next((each for each in legs if isinstance(each, ValueError)), None)
            revalued.append(error or raise_first_error(legs))
        return revalued

    def _list_live_options(self, changes: Changes) -> dict[int, tuple[Option, Side]] | InputError:
        live = {}
        try:
            for number, each in enumerate(self.holdings):
                if each.leg.side and each.outlives(changes.years):
                    then = each.problem
                    if not self.is_now(changes.years):
                        then = then.later(changes.years)
                    live[number] = changes.applied_to(then).option, each.leg.side
        except InputError as error:
            return error
        return live

    def add_up(self, legs: Sequence[Outcome], key: str, less: float = 0.0) -> float | None:
        """Sum one result over the holdings, each for its whole size."""
        if any(each.values[key] is None for each in legs):
            return None
        pairs = zip(self.holdings, legs, strict=True)
        parts = [multiply(holding.size, one.number(key)) for holding, one in pairs]
        return add_exactly([multiply(-1, less), *parts])

    def find_profits(self, scenarios: Sequence[Changes], purpose: "Purpose") -> list[float | None]:
        """Return the value less the cost after each set of changes, or None if there is none."""
        return [
            None if isinstance(legs, ValueError) else self.add_up(legs, "price", less=self.cost)
            for legs in self.revalue(scenarios, ["price"], purpose)
        ]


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
            f"no vol fits the leg {quoted(leg.text)}: {error}\nCheck its price, or give the vol "
            "with -v. The payoff needs no vol: add --only cost,max_profit,max_loss,breakevens."
        ) from None
    return holding._replace(problem=problem.changed("vol", vol), is_implied=True)
