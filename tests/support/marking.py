"""Simulated students, who work each step that --explain prints. They share no code with bscalc."""

import math
import random
from statistics import NormalDist

from tests.support.running import run

CARRIES = ["", "-q 3%", "--foreign-rate 3%", "--futures", "--div 2@3m", "--div 1@1m --div 1.5@3m"]
TREES = ["", "-q 3%", "--american", "--futures", "--up 1.25 --down 0.85", "--method forward"]
N = NormalDist().cdf


def shorten(value, places, is_cut=False):
    return math.copysign(math.floor(abs(value) * 10**places + (1e-9 if is_cut else 0.5)), value) / (
        10**places
    )


class Student:
    """Rounds or cuts each step to two, three or four places. Some read a printed table, some round
    the discount factor, some go on with the calculator's digits, and some hand in only part."""

    def __init__(self, seed, errors=()):
        rng = self.rng = random.Random(seed)
        self.places, self.is_cut = rng.choice([2, 3, 4, 4]), rng.random() < 0.3
        self.has_table, self.keeps_digits = rng.random() < 0.4, rng.random() < 0.2
        self.factor_places = rng.choice([None, None, None, 2, 3, 4])
        self.share_shown = rng.choice([1, 1, 0.7, 0.4])
        self.errors, self.steps, self.shown = errors, {}, {}

    def write(self, key, value, size, places=None, is_cut=None):
        """An error is 3% to 20% of the step's usual `size`, and at least 4 in the last digit."""
        places, is_cut = places or self.places, self.is_cut if is_cut is None else is_cut
        luck = random.Random(f"{self.rng.random()}")
        if key in self.errors:
            error = max(size * luck.uniform(0.03, 0.2), 10**-places * luck.uniform(4, 8))
            value += error * (luck.choice([-1, 1]) if value > error else 1)
        self.steps[key] = shorten(value, places, is_cut)
        if self.rng.random() < self.share_shown or key in (*self.errors, "price"):
            self.shown[key] = f"{self.steps[key]:.{places}f}"
        return value if self.keeps_digits else self.steps[key]

    def discount(self, exponent):
        return shorten(math.exp(-exponent), self.factor_places or 15)


def draw_option(rng):
    spot, side = rng.randint(30, 150), rng.choice(["call", "put"])
    strike, vol = round(spot * rng.uniform(0.9, 1.1)), rng.randint(18, 50) / 100
    return side, spot, strike, vol, rng.randint(2, 10) / 100, rng.randint(4, 24)


def work_the_formula(student, carry):
    side, spot, strike, vol, rate, months = draw_option(student.rng)
    write, sign, minus = student.write, *((1, "") if side == "call" else (-1, "-"))
    payout = {"--futures": rate}.get(carry, 0.03 if "3%" in carry else 0)
    from_present_values = student.rng.random() < 0.3
    years = write("T", months / 12, months / 12)
    payments = [each.rstrip("m").split("@") for each in carry.split() if "@" in each]
    cash = sum(
        write(f"pv_dividend_{number}", float(amount) * math.exp(-rate * int(wait) / 12), 2)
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
    return f"{side} {spot} {strike} {vol} {rate} {months}m {carry}"


def work_a_tree(student, kind):
    side, spot, strike, vol, rate, months = draw_option(student.rng)
    write, sign, steps = student.write, 1 if side == "call" else -1, student.rng.randint(1, 3)
    if "--up" in kind:
        months = min(months, 12)
    h = write("h", write("T", months / 12, months / 12) / steps, months / 12 / steps)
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
    return f"tree {side} {spot} {strike} {vols} {rate} {months}m {kind} --steps {steps}"


def work(seed, errors=()):
    """One exercise in four is on a tree."""
    student = Student(seed, errors)
    method, kinds = (work_a_tree, TREES) if seed % 4 == 0 else (work_the_formula, CARRIES)
    line = method(student, student.rng.choice(kinds))
    checks = " ".join(f"--check '{key}={text}'" for key, text in student.shown.items())
    return student, f"{line} {checks}"


def mark(seed, count):
    """The steps that were spoilt, and bscalc's JSON for a student who hands in two or more."""
    while True:
        steps = list(work(seed)[0].steps)
        places = sorted(random.Random(seed).sample(range(len(steps)), count))
        student, line = work(seed, [steps[at] for at in places])
        if len(student.shown) > 1:
            return student.errors, run(f"{line} --json").json
        seed += 10**6


def count_marks(students):
    """Of that many with no error: those told so. Of as many with one: those told which it is, and
    those told that they have none."""
    right = sum(mark(seed, 0)[1]["only_rounding"] for seed in range(students))
    marked = [mark(seed, 1) for seed in range(students)]
    excused = sum(document["only_rounding"] for _, document in marked)
    found = sum(
        errors == [document.get("first_wrong")] and not document["only_rounding"]
        for errors, document in marked
    )
    return right, found, excused
