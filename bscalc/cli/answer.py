"""The path from one option to its printed answer, which most commands share.

The homework modules and Rich are imported where they are used: a plain price needs neither.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from bscalc.cli.flags import HomeworkFlags, OptionFlags, OutputFlags
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.inputs import read_problem
from bscalc.cli.output import Output, read_output
from bscalc.core.errors import InputError
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.problem.model import Homework, Problem, Question, require_escrowed
from bscalc.problem.typed import STEP_KEYS
from bscalc.results.availability import keep_available, require_available
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import collect_warnings, raise_first_error
from bscalc.results.quantities import (
    AMERICAN,
    CSV_COLUMNS,
    LIMIT_KEYS,
    QUANTITIES,
    inputs_needed_for,
    keys_in,
    scale_for_display,
    suggest_other_results,
)

if TYPE_CHECKING:
    from bscalc.homework.newton import Newton


def choose_keys(
    usual: Sequence[str], option: Option, output: Output, also: Sequence[str] = ()
) -> list[str]:
    """The results to give. CSV never gains a column unless --only names it."""
    if output.only:
        return output.only
    keys = [*usual, *also, *(keys_in("more", "fx") if output.all else ())]
    if output.format == "csv":
        keys = [key for key in keys if key in CSV_COLUMNS or key in also]
    else:
        keys += AMERICAN if isinstance(option, AmericanOption) else []
        keys += LIMIT_KEYS if output.all else []
    return keep_available(dict.fromkeys(keys), option)


def read_request(
    flags: OutputFlags, homework: HomeworkFlags, checked: str
) -> tuple[Output, Homework]:
    """`checked` is the quantity that a bare --check stands for."""
    return read_output(flags), read_homework(homework, checked, [*QUANTITIES, *STEP_KEYS])


def choose_needed_inputs(output: Output, homework: Homework) -> list[str]:
    """Under --only, just the inputs that its keys and the checks depend on."""
    if not output.only or homework.z_table:
        return inputs_needed_for([])
    return inputs_needed_for([*output.only, *(each.key for each in homework.answers)])


def require_possible(problem: Problem, output: Output, homework: Homework) -> None:
    if any(homework):
        require_escrowed(problem, "the working behind --explain, --z-table and --check")
    if homework.z_table and isinstance(problem.option, AmericanOption):
        raise InputError(
            "--z-table is for the European formula, and an American option has none. "
            "Leave out --z-table or --american."
        )
    checked = (each.key for each in homework.answers if each.key in QUANTITIES)
    require_available([*output.only, *checked], problem.option)


def ask(
    option: OptionFlags,
    homework: HomeworkFlags,
    flags: OutputFlags,
    question: Callable[[Problem], Question],
    carry: str | None = None,
) -> None:
    """`carry` is the kind that the command must be given, wherever the rate is needed."""
    output, lessons = read_request(flags, homework, "price")
    needed, given = choose_needed_inputs(output, lessons), option.slots
    if carry:
        needed += [carry] if "rate" in needed else []
        given -= set() if carry in given else {"rate"}
    problem = read_problem(option, needed, "" if any(lessons) else suggest_other_results(given))
    require_possible(problem, output, lessons)
    answer(question(problem), output, lessons)


def answer(
    question: Question, output: Output, homework: Homework, newton: "Newton | None" = None
) -> None:
    option = question.problem.option
    question = question._replace(keys=choose_keys(question.keys, option, output))
    sides, exercised = compute_sides(question, output)
    more: dict[str, object] = {"iv": option.vol} if question.quote else {}
    if not any(homework):
        show(question, output, sides, more, exercised)
        return
    from bscalc.homework.lesson import make_lesson, table_price

    lesson = make_lesson(question, homework, output.raw, newton)
    if homework.z_table:
        for side, values in sides.items():
            sides[side] = _with_table_price(values, table_price(question.problem, side), output)
    show(question, output, sides, more | lesson_keys(lesson, output), exercised)
    show_working(lesson, output)
    show_verdicts(lesson, output)


def compute_sides(question: Question, output: Output) -> tuple[dict[Side, Values], list[Side]]:
    """Each side's results as they are shown, and the sides that are best exercised now."""
    keys = [*question.keys, *(["price"] if question.quote else [])]  # its accuracy is the vol's
    found = raise_first_error(
        compute_outcomes([(question.problem.option, side) for side in question.sides], keys)
    )
    say(*collect_warnings(found))
    pairs = list(zip(question.sides, found, strict=True))
    sides = {
        side: scale_for_display({key: each.values[key] for key in question.keys}, output.raw)
        for side, each in pairs
    }
    return sides, [side for side, each in pairs if each.is_exercised]


def explain_failure(question: Question, output: Output, newton: "Newton | None") -> None:
    """The working as far as it goes, when no vol was found."""
    from bscalc.display.working import draw_working
    from bscalc.homework.lesson import Lesson, work_up_to_the_vol

    if output.format == "table":
        show(question, output, {}, {}, [])
    draw_working(output.screen(), Lesson(work_up_to_the_vol(question), newton=newton), output.raw)


def _with_table_price(values: Values, price: float, output: Output) -> Values:
    """The z-table price in place of the exact one, which follows it where there is room."""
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
    """`more` holds further top-level keys for JSON."""
    if output.format != "table":
        output.print_sides(question.problem, sides, more)
        return
    from bscalc.display.tables import draw_answer

    draw_answer(output.screen(), question, sides, exercised, output.raw, output.digits)
