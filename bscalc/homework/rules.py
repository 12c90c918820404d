"""A method as a list of steps: each with its name, the steps that it comes from, and how."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Literal, NamedTuple

# What sort of figure a step is, which says how a student may shorten it.
Kind = Literal[
    "given",  # an input, or another figure that is used as it is
    "days",  # to expiry
    "time",
    "inner",  # a part of a larger sum, as the top of d1 is
    "stdev",
    "ratio",
    "row",  # the d at which a table is read
    "area",  # what it gives there
    "money",
    "discount",  # the factor for the strike, or for a step of a tree
    "factor",  # any other, as e^(-qT) is
]


class Rule(NamedTuple):
    kind: Kind
    sources: Sequence[str]
    how: Callable[..., float]  # given the figure of each source
    symbol: str = ""  # what a student calls it, if that is not its name


# In the order of the working. A step's name is that of --explain, and is what --check takes. One
# that --explain does not print starts with _.
Method = dict[str, Rule]


def constant(value: float, kind: Kind = "given", symbol: str = "") -> Rule:
    return Rule(kind, (), lambda: value, symbol)


def list_names(method: Method) -> list[str]:
    return [name for name in method if not name.startswith("_")]


def trace(method: Method, step: str, known: Collection[str] = ()) -> list[str]:
    """Return the steps that lead to this one, and then it. Go no further back than those known."""
    needed = set(method[step].sources)
    for name in reversed(method):
        if name in needed and name not in known:
            needed.update(method[name].sources)
    return [*(name for name in method if name in needed), step]


def list_ways_to(step: str, methods: Sequence[Method]) -> list[Method]:
    """Return the methods that have this step, but only the first of those that reach it alike."""
    ways: list[Method] = []
    for method in (each for each in methods if step in each):
        path = trace(method, step)
        if not any(all(way.get(name) == method[name] for name in path) for way in ways):
            ways.append(method)
    return ways


def work_out(
    method: Method,
    path: Sequence[str],
    known: Mapping[str, float],
    go_on: Callable[[str, float], float] = lambda name, value: value,
) -> float:
    """Work the steps of a path, and return the last. `go_on` gives the figure that is carried on
    from each of the others."""
    figures, value = dict(known), 0.0
    for name in path:
        if name not in known:
            rule = method[name]
            value = rule.how(*[figures[each] for each in rule.sources])
            figures[name] = go_on(name, value)
    return value
