"""The working of a parity problem, and the check of an answer to one."""

from collections.abc import Callable, Iterator

from bscalc.commands.parity.model import Parity, parity_values, trade_for
from bscalc.core.carry import Futures
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.given.problem import Problem
from bscalc.given.typed import Answer
from bscalc.homework import setting
from bscalc.homework.attempts import Attempt, right_attempt
from bscalc.homework.checks import trials_of
from bscalc.homework.formulas import (
    DIVIDENDS,
    formula_for,
    given_numbers,
    payout_symbol,
    worked_numbers,
)
from bscalc.homework.lines import Section, Step, step
from bscalc.homework.slips import SLIPS, Slip
from bscalc.homework.verdicts import Check, Target, judged
from bscalc.reading.inputs import words_for
from bscalc.text.figures import figure, trimmed


def parity_working(parity: Parity) -> list[Section]:
    problem, key = parity.problem, parity.solved or "gap"
    work = right_attempt(problem, "call")
    stock, cash = (formula_for("parity", work) or "").rsplit(" - ", 1)
    contract = f"{stock} - {cash}"
    prices = {"call": trimmed(parity.call_price), "put": trimmed(parity.put_price)}
    numbers, pv = worked_numbers(work) | prices, work.terms.pv
    prepaid, pv_strike = setting.present_values(problem)
    known, legend, unknown = [prepaid, pv_strike], [], ["vol", key]
    if key == "call_price":
        steps = [step(key, "call", f"put + {contract}", numbers, parity.call_price)]
    elif key == "put_price":
        steps = [step(key, "put", f"call + {cash} - {stock}", numbers, parity.put_price)]
    elif key == "gap" or (key == "rate" and problem.option.carry.model in ("divs", "futures")):
        steps = [step("gap", "gap", f"call - put - ({contract})", numbers, parity.gap)]
        if key == "rate":
            legend, unknown = (
                ["r is in both terms, so it was found by search. This checks it."],
                ["vol"],
            )
    elif key in ("strike", "rate"):
        known = [prepaid]
        steps = [step("pv_strike", cash, f"{stock} - call + put", numbers, pv.pv_strike)]
        steps += _undone(work, key, steps[0])
    else:
        known = [pv_strike]
        steps = [step("prepaid_forward", stock, f"call - put + {cash}", numbers, pv.prepaid)]
        steps += _undone(work, key, steps[0])
    if parity.solved:
        legend.insert(0, f"Solved for the {words_for(key).replace('spot', _spot_name(problem))}:")
    last = Section(f"Put-call parity: call - put = {contract}", steps, legend)
    return [
        setting.symbols(problem, unknown),
        *setting.conversions(problem),
        *known,
        last,
        *_flows(parity),
    ]


def _spot_name(problem: Problem) -> str:
    return "futures price" if isinstance(problem.option.carry, Futures) else "spot"


def _flows(parity: Parity) -> Iterator[Section]:
    if deals := trade_for(parity):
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


def check_parity(parity: Parity, solve: Callable[[Problem], Parity], answer: Answer) -> Check:
    key = f"{answer.key}_price" if answer.key in SIDES else answer.key

    def method(problem: Problem, side: Side, key: str) -> float | None:
        return parity_values(solve(problem)).get(key)

    right = right_attempt(parity.problem, "call", key)._replace(method=method)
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
    target = Target(key.replace("_", " "), exact)
    return judged(answer, target, trials_of([(each,) for each in slips], right))


def _undone(work: Attempt, key: str, found: Step) -> list[Step]:
    """From a present value back to the input in it."""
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
