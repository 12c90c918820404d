"""The inputs as understood, and the table of results."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from bscalc.core.carry import DroppingDividends, ForeignRate, Futures, Yield
from bscalc.core.option import Side, exercise_of
from bscalc.core.sensitivities import Values
from bscalc.display.screen import Screen, TableColumn
from bscalc.problem.model import Problem, Question
from bscalc.problem.rates import CONTINUOUS
from bscalc.problem.times import YEARS, Span, described
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import echoed, figure, percent
from bscalc.text.phrases import format_years

Pair = tuple[str, str]  # the foreign currency and the domestic one

_MODELS = {
    "bsm": "Black-Scholes-Merton",
    "fx": "Garman-Kohlhagen",
    "divs": "Black-Scholes with cash dividends",
    "futures": "Black-76",
}


def draw_answer(
    screen: Screen,
    question: Question,
    sides: Mapping[Side, Values],
    exercised: Sequence[Side],
    raw: bool,
    digits: int | None,
) -> None:
    problem, pair, quote = question.problem, question.pair, question.quote
    title, key = make_title(problem, question.sides), question.solved
    found = [{"days": "time"}.get(key, key)] if key else []
    draw_inputs(screen, problem, title, pair, quote.value if quote else None, found)
    if not sides:
        return
    rows = captions(problem, raw, pair)
    if key:
        is_annual = key not in ("spot", "strike", "days")
        unit = f"{percent(problem.value_of(key), 6)} a year" if is_annual else ""
        rows[key] = key.replace("_", " ").capitalize(), "to expiry" if key == "days" else unit
    if "price_exact" in sides[question.sides[0]]:
        unit = rows["price"][1]
        rows |= {"price": ("Price, z-table", unit), "price_exact": ("Price, exact", unit)}
    draw_results(screen, sides, rows, digits)
    for side in exercised:
        screen.prose(f"Exercising the {side} now is best.", "bold")


def draw_inputs(
    screen: Screen,
    problem: Problem,
    title: str,
    pair: Pair | None = None,
    quote: float | None = None,
    without: Collection[str] = (),
) -> None:
    """Print the inputs as they were understood.

    A `quote` stands in place of the vol, which was implied from it. `without` names inputs to leave
    out, beside those that were not given.
    """
    without = {*without, *problem.unknown} - (set() if quote is None else {"vol"})
    option, carry = problem.option, problem.option.carry
    foreign, domestic = pair or ("foreign", "domestic")
    per = f" {domestic} per {foreign}" if pair else ""
    facts = {
        "spot": ("futures" if isinstance(carry, Futures) else "spot", echoed(option.spot) + per),
        "strike": ("strike", echoed(option.strike)),
        "vol": ("vol", _describe_vol(problem)) if quote is None else ("price", echoed(quote)),
        "rate": ("rate", _describe_rate(problem, option.rate)),
    }
    if isinstance(carry, ForeignRate):
        facts["rate"] = f"{domestic} rate", facts["rate"][1]
        facts["foreign_rate"] = f"{foreign} rate", _describe_rate(problem, carry.rate)
    elif isinstance(carry, Yield) and ("rate" not in without or carry.rate):
        facts["yield"] = "yield", percent(carry.rate)
    facts["time"] = "T", _describe_time(problem.span)
    screen.prose(title, "bold")
    screen.facts([fact for field, fact in facts.items() if field not in without])
    if problem.due and "rate" not in problem.unknown:
        _draw_dividends(screen, problem)


def _describe_time(span: Span) -> str:
    years = format_years(span.years)
    return years if span.unit is YEARS and not span.parts else f"{years} ({described(span)})"


def _describe_vol(problem: Problem) -> str:
    if problem.variance is None:
        return percent(problem.option.vol)
    return f"{percent(problem.option.vol, 6)} (variance {echoed(problem.variance)})"


def _describe_rate(problem: Problem, rate: float) -> str:
    if problem.compounding == CONTINUOUS:
        return percent(rate)
    quote = percent(problem.quoted(rate), 10)
    return f"{quote} {problem.compounding} ({percent(rate, 6)} continuous)"


def make_title(problem: Problem, sides: Sequence[Side], method: str = "") -> str:
    exercise = exercise_of(problem.option).title()
    return f"{exercise} {' and '.join(sides)}, {method or name_model(problem)}"


def name_model(problem: Problem) -> str:
    carry = problem.option.carry
    return _MODELS[carry.model] + (" (spot model)" if isinstance(carry, DroppingDividends) else "")


def scaled_units(keys: Iterable[str], raw: bool) -> list[tuple[str, str]]:
    """Return the label and unit of each result that is divided, to go below a table."""
    quantities = (QUANTITIES[key] for key in keys)
    return [(each.label, each.unit(raw)) for each in quantities if each.divisor != 1]


def _draw_dividends(screen: Screen, problem: Problem) -> None:
    payments = problem.due
    values = problem.present_values
    whens = [each.when.until or f"in {described(each.when)}" for each in payments]
    amounts = [each.amount for each in payments]
    if len(payments) > 1:
        whens, amounts, values = [*whens, "Total"], [*amounts, sum(amounts)], [*values, sum(values)]
    screen.table(
        [
            TableColumn("Dividend", whens, "label"),
            TableColumn("Amount", [echoed(amount) for amount in amounts]),
            TableColumn("Present value", [figure(value) for value in values]),
        ]
    )


def captions(problem: Problem, raw: bool, pair: Pair | None = None) -> dict[str, tuple[str, str]]:
    """Return the label and the unit of each result."""
    foreign, domestic = pair or ("foreign", "domestic")
    units = {"iv": f"{figure(100 * problem.option.vol, least=2)}% a year"}
    if isinstance(problem.option.carry, ForeignRate):
        units |= {
            "price": f"{domestic} per {foreign}",
            "rho": QUANTITIES["rho"].unit(raw).replace("rate", f"{domestic} rate"),
            "psi": QUANTITIES["psi"].unit(raw).replace("yield", f"{foreign} rate"),
            "price_pct": f"% of {foreign} notional",
        }
    if paid := [each for each in problem.due if each.amount]:
        when = paid[0].when
        ex_date = when.until or f"the ex-date in {described(when)}"
        units["ex_date_boundary"] = f"exercise above this spot just before {ex_date}"
    results = {
        key: (each.label, units.get(key, each.unit(raw))) for key, each in QUANTITIES.items()
    }
    return results | {"iv_bid": ("Vol at bid", "a year"), "iv_ask": ("Vol at ask", "a year")}


def draw_results(
    screen: Screen,
    sides: Mapping[Side, Values],
    captions: Mapping[str, tuple[str, str]],
    digits: int | None,
) -> None:
    """Print a table with a row for each result and a column for each side."""
    rows = [captions[key] for key in next(iter(sides.values()))]
    columns = [TableColumn("", [label for label, _ in rows], "label")]
    for side, values in sides.items():
        cells = [figure(value, digits) for value in values.values()]
        columns.append(TableColumn(side.title(), cells))
    if any(unit for _, unit in rows):
        columns.append(TableColumn("Unit", [unit for _, unit in rows], "prose"))
    screen.table(columns, stress=[0])
