"""The `plot` command: read, ask, show."""

from collections.abc import Sequence
from functools import partial
from math import isfinite
from typing import NamedTuple

from bscalc.cli.answer import read_varied
from bscalc.cli.command import Command
from bscalc.cli.flags import OutputFlags, OverFlags, could_be_a_value
from bscalc.cli.inputs import read_inputs, read_sides
from bscalc.cli.line import Argument, CommandLine
from bscalc.cli.output import Output, read_output
from bscalc.cli.records import compute_records, print_records
from bscalc.cli.tables import answer_cases, choose_table_keys, make_base_problem
from bscalc.core.errors import OVERFLOW, InputError
from bscalc.display.messages import say
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import PRICING, Problem, Question
from bscalc.problem.notes import list_surprises
from bscalc.problem.times import DAYS, Span
from bscalc.questions.axes import AXES, Axis, limit_points
from bscalc.questions.cases import Varied, as_number, evaluate_cases, price_trials
from bscalc.reading.fields import read_count, read_one_of
from bscalc.reading.inputs import INPUTS, choice_flag, flag
from bscalc.reading.ranges import MOST_CASES
from bscalc.results.availability import require_available
from bscalc.results.quantities import QUANTITIES, inputs_needed_for
from bscalc.text.figures import echoed
from bscalc.text.messages import note
from bscalc.text.phrases import counted
from bscalc.text.ticks import space_evenly

_CHART = "The chart"
_POINTS = {"table": 21, "chart": 401}  # by the format
_POINTS_FOR_A_PROGRAM = 101


class ChartFlags(NamedTuple):
    show: str | None = choice_flag(
        _CHART, "--show KEY", "The result to draw: price (the default), delta, ...", QUANTITIES
    )
    over: list[Argument] = flag(
        _CHART,
        "--over INPUT",
        "spot (the default), strike, vol, rate or days.",
        choices=list(AXES),
        repeats=True,
        is_item=could_be_a_value,
    )
    low: Argument | None = flag(_CHART, "--from VALUE", "The start of the axis.")
    high: Argument | None = flag(_CHART, "--to VALUE", "The end of the axis.")
    points: int | None = flag(
        _CHART,
        "--points N",
        f"How many points, at most {MOST_CASES}.",
        partial(read_count, 2, MOST_CASES),
    )


@Command("bscalc plot 41 40 30% 8% 3m --show gamma", without=("price", "all"))
def plot(line: CommandLine, chart: ChartFlags, output: OutputFlags) -> None:
    """Chart the price or a Greek against one input.

    It draws the call unless given --put. With --format or --json it gives the points instead.
    """
    with_values = [each for each in chart.over if "=" in each.text]
    varied = read_varied(line, OverFlags(with_values), list(AXES))
    axis_keys = [each.key for each in varied] or [_read_axis(line, chart)]
    if varied and (len(with_values) < len(chart.over) or chart.low or chart.high or chart.points):
        line.fail("--over already gives the points, so --from, --to and --points cannot. Keep one.")
    wanted = read_output(line, output, [*axis_keys, *QUANTITIES], default="chart")
    keys = [key for key in wanted.only if key not in axis_keys] or [chart.show or "price"]
    if chart.show and keys != [chart.show]:
        line.fail(f"--show {chart.show} and --only ask for different results. Keep one.")

    slot = INPUTS[axis_keys[0]].slot
    needed = {*inputs_needed_for(keys if wanted.only else []), slot}
    if wanted.only and chart.low and chart.high:  # then its own value is not used
        needed.remove(slot)
    inputs = read_inputs(
        line, [each for each in PRICING if each in needed], excused=[each.slot for each in varied]
    )
    problem = make_base_problem(inputs, varied) if varied else make_problem(inputs)
    require_available(keys, problem.option)
    question = Question(problem, read_sides(line)[:1], keys)
    if varied and (wanted.format != "chart" or len(varied) == 2):
        _give_cases(question, inputs, varied, wanted)
        return
    if not varied:
        say(*list_surprises(problem))
        varied = [_space_points(line, chart, AXES[axis_keys[0]], problem, wanted)]
    _give_points(question, inputs, varied[0], wanted)


def _read_axis(line: CommandLine, chart: ChartFlags) -> str:
    names = [each for each in chart.over if "=" not in each.text]
    if len(names) > 1:
        line.fail("--over is given twice, and a chart has one input. Keep one.")
    return (line.read(names[0], partial(read_one_of, AXES)) if names else None) or "spot"


def _space_points(
    line: CommandLine, chart: ChartFlags, axis: Axis, problem: Problem, output: Output
) -> Varied:
    """Spread the points evenly from --from to --to, or over the axis's usual range."""
    # A spot of 0 has no price, but it is a fair place for an axis to start.
    parser = INPUTS["strike" if axis.key == "spot" else axis.key].parser
    start, end = (each and line.read(each, parser) for each in (chart.low, chart.high))
    line.finish_reading()
    low, high = axis.usual_range(problem.option)
    low, high = low if start is None else as_number(start), high if end is None else as_number(end)
    if not isfinite(high - low):
        raise InputError(OVERFLOW)
    if high - low <= max(1e-9 * abs(high), 1e-200):
        has_both = chart.low and chart.high
        raise InputError(
            f"the axis would run from {echoed(low)} to {echoed(high)}, but --from must be below "
            f"--to. {'Swap them, or move them apart' if has_both else 'Give both --from and --to'}."
        )
    usual = limit_points(_POINTS.get(output.format, _POINTS_FOR_A_PROGRAM), problem.option)
    xs = space_evenly(low, high, chart.points or usual)
    if axis.key == "days":
        return Varied("days", [Span(x, DAYS, day_gone=problem.span.day_gone) for x in xs])
    return Varied(axis.key, xs)


def _give_cases(
    question: Question, inputs: Inputs, varied: Sequence[Varied], output: Output
) -> None:
    """Answer as any other command does. A chart cannot show two inputs, so they get the grid."""
    if output.format == "chart":
        output = output._replace(format="table")
    keys = choose_table_keys(question.keys, varied, output._replace(only=list(question.keys)))
    evaluate = partial(price_trials, keys, "answer")
    more = {"side": question.sides[0]}
    answer_cases(question._replace(keys=keys), inputs, varied, output, evaluate, more)


def _give_points(question: Question, inputs: Inputs, axis: Varied, output: Output) -> None:
    """Draw or print the points that have a value."""
    is_chart, keys = output.format == "chart", question.keys
    if is_chart and len(set(map(as_number, axis.values))) < 2:
        raise InputError("a chart needs two points or more. Add some, or add --format table.")
    price = partial(price_trials, keys, "sketch" if is_chart else "answer")
    evaluate = partial(evaluate_cases, inputs, sides=question.sides, evaluate=price)
    records = compute_records(
        [axis], [None], keys, evaluate, output.raw, question.problem.option.spot
    )
    points = [each for each in records if None not in each.values.values()]
    if not points:
        raise InputError(
            f"{keys[0]} has no value anywhere here. Change the inputs, or --from and --to."
        )
    if is_chart:
        from bscalc.commands.plot.draw import draw_curve

        draw_curve(output.screen(), question, records, output.raw)
    elif output.format == "table":
        from bscalc.display.option_cases import draw_option_cases

        screen = output.screen()
        draw_option_cases(screen, question, inputs, [axis], points, output.raw, output.digits)
    else:
        print_records(output, question.problem, points, {"side": question.sides[0]})
    if left := len(records) - len(points):
        say(note(f"left out {counted(left, 'point')} where {' or '.join(keys)} has no value."))
