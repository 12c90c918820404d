"""The formula's working, a step at a time. Each value is the one that the core used."""

from collections.abc import Iterator, Sequence
from math import isfinite

from bscalc.core.carry import ForeignRate
from bscalc.core.option import SIDES, Side, other_side
from bscalc.homework.attempts import Attempt, right_attempt, z_table
from bscalc.homework.formulas import WEIGHTED_DIVIDENDS, find_formula, given_numbers, worked_numbers
from bscalc.homework.lines import Section, Step, step, substituted
from bscalc.problem.model import Problem
from bscalc.results.by_formula import compute_from_terms
from bscalc.results.compute import compute_results, price_limits
from bscalc.results.quantities import LIMIT_KEYS, QUANTITIES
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


def work_prices(problem: Problem, sides: Sequence[Side]) -> Iterator[Section]:
    """Work from d1 to the price of each side that was asked for."""
    yield _work_d1_and_d2(right_attempt(problem, "call"))
    for side in sides:
        yield _work_price(problem, side, [_AREA] if side == sides[0] else [])


def work_parity_check(problem: Problem, sides: Sequence[Side], by_table: bool) -> Iterator[Section]:
    """Work the other side, if only one was asked for, and check that the two agree."""
    legend = ["From here on the values are exact again, not the table's"] if by_table else []
    if len(sides) == 1:
        yield _work_price(problem, other_side(sides[0]), legend)
    call, put = (right_attempt(problem, side) for side in SIDES)
    c, p, right = call.terms.price, put.terms.price, find_formula("parity", call) or ""
    yield Section(
        "Put-call parity, as a check: these two agree",
        [
            Step("parity_left", "call - put", "call - put", f"{trimmed(c)} - {trimmed(p)}", c - p),
            step("parity_right", right, right, worked_numbers(call), call.terms.pv.parity),
        ],
        legend if len(sides) > 1 else [],
    )


def _work_price(problem: Problem, side: Side, legend: list[str]) -> Section:
    work = right_attempt(problem, side)
    return Section(f"The European {side}", [*_work_areas(work), result_step(work)], legend)


def work_from_tables(problem: Problem, side: Side) -> Section:
    exact = right_attempt(problem, side)
    work = z_table(exact)
    pairs = (("d1", exact.terms.d1, work.terms.d1), ("d2", exact.terms.d2, work.terms.d2))
    shortened = [
        Step(name, name, f"round({name}, 2)", f"round({trimmed(full)}, 2)", short)
        for name, full, short in pairs
        if isfinite(full)
    ]
    steps = [
        each._replace(name=f"z_table_{side}_{each.name}")
        for each in (*shortened, *_work_areas(work))
    ]
    return Section(
        f"The {side} from a printed table: d to two places, N to four",
        [*steps, result_step(work)._replace(name=f"z_table_{side}")],
    )


def work_early_exercise(problem: Problem, sides: Sequence[Side]) -> Section:
    steps = []
    for side in sides:
        keys = ["price", "black_scholes", "early_exercise_premium"]
        values = compute_results(problem.option, side, keys)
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


def work_greeks(
    problem: Problem, sides: Sequence[Side], keys: Sequence[str], raw: bool
) -> Iterator[Section]:
    yield _prepare_for_greeks(right_attempt(problem, sides[0]))
    for key in keys:
        if QUANTITIES[key].group in ("main", "more", "fx") and key != "price":
            steps: list[Step] = []
            for side in sides:
                work = right_attempt(problem, side, key, raw=True)
                steps += _work_greek(work, raw, len(sides) > 1)
            yield Section(_describe_greek(key, problem), steps)


def _prepare_for_greeks(work: Attempt) -> Section:
    """Work the terms that the Greeks share."""
    option, density = work.option, work.terms.density
    steps = [Step("n(d1)", "N'(d1)", "", "", density)]
    if isfinite(work.terms.d1):
        steps = [_fill_in_formula("n(d1)", "N'(d1)", work, density)]
    legend = ["N'(x) is the height of the normal curve at x"]
    if due := option.carry.due(option.years):
        parts = (f"{trimmed(x.years)}·{trimmed(x.present_value(option.rate))}" for x in due)
        total = option.carry.cash_duration(option.rate, option.years)
        steps.append(Step("tPV", WEIGHTED_DIVIDENDS, WEIGHTED_DIVIDENDS, " + ".join(parts), total))
        legend.append(f"{WEIGHTED_DIVIDENDS} adds up each dividend's time times its present value")
    legend.append("Each Greek's formula gives a change per 1.00 of its input, or per year")
    return Section("For the Greeks", steps, legend)


def _describe_greek(key: str, problem: Problem) -> str:
    quantity = QUANTITIES[key]
    meaning = _MEANINGS.get(key, "")
    if quantity.per:
        meaning = f"how the {quantity.measure or 'price'} changes with the {quantity.per.input}"
    if isinstance(problem.option.carry, ForeignRate):
        meaning = meaning.replace("the rate", "the domestic rate").replace("yield", "foreign rate")
    return f"{key}: {meaning}"


def work_limits(problem: Problem, sides: Sequence[Side], keys: Sequence[str]) -> Iterator[Section]:
    """Work the bounds and the like, which need no d1."""
    # With every input, these two have been worked on the way to the price.
    present_values = ("pv_strike", "prepaid_forward") if problem.unknown else ()
    for key in (key for key in keys if key in (*LIMIT_KEYS, "forward", *present_values)):
        quantity = QUANTITIES[key]
        if "type" in quantity.needs:
            steps = [_work_limit(problem, side, key, f"{side} {key}") for side in sides]
        else:
            steps = [_work_limit(problem, sides[0], key, key)]
        yield Section(": ".join(filter(None, (quantity.label, quantity.measure))), steps)


def _work_limit(problem: Problem, side: Side, key: str, symbol: str) -> Step:
    work = right_attempt(problem, side, key)
    has_a_line = work.is_by_formula or QUANTITIES[key].source == "inputs"
    formula = find_formula(key, work) if has_a_line else None
    numbers = given_numbers(work) | {side: trimmed(work.terms.price)}
    return step(symbol.replace(" ", "_"), symbol, formula or "", numbers, work.value)


def _work_greek(work: Attempt, raw: bool, names_side: bool) -> Iterator[Step]:
    key, quantity = work.key, QUANTITIES[work.key]
    symbol = f"{work.side} {key}" if names_side else key
    yield (line := result_step(work)._replace(name=f"{work.side}_{key}", symbol=symbol))
    if not raw and quantity.per and quantity.divisor != 1 and line.value is not None:
        by, symbol = f"/{quantity.divisor}", f"{symbol} per {quantity.per.display}"
        if key == "psi" and isinstance(work.option.carry, ForeignRate):
            symbol = symbol.replace("yield", "foreign rate")
        shown = quantity.scaled(line.value, raw)
        yield Step(f"{line.name}_scaled", symbol, key + by, trimmed(line.value) + by, shown)


def work_price_bounds(problem: Problem, side: Side) -> Section:
    work, bounds = right_attempt(problem, side), []
    limits = zip(
        ("floor", "ceiling"),
        ("lower_bound", "upper_bound"),
        price_limits(problem.option, side),
        strict=True,
    )
    for name, key, value in limits:
        formula = find_formula(key, work) if work.is_by_formula else None
        bounds.append(step(name, name, formula or "", worked_numbers(work), value))
    heading = f"Bounds: a vol exists only if the {side}'s price lies between them"
    legend = ["The floor is the price at a vol of 0, and the ceiling its limit as the vol grows"]
    return Section(heading, bounds, legend)


def result_step(work: Attempt) -> Step:
    """Return the last line of a sum by the formula, before any scaling."""
    name = work.side if work.key == "price" else work.key
    value = compute_from_terms(work.option, work.terms, work.key)
    if work.key != "price" and _is_at_a_limit(work):
        return Step(name, name, f"limit of {find_formula(work.key, work)}", "", value)
    return _fill_in_formula(name, name, work, value)


def _fill_in_formula(name: str, symbol: str, work: Attempt, value: float | None) -> Step:
    return step(name, symbol, find_formula(name, work) or "", worked_numbers(work), value)


def _is_at_a_limit(work: Attempt) -> bool:
    return work.is_certain or not isfinite(work.terms.d1)


def _work_d1_and_d2(work: Attempt) -> Section:
    d1, d2 = (result_step(work._replace(key=key)) for key in ("d1", "d2"))
    if _is_at_a_limit(work):
        limit = _write_signed(work.terms.d1)
        limits = [each._replace(substituted=limit) for each in (d1, d2)]
        return Section(_explain_certainty(work), limits)
    if not isfinite(work.drift):
        return Section("d1 and d2", [d1, d2])
    values = {"log_ratio": work.log_ratio, "drift": work.drift, "stdev": work.terms.stdev}
    formulas = {name: find_formula(name, work) or "" for name in values}
    parts = [
        step(name, text, text, given_numbers(work), values[name]) for name, text in formulas.items()
    ]
    numbers = {part.formula: trimmed(values[part.name]) for part in parts}
    top = substituted(d1.formula.replace("(σ·√T)", "σ·√T"), numbers)
    return Section("d1 and d2", [*parts, d1._replace(substituted=top), d2])


def _explain_certainty(work: Attempt) -> str:
    why = "σ·√T = 0"
    if not work.option.years:
        why = "T = 0"
    if not work.option.strike:
        why = "the strike is 0"
    outcome = "neither side is worth anything"
    if work.terms.d1:
        outcome = f"the {'call' if work.terms.d1 > 0 else 'put'} is sure to be exercised"
    return f"d1 and d2 take their limits, because {why}. Nothing is left to chance: {outcome}"


def _work_areas(work: Attempt) -> Iterator[Step]:
    terms, minus = work.terms, "-" if work.side == "put" else ""
    for name, d, area in (("d1", terms.d1, terms.n1), ("d2", terms.d2, terms.n2)):
        symbol = f"N({minus}{name})"
        yield Step(symbol, symbol, symbol, f"N({_write_signed(terms.sign * d)})", area)


def _write_signed(value: float) -> str:
    if isfinite(value):
        return trimmed(value)
    return "+∞" if value > 0 else "-∞"
