"""A result against an input, as a chart or as a table."""

from collections.abc import Sequence

from bscalc.commands.plot.curve import Curve, Sample
from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.screen import Screen, TableColumn
from bscalc.display.tables import captions, draw_inputs, make_title
from bscalc.text.figures import echoed, figure, percent, trimmed


def draw_curve(screen: Screen, curve: Curve, payoff: Sequence[Sample], today: Sample) -> None:
    axis, key = curve.axis, curve.keys[0]

    def point(sample: Sample) -> Point:
        x, values = sample
        return x * (100 if axis.percent else 1), values[key] if values else None

    where = percent(today[0], 6) if axis.percent else trimmed(today[0], 4)
    chart = Chart(
        x_label=f"{axis.label}, % a year" if axis.percent else axis.label,
        y_label=_heading(curve, key),
        solid_label=f"{curve.side} {key}",
        solid=list(map(point, curve.samples)),
        dotted_label="payoff at expiry",
        dotted=list(map(point, payoff)),
        today=point(today),
        today_label=f"today: {axis.key} {where}, {key} {figure(point(today)[1])}",
    )
    draw_inputs(screen, curve.problem, make_title(curve.problem, [curve.side]))
    draw_chart(screen, chart)


def draw_points(screen: Screen, curve: Curve, digits: int | None) -> None:
    points, units = curve.defined, captions(curve.problem, curve.raw)
    draw_inputs(screen, curve.problem, make_title(curve.problem, [curve.side]))
    columns = [
        TableColumn(key, [figure(values[key], digits) for _, values in points])
        for key in curve.keys
    ]
    screen.table([TableColumn(curve.axis.key, [echoed(x) for x, _ in points]), *columns])
    for key in curve.keys:
        if units[key][1]:
            screen.prose(_heading(curve, key))


def _heading(curve: Curve, key: str) -> str:
    label, unit = captions(curve.problem, curve.raw)[key]
    return f"{label} ({unit})" if unit and key != "iv" else label
