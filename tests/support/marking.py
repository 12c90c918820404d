"""Simulated students, who work each step that --explain prints. They share no code with bscalc."""

import math
import random
from contextlib import suppress
from statistics import NormalDist

from tests.support.running import run

CARRIES = ["", "-q 3%", "--foreign-rate 3%", "--futures", "one dividend", "two dividends"]
# Each amount, and its time as a share of the option's life.
DIVIDENDS = {"one dividend": [(2, 0.5)], "two dividends": [(1, 0.25), (1.5, 0.75)]}
# Each unit of time: how many make a year, and the fewest and the most that an expiry has.
UNITS = {"h": (8760, 1, 72), "d": (365, 3, 90), "m": (12, 4, 24), "y": (1, 2, 6)}
TREES = ["", "-q 3%", "--american", "--futures", "--up 1.25 --down 0.85", "--method forward"]
N = NormalDist().cdf


def shorten(value, places, is_cut=False):
    return math.copysign(math.floor(abs(value) * 10**places + (1e-9 if is_cut else 0.5)), value) / (
        10**places
    )


class Student:
    """Rounds or cuts each step to two, three or four places. Some read a printed table, some round
    the discount factor, some go on with the calculator's digits, and some hand in only part.

    One who `is_mixed` picks the number of places afresh at each step."""

    def __init__(self, seed, errors=(), is_mixed=False):
        rng = self.rng = random.Random(seed)
        self.is_mixed = is_mixed
        self.places, self.is_cut = rng.choice([2, 3, 4, 4]), rng.random() < 0.3
        self.has_table, self.keeps_digits = rng.random() < 0.4, rng.random() < 0.2
        self.factor_places = rng.choice([None, None, None, 2, 3, 4])
        self.share_shown = rng.choice([1, 1, 0.7, 0.4])
        self.errors, self.steps, self.shown = errors, {}, {}

    def write(self, key, value, size, places=None, is_cut=None):
        """An error is 3% to 20% of the step's usual `size`, and at least 4 in the last digit."""
        own = self.rng.choice([2, 3, 4, 4]) if self.is_mixed else self.places
        places, is_cut = places or own, self.is_cut if is_cut is None else is_cut
        luck = random.Random(f"{self.rng.random()}")
        if key in self.errors:
            error = max(size * luck.uniform(0.03, 0.2), 10**-places * luck.uniform(4, 8))
            value += error * (luck.choice([-1, 1]) if value > error else 1)
        self.steps[key] = shorten(value, places, is_cut)
        if key in ("T", "h", "stdev") and not self.steps[key]:
            raise ZeroDivisionError("nobody goes on from a time of 0.00")
        if self.rng.random() < self.share_shown or key in (*self.errors, "price"):
            self.shown[key] = f"{self.steps[key]:.{places}f}"
        return value if self.keeps_digits else self.steps[key]

    def discount(self, exponent):
        return shorten(math.exp(-exponent), self.factor_places or 15)


def draw_option(rng):
    """The strike is within a standard deviation of the spot, or within 10% if that is less."""
    unit = rng.choice("hdmmy")
    per_year, *counts = UNITS[unit]
    count, vol = rng.randint(*counts), rng.randint(18, 50) / 100
    spot, side = rng.randint(30, 150), rng.choice(["call", "put"])
    reach = min(vol * math.sqrt(count / per_year), 0.1)
    strike = round(spot * rng.uniform(1 - reach, 1 + reach))
    return side, spot, strike, vol, rng.randint(2, 10) / 100, count / per_year, f"{count}{unit}"


def work_the_formula(student, carry):
    side, spot, strike, vol, rate, life, time = draw_option(student.rng)
    write, sign, minus = student.write, *((1, "") if side == "call" else (-1, "-"))
    payout = {"--futures": rate}.get(carry, 0.03 if "3%" in carry else 0)
    from_present_values = student.rng.random() < 0.3
    years = write("T", life, life)
    scale = min(math.sqrt(life), 1)  # so that the option stays near the money
    payments = [(round(x * scale, 2), share * life) for x, share in DIVIDENDS.get(carry, [])]
    cash = sum(
        write(f"pv_dividend_{number}", amount * math.exp(-rate * wait), 2)
        for number, (amount, wait) in enumerate(payments, 1)
    )
    cash = write("pv_dividends", cash, 2) if payments[1:] else cash
    prepaid = (spot - cash) * math.exp(-payout * years)
    prepaid = write("prepaid_forward", prepaid, spot / 3) if carry else spot
    pv_strike = write("pv_strike", strike * student.discount(rate * years), strike / 3)
    if from_present_values:
        stdev = write("stdev", vol * math.sqrt(years), 0.3)
        d1 = write("d1", math.log(prepaid / pv_strike) / stdev + stdev / 2, 1)
    else:
        log_ratio = write("log_ratio", math.log((spot - cash) / strike), 0.1)
        drift = write("drift", (rate - payout + vol**2 / 2) * years, 0.1)
        stdev = write("stdev", vol * math.sqrt(years), 0.3)
        d1 = write("d1", (log_ratio + drift) / stdev, 1)
    d2 = write("d2", d1 - stdev, 1)

    def look_up(name, d):
        if student.has_table:
            return write(name, shorten(N(sign * shorten(d, 2)), 4), 0.5, 4, is_cut=False)
        return write(name, N(sign * d), 0.5)

    n1, n2 = look_up(f"N({minus}d1)", d1), look_up(f"N({minus}d2)", d2)
    write("price", sign * (prepaid * n1 - pv_strike * n2), spot / 8)
    flags = " ".join(f"--div {amount}@{wait!r}y" for amount, wait in payments) or carry
    return f"{side} {spot} {strike} {vol} {rate} {time} {flags}"


def work_a_tree(student, kind):
    side, spot, strike, vol, rate, life, time = draw_option(student.rng)
    write, sign, steps = student.write, 1 if side == "call" else -1, student.rng.randint(1, 3)
    if "--up" in kind and life > 1:
        life, time = 1, "1y"
    h = write("h", write("T", life, life) / steps, life / steps)
    drift = (rate - {"--futures": rate, "-q 3%": 0.03}.get(kind, 0)) * h
    if "--up" in kind:
        u, d = 1.25, 0.85
    elif "forward" in kind:
        u = write("u", math.exp(drift + vol * math.sqrt(h)), 0.5)
        d = write("d", math.exp(drift - vol * math.sqrt(h)), 0.5)
    else:
        u = write("u", math.exp(vol * math.sqrt(h)), 0.5)
        d = write("d", 1 / u, 0.5)
    p = write("p", (math.exp(drift) - d) / (u - d), 0.5)
    q = write("1-p", 1 - p, 0.5)
    prices, values = {"": spot}, {}
    levels = [["u" * (n - downs) + "d" * downs for downs in range(n + 1)] for n in range(steps + 1)]
    for path in (path for level in levels[1:] for path in level):
        price = spot * u ** path.count("u") * d ** path.count("d")
        prices[path] = write(f"price_{path}", price, spot / 3)
    for path in (path for level in reversed(levels) for path in level):
        name, value = f"{side}_{path or 'today'}", max(sign * (prices[path] - strike), 0)
        if len(path) < steps:
            held = student.discount(rate * h) * (p * values["u" + path] + q * values[path + "d"])
            is_american = kind == "--american"
            value = max(write(f"{name}_hold", held, spot / 8), value) if is_american else held
        values[path] = write(name if path else "price", value, spot / 8)
    vols = "" if "--up" in kind else vol
    return f"tree {side} {spot} {strike} {vols} {rate} {time} {kind} --steps {steps}"


def work(seed, errors=(), is_mixed=False):
    """One exercise in four is on a tree."""
    student = Student(seed, errors, is_mixed)
    method, kinds = (work_a_tree, TREES) if seed % 4 == 0 else (work_the_formula, CARRIES)
    line = method(student, student.rng.choice(kinds))
    checks = " ".join(f"--check '{key}={text}'" for key, text in student.shown.items())
    return student, f"{line} {checks}"


def mark(seed, count, is_mixed=False):
    """The steps that were spoilt, and bscalc's JSON for a student who hands in two or more."""
    while True:
        with suppress(ZeroDivisionError):  # too few places for so short a time
            steps = list(work(seed, (), is_mixed)[0].steps)
            places = sorted(random.Random(seed).sample(range(len(steps)), count))
            student, line = work(seed, [steps[at] for at in places], is_mixed)
            if len(student.shown) > 1:
                return student.errors, run(f"{line} --json").json
        seed += 10**6


def count_excused_in_d2(students, unit):
    """Of that many whose d1 is right, and whose d2 is off by 0.003 to 0.03: those told that they
    have no error. Each works to four places, and half go on to the price."""
    excused, (per_year, *counts) = 0, UNITS[unit]
    for seed in range(students):
        rng = random.Random(seed)
        count, vol, rate = rng.randint(*counts), rng.randint(8, 50) / 100, rng.randint(0, 10) / 100
        years = count / per_year
        stdev = vol * math.sqrt(years)
        strike = round(100 * math.exp(stdev * rng.uniform(-1.5, 1.5)), 2)
        d1 = shorten((math.log(100 / strike) + rate * years) / stdev + stdev / 2, 4)
        d2 = shorten(d1 - stdev + rng.choice([-0.003, 0.003]) * 10 ** rng.random(), 4)
        n1, n2 = shorten(N(d1), 4), shorten(N(d2), 4)
        price = 100 * n1 - strike * math.exp(-rate * years) * n2
        steps = {"d1": d1, "d2": d2} | ({"nd1": n1, "nd2": n2, "price": price} if seed % 2 else {})
        checks = " ".join(f"--check {key}={value:.4f}" for key, value in steps.items())
        line = f"call 100 {strike} {vol} {rate} {count}{unit} {checks} --json"
        excused += run(line).json["only_rounding"]
    return excused


def count_marks(students, is_mixed=False):
    """Of that many with no error: those told so. Of as many with one: those told which it is, and
    those told that they have none."""
    right = sum(mark(seed, 0, is_mixed)[1]["only_rounding"] for seed in range(students))
    marked = [mark(seed, 1, is_mixed) for seed in range(students)]
    excused = sum(document["only_rounding"] for _, document in marked)
    found = sum(
        errors == [document.get("first_wrong")] and not document["only_rounding"]
        for errors, document in marked
    )
    return right, found, excused
