"""All that the homework flags add to an answer, in the order in which it is shown."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bscalc.core.option import Side
from bscalc.given.problem import Homework, Problem, Question
from bscalc.homework import steps
from bscalc.homework.newton import Newton
from bscalc.homework.steps import Section, Step
from bscalc.homework.sums import sum_for, z_table
from bscalc.homework.verdicts import Check, check


class Lesson(NamedTuple):
    search: list[Section]  # what comes before the search for an implied vol
    newton: Newton | None
    working: list[Section]
    table_prices: dict[Side, float]
    checks: list[Check]

    @property
    def steps(self) -> list[Step]:
        return [
            *(step for section in self.search for step in section.steps),
            *(steps.newton_steps(self.newton) if self.newton else ()),
            *(step for section in self.working for step in section.steps),
        ]


def lesson_for(question: Question, homework: Homework, raw: bool, newton: Newton | None) -> Lesson:
    problem, sides, quote = question.problem, question.sides, question.quote
    by_table = sides if homework.z_table else ()
    search, sections = [], []
    if homework.explain:
        search = search_for_vol(problem, sides[0]) if quote else []
        greeks = question.keys if question.about_greeks else ()
        sections = list(working(problem, sides, greeks, by_table, raw, bool(search)))
    return Lesson(
        search,
        newton if homework.explain else None,
        sections,
        table_prices(problem, by_table),
        [check(problem, sides[0], each, raw, quote) for each in homework.answers],
    )


def search_for_vol(problem: Problem, side: Side) -> list[Section]:
    return [*steps.present_values(problem), steps.price_bounds(problem, side)]


def working(
    problem: Problem,
    sides: Sequence[Side],
    greeks: Sequence[str],
    by_table: Sequence[Side],
    raw: bool,
    after_search: bool,
) -> Iterator[Section]:
    if not after_search:
        yield from steps.present_values(problem)
    yield from steps.pricing(problem)
    yield from (steps.from_tables(problem, side) for side in by_table)
    if greeks:
        yield from steps.sensitivities(problem, sides, greeks, raw)
    yield steps.parity(problem)


def table_prices(problem: Problem, sides: Sequence[Side]) -> dict[Side, float]:
    return {side: z_table(sum_for(problem, side)).terms.price + 0.0 for side in sides}
