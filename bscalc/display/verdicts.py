"""The verdict on a student's one answer, for people. Facts come first, and guesses last."""

from bscalc.core.option import SIDES
from bscalc.display.screen import Screen
from bscalc.display.working import INDENT, as_in_a_book, draw_step
from bscalc.homework.lesson import Lesson
from bscalc.homework.verdicts import Check, Explanation, Fit, Rescaled
from bscalc.text.figures import figure, percent, trimmed
from bscalc.text.phrases import counted, listed, printable

_WORTH_SAYING = 0.01


def draw_verdict(screen: Screen, lesson: Lesson, raw: bool) -> None:
    (check,) = lesson.checks
    verdict, style = _choose_headline(check)
    screen.line()
    screen.prose(f"Your {check.target.name} of {printable(check.answer.text)} {verdict}.", style)
    _say(screen, _state_exact_value(check))
    draw_units(screen, lesson, raw)
    if check.verdict == "correct":
        return
    if gap := describe_gap(check):
        _say(screen, f"Yours is {gap} that.")
    if _has_sure_cause(check):
        for each in check.explanations:
            _draw_cause(screen, check, each)
        return
    if assumed := describe_assumed(lesson):
        _say(screen, f"It is rounding if {assumed}.")
    if check.rescaled:
        _say(screen, describe_scale(check, check.rescaled))
    if check.verdict == "rounding" and not check.is_guess and _could_hide_a_slip_in_d1(check):
        _say(screen, "But a slip in d1 hardly moves the price, so check your steps too.")
    draw_milestones(screen, check)
    _draw_next_step(screen, check, has_working=bool(lesson.working))
    telling = [f"{_describe_fit(x)}, would give your answer." for x in check.fits if x.remark]
    if guess := describe_guess(check) or next(iter(telling), None):
        _say(screen, f"Only a guess: {guess}")


def _has_sure_cause(check: Check) -> bool:
    return bool(check.explanations) and not check.is_guess


def _could_hide_a_slip_in_d1(check: Check) -> bool:
    is_by_formula = "d1" in (each.key for each in check.target.milestones)
    return check.target.step in SIDES and is_by_formula


def _choose_headline(check: Check) -> tuple[str, str]:
    if check.verdict == "correct" and check.answer.is_in_other_unit:
        return "is right under another convention (greek-scale)", "bold yellow"
    if check.verdict == "correct":
        return "is correct", "bold green"
    nature = check.explanations[0].nature if _has_sure_cause(check) else None
    if check.verdict == "wrong":
        if nature == "convention":
            return "is right under another convention", "bold yellow"
        return "is not right" if check.is_guess else "is wrong", "bold red"
    if nature == "habit":
        return "is off by rounding", "bold yellow"
    if nature == "convention":
        return "is right under another convention, or could be rounding", "bold yellow"
    return "is not exact, but the difference could be rounding", "bold yellow"


def _state_exact_value(check: Check) -> str:
    target = check.target
    right = _write(check, target.right) + (f", as {target.unit}" if target.unit else "")
    text = f"The exact value is {right}."
    if target.exact is not None:
        text = f"The z-table gives {right}; the exact value is {_write(check, target.exact)}."
    return f"{text} {target.impossible or ''}".strip()


def _draw_cause(screen: Screen, check: Check, cause: Explanation) -> None:
    working = cause.working
    _say(screen, describe_cause(check, cause) + (":" if working.used or working.last_step else "."))
    screen.facts([(f"{name} =", value) for name, value in working.used], 2 * INDENT)
    if working.last_step:
        draw_step(screen, working.last_step, 2 * INDENT)
    if working.advice:
        _say(screen, f"To use that convention, {working.advice}.")


def draw_units(screen: Screen, lesson: Lesson, raw: bool) -> None:
    others = [each for each in lesson.in_order if each.answer.is_in_other_unit]
    if others:
        units = listed(f"your {each.answer.key} as {each.target.unit}" for each in others)
        advice = f"To show {'them' if others[1:] else 'it'} so, {'leave out' if raw else 'add'}"
        _say(screen, f"Going by size, bscalc takes {units}. {advice} --raw.")


def describe_assumed(lesson: Lesson) -> str:
    """Complete "if ...", or return nothing if no coarse figure is assumed."""
    figures = [f"{symbol} as {text}" for symbol, text in lesson.assumed.items()]
    return f"you took {listed(figures)}" if figures else ""


def describe_cause(check: Check, cause: Explanation) -> str:
    value = _write(check, cause.value)
    return f"{cause.working.wording} would give {value} ({', '.join(cause.causes)})"


def describe_gap(check: Check) -> str:
    """Say how far rounding has moved a figure, as in "3.1% below", if that is worth saying."""
    gap = check.answer.number.value / check.exact - 1 if check.exact else 0.0
    if check.verdict != "rounding" or abs(gap) <= _WORTH_SAYING:
        return ""
    return (
        f"{percent(abs(gap), 2)} {'above' if check.answer.number.value > check.exact else 'below'}"
    )


def describe_scale(check: Check, other: Rescaled) -> str:
    factor, size = max(other.factor, 1 / other.factor), "large" if other.factor > 1 else "small"
    how = f"{'Multiplied' if other.factor > 1 else 'Divided'} by {factor:.0f}"
    how, value = f"As {other.unit}" if other.unit else how, _write(check, other.value)
    return f"Yours is about {factor:.0f} times too {size}. {how}, the exact value is {value}."


def draw_milestones(screen: Screen, check: Check) -> None:
    if milestones := check.target.milestones:
        facts = [(f"{as_in_a_book(screen, x.symbol)} =", figure(x.value)) for x in milestones]
        screen.facts([(f"Exact steps: {facts[0][0]}", facts[0][1]), *facts[1:]], INDENT)


def _draw_next_step(screen: Screen, check: Check, has_working: bool) -> None:
    """Give the flags with which to test the student's own steps."""
    step = check.target.step
    untested = [x.key for x in check.target.milestones if x.key and step not in (x.key, x.symbol)]
    if untested:
        _say(screen, "To find your first wrong step, add these with your own figures:")
        screen.facts([("--check", f"{key}=...") for key in untested], 2 * INDENT, {"--check": ""})
    elif not has_working:
        _say(screen, "Add --explain to see every line of the working.")


def describe_guess(check: Check) -> str | None:
    """Return the likeliest one, since several would only show that it is chance."""
    causes = [check.close_to.explanation] if check.close_to else check.explanations
    if not causes:
        return None
    text, advice = describe_cause(check, causes[0]), causes[0].working.advice
    nearly = ", which is close" if check.close_to else ""
    return f"{text[0].lower()}{text[1:]}{nearly}." + (f" If so, {advice}." if advice else "")


def _describe_fit(fit: Fit) -> str:
    key, value, remark = fit
    if key == "days":
        return f"{counted(round(value, 4), 'day')} to expiry, which is {remark}"
    return f"a {key} of {trimmed(value, 4) if key == 'spot' else percent(value)}, which is {remark}"


def _write(check: Check, value: float) -> str:
    """Write a value to at least as many places as the answer has, and in its style."""
    typed = check.answer.number
    text = figure(value, least=min(max(4, typed.places), 15))
    return f"{text} ({percent(value, 4)})" if typed.percent else text


def _say(screen: Screen, text: str) -> None:
    screen.prose(as_in_a_book(screen, text), indent=INDENT)
