"""The verdicts on a student's answers, for people."""

from bscalc.display.screen import Screen
from bscalc.display.working import INDENT, as_in_a_book, draw_step
from bscalc.homework.lesson import Lesson
from bscalc.homework.verdicts import FEWEST_DIGITS, Check, Fit
from bscalc.text.figures import figure, percent, trimmed
from bscalc.text.phrases import counted, printable

_VERDICTS = {
    "correct": ("is correct", "bold green"),
    "rounding": ("is off by rounding", "bold yellow"),
    "wrong": ("is wrong", "bold red"),
}


def draw_verdicts(screen: Screen, lesson: Lesson) -> None:
    for check in lesson.checks:
        _draw_check(screen, check)
    if first := lesson.first_wrong:
        screen.line()
        screen.prose(f"The first of these steps to go wrong is your {first.target.name}.", "bold")


def _draw_check(screen: Screen, check: Check) -> None:
    target, number = check.target, check.answer.number

    def shown(value: float) -> str:
        text = figure(value, least=min(max(4, number.places), 15))
        return f"{text} ({percent(value, 4)})" if number.percent else text

    def say(text: str) -> None:
        screen.prose(as_in_a_book(screen, text), indent=INDENT)

    verdict, style = _headline(check)
    screen.line()
    screen.prose(f"Your {target.name} of {printable(check.answer.text)} {verdict}.", style)
    unit = f", as {target.unit}" if target.unit else ""
    right = f"The exact value is {shown(target.right)}{unit}."
    if target.exact is not None:
        right = (
            f"The z-table gives {shown(target.right)}{unit}; the exact value is "
            f"{shown(target.exact)}."
        )
    is_convention = _is_convention(check)
    if not is_convention:
        say(f"{right} {target.impossible or ''}".strip())
    for each in [check.close_to] if check.close_to else check.explanations:
        working = each.working
        ending = ":" if working.used or working.last_step else "."
        say(f"{working.wording} would give {shown(each.value)} ({', '.join(each.causes)}){ending}")
        if working.used:
            screen.facts([(f"{name} =", value) for name, value in working.used], 2 * INDENT)
        if working.last_step:
            draw_step(screen, working.last_step, 2 * INDENT)
        if working.advice:
            say(f"To use that convention, {working.advice}.")
    if is_convention:
        say(f"As you asked it, {right[0].lower()}{right[1:]}")
    if closing := _closing(check):
        say(closing)
    if check.fits:
        say("Your answer is what you would get by using any one of these:")
    for fit in check.fits:
        screen.prose(f"- {_in_words(fit)}", indent=INDENT, hang=2)


def _in_words(fit: Fit) -> str:
    key, value, remark = fit
    text = f"a {key} of {percent(value, 4) if key in ('vol', 'rate') else trimmed(value, 4)}"
    if key == "days":
        text = f"{counted(round(value, 2) or value, 'day')} to expiry"
    return f"{text}, which is {remark}" if remark else text


def _is_convention(check: Check) -> bool:
    return bool(
        check.close_to or (check.explanations and check.explanations[0].nature == "convention")
    )


def _headline(check: Check) -> tuple[str, str]:
    if not _is_convention(check):
        return _VERDICTS[check.verdict]
    if check.close_to:
        return "is close to the value under another convention", "bold yellow"
    return "is right under another convention", "bold yellow"


def _closing(check: Check) -> str | None:
    if check.explanations and check.may_be_chance:
        return "At so few digits a match can be chance, so take this as a guess."
    if check.close_to:
        return "That convention does not give your answer exactly, so it is only a guess."
    if check.verdict == "correct" or check.explanations:
        return None
    if check.verdict == "rounding":
        return "It is off by no more than working to four places can cause."
    if check.answer.number.digits < FEWEST_DIGITS:
        return "With so few digits, no slip can fairly be named. Type more, or add --explain."
    return "None of the usual slips gives your answer. Add --explain, and compare line by line."
