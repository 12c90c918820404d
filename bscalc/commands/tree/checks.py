"""An answer against a tree, which is grown again with each slip."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from bscalc.commands.tree.methods import BY_HAND, list_tree_methods
from bscalc.commands.tree.results import MOVES, TREE_KEYS, Tree, grow_tree
from bscalc.commands.tree.specification import TreeSpec, choose_lattice
from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.homework.attempts import Attempt, right_attempt, rounded
from bscalc.homework.checks import add_leads, try_slips
from bscalc.homework.follow_through import mark_steps
from bscalc.homework.judging import judge
from bscalc.homework.rules import Method, Rule, list_names, trace, work_out
from bscalc.homework.slips import LIKELIEST, Slip, list_input_slips
from bscalc.homework.targets import find_side_and_key, make_target, require_known
from bscalc.homework.verdicts import FOUR_PLACES, Check, Milestone
from bscalc.numerical.lattice import Lattice
from bscalc.problem.model import Problem
from bscalc.problem.typed import Answer

_QUICK = 200  # steps: on a larger tree, only the likeliest slips are tried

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
        lattice, _ = choose_lattice(problem.option, shape, [side])
        spec = TreeSpec(problem, right.shape, self.change(lattice))
        if key not in TREE_KEYS:
            return _work_step(spec, re.sub("^(call|put)", side, key))
        is_grown = spec == right and side in self.trees
        return (self.trees[side] if is_grown else grow_tree(spec, side)).values[key]


def _work_step(spec: TreeSpec, name: str) -> float | None:
    """Work a step from the moves that the tree has, which a slip may have changed."""
    method, lattice = list_tree_methods(spec)[0], spec.lattice
    if name not in method:  # as when early exercise is left out
        return None
    known = {"u": lattice.u, "d": lattice.d, "p": lattice.p, "_discount": lattice.discount}
    return work_out(method, trace(method, name, known), known)


def check_trees(
    spec: TreeSpec, trees: Mapping[Side, Tree], answers: Sequence[Answer], raw: bool
) -> list[Check]:
    methods, checks, results = list_tree_methods(spec), [], Method()
    known = [key for tree in trees.values() for key, x in tree.values.items() if x is not None]
    for answer in answers:
        if answer.key == "iv":
            answer = answer._replace(key="vol")
        if answer.key not in TREE_KEYS:
            require_known(answer, list_names(methods[0]), [*known, *SIDES])
        side, key = _find_side_and_key(answer, list(trees))
        is_raw = raw != answer.is_in_other_unit
        right = right_attempt(spec.problem, side, key, is_raw)._replace(method=OnATree(spec, trees))
        checks.append(_check_tree(spec, right, answer, is_raw))
        step = checks[-1].target.step
        if step not in methods[0] and spec.lattice.steps <= BY_HAND:
            results[step] = _make_result_rule(spec, right)
    return mark_steps(checks, [each | results for each in methods])


def _find_side_and_key(answer: Answer, sides: Sequence[Side]) -> tuple[Side, str]:
    for side in SIDES:
        if answer.key.startswith(f"{side}_"):
            return side, answer.key
    return find_side_and_key(answer, sides, answer.key in MOVES or answer.key not in TREE_KEYS)


def _make_result_rule(spec: TreeSpec, right: Attempt) -> Rule:
    """Delta comes from the first two nodes, and any other result from a tree with those moves."""

    def regrow(u: float, d: float, p: float, discount: float) -> float:
        if not (0 <= p <= 1 and 0 < d <= u):
            raise ValueError
        own = spec.lattice._replace(u=u, d=d, p=p, discount=discount)
        return _change_tree(lambda _: own, right).value or 0.0

    if right.key == "delta" and abs(right.value or 0.0) != 1:  # which it is if exercised now
        nodes = [f"{right.side}_u", f"{right.side}_d", "price_u", "price_d"]
        return Rule("ratio", nodes, lambda up, down, high, low: (up - down) / (high - low))
    return Rule("given", [*MOVES, "_discount"], regrow)


def _check_tree(spec: TreeSpec, right: Attempt, answer: Answer, raw: bool) -> Check:
    side, key = right.side, right.key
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
        step={"price": f"{side}_today", "shares": f"{side}_shares", "bond": f"{side}_bond"}.get(
            key, key
        ),
        is_a_result=key in TREE_KEYS and key not in MOVES,
    )
    judged = judge(answer, target, try_slips([(each,) for each in _choose_slips(spec)], right))
    has_fits = spec.lattice.steps <= BY_HAND and spec.shape.step_rate is None
    return add_leads(judged, right, raw, has_fits)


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
    if key.startswith(("price_", "1-p")):
        return [chance] if key == "1-p" else [up, down]
    is_a_value = key in TREE_KEYS or key.startswith(SIDES)
    return by_key.get(key, [up, down, chance, discount] if is_a_value else [])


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
    if steps > BY_HAND:
        return
    yield lambda tree: tree._replace(p=min(p + FOUR_PLACES, 1.0))
    yield lambda tree: tree._replace(discount=discount + FOUR_PLACES)
    if u - d > 100 * FOUR_PLACES:
        yield lambda tree: tree._replace(p=min(p + FOUR_PLACES / (u - d), 1.0))  # from the growth
        if not spec.shape.moves:
            yield partial(_with_moves, u + FOUR_PLACES, d)
            yield partial(_with_moves, u, d - FOUR_PLACES)
