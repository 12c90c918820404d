"""The formula's working, a step at a time. Each value is the one that the core used."""

from collections.abc import Iterator, Sequence
from math import isfinite

from bscalc.core.carry import ForeignRate
from bscalc.core.option import SIDES, Side, other_side
from bscalc.given.problem import Problem
from bscalc.homework.attempts import Attempt, right_attempt, z_table
from bscalc.homework.formulas import WEIGHTED_DIVIDENDS, formula_for, given_numbers, worked_numbers
from bscalc.homework.lines import Section, Step, step, substituted
from bscalc.results.quantities import QUANTITIES
from bscalc.results.values import (
    LIMIT_KEYS,
    OF_THE_MARKET,
    price_limits,
    result_from,
    results,
)
from bscalc.text.figures import trimmed

_MEANINGS = {
    "elasticity": "the percentage change in the price for a change of 1% in the spot",
    "prob_itm": "the risk-neutral chance of ending in the money",
    "delta_forward": "the forward delta, which is the hedge in forward contracts",
    "delta_pa": "the premium-adjusted delta, for a premium paid in the foreign currency",
    "delta_forward_pa": "the premium-adjusted delta, in forward contracts",
    "price_pct": "the price as a percentage of the foreign amount",
}
_AREA = "N(x) is the chance that a standard normal variable is below x"


def pricing(problem: Problem, sides: Sequence[Side]) -> Iterator[Section]:
    """From d1 to the price of each side that was asked for."""
    yield _distances(right_attempt(problem, "call"))
    for side in sides:
        yield _price(problem, side, [_AREA] if side == sides[0] else [])


def parity(problem: Problem, sides: Sequence[Side], by_table: bool) -> Iterator[Section]:
    """The other side, if only one was asked for, and the check that the two make."""
    legend = ["From here on the values are exact again, not the table's"] if by_table else []
    if len(sides) == 1:
        yield _price(problem, other_side(sides[0]), legend)
    call, put = (right_attempt(problem, side) for side in SIDES)
    c, p, right = call.terms.price, put.terms.price, formula_for("parity", call) or ""
    yield Section(
        "Put-call parity, as a check: these two agree",
        [
            Step("parity_left", "call - put", "call - put", f"{trimmed(c)} - {trimmed(p)}", c - p),
            step("parity_right", right, right, worked_numbers(call), call.terms.pv.parity),
        ],
        legend if len(sides) > 1 else [],
    )


def _price(problem: Problem, side: Side, legend: list[str]) -> Section:
    work = right_attempt(problem, side)
    return Section(f"The European {side}", [*_areas(work), result_step(work)], legend)


def from_tables(problem: Problem, side: Side) -> Section:
    exact = right_attempt(problem, side)
    work = z_table(exact)
    pairs = (("d1", exact.terms.d1, work.terms.d1), ("d2", exact.terms.d2, work.terms.d2))
    shortened = [
        Step(name, name, f"round({name}, 2)", f"round({trimmed(full)}, 2)", short)
        for name, full, short in pairs
        if isfinite(full)
    ]
    steps = [
        each._replace(name=f"z_table_{side}_{each.name}") for each in (*shortened, *_areas(work))
    ]
    return Section(
        f"The {side} from a printed table: d to two places, N to four",
        [*steps, result_step(work)._replace(name=f"z_table_{side}")],
    )


def early_exercise(problem: Problem, sides: Sequence[Side]) -> Section:
    steps = []
    for side in sides:
        values = results(problem.option, side, ["price", "black_scholes", "early_exercise_premium"])
        price, european, premium = (value or 0.0 for value in values.values())
        numbers = f"{trimmed(european)} + {trimmed(premium)}"
        formula = f"European {side} + premium"
        steps.append(Step(f"american_{side}", f"American {side}", formula, numbers, price))
    legend = [
        "The premium is what the right to exercise early adds. It has no formula, so it and the "
        "Greeks are found numerically. To work it by hand, use a tree: bscalc tree, with "
        "--american --steps 3 --explain."
    ]
    return Section("Early exercise", steps, legend)


def sensitivities(
    problem: Problem, sides: Sequence[Side], keys: Sequence[str], raw: bool
) -> Iterator[Section]:
    first, option = right_attempt(problem, sides[0]), problem.option
    shared = [Step("n(d1)", "N'(d1)", "", "", first.terms.density)]
    if isfinite(first.terms.d1):
        shared = [_step("n(d1)", "N'(d1)", first, first.terms.density)]
    if due := option.carry.due(option.years):
        pairs = [(each.years, each.present_value(option.rate)) for each in due]
        parts = " + ".join(f"{trimmed(t)}·{trimmed(pv)}" for t, pv in pairs)
        total = option.carry.cash_duration(option.rate, option.years)
        shared.append(Step("tPV", WEIGHTED_DIVIDENDS, WEIGHTED_DIVIDENDS, parts, total))
    legend = ["N'(x) is the height of the normal curve at x"]
    if due:
        legend.append(f"{WEIGHTED_DIVIDENDS} adds up each dividend's time times its present value")
    legend.append("Each Greek's formula gives a change per 1.00 of its input, or per year")
    yield Section("For the Greeks", shared, legend)
    for key in keys:
        if QUANTITIES[key].group in ("main", "more", "fx") and key != "price":
            steps = [
                each
                for side in sides
                for each in _greek(right_attempt(problem, side, key, raw=True), raw, len(sides) > 1)
            ]
            yield Section(_meaning(key, problem), steps)


def _meaning(key: str, problem: Problem) -> str:
    quantity = QUANTITIES[key]
    meaning = _MEANINGS.get(key, "")
    if quantity.per:
        meaning = f"how the {quantity.measure or 'price'} changes with the {quantity.per.input}"
    if isinstance(problem.option.carry, ForeignRate):
        meaning = meaning.replace("the rate", "the domestic rate").replace("yield", "foreign rate")
    return f"{key}: {meaning}"


def limits(problem: Problem, sides: Sequence[Side], keys: Sequence[str]) -> Iterator[Section]:
    """The bounds and the like, which need no d1."""
    for key in (key for key in keys if key in (*LIMIT_KEYS, "forward")):
        steps = []
        for side in sides if "type" in QUANTITIES[key].needs else sides[:1]:
            work = right_attempt(problem, side, key)
            formula = formula_for(key, work) if work.is_by_formula or key in OF_THE_MARKET else ""
            numbers = given_numbers(work) | {side: trimmed(work.terms.price)}
            symbol = f"{side} {key}" if "type" in QUANTITIES[key].needs else key
            steps.append(step(symbol.replace(" ", "_"), symbol, formula or "", numbers, work.value))
        yield Section(
            ": ".join(filter(None, (QUANTITIES[key].label, QUANTITIES[key].measure))), steps
        )


def _greek(work: Attempt, raw: bool, names_side: bool) -> Iterator[Step]:
    key, quantity = work.key, QUANTITIES[work.key]
    symbol = f"{work.side} {key}" if names_side else key
    yield (line := result_step(work)._replace(name=f"{work.side}_{key}", symbol=symbol))
    if not raw and quantity.per and quantity.divisor != 1 and line.value is not None:
        by, symbol = f"/{quantity.divisor}", f"{symbol} per {quantity.per.display}"
        if key == "psi" and isinstance(work.option.carry, ForeignRate):
            symbol = symbol.replace("yield", "foreign rate")
        shown = quantity.scaled(line.value, raw)
        yield Step(f"{line.name}_scaled", symbol, key + by, trimmed(line.value) + by, shown)


def price_bounds(problem: Problem, side: Side) -> Section:
    work, bounds = right_attempt(problem, side), []
    limits = zip(
        ("floor", "ceiling"),
        ("lower_bound", "upper_bound"),
        price_limits(problem.option, side),
        strict=True,
    )
    for name, key, value in limits:
        formula = formula_for(key, work) if work.is_by_formula else None
        bounds.append(step(name, name, formula or "", worked_numbers(work), value))
    heading = f"Bounds: a vol exists only if the {side}'s price lies between them"
    legend = ["The floor is the price at a vol of 0, and the ceiling its limit as the vol grows"]
    return Section(heading, bounds, legend)


def result_step(work: Attempt) -> Step:
    """The last line of a sum by the formula, before any scaling."""
    name = work.side if work.key == "price" else work.key
    value = result_from(work.option, work.terms, work.key)
    if work.key != "price" and _at_a_limit(work):
        return Step(name, name, f"limit of {formula_for(work.key, work)}", "", value)
    return _step(name, name, work, value)


def _step(name: str, symbol: str, work: Attempt, value: float | None) -> Step:
    return step(name, symbol, formula_for(name, work) or "", worked_numbers(work), value)


def _at_a_limit(work: Attempt) -> bool:
    return work.is_certain or not isfinite(work.terms.d1)


def _distances(work: Attempt) -> Section:
    d1, d2 = (result_step(work._replace(key=key)) for key in ("d1", "d2"))
    if _at_a_limit(work):
        limit = _signed(work.terms.d1)
        return Section(_why_certain(work), [each._replace(substituted=limit) for each in (d1, d2)])
    if not isfinite(work.drift):
        return Section("d1 and d2", [d1, d2])
    values = {"log_ratio": work.log_ratio, "drift": work.drift, "stdev": work.terms.stdev}
    formulas = {name: formula_for(name, work) or "" for name in values}
    parts = [
        step(name, text, text, given_numbers(work), values[name]) for name, text in formulas.items()
    ]
    numbers = {part.formula: trimmed(values[part.name]) for part in parts}
    top = substituted(d1.formula.replace("(σ·√T)", "σ·√T"), numbers)
    return Section("d1 and d2", [*parts, d1._replace(substituted=top), d2])


def _why_certain(work: Attempt) -> str:
    why = "σ·√T = 0"
    if not work.option.years:
        why = "T = 0"
    if not work.option.strike:
        why = "the strike is 0"
    outcome = "neither side is worth anything"
    if work.terms.d1:
        outcome = f"the {'call' if work.terms.d1 > 0 else 'put'} is sure to be exercised"
    return f"d1 and d2 take their limits, because {why}. Nothing is left to chance: {outcome}"


def _areas(work: Attempt) -> Iterator[Step]:
    terms, minus = work.terms, "-" if work.side == "put" else ""
    for name, d, area in (("d1", terms.d1, terms.n1), ("d2", terms.d2, terms.n2)):
        symbol = f"N({minus}{name})"
        yield Step(symbol, symbol, symbol, f"N({_signed(terms.sign * d)})", area)


def _signed(value: float) -> str:
    if isfinite(value):
        return trimmed(value)
    return "+∞" if value > 0 else "-∞"
