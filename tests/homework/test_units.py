"""The law: a Greek in the book's unit is spoken of as --raw speaks of it, and the reverse."""

import random
import re

import pytest

from bscalc import Option, Yield
from tests.support import oracle
from tests.support.marking import N, shorten
from tests.support.running import run

DIVISORS = {"vega": 100, "rho": 100, "psi": 100, "vanna": 100, "theta": 365, "charm": 365}
UNIT = re.compile(r" Going by size, .*? --raw\.")


def said(line):
    return " ".join(run(f"{line} --only price").err.split())


def draw_greek(rng):
    """It is right, or from the rows of a printed table, or a little or far off."""
    strike, days, side = rng.randint(88, 112), rng.randint(60, 500), rng.choice(["call", "put"])
    vol, rate, key = rng.randint(15, 50) / 100, rng.randint(1, 9) / 100, rng.choice([*DIVISORS])
    option = Option(100, strike, vol, rate, days / 365, Yield(0.02))
    line = f"{side} 100 {strike} {vol} {rate} {days}d 2%"
    greek = float(oracle.greek(option, side, key))
    greek *= 1 + rng.choice([0, 0, 3e-4, 2e-3, 0.05, 0.4]) * rng.choice([-1, 1])
    d1, d2 = run(f"{line} --only d1,d2").numbers
    d1 += rng.choice([0, 0, 0.1])
    places = rng.choice([2, 4])
    steps = {"d1": d1, "d2": d2, "nd1": N(shorten(d1, 2)), "nd2": N(shorten(d2, 2))}
    typed = [f"--check {x}={y:.{4 if 'n' in x else places}f}" for x, y in steps.items()]
    return f"{line} {' '.join(typed[: rng.choice([0, 0, 1, 2, 4])])}", key, greek


@pytest.mark.parametrize("seed", range(300))
def test_the_flag_changes_only_what_is_said_of_the_unit(seed):
    rng = random.Random(seed)
    line, key, greek = draw_greek(rng)
    is_raw = rng.random() < 0.7
    line += f" --check {key}={greek if is_raw else greek / DIVISORS[key]:#.{rng.randint(3, 5)}g}"
    own, other = (f"{line} --raw", line) if is_raw else (line, f"{line} --raw")
    words = said(other)
    assert (UNIT.search(words) is not None, "times too" in words) == (True, False)
    for then, now in [
        ("is right under another convention (greek-scale)", "is correct"),
        ("other unit", "correct"),
        ("Every figure is right", "Every step is correct"),
    ]:
        words = words.replace(then, now)
    assert UNIT.sub("", words).replace("─", "") == said(own).replace("─", "")
    check = run(f"{other} --json").json["checks"][-1]
    assert (run(other).code, check["verdict"]) == (1, "wrong")


@pytest.mark.parametrize(
    ("line", "verdict", "exact"),
    [
        ("call 100 100 20% 7% 0.5y --check rho=27.59", "could be rounding", "27.5274"),
        ("call 100 105 25% 3% 0.5y --check vega=28.07", "could be rounding", "28.0609"),
        ("call 100 105 25% 3% 0.5y --check vega=30.06", "is wrong", "28.0609"),
    ],
)
def test_a_books_greek_is_set_beside_the_value_in_its_unit(line, verdict, exact):
    assert f"{verdict}. The exact value is {exact}, as the change per 1.00" in said(line)


def test_on_a_tree():
    line = "tree put 41 40 30% 8% 1y --steps 3 --check theta=-1.234"
    assert UNIT.sub("", said(line)) == said(f"{line} --raw") != said(line)


def test_a_factor_that_is_no_unit_is_still_named():
    """Theta is -0.01760 a day."""
    assert "about 100 times too large" in said("call 41 40 30% 8% 3m --check theta=-1.76")


def test_a_wrong_figure_beside_a_theta_near_0_stays_in_its_unit():
    assert "0.0006420, as the change per day" in said("put 37 40 20% 10% 6m --check theta=-0.0138")
