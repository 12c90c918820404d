"""The working, a step at a time. Each value is the one that the core used."""

from collections.abc import Iterator, Sequence
from math import isfinite
from typing import NamedTuple

from bscalc.core.implied import bounds
from bscalc.core.option import SIDES, Side
from bscalc.given.problem import Problem, dividend_of
from bscalc.given.times import YEARS, Span
from bscalc.homework.formulas import formula_for, numbers_of, substituted
from bscalc.homework.newton import Newton
from bscalc.homework.sums import Sum, sum_for, z_table
from bscalc.results.quantities import QUANTITIES
from bscalc.results.values import result_from
from bscalc.text.figures import echoed, trimmed


class Step(NamedTuple):
    name: str  # its key in JSON
    symbol: str
    formula: str
    substituted: str
    value: float | None  # None where there is no finite value


class Section(NamedTuple):
    heading: str
    steps: list[Step]


def present_values(problem: Problem) -> Iterator[Section]:
    """The steps that need no vol."""
    work = sum_for(problem, "call")
    legs = work.terms.legs
    yield Section("Time to expiry, in years", [_time(problem.span)])
    if problem.due:
        yield Section("Present value of the dividends", list(_dividends(problem, legs.cash)))
    yield Section(
        "Prepaid forward: the price today of the underlying, delivered at expiry",
        [_step("prepaid_forward", "P", formula_for("P", work), legs.prepaid, work)],
    )
    yield Section(
        "Present value of the strike",
        [_step("pv_strike", "D", formula_for("D", work), legs.pv_strike, work)],
    )


def pricing(problem: Problem) -> Iterator[Section]:
    """From d1 to both prices."""
    call, put = (sum_for(problem, side) for side in SIDES)
    yield _distances(call)
    yield Section("The standard normal distribution function", [*_areas(call), *_areas(put)])
    yield Section("Prices", [result_step(work) for work in (call, put)])


def parity(problem: Problem) -> Section:
    call, put = (sum_for(problem, side) for side in SIDES)
    c, p = call.terms.price, put.terms.price
    return Section(
        "Put-call parity: the two sides agree",
        [
            Step("parity_left", "left", "call - put", f"{trimmed(c)} - {trimmed(p)}", c - p),
            _step("parity_right", "right", "P - D", call.terms.legs.parity, call),
        ],
    )


def from_tables(problem: Problem, side: Side) -> Section:
    exact = sum_for(problem, side)
    work = z_table(exact)
    pairs = (("d1", exact.terms.d1, work.terms.d1), ("d2", exact.terms.d2, work.terms.d2))
    shortened = [
        Step(name, name, f"round({name}, 2)", f"round({trimmed(full)}, 2)", short)
        for name, full, short in pairs
        if isfinite(full)
    ]
    steps = [*shortened, *_areas(work), result_step(work)]
    return Section(
        f"The {side} from a printed table: d to two places, N to four",
        [
            step._replace(name=f"z_table_{side}_{step.name}".replace(f"{side}_{side}", side))
            for step in steps
        ],
    )


def sensitivities(
    problem: Problem, sides: Sequence[Side], keys: Sequence[str], raw: bool
) -> Iterator[Section]:
    first = sum_for(problem, sides[0])
    option = problem.option
    density = first.terms.density
    shared = [Step("n(d1)", "n(d1)", "", "", density)]
    if isfinite(first.terms.d1):
        shared = [_step("n(d1)", "n(d1)", formula_for("n(d1)", first), density, first)]
    if due := option.carry.due(option.years):
        pairs = [(each.years, each.present_value(option.rate)) for each in due]
        parts = " + ".join(f"{trimmed(t)}·{trimmed(pv)}" for t, pv in pairs)
        total = option.carry.cash_duration(option.rate, option.years)
        shared.append(Step("tPV", "tPV", "sum of t·PV", parts, total))
    yield Section("For the Greeks: the normal density at d1", shared)
    for side in sides:
        steps = []
        for key in keys:
            quantity = QUANTITIES[key]
            if key == "price" or quantity.group == "term":
                continue
            step = result_step(sum_for(problem, side, key, raw=True))._replace(name=f"{side}_{key}")
            steps.append(step)
            if not raw and quantity.per and quantity.divisor != 1 and step.value is not None:
                by = f"/{quantity.divisor}"
                symbol = f"{key} per {quantity.per.display}"
                shown = quantity.scaled(step.value, raw)
                steps.append(
                    Step(f"{step.name}_scaled", symbol, key + by, trimmed(step.value) + by, shown)
                )
        yield Section(f"Greeks of the {side}", steps)


def price_bounds(problem: Problem, side: Side) -> Section:
    work = sum_for(problem, side)
    floor, ceiling = bounds(work.terms.legs, side)
    gets, gives = ("P", "D") if side == "call" else ("D", "P")
    return Section(
        f"Bounds: a vol exists only if the {side}'s price lies between them",
        [
            _step("floor", "floor", f"max({gets} - {gives}, 0)", floor, work),
            _step("ceiling", "ceiling", gets, ceiling, work),
        ],
    )


def newton_steps(run: Newton) -> Iterator[Step]:
    for number, (row, following) in enumerate(
        zip(run.iterations, run.iterations[1:], strict=False), 1
    ):
        numbers = {"σ": trimmed(row.vol), "error": trimmed(row.error), "vega": trimmed(row.vega)}
        formula = "σ - error/vega"
        yield Step(f"newton_{number}", "σ", formula, substituted(formula, numbers), following.vol)


def result_step(work: Sum) -> Step:
    """The last line of a sum, before any scaling."""
    name = work.side if work.key == "price" else work.key
    value = result_from(work.option, work.terms, work.key)
    formula = formula_for(work.key, work)
    if work.key != "price" and _at_a_limit(work):
        return Step(name, name, f"limit of {formula}", "", value)
    return _step(name, name, formula, value, work)


def _step(name: str, symbol: str, formula: str, value: float | None, work: Sum) -> Step:
    return Step(name, symbol, formula, substituted(formula, numbers_of(work)), value)


def _time(span: Span) -> Step:
    unit = span.unit
    if unit is YEARS:
        return Step("T", "T", "years", trimmed(span.length), span.years)
    scale = f"{f'·{unit.size}' if unit.size > 1 else ''}/{unit.per_year}"
    return Step("T", "T", f"{unit.name}s{scale}", echoed(span.length) + scale, span.years)


def _dividends(problem: Problem, total: float) -> Iterator[Step]:
    rate, formula = problem.option.rate, "amount·e^(-r·t)"
    values = {}
    for number, payment in enumerate(problem.due, 1):
        symbol = f"PV{number}" if len(problem.due) > 1 else "PV"
        values[symbol] = dividend_of(payment).present_value(rate)
        numbers = {
            "amount": echoed(payment.amount),
            "r": trimmed(rate),
            "t": _time(payment.when).substituted,
        }
        yield Step(
            f"pv_dividend_{number}", symbol, formula, substituted(formula, numbers), values[symbol]
        )
    if len(values) > 1:
        yield Step(
            "pv_dividends",
            "PV",
            " + ".join(values),
            " + ".join(map(trimmed, values.values())),
            total,
        )


def _at_a_limit(work: Sum) -> bool:
    return work.is_certain or not isfinite(work.terms.d1)


def _distances(work: Sum) -> Section:
    both = [work._replace(key=key) for key in ("d1", "d2")]
    if not _at_a_limit(work):
        return Section("d1 and d2", [result_step(each) for each in both])
    d, option = work.terms.d1, work.option
    why = "the strike is 0" if not option.strike else "T = 0" if not option.years else "σ·√T = 0"
    if d:
        relation, side = (">", "call") if d > 0 else ("<", "put")
        outcome = f"P {relation} D, so the {side} is sure to be exercised"
    else:
        outcome = "P = D, so neither side is worth anything"
    limit = _signed(d)
    return Section(
        f"d1 and d2 take their limits, because {why}. Nothing is left to chance: {outcome}",
        [Step(each.key, each.key, result_step(each).formula, limit, each.value) for each in both],
    )


def _areas(work: Sum) -> Iterator[Step]:
    terms, minus = work.terms, "-" * (work.side == "put")
    for name, d, area in (("d1", terms.d1, terms.n1), ("d2", terms.d2, terms.n2)):
        symbol = f"N({minus}{name})"
        yield Step(symbol, symbol, symbol, f"N({_signed(terms.sign * d)})", area)


def _signed(value: float) -> str:
    return trimmed(value) if isfinite(value) else "+∞" if value > 0 else "-∞"
