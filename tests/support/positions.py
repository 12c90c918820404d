"""Seeded positions, and the risk-neutral spots of a later day. It shares no code with bscalc."""

import random
from itertools import pairwise
from math import exp, expm1, log1p, pi, sqrt
from typing import NamedTuple

import numpy as np

SPOT = 100.0
PERIODS = {"continuous": 0, "annual": 1, "semiannual": 1 / 2, "quarterly": 1 / 4, "monthly": 1 / 12}
CARRIES = ("none", "yield", "foreign-rate", "futures", "escrowed", "spot", "escrowed", "spot")


class Leg(NamedTuple):
    quantity: int
    kind: str
    strike: int = 0
    days: int = 0

    def __str__(self):
        terms = f" {self.strike} {self.days}d" if self.strike else ""
        return f"'{self.quantity:+} {self.kind}{terms}'"


class Position(NamedTuple):
    legs: list[Leg]
    day: int  # on which it is valued, which is no later than the first expiry
    vol: float
    rate: float  # as quoted
    compounding: str
    carry: str
    payout: float  # the yield or the foreign rate, as quoted
    dividends: list[tuple[float, int]]  # each amount, and its day
    is_american: bool

    @property
    def options(self):
        return [leg for leg in self.legs if leg.strike]

    @property
    def first_expiry(self):
        return min(leg.days for leg in self.options)

    @property
    def line(self):
        flags = f"-S {SPOT} -v {self.vol} -r {self.rate} --compounding {self.compounding}"
        if self.carry in ("yield", "foreign-rate"):
            flags += f" --{self.carry} {self.payout}"
        if self.carry == "futures":
            flags += " --futures"
        if self.dividends:
            flags += "".join(f" --div {amount}@{day}d" for amount, day in self.dividends)
            flags += f" --div-model {self.carry}"
        if self.is_american:
            flags += " --american"
        return f"position {' '.join(map(str, self.legs))} {flags}"

    @property
    def taken_at_expiry(self):
        """What the stock legs get on the first expiry's day, if an American call could take it."""
        shares = sum(leg.quantity for leg in self.legs if leg.kind == "stock")
        can_take = self.is_american and any(leg.kind == "call" for leg in self.legs)
        return can_take * shares * sum(x for x, day in self.dividends if day == self.first_expiry)

    def continuous(self, rate):
        period = PERIODS.get(self.compounding, self.first_expiry / 365)
        return log1p(rate * period) / period if period else rate

    @property
    def rates(self):
        """The continuous rate and yield, until the first expiry."""
        rate = self.continuous(self.rate)
        yields = {"yield": self.payout, "foreign-rate": self.continuous(self.payout)}
        return rate, (yields | {"futures": rate}).get(self.carry, 0.0)

    @property
    def yield_allowance(self):
        """What the stock legs gain since their yield is paid on today's spot."""
        (rate, payout), years = self.rates, self.day / 365
        paid = payout * (expm1(rate * years) / rate if rate else years)
        true = exp(rate * years) - exp((rate - payout) * years)
        return SPOT * (paid - true) * sum(x.quantity for x in self.legs if x.kind == "stock")


def draw_position(seed):
    """Its few days make every pair of events coincide often: today, ex-dates and expiries."""
    rng = random.Random(seed)
    carry, is_american = CARRIES[seed % len(CARRIES)], rng.random() < 0.5
    first = rng.choice([0, 30, 30, 30, 60, 60, 60])
    day = rng.choice([x for x in (0, 10, 30, 30, 60, first, first) if x <= first])
    sides, ex_days = ["call", "put"], rng.choices([0, 10, 30, 60, 90], k=rng.randint(1, 2))
    if is_american and rng.random() < 0.5:  # only a call's last day is left to get wrong
        sides, ex_days = ["call"], [day] * len(ex_days)
    expiries = [first, *rng.choices([first, first, 90], k=rng.randint(0, 2))]
    legs = [
        Leg(rng.choice([-2, -1, 1, 2]), rng.choice(sides), rng.randrange(85, 116, 5), days)
        for days in expiries
    ]
    kinds = ["stock", "futures"] if carry == "futures" else ["stock"]
    legs += [Leg(rng.choice([-1, 1]), kind) for kind in kinds if rng.random() < 0.6]
    dividends = [(rng.choice([0.5, 2, 3]), each) for each in ex_days]
    return Position(
        legs,
        day,
        vol=rng.choice([0.15, 0.3]),
        rate=rng.choice([0.08, 0.08, 0.05, 0.02, 0.0, -0.01]),
        compounding=rng.choice([*PERIODS, "simple", "simple"]),
        carry=carry,
        payout=rng.choice([0.02, 0.09]),
        dividends=dividends if carry in ("escrowed", "spot") else [],
        is_american=is_american,
    )


def list_spots(position, horizon, panels=16):
    """Return spots on the position's day, and the chance that each stands for.

    In the escrowed model, the dividends until the `horizon` are held back from the spot.
    """
    paid = sum(amount for amount, day in position.dividends if day == position.day)
    if not position.day:  # today's spot still has today's dividend, unless an option expires
        return np.array([SPOT if position.first_expiry else SPOT - paid]), np.array([1.0])
    starts, chances, years, shift = _last_stretch(position, horizon)
    rate, payout = position.rates
    stdev, whole = position.vol * sqrt(years), position.vol * sqrt(position.day / 365)
    centres = np.log(starts) + (rate - payout) * years - stdev**2 / 2

    edges = {*(shift + np.exp(chances @ centres + whole * np.linspace(-7, 7, panels + 1)))}
    kinks = {leg.strike - less for leg in position.options for less in (0, paid)}
    edges |= {each for each in kinks if min(edges) < each < max(edges)}
    points, weights = np.polynomial.legendre.leggauss(5)
    halves = [((low + high) / 2, (high - low) / 2) for low, high in pairwise(sorted(edges))]
    spots = np.concatenate([middle + half * points for middle, half in halves])
    widths = np.concatenate([half * weights for _, half in halves])

    z = (np.log(spots - shift)[:, None] - centres) / stdev
    density = np.exp(-z * z / 2) @ chances / (sqrt(2 * pi) * stdev * (spots - shift))
    return spots, density * widths


def _last_stretch(position, horizon):
    """The spot ends as a lognormal plus a shift. Return where that lognormal may start and with
    what chances, the years that it runs, and the shift."""
    rate, vol, end = position.rates[0], position.vol, position.day
    if position.carry != "spot":
        due = [(amount, day) for amount, day in position.dividends if day <= horizon]
        start = SPOT - sum(amount * exp(-rate * day / 365) for amount, day in due)
        shift = sum(amount * exp(-rate * (day - end) / 365) for amount, day in due if day > end)
        return np.array([start]), np.array([1.0]), end / 365, shift
    z, weights = np.polynomial.hermite_e.hermegauss(60)
    starts, chances, now = np.array([SPOT]), np.array([1.0]), 0
    for day, amount in sorted((day, amount) for amount, day in position.dividends if day < end):
        years, now = (day - now) / 365, day
        growth = np.exp((rate - vol**2 / 2) * years + vol * sqrt(years) * z)
        starts = np.outer(starts, growth).ravel() - amount
        chances = np.outer(chances, weights / weights.sum()).ravel()
    shift = -sum(amount for amount, day in position.dividends if day == end)
    return starts, chances, (end - now) / 365, shift
