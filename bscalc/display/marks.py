"""Several checked steps, for people: one table, and one conclusion."""

from collections.abc import Iterator, Sequence

from bscalc.display.screen import Screen, TableColumn
from bscalc.display.verdicts import (
    describe_assumed,
    describe_cause,
    describe_guess,
    describe_scale,
    draw_milestones,
)
from bscalc.display.working import INDENT, as_in_a_book
from bscalc.homework.lesson import Lesson
from bscalc.homework.verdicts import Check
from bscalc.text.figures import figure
from bscalc.text.phrases import listed, printable


def draw_marks(screen: Screen, lesson: Lesson) -> None:
    checks = sorted(lesson.checks, key=lambda each: each.place)
    screen.line()
    _draw_table(screen, checks)
    conclusion = as_in_a_book(screen, _conclude(lesson))
    screen.prose(conclusion, "bold red" if lesson.errors else "bold green")
    for check in lesson.errors:
        if text := " ".join(_explain(check)):
            step = f"{check.answer.key}: " if lesson.errors[1:] else ""
            screen.prose(step + as_in_a_book(screen, text), indent=INDENT)
        if check is lesson.errors[0] and not check.named and check.own_value is None:
            draw_milestones(screen, check)


def _draw_table(screen: Screen, checks: Sequence[Check]) -> None:
    own = TableColumn("From your figures", [_write(each, each.own_value) for each in checks])
    columns = [
        TableColumn("Step", [each.answer.key for each in checks], "label"),
        TableColumn("Yours", [printable(each.answer.text) for each in checks]),
        *([own] if any(own.cells) else []),
        TableColumn("Exact", [_write(x, x.target.exact or x.target.right) for x in checks]),
        TableColumn("Mark", ["follows" if x.follows else x.verdict for x in checks], "label"),
    ]
    if screen.has_room_for(columns):
        screen.table(columns, stress=[at for at, each in enumerate(checks) if each.is_error])
    else:
        screen.narrow_table([each for each in columns if each is not own])


def _write(check: Check, value: float | None) -> str:
    """Write four places, or as many as the student did."""
    places = min(max(check.answer.number.places, 4), 15)
    return "" if value is None else figure(value, places)


def _conclude(lesson: Lesson) -> str:
    if all(each.verdict == "correct" for each in lesson.checks):
        return "Every step is correct."
    assumed = describe_assumed(lesson)
    if not lesson.errors:
        table = " To get your price from a printed table, add --z-table." * lesson.gives_table_price
        if assumed:
            return f"Your method is right, if {assumed}.{table}"
        return f"Your method is right. The differences are only rounding.{table}"
    first, *others = lesson.errors
    text = f"Your first error is in {first.answer.key}."
    if others:
        errors = "are separate errors" if others[1:] else "is a separate error"
        text += f" There {errors} in {listed(each.answer.key for each in others)}."
    elif any(each.follows and each.place > first.place for each in lesson.checks):
        text += " The rest follows from it."
    return f"{text} These marks assume that {assumed}." if assumed else text


def _explain(check: Check) -> Iterator[str]:
    """Say what is known of an error, facts first."""
    if check.target.impossible:
        yield check.target.impossible
    if check.is_guess:
        yield f"Only a guess: {describe_guess(check)}"
    elif check.named:
        for cause in check.explanations:
            advice = cause.working.advice
            yield f"{describe_cause(check, cause)}."
            yield from [f"To use that convention, {advice}."] if advice else []
    elif check.rescaled:
        yield describe_scale(check, check.rescaled)
