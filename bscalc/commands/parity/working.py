"""The working of a parity problem, and the check of an answer to one."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from bscalc.commands.parity.model import PARITY_KEYS, Parity, parity_values, plan_trade
from bscalc.core.carry import Futures
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.homework import input_steps
from bscalc.homework.attempts import Attempt, right_attempt
from bscalc.homework.checks import try_slips
from bscalc.homework.follow_through import mark_steps
from bscalc.homework.formulas import (
    DIVIDENDS,
    find_formula,
    given_numbers,
    payout_symbol,
    worked_numbers,
)
from bscalc.homework.judging import judge
from bscalc.homework.lines import Section, Step, step
from bscalc.homework.methods import list_input_rules
from bscalc.homework.rules import Rule, list_names
from bscalc.homework.slips import SLIPS, Slip
from bscalc.homework.targets import redo, require_known
from bscalc.homework.verdicts import Check, Target
from bscalc.problem.model import Problem
from bscalc.problem.typed import Answer
from bscalc.reading.inputs import words_for
from bscalc.text.figures import figure, trimmed

Solve = Callable[[Problem], Parity]


def work_parity(parity: Parity) -> list[Section]:
    problem, key = parity.problem, parity.solved or "gap"
    work = right_attempt(problem, "call")
    prepaid, pv_strike = input_steps.work_present_values(problem)
    known, unknown, legend = [prepaid, pv_strike], ["vol", key], []
    if parity.solved:
        legend.append(f"Solved for the {words_for(key).replace('spot', _name_spot(problem))}:")
    if key == "rate" and problem.option.carry.model in ("divs", "futures"):
        legend.append("r is in both terms, so it was found by search. This checks it.")
        key, unknown = "gap", ["vol"]
    elif key in ("strike", "rate"):
        known = [prepaid]
    elif key in ("spot", "yield", "foreign_rate"):
        known = [pv_strike]
    heading = f"Put-call parity: call - put = {find_formula('parity', work)}"
    return [
        input_steps.list_symbols(problem, unknown),
        *input_steps.convert_inputs(problem),
        *known,
        Section(heading, _solve_for(key, parity, work), legend),
        *_list_cash_flows(parity),
    ]


def _solve_for(key: str, parity: Parity, work: Attempt) -> list[Step]:
    """Rearrange parity for the one thing that is not known."""
    contract = find_formula("parity", work) or ""
    stock, cash = contract.rsplit(" - ", 1)
    prices = {"call": trimmed(parity.call_price), "put": trimmed(parity.put_price)}
    numbers, pv = worked_numbers(work) | prices, work.terms.pv
    if key == "call_price":
        return [step(key, "call", f"put + {contract}", numbers, parity.call_price)]
    if key == "put_price":
        return [step(key, "put", f"call + {cash} - {stock}", numbers, parity.put_price)]
    if key == "gap":
        return [step(key, "gap", f"call - put - ({contract})", numbers, parity.gap)]
    if key in ("strike", "rate"):
        found = step("pv_strike", cash, f"{stock} - call + put", numbers, pv.pv_strike)
    else:
        found = step("prepaid_forward", stock, f"call - put + {cash}", numbers, pv.prepaid)
    return [found, *_undo_present_value(work, key, found)]


def _name_spot(problem: Problem) -> str:
    return "futures price" if isinstance(problem.option.carry, Futures) else "spot"


def _list_cash_flows(parity: Parity) -> Iterator[Section]:
    if deals := plan_trade(parity):
        lines = [
            f"{deal.action}: {figure(deal.today)} today, {deal.at_expiry} at expiry"
            for deal in deals
        ]
        lines.append(f"In all: {figure(abs(parity.gap))} today, and 0 at expiry whatever X is.")
        if parity.problem.due:
            lines.append("The dividends settle the rest of the loan on the way.")
        yield Section(
            "The trade's cash flows, where X is the underlying's price at expiry", [], lines
        )


def check_parity(parity: Parity, solve: Solve, answers: Sequence[Answer]) -> list[Check]:
    method, call, put = list_input_rules(parity.problem), parity.call_price, parity.put_price
    del method["vol"]
    steps = list_names(method)
    results = {
        "call_price": lambda prepaid, pv_strike: put + prepaid - pv_strike,
        "put_price": lambda prepaid, pv_strike: call - prepaid + pv_strike,
        "gap": lambda prepaid, pv_strike: call - put - (prepaid - pv_strike),
    }
    if (key := parity.solved or "gap") in results:
        method[f"the {key}"] = Rule("money", ["prepaid_forward", "pv_strike"], results[key])
    for answer in answers:
        require_known(answer, steps, [*parity_values(parity), *SIDES])
    return mark_steps([_check(parity, solve, each) for each in answers], [method])


def _check(parity: Parity, solve: Solve, answer: Answer) -> Check:
    key = f"{answer.key}_price" if answer.key in SIDES else answer.key

    def method(problem: Problem, side: Side, key: str) -> float | None:
        return parity_values(solve(problem)).get(key.removeprefix("the "))

    right = right_attempt(parity.problem, "call", key)._replace(method=method)
    is_a_result = key in PARITY_KEYS
    if is_a_result:  # which is not the step of the same name: the rate is as it was quoted
        right = right._replace(key=f"the {key}")
    exact = right.value
    if exact is None:
        raise InputError(f"there is no {key} here to check. Check one that the table shows.")
    slips = [each for each in SLIPS if each.on_inputs or each.cause == "dividends-undiscounted"]
    if key not in ("strike", "forward"):
        face = parity.problem.option.strike / (right.terms.pv.discount or 1.0)
        slips.append(
            Slip(
                "strike-undiscounted",
                "Using the strike K in place of its present value",
                lambda s: s.with_inputs(strike=face),
            )
        )
    name = key.replace("_", " ") if is_a_result else key
    target = Target(name, exact, step=right.key, is_a_result=is_a_result, redo=partial(redo, right))
    return judge(answer, target, try_slips([(each,) for each in slips], right))


def _undo_present_value(work: Attempt, key: str, found: Step) -> list[Step]:
    """Work from a present value back to the input in it."""
    option, known, payout = work.option, found.symbol, payout_symbol(work.option)
    if known == "S":
        return []
    spot = "F" if isinstance(option.carry, Futures) else "S"
    grown = f"{known}·e^({payout}·T)" if payout else f"{known} + {DIVIDENDS}"
    symbol, formula, value = {
        "strike": ("K", f"{known}·e^(r·T)", option.strike),
        "rate": ("r", f"-ln({known}/K)/T", option.rate),
        "spot": (spot, grown, option.spot),
    }.get(key, (payout or "", f"-ln({known}/S)/T", work.terms.pv.payout))
    numbers = given_numbers(work) | {known: trimmed(found.value or 0.0)}
    return [step(key, symbol, formula, numbers, value)]
