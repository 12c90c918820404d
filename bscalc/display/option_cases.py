"""One option's table of cases, under its inputs."""

from collections.abc import Mapping, Sequence

from bscalc.display.case_tables import Captions, draw_cases
from bscalc.display.screen import Screen
from bscalc.display.tables import captions, draw_inputs, make_title
from bscalc.problem.assembly import Inputs
from bscalc.problem.model import Question
from bscalc.questions.cases import Record, Varied, as_number
from bscalc.text.figures import echoed, percent


def draw_option_cases(
    screen: Screen,
    question: Question,
    inputs: Inputs,
    varied: Sequence[Varied],
    records: Sequence[Record],
    raw: bool,
    digits: int | None,
) -> None:
    problem = question.problem
    quote = question.quote.value if question.quote else None
    draw_inputs(screen, problem, make_title(problem, question.sides), question.pair, quote)
    values: Mapping[str, object] = inputs
    spot = problem.option.spot
    given = {x.key: as_number(values[x.slot], spot) for x in varied if x.slot in values}
    # To fit many rows under one line of units, those that go without saying are left out.
    results = {
        key: (label, "" if key in ("delta", "gamma", "iv", "iv_bid", "iv_ask") else unit)
        for key, (label, unit) in captions(problem, raw, question.pair).items()
    }
    titles = {"days": "Days left"}
    across = len(varied[1].values) if len(varied) == 2 else 0
    names = Captions(titles, results, given, digits, labels=_label_shares(varied))
    draw_cases(screen, records, names, across)


def _label_shares(varied: Sequence[Varied]) -> dict[str, list[str]]:
    """A price that is a share of the spot has no one value to head a grid over the spot."""
    values = {each.key: each.values for each in varied}
    if "spot" not in values or "price" not in values:
        return {}
    return {"price": [(percent if x.percent else echoed)(x.value) for x in values["price"]]}
