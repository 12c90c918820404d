"""A student who makes one slip, working in mpmath from the textbook formula."""

import random

import mpmath as mp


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


def work(slip, side, spot, strike, vol, rate, days, q, cash):
    """The price, d1, d2 and some Greeks, as shown."""
    t = mp.mpf(days) / {"year-360": 360, "year-252": 252}.get(slip, 365)
    if slip == "other-side":
        side = {"call": "put", "put": "call"}[side]
    if slip == "no-carry":
        q = cash = 0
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
    d2 = d1 - stdev
    if slip == "d-swapped":
        d1, d2 = d2, d1
    if slip in ("z-table", "d-cut"):
        d1, d2 = ((mp.nint if slip == "z-table" else int)(d * 100) / mp.mpf(100) for d in (d1, d2))
    w = 1 if side == "call" else -1
    n1, n2 = mp.ncdf(w * d1), mp.ncdf(w * d2)
    if slip in ("z-table", "d-cut", "n-rounded", "n-cut"):
        n1, n2 = ((mp.floor if slip == "n-cut" else mp.nint)(n * 10**4) / 10**4 for n in (n1, n2))
    bond = strike * (1 if slip == "strike-undiscounted" else mp.exp(-rate * t))
    sign = -1 if slip == "greek-sign" else 1
    values = {
        "price": w * (net * mp.exp(-q * t) * n1 - bond * n2),
        "d1": d1,
        "d2": d2,
        "delta": sign * w * mp.exp(-q * t) * n1,
        "vega": sign
        * net
        * mp.exp(-q * t)
        * mp.npdf(d1)
        * mp.sqrt(t)
        / (1 if slip == "greek-scale" else 100),
    }
    return {key: float(value) for key, value in values.items()}
