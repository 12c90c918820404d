"""Calendar and diagonal spreads at their first expiry, against mpmath."""

import random
from itertools import pairwise

import mpmath
import pytest

from tests.support.running import run

RATE, FIRST = 0.04, 30


def draw_legs(seed):
    """Each leg's quantity, side, strike, days, vol and price. Odd seeds are double diagonals."""
    rng = random.Random(seed)
    legs = []
    for centre in (80, 125) if seed % 2 else (100,):
        side, sign = rng.choice(["call", "put"]), 1 if seed % 4 else -1
        for quantity, days in ((-sign, FIRST), (sign, rng.randint(45, 150))):
            strike, vol = centre + rng.randint(-2, 2), rng.randint(15, 30) / 100
            legs.append((quantity, side, strike, days, vol))
    return legs


def value(spot, side, strike, days, vol):
    sign, years = 1 if side == "call" else -1, mpmath.mpf(days) / 365
    if not days:
        return max(sign * (spot - strike), 0)
    stdev, discounted = vol * mpmath.sqrt(years), strike * mpmath.exp(-RATE * years)
    d1 = mpmath.log(spot / discounted) / stdev + stdev / 2
    return sign * (spot * mpmath.ncdf(sign * d1) - discounted * mpmath.ncdf(sign * (d1 - stdev)))


def trace(legs):
    """The break-evens, the most profit and the most loss, and the cost that they are for."""

    def worth(spot):
        return sum(n * value(spot, side, k, days - FIRST, vol) for n, side, k, days, vol in legs)

    spots = [1e-6, *(mpmath.mpf(each) / 2 for each in range(60, 500)), 1e4]
    values = [worth(spot) for spot in spots]
    cost = round(float(0.4 * max(values) + 0.6 * min(values)), 3)
    roots = [
        float(mpmath.findroot(lambda x: worth(x) - cost, (a, b), solver="anderson"))
        for (a, at_a), (b, at_b) in pairwise(zip(spots, values, strict=True))
        if (at_a - cost) * (at_b - cost) < 0
    ]
    extremes = []
    for pick in (max, min):
        best = pick(spots, key=worth)
        for step in (0.05, 0.005):
            best = pick((max(best + step * n, 1e-6) for n in range(-10, 11)), key=worth)
        extremes.append(float(worth(best)) - cost)
    return roots, extremes[0], -extremes[1], cost


@pytest.mark.parametrize("seed", range(16))
def test_seeded_diagonals(seed):
    legs = draw_legs(seed)
    roots, most_profit, most_loss, cost = trace(legs)
    words = [f"{n:+} {side} {strike} {days}d {vol:.0%}" for n, side, strike, days, vol in legs]
    total = run(f"position -S 100 -r {RATE} --cost {cost} --json", *words).json["total"]
    assert total["breakevens"] == pytest.approx(roots, abs=1e-4)
    found = [total["max_profit"], total["max_loss"]]
    assert found == pytest.approx([most_profit, most_loss], abs=1e-4)


def test_the_seeds_include_several_breakevens():
    assert len(trace(draw_legs(1))[0]) > 2


@pytest.mark.parametrize(
    ("line", "right"),
    [
        (
            "'+1 call 40 1m' '-1 call 50 4m' -S 35 -v 40% -r 2%",
            {"breakevens": [40.752616], "max_profit": 9.749475, "prob_profit": 0.086733},
        ),
        (
            "'sell call 100 30d' 'buy call 100 90d' -S 100 -v 25% -r 4%",
            {"breakevens": [95.76876, 105.55428], "max_profit": 1.954742, "max_loss": 2.410141},
        ),
    ],
)
def test_a_note_says_how_the_later_legs_are_valued(line, right):
    result = run(f"position {line} --json")
    for key, figure in right.items():
        assert result.json["total"][key] == pytest.approx(figure, abs=1e-5)
    assert "model's value" in result.err
