"""A result against an input, as a chart or as a table."""

from collections.abc import Sequence
from dataclasses import replace

from bscalc.core.option import NO_CARRY, Side
from bscalc.core.sensitivities import Values
from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.screen import Column, Screen
from bscalc.display.tables import captions, draw_inputs, title_of
from bscalc.given.problem import Problem
from bscalc.questions.curves import Axis, sample
from bscalc.text.figures import echoed, figure, percent, trimmed


def draw_curve(
    screen: Screen,
    problem: Problem,
    side: Side,
    axis: Axis,
    key: str,
    curve: Sequence[tuple[float, Values | None]],
    raw: bool,
) -> None:
    def point(x: float, values: Values | None) -> Point:
        return x * (100 if axis.percent else 1), values[key] if values else None

    option, payoff = problem.option, []
    if key == "price" and axis.key in ("spot", "strike"):
        expired = problem._replace(option=replace(option, years=0, carry=NO_CARRY))
        payoff = [point(x, sample(expired, side, axis, x, [key], raw)) for x, _ in curve]
    now = problem.value_of(axis.key)
    today = point(now, sample(problem, side, axis, now, [key], raw))
    where = percent(now, 6) if axis.percent else trimmed(now, 4)
    chart = Chart(
        x_label=axis.label + ", % a year" * axis.percent,
        y_label=_heading(problem, key, raw),
        solid_label=f"{side} {key}",
        solid=[point(*each) for each in curve],
        dotted_label="payoff at expiry",
        dotted=payoff,
        today=today,
        today_label=f"today: {axis.key} {where}, {key} {figure(today[1])}",
    )
    draw_inputs(screen, problem, title_of(problem, [side]))
    draw_chart(screen, chart)


def draw_points(
    screen: Screen,
    problem: Problem,
    side: Side,
    axis: Axis,
    points: Sequence[tuple[float, Values]],
    raw: bool,
    digits: int | None,
) -> None:
    keys = list(points[0][1])
    draw_inputs(screen, problem, title_of(problem, [side]))
    columns = [Column(key, [figure(values[key], digits) for _, values in points]) for key in keys]
    screen.table([Column(axis.key, [echoed(x) for x, _ in points]), *columns])
    units = captions(problem, raw)
    for key in keys:
        if units[key][1]:
            screen.prose(_heading(problem, key, raw))


def _heading(problem: Problem, key: str, raw: bool) -> str:
    label, unit = captions(problem, raw)[key]
    return f"{label} ({unit})" if unit and key != "iv" else label
