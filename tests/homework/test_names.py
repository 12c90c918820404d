"""Each name that --check lists is taken, and means what it means in --explain."""

import re

import mpmath as mp
import pytest

from tests.support.running import STOCK, refused, run

EXERCISES = [
    f"call {STOCK}",
    "call 41 40 30% 8% 91d --div 3@1m --div 2@2m --compounding annual",
    "put 41 40 --variance 0.09 -r 8% -T 3m -q 2% --z-table",
    f"greeks {STOCK} --futures --put",
    "fx 1.25 1.2 10% 1% 1y 3% --compounding simple --call",
    "call 41 40 0 8% 1y",
    "put 41 40 30% 8% 1y --american",
    "iv --call -p 3.399 41 40 8% 3m",
    "tree 40 42 30% 10% 6m --steps 2 --american --div 1@2m --put",
    "tree 40 42 30% 10% 6m --steps 1 --call",
    "tree 40 42 --step-rate 2% --steps 2 --up-to 44 --down-to 37 --call",
    "parity --put-price 3 -S 53 -K 50 -r 5% -T 8m --div 1@3m",
    "parity --put-price 0.04 -S 1.25 -K 1.2 -r 1% -T 1y --foreign-rate 3%",
]


def listed_by(line):
    names = re.search(r"It takes (.*)\.", refused(f"{line} --check unheard_of=1"))[1]
    return re.split(", | or ", names)


@pytest.mark.parametrize("line", EXERCISES)
def test_each_name_that_is_listed(line):
    steps = {each["name"]: each["value"] for each in run(f"{line} --explain --json").json["steps"]}
    names = listed_by(line)
    assert len(names) > 10
    for name in names:
        typed = steps.get(name, 0.3)
        result = run(f"{line} --json", "--check", f"{name}={typed:.9f}")
        assert result.code in (0, 1), result.err
        assert name not in steps or result.json["checks"][0]["verdict"] == "correct", name


def test_only_this_exercises_steps_are_listed():
    assert {"vol", "log_ratio", "stdev", "delta"} <= set(listed_by(f"call {STOCK}"))
    assert "It takes" in refused(f"call {STOCK} --check pv_dividend_2=1")
    assert "call_ud" in refused(f"tree {STOCK} --steps 2 --check call_uuu=1")


def test_n_of_d1_is_the_density_unless_the_figure_is_the_area():
    d1 = (mp.log(mp.mpf(41) / 40) + 0.03125) / 0.15
    for name, value in (("density n(d1)", mp.npdf(d1)), ("N(d1)", mp.ncdf(d1))):
        result = run(f"greeks {STOCK} --check 'n(d1)={float(value):.4f}'")
        assert (result.code, f"Your {name} of" in result.out) == (0, True)
