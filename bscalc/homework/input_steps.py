"""The working that comes before any price: the symbols, the time, the rates and the dividends."""

from collections.abc import Collection, Iterator

from bscalc.core.carry import ForeignRate, Futures, Yield
from bscalc.core.present_values import compute_present_values
from bscalc.homework.attempts import Attempt, right_attempt
from bscalc.homework.formulas import (
    DIVIDENDS,
    find_formula,
    given_numbers,
    has_carry,
    payout_symbol,
)
from bscalc.homework.lines import Section, Step, step
from bscalc.problem.model import Problem
from bscalc.problem.rates import CONTINUOUS, TIMES_A_YEAR
from bscalc.problem.times import YEARS, Span
from bscalc.text.figures import echoed, trimmed

_YIELDS = {"bsm": ("yield", "the dividend yield"), "fx": ("foreign_rate", "the foreign rate")}


def list_symbols(problem: Problem, without: Collection[str] = ()) -> Section:
    """Say what each symbol stands for, except those in `without` and those not given."""
    option, carry = problem.option, problem.option.carry
    without = {*without, *problem.unknown}
    spot = "F = {}, the futures price" if isinstance(carry, Futures) else "S = {}, the spot"
    whose = "domestic" if isinstance(carry, ForeignRate) else "interest"
    legend = {
        "spot": spot.format(echoed(option.spot)),
        "strike": f"K = {echoed(option.strike)}, the strike",
        "vol": f"σ = {trimmed(option.vol)}, the vol a year",
        "rate": f"r = {trimmed(option.rate)}, the {whose} rate a year, continuous",
    }
    if isinstance(carry, Yield) and has_carry(option):
        key, meaning = _YIELDS[carry.model]
        legend[key] = (
            f"{payout_symbol(option)} = {trimmed(carry.rate)}, {meaning} a year, continuous"
        )
    return Section("The inputs", [], [line for key, line in legend.items() if key not in without])


def convert_inputs(problem: Problem) -> Iterator[Section]:
    """Work from the inputs as they were given to those that the formula takes."""
    option = problem.option
    if "time" not in problem.unknown:
        yield Section("T, the time to expiry in years", [_convert_time(problem.span)])
    if problem.variance is not None:
        numbers = {"variance": trimmed(problem.variance)}
        yield Section("The vol", [step("vol", "σ", "√variance", numbers, option.vol)])
    if problem.compounding != CONTINUOUS and option.years:
        rates = [_convert_rate(problem, "rate", "r", option.rate)]
        if isinstance(option.carry, ForeignRate):
            rates.append(_convert_rate(problem, "foreign_rate", "rf", option.carry.rate))
        heading = f"The continuous rate that gives the same growth as the {problem.compounding} one"
        yield Section(heading, rates)
    if problem.due and "rate" not in problem.unknown:
        legend = ["t is the time to the ex-date, in years"]
        yield Section(
            f"{DIVIDENDS}, the present value of the dividends", _discount_dividends(problem), legend
        )


def _convert_time(span: Span) -> Step:
    formulas, numbers = [], []
    for length, unit in ((part.length, part.unit) for part in span.parts or [span]):
        scale = "" if unit is YEARS else f"/{unit.per_year}"
        scale = scale if unit.size == 1 else f"·{unit.size}{scale}"
        formulas.append(f"{unit.name}s{scale}")
        numbers.append((echoed if scale else trimmed)(length) + scale)
    return Step("T", "T", " + ".join(formulas), " + ".join(numbers), span.years)


def _convert_rate(problem: Problem, name: str, symbol: str, rate: float) -> Step:
    times = TIMES_A_YEAR.get(problem.compounding)
    formula = "ln(1 + quoted·T)/T"
    if times:
        formula = "ln(1 + quoted)" if times == 1 else f"{times}·ln(1 + quoted/{times})"
    numbers = {"quoted": trimmed(problem.quoted(rate)), "T": trimmed(problem.option.years)}
    return step(name, symbol, formula, numbers, rate)


def _discount_dividends(problem: Problem) -> list[Step]:
    rate, due, steps = problem.option.rate, problem.due, []
    for number, (payment, value) in enumerate(zip(due, problem.present_values, strict=True), 1):
        wait = _convert_time(payment.when).substituted
        numbers = {
            "amount": echoed(payment.amount),
            "r": trimmed(rate),
            "t": f"({wait})" if payment.when.parts else wait,
        }
        symbol = f"PV(div {number})" if len(due) > 1 else DIVIDENDS
        steps.append(step(f"pv_dividend_{number}", symbol, "amount·e^(-r·t)", numbers, value))
    if len(steps) > 1:
        names = " + ".join(each.symbol for each in steps)
        values = " + ".join(trimmed(each.value or 0.0) for each in steps)
        total = compute_present_values(problem.option).cash
        steps.append(Step("pv_dividends", DIVIDENDS, names, values, total))
    return steps


def work_present_values(problem: Problem) -> Iterator[Section]:
    """Value today the two things that the option exchanges at expiry."""
    work = right_attempt(problem, "call")
    yield Section(
        "Prepaid forward: the price today of the underlying, delivered at expiry",
        [work_present_value("prepaid_forward", work)],
        is_shown=has_carry(problem.option),
    )
    yield Section("Present value of the strike", [work_present_value("pv_strike", work)])


def work_present_value(name: str, work: Attempt) -> Step:
    """Work the prepaid forward, or the strike's present value, from the inputs."""
    problem, pv = work.problem, work.terms.pv
    symbol, numbers = find_formula(name, work) or "", given_numbers(work)
    value = pv.pv_strike if name == "pv_strike" else pv.prepaid
    formula = symbol
    for rate_symbol, rate in (("r", work.option.rate), ("rf", pv.payout)):
        discount = f"·e^(-{rate_symbol}·T)"
        if discount in symbol and problem.compounding != CONTINUOUS:
            growth, its_numbers = _write_growth(problem, rate)
            formula, numbers = symbol.replace(discount, f"/{growth}"), numbers | its_numbers
    return step(name, symbol, formula, numbers, value)


def _write_growth(problem: Problem, rate: float) -> tuple[str, dict[str, str]]:
    """Return how money grows until expiry, as a book with this compounding writes it."""
    quoted, times = problem.quoted(rate), TIMES_A_YEAR.get(problem.compounding)
    if times is None:
        return "(1 + quoted·T)", {"quoted": trimmed(quoted)}
    base, power = ("(1 + quoted)", "T") if times == 1 else (f"(1 + quoted/{times})", f"({times}·T)")
    return f"{base}^{power}", {base: trimmed(1 + quoted / times, 10)}
