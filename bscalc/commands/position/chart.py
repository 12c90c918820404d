"""A position's profit against the spot, as a chart."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from bscalc.commands.position.legs import Changes
from bscalc.commands.position.model import Position
from bscalc.core.errors import InputError
from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.screen import Screen
from bscalc.questions.axes import AXES, affordable, around_the_money
from bscalc.text.figures import echoed, figure
from bscalc.text.ticks import spaced


def profit_curves(position: Position) -> tuple[list[tuple[float, float | None]], ...]:
    """Against the spot: today, and when the first option expires."""
    problems, spot = position.problems, position.market.option.spot
    axis = AXES["spot"]._replace(span=partial(around_the_money, deviations=1.5))
    low, high = axis.usual_range(*(each.option for each in problems))
    count = affordable(121, problems[0].option, len(problems))
    spots = sorted(
        {*spaced(low, high, count), *(each.option.strike or spot for each in problems), spot}
    )

    def profit(years: float, spot: float) -> float | None:
        with suppress(InputError):
            value = position.profit(Changes(years, {"spot": spot}))
            return value if abs(value) < 1e300 else None
        return None

    return tuple([(x, profit(years, x)) for x in spots] for years in (0.0, position.first_expiry))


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
