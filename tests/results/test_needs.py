"""Under --only, a result takes just the inputs that it needs, and never a default for one."""

import math
import random

import pytest

from bscalc import Option, Yield
from bscalc.commands.position.totals import TOTALS
from bscalc.commands.tree.results import TREE_KEYS
from bscalc.results.quantities import QUANTITIES
from tests.support import oracle
from tests.support.running import STOCK, refused, run

DRAWS = {
    "-S": lambda rng: rng.uniform(35, 45),
    "-K": lambda rng: rng.uniform(35, 45),
    "-v": lambda rng: rng.uniform(0.2, 0.5),
    "-r": lambda rng: rng.uniform(0.01, 0.09),
    "-T": lambda rng: rng.uniform(0.3, 2),
}
CARRIES = ["-q 3%", "--foreign-rate 2%", "--futures", "--div 1@1m", "--american"]
LEGS = "'buy call 40 @7' 'sell put 38 {}' 'buy stock @41' --then spot=42,days=9,vol=31%,rate=3%"
QUESTIONS = [
    *(
        (f"{command} {CARRIES[(n + m) % 5]}", key)
        for n, key in enumerate(QUANTITIES)
        for m, command in enumerate(["put", "batch --call"])
    ),
    *(("tree --steps 3 --call", key) for key in TREE_KEYS),
    *((f"position {LEGS.format(price)}", key) for key in TOTALS for price in ("", "@2")),
]


@pytest.mark.parametrize(("command", "key"), QUESTIONS)
def test_an_input_that_is_needed_is_never_defaulted(command, key):
    rng = random.Random(key)
    flags = [flag for flag in DRAWS if flag != "-K" or not command.startswith("position")]
    given = {flag: DRAWS[flag](rng) for flag in flags}

    def answer(inputs):
        words = " ".join(f"{flag} {value}" for flag, value in inputs.items())
        return run(f"{command} {words} --only {key}", stdin=b"name\nAcme")[:2]

    code, out = answer(given)
    assert (code, bool(out)) == ((2, False) if _is_absent(command, key) else (0, True))
    for flag in flags:
        rest = {name: value for name, value in given.items() if name != flag}
        without = answer(rest)
        if without[0] != 2 and not (flag == "-v" and "@2" in command):  # the prices imply a vol
            for _ in range(2):
                other = answer(rest | {flag: DRAWS[flag](rng)})
                assert other == without or "n/a" in without[1] or _close(other, without), flag
        assert without[0] == 2 or flag[1:] not in _must_have(command, key)


def _must_have(command, key):
    return "SKvrT" if key in ("price", "delta") and "position" not in command else ""


def _is_absent(command, key):
    """Whether the manual says that there is no such result for this kind of option."""
    is_for_currencies = key in ("delta_forward", "delta_pa", "delta_forward_pa", "price_pct")
    needs_the_formula = (
        "d1 d2 nd1 nd2 prob_itm delta_forward delta_forward_pa dual_gamma "
        "vanna zomma vomma charm color veta speed"
    )
    if "--american" in command and key in needs_the_formula.split():
        return True
    if command.startswith("batch"):  # whose rows may each have another carry
        return False
    return (
        (is_for_currencies and "--foreign-rate" not in command)
        or (key == "psi" and ("--div" in command or "--futures" in command))
        or (key == "prob_touch" and "--div" in command)
    )


def _close(a, b):
    """A tree's moves are the same but for rounding."""
    return float(a[1]) == pytest.approx(float(b[1]), rel=1e-12)


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("call 42 36 --only intrinsic", 6),
        ("fx 1.25 1.2 --put --only intrinsic", 0),
        (
            "call -S 1200 -K 1160 -r 4% -T 0.25 --compounding annual --only lower_bound",
            1200 - 1160 / 1.04**0.25,
        ),
        ("put -S 38 -K 40 -r 10% -T 3m --only upper_bound", 40 * math.exp(-0.025)),
        ("put -S 38 -K 40 -r 10% -T 3m --american --only lower_bound", 2),
        ("put -S 38 -K 40 -r 10% -T 3m --american --only upper_bound", 40),
        ("call -S 41 -K 40 -r 0 -T 3m --div 3@1m --american --only upper_bound", 38),
        ("call -S 41 -K 40 -r 0 -T 3m --div 3@1m --div-model spot --only upper_bound", 41),
        ("call -S 425 -v 55% -T 6d --only expected_move", 425 * 0.55 * math.sqrt(6 / 365)),
        ("call -S 41 -r 8% -T 3m -q 3% --only forward", 41 * math.exp(0.0125)),
        (
            f"call {STOCK} --only time_value",
            oracle.value(Option(41, 40, 0.3, 0.08, 0.25, Yield(0)), "call") - 1,
        ),
        ("solve spot --for intrinsic=6 --call -K 36 --only spot", 42),
        ("iv --call -S 42 -K 36 --only intrinsic", 6),
        ("tree -v 30% -r 5% -T 1y --steps 4 --call --only u", math.exp(0.15)),
    ],
)
def test_results_from_fewer_inputs(line, right):
    result = run(line)
    assert (result.numbers, result.err) == ([pytest.approx(float(right))], "")


@pytest.mark.parametrize("carry", ["", "-q 6%", "--div 3@1m", "--div 3@1m --div-model spot"])
@pytest.mark.parametrize("side", ["call", "put"])
def test_the_bounds_are_the_limits_of_an_american_price(side, carry):
    line = f"{side} -S 41 -K 40 -r 8% -T 3m {carry} --american"
    low, high = run(f"{line} --only lower_bound,upper_bound").numbers
    prices = [run(f"{line} -v {vol} --only price").numbers[0] for vol in ("0.5%", "1500%")]
    assert low - 2e-4 <= prices[0] < low + 0.01
    assert high - 0.5 < prices[1] <= high + 2e-3


def test_the_error_says_what_could_be_had():
    assert "--only lower_bound,upper_bound" in refused("call -S 41 -K 40 -r 8% -T 3m")
    assert "--only lower_bound,upper_bound" in refused(
        "batch", stdin=b"type,S,K,r,days\nC,41,40,8%,9"
    )
    assert "enough for" not in refused("call -K 40")


def test_the_new_keys_are_in_tables_and_json_but_add_no_column():
    assert "Expected move" in run(f"call {STOCK} --all").out
    assert "lower_bound" in run(f"call {STOCK} --all --json").json["call"]
    assert "intrinsic" not in run(f"call {STOCK} --all --format csv").out


def test_what_was_not_given_is_null():
    document = run("call 42 36 --only intrinsic --json").json
    assert [document["inputs"][key] for key in ("spot", "vol", "rate", "years")] == [
        42,
        None,
        None,
        None,
    ]
    assert (document["forward"], document["d1"]) == (None, None)


def test_check_plot_and_explain_take_the_new_keys():
    assert run("call 42 36 --only intrinsic --check intrinsic=6.00").code == 0
    assert run("plot -K 40 --from 38 --to 44 --points 3 --only intrinsic").numbers == [0, 1, 4]
    assert "max(42 - 36, 0) = 6" in run("call 42 36 --only intrinsic --explain").err
