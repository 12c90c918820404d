"""Which results a request gets, and which inputs those need. Nothing else decides either."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from bscalc.commands.position.legs import Leg
from bscalc.commands.position.reading import Asked
from bscalc.commands.position.totals import ADDITIVE, TotalKind, has_kind, totals_in
from bscalc.problem.model import PRICING
from bscalc.results.quantities import CSV_COLUMNS, MAIN

# All that CSV has without --only. A script may count the columns, so none is added.
_CSV_COLUMNS = CSV_COLUMNS | {
    *("cost", "hedge_shares", "breakevens", "max_profit", "max_loss", "prob_profit"),
    *("payoff", "profit", "pnl"),
}


class Needs(NamedTuple):
    keys: list[str]
    inputs: list[str]  # the slots that must be given
    has_cost: bool  # whether the cost is to be worked out. A payoff needs none
    is_valued: bool  # whether the legs have their values today
    lacking: list[str]  # the slots that those would still need


def find_needs(asked: Asked, given: Set[str]) -> Needs:
    lacking = _inputs_for_value(asked.legs) - given
    keys = [key for key in asked.output.only if key not in asked.axes]
    if not keys:
        keys = _choose_for_cases(asked, given) if asked.varied else _choose_totals(asked, lacking)
        keys = [key for key in keys if key in _CSV_COLUMNS or asked.output.format != "csv"]
    # A chart has today's curve, and JSON each leg's vol, if the inputs allow.
    shows_today = asked.has_chart or (not asked.varied and _uses_the_model(asked, keys))
    return Needs(
        keys,
        _in_order(_list_inputs(asked, keys, given)),
        has_cost=_has_cost(asked, keys),
        is_valued=_needs_today(asked, keys, given) or (shows_today and not lacking),
        lacking=_in_order(lacking),
    )


def _choose_totals(asked: Asked, lacking: Set[str]) -> list[str]:
    """Return all that the inputs allow."""
    is_valued = bool(asked.then) or not lacking or (asked.has_later_legs and asked.has_chart)
    kinds: list[TotalKind] = ["cost", "market"] if is_valued else ["cost"]
    is_csv = asked.output.format == "csv"
    if not asked.has_later_legs or (is_valued and not is_csv):
        kinds += ["extremes", "chance"] if is_valued else ["extremes"]
    if asked.then:
        kinds += ["then", "estimate", "financing"]
    greeks = (ADDITIVE if asked.output.all else MAIN) if is_valued else []
    return [*greeks, *totals_in(*kinds)]


def _choose_for_cases(asked: Asked, given: Set[str]) -> list[str]:
    """Return all that the inputs allow, of what suits the inputs that vary."""
    keys = ["pnl"]
    if asked.axes == ["spot"]:
        keys = ["payoff"]
        for key in ("profit", "pnl"):
            if asked.then or _list_inputs(asked, [key], given) <= given:
                keys.append(key)
    if "pnl" in keys and "days" in asked.changed:
        keys += totals_in("financing")
    return keys


def _list_inputs(asked: Asked, keys: Sequence[str], given: Set[str]) -> set[str]:
    """An input that --then or --over gives is needed too only if today's value of it is used."""
    needs = _inputs_for_cost(asked.legs, asked.has_total_cost or not _has_cost(asked, keys))
    needs |= asked.moved - {"vol"}  # which a leg may have of its own, or imply
    if _needs_today(asked, keys, given):
        return needs | _inputs_for_value(asked.legs)
    if _uses_the_model(asked, keys):
        return needs | (_inputs_for_value(asked.legs) - asked.changed)
    if has_kind(keys, "at a spot"):
        return needs | ({"spot"} - asked.changed)
    return needs


def _has_cost(asked: Asked, keys: Sequence[str]) -> bool:
    return asked.has_total_cost or list(keys) != ["payoff"]


def _uses_the_model(asked: Asked, keys: Sequence[str]) -> bool:
    """Say whether the keys cannot be had from the legs and their prices alone."""
    if asked.has_later_legs and has_kind(keys, "extremes", "at a spot"):
        return True
    return not set(keys) <= set(totals_in("cost", "extremes", "at a spot"))


def _needs_today(asked: Asked, keys: Sequence[str], given: Set[str]) -> bool:
    """Say whether the model is needed for the market as it is, and not just after the changes."""
    if asked.has_later_legs and (asked.has_chart or has_kind(keys, "extremes")):
        return True
    if has_kind(keys, "chance", "estimate"):
        return True
    has_greeks = has_kind(keys, "market") or not set(keys).isdisjoint(ADDITIVE)
    if has_greeks and not asked.varied:  # in a table of cases, they are those of each case
        return True
    # A leg with no vol takes the one that its price implies today.
    lacks_a_vol = any(leg.side and leg.vol is None for leg in asked.legs)
    return lacks_a_vol and "vol" not in given | asked.changed and _uses_the_model(asked, keys)


def _inputs_for_cost(legs: Sequence[Leg], is_settled: bool) -> set[str]:
    """Unless the cost `is_settled`, a leg with no price costs the model's."""
    needs = set()
    for leg in legs:
        is_open = not leg.price and (leg.kind == "futures" or not is_settled)
        if is_open or (leg.price and leg.price.percent):
            needs.add("spot")
        if is_open:
            needs |= _inputs_for_value([leg])
        if leg.side and not leg.span and any(each.span for each in legs):
            needs.add("time")  # to tell whether they expire together
    return needs


def _inputs_for_value(legs: Sequence[Leg]) -> set[str]:
    """A leg with a price can imply its own vol."""
    needs = {"spot"}
    for leg in (each for each in legs if each.side):
        needs.add("rate")
        if not leg.span:
            needs.add("time")
        if leg.vol is None and not leg.price:
            needs.add("vol")
    return needs


def _in_order(slots: Set[str]) -> list[str]:
    return [slot for slot in PRICING if slot in slots]


def suggest_less(asked: Asked, given: Set[str]) -> str:
    """Say what needs fewer inputs, for a message about missing ones."""
    if asked.varied or asked.has_later_legs or _uses_the_model(asked, asked.output.only):
        return ""
    if asked.then:
        return "The payoff at expiry needs no market: for that, use --over spot=... and no --then."
    if _inputs_for_cost(asked.legs, True) <= given and not any(x.price for x in asked.legs):
        return "The break-evens need only what was paid: give each leg its @PRICE, or add --cost."
    return ""
