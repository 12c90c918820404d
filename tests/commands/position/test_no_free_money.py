"""The law: at the model's prices, a position's net profit on a later day averages 0.

The average is over the risk-neutral spots of that day. Where exercise on the way breaks the law,
the user is told.
"""

from itertools import combinations

import pytest

from tests.support.positions import draw_position, list_spots
from tests.support.running import run

SEEDS = range(400)
TOLD = "no early exercise"


def must_keep_the_law(position):
    """Whether it is sure that no leg is exercised before the day."""
    rate, payout = position.rates
    are_calls = all(leg.kind == "call" for leg in position.options)
    has_no_ex_date = all(day >= position.day for _, day in position.dividends)
    calls_are_held = are_calls and has_no_ex_date and rate >= 0 and not payout
    return not position.is_american or not position.day or calls_are_held


def split_by_model(position):
    """An escrowed option holds back only the dividends before its own expiry. Legs that differ in
    those have different spots, so each such group is averaged over its own."""
    groups = {}
    for leg in position.legs:
        horizon = leg.days if leg.strike else position.first_expiry
        held_back = tuple(day for _, day in position.dividends if day <= horizon)
        is_apart = position.carry == "escrowed" and position.day
        groups.setdefault(held_back if is_apart else (), []).append(leg)
    return [position._replace(legs=legs) for legs in groups.values()]


def allowed_error(position):
    """Under simple interest, each expiry discounts a dividend at its own rate, even today."""
    size = sum(abs(leg.quantity) for leg in position.options)
    has_two_expiries = len({leg.days for leg in position.options}) > 1
    is_numerical = position.is_american or position.carry == "spot"
    if position.compounding == "simple" and position.dividends and has_two_expiries:
        return size * (5e-3 if is_numerical else 1e-3)
    return size * (3e-4 if is_numerical else 1e-6)


def average_net_profit(position):
    has_a_boundary = position.is_american and position.dividends
    horizon = max(leg.days for leg in position.options)
    spots, chances = list_spots(position, horizon, panels=60 if has_a_boundary else 16)
    over = ",".join(f"{spot:.12f}" for spot in spots)
    result = run(f"{position.line} --then days={position.day} --over spot={over} --only net_pnl")
    return chances @ result.numbers - position.yield_allowance


@pytest.mark.parametrize("seed", SEEDS)
def test_a_position_gives_no_free_money_or_says_why(seed):
    position = draw_position(seed)
    result = run(f"{position.line} --then days={position.day} --only net_pnl")
    assert result.code == 0, result.err
    if TOLD in result.err:
        assert not must_keep_the_law(position)
        return
    for part in split_by_model(position):
        assert average_net_profit(part) == pytest.approx(0, abs=allowed_error(part)), part.line


def test_the_seeds_put_every_pair_of_events_on_one_day():
    met = set()
    for position in map(draw_position, SEEDS):
        events = [("today", 0), ("the day", position.day)]
        events += [("ex-date", day) for _, day in position.dividends]
        events += [("expiry", leg.days) for leg in position.options]
        pairs = {(a, b) for (a, one), (b, other) in combinations(events, 2) if one == other}
        if position.dividends:
            met |= {(position.carry, position.is_american, pair) for pair in pairs}
    assert len(met) == 2 * 2 * 8


@pytest.mark.parametrize("seed", [x for x in SEEDS[:120] if draw_position(x).first_expiry])
def test_the_totals_and_the_tables_agree(seed):
    position = draw_position(seed)
    total = run(f"{position.line} --only breakevens,max_profit,max_loss --json").json["total"]
    spots = ",".join(f"{x:.9f}" for x in [*total["breakevens"], *range(80, 125, 3)])
    line = f"{position.line} --then days=expiry --over spot={spots} --only profit,pnl"
    numbers = run(line).numbers
    profits, count = numbers[::2], len(total["breakevens"])
    assert [pnl + position.taken_at_expiry for pnl in numbers[1::2]] == pytest.approx(profits)
    assert profits[:count] == pytest.approx([0] * count, abs=1e-4)
    assert total["max_profit"] is None or max(profits) <= total["max_profit"] + 1e-3
    assert total["max_loss"] is None or min(profits) >= -total["max_loss"] - 1e-3
