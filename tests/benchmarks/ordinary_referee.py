"""Write tests/data/american_ordinary.csv: every row of the table, for seeded everyday options.

    python -m tests.benchmarks.ordinary_referee > tests/data/american_ordinary.csv

The methods are those of `referee`. A boundary is blank if it is beyond the referee's grid, or if
there is none. It takes about a quarter of an hour.
"""

import random
from itertools import pairwise

import numpy as np

from bscalc import Option, Yield
from tests.benchmarks.referee import by_differences, by_quantlib, solve
from tests.support import oracle, peers

COLUMNS = (
    "type,strike,days,rate,yield,vol,divs,div_model,price,delta,gamma,vega,theta,rho,"
    "black_scholes,exercise_boundary,ex_date_boundary"
)


def cases():
    """One in three has a yield, or nothing. The rest have a dividend each quarter."""
    rng = random.Random(32)
    for number in range(360):
        side, strike = rng.choice(["call", "put", "put"]), rng.randint(70, 130)
        days = rng.choice([7, 14, 30, 45, 60, 91, 137, 182, 273, 365, 547, 730])
        rate, vol = rng.randint(1, 32) / 400, rng.randint(15, 60) / 100
        if number % 3 == 0:
            yield side, strike, days, rate, rng.choice([0, 0.01, 0.025, 0.05]), vol, [], ""
            continue
        first, amount = rng.randint(1, min(days - 1, 91)), rng.randint(2, 30) / 20
        dividends = [(amount, day) for day in range(first, days, 91)]
        yield side, strike, days, rate, 0, vol, dividends, rng.choice(["escrowed", "spot"])


def _meet_the_payoff(spots, excesses):
    """Beside the boundary, the excess over the payoff grows as the square of the distance."""
    return np.polyfit(np.sqrt(excesses), spots, 2)[-1]


def boundary_by_quantlib(case):
    side, strike, days, rate, payout, vol, *_ = case
    w = 1 if side == "call" else -1
    if side == "call" and not payout:
        return None

    def excess(spot):
        price = peers.american(side, strike, vol, rate, days, payout, (), spot, peers.FINEST)
        return price - w * (spot - strike)

    held, exercised = strike, strike * 50.0**w
    for _ in range(16):
        middle = (held * exercised) ** 0.5
        held, exercised = (middle, exercised) if excess(middle) > 1e-6 else (held, middle)
    spots = held * (1 - w * 0.004 * vol * (days / 365) ** 0.5 * np.arange(1, 6))
    return _meet_the_payoff(spots, [excess(each) for each in spots])


def boundaries_by_differences(case):
    """A boundary scales with the strike and the dividends, so the grid can centre on the strike."""
    side, strike, days, rate, payout, vol, dividends, model = case
    scale = strike / 100
    scaled = [(amount / scale, day) for amount, day in dividends]
    found = solve((side, 100, days, rate, payout, vol, scaled, model), 8000, vol, rate)
    if side == "call":
        spots, gains = found.on_the_eve
        at = np.argmax(gains[:-400] > 1e-9)
        around = slice(at - 1, at + 1)
        return None, scale * np.interp(0, gains[around], spots[around]) if at else None
    excesses = found.values - (100 - found.spots)
    exercised = np.nonzero(excesses[400:] < 1e-11)[0] + 400
    if not len(exercised):
        return None, None
    beside = slice(exercised[-1] + 4, exercised[-1] + 24)
    return scale * _meet_the_payoff(found.spots[beside], excesses[beside]), None


def rate_bump(case):
    """A put's price bends sharply at the rate whose interest equals a dividend, so keep clear."""
    side, strike, _, rate, *_, dividends, _ = case
    gaps = pairwise([(0, 0), *dividends])
    bends = [np.log1p(amount / strike) * 365 / (day - last) for (_, last), (amount, day) in gaps]
    return min(1e-4, *(abs(rate - each) / 20 for each in bends)) if side == "put" else 1e-4


def european(case):
    side, strike, days, rate, payout, vol, dividends, model = case
    if model != "spot":
        cash = sum(amount * np.exp(-rate * day / 365) for amount, day in dividends)
        return float(
            oracle.value(Option(100 - cash, strike, vol, rate, days / 365, Yield(payout)), side)
        )
    coarse, fine = (solve(case, n, vol, rate, american=False).values[n // 2] for n in (4000, 8000))
    return fine + (fine - coarse) / 3


if __name__ == "__main__":
    print(COLUMNS)
    for case in cases():
        *numbers, dividends, model = case
        if dividends:
            results = (
                *by_differences(case, rate_bump(case)),
                european(case),
                *boundaries_by_differences(case),
            )
        else:
            results = (*by_quantlib(case), european(case), boundary_by_quantlib(case), None)
        divs = " ".join(f"{amount}@{day}d" for amount, day in dividends)
        cells = ("" if each is None else f"{each:.9f}" for each in results)
        print(*numbers, divs, model, *cells, sep=",", flush=True)
