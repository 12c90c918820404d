"""The path from one option to its printed answer, which most commands share.

The homework modules, --over and Rich are imported where they are used: a plain price needs none.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from bscalc.cli.flags import HomeworkFlags, OutputFlags, OverFlags
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.line import CommandLine
from bscalc.cli.output import Output, read_output
from bscalc.core.errors import InputError
from bscalc.core.option import AmericanOption, Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.problem.model import Homework, Problem, Question, require_escrowed
from bscalc.problem.typed import STEP_KEYS
from bscalc.results.availability import keep_available, require_available
from bscalc.results.compute import compute_outcomes
from bscalc.results.notes import check_theta
from bscalc.results.outcome import collect_warnings, raise_first_error
from bscalc.results.quantities import (
    AMERICAN,
    CSV_COLUMNS,
    LIMIT_KEYS,
    QUANTITIES,
    inputs_needed_for,
    keys_in,
    scale_for_display,
)

if TYPE_CHECKING:
    from bscalc.homework.newton import Newton
    from bscalc.questions.cases import Varied


class Request(NamedTuple):
    """What the flags ask for, apart from the option itself."""

    output: Output
    homework: Homework
    varied: Sequence["Varied"]  # by --over

    @property
    def needed(self) -> list[str]:
        """The inputs that it needs. Under --only, just those that its keys and checks depend on."""
        if not self.output.only or self.homework.z_table:
            return inputs_needed_for([])
        return inputs_needed_for([*self.results, *(each.key for each in self.homework.answers)])

    @property
    def varied_slots(self) -> list[str]:
        return [each.slot for each in self.varied]

    @property
    def results(self) -> list[str]:
        """The keys of --only that are not inputs."""
        return [key for key in self.output.only if key not in (each.key for each in self.varied)]


def read_request(
    line: CommandLine,
    output: OutputFlags,
    homework: HomeworkFlags,
    over: OverFlags,
    checked: str = "price",
    can_vary: Sequence[str] = ("spot", "strike", "vol", "rate", "days"),
    more_keys: Sequence[str] = (),
) -> Request:
    """`checked` is the result that a bare --check stands for. --only may also name `more_keys`."""
    varied = read_varied(line, over, can_vary)
    keys = [*QUANTITIES, *more_keys, *(each.key for each in varied)]
    request = Request(
        read_output(line, output, dict.fromkeys(keys)),
        read_homework(line, homework, checked),
        varied,
    )
    if varied and any(homework):
        line.fail(
            "--explain, --check and --z-table are for one option, and --over asks for many. "
            "Keep one."
        )
    return request


def read_varied(line: CommandLine, over: OverFlags, can_vary: Sequence[str]) -> list["Varied"]:
    """Read --over, and any range that stands in place of a value."""
    if not (over.over or line.ranges):
        return []
    from bscalc.cli.over import parsers_for, read_over

    return read_over(line, over.over, parsers_for(can_vary))


def require_possible(problem: Problem, request: Request) -> None:
    """Refuse what cannot be had for this kind of option."""
    homework = request.homework
    if any(homework):
        require_escrowed(problem, "the working behind --explain, --z-table and --check")
    if homework.z_table and isinstance(problem.option, AmericanOption):
        raise InputError(
            "--z-table is for the European formula, and an American option has none. "
            "Leave out --z-table or --american."
        )
    keys = [*request.results, *(x.key for x in homework.answers if x.key not in STEP_KEYS)]
    require_available([key for key in keys if key in QUANTITIES], problem.option)


def choose_keys(question: Question, output: Output, also: Sequence[str] = ()) -> list[str]:
    """Return the results to give: the question's, those in `also`, and what the flags add."""
    if output.only:
        return output.only
    option = question.problem.option
    keys = [*question.keys, *also, *(keys_in("more", "fx") if output.all else ())]
    if isinstance(option, AmericanOption):
        keys += AMERICAN
        if "call" in question.sides and question.problem.due:
            keys.append("ex_date_boundary")
    if output.all:
        keys += LIMIT_KEYS
    if output.format == "csv":
        keys = [key for key in keys if key in CSV_COLUMNS or key in also]
    return [
        key for key in dict.fromkeys(keys) if key not in QUANTITIES or keep_available([key], option)
    ]


def answer(
    question: Question,
    request: Request,
    newton: "Newton | None" = None,
    known: Values | None = None,
) -> None:
    """Work out and print the results. `known` has any that the command has found for itself."""
    output, homework, known = request.output, request.homework, known or {}
    keys = choose_keys(question, output)
    question = question._replace(keys=[key for key in keys if key not in known])
    sides, exercised = compute_sides(question, output)
    sides = {side: {key: (values | known)[key] for key in keys} for side, values in sides.items()}
    more: dict[str, object] = {"iv": question.problem.option.vol, **known} if question.quote else {}
    if not any(homework):
        show(question, output, sides, more, exercised)
        return
    from bscalc.homework.lesson import make_lesson, table_price

    if any(QUANTITIES[key].is_greek for key in output.only if key in QUANTITIES):
        question = question._replace(about_greeks=True)
    lesson = make_lesson(question, homework, output.raw, newton)
    if homework.z_table:
        for side, values in sides.items():
            sides[side] = _with_table_price(values, table_price(question.problem, side), output)
    show(question, output, sides, more | lesson_keys(lesson, output), exercised)
    show_working(lesson, output)
    show_verdicts(lesson, output)


def compute_sides(question: Question, output: Output) -> tuple[dict[Side, Values], list[Side]]:
    """Return each side's results as they are shown, and the sides that are best exercised now."""
    option, keys = question.problem.option, list(question.keys)
    # A vol's accuracy is the price's, and a day's theta may exceed the price.
    if question.quote or "theta" in keys:
        keys.append("price")
    found = raise_first_error(compute_outcomes([(option, side) for side in question.sides], keys))
    say(*collect_warnings(found))
    sides, exercised = {}, []
    for side, outcome in zip(question.sides, found, strict=True):
        say(*check_theta(option, side, outcome))
        values = {key: outcome.values[key] for key in question.keys}
        sides[side] = scale_for_display(values, output.raw)
        exercised += [side] if outcome.is_exercised else []
    return sides, exercised


def explain_failure(question: Question, output: Output, newton: "Newton | None") -> None:
    """Print the working as far as it goes, when no vol was found."""
    from bscalc.display.working import draw_working
    from bscalc.homework.lesson import Lesson, work_up_to_the_vol

    if output.format == "table":
        show(question, output, {}, {}, [])
    draw_working(output.screen(), Lesson(work_up_to_the_vol(question), newton=newton), output.raw)


def _with_table_price(values: Values, price: float, output: Output) -> Values:
    """Put the z-table price in place of the exact one, which follows it where there is room."""
    changed: Values = {}
    for key, value in values.items():
        changed[key] = price if key == "price" else value
        if key == "price" and output.format in ("table", "json"):
            changed["price_exact"] = value
    return changed


def show(
    question: Question,
    output: Output,
    sides: Mapping[Side, Values],
    more: Mapping[str, object],
    exercised: Sequence[Side],
) -> None:
    """Print the results in the format that was asked for. `more` has other keys for JSON."""
    if output.format != "table":
        output.print_sides(question.problem, sides, more)
        return
    from bscalc.display.tables import draw_answer

    draw_answer(output.screen(), question, sides, exercised, output.raw, output.digits)
