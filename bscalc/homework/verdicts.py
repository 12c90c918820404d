"""What is known about a checked answer."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple

from bscalc.homework.lines import Step
from bscalc.homework.slips import Nature, Slip
from bscalc.problem.typed import Answer

Recipe = tuple[Slip, ...]  # in the order in which they are made
Verdict = Literal["correct", "rounding", "wrong"]

FOUR_PLACES = 0.00005  # the most that rounding a figure to four places can change it
FEWEST_DIGITS = 3  # to name a mistake


class Working(NamedTuple):
    """A sum as it was redone."""

    wording: str  # completes "... would give 6.20"
    used: Sequence[tuple[str, str]] = ()  # the symbols and values on the way
    last_step: Step | None = None
    advice: str | None = None  # what to type to use a convention


class Explanation(NamedTuple):
    causes: tuple[str, ...]  # all that have this working
    nature: Nature
    value: float
    working: Working


class Candidate(NamedTuple):
    """What one slip, or two together, would give."""

    causes: tuple[str, ...]
    nature: Nature
    value: float
    working: Callable[[], Working]  # put into words only if it is named
    is_usual: bool = True
    recipe: Recipe = ()

    @property
    def explanation(self) -> Explanation:
        return Explanation(self.causes, self.nature, self.value, self.working())


class Milestone(NamedTuple):
    """The exact value of a step on the way to an answer."""

    symbol: str
    value: float
    key: str | None = None  # its name for --check, if it has one


class Target(NamedTuple):
    """What an answer is checked against."""

    name: str
    right: float
    unit: str = ""
    rounding_room: float = 0.0  # how far figures of four places can move it
    leeway: float = 0.0  # how far off it may be and yet be no error, whatever its places
    impossible: str | None = None  # why no sum could give the answer, if that is so
    exact: float | None = None  # if `right` is the z-table's figure
    table_rows: Sequence[float] = ()  # for an N: those of a printed table around it
    milestones: Sequence[Milestone] = ()
    step: str = ""  # its name in a method
    is_a_result: bool = True  # such as a price or a Greek, and not a step on the way
    # What it may be, if the working is done with these slips.
    redo: Callable[[Recipe], list[float]] = lambda recipe: []

    @property
    def is_an_answer(self) -> bool:
        """Whether a whole sum lies behind it, and not just a figure or two."""
        return self.is_a_result or bool(self.rounding_room)


class Fit(NamedTuple):
    """A value of one input that would make an answer right."""

    key: str
    value: float
    remark: str = ""  # if the value points to a slip, as in "the strike"


class Rescaled(NamedTuple):
    """The exact value of a Greek, in the unit that an answer seems to be in."""

    factor: float  # 100 or 365, or 1 over that
    value: float
    unit: str  # if that unit has a name


class Drift(NamedTuple):
    """The step whose rounding did most to move a figure."""

    step: str  # which is the figure's own, if no earlier one that was typed did as much
    row: float | None = None  # of a printed table, if the step is an N that was read there


class Check(NamedTuple):
    answer: Answer
    target: Target
    verdict: Verdict
    named: Sequence[Candidate] = ()  # the slips that give the answer, and are fair to name
    close_to: Candidate | None = None  # a convention that nearly gives the answer
    is_guess: bool = False  # those could well be chance
    fits: Sequence[Fit] = ()
    rescaled: Rescaled | None = None
    other_unit: Candidate | None = None  # for a Greek. Once it is marked, only if it is in that
    convention: Candidate | None = None  # that unit, or one that gives all the student's figures
    drift: Drift | None = None  # for the last figure
    follows: bool = False  # from the student's own earlier figures
    own_value: float | None = None  # what those give
    assumed: Mapping[str, str] = {}  # the coarse figures without which it would be an error
    place: int = 0  # in the order of the working

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.explanations for name in each.causes))

    @property
    def is_error(self) -> bool:
        return self.verdict == "wrong" and not self.follows

    @property
    def exact(self) -> float:
        return self.target.right if self.target.exact is None else self.target.exact

    @property
    def explanations(self) -> list[Explanation]:
        """One for each working: the first way to make each slip, and like slips as one."""
        firsts: dict[tuple[str, ...], Candidate] = {}
        for each in self.named:
            firsts.setdefault(each.causes, each)
        merged: dict[object, Explanation] = {}
        for new in (each.explanation for each in firsts.values()):
            last_line = new.working.last_step.substituted if new.working.last_step else ""
            look = (new.nature, f"{new.value:.10g}", last_line)
            same = merged.get(look, new)
            merged[look] = same._replace(causes=tuple(dict.fromkeys((*same.causes, *new.causes))))
        return list(merged.values())
