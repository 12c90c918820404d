"""The working and the verdicts, for people."""

from collections.abc import Iterable

from bscalc.display.screen import Column, Screen
from bscalc.homework.lesson import Lesson
from bscalc.homework.newton import Newton
from bscalc.homework.steps import Section, Step
from bscalc.homework.verdicts import Cause, Check, change_in, wording
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import figure, percent, trimmed
from bscalc.text.phrases import counted, printable

_INDENT = 2
_VERDICTS = {
    "correct": ("is correct", "bold green"),
    "rounding": ("is off by rounding", "bold yellow"),
    "wrong": ("is wrong", "bold red"),
}


def draw_lesson(screen: Screen, lesson: Lesson, raw: bool) -> None:
    _draw_sections(screen, lesson.search)
    if lesson.newton:
        _draw_newton(screen, lesson.newton)
    _draw_sections(screen, lesson.working)
    for check in lesson.checks:
        _draw_check(screen, check, raw)


def _draw_sections(screen: Screen, sections: Iterable[Section]) -> None:
    for section in sections:
        screen.line()
        screen.prose(section.heading, "bold")
        for step in section.steps:
            _draw_step(screen, step)


def _draw_step(screen: Screen, step: Step, indent: int = _INDENT) -> None:
    """On one line if it fits; else a part a line, with the = signs under one another."""
    result = trimmed(step.value) if step.value is not None else "" if step.substituted else "n/a"
    symbol, *parts = dict.fromkeys(
        filter(None, (step.symbol, step.formula, step.substituted, result))
    )
    whole = screen.spelled(" = ".join([symbol, *parts]))
    if indent + len(whole) <= screen.width:
        screen.prose(whole, indent=indent)
        return
    lead = len(screen.spelled(symbol)) + 1
    screen.prose(f"{symbol} = {parts[0]}", indent=indent, hang=lead + 2)
    for part in parts[1:]:
        screen.prose(f"= {part}", indent=indent + lead, hang=2)


def _draw_newton(screen: Screen, run: Newton) -> None:
    rows = run.iterations
    screen.line()
    screen.prose("Newton's method: next σ = σ - error/vega, with vega unscaled", "bold")
    screen.table(
        [
            Column("Step", [str(number) for number in range(len(rows))]),
            Column("σ", [figure(row.vol, 6) for row in rows]),
            Column("Price", [figure(row.price) for row in rows]),
            Column("Vega", [figure(row.vega) for row in rows]),
            Column("Error", [f"{row.error:.2e}" for row in rows]),
        ]
    )
    if run.failure:
        screen.prose(f"It {run.failure}. The default method does not depend on a first guess.")
    else:
        screen.prose(f"It converges in {counted(len(rows) - 1, 'step')} to σ = {trimmed(run.vol)}.")


def _draw_check(screen: Screen, check: Check, raw: bool) -> None:
    key, number = check.answer.key, check.answer.number
    least = min(max(4, number.places), 15)

    def shown(value: float) -> str:
        return figure(value, least=least) + (f" ({percent(value, 4)})" if number.percent else "")

    name = {"price": f"{check.right.side} price", "iv": "implied vol"}.get(key, key)
    unit = f", as {change_in(key, raw)}" if QUANTITIES[key].divisor != 1 else ""
    screen.line()
    verdict, style = _VERDICTS[check.verdict]
    screen.prose(f"Your {name} of {printable(check.answer.text)} {verdict}.", style)
    screen.prose(f"The exact value is {shown(check.exact)}{unit}.", indent=_INDENT)
    for cause in check.causes:
        text = (
            f"{wording(cause, check.right)} would give {shown(cause.value)} ({cause.slip.cause}):"
        )
        screen.prose(text, indent=_INDENT)
        _draw_redone(screen, cause)
    if check.verdict != "correct" and not check.causes:
        screen.prose(
            "None of the usual slips gives your answer. "
            + (
                "It is off by no more than four-place values of N can cause."
                if check.verdict == "rounding"
                else "Add --explain, and compare your working line by line."
            ),
            indent=_INDENT,
        )


def _draw_redone(screen: Screen, cause: Cause) -> None:
    work = cause.redone
    if not work.is_certain:
        used = {
            "σ": work.option.vol,
            "T": work.option.years,
            "d1": work.terms.d1,
            "d2": work.terms.d2,
        }
        screen.facts([(f"{name} =", trimmed(value)) for name, value in used.items()], 2 * _INDENT)
    if step := cause.last_step:
        _draw_step(screen, step, 2 * _INDENT)
