"""The `plot` command: read, ask, show."""

from math import isfinite
from typing import NamedTuple

from bscalc.cli.command import command
from bscalc.cli.flags import OptionFlags, OutputFlags, Text
from bscalc.cli.inputs import make_reader, read_problem, read_sides
from bscalc.cli.output import read_output
from bscalc.commands.plot.curve import Curve, payoff_line, today_on, traced
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import DAYS_PER_YEAR
from bscalc.display.messages import say
from bscalc.display.progress import progress
from bscalc.numerical.american.method import Purpose
from bscalc.problem.model import PRICING, Problem
from bscalc.questions.axes import AXES, Axis, limit_points
from bscalc.reading.fields import read_choice, read_count
from bscalc.reading.inputs import INPUTS, flag
from bscalc.reading.reader import Reader
from bscalc.results.availability import require_available
from bscalc.results.quantities import QUANTITIES, inputs_needed_for
from bscalc.text.figures import echoed
from bscalc.text.messages import note
from bscalc.text.phrases import counted
from bscalc.text.ticks import space_evenly

_CHART = "The chart"
_MOST_POINTS = 100_000
_POINTS = {"table": 21, "chart": 401}  # otherwise 101


class ChartFlags(NamedTuple):
    show: Text = flag(
        _CHART,
        "--show KEY",
        "The result to draw: price (the default), delta, ...",
        list(QUANTITIES),
    )
    over: Text = flag(
        _CHART, "--over INPUT", "spot (the default), strike, vol, rate or days.", list(AXES)
    )
    low: Text = flag(_CHART, "--from VALUE", "The start of the axis.")
    high: Text = flag(_CHART, "--to VALUE", "The end of the axis.")
    points: Text = flag(_CHART, "--points N", f"How many points, at most {_MOST_POINTS}.")


@command("bscalc plot 41 40 30% 8% 3m --show gamma", without=("price", "all"))
def plot(option: OptionFlags, chart: ChartFlags, output: OutputFlags) -> None:
    """Chart the price or a Greek against one input.

    It draws the call unless given --put. With --format or --json it gives the points instead.
    """
    axis = AXES[read_choice("--over", "spot" if chart.over is None else chart.over, AXES)]
    show = read_choice("--show", "price" if chart.show is None else chart.show, QUANTITIES)
    wanted = read_output(output, [axis.key, *QUANTITIES], default="chart")
    if wanted.only and chart.show is not None and not set(wanted.only) <= {axis.key, show}:
        raise InputError(f"--show {show} and --only ask for different results. Keep one.")
    keys = [key for key in wanted.only if key != axis.key] or [show]
    needed = {*inputs_needed_for(keys if wanted.only else []), INPUTS[axis.key].slot}
    if wanted.only and None not in (chart.low, chart.high):  # then its own value is not used
        needed.remove(INPUTS[axis.key].slot)
    problem = read_problem(option, [each for each in PRICING if each in needed])
    side = read_sides(option)[0]
    require_available(keys, problem.option)
    count = limit_points(_POINTS.get(wanted.format, 101), problem.option)
    if chart.points is not None:
        count = read_count("--points", chart.points, 2, _MOST_POINTS)
    xs = space_evenly(*_read_range(chart, axis, problem, make_reader(option)), count)

    purpose: Purpose = "sketch" if wanted.format == "chart" else "answer"
    with progress() as report:
        curve = traced(
            Curve(problem, side, axis, keys, wanted.raw),
            xs,
            purpose,
            lambda done: report(done, f"{count:,} points"),
        )
    say(*curve.warnings)
    if wanted.format == "chart":
        from bscalc.commands.plot.draw import draw_curve

        draw_curve(wanted.screen(), curve, payoff_line(curve), today_on(curve))
    elif wanted.format == "table":
        from bscalc.commands.plot.draw import draw_points

        draw_points(wanted.screen(), curve, wanted.digits)
    else:
        points = curve.defined
        wanted.print(
            problem,
            {"side": side, "points": [{axis.key: x, **wanted.rounded(each)} for x, each in points]},
            [{axis.key: repr(x), **each} for x, each in points],
            [{key: each.get(key, x) for key in wanted.only} for x, each in points],
        )
    if left := count - len(curve.defined):
        say(note(f"left out {counted(left, 'point')} where {' or '.join(keys)} has no value."))


def _read_range(
    chart: ChartFlags, axis: Axis, problem: Problem, reader: Reader
) -> tuple[float, float]:
    def read(name: str, text: str | None, usual: float) -> float:
        if text is None:
            return usual
        # A spot of 0 has no price, but it is a fair place for an axis to start.
        value = reader.read(INPUTS["strike" if axis.key == "spot" else axis.key].parser, name, text)
        return float(round(value.years * DAYS_PER_YEAR, 10) if axis.key == "days" else value)

    usual = axis.usual_range(problem.option)
    low, high = read("--from", chart.low, usual[0]), read("--to", chart.high, usual[1])
    say(*reader.messages)
    if not isfinite(high - low):
        raise InputError(OVERFLOW)
    if high - low <= max(1e-9 * abs(high), 1e-200):
        remedy = (
            "Give both --from and --to"
            if None in (chart.low, chart.high)
            else "Swap them, or move them apart"
        )
        raise InputError(
            f"the axis would run from {echoed(low)} to {echoed(high)}, but --from must be "
            f"below --to. {remedy}."
        )
    return low, high
