"""The path that the six formula commands share, from an option to its printed answer.

The homework modules and Rich are imported where they are used: a plain price needs neither.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import typer

from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import HomeworkFlags, OutputFlags
from bscalc.cli.inputs import say_remarks
from bscalc.cli.output import Output, read_output
from bscalc.core.errors import InputError
from bscalc.core.option import AmericanOption, Side
from bscalc.core.sensitivities import Values
from bscalc.display.messages import say
from bscalc.given.problem import Homework, Problem, Question, require_escrowed
from bscalc.reading.answers import read_answer
from bscalc.reading.style import Style
from bscalc.results.quantities import keys_in
from bscalc.results.values import AMERICAN, existing, is_exercised_now, require, results, scaled
from bscalc.text.figures import echoed
from bscalc.text.phrases import quoted

if TYPE_CHECKING:
    from bscalc.homework.lesson import Lesson
    from bscalc.homework.newton import Newton


class Request(NamedTuple):
    """How the output and homework flags want it answered."""

    output: Output
    more: list[str]  # the keys that --all and --american add
    homework: Homework


def read_request(
    flags: OutputFlags,
    homework: HomeworkFlags,
    problem: Problem,
    sides: Sequence[Side],
    checked: str,
) -> Request:
    """`checked` is the quantity that a bare --check stands for."""
    output, option, style = read_output(flags), problem.option, Style()
    answers = [read_answer(text, checked, style) for text in homework.check or ()]
    if answers and len(sides) > 1:
        raise InputError(
            "--check needs to know which side your answer is for. Add --call or --put."
        )
    require([*output.only, *(each.key for each in answers)], option)
    say_remarks(style)
    if any(homework):
        require_escrowed(problem, "the working behind --explain, --z-table and --check")
    if homework.z_table and isinstance(option, AmericanOption):
        raise InputError(
            "--z-table is for the European formula, and an American option has none. "
            "Leave out --z-table or --american."
        )
    more = keys_in("more", "fx") if flags.all else []
    if isinstance(option, AmericanOption) and output.format != "csv":
        more += AMERICAN
    return Request(output, more, Homework(homework.explain, homework.z_table, answers))


def ask(question: Question, homework: HomeworkFlags, flags: OutputFlags) -> None:
    answer(question, read_request(flags, homework, question.problem, question.sides, "price"))


def answer(question: Question, request: Request, newton: "Newton | None" = None) -> None:
    output, option = request.output, question.problem.option
    keys = output.only or existing(dict.fromkeys([*question.keys, *request.more]), option)
    sides = {side: scaled(results(option, side, keys), output.raw) for side in question.sides}
    lesson = None
    if any(request.homework):
        from bscalc.homework.lesson import lesson_for

        lesson = lesson_for(question._replace(keys=keys), request.homework, output.raw, newton)
        for side, price in lesson.table_prices.items():
            if "price" in keys:
                sides[side] = _with_table_price(sides[side], price, output)

    if output.format == "table":
        _draw(question, output, sides)
    else:
        more: dict[str, object] = {"iv": option.vol} if question.quote else {}
        if lesson:
            from bscalc.display.lesson_json import lesson_json

            more |= lesson_json(lesson)
        output.print(option, sides, more)
    if lesson and output.format != "json":
        _draw_lesson(lesson, output)

    checks = lesson.checks if lesson else []
    for check in checks:
        if check.answer.number.has_few_digits:
            say(
                "note",
                f"{quoted(check.answer.text)} has few digits, so it was checked only to the "
                f"nearest {echoed(check.answer.number.unit)}. Type more for a firmer verdict.",
            )
    if any(check.verdict != "correct" for check in checks):
        raise typer.Exit(ANSWER_IS_NO)


def explain_failure(question: Question, request: Request, newton: "Newton | None") -> None:
    """The working as far as it goes, when no vol was found."""
    from bscalc.homework.lesson import Lesson, search_for_vol

    search = search_for_vol(question.problem, question.sides[0])
    lesson = Lesson(search, newton, [], {}, [])
    if request.output.format == "table":
        _draw(question, request.output, {})
    _draw_lesson(lesson, request.output)


def _with_table_price(values: Values, price: float, output: Output) -> Values:
    """The z-table price in place of the exact one, which follows it where there is room."""
    changed: Values = {}
    for key, value in values.items():
        changed[key] = price if key == "price" else value
        if key == "price" and output.format in ("table", "json"):
            changed["price_exact"] = value
    return changed


def _draw(question: Question, output: Output, sides: dict[Side, Values]) -> None:
    from bscalc.display import tables

    screen, problem, quote = output.screen(), question.problem, question.quote
    title = tables.title_of(problem, question.sides)
    tables.draw_inputs(screen, problem, title, question.pair, quote.value if quote else None)
    if sides:
        captions = tables.captions(problem, output.raw, question.pair)
        if "price_exact" in sides[question.sides[0]]:
            unit = captions["price"][1]
            captions |= {"price": ("Price, z-table", unit), "price_exact": ("Price, exact", unit)}
        tables.draw_results(screen, sides, captions, output.digits)
    for side in sides:
        if is_exercised_now(problem.option, side):
            screen.prose(f"Exercising the {side} now is best.", "bold")


def _draw_lesson(lesson: "Lesson", output: Output) -> None:
    from bscalc.display.working import draw_lesson

    draw_lesson(output.screen(), lesson, output.raw)
