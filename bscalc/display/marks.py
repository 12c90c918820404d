"""Several checked steps, for people: one table, and one conclusion."""

from collections.abc import Iterator, Sequence

from bscalc.display.screen import Screen, TableColumn
from bscalc.display.verdicts import (
    describe_assumed,
    describe_cause,
    describe_gap,
    describe_guess,
    describe_scale,
    draw_milestones,
    draw_units,
)
from bscalc.display.working import INDENT, as_in_a_book
from bscalc.homework.lesson import Lesson
from bscalc.homework.verdicts import Check
from bscalc.problem.typed import COMPLEMENTS
from bscalc.text.figures import figure
from bscalc.text.phrases import listed, printable


def draw_marks(screen: Screen, lesson: Lesson, raw: bool) -> None:
    screen.line()
    _draw_table(screen, lesson.in_order)
    conclusion = as_in_a_book(screen, _conclude(lesson))
    screen.prose(conclusion, "bold red" if lesson.errors else "bold green")
    for check in lesson.errors:
        if text := " ".join(_explain(check)):
            step = f"{check.answer.key}: " if lesson.errors[1:] else ""
            screen.prose(step + as_in_a_book(screen, text), indent=INDENT)
        others = {COMPLEMENTS.get(each.symbol) for each in check.target.milestones}
        is_unclear = check.own_value is None or any(x.answer.key in others for x in lesson.checks)
        if check is lesson.errors[0] and not check.named and is_unclear:
            draw_milestones(screen, check)
    for text in (*_describe_conventions(lesson), *_describe_drift(lesson)):
        screen.prose(as_in_a_book(screen, text), indent=INDENT)
    draw_units(screen, lesson, raw)


def _draw_table(screen: Screen, checks: Sequence[Check]) -> None:
    own = TableColumn("From your figures", [_write(each, each.own_value) for each in checks])
    columns = [
        TableColumn("Step", [each.answer.key for each in checks], "label"),
        TableColumn("Yours", [printable(each.answer.text) for each in checks]),
        *([own] if any(own.cells) else []),
        TableColumn("Exact", [_write(each, each.exact) for each in checks]),
        TableColumn("Mark", [_name_mark(each) for each in checks], "label"),
    ]
    if screen.has_room_for(columns):
        wrong = [at for at, each in enumerate(checks) if _name_mark(each) == "wrong"]
        screen.table(columns, stress=wrong)
    else:
        screen.narrow_table([each for each in columns if each is not own])


def _name_mark(check: Check) -> str:
    if check.convention:
        return "convention"
    if check.verdict == "correct" and check.answer.is_in_other_unit:
        return "other unit"
    return "follows" if check.follows else check.verdict


def _write(check: Check, value: float | None) -> str:
    """Write four places, or as many as the student did."""
    places = min(max(check.answer.number.places, 4), 15)
    return "" if value is None else figure(value, places)


def _conclude(lesson: Lesson) -> str:
    assumed, marks = describe_assumed(lesson), set(map(_name_mark, lesson.checks))
    if marks <= {"correct", "other unit"}:
        return "Every figure is right." if "other unit" in marks else "Every step is correct."
    if not lesson.errors and "convention" in marks:
        return "Your method is right. The only difference is a convention."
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


def _describe_conventions(lesson: Lesson) -> Iterator[str]:
    """Say each once, however many figures it gives."""
    shared = [each.convention for each in lesson.checks if each.convention]
    if shared:
        working = max((each.working() for each in shared), key=lambda each: len(each.advice or ""))
        yield (
            f"{working.wording} gives all your figures ({', '.join(shared[0].causes)}). "
            f"To use that convention, {working.advice}."
        )


def _describe_drift(lesson: Lesson) -> Iterator[str]:
    last = lesson.in_order[-1]
    if not lesson.is_only_rounding or not (gap := describe_gap(last)):
        return
    through = ""
    if last.drift and last.drift.step == last.target.step:
        through = ", mostly in that step or in one that you did not type"
    elif last.drift:
        keys, (step, row) = {x.target.step: x.answer.key for x in lesson.checks}, last.drift
        if step not in keys:  # it is 1 less the N that was typed
            step, row = COMPLEMENTS[step], row and -row
        which = "" if row is None else f", which is N({row:.2f})"
        through = f", mostly through your {keys[step]}{which}"
    rounding = "If so, rounding" if lesson.assumed else "Rounding"
    yield f"{rounding} has put your {last.answer.key} {gap} {_write(last, last.exact)}{through}."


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
