"""The textbook formula in 60-digit mpmath. It shares no code with bscalc."""

import math
import random

import mpmath as mp

from bscalc import Dividends, ForeignRate, Futures, Option, Yield

mp.mp.dps = 60

CARRIES = ("bsm", "fx", "divs", "futures")
HOUR = 1 / 8760


def value(option, side, spot=0, strike=0, vol=0, rate=0, time=0, payout=0):
    """The price, with each input moved by the amount given. `time` is calendar time."""
    s, k = mp.mpf(option.spot) + spot, mp.mpf(option.strike) + strike
    v, r = mp.mpf(option.vol) + vol, mp.mpf(option.rate) + rate
    t = mp.mpf(option.years) - time
    carry = option.carry
    if isinstance(carry, Dividends):
        due = [(a, when) for a, when in carry.payments if 0 <= when <= option.years]
        prepaid = s - sum(a * mp.exp(-r * (mp.mpf(when) - time)) for a, when in due)
    elif isinstance(carry, Futures):
        prepaid = s * mp.exp(-r * t)
    else:
        prepaid = s * mp.exp(-(mp.mpf(carry.rate) + payout) * t)
    bond, stdev = k * mp.exp(-r * t), v * mp.sqrt(t)
    d1 = mp.log(prepaid / bond) / stdev + stdev / 2
    w = 1 if side == "call" else -1
    return w * (prepaid * mp.ncdf(w * d1) - bond * mp.ncdf(w * (d1 - stdev)))


DERIVATIVES = {
    "delta": {"spot": 1},
    "gamma": {"spot": 2},
    "vega": {"vol": 1},
    "theta": {"time": 1},
    "rho": {"rate": 1},
    "psi": {"payout": 1},
    "vanna": {"spot": 1, "vol": 1},
    "zomma": {"spot": 2, "vol": 1},
    "vomma": {"vol": 2},
    "charm": {"spot": 1, "time": 1},
    "color": {"spot": 2, "time": 1},
    "veta": {"vol": 1, "time": 1},
    "speed": {"spot": 3},
    "dual_delta": {"strike": 1},
    "dual_gamma": {"strike": 2},
}


def greek(option, side, key):
    """A Greek, by numerical differentiation of the price."""
    orders = DERIVATIVES[key]
    # Moves in the spot and strike are relative, since either may be 1e50.
    sizes = [mp.mpf(getattr(option, name)) if name in ("spot", "strike") else 1 for name in orders]

    def moved(*moves):
        shifts = {name: move * size for name, move, size in zip(orders, moves, sizes, strict=True)}
        return value(option, side, **shifts)

    slope = mp.diff(moved, [0] * len(orders), list(orders.values()))
    return slope / mp.fprod(size**n for size, n in zip(sizes, orders.values(), strict=True))


def error(got, exact):
    """The relative error."""
    return float(abs((got - exact) / exact))


def grid(count, seed, carries=CARRIES):
    """Options of one hour to 30 years, vol 1% to 300%, rates -2% to 15%, and strikes out to
    eight standard deviations from the forward; each with its out-of-the-money side."""
    rng = random.Random(seed)
    for index in range(count):
        years = math.exp(rng.uniform(math.log(HOUR), math.log(30)))
        vol = math.exp(rng.uniform(math.log(0.01), math.log(3)))
        rate, payout = rng.uniform(-0.02, 0.15), rng.uniform(-0.02, 0.15)
        spot = math.exp(rng.uniform(0, math.log(5000)))
        paid = [(spot * rng.uniform(0, 0.01), years * rng.random()) for _ in range(3)]
        cash = sum(amount * math.exp(-rate * when) for amount, when in paid)
        carry, prepaid = {
            "bsm": (Yield(payout), spot * math.exp(-payout * years)),
            "fx": (ForeignRate(payout), spot * math.exp(-payout * years)),
            "divs": (Dividends(paid), spot - cash),
            "futures": (Futures(), spot * math.exp(-rate * years)),
        }[carries[index % len(carries)]]
        away = rng.uniform(-8, 8)
        strike = prepaid * math.exp(rate * years + away * vol * math.sqrt(years))
        yield Option(spot, strike, vol, rate, years, carry), "call" if away > 0 else "put"


# A flag for each kind of carry, and what it means.
EXAMPLES = {
    "bsm": ("-q 3%", Yield(0.03)),
    "fx": ("--foreign-rate 3%", ForeignRate(0.03)),
    "divs": ("--div 3@1m", Dividends([(3, 1 / 12)])),
    "futures": ("--futures", Futures()),
}
