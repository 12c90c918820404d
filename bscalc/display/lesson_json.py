"""The working and the verdicts, for programs."""

from bscalc.display.symbols import in_ascii
from bscalc.homework.lesson import Lesson
from bscalc.homework.lines import Step
from bscalc.homework.verdicts import Check
from bscalc.text.figures import trimmed


def lesson_json(lesson: Lesson, raw: bool) -> dict[str, object]:
    """Return the top-level keys that a lesson adds. Those with nothing to hold are left out."""
    document: dict[str, object] = {}
    if steps := lesson.steps(raw):
        document["steps"] = list(map(step_json, steps))
    if lesson.newton:
        rows = [row._asdict() for row in lesson.newton.iterations]
        document["newton"] = {"converged": not lesson.newton.failure, "iterations": rows}
    if lesson.checks:
        document["checks"] = list(map(_check_json, lesson.checks))
        document["only_rounding"] = lesson.is_only_rounding
    if lesson.first_wrong:
        document["first_wrong"] = lesson.first_wrong.answer.key
    return document


def step_json(step: Step) -> dict[str, object]:
    value = None if step.value is None else step.value + 0.0
    plain = step.substituted or ("" if value is None or step.formula else trimmed(value))
    return {
        "name": step.name,
        "formula": in_ascii(step.formula),
        "substituted": in_ascii(plain),
        "value": value,
    }


def _check_json(check: Check) -> dict[str, object]:
    return {
        "quantity": check.answer.key,
        "answer": check.answer.number.value,
        "exact": check.target.right,
        "verdict": check.verdict,
        "causes": check.causes,
        **({"close_to": check.close_to.causes[0]} if check.close_to else {}),
        **({"fits": {each.key: each.value for each in check.fits}} if check.fits else {}),
        "guess": check.is_guess,
        "follows": check.follows,
    }
