"""The working, for people."""

import re
from collections.abc import Iterable

from bscalc.display.screen import Screen, TableColumn
from bscalc.homework.lesson import Lesson
from bscalc.homework.lines import Section, Step
from bscalc.homework.newton import Newton, newton_formula
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import UNDEFINED, figure, trimmed
from bscalc.text.phrases import counted

INDENT = 2


def draw_working(screen: Screen, lesson: Lesson, raw: bool) -> None:
    draw_sections(screen, lesson.working)
    if lesson.newton:
        _draw_newton(screen, lesson.newton, raw)
    draw_sections(screen, lesson.after_newton)


def draw_sections(screen: Screen, sections: Iterable[Section]) -> None:
    for section in sections:
        if section.is_shown:
            screen.line()
            screen.prose(as_in_a_book(screen, section.heading), "bold")
            for line in section.legend:
                screen.prose(as_in_a_book(screen, line), indent=INDENT, hang=2)
            for each in section.steps:
                draw_step(screen, each)


def as_in_a_book(screen: Screen, text: str) -> str:
    """Take out the dots that a book leaves out. In ASCII every product keeps its *."""
    return re.sub(r"(?<=[(-][rq])·(?=[Tth]\))|(?<=σ)·(?=√)", "", text) if screen.unicode else text


def draw_step(screen: Screen, step: Step, indent: int = INDENT) -> None:
    """Print a step on one line if it fits; else a part a line, with the = signs in a column."""
    texts = [
        as_in_a_book(screen, step.symbol),
        as_in_a_book(screen, step.formula),
        step.substituted,
    ]
    if step.value is not None:
        texts.append(trimmed(step.value))
    elif not step.substituted:
        texts.append(UNDEFINED)
    symbol, *parts = dict.fromkeys(filter(None, texts))
    whole = screen.spelled(" = ".join([symbol, *parts]))
    if indent + len(whole) <= screen.width:
        screen.prose(whole, indent=indent)
        return
    lead = min(len(screen.spelled(symbol)) + 1, screen.width // 4)
    screen.prose(f"{symbol} = {parts[0]}", indent=indent, hang=lead + 2)
    for part in parts[1:]:
        screen.prose(f"= {part}", indent=indent + lead, hang=2)


def _draw_newton(screen: Screen, run: Newton, raw: bool) -> None:
    rows, vega = run.iterations, QUANTITIES["vega"]
    legend = [
        "σ is the guess at the vol a year",
        "error is the price at that σ less the market's price",
        f"vega is the change in the price {vega.unit(raw)}",
    ]
    draw_sections(screen, [Section(f"Newton's method: next σ = {newton_formula(raw)}", [], legend)])
    screen.table(
        [
            TableColumn("Step", [str(number) for number in range(len(rows))]),
            TableColumn("σ", [figure(row.vol, 6) for row in rows]),
            TableColumn("Price", [figure(row.price) for row in rows]),
            TableColumn("Error", [f"{row.error:.2e}" for row in rows]),
            TableColumn("Vega", [figure(vega.scaled(row.vega, raw)) for row in rows]),
        ]
    )

    if run.failure:
        screen.prose(f"It {run.failure}. The default method does not depend on a first guess.")
    else:
        screen.prose(f"It converges in {counted(len(rows) - 1, 'step')} to σ = {trimmed(run.vol)}.")
