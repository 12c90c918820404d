"""The working of a parity problem."""

from bscalc.commands.parity.model import Parity
from bscalc.core.carry import Futures
from bscalc.homework import setting
from bscalc.homework.attempts import Attempt, right_attempt
from bscalc.homework.formulas import (
    DIVIDENDS,
    exchanged,
    given_numbers,
    payout_symbol,
    worked_numbers,
)
from bscalc.homework.lines import Section, Step, step
from bscalc.text.figures import trimmed


def parity_working(parity: Parity) -> list[Section]:
    problem, key = parity.problem, parity.solved or "gap"
    work = right_attempt(problem, "call")
    stock, cash = exchanged(work)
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
    last = Section(f"Put-call parity: call - put = {contract}", steps, legend)
    return [setting.symbols(problem, unknown), *setting.conversions(problem), *known, last]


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
