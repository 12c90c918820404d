"""A binomial tree as it is set, and the choice of one where it is not."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import exp, log1p
from typing import NamedTuple

from bscalc.core.errors import OVERFLOW, InputError
from bscalc.core.option import AmericanOption, Option, Side
from bscalc.numerical.lattice import METHODS, MOST_STEPS, Lattice, choose_steps, make_lattice
from bscalc.numerical.market import Market, make_market
from bscalc.problem.assembly import CARRIES, Inputs, make_problem
from bscalc.problem.model import PRICING, Problem, require_escrowed
from bscalc.problem.times import YEARS, Span
from bscalc.text.figures import echoed, trimmed
from bscalc.text.messages import Message, note


class Move(NamedTuple):
    flag: str
    size: float  # a factor, unless it `is_price`
    is_price: bool = False


class TreeShape(NamedTuple):
    """What was said of the tree. None stands for nothing."""

    steps: int | None
    method: str | None
    moves: tuple[Move, Move | None] | None  # up and down, in place of the vol
    step_rate: float | None  # in place of the rate


class TreeSpec(NamedTuple):
    problem: Problem
    shape: TreeShape
    lattice: Lattice

    @property
    def has_time(self) -> bool:
        """With a step rate and no time, a step stands for a year."""
        return "time" not in self.problem.unknown


@contextmanager
def within_floats() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ArithmeticError, ValueError):  # a move or a node is beyond the range of a float
        raise InputError(OVERFLOW) from None


def make_tree_spec(
    inputs: Inputs, shape: TreeShape, sides: Sequence[Side]
) -> tuple[TreeSpec, list[Message]]:
    """Return the tree to grow, and a note on each surprise."""
    unknown, inputs = frozenset(PRICING).difference(inputs), inputs.copy()
    if shape.step_rate is not None and shape.steps:
        if "time" not in unknown:
            unknown -= {"rate"}
        elif any(slot in inputs for slot in CARRIES if slot != "futures"):
            raise InputError(
                "a yield or a dividend needs the length of the tree. Add the time, with -T."
            )
        span = inputs.setdefault("time", Span(shape.steps, YEARS))
        if not span.years:
            raise InputError("--step-rate needs steps that take some time. Give a time above 0.")
        inputs["rate"] = shape.steps * log1p(shape.step_rate) / span.years
    problem = make_problem(inputs)._replace(unknown=unknown)
    require_escrowed(problem, "tree")
    lattice, notes = choose_lattice(problem.option, shape, sides)
    if shape.step_rate is not None and lattice.steps != shape.steps:
        raise InputError("--method lr needs an odd number of steps. Change --steps or --method.")
    return TreeSpec(problem, shape, lattice), notes


def choose_lattice(
    option: Option, shape: TreeShape, sides: Sequence[Side]
) -> tuple[Lattice, list[Message]]:
    markets = [make_market(option, side) for side in sides]
    with within_floats():
        if shape.moves and shape.steps:
            return _build_from_moves(markets[0], shape.steps, *shape.moves), []
        is_american = isinstance(option, AmericanOption)
        return _build_from_vol(markets, is_american, shape.method, shape.steps)


def _build_from_moves(market: Market, steps: int, up: Move, down: Move | None) -> Lattice:
    """Build a tree from given moves. The underlying must be able to beat lending, and to lose."""
    h = market.years / steps
    growth, still_due = exp(market.drift * h), market.cash_at(h) if steps > 1 else 0.0

    def as_factor(move: Move) -> float:
        return (move.size - still_due) / market.start if move.is_price else move.size

    u = as_factor(up)
    d = as_factor(down) if down else 1 / u
    if 0 < d < growth < u:
        return Lattice("given", steps, h, u, d, (growth - d) / (u - d), exp(-market.rate * h))
    are_factors = down and not (up.is_price or down.is_price)
    if are_factors and market.spot / 3 < d < market.spot * growth < u < 3 * market.spot:
        raise InputError(
            f"--up and --down are factors, as in 1.1 and 0.9, but {echoed(u)} and {echoed(d)} look "
            f"like prices. If they are, type --up-to {echoed(u)} --down-to {echoed(d)}."
        )
    if d <= 0:
        raise InputError(
            "the price after a move down is less than the dividends to come. Check it."
        )
    if growth >= u:
        fault, trade = f"u = {trimmed(u)} is not above", "selling the underlying and lending"
    else:
        fault, trade = f"d = {trimmed(d)} is not below", "borrowing to buy the underlying"
    at_fault = down if down and growth < u else up
    raise InputError(
        f"these moves allow an arbitrage. A tree needs d < growth < u, but {fault} a step's "
        f"risk-free growth of {trimmed(growth)}, so {trade} could never lose. "
        f"Check {at_fault.flag}, the rate and the steps."
    )


def _build_from_vol(
    markets: Sequence[Market], american: bool, method: str | None, steps: int | None
) -> tuple[Lattice, list[Message]]:
    """Build the tree that was asked for, choosing the method and the steps if they were not."""
    notes: list[str] = []
    by_default = steps is None
    method = method or ("lr" if by_default else "crr")
    if steps is None:
        steps = max(choose_steps(each, american) for each in markets)
    if steps > MOST_STEPS:
        steps = MOST_STEPS - 1
        notes.append(
            f"this option would want more than {MOST_STEPS} steps, so its price may be off "
            "by more than 0.002 on a spot of 100."
        )
    lattice = make_lattice(markets[0], method, steps)
    if lattice.method != method:
        notes.append(
            f"there is no {METHODS[method]} tree for these inputs, so the forward tree is used."
        )
    elif lattice.steps != steps:
        notes.append(f"Leisen-Reimer needs an odd number of steps, so it takes {lattice.steps}.")
    elif by_default and method != "lr":
        notes.append("the default steps suit --method lr. This method converges more slowly.")
    return lattice, list(map(note, notes))
