"""Students who make arbitrary errors at any step, and work on properly in mpmath."""

import random

import mpmath as mp

from tests.support.running import run

CARRIES = ["", "-q 3%", "--foreign-rate 3%", "--futures", "--div 2@3m"]
TREES = ["", "-q 3%", "--american", "--futures"]


class Student:
    """Writes each step to four places, and spoils those whose place is in `errors`."""

    def __init__(self, rng, errors):
        self.rng, self.errors, self.steps = rng, errors, {}

    def write(self, key, value, size):
        """An error is 1% to 10% of `size`, either way."""
        if len(self.steps) in self.errors:
            value += size * self.rng.uniform(0.01, 0.1) * self.rng.choice([-1, 1])
        self.steps[key] = mp.nint(value * 10**4) / 10**4
        return self.steps[key]


def draw_option(rng):
    spot = rng.randint(30, 150)
    side = rng.choice(["call", "put"])
    strike, vol = round(spot * rng.uniform(0.9, 1.1)), rng.randint(18, 50) / 100
    rate, months = rng.randint(2, 10) / 100, rng.randint(4, 24)
    flags = f"--{side} {spot} {strike} {vol} {rate} {months}m"
    return flags, (1 if side == "call" else -1, spot, strike, vol, rate, mp.mpf(months) / 12)


def work_the_formula(student, carry):
    flags, (sign, spot, strike, vol, rate, years) = draw_option(student.rng)
    by_table, d1_from_inputs = (student.rng.random() < 0.5 for _ in range(2))
    payout = {"--futures": rate}.get(carry, 0.03 if "3%" in carry else 0)
    exact = (spot - 2 * mp.exp(-rate / 4) * ("--div" in carry)) * mp.exp(-payout * years)
    prepaid = student.write("prepaid_forward", exact, spot)
    pv_strike = student.write("pv_strike", strike * mp.exp(-rate * years), strike)
    ratio = prepaid / pv_strike
    if d1_from_inputs:
        ratio = (prepaid if "--div" in carry else exact) / (strike * mp.exp(-rate * years))
    stdev = vol * mp.sqrt(years)
    d1 = student.write("d1", mp.log(ratio) / stdev + stdev / 2, 2)
    d2 = student.write("d2", d1 - stdev, 2)
    if by_table:
        d1, d2 = (mp.sign(d) * mp.floor(100 * abs(d) + 0.500001) / 100 for d in (d1, d2))
    minus = "-" if sign < 0 else ""
    n1 = student.write(f"N({minus}d1)", mp.ncdf(sign * d1), 1)
    n2 = student.write(f"N({minus}d2)", mp.ncdf(sign * d2), 1)
    student.write("price", sign * (prepaid * n1 - pv_strike * n2), spot / 5)
    student.write("delta", sign * mp.exp(-payout * years) * n1, 1)
    return f"greeks {flags} {carry}"


def work_a_tree(student, kind):
    flags, (sign, spot, strike, vol, rate, years) = draw_option(student.rng)
    steps = student.rng.randint(1, 3)
    h, payout = years / steps, {"--futures": rate, "-q 3%": 0.03}.get(kind, 0)
    u = student.write("u", mp.exp(vol * mp.sqrt(h)), 0.5)
    d = student.write("d", 1 / u, 0.5)
    p = student.write("p", (mp.exp((rate - payout) * h) - d) / (u - d), 1)

    def value(price, left):
        payoff = max(sign * (price - strike), 0)
        if not left:
            return payoff
        held = p * value(price * u, left - 1) + (1 - p) * value(price * d, left - 1)
        held = mp.nint(held * mp.exp(-rate * h) * 10**4) / 10**4
        return max(held, payoff) if kind == "--american" else held

    student.write("price", value(spot, steps), spot / 5)
    return f"tree {flags} {kind} --steps {steps}"


def mark(seed, count):
    """The steps that were spoilt, and bscalc's JSON. One exercise in four is on a tree."""
    rng = random.Random(seed)
    is_tree = seed % 4 == 0
    student = Student(rng, sorted(rng.sample(range(4 if is_tree else 8), count)))
    work, kinds = (work_a_tree, TREES) if is_tree else (work_the_formula, CARRIES)
    line = work(student, rng.choice(kinds))
    checks = [f"--check={key}={float(value):.4f}" for key, value in student.steps.items()]
    return [list(student.steps)[at] for at in student.errors], run(f"{line} --json", *checks).json


def list_new_errors(document):
    return [
        each["quantity"]
        for each in document["checks"]
        if each["verdict"] != "correct" and not each["follows"]
    ]


def is_marked_rightly(seed):
    """Whether one error is named as the first wrong step, and nothing else counts as an error."""
    errors, document = mark(seed, 1)
    return errors == [document.get("first_wrong")] == list_new_errors(document)
