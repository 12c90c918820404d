"""A line of working, and a formula with its numbers put in."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Step(NamedTuple):
    name: str  # its key in JSON
    symbol: str
    formula: str
    substituted: str
    value: float | None  # None where there is no finite value


class Section(NamedTuple):
    heading: str
    steps: list[Step]
    legend: Sequence[str] = ()  # what the symbols that it brings in stand for
    is_shown: bool = True  # else it says nothing to a reader, and is kept only for JSON


def step(
    name: str, symbol: str, formula: str, numbers: Mapping[str, str], value: float | None
) -> Step:
    return Step(name, symbol, formula, substituted(formula, numbers), value)


def substituted(formula: str, numbers: Mapping[str, str]) -> str:
    """A key of `numbers` may be a whole expression, which is then put in as one number."""

    def number(match: re.Match[str]) -> str:
        text = numbers.get(match[0], match[0])
        alone = match.start() == 0 or formula[match.start() - 1] == "("
        needs_brackets = not alone or formula[match.end() :].startswith("²")
        return f"({text})" if text.startswith("-") and needs_brackets else text

    expressions = sorted((key for key in numbers if not key.isidentifier()), key=len, reverse=True)
    return re.sub(
        "|".join([*map(re.escape, expressions), r"[A-Za-z][A-Za-z0-9]*|σ"]), number, formula
    )
