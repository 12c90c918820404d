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
from bscalc.homework.checks import try_slips
from bscalc.homework.fits import find_fits, find_other_scale
from bscalc.homework.judging import judge
from bscalc.homework.slips import LIKELIEST, Slip, list_input_slips
from bscalc.homework.targets import find_side_and_key, make_target
from bscalc.homework.verdicts import FOUR_PLACES, Check, Milestone, Route, Settle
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
    side, key = find_side_and_key(answer, list(trees), MOVES)
    right = right_attempt(spec.problem, side, key, raw)._replace(method=OnATree(spec, trees))
    exact = right.value
    if exact is None:
        raise InputError(f"{key} has no value on this tree, so there is nothing to check against.")
    room = 0.0
    for change in _list_nudges(spec):
        with suppress(InputError):
            room += abs((_change_tree(change, right).value or exact) - exact)
    target = make_target(right, answer, exact, raw)._replace(
        rounding_room=room,
        milestones=_list_milestones(spec.lattice, key),
        routes=_list_routes(spec.lattice, right),
    )
    judged = judge(answer, target, try_slips([(each,) for each in _choose_slips(spec)], right))
    has_fits = spec.lattice.steps <= _BY_HAND and spec.shape.step_rate is None
    return judged._replace(
        fits=find_fits(judged, right, raw) if has_fits else [],
        rescaled=find_other_scale(judged, right, raw),
    )


def _choose_slips(spec: TreeSpec) -> list[Slip]:
    is_slow = spec.lattice.steps > _QUICK
    slips = list_input_slips(is_slow)
    if spec.shape.step_rate is not None:  # which no way of quoting a rate or a time can touch
        slips = [each for each in slips if each.cause in LIKELIEST]
    return slips if is_slow else slips + TREE_SLIPS


def _list_milestones(tree: Lattice, key: str) -> list[Milestone]:
    up, down, chance = (Milestone(name, getattr(tree, name), name) for name in MOVES)
    growth = Milestone("growth in a step", _find_growth(tree))
    discount = Milestone("discount in a step", tree.discount)
    by_key = {"u": [], "d": [up], "p": [up, down, growth], "black_scholes": []}
    return by_key.get(key, [up, down, chance, discount])


def _list_routes(tree: Lattice, right: Attempt) -> list[Route]:
    """Return the proper ways to work a tree. Its d may come from its u, as in d = 1/u, or not."""

    def work(d_is_from_u: bool, settle: Settle) -> float | None:
        u = settle("u", tree.u)
        d = settle("d", tree.u * tree.d / u if d_is_from_u else tree.d)
        p = settle("p", (settle("growth", _find_growth(tree)) - d) / (u - d))
        own = tree._replace(u=u, d=d, p=p, discount=settle("discount", tree.discount))
        value = _change_tree(lambda _: own, right).value
        if value is None or right.key in MOVES:
            return value
        return value + sum(settle(f"values at step {step}", 0.0) for step in range(tree.steps))

    return [partial(work, each) for each in (True, False)] if tree.steps <= _BY_HAND else []


def _find_growth(tree: Lattice) -> float:
    return tree.p * tree.u + (1 - tree.p) * tree.d


def _change_tree(change: Change, attempt: Attempt) -> Attempt:
    assert isinstance(attempt.method, OnATree)
    return attempt._replace(method=replace(attempt.method, change=change))


def _with_moves(u: float, d: float, tree: Lattice) -> Lattice:
    return tree._replace(u=u, d=d, p=(_find_growth(tree) - d) / (u - d))


def _p_rounded(places: int, tree: Lattice) -> Lattice:
    return tree._replace(p=rounded(tree.p, places))


def _moves_rounded(places: int, tree: Lattice) -> Lattice:
    return _with_moves(rounded(tree.u, places), rounded(tree.d, places), tree)


TREE_SLIPS = [
    Slip(
        "p-swapped",
        "Giving the move up the chance 1 - p, and the move down p,",
        partial(_change_tree, lambda tree: tree._replace(p=1 - tree.p)),
    ),
    Slip(
        "undiscounted",
        "Leaving out the discounting at each step",
        partial(_change_tree, lambda tree: tree._replace(discount=1.0)),
    ),
    *(
        Slip(
            cause,
            f"Rounding {what} to {words} places",
            partial(_change_tree, partial(change, places)),
            "habit",
        )
        for cause, what, change in (
            ("p-rounded", "p", _p_rounded),
            ("moves-rounded", "u and d", _moves_rounded),
        )
        for places, words in ((2, "two"), (3, "three"))
    ),
]


def _list_nudges(spec: TreeSpec) -> Iterator[Change]:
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
