"""An answer against the formula: the sum is redone with each slip, and with each pair."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import accumulate

from bscalc.core.errors import InputError
from bscalc.core.normal import cdf
from bscalc.core.option import SIDES, AmericanOption
from bscalc.homework.attempts import Attempt, right_attempt, z_table
from bscalc.homework.conventions import Remark
from bscalc.homework.fits import find_fits, find_other_scale
from bscalc.homework.follow_through import mark_steps
from bscalc.homework.formulas import find_formula
from bscalc.homework.judging import judge
from bscalc.homework.lines import Step
from bscalc.homework.methods import list_methods, result_rule
from bscalc.homework.rules import Method, list_names, trace, work_out
from bscalc.homework.slips import OTHER_UNIT, SLIPS, Slip, list_input_slips
from bscalc.homework.steps import result_step
from bscalc.homework.targets import (
    LEEWAY,
    describe_unit,
    find_side_and_key,
    is_a_step,
    make_target,
    require_known,
)
from bscalc.homework.verdicts import FEWEST_DIGITS, Candidate, Check, Recipe, Target, Working
from bscalc.numerical.roots import find_root
from bscalc.problem.model import Homework, Question
from bscalc.problem.times import described
from bscalc.problem.typed import DENSITY, STEP_KEYS, Answer, TypedNumber
from bscalc.results.availability import has_formula
from bscalc.results.compute import compute_results, relative_cost
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import figure, trimmed

_SLOW = 1000  # the cost of a price above which only the likeliest slips are tried
_PRICES = ("call", "put", "american_call", "american_put")
_CARRIES = {
    "bsm": "the dividend yield",
    "fx": "the foreign rate",
    "divs": "the dividends",
    "futures": "the discount on a futures price",
}
_AS_A_STOCK = "Treating the futures price as a stock"

_Try = Callable[[Recipe, Attempt], Candidate | None]


def check_answers(question: Question, homework: Homework, raw: bool) -> list[Check]:
    def is_right_under(convention: Recipe) -> bool:
        exercise = right_attempt(question.problem, question.sides[0])
        problem = _redo(convention, exercise)[-1].problem
        marked = _check_all(question._replace(problem=problem), homework, raw, None)
        return not any(each.assumed or each.is_error for each in marked)

    # An implied vol would have to be found again, and a numerical price is slow.
    can_remark = has_formula(question.problem.option) and not question.quote
    return _check_all(question, homework, raw, is_right_under if can_remark else None)


def _check_all(
    question: Question, homework: Homework, raw: bool, remark: Remark | None
) -> list[Check]:
    exercise = right_attempt(question.problem, question.sides[0])
    methods = list_methods(exercise, homework.z_table, is_vol_implied=bool(question.quote))
    checks, results = [], Method()
    for typed in homework.answers:
        answer = typed._replace(key=_name_step(typed, question, exercise))
        if answer.key not in (*QUANTITIES, *_PRICES, *STEP_KEYS, *list_names(methods[0])):
            require_known(answer, *_list_names(question, methods[0]))
        if answer.key.startswith("z_table") or answer.key == DENSITY:  # which no slip is made on
            checks.append(check_by_rule(answer, methods[0]))
            continue
        is_raw = raw != answer.is_in_other_unit
        right = _work_rightly(question, answer, is_raw)
        checks.append(_check(question, answer, right, is_raw, homework.z_table))
        target = checks[-1].target
        has_steps = right.side in methods[0] and target.step not in methods[0]
        if has_steps and (rule := result_rule(right, target.right)):
            results[target.step] = rule
    return mark_steps(checks, [each | results for each in methods], remark)


def _name_step(answer: Answer, question: Question, exercise: Attempt) -> str:
    """Settle the two names whose meaning depends on the exercise."""
    if answer.key in ("iv", "vol") and question.quote:
        return "iv"
    if answer.key == "iv":
        if question.problem.variance is None:
            raise InputError("--check iv is for the iv command; here the vol is an input.")
        return "vol"
    if answer.key == DENSITY:  # or N(d1), typed with no capital
        typed, terms = answer.number.value, exercise.terms
        is_the_area = abs(typed - cdf(terms.d1)) <= abs(typed - terms.density)
        return "N(d1)" if is_the_area or exercise.is_certain else DENSITY
    return answer.key


def _list_names(question: Question, method: Method) -> tuple[list[str], list[str]]:
    """Return the steps and the results that this exercise has."""
    option, steps = question.problem.option, list_names(method)
    if isinstance(option, AmericanOption):  # whose call and put, in --explain, are the European
        steps = [f"american_{name}" if name in SIDES else name for name in steps]
    keys = [key for key in QUANTITIES if key != "iv" or question.quote]
    results = compute_results(option, question.sides[0], keys)
    return steps, [key for key, value in results.items() if value is not None]


def check_by_rule(answer: Answer, method: Method) -> Check:
    exact = work_out(method, trace(method, answer.key), {})
    name = f"density {DENSITY}" if answer.key == DENSITY else answer.key
    target = Target(name, exact, step=answer.key, is_a_result=False, redo=lambda _: [exact])
    return judge(answer, target._replace(leeway=LEEWAY if answer.key == DENSITY else 0.0), [])


def _work_rightly(question: Question, answer: Answer, raw: bool) -> Attempt:
    is_shared = is_a_step(answer.key) or answer.key in ("forward", "prob_touch", "expected_move")
    side, key = find_side_and_key(answer, question.sides, is_shared)
    right = right_attempt(question.problem, side, key, raw)
    return right.as_european() if is_a_step(key) else right


def _check(question: Question, answer: Answer, right: Attempt, raw: bool, by_table: bool) -> Check:
    key = right.key
    exact = right.value
    if exact is None:
        raise InputError(
            f"{key} has no finite value for these inputs, so there is nothing to check "
            "against. Check the time, the vol and the strike."
        )
    target = make_target(right, answer, exact, raw)
    if by_table and (from_table := z_table(right).value) not in (None, exact):
        target = target._replace(right=from_table or 0.0, exact=exact)

    slips = SLIPS if right.is_by_formula else list_input_slips(relative_cost(right.option) > _SLOW)
    singles = [(each,) for each in slips]
    pairs = _list_pairs(slips) if right.is_by_formula else ()
    trial: _Try = _try_recipe
    if key == "iv" and question.quote:
        trial = partial(_try_recipe_on_vol, typed=answer.number, quote=question.quote)
    judged = judge(answer, target, try_slips(singles, right, trial), try_slips(pairs, right, trial))
    return add_leads(judged, right, raw)


def add_leads(check: Check, right: Attempt, raw: bool, has_fits: bool = True) -> Check:
    """Add what may explain an answer that no slip does. A unit needs enough digits to be tested."""
    has_digits = check.answer.number.digits >= FEWEST_DIGITS
    may_differ = has_digits and check.verdict != "correct" and check.exact
    return check._replace(
        fits=find_fits(check, right, raw) if has_fits else [],
        rescaled=find_other_scale(check, right, raw),
        other_unit=next(try_slips([(OTHER_UNIT,)], right), None) if may_differ else None,
    )


def _try_recipe(recipe: Recipe, right: Attempt) -> Candidate | None:
    stages = _redo(recipe, right)
    value = None if stages[-1] == right else stages[-1].value
    return None if value is None else _as_candidate(recipe, stages, value)


def try_slips(
    recipes: Iterable[Recipe],
    right: Attempt,
    trial: _Try = _try_recipe,
) -> Iterator[Candidate]:
    for recipe in recipes:
        with suppress(ArithmeticError, ValueError):  # it cannot be done with these inputs
            if found := trial(recipe, right):
                yield found


def _list_pairs(slips: Sequence[Slip]) -> Iterator[Recipe]:
    """Pair each habit with each mistake or convention.

    Every pair is one more chance of a false match, so only the usual way of making each slip is
    paired. A change to the inputs starts the sum afresh, and so must come first.
    """
    usual = {each.cause: each for each in slips if each.is_usual}
    others = [each for each in usual.values() if each.nature != "habit"]
    conventions = [each for each in others if each.nature == "convention"]
    for habit in (each for each in slips if each.nature == "habit"):
        if habit.on_inputs:
            yield habit, usual["z-table"]
            for slip in others:
                yield habit, slip
                if slip in conventions:  # T may be rounded after the days are divided
                    yield slip, habit
        elif habit.is_usual:
            partners = {"n-two-places": conventions, "n-three-places": []}.get(habit.cause, others)
            yield from ((slip, habit) for slip in partners)


def _redo(recipe: Recipe, right: Attempt) -> list[Attempt]:
    """The sum before the slips, and after each."""
    return list(accumulate(recipe, lambda work, slip: slip.redo(work), initial=right))


def _try_recipe_on_vol(
    recipe: Recipe, right: Attempt, typed: TypedNumber, quote: TypedNumber
) -> Candidate | None:
    """A slip gives the typed vol if its price meets the quote at a vol that rounds to it."""

    def stages(vol: float) -> list[Attempt]:
        return _redo(recipe, right._replace(key="price").with_inputs(vol=vol))

    def excess(vol: float) -> float:
        return (stages(vol)[-1].value or 0.0) - quote.value

    ends = (max(typed.value - typed.unit / 2, 1e-9), typed.value + typed.unit / 2)
    low, high = ((vol, excess(vol)) for vol in ends)
    if (low[1] < 0) != (high[1] < 0):
        vol = find_root(excess, low, high, 1e-4 * typed.unit)
        return _as_candidate(recipe, stages(vol), vol)
    # A price from tables moves in steps, so it can rest on the quote without crossing it.
    if recipe[-1].nature != "habit" or recipe[-1].on_inputs:
        return None
    exact, *_, slipped = resting = stages(typed.value)
    if quote.fits(slipped.terms.price) and not quote.fits(exact.terms.price):
        return _as_candidate(recipe, resting, typed.value)
    return None


def _as_candidate(recipe: Recipe, stages: list[Attempt], value: float) -> Candidate:
    natures = {slip.nature for slip in recipe}
    nature = natures.pop() if len(natures) == 1 else (natures - {"habit"}).pop()
    causes = tuple(slip.cause for slip in recipe)
    working = partial(_describe_working, recipe, stages)
    return Candidate(causes, nature, value, working, recipe[0].is_usual, recipe)


def _describe_working(recipe: Recipe, stages: list[Attempt]) -> Working:
    changes = list(zip(recipe, stages, stages[1:], strict=False))
    text, *second = (_describe_slip(*change) for change in changes)
    for clause in second:
        text = f"{text.rstrip(',')}, and {clause[0].lower()}{clause[1:].rstrip(',')},"
    offers = (slip.advice(before, after) for slip, before, after in changes if slip.advice)
    advice = next(offers, None)
    work = stages[-1]
    is_before_d1 = is_a_step(work.key) and not work.key.startswith(("d1", "d2", "N("))
    if work.problem.unknown or is_before_d1 or not work.is_by_formula:
        return Working(text, advice=advice)
    values = {
        "σ": work.option.vol,
        "T": work.option.years,
        "d1": work.terms.d1,
        "d2": work.terms.d2,
    }
    used = [] if work.is_certain else [(name, trimmed(value)) for name, value in values.items()]
    return Working(text, used, _find_last_step(work), advice)


def _find_last_step(work: Attempt) -> Step | None:
    if is_a_step(work.key) or not find_formula(work.key, work):
        return None
    line = result_step(work)
    if work.divisor != 1 and line.substituted:
        sign, size = "-" if work.divisor < 0 else "", abs(work.divisor)
        by = "" if size == 1 else f"/{size:g}"
        line = line._replace(substituted=f"{sign}({line.substituted}){by}")
    return line._replace(formula="", value=work.value)


def _describe_slip(slip: Slip, before: Attempt, after: Attempt) -> str:
    """What was done, as the subject of "would give"."""
    model = before.option.carry.model
    return slip.wording.format(
        d1=figure(before.terms.d1, 4),
        d2=figure(before.terms.d2, 4),
        used_d1=figure(after.terms.d1, 2),
        used_d2=figure(after.terms.d2, 2),
        n1=trimmed(after.terms.n1),
        n2=trimmed(after.terms.n2),
        years=trimmed(after.option.years),
        span=described(after.problem.span),
        side=after.side,
        carry=_CARRIES[model],
        no_carry=_AS_A_STOCK if model == "futures" else f"Leaving out {_CARRIES[model]}",
        unit=describe_unit(after.key, raw=after.divisor == 1) if after.key in QUANTITIES else "",
    )
