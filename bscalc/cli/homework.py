"""The homework flags: reading them, and showing the lesson that they ask for.

The modules that draw are imported where they are used, since JSON needs none of them.
"""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import HomeworkFlags
from bscalc.cli.line import CommandLine
from bscalc.cli.output import Output
from bscalc.core.option import SIDES
from bscalc.display.messages import say
from bscalc.problem.model import Homework
from bscalc.text.figures import echoed
from bscalc.text.messages import note
from bscalc.text.phrases import quoted

if TYPE_CHECKING:
    from bscalc.homework.lesson import Lesson


def read_homework(
    line: CommandLine, flags: HomeworkFlags, checked: str, keys: Collection[str]
) -> Homework:
    """`checked` is the key that a bare --check stands for, and `keys` are those it may name."""
    if not flags.check:
        return Homework(flags.explain, flags.z_table, [])
    from bscalc.reading.answers import read_answer

    read = partial(read_answer, checked, [*keys, *SIDES], line.reader)
    answers = [line.attempt(each, read) for each in flags.check]
    return Homework(flags.explain, flags.z_table, [each for each in answers if each])


def lesson_keys(lesson: "Lesson", output: Output) -> dict[str, object]:
    from bscalc.display.lesson_json import lesson_json

    return lesson_json(lesson, output.raw)


def show_working(lesson: "Lesson", output: Output) -> None:
    if output.format != "json" and lesson.working:
        from bscalc.display.working import draw_working

        draw_working(output.screen(), lesson, output.raw)


def show_verdicts(lesson: "Lesson", output: Output) -> None:
    """Ends the run with exit 1 if any answer is not correct."""
    from bscalc.homework.verdicts import FEWEST_DIGITS

    if output.format != "json" and lesson.checks:
        from bscalc.display.verdicts import draw_verdicts

        draw_verdicts(output.screen(), lesson)
    for answer, *_ in lesson.checks:
        if answer.number.digits < FEWEST_DIGITS:
            say(
                note(
                    f"{quoted(answer.text)} has few digits, so it was checked only to the "
                    f"nearest {echoed(answer.number.unit)}. Type more for a firmer verdict."
                )
            )
    if any(check.verdict != "correct" for check in lesson.checks):
        raise SystemExit(ANSWER_IS_NO)
