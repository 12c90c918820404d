"""What an answer is checked against: the exact value, the steps to it, and what it cannot be."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial, reduce
from math import isfinite

from bscalc.core.errors import InputError
from bscalc.core.normal import cdf
from bscalc.core.option import SIDES, Side
from bscalc.homework.attempts import Attempt, rounded
from bscalc.homework.formulas import find_formula, has_carry
from bscalc.homework.slips import IN_ONE_RESULT
from bscalc.homework.verdicts import FOUR_PLACES, Milestone, Recipe, Target
from bscalc.problem.typed import STEP_KEYS, Answer, TypedNumber
from bscalc.results.compute import price_limits
from bscalc.results.quantities import QUANTITIES
from bscalc.text.figures import figure, trimmed
from bscalc.text.phrases import did_you_mean, find_misspellings, listed, quoted

_FAR_NODE = re.compile("_[ud]{3,}$")  # of a tree, which has too many to list
_HALF_A_ROW = 0.005  # of a printed table: a d that is further off than this is plainly wrong
LEEWAY = 0.0003  # printed tables and textbooks differ by that much in a d or an N


def is_a_step(key: str) -> bool:
    """Say whether a key is of a step on the way to the formula's price."""
    return key in STEP_KEYS or key not in (*QUANTITIES, *SIDES)


def require_known(answer: Answer, steps: Sequence[str], results: Sequence[str]) -> None:
    """Refuse a name that this exercise does not have, and list those that it has."""
    names = list(dict.fromkeys([*steps, *results]))
    if answer.key in names:
        return
    near = [name for name in names if not _FAR_NODE.search(name)]
    raise InputError(
        f"--check {quoted(answer.key)} is not a step or a result of this exercise."
        f"{did_you_mean(find_misspellings(answer.key, near))}\n"
        f"It takes {listed(near, 'or')}."
        + ("\nThe later nodes are named in the same way." if near != names else "")
    )


def find_side_and_key(answer: Answer, sides: Sequence[Side], is_shared: bool) -> tuple[Side, str]:
    """Say whose result an answer is, and which. One that `is_shared` is the same for both sides."""
    if answer.key.removeprefix("american_") in SIDES:
        return "call" if answer.key.endswith("call") else "put", "price"
    if answer.key.startswith("N("):
        return "put" if "-" in answer.key else "call", answer.key
    if len(sides) > 1 and not is_shared:
        raise InputError(
            "--check needs to know which side your answer is for. Add --call or --put."
        )
    return sides[0], answer.key


def make_target(right: Attempt, answer: Answer, exact: float, raw: bool) -> Target:
    key = right.key
    is_scaled = key in QUANTITIES and QUANTITIES[key].divisor != 1
    price = right.side if right.is_by_formula else f"american_{right.side}"
    return Target(
        name={"price": f"{right.side} price", "iv": "implied vol"}.get(key, key),
        right=exact,
        unit=describe_unit(key, raw) if is_scaled else "",
        rounding_room=_find_rounding_room(right),
        leeway=_find_leeway(right),
        impossible=_explain_impossible(right, answer.number),
        table_rows=_list_table_rows(right),
        milestones=[each for each in _list_milestones(right) if isfinite(each.value)],
        step={"price": price, "iv": "vol"}.get(key, key),
        is_a_result=not is_a_step(key),
        redo=partial(redo, right),
    )


def redo(right: Attempt, recipe: Recipe) -> list[float]:
    """Return the figures that a student may have here, if they made these slips for another.

    A d may be written down before it is shortened for a table, or after.
    """
    slips = [each for each in recipe if each.cause not in IN_ONE_RESULT]
    recipes = [slips]
    if right.key in ("d1", "d2"):
        recipes.append([each for each in slips if each.nature != "habit" or each.on_inputs])
    values = []
    for each in recipes:
        with suppress(ArithmeticError, ValueError):
            values.append(reduce(lambda work, slip: slip.redo(work), each, right).value)
    return [value for value in values if value is not None]


def describe_unit(key: str, raw: bool) -> str:
    quantity = QUANTITIES[key]
    return f"the change {'in ' if quantity.measure else ''}{quantity.unit(raw)}"


def _list_milestones(right: Attempt) -> list[Milestone]:
    """Return the exact steps that lead to the result."""
    if right.is_certain or not right.is_by_formula or right.problem.unknown:
        return []
    key, terms, minus = right.key, right.terms, "-" if right.side == "put" else ""
    time, stdev = Milestone("T", right.option.years), Milestone("σ·√T", terms.stdev)
    d1, d2 = Milestone("d1", terms.d1, "d1"), Milestone("d2", terms.d2, "d2")
    n1 = Milestone(f"N({minus}d1)", terms.n1, f"n{minus}d1")
    n2 = Milestone(f"N({minus}d2)", terms.n2, f"n{minus}d2")
    present_values = [Milestone("K·e^(-r·T)", terms.pv.pv_strike, "pv_strike")]
    if has_carry(right.option):
        symbol = find_formula("prepaid_forward", right) or ""
        present_values.insert(0, Milestone(symbol, terms.pv.prepaid, "prepaid_forward"))

    if key == "d1":
        top = (("log_ratio", right.log_ratio), ("drift", right.drift))
        return [time, *(Milestone(find_formula(x, right) or "", y) for x, y in top), stdev]
    if key == "d2":
        return [d1, stdev]
    if key.startswith("N("):
        return [d1] if "d1" in key else [d1, d2]
    if key in ("gamma", "vega"):
        return [time, d1, Milestone("N'(d1)", terms.density)]
    if key == "delta":
        return [time, d1, n1]
    if key in QUANTITIES and QUANTITIES[key].group in ("main", "more", "fx"):
        return [time, *present_values, d1, d2, n1, n2]
    if key == "iv":
        return [*present_values, d1, d2, n1, n2]
    return [] if key in ("T", "log_ratio", "vol") else [time]


def _list_table_rows(right: Attempt) -> list[float]:
    if not right.key.startswith("N(") or right.is_certain:
        return []
    d = right.terms.sign * (right.terms.d1 if "d1" in right.key else right.terms.d2)
    return [cdf(rounded(d, 2) + step / 100) for step in (-1, 0, 1)]


def _explain_impossible(right: Attempt, typed: TypedNumber) -> str | None:
    """Say why no such result can have the typed value, if none can."""
    key, side, value = right.key, right.side, typed.value
    if key in ("price", "european", "black_scholes", "pv_strike", "prepaid_forward") and value < 0:
        return "A price is never negative."
    if key in ("gamma", "vega", "iv") and value < 0:
        return f"An option's {'vol' if key == 'iv' else key} is never negative."
    if (key.startswith(("N(", "prob")) or key == "p") and not 0 <= value <= 1:
        return "A probability is always between 0 and 1."
    if key == "delta" and value * right.terms.sign < 0:
        return f"A {side}'s delta is never {'negative' if side == 'call' else 'positive'}."
    largest = max(right.terms.pv.spot_factor, 1)  # which is over 1 if the yield is negative
    if key == "delta" and abs(value) - typed.unit / 2 > largest:
        return f"This delta cannot be more than {trimmed(largest, 4)} in size."
    if key == "price":
        _, ceiling = price_limits(right.option, side)
        if value - typed.unit / 2 > ceiling:
            most = "underlying" if side == "call" else "strike"
            return (
                f"At any vol this {side} is worth at most {figure(ceiling)}: "
                f"the {most} that it could bring in, valued today."
            )
    return None


def _find_leeway(right: Attempt) -> float:
    """A term on top of d1 has as much as would move d1 by its own."""
    if right.key in ("log_ratio", "drift"):
        return LEEWAY * right.terms.stdev
    return LEEWAY if right.key in ("d1", "d2") or right.key.startswith("N(") else 0.0


def _find_rounding_room(right: Attempt) -> float:
    """Return how far working to four places can move the result."""
    if right.is_certain or not right.is_by_formula:  # no table is of use
        return 0.0
    terms = right.terms
    if right.key in ("d1", "d2"):  # from the two terms on top, and σ·√T below
        return min(FOUR_PLACES * (2 + abs(terms.d1)) / terms.stdev, _HALF_A_ROW)
    if right.key == "iv":
        vega = right._replace(key="vega").value
        return _find_rounding_room(right._replace(key="price")) / vega if vega else 0.0
    n1, n2 = terms.n1, terms.n2
    base = right.with_n(n1, n2).value or 0.0
    nudged = (right.with_n(n1 + FOUR_PLACES, n2), right.with_n(n1, n2 + FOUR_PLACES))
    return sum(abs((each.value or 0.0) - base) for each in nudged)
