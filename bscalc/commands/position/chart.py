"""A position's profit against the spot, as a chart."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bscalc.commands.position.legs import Changes
from bscalc.commands.position.model import Position
from bscalc.commands.position.payoff import compute_payoff
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.messages import say
from bscalc.display.screen import Screen
from bscalc.questions.axes import AXES, around_the_money, limit_points
from bscalc.text.figures import echoed, figure
from bscalc.text.messages import note
from bscalc.text.ticks import space_evenly


def draw_profit(screen: Screen, position: Position, is_valued: bool) -> None:
    """The results are out by now, so a chart that cannot be drawn is a note and not an error."""
    try:
        chart = _chart_of(position, is_valued)
    except InputError as error:
        say(note(f"there is no chart, since {error}"))
        return
    draw_chart(screen, chart)


def _chart_of(position: Position, is_valued: bool) -> Chart:
    """At the first expiry; and today, if the position `is_valued`."""
    problems, spot = position.problems, position.market.option.spot
    has_spot, payoff = "spot" not in position.market.unknown, compute_payoff(position)
    options = [each.option for each in problems]
    if not is_valued:  # with no vol to set the range, it takes in the break-evens
        options += [replace(options[0], spot=x, strike=x) for x in payoff.breakevens]
    axis = AXES["spot"]._replace(span=partial(around_the_money, deviations=1.5))
    spots = space_evenly(*axis.usual_range(*options), limit_points(121, options[0], len(problems)))
    spots = sorted({*spots, *([spot] if has_spot else [])} - {0.0})

    def curve(years: float, spots: Sequence[float]) -> list[Point]:
        found = position.profits([Changes(years, {"spot": x}) for x in spots], "sketch")
        pairs = zip(spots, found, strict=True)
        return [(x, y if isinstance(y, float) and abs(y) < 1e300 else None) for x, y in pairs]

    # Only options that have expired make corners. Where others live on, each point has a cost.
    expiring = (each.option for each in problems if each.option.years <= position.first_expiry)
    corners = sorted({each.strike or spot for each in expiring})
    corners = corners if position.has_one_expiry else corners[:: 1 + len(corners) // 8]
    at_expiry = curve(position.first_expiry, sorted({*spots, *corners}))
    today = curve(0.0, spots) if is_valued else []
    now = dict(today).get(spot)
    if all(y is None for _, y in at_expiry):
        raise InputError(OVERFLOW)
    return Chart(
        x_label="spot",
        y_label="Profit",
        solid_label="at expiry" if position.has_one_expiry else "at the first expiry",
        solid=at_expiry,
        dotted_label="today",
        dotted=today,
        today=(spot, now) if is_valued else None,
        today_label=f"now: spot {echoed(spot)}, profit {figure(now)}",
    )
