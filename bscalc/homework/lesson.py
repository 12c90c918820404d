"""All that the homework flags add to an answer, in the order in which it is shown."""

from collections.abc import Callable, Iterator, Sequence
from math import isclose
from typing import NamedTuple

from bscalc.core.option import SIDES, Side
from bscalc.homework import input_steps, steps
from bscalc.homework.attempts import right_attempt, z_table
from bscalc.homework.checks import check_answers
from bscalc.homework.conventions import settle_own_unit
from bscalc.homework.lines import Section, Step
from bscalc.homework.newton import Newton
from bscalc.homework.verdicts import FEWEST_DIGITS, Check
from bscalc.problem.model import Homework, Problem, Question
from bscalc.problem.typed import DENSITY, Answer
from bscalc.results.availability import has_formula
from bscalc.text.figures import echoed, trimmed
from bscalc.text.messages import Message, note
from bscalc.text.phrases import quoted


class Lesson(NamedTuple):
    working: Sequence[Section] = ()
    checks: Sequence[Check] = ()
    newton: Newton | None = None
    after_newton: Sequence[Section] = ()
    gives_table_price: bool = False  # whether --z-table would make the student's price correct
    takes_density_as_area: bool = False  # whether an n(d1) is read as N(d1)
    mark: Callable[[list[Answer]], list[Check]] | None = None  # which made the checks

    def in_own_units(self, raw: bool) -> "Lesson":
        """Mark again for people, with each Greek in the unit that it was typed in."""
        answers = [settle_own_unit(each, raw) for each in self.checks]
        if self.mark and any(each.is_in_other_unit for each in answers):
            return self._replace(checks=self.mark(answers))
        return self

    @property
    def in_order(self) -> list[Check]:
        """The checks, in the order of the working."""
        return sorted(self.checks, key=lambda each: each.place)

    @property
    def errors(self) -> list[Check]:
        """A figure that is right under another convention is not among them."""
        return [each for each in self.in_order if each.is_error and not each.convention]

    @property
    def is_only_rounding(self) -> bool:
        """Whether that is all. A lone answer that only may be rounding does not show it."""
        is_a_guess = len(self.checks) == 1 and self.checks[0].is_guess
        return not (any(each.is_error for each in self.checks) or is_a_guess)

    @property
    def assumed(self) -> dict[str, str]:
        """The figures, not typed and coarser than those that were, on which the marks rest."""
        return {symbol: text for each in self.in_order for symbol, text in each.assumed.items()}

    @property
    def first_wrong(self) -> Check | None:
        """Among several: the first real error, or else the first step that a convention has moved,
        or else the first that rounding has."""
        off = self.errors or [each for each in self.checks if each.is_error]
        off = off or [each for each in self.checks if each.verdict != "correct"]
        return min(off, key=lambda x: (x.follows, x.place)) if off and self.checks[1:] else None

    def list_notes(self) -> Iterator[Message]:
        """Two places are usual among several steps, and a round figure may be exact."""
        if self.takes_density_as_area:
            yield note(
                f"{DENSITY} is taken to mean N(d1), since your figure is nearer to that than to "
                "the density."
            )
        for answer, target, *_ in self.checks:
            typed = answer.number
            is_usual = (self.checks[1:] and typed.places >= 2) or isclose(typed.value, target.right)
            if typed.digits < FEWEST_DIGITS and not is_usual:
                yield note(
                    f"{quoted(answer.text)} has few digits, so it was checked only to the "
                    f"nearest {echoed(typed.unit)}. Type more for a firmer verdict."
                )

    def steps(self, raw: bool) -> list[Step]:
        return [
            *(line for section in self.working for line in section.steps),
            *(self.newton.steps(raw) if self.newton else ()),
            *(line for section in self.after_newton for line in section.steps),
        ]


def make_lesson(question: Question, homework: Homework, raw: bool, newton: Newton | None) -> Lesson:
    problem = question.problem
    checks = check_answers(question, homework, raw) if homework.answers else []
    prices = [(x, side) for x in checks for side in SIDES if x.target.step == side]
    gives_table_price = any(
        check.verdict != "correct" and check.answer.number.fits(table_price(problem, side))
        for check, side in prices
    )
    pairs = zip(homework.answers, checks, strict=True)
    lesson = Lesson(
        checks=checks,
        gives_table_price=gives_table_price,
        takes_density_as_area=any(x.key == DENSITY and y.answer.key != DENSITY for x, y in pairs),
        mark=lambda answers: check_answers(question, homework._replace(answers=answers), raw),
    )
    if not homework.explain:
        return lesson
    limits = list(steps.work_limits(problem, question.sides, question.keys))
    if problem.unknown:
        inputs = [input_steps.list_symbols(problem), *input_steps.convert_inputs(problem)]
        return lesson._replace(working=[*inputs, *limits])
    pricing = [*_work_from_the_vol(question, homework.z_table, raw), *limits]
    working = work_up_to_the_vol(question)
    return lesson._replace(working=working, newton=newton, after_newton=pricing)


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
