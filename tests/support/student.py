"""A student who makes one slip, working in mpmath from the textbook formula."""

import random
from unittest import mock

import mpmath as mp

from tests.support.running import run


def problem(seed, carry):
    """Round inputs, as in an exercise, and the flags that give them to bscalc."""
    rng = random.Random(seed)
    spot = rng.randint(40, 120)
    inputs = {
        "side": rng.choice(["call", "put"]),
        "spot": spot,
        "strike": spot + rng.choice([-7, -5, -4, 4, 6, 8]),
        "vol": rng.randint(22, 48) / 100,
        "rate": rng.randint(6, 12) / 100,
        "days": rng.randint(130, 300),
        "q": rng.randint(2, 5) / 100 if carry != "--div" else 0,
        "cash": rng.randint(2, 4) if carry == "--div" else 0,
    }
    flags = "--{side} -S {spot} -K {strike} -r {rate} -d {days} ".format_map(inputs)
    return inputs, flags + (
        f"--div {inputs['cash']}@4m" if inputs["cash"] else f"{carry} {inputs['q']}"
    )


def four_places(x):
    return mp.nint(x * 10**4) / 10**4


def between_rows(d):
    row = mp.floor(100 * d)
    low, high = (four_places(mp.ncdf(each / 100)) for each in (row, row + 1))
    return four_places(low + (high - low) * (100 * d - row))


def work(slip, side, spot, strike, vol, rate, days, q, cash, habit=None):
    """The price, d1, d2 and some Greeks, as shown. A habit may be the slip, or come with one."""
    habit = habit or slip
    t = mp.mpf(days) / {"year-360": 360, "year-252": 252, "weeks-52": 7 * 52}.get(slip, 365)
    if habit == "t-rounded":
        t = mp.nint(100 * t) / 100
    if slip == "yield-in-rate":
        rate, q = rate - q, 0
    if slip == "other-side":
        side = {"call": "put", "put": "call"}[side]
    if slip == "no-carry":
        q = cash = 0
    if slip == "stock-as-futures":
        q, cash = rate, 0
    if slip == "no-vol":
        vol = mp.mpf("1e-30")
    if slip == "rates-swapped":
        rate, q = q, rate
    if slip == "variance-for-vol":
        vol = vol**2
    if slip == "annual-compounding":
        rate, q = mp.log(1 + rate), mp.log(1 + q)
    net = spot - cash * (1 if slip == "dividends-undiscounted" else mp.exp(-rate / 3))
    stdev = vol * (t if slip == "no-sqrt-t" else mp.sqrt(t))
    log = mp.log10 if slip == "log10" else mp.log
    d1 = (log(net / strike) + (rate - q + vol**2 / 2) * t) / stdev
    if slip == "carry-not-in-d1":
        d1 = (log(mp.mpf(spot) / strike) + (rate + vol**2 / 2) * t) / stdev
    if slip == "log-inverted":
        d1 = (log(strike / net) + (rate - q + vol**2 / 2) * t) / stdev
    if slip == "no-t-in-d1":
        d1 = (log(net / strike) + (rate - q + vol**2 / 2)) / stdev
    if slip == "d1-brackets":
        d1 = (log(net / strike) + (rate - q + vol**2 / 2) * t) / vol * mp.sqrt(t)
    if slip == "drift-sign":
        d1 = (log(net / strike) + (rate - q - vol**2 / 2) * t) / stdev
    d2 = d1 + stdev if slip == "d2-sign" else d1 - stdev
    if slip == "d-swapped":
        d1, d2 = d2, d1
    if habit in ("z-table", "d-cut"):
        d1, d2 = ((mp.nint if habit == "z-table" else int)(d * 100) / mp.mpf(100) for d in (d1, d2))
    w = 1 if side == "call" else -1
    n1, n2 = mp.ncdf(w * d1), mp.ncdf(w * d2)
    if habit in ("z-table", "d-cut", "n-rounded", "n-cut"):
        n1, n2 = ((mp.floor if habit == "n-cut" else mp.nint)(n * 10**4) / 10**4 for n in (n1, n2))
    if habit == "n-two-places":
        n1, n2 = (mp.nint(n * 100) / 100 for n in (n1, n2))
    if habit == "n-three-places":
        n1, n2 = (mp.nint(n * 1000) / 1000 for n in (n1, n2))
    if habit == "interpolated":
        n1, n2 = between_rows(w * d1), between_rows(w * d2)
    bond = strike * (1 if slip == "strike-undiscounted" else mp.exp(-rate * t))
    sign = -1 if slip == "greek-sign" else 1
    values = {
        "price": w * (net * mp.exp(-q * t) * n1 - bond * n2),
        "d1": d1,
        "d2": d2,
        "n1": n1,
        "pv_strike": bond,
        "delta": sign * w * mp.exp(-q * t) * n1,
        "vega": sign
        * net
        * mp.exp(-q * t)
        * mp.npdf(d1)
        * mp.sqrt(t)
        / (1 if slip == "greek-scale" else 100),
    }
    return {key: float(value) for key, value in values.items()}


def tree(slip, side, spot, strike, u, d, growth, steps):
    """An American option on a tree with given moves, by recursion."""
    w = (1 if side == "call" else -1) * (-1 if slip == "other-side" else 1)
    p = (growth - d) / (u - d)
    p = 1 - p if slip == "p-swapped" else p

    def value(price, left):
        if not left:
            return max(w * (price - strike), 0)
        held = p * value(price * u, left - 1) + (1 - p) * value(price * d, left - 1)
        held /= 1 if slip == "undiscounted" else growth
        return held if slip == "european-for-american" else max(held, w * (price - strike))

    return value(spot, steps)


def shares_given_a_cause(places, within, count):
    """Of answers drawn evenly from near the true price: any cause, and one stated as a fact."""
    rng, named, stated = random.Random(1), 0, 0
    for seed in range(count):
        inputs, flags = problem(seed, rng.choice(["-q", "--div", "--foreign-rate"]))
        answer = work(None, **inputs)["price"] * rng.uniform(1 - within, 1 + within)
        with mock.patch("bscalc.homework.checks.find_fits", return_value=[]):  # for speed
            result = run(f"greeks {flags} -v {inputs['vol']} --check {answer:.{places}f} --json")
        (check,) = result.json["checks"]
        named += bool(check["causes"])
        stated += check["causes"] not in ([], ["answer-cut"]) and not check["guess"]
    return named / count, stated / count
