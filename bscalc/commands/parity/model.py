"""A call and a put on the same terms, with their prices."""

from collections.abc import Mapping
from functools import partial
from math import copysign, inf, isfinite
from typing import NamedTuple

from bscalc.core.carry import ForeignRate, Futures
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import Side, other_side
from bscalc.core.present_values import present_values_of
from bscalc.core.sensitivities import Values
from bscalc.given.problem import Problem
from bscalc.given.typed import Typed
from bscalc.questions.solve import SOLVABLE, in_turn, values_giving
from bscalc.text.figures import echoed, figure, trimmed


class Parity(NamedTuple):
    problem: Problem  # which has no vol
    call_price: float
    put_price: float
    solved: str | None  # the key of what was left out
    slack: float = 0.0  # the gap that the prices' rounding could explain

    @property
    def gap(self) -> float:
        """By how much the call less the put is dearer than the forward contract that they make."""
        if self.solved:
            return 0.0
        return self.call_price - self.put_price - present_values_of(self.problem.option).parity

    @property
    def holds(self) -> bool:
        return abs(self.gap) <= self.slack


PARITY_KEYS = (
    "call_price",
    "put_price",
    "spot",
    "strike",
    "rate",
    "yield",
    "foreign_rate",
    "gap",
    "forward",
)


def parity_of(problem: Problem, prices: Mapping[Side, Typed], missing: str | None) -> Parity:
    """`missing` is the key of the one thing that was left out."""
    is_an_input = missing in SOLVABLE
    if missing == "spot" and any(each.percent for each in prices.values()):
        raise InputError("a price in percent is a share of the spot, which is not given. Add -S.")
    quotes = {side: each.in_money(problem.option.spot) for side, each in prices.items()}
    pv, known = (
        present_values_of(problem.option),
        {side: each.value for side, each in quotes.items()},
    )
    call = known["call"] if "call" in known else known["put"] + pv.parity
    put = known.get("put", call - pv.parity)
    rounding = 1e-14 * (pv.prepaid + pv.pv_strike + call + put)
    # A whole number of dollars is a textbook's exact price, not a rounded one.
    units = (
        each.unit if prices[side].percent else min(each.unit, 0.01) for side, each in quotes.items()
    )
    slack = sum(units) / 2 + rounding
    if min(call, put) < -rounding:
        (side,) = known
        raise NoAnswerError(
            f"the {side}'s price of {echoed(known[side])} is below its floor of "
            f"{figure(abs(pv.parity))}, so the {other_side(side)}'s would be negative. "
            "Check the price, and whether a yield or a dividend is missing."
        )
    if missing and is_an_input:
        contracts = partial(in_turn, lambda each: present_values_of(each.option).parity)
        found = values_giving(problem, missing, contracts, call - put, "call - put equal")
        problem = problem.changed(missing, found[-1])
    return Parity(problem, max(call, 0.0), max(put, 0.0), missing, slack)


def parity_values(parity: Parity) -> Values:
    """Those of PARITY_KEYS that the carry has."""
    problem, model = parity.problem, parity.problem.option.carry.model
    keys = ["spot", "strike", "rate", *{"bsm": ["yield"], "fx": ["foreign_rate"]}.get(model, [])]
    discount = present_values_of(problem.option).discount
    forward = (
        problem.option.strike + (parity.call_price - parity.put_price) / discount
        if discount
        else inf
    )
    return {
        "call_price": parity.call_price,
        "put_price": parity.put_price,
        **{key: problem.value_of(key) + 0.0 for key in keys},
        "gap": parity.gap + 0.0,
        "forward": forward if isfinite(forward) else None,
    }


class Deal(NamedTuple):
    """One part of the trade that collects a gap."""

    action: str
    today: float  # cash in
    at_expiry: str  # the same, where X is the underlying's price then


def trade_for(parity: Parity) -> list[Deal]:
    """What collects the gap today and comes to nothing at expiry, if there is a gap."""
    if parity.holds:
        return []
    option, pv = parity.problem.option, present_values_of(parity.problem.option)
    way, strike = copysign(1, parity.gap), echoed(option.strike)  # +1 sells the call
    verb, other, plus, minus = ("buy", "sell", "", "-") if way > 0 else ("sell", "buy", "-", "")
    call = Deal(f"{other} the call", way * parity.call_price, f"{minus}max(X - {strike}, 0)")
    put = Deal(f"{verb} the put", -way * parity.put_price, f"{plus}max({strike} - X, 0)")
    units, loan, repaid = trimmed(pv.spot_factor, 4), pv.pv_strike + pv.cash, option.strike
    underlying = Deal(f"{verb} {units} of the stock", -way * (pv.prepaid + pv.cash), f"{plus}X")
    if isinstance(option.carry, Futures):  # which costs nothing to enter
        underlying = Deal(f"{verb} the futures", 0.0, f"{plus}(X - {echoed(option.spot)})")
        loan, repaid = -pv.parity, option.strike - option.spot
    elif isinstance(option.carry, ForeignRate):
        how = "buy and lend" if way > 0 else "borrow and sell"
        underlying = underlying._replace(action=f"{how} {units} of the foreign currency")
    cash = f"{'borrow' if loan * way > 0 else 'lend'} {figure(abs(loan))}"
    options = [call, put] if way > 0 else [put, call]
    return [*options, underlying, Deal(cash, way * loan, echoed(-way * repaid))]
