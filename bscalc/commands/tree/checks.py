"""An answer against a tree, which is grown again with each slip."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from bscalc.commands.tree.results import MOVES, Tree, grown
from bscalc.commands.tree.setting import TreeProblem
from bscalc.core.errors import InputError
from bscalc.core.option import Side, exercisable, other_side
from bscalc.given.typed import Answer
from bscalc.homework.verdicts import (
    FOUR_PLACES,
    Check,
    Target,
    Trial,
    Working,
    impossible,
    judged,
    side_and_key,
)
from bscalc.results.values import scaled
from bscalc.text.figures import trimmed

_QUICK = 200  # steps: in a larger tree, only the slip that costs nothing is tried
_BY_HAND = 12  # steps: nobody works a larger tree to four places


def check_tree(
    setting: TreeProblem, trees: Mapping[Side, Tree], answer: Answer, raw: bool
) -> Check:
    side, key = side_and_key(answer, list(trees), MOVES)

    def value_on(other: TreeProblem, its_side: Side = side) -> float | None:
        with suppress(InputError):
            return scaled(grown(other, its_side).values, raw)[key]
        return None

    tree = trees.get(side) or grown(setting, side)
    right = scaled(tree.values, raw)[key]
    if right is None:
        raise InputError(f"{key} has no value on this tree, so there is nothing to check against.")
    trials, reach = [], 0.0
    if setting.lattice.steps <= _QUICK:
        for cause, wording, slipped, slipped_side in tree_slips(setting, side):
            if (value := value_on(slipped, slipped_side)) is not None:
                trials.append(Trial((cause,), "mistake", value, partial(Working, wording)))
        reach = sum(abs((value_on(each) or right) - right) for each in _nudged(setting))
    elif key == "price":
        cause, wording, *_ = next(tree_slips(setting, side))
        trials.append(
            Trial((cause,), "mistake", tree.values["european"] or 0.0, partial(Working, wording))
        )
    if key == "theta":
        other, per = ("leave out --raw", "day") if raw else ("add --raw", "year")
        working = partial(Working, f"Quoting it as the change per {per}", advice=other)
        trials.insert(
            0,
            Trial(
                ("greek-scale",), "convention", scaled(tree.values, not raw)[key] or 0.0, working
            ),
        )
    name = f"{side} price" if key == "price" else key
    return judged(
        answer, Target(name, right, "", reach, impossible(key, answer.number.value)), trials
    )


def tree_slips(setting: TreeProblem, side: Side) -> Iterator[tuple[str, str, TreeProblem, Side]]:
    """Each cause, its wording, and the tree and side that it leads to."""
    problem, lattice = setting.problem, setting.lattice
    european = problem._replace(option=exercisable(problem.option, False))
    yield (
        "european-for-american",
        "Leaving out early exercise",
        setting._replace(problem=european),
        side,
    )
    swapped = _with(setting, p=1 - lattice.p)
    yield (
        "p-swapped",
        f"Giving the move up the chance 1 - p = {trimmed(1 - lattice.p)}",
        swapped,
        side,
    )
    yield (
        "undiscounted",
        "Leaving out the discounting at each step",
        _with(setting, discount=1.0),
        side,
    )
    yield "other-side", f"Working out the {other_side(side)} instead", setting, other_side(side)


def _with(setting: TreeProblem, **changes: Any) -> TreeProblem:
    return setting._replace(lattice=setting.lattice._replace(**changes))


def _nudged(setting: TreeProblem) -> Iterator[TreeProblem]:
    """The trees that rounding one of its numbers to four places could give."""
    _, steps, _, u, d, p, discount = setting.lattice
    if steps > _BY_HAND:
        return
    growth = p * u + (1 - p) * d
    yield _with(setting, p=min(p + FOUR_PLACES, 1.0))
    yield _with(setting, discount=discount + FOUR_PLACES)
    if u - d > 100 * FOUR_PLACES:
        yield _with(setting, p=min(p + FOUR_PLACES / (u - d), 1.0))  # from rounding the growth
        for up, down in () if setting.shape.moves else ((u + FOUR_PLACES, d), (u, d - FOUR_PLACES)):
            yield _with(setting, u=up, d=down, p=(growth - down) / (up - down))
