"""What is known about a checked answer."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from bscalc.homework.lines import Step
from bscalc.problem.typed import Answer

Nature = Literal["convention", "habit", "mistake"]
Verdict = Literal["correct", "rounding", "wrong"]

FOUR_PLACES = 0.00005  # the most that rounding a figure to four places can change it
FEWEST_DIGITS = 3  # to name a mistake

# Given a step's name and what the sum so far makes it, returns the figure to go on with.
Settle = Callable[[str, float], float]
# One proper way to work a result, which passes each step on the way through `Settle`.
Route = Callable[[Settle], float | None]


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
    impossible: str | None = None  # why no sum could give the answer, if that is so
    exact: float | None = None  # if `right` is the z-table's figure
    table_rows: Sequence[float] = ()  # for an N: those of a printed table around it
    milestones: Sequence[Milestone] = ()
    routes: Sequence[Route] = ()
    step: str = ""  # what the routes of later results call it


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


class Check(NamedTuple):
    answer: Answer
    target: Target
    verdict: Verdict
    explanations: Sequence[Explanation] = ()
    close_to: Explanation | None = None  # a convention that nearly gives the answer
    is_guess: bool = False  # the explanations, or `close_to`, could well be chance
    fits: Sequence[Fit] = ()
    rescaled: Rescaled | None = None
    follows: bool = False  # from the student's own earlier figures
    own_value: float | None = None  # what those give instead, if one of them is wrong too

    @property
    def causes(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.explanations for name in each.causes))

    @property
    def is_new_error(self) -> bool:
        return self.verdict != "correct" and not self.follows
