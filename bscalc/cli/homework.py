"""The homework flags: reading them, and showing the lesson that they ask for.

The modules that draw are imported where they are used, since JSON needs none of them.
"""

from functools import partial
from typing import TYPE_CHECKING

from bscalc.cli.exits import ANSWER_IS_NO
from bscalc.cli.flags import HomeworkFlags
from bscalc.cli.line import CommandLine
from bscalc.cli.output import Output
from bscalc.display.messages import say
from bscalc.problem.model import Homework

if TYPE_CHECKING:
    from bscalc.homework.lesson import Lesson


def read_homework(line: CommandLine, flags: HomeworkFlags, checked: str) -> Homework:
    """`checked` is the key that a bare --check stands for."""
    if not flags.check:
        return Homework(flags.explain, flags.z_table, [])
    from bscalc.reading.answers import read_answer

    read = partial(read_answer, checked, line.reader)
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
    if output.format != "json" and lesson.checks:
        from bscalc.display.marks import draw_marks
        from bscalc.display.verdicts import draw_verdict

        shown = lesson.in_own_units(output.raw)
        (draw_marks if lesson.checks[1:] else draw_verdict)(output.screen(), shown, output.raw)
    say(*lesson.list_notes())
    if any(check.verdict != "correct" for check in lesson.checks):
        raise SystemExit(ANSWER_IS_NO)
