"""Write tests/data/spot_model.csv: hard options in the spot model, priced without bscalc.

    python -m tests.benchmarks.spot_referee > tests/data/spot_model.csv

The method is Crank-Nicolson in the stock's price itself, on a grid that reaches down to 0, so
that a stock which cannot pay its dividend needs no special care. Two grids are extrapolated. The
column `moved` is the change from the same on grids half as fine, and bounds the error.
"""

import math
import random
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numba import njit

SPOT = 100


class Case(NamedTuple):
    side: str
    strike: float
    days: int
    rate: float
    vol: float
    dividends: list  # (amount, day)
    american: bool


@njit
def _sweep(rhs, floor, below, above, middle):
    """A tridiagonal system with fixed ends, kept above `floor` on the way back."""
    size = len(rhs)
    ratio, values = np.zeros(size), rhs.copy()
    for j in range(1, size - 1):
        pivot = 1 / (middle[j] - below[j] * ratio[j - 1])
        ratio[j], values[j] = above[j] * pivot, (rhs[j] + below[j] * values[j - 1]) * pivot
    for j in range(size - 2, 0, -1):
        values[j] = max(values[j] + ratio[j] * values[j + 1], floor[j])
    return values


@njit
def _roll(values, floor, stock, times, vol, rate, top_slope):
    """Back through the times. A sweep is exact on one side of where the option is exercised."""
    low, high = np.zeros_like(stock), np.zeros_like(stock)
    inner, down, up = stock[1:-1], np.diff(stock)[:-1], np.diff(stock)[1:]
    low[1:-1] = ((vol * inner) ** 2 - rate * inner * up) / (down * (down + up))
    high[1:-1] = ((vol * inner) ** 2 + rate * inner * down) / (up * (down + up))
    for step in range(len(times) - 1):
        dt = times[step] - times[step + 1]
        implicit = dt * (1.0 if step < 8 else 0.5)
        rhs = values.copy()
        for j in range(1, len(stock) - 1):
            change = low[j] * (values[j - 1] - values[j]) + high[j] * (values[j + 1] - values[j])
            rhs[j] += (dt - implicit) * (change - rate * values[j])
        discount, top = math.exp(-rate * dt), top_slope * stock[-1]
        rhs[0] = max(values[0] * discount, floor[0])
        rhs[-1] = max(top + (values[-1] - top) * discount, floor[-1])
        below, above = implicit * low, implicit * high
        middle = 1 + below + above + implicit * rate
        values = _sweep(rhs, floor, below, above, middle)
        if floor[0] >= 0:
            back = _sweep(rhs[::-1], floor[::-1], above[::-1], below[::-1], middle[::-1])
            values = np.maximum(values, back[::-1])
    return values


def _on_one_grid(case, cells):
    w, years = (1 if case.side == "call" else -1), case.days / 365
    reach = min(6 * case.vol * math.sqrt(years) + 1, 16)
    here = math.asinh(SPOT / 0.1)
    at_spot = round(100 * here / (here + reach)) * cells // 100
    stock = 0.1 * np.sinh(np.arange(cells + 1) * here / at_spot)
    widths = np.pad(np.gradient(stock)[1:-1], 1)
    within = stock[:, None] + widths[:, None] * (np.arange(32) - 15.5) / 32  # to average a cell

    def payoff(prices):
        return np.maximum(w * (prices - case.strike), 0)

    paid = {day / 365: amount for amount, day in case.dividends}
    floor = payoff(stock) if case.american else np.full(cells + 1, -1.0)
    values = None
    for late, early in pairwise(sorted({0.0, years, *paid}, reverse=True)):
        dropped = np.maximum(within - paid.get(late, 0), 0)
        held = payoff(dropped) if values is None else np.interp(dropped, stock, values)
        values = (np.maximum(held, payoff(within)) if case.american else held).mean(axis=1)
        steps = cells // 1000 * max(round(200 * (late - early) / years), 20)
        times = late - (late - early) * (np.arange(steps + 1) / steps) ** 2
        values = _roll(values, floor, stock, times, case.vol, case.rate, max(w, 0))
    return values[at_spot]


def price(case):
    """The price, and how far it moved from the grids half as fine."""
    a, b, c = (_on_one_grid(case, cells) for cells in (3000, 6000, 12000))
    before, best = b + (b - a) / 3, c + (c - b) / 3
    return best, abs(best - before)


def cases():
    """In turn: one or two large dividends, many dividends, and a high vol."""
    rng = random.Random(24)
    for number in range(300):
        days, vol = rng.choice([30, 100, 365, 730, 1095]), rng.uniform(0.2, 0.9)
        if number % 3 == 0:
            total, count = rng.uniform(20, 90), rng.choice([1, 1, 2])
            dates = sorted(rng.sample([*range(1, days), *[days] * (days // 10)], count))
        elif number % 3 == 1:
            days, total = rng.choice([730, 1095, 1825]), rng.uniform(15, 85)
            dates = range(rng.randint(1, 91), days, rng.choice([91, 91, 182]))
        else:
            days, vol = rng.choice([100, 365, 1095, 3650, 6935]), rng.uniform(0.9, 1.7)
            total, dates = 0.01 * 4000 ** rng.random(), rng.sample(range(1, days), 3)
        dividends = [(round(total / len(dates), 3), day) for day in sorted(set(dates))]
        side, strike = rng.choice(["call", "put", "put"]), rng.randint(30, 200)
        rate = round(rng.uniform(-0.01, 0.08), 3)
        yield Case(side, strike, days, rate, round(vol, 2), dividends, rng.random() < 0.6)


if __name__ == "__main__":
    print("type,strike,days,rate,vol,divs,exercise,price,moved")
    for case in cases():
        divs = " ".join(f"{amount}@{day}d" for amount, day in case.dividends)
        exercise = "american" if case.american else "european"
        best, moved = price(case)
        print(*case[:5], divs, exercise, f"{best:.6f}", f"{moved:.0e}", sep=",", flush=True)
