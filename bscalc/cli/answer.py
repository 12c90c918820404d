"""The path from one option to its printed answer, which most commands share.

The homework modules and Rich are imported where they are used: a plain price needs neither.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from bscalc.cli.flags import HomeworkFlags, OutputFlags
from bscalc.cli.homework import lesson_keys, read_homework, show_verdicts, show_working
from bscalc.cli.output import Output, read_output
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, AmericanOption, Option, Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say_each
from bscalc.given.problem import Homework, Problem, Question, require_escrowed
from bscalc.given.typed import STEP_KEYS
from bscalc.results.quantities import QUANTITIES, keys_in
from bscalc.results.values import (
    AMERICAN,
    existing,
    outcomes,
    require,
    scaled,
    sound,
    warnings_in,
)

if TYPE_CHECKING:
    from bscalc.homework.newton import Newton


def read_request(
    flags: OutputFlags, homework: HomeworkFlags, problem: Problem, checked: str
) -> tuple[Output, Homework]:
    """`checked` is the quantity that a bare --check stands for."""
    output, option = read_output(flags), problem.option
    wanted = read_homework(homework, checked, dict.fromkeys([*QUANTITIES, *STEP_KEYS]))
    if any(wanted):
        require_escrowed(problem, "the working behind --explain, --z-table and --check")
    if wanted.z_table and isinstance(option, AmericanOption):
        raise InputError(
            "--z-table is for the European formula, and an American option has none. "
            "Leave out --z-table or --american."
        )
    keys = (each.key for each in wanted.answers if each.key not in (*STEP_KEYS, *SIDES))
    require([*output.only, *keys], option)
    return output, wanted


def keys_for(usual: Sequence[str], option: Option, output: Output) -> list[str]:
    """The results to give. CSV has the same columns with early exercise as without."""
    if output.only:
        return output.only
    keys = [*usual, *(keys_in("more", "fx") if output.all else ())]
    if isinstance(option, AmericanOption) and output.format != "csv":
        keys += AMERICAN
    return existing(dict.fromkeys(keys), option)


def ask(question: Question, homework: HomeworkFlags, flags: OutputFlags) -> None:
    answer(question, *read_request(flags, homework, question.problem, "price"))


def answer(
    question: Question, output: Output, homework: Homework, newton: "Newton | None" = None
) -> None:
    option = question.problem.option
    question = question._replace(keys=keys_for(question.keys, option, output))
    sides, exercised = results_for(question, output)
    more: dict[str, object] = {"iv": option.vol} if question.quote else {}
    if not any(homework):
        show(question, output, sides, more, exercised)
        return
    from bscalc.homework.lesson import lesson_for, table_price

    lesson = lesson_for(question, homework, output.raw, newton)
    if homework.z_table:
        for side, values in sides.items():
            sides[side] = _with_table_price(values, table_price(question.problem, side), output)
    show(question, output, sides, more | lesson_keys(lesson, output), exercised)
    show_working(lesson, output)
    show_verdicts(lesson, output)


def results_for(question: Question, output: Output) -> tuple[dict[Side, Values], list[Side]]:
    """Each side's results as they are shown, and the sides that are best exercised now."""
    keys = [*question.keys, *(["price"] if question.quote else [])]  # its accuracy is the vol's
    found = sound(outcomes([(question.problem.option, side) for side in question.sides], keys))
    say_each(warnings_in(found))
    pairs = list(zip(question.sides, found, strict=True))
    sides = {
        side: scaled({key: each.values[key] for key in question.keys}, output.raw)
        for side, each in pairs
    }
    return sides, [side for side, each in pairs if each.is_exercised]


def explain_failure(question: Question, output: Output, newton: "Newton | None") -> None:
    """The working as far as it goes, when no vol was found."""
    from bscalc.display.working import draw_working
    from bscalc.homework.lesson import Lesson, up_to_the_vol

    if output.format == "table":
        show(question, output, {}, {}, [])
    draw_working(output.screen(), Lesson(up_to_the_vol(question), newton=newton), output.raw)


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
