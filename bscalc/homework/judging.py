"""The verdict on one answer, and the rules against naming a cause that fits only by chance."""

from collections.abc import Iterable, Sequence
from functools import partial
from math import isclose

from bscalc.homework.attempts import cut
from bscalc.homework.verdicts import FEWEST_DIGITS, Candidate, Check, Target, Verdict, Working
from bscalc.problem.typed import Answer, TypedNumber

_DIGITS_FOR_A_PAIR = 5  # there are some hundreds of pairs, against dozens of single causes
# These move a result as far as a mistake does.
_COARSE_HABITS = ("n-two-places", "t-rounded", "p-rounded", "moves-rounded")
ANSWER_CUT = "answer-cut"
_CLOSE = 1e-3
# The odds of a lucky match are taken over a range around the answer. It is narrow beside the exact
# value, where all the errors of rounding crowd together.
_WIDE, _NARROW = 0.05, 0.02
_LIKELY_BY_CHANCE = 0.02
_MOST_ODDS_FOR_A_PAIR = 0.012


def judge(
    answer: Answer, target: Target, singles: Iterable[Candidate], pairs: Iterable[Candidate] = ()
) -> Check:
    typed = answer.number
    if typed.fits(target.right):
        return Check(answer, target, "correct")
    if target.exact is not None and typed.fits(target.exact):
        return Check(answer, target._replace(right=target.exact, exact=None), "correct")

    candidates = [each for each in singles if not isclose(each.value, target.right)]
    named = _name_single_slips(candidates, typed, target)
    could_be_rounding = _could_be_rounding(typed, target)
    if not (named or could_be_rounding) and typed.digits >= _DIGITS_FOR_A_PAIR:
        paired = list(pairs)
        if _odds_of_chance(paired, typed, _WIDE) <= _MOST_ODDS_FOR_A_PAIR:
            named = [each for each in paired if typed.fits(each.value)]

    is_rounding = could_be_rounding or any(each.nature == "habit" for each in named)
    verdict: Verdict = "rounding" if is_rounding and not target.impossible else "wrong"
    if named:
        is_guess = _may_be_chance(named, candidates, typed, target.right)
        return Check(answer, target, verdict, named, is_guess=is_guess)
    close_to = None if is_rounding else _find_close_convention(candidates, typed, target)
    return Check(answer, target, verdict, close_to=close_to, is_guess=close_to is not None)


def _could_be_rounding(typed: TypedNumber, target: Target) -> bool:
    exact = target.right if target.exact is None else target.exact
    room = max(target.rounding_room, target.leeway)
    return typed.fits(target.right, room) or typed.fits(exact, target.leeway)


def _name_single_slips(
    candidates: list[Candidate], typed: TypedNumber, target: Target
) -> list[Candidate]:
    named = _keep_credible([each for each in candidates if typed.fits(each.value)], typed)
    are_all_rare = not any(each.is_usual or each.nature == "convention" for each in named)
    if are_all_rare and _odds_of_chance(candidates, typed, _WIDE) > _LIKELY_BY_CHANCE:
        named = []
    short = cut(target.right, typed.places)
    if typed.digits < FEWEST_DIGITS or not typed.fits(short):
        return named
    # Cutting the answer short is simpler than any other habit or mistake.
    working = partial(Working, "Cutting the exact value short, rather than rounding it,")
    conventions = [each for each in named if each.nature == "convention"]
    return [*conventions, Candidate((ANSWER_CUT,), "habit", short, working)]


def _may_be_chance(
    named: list[Candidate], candidates: list[Candidate], typed: TypedNumber, right: float
) -> bool:
    if all(each.causes == (ANSWER_CUT,) for each in named):  # which anyone can see for themselves
        return False
    reach = _NARROW if isclose(typed.value, right, rel_tol=_WIDE) else _WIDE
    return _odds_of_chance(candidates, typed, reach) > _LIKELY_BY_CHANCE


def _odds_of_chance(candidates: Sequence[Candidate], typed: TypedNumber, reach: float) -> float:
    """Return the odds that an answer within `reach` of this one would hit some trial by luck."""
    room = reach * abs(typed.value)
    near = {
        f"{each.value:.{max(typed.places, 0)}f}"
        for each in candidates
        if abs(each.value - typed.value) <= room
    }
    return max(len(near), 1) * typed.unit / (2 * room) if room else 1.0


def _keep_credible(matches: list[Candidate], typed: TypedNumber) -> list[Candidate]:
    """Of the candidates that give the answer, return those that are fair to name."""
    if any(each.causes == ("weeks-52",) for each in matches):  # who counts weeks counts no days
        matches = [each for each in matches if not each.causes[0].startswith("year-")]
    conventions = [each for each in matches if each.nature == "convention"]
    mild = [
        each
        for each in matches
        if each.nature != "mistake" and each.causes[0] not in _COARSE_HABITS
    ]
    if typed.digits >= FEWEST_DIGITS:
        return mild if conventions else matches  # if a convention will do, nobody is to blame
    habits = [each for each in mild if each.nature == "habit"]
    return habits or (conventions if typed.digits > 1 else [])


def _find_close_convention(
    candidates: list[Candidate], typed: TypedNumber, target: Target
) -> Candidate | None:
    def distance(candidate: Candidate) -> float:
        return abs(candidate.value - typed.value)

    if any(abs(row - typed.value) <= _CLOSE * row for row in target.table_rows):
        return None
    close = [
        each
        for each in candidates
        if each.nature == "convention"
        and distance(each) <= _CLOSE * abs(each.value)
        and distance(each) < abs(target.right - typed.value)
    ]
    return min(close, key=distance, default=None)
