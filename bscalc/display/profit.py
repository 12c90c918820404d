"""A position's profit against the spot, as a chart."""

from collections.abc import Sequence

from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.screen import Screen
from bscalc.questions.position import Position
from bscalc.text.figures import echoed, figure


def draw_profit(
    screen: Screen, position: Position, today: Sequence[Point], at_expiry: Sequence[Point]
) -> None:
    spot = position.market.option.spot
    now = dict(today)[spot]
    chart = Chart(
        x_label="spot",
        y_label="Profit",
        solid_label="at expiry" if position.has_one_expiry else "at the first expiry",
        solid=at_expiry,
        dotted_label="today",
        dotted=today,
        today=(spot, now),
        today_label=f"now: spot {echoed(spot)}, profit {figure(now)}",
    )
    draw_chart(screen, chart)
