"""A result against an input, as a chart."""

from collections.abc import Sequence
from contextlib import suppress

from bscalc.core.errors import InputError
from bscalc.core.option import intrinsic_value
from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.screen import Screen
from bscalc.display.tables import captions, draw_inputs, make_title
from bscalc.problem.model import Question
from bscalc.questions.axes import AXES, Axis
from bscalc.questions.cases import Record
from bscalc.results.compute import compute_results
from bscalc.results.quantities import scale_for_display
from bscalc.text.figures import figure, percent, trimmed


def draw_curve(screen: Screen, question: Question, records: Sequence[Record], raw: bool) -> None:
    problem, (side,), key = question.problem, question.sides, question.keys[0]
    (axis,) = (AXES[name] for name in records[0].inputs)
    curve = sorted({each.inputs[axis.key]: each.values[key] for each in records}.items())
    scale = 100 if axis.percent else 1
    label, unit = captions(problem, raw)[key]
    chart = Chart(
        x_label=f"{axis.label}, % a year" if axis.percent else axis.label,
        y_label=f"{label} ({unit})" if unit and key != "iv" else label,
        solid_label=f"{side} {key}",
        solid=[(x * scale, y) for x, y in curve],
        dotted_label="payoff at expiry",
        dotted=_trace_payoff(question, axis, [x for x, _ in curve]),
        today=None,
        today_label="",
    )
    if ("time" if axis.key == "days" else axis.key) not in problem.unknown:
        x, y = problem.value_of(axis.key), _find_todays_value(question, raw)
        where = percent(x, 6) if axis.percent else trimmed(x, 4)
        text = f"today: {axis.key} {where}, {key} {figure(y)}"
        chart = chart._replace(today=(x * scale, y), today_label=text)
    draw_inputs(screen, problem, make_title(problem, [side]))
    draw_chart(screen, chart)


def _find_todays_value(question: Question, raw: bool) -> float | None:
    key = question.keys[0]
    with suppress(InputError):
        values = compute_results(question.problem.option, question.sides[0], [key])
        return scale_for_display(values, raw)[key]
    return None


def _trace_payoff(question: Question, axis: Axis, xs: Sequence[float]) -> list[Point]:
    """Return the line that goes beside a price against the spot or the strike. Others have none."""
    if question.keys[0] != "price" or axis.key not in ("spot", "strike"):
        return []
    option, (side,) = question.problem.option, question.sides
    if axis.key == "spot":
        return [(x, intrinsic_value(side, x, option.strike)) for x in xs]
    return [(x, intrinsic_value(side, option.spot, x)) for x in xs]
