"""A call and a put on the same terms, with their prices."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from bscalc.core.carry import ForeignRate, Futures
from bscalc.core.errors import InputError, NoAnswerError
from bscalc.core.option import Side, other_side
from bscalc.core.present_values import present_values_of
from bscalc.core.sensitivities import Values
from bscalc.given.problem import Inputs, Problem, problem_of
from bscalc.given.typed import Typed
from bscalc.questions.solve import SOLVABLE, values_giving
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


PARITY_KEYS = ("call_price", "put_price", "spot", "strike", "rate", "yield", "foreign_rate", "gap")


def parity_of(inputs: Inputs, prices: Mapping[Side, Typed], missing: str | None) -> Parity:
    """`missing` is the key of the one thing that was left out."""
    is_an_input = missing in SOLVABLE
    problem = problem_of(inputs, missing)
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
    slack = sum(each.unit for each in quotes.values()) / 2 + rounding
    if min(call, put) < -rounding:
        (side,) = known
        raise NoAnswerError(
            f"the {side}'s price of {echoed(known[side])} is below its floor of "
            f"{figure(abs(pv.parity))}, so the {other_side(side)}'s would be negative. "
            "Check the price, and whether a yield or a dividend is missing."
        )
    if missing and is_an_input:
        found = values_giving(problem, missing, _forward_contracts, call - put, "call - put equal")
        problem = problem.changed(missing, found[-1])
    return Parity(problem, max(call, 0.0), max(put, 0.0), missing, slack)


def _forward_contracts(problems: Sequence[Problem]) -> list[float | None]:
    values: list[float | None] = [None] * len(problems)
    for index, problem in enumerate(problems):
        with suppress(InputError):
            values[index] = present_values_of(problem.option).parity
    return values


def parity_values(parity: Parity) -> Values:
    """Those of PARITY_KEYS that the carry has."""
    problem, model = parity.problem, parity.problem.option.carry.model
    keys = ["spot", "strike", "rate", *{"bsm": ["yield"], "fx": ["foreign_rate"]}.get(model, [])]
    return {
        "call_price": parity.call_price,
        "put_price": parity.put_price,
        **{key: problem.value_of(key) + 0.0 for key in keys},
        "gap": parity.gap + 0.0,
    }


def trade_for(parity: Parity) -> list[str]:
    """What collects the gap today and comes to nothing at expiry, if there is a gap."""
    if parity.holds:
        return []
    option, pv = parity.problem.option, present_values_of(parity.problem.option)
    dear, cheap = ("call", "put") if parity.gap > 0 else ("put", "call")
    verb, units = "buy" if parity.gap > 0 else "sell", trimmed(pv.spot_factor, 4)
    underlying, loan = f"{verb} {units} of the stock", pv.pv_strike + pv.cash
    if isinstance(option.carry, Futures):  # which costs nothing to enter
        underlying, loan = f"{verb} the futures", -pv.parity
    elif isinstance(option.carry, ForeignRate):
        how = "buy and lend" if parity.gap > 0 else "borrow and sell"
        underlying = f"{how} {units} of the foreign currency"
    cash = f"{'borrow' if loan * parity.gap > 0 else 'lend'} {figure(abs(loan))}"
    return [f"sell the {dear}", f"buy the {cheap}", underlying, cash]
