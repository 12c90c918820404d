"""An answer against a tree, which is grown again with each slip."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from bscalc.commands.tree.results import MOVES, Tree, grow_tree
from bscalc.commands.tree.specification import TreeSpec, choose_lattice
from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.homework.attempts import Attempt, right_attempt, rounded
from bscalc.homework.checks import make_target, try_slips
from bscalc.homework.fits import add_fits
from bscalc.homework.slips import LIKELIEST, Slip, list_input_slips
from bscalc.homework.verdicts import FOUR_PLACES, Check, judge, side_and_key
from bscalc.numerical.lattice import Lattice
from bscalc.problem.model import Problem
from bscalc.problem.typed import Answer

_QUICK = 200  # steps: on a larger tree, only the likeliest slips are tried
_BY_HAND = 12  # steps: nobody works a larger tree to four places

Change = Callable[[Lattice], Lattice]


@dataclass(frozen=True)
class OnATree:
    """The method of an attempt that is worked on a tree, perhaps with a change to its moves."""

    spec: TreeSpec
    trees: Mapping[Side, Tree]  # the right ones, which are already grown
    change: Change = lambda lattice: lattice

    def __call__(self, problem: Problem, side: Side, key: str) -> float | None:
        right = self.spec
        shape = right.shape._replace(steps=right.lattice.steps, method=right.lattice.method)
        spec = TreeSpec(
            problem, right.shape, self.change(choose_lattice(problem.option, shape, [side])[0])
        )
        is_grown = spec == right and side in self.trees
        return (self.trees[side] if is_grown else grow_tree(spec, side)).values[key]


def check_tree(spec: TreeSpec, trees: Mapping[Side, Tree], answer: Answer, raw: bool) -> Check:
    side, key = side_and_key(answer, list(trees), MOVES)
    right = right_attempt(spec.problem, side, key, raw)._replace(method=OnATree(spec, trees))
    exact = right.value
    if exact is None:
        raise InputError(f"{key} has no value on this tree, so there is nothing to check against.")
    slips = list_input_slips(is_slow=spec.lattice.steps > _QUICK)
    if spec.shape.step_rate is not None:  # which no way of quoting a rate or a time can touch
        slips = [each for each in slips if each.cause in LIKELIEST]
    if spec.lattice.steps <= _QUICK:
        slips += TREE_SLIPS
    room = 0.0
    for change in _nudges(spec):
        with suppress(InputError):
            room += abs((_changed(change, right).value or exact) - exact)
    target = make_target(right, answer, exact, raw)._replace(rounding_room=room)
    verdict = judge(answer, target, try_slips([(each,) for each in slips], right))
    return (
        add_fits(verdict, right, raw)
        if spec.lattice.steps <= _BY_HAND and spec.shape.step_rate is None
        else verdict
    )


def _changed(change: Change, attempt: Attempt) -> Attempt:
    assert isinstance(attempt.method, OnATree)
    return attempt._replace(method=replace(attempt.method, change=change))


def _with_moves(u: float, d: float, tree: Lattice) -> Lattice:
    growth = tree.p * tree.u + (1 - tree.p) * tree.d
    return tree._replace(u=u, d=d, p=(growth - d) / (u - d))


def _p_rounded(places: int, tree: Lattice) -> Lattice:
    return tree._replace(p=rounded(tree.p, places))


def _moves_rounded(places: int, tree: Lattice) -> Lattice:
    return _with_moves(rounded(tree.u, places), rounded(tree.d, places), tree)


TREE_SLIPS = [
    Slip(
        "p-swapped",
        "Giving the move up the chance 1 - p, and the move down p,",
        partial(_changed, lambda tree: tree._replace(p=1 - tree.p)),
    ),
    Slip(
        "undiscounted",
        "Leaving out the discounting at each step",
        partial(_changed, lambda tree: tree._replace(discount=1.0)),
    ),
    *(
        Slip(
            cause,
            f"Rounding {what} to {words} places",
            partial(_changed, partial(change, places)),
            "habit",
        )
        for cause, what, change in (
            ("p-rounded", "p", _p_rounded),
            ("moves-rounded", "u and d", _moves_rounded),
        )
        for places, words in ((2, "two"), (3, "three"))
    ),
]


def _nudges(spec: TreeSpec) -> Iterator[Change]:
    """What rounding one of the tree's numbers to four places could do to it."""
    _, steps, _, u, d, p, discount = spec.lattice
    if steps > _BY_HAND:
        return
    yield lambda tree: tree._replace(p=min(p + FOUR_PLACES, 1.0))
    yield lambda tree: tree._replace(discount=discount + FOUR_PLACES)
    if u - d > 100 * FOUR_PLACES:
        yield lambda tree: tree._replace(p=min(p + FOUR_PLACES / (u - d), 1.0))  # from the growth
        if not spec.shape.moves:
            yield partial(_with_moves, u + FOUR_PLACES, d)
            yield partial(_with_moves, u, d - FOUR_PLACES)
