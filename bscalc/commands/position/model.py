"""A position: its legs as options, what each cost, and what they are worth after some changes."""

from collections.abc import Mapping, Sequence
from math import isclose
from typing import TYPE_CHECKING, NamedTuple

from bscalc.commands.position.arithmetic import add_as_typed, add_exactly, multiply
from bscalc.commands.position.later import move_on
from bscalc.commands.position.legs import Leg
from bscalc.core.carry import SAME_MOMENT, Dividend, ForeignRate, Futures
from bscalc.core.errors import InputError
from bscalc.core.option import AmericanOption, Option, Side, intrinsic_value, sign_of
from bscalc.problem.model import Problem, as_dividend
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome, raise_first_error
from bscalc.text.figures import with_noise

if TYPE_CHECKING:
    from bscalc.numerical.american.method import Purpose


class Changes(NamedTuple):
    """What --then, or one case of --over, supposes."""

    years: float  # that pass
    inputs: Mapping[str, float]  # a new spot, vol or rate
    vol_move: float = 0.0  # on each leg's own

    def applied_to(self, problem: Problem) -> Problem:
        """Return the problem with the new inputs, at the same time as it was."""
        for key, value in self.inputs.items():
            problem = problem.changed(key, value)
        if self.vol_move:  # which only a vol that nothing uses can take below 0
            problem = problem.changed(
                "vol", max(add_as_typed(problem.option.vol, self.vol_move), 0)
            )
        return problem


class Holding(NamedTuple):
    leg: Leg
    size: float  # the leg's quantity, times any multiplier
    problem: Problem
    price: float | None  # for one: what was paid, or for futures agreed. None if it is not known
    is_implied: bool = False  # whether its vol comes from that price
    dividend: float = 0.0  # that a share has just paid, where the figures count it

    @property
    def cost(self) -> float | None:
        if self.leg.kind == "futures":
            return 0.0
        return multiply(self.size, self.price)

    @property
    def is_american(self) -> bool:
        return bool(self.leg.side) and isinstance(self.problem.option, AmericanOption)

    def outlives(self, years: float) -> bool:
        """Say whether it is an option that has not expired once that much time has passed."""
        return bool(self.leg.side) and years < self.problem.option.years * (1 - SAME_MOMENT)

    def dividend_to_exercise(self, years: float) -> float:
        """Return what exercise a moment before that day would collect, or before its expiry.

        Only an American call has a use for that. The spot of that day no longer holds it.
        """
        problem = self.problem
        if self.leg.side != "call" or not self.is_american or "time" in problem.unknown:
            return 0.0
        day = min(years, problem.option.years)
        return sum(x.amount for x in map(as_dividend, problem.payments) if x.falls_on(day))

    def strike_on(self, years: float) -> float:
        """Return the spot of that day from which exercise pays."""
        return self.leg.strike - self.dividend_to_exercise(years)

    def payoff(self, spot: float, years: float) -> float:
        """Return what one pays if it is closed on that day, by exercise or by a sale."""
        if self.leg.side:
            paid = intrinsic_value(self.leg.side, spot, self.strike_on(years))
            return with_noise(paid, spot) if paid else 0.0
        agreed = (self.price or 0.0) if self.leg.kind == "futures" else 0.0
        return with_noise(spot + self.dividend - agreed, spot)

    def settle(self, spot: float, years: float, keys: Sequence[str]) -> Outcome:
        """Return the results for one that is closed on that day."""
        price, delta = self.payoff(spot, years), 1.0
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

    @property
    def corners(self) -> list[float]:
        """The spots at which the payoffs of the first expiry bend."""
        strikes = {each.strike_on(self.first_expiry) for each in self.holdings if each.leg.side}
        return sorted(each for each in strikes if each > 0)

    @property
    def unit(self) -> str:
        """What one of the underlying is called."""
        return "unit" if isinstance(self.market.option.carry, ForeignRate | Futures) else "share"

    @property
    def shares(self) -> float:
        return add_exactly([each.size for each in self.holdings if each.leg.kind == "stock"])

    @property
    def dividend_taken(self) -> float:
        """The dividend of the first expiry's day, if an American call can take it."""
        return max(each.dividend_to_exercise(self.first_expiry) for each in self.holdings)

    def at_expiry(self) -> "Position":
        """Return the position as the figures at expiry have it, with every leg on one footing.

        A call that takes a dividend takes it from a share, so the stock legs count it too.
        """
        dividend = self.dividend_taken
        holdings = [
            each._replace(dividend=dividend) if each.leg.kind == "stock" else each
            for each in self.holdings
        ]
        return self._replace(holdings=holdings)

    def rates_until(self, years: float) -> Problem:
        """Return the problem whose rates hold until that day: the next to expire, or the last.

        Rates differ by expiry only under simple interest.
        """
        in_order = sorted(self.problems, key=lambda each: each.option.years)
        left = (each for each in in_order if years <= each.option.years * (1 + SAME_MOMENT))
        return next(left, in_order[-1])

    def is_now(self, years: float) -> bool:
        """Say whether that much time from now is still today's market, before any dividend of
        today has gone. An expiry is never that, even if it is today."""
        return not years and all(each.option.years for each in self.options)

    def list_paid(self, years: float) -> list[Dividend]:
        """Return the dividends that are paid while that time passes. The spot is then without them.

        One on the last day is among them. `move_on` and the price at expiry keep the same rule.
        """
        dividends = [] if self.is_now(years) else map(as_dividend, self.market.payments)
        return [each for each in dividends if each.counts(years)]

    def options_then(self, changes: Changes) -> dict[int, tuple[Option, Side]]:
        """Return each option that outlives the changes, as it is then, by its holding's number."""
        years = changes.years
        live = {
            number: (changes.applied_to(each.problem).option, each.leg.side)
            for number, each in enumerate(self.holdings)
            if each.leg.side and each.outlives(years)
        }
        if not live or self.is_now(years):
            return live
        meanwhile = changes.applied_to(self.rates_until(years)).option
        return {
            number: (move_on(option, years, meanwhile), side)
            for number, (option, side) in live.items()
        }

    def revalue(
        self, scenarios: Sequence[Changes], keys: Sequence[str], purpose: "Purpose"
    ) -> list[list[Outcome] | ValueError]:
        """Return the raw results for one of each holding, after each set of changes.

        The keys must include the price.
        """
        live = [self._list_live_options(each) for each in scenarios]
        options = [option for each in live if isinstance(each, dict) for option in each.values()]
        found = iter(compute_outcomes(options, keys, purpose))
        revalued: list[list[Outcome] | ValueError] = []
        for changes, alive in zip(scenarios, live, strict=True):
            if isinstance(alive, ValueError):
                revalued.append(alive)
                continue
            legs = [
                self._hold_or_close(each, next(found) if number in alive else None, changes, keys)
                for number, each in enumerate(self.holdings)
            ]
            error = next((each for each in legs if isinstance(each, ValueError)), None)
            revalued.append(error or raise_first_error(legs))
        return revalued

    def _hold_or_close(
        self,
        holding: Holding,
        held: Outcome | ValueError | None,
        changes: Changes,
        keys: Sequence[str],
    ) -> Outcome | ValueError:
        """Give a leg's value on a later day. `held` is the model's, if it has not expired."""
        years, spot = changes.years, changes.inputs.get("spot", self.market.option.spot)
        if held is None:
            return holding.settle(spot, years, keys)
        has_a_choice = holding.dividend_to_exercise(years) and not self.is_now(years)
        if isinstance(held, Outcome) and has_a_choice:
            exercised = holding.settle(spot, years, keys)
            return max(held, exercised, key=lambda each: each.number("price"))
        return held

    def _list_live_options(self, changes: Changes) -> dict[int, tuple[Option, Side]] | InputError:
        try:
            return self.options_then(changes)
        except InputError as error:
            return error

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
