"""One question asked for many cases, in which one or two inputs vary."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import DAYS_PER_YEAR, Side
from bscalc.core.sensitivities import Values
from bscalc.problem.assembly import Inputs, make_problem
from bscalc.problem.model import Problem
from bscalc.problem.times import DAYS, Span
from bscalc.problem.typed import TypedNumber
from bscalc.results.compute import compute_outcomes
from bscalc.results.outcome import Outcome
from bscalc.text.figures import echoed

if TYPE_CHECKING:
    from bscalc.numerical.american.method import Purpose

T = TypeVar("T")
Case = dict[str, Any]  # the value of each input that varies, by its key

_AT_ONCE = 128  # cases: enough to share the grid's sweeps, and few enough to show progress


class Varied(NamedTuple):
    """An input, and the values that it takes."""

    key: str  # spot, strike, vol, rate, days or price
    values: Sequence[Any]  # as that input's parser gives them

    @property
    def slot(self) -> str:
        return "time" if self.key == "days" else self.key


class Trial(NamedTuple):
    """One side of one case."""

    inputs: Inputs
    problem: Problem
    side: Side


class Record(NamedTuple):
    """The results of one side of one case, as they are shown."""

    inputs: dict[str, float]
    side: Side | None
    values: Values
    error: str = ""  # why it has none, if it failed

    @property
    def is_empty(self) -> bool:
        return bool(self.values) and all(each is None for each in self.values.values())


Evaluate = Callable[[Sequence[Trial]], list[Outcome | ValueError]]


def list_cases(varied: Sequence[Varied]) -> list[Case]:
    """Return every combination of the values. The first input changes slowest."""
    keys = [each.key for each in varied]
    combinations = product(*(each.values for each in varied))
    return [dict(zip(keys, values, strict=True)) for values in combinations]


def as_number(value: Any, spot: float = 1.0) -> float:
    """Return an input as a record shows it: a time in days, and a price in money."""
    if isinstance(value, TypedNumber) and value.percent:
        return float(echoed(value.in_money(spot).value))
    if isinstance(value, Span) and value.unit == DAYS:
        return value.length + 0.0
    if isinstance(value, Span):
        return round(value.years * DAYS_PER_YEAR, 10) + 0.0
    return float(value.value if isinstance(value, TypedNumber) else value)


def apply_case(inputs: Inputs, case: Mapping[str, Any]) -> Inputs:
    """Return the inputs that a single command would have for this case."""
    changed = {**inputs, **{Varied(key, ()).slot: value for key, value in case.items()}}
    if "vol" in case:
        changed.pop("variance", None)
    return cast(Inputs, changed)


def in_batches(items: Sequence[T], on_progress: Callable[[float], None]) -> Iterator[Sequence[T]]:
    for start in range(0, len(items), _AT_ONCE):
        yield items[start : start + _AT_ONCE]
        on_progress(min((start + _AT_ONCE) / len(items), 1.0))


def evaluate_cases(
    inputs: Inputs, cases: Sequence[Case], sides: Sequence[Side], evaluate: Evaluate
) -> list[Outcome | ValueError]:
    """Return an outcome for each case and side. A case that is no option gets its error."""
    trials: list[Trial | ValueError] = []
    for case in cases:
        own = apply_case(inputs, case)
        try:
            problem = make_problem(own)
            trials += [Trial(own, problem, side) for side in sides]
        except (InputError, OverflowError) as error:
            fault = error if isinstance(error, InputError) else InputError(OVERFLOW)
            trials += [fault] * len(sides)
    found = iter(evaluate([each for each in trials if isinstance(each, Trial)]))
    return [next(found) if isinstance(each, Trial) else each for each in trials]


def price_trials(
    keys: Sequence[str], purpose: "Purpose", trials: Sequence[Trial]
) -> list[Outcome | ValueError]:
    return compute_outcomes([(each.problem.option, each.side) for each in trials], keys, purpose)
