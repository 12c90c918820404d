"""A position's profit against the spot, as a chart."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bscalc.commands.position.model import Changes, Position
from bscalc.commands.position.needs import Needs
from bscalc.commands.position.payoff import compute_payoff
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.display.chart import Chart, Point, draw_chart
from bscalc.display.messages import say
from bscalc.display.screen import Screen
from bscalc.questions.axes import AXES, around_the_money, limit_points
from bscalc.text.figures import echoed, figure
from bscalc.text.messages import note
from bscalc.text.ticks import space_evenly

_POINTS = 121
_MOST_CORNERS = 8
_TOO_LARGE = 1e300  # for the chart's own arithmetic


def draw_profit(screen: Screen, position: Position, needs: Needs) -> None:
    """The results are out by now, so a chart that cannot be drawn is a note and not an error."""
    try:
        chart = _make_chart(position, needs)
    except InputError as error:
        say(note(f"there is no chart, since {error}"))
        return
    draw_chart(screen, chart)


def _make_chart(position: Position, needs: Needs) -> Chart:
    """Trace the profit at the first expiry; and today, if the position is valued."""
    is_valued, what = needs.is_valued, "profit" if needs.has_cost else "value"
    spot, spots = position.market.option.spot, _choose_spots(position, is_valued)

    def trace(held: Position, years: float, spots: Sequence[float]) -> list[Point]:
        found = held.find_profits([Changes(years, {"spot": x}) for x in spots], "sketch")
        pairs = zip(spots, found, strict=True)
        return [(x, y if y is not None and abs(y) < _TOO_LARGE else None) for x, y in pairs]

    # Only options that have expired make corners. Where others live on, each point has a cost.
    expiring = [x for x in position.holdings if not x.outlives(position.first_expiry)]
    strikes = (x.strike_on(position.first_expiry) for x in expiring if x.leg.side)
    corners = sorted({each if each > 0 else spot for each in strikes})
    if not position.has_one_expiry:
        corners = corners[:: 1 + len(corners) // _MOST_CORNERS]
    at_expiry = trace(position.at_expiry(), position.first_expiry, sorted({*spots, *corners}))
    if all(y is None for _, y in at_expiry):
        raise InputError(OVERFLOW)
    today = trace(position, 0.0, spots) if is_valued else []
    now = dict(today).get(spot)
    return Chart(
        x_label="spot",
        y_label=what.title(),
        solid_label="at expiry" if position.has_one_expiry else "at the first expiry",
        solid=at_expiry,
        dotted_label="today",
        dotted=today,
        today=(spot, now) if is_valued else None,
        today_label=f"now: spot {echoed(spot)}, {what} {figure(now)}",
    )


def _choose_spots(position: Position, is_valued: bool) -> list[float]:
    options = [each.option for each in position.problems]
    count = limit_points(_POINTS, options[0], len(options))
    if not is_valued:  # With no vol to set the range, it takes in the break-evens.
        breakevens = compute_payoff(position.at_expiry()).breakevens
        options += [replace(options[0], spot=x, strike=x) for x in breakevens]
    axis = AXES["spot"]._replace(span=partial(around_the_money, deviations=1.5))
    spots = set(space_evenly(*axis.usual_range(*options), count))
    if "spot" not in position.market.unknown:
        spots.add(position.market.option.spot)
    return sorted(spots)
