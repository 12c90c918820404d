"""Write tests/data/american_grid.csv: seeded options, priced by methods that are not bscalc's.

    python -m tests.benchmarks.referee > tests/data/american_grid.csv

Without cash dividends or a negative rate, the referee is QuantLib's integral equation with 32
nodes. Otherwise it is plain Crank-Nicolson in ln S on one fixed grid, at 4,000 and 8,000 cells
with Richardson extrapolation, compiled by numba. It takes about a quarter of an hour.
"""

import math
import random
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numba import njit

from tests.support import peers

COLUMNS = "type,spot,strike,years,rate,yield,vol,divs,div_model,price,delta,gamma,vega,theta,rho"


@njit
def _solve(rhs, floor, low, mid, high):
    """A tridiagonal system with fixed ends, kept above `floor` on the way back."""
    size = len(rhs)
    ratio, values = np.zeros(size), rhs.copy()
    for j in range(1, size - 1):
        pivot = 1 / (mid - low * ratio[j - 1])
        ratio[j], values[j] = high * pivot, (rhs[j] - low * values[j - 1]) * pivot
    for j in range(size - 2, 0, -1):
        values[j] = max(values[j] - ratio[j] * values[j + 1], floor[j])
    return values


@njit
def _step(values, floor, h, dt, implicit, vol, rate, payout):
    drift = rate - payout - vol * vol / 2
    low, high = vol * vol / 2 / h / h - drift / 2 / h, vol * vol / 2 / h / h + drift / 2 / h
    mid = -low - high - rate
    rhs = values.copy()
    rhs[1:-1] += (1 - implicit) * dt * (low * values[:-2] + mid * values[1:-1] + high * values[2:])
    for end, inner, gap in ((0, 1, math.expm1(h)), (len(rhs) - 1, len(rhs) - 2, math.expm1(-h))):
        stock = (values[inner] - values[end]) / gap  # at an edge the value is stock plus cash
        held = stock * math.exp(-payout * dt) + (values[end] - stock) * math.exp(-rate * dt)
        rhs[end] = max(held, floor[end])
    low, mid, high = -implicit * dt * low, 1 - implicit * dt * mid, -implicit * dt * high
    down = _solve(rhs[::-1].copy(), floor[::-1].copy(), high, mid, low)[::-1]
    return np.maximum(_solve(rhs, floor, low, mid, high), down)


class Solution(NamedTuple):
    h: float
    spots: np.ndarray
    values: np.ndarray  # today, at each spot
    part: float  # of the spot that is lognormal
    on_the_eve: tuple | None  # of the first ex-date: the spots then, and what exercise gains


def solve(case, cells, vol, rate, american=True):
    side, strike, days, _, payout, base_vol, dividends, model = case
    w, years = (1 if side == "call" else -1), days / 365
    paid = {day / 365: amount for amount, day in dividends}

    def cash(time, since):
        due = [(when, amount) for when, amount in paid.items() if when >= since]
        return sum(a * math.exp(-rate * (t - time)) for t, a in due) if model == "escrowed" else 0

    start = 100 - cash(0, 0)
    reach = (
        5.5 * base_vol * math.sqrt(years) + abs(case[3] - payout) * years + sum(paid.values()) / 50
    )
    h = 2 * reach / cells
    stock = start * np.exp(h * (np.arange(cells + 1) - cells // 2))
    within = np.exp(h * (np.arange(64) - 31.5) / 64)
    values = np.maximum(w * (np.outer(stock, within) - strike), 0).mean(axis=1)
    ends, on_the_eve = sorted({0.0, years, *paid}, reverse=True), None
    for late, early in pairwise(ends):
        if late in paid and model == "spot":
            nothing = max(-w * strike, 0) * (1 if american else math.exp(-rate * (years - late)))
            values = np.interp(stock - paid[late], [0, *stock], [nothing, *values])
        if late in paid and american:
            spots = stock + cash(late, late)
            on_the_eve = spots, w * (spots - strike) - values
            values = np.maximum(values, w * (spots - strike))
        steps = cells // 2000 * max(round(500 * (late - early) / years), 50)
        times = late - (late - early) * (np.arange(steps + 1) / steps) ** 2
        for number, (now, then) in enumerate(zip(times[1:], times, strict=False)):
            damped = number < 4 or (not early and number >= steps - 2)
            for time in ((now + then) / 2, now) if damped else (now,):
                floor = w * (stock + cash(time, late) - strike) if american else 0 * stock
                dt, implicit = ((then - now) / 2, 1.0) if damped else (then - now, 0.5)
                values = _step(values, floor, h, dt, implicit, vol, rate, payout)
    return Solution(h, stock + cash(0, 0), values, start, on_the_eve)


def _differences(case, cells, vol, rate):
    """The price, delta, gamma and theta on one grid."""
    side, strike, _, _, payout, *_ = case
    w = 1 if side == "call" else -1
    h, _, values, start, _ = solve(case, cells, vol, rate)
    low, price, high = values[cells // 2 - 1 : cells // 2 + 2]
    if price <= w * (100 - strike) + 1e-11:
        return np.array([price, w, 0, 0])
    slope, curve = (high - low) / 2 / h, (high - 2 * price + low) / h / h
    delta, gamma = slope / start, (curve - slope) / start**2
    theta = rate * price - (rate * 100 - payout * start) * delta - (vol * start) ** 2 * gamma / 2
    return np.array([price, delta, gamma, theta])


def by_differences(case, bump=1e-4):
    def extrapolated(cells, vol=case[5], rate=case[3]):
        coarse, fine = (_differences(case, each, vol, rate) for each in (cells, 2 * cells))
        return fine + (fine - coarse) / 3

    price, delta, gamma, theta = extrapolated(4000)
    vega = (
        (extrapolated(4000, case[5] * 1.005) - extrapolated(4000, case[5] * 0.995))[0]
        * 100
        / case[5]
    )
    up, down = (extrapolated(4000, rate=case[3] + move) for move in (bump, -bump))
    return price, delta, gamma, vega, theta, (up - down)[0] / (2 * bump)


def by_quantlib(case):
    side, strike, days, rate, payout, vol, *_ = case

    def value(spot=100, vol=vol, rate=rate):
        return peers.american(side, strike, vol, rate, days, payout, spot=spot, scheme=peers.FINEST)

    price, h = value(), min(0.5 * vol * math.sqrt(days / 365), 0.04)
    w = 1 if side == "call" else -1
    if price <= w * (100 - strike) + 1e-6:
        return w * (100 - strike), w, 0, 0, 0, 0
    a, b, c, d = (value(100 + n * h) for n in (-2, -1, 1, 2))
    delta, gamma = (8 * (c - b) - d + a) / 12 / h, (16 * (b + c) - a - d - 30 * price) / 12 / h / h
    theta = rate * price - (rate - payout) * 100 * delta - (100 * vol) ** 2 * gamma / 2
    vega = (value(vol=vol + 1e-4) - value(vol=vol - 1e-4)) / 2e-4
    rho = (value(rate=rate + 2e-5) - value(rate=rate - 2e-5)) / 4e-5
    return price, delta, gamma, vega, theta, rho


def cases():
    rng = random.Random(10)
    for number in range(270):
        side, vol = rng.choice(["call", "put"]), round(0.05 * 20 ** rng.random(), 4)
        days = round(1825 ** rng.random() ** 0.5)
        strike = round(100 * math.exp(rng.uniform(-1.5, 1.5) * vol * math.sqrt(days / 365)), 2)
        strike = min(max(strike, 40), 250)
        rate, payout = round(rng.uniform(0.001, 0.12), 4), round(rng.uniform(-0.02, 0.12), 4)
        dividends, model = [], ""
        if number % 9 == 0:
            rate, payout = round(rng.uniform(-0.03, -0.001), 4), round(rng.uniform(-0.04, 0.01), 4)
        elif number % 9 < 4:
            days = max(days, 3)
            first = rng.choice([1, (days - 2) % 91 + 1, rng.randint(1, min(days - 1, 91))])
            amount = round(rng.uniform(0.1, 2), 2)
            dividends = [(amount, day) for day in range(first, days, 91)]
            payout, model = 0, rng.choice(["escrowed", "spot"])
            rate = -rate / 5 if number % 45 == 1 else rate
        yield side, strike, days, rate, payout, vol, dividends, model


if __name__ == "__main__":
    print(COLUMNS)
    for case in cases():
        side, strike, days, rate, payout, vol, dividends, model = case
        results = by_differences(case) if dividends or rate < 0 else by_quantlib(case)
        divs = " ".join(f"{amount}@{day}d" for amount, day in dividends)
        inputs = (side, 100, strike, days / 365, rate, payout, vol, divs, model)
        print(*inputs, *(f"{each:.8f}" for each in results), sep=",", flush=True)
