"""A call and a put on the same terms, with their prices."""

from collections.abc import Mapping
from functools import partial
from math import copysign, inf, isfinite
from typing import NamedTuple

from bscalc.core.carry import ForeignRate, Futures
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import Side, other_side
from bscalc.core.present_values import compute_present_values
from bscalc.core.sensitivities import Values
from bscalc.problem.model import Problem
from bscalc.problem.typed import TypedNumber
from bscalc.questions.solve import SOLVABLE, evaluate_each, solve_for
from bscalc.text.figures import echoed, figure, trimmed, with_noise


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
        pv = compute_present_values(self.problem.option)
        gap = self.call_price - self.put_price - pv.parity + 0.0
        return with_noise(gap, self.call_price, self.put_price, pv.prepaid, pv.pv_strike)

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


def solve_parity(
    problem: Problem, prices: Mapping[Side, TypedNumber], missing: str | None
) -> Parity:
    """Find the one thing that was left out, whose key is `missing`."""
    if missing == "spot" and any(each.percent for each in prices.values()):
        raise InputError("a price in percent is a share of the spot, which is not given. Add -S.")
    spot, pv = problem.option.spot, compute_present_values(problem.option)
    known = {side: each.in_money(spot).value for side, each in prices.items()}
    call = known["call"] if "call" in known else known["put"] + pv.parity
    put = known.get("put", call - pv.parity)
    rounding = 1e-14 * (pv.prepaid + pv.pv_strike + call + put)
    if min(call, put) < -rounding:
        (side,) = known
        raise NoAnswerError(
            f"the {side}'s price of {echoed(known[side])} is below its floor of "
            f"{figure(abs(pv.parity))}, so the {other_side(side)}'s would be negative. "
            "Check the price, and whether a yield or a dividend is missing."
        )
    if missing and missing in SOLVABLE:
        contracts = partial(evaluate_each, lambda each: compute_present_values(each.option).parity)
        found = solve_for(problem, missing, contracts, call - put, "call - put equal")
        problem = problem.changed(missing, found[-1])
    slack = sum(_last_digit(each, spot) for each in prices.values()) / 2 + rounding
    return Parity(problem, max(call, 0.0), max(put, 0.0), missing, slack)


def _last_digit(price: TypedNumber, spot: float) -> float:
    """A whole number of dollars is a textbook's exact price, so it counts as good to the cent."""
    return price.in_money(spot).unit if price.percent else min(price.unit, 0.01)


def parity_values(parity: Parity) -> Values:
    """Return those of PARITY_KEYS that the carry has."""
    problem, model = parity.problem, parity.problem.option.carry.model
    keys = ["spot", "strike", "rate", *{"bsm": ["yield"], "fx": ["foreign_rate"]}.get(model, [])]
    discount = compute_present_values(problem.option).discount
    forward = (
        problem.option.strike + (parity.call_price - parity.put_price) / discount
        if discount
        else inf
    )
    return {
        "call_price": parity.call_price,
        "put_price": parity.put_price,
        **{key: problem.value_of(key) + 0.0 for key in keys},
        "gap": parity.gap,
        "forward": forward if isfinite(forward) else None,
    }


class Deal(NamedTuple):
    """One part of the trade that collects a gap."""

    action: str
    today: float  # cash in
    at_expiry: str  # the same, where X is the underlying's price then


def plan_trade(parity: Parity) -> list[Deal]:
    """Return what collects the gap today and comes to nothing at expiry, if there is a gap."""
    if parity.holds:
        return []
    option, pv = parity.problem.option, compute_present_values(parity.problem.option)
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
