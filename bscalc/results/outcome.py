"""What pricing one option gives, by whatever method."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from bscalc.core.option import Option
from bscalc.core.sensitivities import Values
from bscalc.results.availability import explain_absence
from bscalc.text.messages import Message

T = TypeVar("T")
_MOST_WARNINGS = 2  # enough to show that something is amiss with many options


class Outcome(NamedTuple):
    values: Values  # raw
    is_exercised: bool = False  # whether exercising now is best
    messages: tuple[Message, ...] = ()  # such as that a method fell short of its accuracy

    def number(self, key: str) -> float:
        """Return a result that always has a value, such as the price."""
        value = self.values[key]
        assert value is not None
        return value


def select_results(values: Values, keys: Sequence[str], option: Option) -> Values:
    """Return the values of the keys, with None for a result that the option does not have."""
    for key in keys:
        if key not in values and not explain_absence(key, option):
            raise NotImplementedError(f"the result {key} is declared, but nothing works it out")
    return {key: values.get(key) for key in keys}


def raise_first_error(found: Iterable[T | ValueError]) -> list[T]:
    """Return the outcomes if none of them is an error."""
    outcomes = []
    for each in found:
        if isinstance(each, ValueError):
            raise each
        outcomes.append(each)
    return outcomes


def collect_warnings(found: Iterable[Outcome | ValueError]) -> list[Message]:
    """Return the first few distinct messages of many options."""
    messages = (said for each in found if isinstance(each, Outcome) for said in each.messages)
    return list(dict.fromkeys(messages))[:_MOST_WARNINGS]
