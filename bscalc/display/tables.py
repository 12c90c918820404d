"""The inputs as understood, and the table of results."""

from collections.abc import Mapping, Sequence

from bscalc.core.carry import DroppingDividends, ForeignRate, Futures, Yield
from bscalc.core.option import Side, exercise_of
from bscalc.core.sensitivities import Values
from bscalc.display.screen import Column, Screen
from bscalc.given.problem import Problem, dividend_of
from bscalc.given.rates import CONTINUOUS
from bscalc.given.times import YEARS, described
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import echoed, figure, percent, trimmed

Pair = tuple[str, str]  # the foreign currency and the domestic one

_MODELS = {
    "bsm": "Black-Scholes-Merton",
    "fx": "Garman-Kohlhagen",
    "divs": "Black-Scholes with cash dividends",
    "futures": "Black-76",
}


def draw_inputs(
    screen: Screen,
    problem: Problem,
    title: str,
    pair: Pair | None = None,
    quote: float | None = None,
) -> None:
    """With a `quote`, that stands in place of the vol, which was implied from it."""
    option, span = problem.option, problem.span
    carry = option.carry
    foreign, domestic = pair or ("foreign", "domestic")
    is_fx = isinstance(carry, ForeignRate)
    per = f" {domestic} per {foreign}" if pair else ""
    facts = [
        ("futures" if isinstance(carry, Futures) else "spot", echoed(option.spot) + per),
        ("strike", echoed(option.strike)),
        ("vol", _vol(problem)) if quote is None else ("price", echoed(quote)),
        (f"{domestic} rate" if is_fx else "rate", _rate(problem, option.rate)),
    ]
    if isinstance(carry, ForeignRate):
        facts.append((f"{foreign} rate", _rate(problem, carry.rate)))
    elif isinstance(carry, Yield):
        facts.append(("yield", percent(carry.rate)))
    given = "" if span.unit is YEARS and not span.parts else f" ({described(span)})"
    facts.append(("T", f"{trimmed(option.years)} year{'s' * (option.years != 1)}{given}"))
    screen.prose(title, "bold")
    screen.facts(facts)
    if problem.due:
        _draw_dividends(screen, problem)


def _vol(problem: Problem) -> str:
    if problem.variance is None:
        return percent(problem.option.vol)
    return f"{percent(problem.option.vol, 6)} (variance {echoed(problem.variance)})"


def _rate(problem: Problem, rate: float) -> str:
    if problem.compounding == CONTINUOUS:
        return percent(rate)
    quote = percent(problem.quoted(rate), 10)
    return f"{quote} {problem.compounding} ({percent(rate, 6)} continuous)"


def title_of(problem: Problem, sides: Sequence[Side], method: str = "") -> str:
    carry = problem.option.carry
    model = _MODELS[carry.model]
    if isinstance(carry, DroppingDividends):
        model += " (spot model)"
    return f"{exercise_of(problem.option).title()} {' and '.join(sides)}, {method or model}"


def _draw_dividends(screen: Screen, problem: Problem) -> None:
    payments = problem.due
    values = [dividend_of(each).present_value(problem.option.rate) for each in payments]
    whens = [each.when.until or f"in {described(each.when)}" for each in payments]
    amounts = [each.amount for each in payments]
    if len(payments) > 1:
        whens, amounts, values = [*whens, "Total"], [*amounts, sum(amounts)], [*values, sum(values)]
    screen.table(
        [
            Column("Dividend", whens, "label"),
            Column("Amount", [echoed(amount) for amount in amounts]),
            Column("Present value", [figure(value) for value in values]),
        ]
    )


def captions(problem: Problem, raw: bool, pair: Pair | None = None) -> dict[str, tuple[str, str]]:
    """The label and the unit of each result."""
    foreign, domestic = pair or ("foreign", "domestic")
    units = {"iv": f"{figure(100 * problem.option.vol, least=2)}% a year"}
    if isinstance(problem.option.carry, ForeignRate):
        units |= {
            "price": f"{domestic} per {foreign}",
            "rho": QUANTITIES["rho"].unit(raw).replace("rate", f"{domestic} rate"),
            "psi": QUANTITIES["psi"].unit(raw).replace("yield", f"{foreign} rate"),
            "price_pct": f"% of {foreign} notional",
        }
    return {key: (each.label, units.get(key, each.unit(raw))) for key, each in QUANTITIES.items()}


def draw_results(
    screen: Screen,
    sides: Mapping[Side, Values],
    captions: Mapping[str, tuple[str, str]],
    digits: int | None,
) -> None:
    """A row for each result and a column for each side."""
    rows = [captions[key] for key in next(iter(sides.values()))]
    columns = [Column("", [label for label, _ in rows], "label")]
    for side, values in sides.items():
        columns.append(Column(side.title(), [figure(value, digits) for value in values.values()]))
    if any(unit for _, unit in rows):
        columns.append(Column("Unit", [unit for _, unit in rows], "prose"))
    screen.table(columns, stress=[0])
