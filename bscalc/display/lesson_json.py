"""The working and the verdicts, for programs."""

from bscalc.display.symbols import in_ascii
from bscalc.homework.lesson import Lesson


def lesson_json(lesson: Lesson) -> dict[str, object]:
    """The top-level keys that a lesson adds. Those with nothing to hold are left out."""
    steps = [
        {
            "name": step.name,
            "formula": in_ascii(step.formula),
            "substituted": in_ascii(step.substituted),
            "value": None if step.value is None else step.value + 0.0,
        }
        for step in lesson.steps
    ]
    checks = [
        {
            "quantity": check.answer.key,
            "answer": check.answer.number.value,
            "exact": check.exact,
            "verdict": check.verdict,
            "causes": [cause.slip.cause for cause in check.causes],
        }
        for check in lesson.checks
    ]
    document: dict[str, object] = {"steps": steps} if steps else {}
    if lesson.newton:
        rows = [row._asdict() for row in lesson.newton.iterations]
        document["newton"] = {"converged": not lesson.newton.failure, "iterations": rows}
    return document | ({"checks": checks} if checks else {})
