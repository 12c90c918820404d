"""All that the homework flags add to an answer, in the order in which it is shown."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bscalc.core.option import SIDES, Side
from bscalc.homework import input_steps, steps
from bscalc.homework.attempts import right_attempt, z_table
from bscalc.homework.checks import check
from bscalc.homework.follow_through import find_first_wrong, follow_through
from bscalc.homework.lines import Section, Step
from bscalc.homework.newton import Newton
from bscalc.homework.verdicts import Check
from bscalc.problem.model import Homework, Problem, Question
from bscalc.problem.typed import STEP_KEYS
from bscalc.results.availability import has_formula
from bscalc.text.figures import trimmed

_ORDER = (*STEP_KEYS, "forward", "iv", "price", *SIDES)


class Lesson(NamedTuple):
    working: Sequence[Section] = ()
    checks: Sequence[Check] = ()
    first_wrong: Check | None = None
    newton: Newton | None = None
    after_newton: Sequence[Section] = ()

    def steps(self, raw: bool) -> list[Step]:
        return [
            *(line for section in self.working for line in section.steps),
            *(self.newton.steps(raw) if self.newton else ()),
            *(line for section in self.after_newton for line in section.steps),
        ]


def make_lesson(question: Question, homework: Homework, raw: bool, newton: Newton | None) -> Lesson:
    checks = [check(question, each, raw, homework.z_table) for each in homework.answers]
    checks = follow_through(checks, _ORDER)
    lesson = Lesson(checks=checks, first_wrong=find_first_wrong(checks, _ORDER))
    if not homework.explain:
        return lesson
    problem = question.problem
    limits = list(steps.work_limits(problem, question.sides, question.keys))
    if problem.unknown:
        return lesson._replace(
            working=[
                input_steps.list_symbols(problem),
                *input_steps.convert_inputs(problem),
                *limits,
            ]
        )
    pricing = [*_work_from_the_vol(question, homework.z_table, raw), *limits]
    return lesson._replace(
        working=work_up_to_the_vol(question), newton=newton, after_newton=pricing
    )


def work_up_to_the_vol(question: Question) -> list[Section]:
    """Work the steps that need no vol, which for `iv` end in the bounds on the price."""
    problem = question.problem
    sections = [
        input_steps.list_symbols(problem, ["vol"] if question.quote else []),
        *input_steps.convert_inputs(problem),
        *input_steps.work_present_values(problem),
    ]
    if question.quote:
        sections.append(steps.work_price_bounds(problem, question.sides[0]))
    return sections


def _work_from_the_vol(question: Question, by_table: bool, raw: bool) -> Iterator[Section]:
    problem, sides = question.problem, question.sides
    if question.quote:
        legend = [f"σ = {trimmed(problem.option.vol)}, the implied vol a year"]
        yield Section("The price at that vol, which should be the market's", [], legend)
    yield from steps.work_prices(problem, sides)
    if not has_formula(problem.option):  # and parity does not hold
        yield steps.work_early_exercise(problem, sides)
        return
    if by_table:
        yield from (steps.work_from_tables(problem, side) for side in sides)
    yield from steps.work_parity_check(problem, sides, by_table)
    if question.about_greeks:
        yield from steps.work_greeks(problem, sides, question.keys, raw)


def table_price(problem: Problem, side: Side) -> float:
    return z_table(right_attempt(problem, side)).terms.price + 0.0
