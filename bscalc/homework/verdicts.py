"""The verdict on an answer, and the rules against naming a cause that fits only by chance."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from math import isclose
from typing import Literal, NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.homework.attempts import cut
from bscalc.homework.lines import Step
from bscalc.problem.typed import Answer, TypedNumber

Nature = Literal["convention", "habit", "mistake"]
Verdict = Literal["correct", "rounding", "wrong"]

FOUR_PLACES = 0.00005  # the most that rounding a figure to four places can change it
FEWEST_DIGITS = 3  # to name a mistake
_DIGITS_FOR_A_PAIR = 5  # there are some hundreds of pairs, against dozens of single causes
# These move a result as far as a mistake does.
_COARSE_HABITS = ("n-two-places", "t-rounded", "p-rounded", "moves-rounded")
ANSWER_CUT = "answer-cut"
_CLOSE = 1e-3
_NEAR = 0.05  # the range, around the answer, over which the odds of a chance match are taken
_LIKELY_BY_CHANCE = 0.02
_MOST_ODDS_FOR_A_PAIR = 0.012


class Working(NamedTuple):
    """A sum as it was redone."""

    wording: str  # completes "... would give 6.20"
    used: Sequence[tuple[str, str]] = ()  # the symbols and values on the way
    last_step: Step | None = None
    advice: str | None = None  # what to type to use a convention


class Trial(NamedTuple):
    """What one slip, or two together, would give."""

    causes: tuple[str, ...]
    nature: Nature
    value: float
    working: Callable[[], Working]  # put into words only if it is named
    is_usual: bool = True


class Explanation(NamedTuple):
    causes: tuple[str, ...]  # all that have this working
    nature: Nature
    value: float
    working: Working


class Target(NamedTuple):
    """What an answer is checked against."""

    name: str
    right: float
    unit: str = ""
    rounding_room: float = 0.0  # how far figures of four places can move it
    impossible: str | None = None  # why no sum could give the answer, if that is so
    exact: float | None = None  # if `right` is the z-table's figure
    table_rows: Sequence[float] = ()  # for an N: those of a printed table around it


class Fit(NamedTuple):
    """A value of one input that would make an answer right."""

    key: str
    value: float
    remark: str = ""  # if the value is a telling one


class Check(NamedTuple):
    answer: Answer
    target: Target
    verdict: Verdict
    explanations: Sequence[Explanation] = ()
    close_to: Explanation | None = None  # a convention that nearly gives the answer
    may_be_chance: bool = False
    fits: Sequence[Fit] = ()

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.explanations for name in each.causes))


def judge(
    answer: Answer, target: Target, singles: Iterable[Trial], pairs: Iterable[Trial] = ()
) -> Check:
    typed = answer.number
    if typed.fits(target.right):
        return Check(answer, target, "correct")
    if target.exact is not None and typed.fits(target.exact):
        return Check(answer, target._replace(right=target.exact, exact=None), "correct")
    trials = [each for each in singles if not isclose(each.value, target.right)]
    may_be_chance = _odds_of_chance(trials, typed) > _LIKELY_BY_CHANCE
    named = _credible([each for each in trials if typed.fits(each.value)], typed)
    if may_be_chance and not any(each.is_usual or each.nature == "convention" for each in named):
        named = []
    short = cut(target.right, typed.places)
    is_cut = typed.digits >= FEWEST_DIGITS and typed.fits(short)
    if is_cut:  # which is simpler than any other habit
        working = partial(Working, "Cutting the exact value short, rather than rounding it,")
        named = [each for each in named if each.nature == "convention"]
        named.append(Trial((ANSWER_CUT,), "habit", short, working))
    could_be_rounding = abs(typed.value - target.right) <= target.rounding_room + typed.unit / 2
    if not (named or could_be_rounding) and typed.digits >= _DIGITS_FOR_A_PAIR:
        paired = list(pairs)
        if _odds_of_chance(paired, typed) <= _MOST_ODDS_FOR_A_PAIR:
            named = [each for each in paired if typed.fits(each.value)]
    is_rounding = could_be_rounding or any(each.nature == "habit" for each in named)
    verdict: Verdict = "rounding" if is_rounding and not target.impossible else "wrong"
    close_to = None if named or is_rounding else _close_convention(trials, typed, target)
    return Check(answer, target, verdict, _explained(named), close_to, may_be_chance and not is_cut)


def _odds_of_chance(trials: list[Trial], typed: TypedNumber) -> float:
    """That an answer like this one would hit some trial's value by luck."""
    room = _NEAR * abs(typed.value)
    near = {
        f"{each.value:.{max(typed.places, 0)}f}"
        for each in trials
        if abs(each.value - typed.value) <= room
    }
    return max(len(near), 1) * typed.unit / (2 * room) if room else 1.0


def _credible(fits: list[Trial], typed: TypedNumber) -> list[Trial]:
    """Of the trials that give the answer, those that are fair to name, conventions first."""

    def is_drastic(trial: Trial) -> bool:
        return trial.nature == "mistake" or trial.causes[0] in _COARSE_HABITS

    if any(each.causes == ("weeks-52",) for each in fits):  # who counts weeks does not count days
        fits = [each for each in fits if not each.causes[0].startswith("year-")]
    if typed.digits < FEWEST_DIGITS:
        habits = [each for each in fits if each.nature == "habit" and not is_drastic(each)]
        return habits or [each for each in fits if each.nature == "convention" and typed.digits > 1]
    if any(each.nature == "convention" for each in fits):  # then nobody is to be blamed
        return [each for each in fits if not is_drastic(each)]
    return fits


def _close_convention(
    trials: list[Trial], typed: TypedNumber, target: Target
) -> Explanation | None:
    def distance(trial: Trial) -> float:
        return abs(trial.value - typed.value)

    close = [
        each
        for each in trials
        if each.nature == "convention" and distance(each) <= _CLOSE * abs(each.value)
    ]
    if not close or distance(nearest := min(close, key=distance)) >= abs(
        target.right - typed.value
    ):
        return None
    if any(abs(row - typed.value) <= _CLOSE * row for row in target.table_rows):
        return None
    return _explained([nearest])[0]


def _explained(trials: list[Trial]) -> list[Explanation]:
    """One for each working: the first way of making each slip, and slips that are alike as one."""
    firsts = {trial.causes: trial for trial in reversed(trials)}
    merged: dict[object, Explanation] = {}
    for causes in dict.fromkeys(trial.causes for trial in trials):
        _, nature, value, describe, _ = firsts[causes]
        working = describe()
        shown = (
            nature,
            f"{value:.10g}",
            working.last_step.substituted if working.last_step else "",
        )
        same = merged.get(shown, Explanation((), nature, value, working))
        merged[shown] = same._replace(causes=tuple(dict.fromkeys((*same.causes, *causes))))
    return list(merged.values())


def find_first_wrong(checks: Sequence[Check], order: Sequence[str]) -> Check | None:
    """Among several. `order` has the keys in the order of the working; others come after."""

    def place(check: Check) -> tuple[bool, int]:
        key = check.answer.key
        return check.verdict != "wrong", order.index(key) if key in order else len(order)

    off = [each for each in checks if each.verdict != "correct"]
    return min(off, key=place) if off and len(checks) > 1 else None


def explain_impossible(key: str, value: float) -> str | None:
    """Why a result of this kind cannot have the value, if it cannot."""
    if key in ("price", "european", "black_scholes", "pv_strike", "prepaid_forward") and value < 0:
        return "A price is never negative."
    if key in ("gamma", "vega", "iv") and value < 0:
        return f"An option's {'vol' if key == 'iv' else key} is never negative."
    if (key.startswith(("N(", "prob")) or key == "p") and not 0 <= value <= 1:
        return "A probability is always between 0 and 1."
    return None


def side_and_key(
    answer: Answer, sides: Sequence[Side], of_both: Collection[str]
) -> tuple[Side, str]:
    """Whose result an answer is, and which. `of_both` are the keys that the sides share."""
    if answer.key in SIDES:
        return "call" if answer.key == "call" else "put", "price"
    if answer.key.startswith("N("):
        return "put" if "-" in answer.key else "call", answer.key
    if len(sides) > 1 and answer.key not in of_both:
        raise InputError(
            "--check needs to know which side your answer is for. Add --call or --put."
        )
    return sides[0], answer.key
