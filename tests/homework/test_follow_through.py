"""The first wrong step is named, and the rest are marked against the student's own figures."""

import re

import pytest

from tests.support import marking, student
from tests.support.running import STOCK, on_terminal, run

OPTION = "call 100 105 25% 3% 6m --only price"
STEPS = "--check d1=-0.12 --check d2=-0.2968 --check nd1=0.4522 --check nd2=0.3833"


def checks(steps):
    return " ".join(f"--check '{each}'" for each in steps.split())


def marks(line):
    """The last word of each row of the table, by its first."""
    rows = (each.replace("│", " ").split() for each in run(f"{line} --only price").err.splitlines())
    return {x[0]: x[-1] for x in rows if x and x[-1] in ("correct", "rounding", "follows", "wrong")}


def test_simulated_students():
    right, found, excused = marking.count_marks(300)
    assert (right >= 297, found >= 291, excused <= 3) == (True, True, True), (right, found, excused)


def test_simulated_students_who_change_their_places():
    right, found, excused = marking.count_marks(100, is_mixed=True)
    assert (right >= 70, found >= 85, excused <= 1) == (True, True, True), (right, found, excused)


def test_a_second_error_is_seldom_marked_as_following():
    missed = 0
    for seed in range(200):
        errors, document = marking.mark(seed, 2)
        missed += any(x["follows"] and x["quantity"] in errors for x in document["checks"])
    assert missed <= 4


@pytest.mark.parametrize(
    ("option", "steps", "is_from_a_table"),
    [
        ("call 85 90 20% 5% 5y", "d1=0.6547 nd1=0.7437", False),
        ("call 50 55 30% 5% 2y", "d1=0.22 d2=-0.20 nd1=0.5871 nd2=0.4207 8.42", True),
        ("call 195 195 25% 5.2% 0.25y", "d1=0.1665 pv_strike=192.47", False),
        ("tree call 100 105 20% 5% 6m --steps 1", "u=1.152 d=0.868 p=0.553", False),
    ],
)
def test_a_right_method_is_called_right(option, steps, is_from_a_table):
    result = run(f"{option} {checks(steps)}")
    assert (result.code, "Your method is right" in result.words) == (1, True)
    assert not re.search("wrong|error", result.out + result.err)
    assert ("--z-table" in result.out) == is_from_a_table
    document = run(f"{option} {checks(steps)} --json").json
    assert document["only_rounding"] is True
    assert [x for x in document["checks"] if x["verdict"] == "wrong" or x["causes"]] == []


def test_all_correct():
    line = f"call {STOCK} {checks('T=0.25 stdev=0.15 d1=0.3730 3.40')}"
    assert (run(line)[::2], run(f"{line} --json").json["only_rounding"]) == ((0, ""), True)
    assert run(f"call {STOCK} --check 3.5123 --json").json["only_rounding"] is False


@pytest.mark.parametrize(
    ("option", "steps", "expected", "causes"),
    [
        ("call 195 195 25% 5.2% 0.25y", "d1=0.1862 pv_strike=192.47", "wrong rounding", []),
        (
            "call 22500 22000 20% 6.5% 2d",
            "pv_strike=20992.2 d1=1.550 d2=1.535",
            "wrong rounding correct",
            [],
        ),
        ("call 1000 1200 20% 5% 1y", "d1=-0.136 N(d1)=0.445", "wrong follows", []),
        ("call 1 2 10% 0 1y", "d1=-6.9814718 d2=-7.0814718", "wrong follows", ["drift-sign"]),
        (
            "call 100 105 25% 5% 1y 2%",
            "d1=0.0553 d2=-0.1947 N(d1)=0.5221 N(d2)=0.4228 price=8.92",
            "wrong follows follows follows rounding",  # their own figures give 8.95
            [],
        ),
        # log10(50/48) is 0.017729, and (0.017729 + 0.035)/0.141421 is 0.3728.
        ("call 50 48 20% 5% 6m", "log_ratio=0.017729 d1=0.3728", "wrong follows", ["log10"]),
        # With T = 0.3, σ√T is 0.1643 and the strike is worth 39.05.
        (f"call {STOCK}", "T=0.3 pv_strike=39.05 stdev=0.1643", "wrong follows follows", []),
        # e^(-0.0125)·0.5378·30.98 is 16.45.
        (
            "tree call 100 105 20% 5% 6m --steps 2",
            "p=0.5378 call_u=30.98 price=16.45",
            "correct wrong follows",
            [],
        ),
        (
            "parity --put-price 3 -S 53 -K 50 -r 5% -T 8m --div 1@3m",
            "pv_dividend_1=1.0000 prepaid_forward=52.00 call_price=6.64",
            "wrong follows follows",
            ["dividends-undiscounted"],
        ),
    ],
)
def test_marks_and_causes(option, steps, expected, causes):
    names = [each.partition("=")[0] for each in steps.split()]
    line = f"{option} {checks(steps)}"
    document = run(f"{line} --json").json
    found = ["follows" if each["follows"] else each["verdict"] for each in document["checks"]]
    assert found == expected.split()
    assert document["first_wrong"] == names[found.index("wrong")]
    assert [cause for each in document["checks"] for cause in each["causes"]] == causes
    assert f"Your first error is in {document['first_wrong']}." in run(line).words


@pytest.mark.parametrize("cause", ["log10", "drift-sign", "d-swapped", "no-sqrt-t", "no-carry"])
@pytest.mark.parametrize("seed", range(4))
def test_a_cause_must_fit_every_figure(cause, seed):
    inputs, flags = student.problem(seed, "-q")
    slipped, right = student.work(cause, **inputs), student.work(None, **inputs)

    def causes(**figures):
        steps = checks(" ".join(f"{key}={value:.6f}" for key, value in figures.items()))
        document = run(f"greeks {flags} -v {inputs['vol']} {steps} --json").json
        return {cause for each in document["checks"] for cause in each["causes"]}

    assert cause in causes(d1=slipped["d1"], d2=slipped["d2"], price=slipped["price"])
    assert cause not in causes(d1=right["d1"], price=slipped["price"])
    assert cause not in causes(d1=slipped["d1"], d2=right["d2"])


@pytest.mark.parametrize(
    "line",
    [
        "call 41 40 30% 8% 91d --div 3@1m --div 2@2m --compounding annual",
        "put 41 40 --variance 0.09 -r 8% -T 3m -q 2% --z-table",
        "fx 1.25 1.2 10% 1% 1y 3% --compounding simple --call",
        "put 41 40 30% 8% 1y --american",
        "tree 40 42 30% 10% 6m --steps 3 --american --div 1@2m --div 1@6m",
        "tree 40 42 --step-rate 2% --steps 2 --up-to 44 --down-to 37 --call",
        "tree 40 42 30% 10% 6m 2% --steps 3 --method lr --put",
        "tree 40 42 30% 10% 6m --futures --steps 1 --method forward",
        "parity --put-price 3 -S 53 -K 50 -r 5% -T 8m --div 1@3m --div 1@6m",
    ],
)
def test_every_step_of_the_working_can_be_checked(line):
    steps = {each["name"]: each["value"] for each in run(f"{line} --explain --json").json["steps"]}
    names = list(steps)[: list(steps).index("parity_left")] if "parity_left" in steps else steps
    if "american_put" in steps:  # there --check put= has always been the American price
        names = [name for name in names if name != "put"]
    document = run(f"{line} --json {checks(' '.join(f'{x}={steps[x]:.9f}' for x in names))}").json
    assert [(x["quantity"], x["verdict"]) for x in document["checks"]] == [
        (name, "correct") for name in names
    ]


@pytest.mark.parametrize("columns", [80, 50])
def test_the_table_fits(columns):
    steps = checks("prepaid_forward=4025.1234 pv_strike=3920.79 d1=0.3730 nd1=0.6454 300")
    _, screen = on_terminal(f"call 4100 4000 30% 8% 3m {steps} --only price", columns, NO_COLOR="1")
    lines = re.sub(r"\x1b\[[\d;?]*\w", "", screen).splitlines()
    assert max(len(each) for each in lines if not each.startswith("note")) <= columns
    (row,) = (each for each in lines if "4025.1234" in each)
    assert ("4100.0000" in row, "wrong" in row) == (True, True)


def test_the_steps_that_follow_take_one_table():
    line = f"{OPTION} {STEPS} --check 5.57"
    found = run(f"{line} --json").json["checks"]
    assert [each["follows"] for each in found] == [False, True, True, True, True]
    assert [each["causes"] for each in found] == [[]] * 5
    assert list(marks(line.replace(" --only price", "")).values()) == ["wrong", *["follows"] * 4]
    assert "The rest follows from it." in run(line).err


def test_a_separate_error_is_called_one():
    assert "separate error" in run(f"{OPTION} {STEPS} --check 5.97").err


@pytest.mark.parametrize(("price", "follows"), [("5.70", True), ("5.58", True), ("5.85", False)])
def test_short_figures_do_not_excuse_any_answer(price, follows):
    """From a table, 100·0.4522 - 103.4368·0.3821 is 5.70. With d2 kept as d1 - σ√T it is 5.58."""
    line = f"{OPTION} --check d1=-0.12 --check d2=-0.30 --check {price} --json"
    check = run(line).json["checks"][-1]
    assert (check["follows"] or check["verdict"] == "correct") == follows


def test_figures_that_cannot_be_worked_on():
    checks = run(f"{OPTION} --check prepaid_forward=-3 --check d1=0.5 --json").json["checks"]
    assert [each["follows"] for each in checks] == [False, False]


def test_an_implied_vol_follows_from_the_present_values():
    # With the strike left undiscounted, mpmath finds 0.356038.
    result = run("iv call -p 3.4000 41 40 8% 3m --check 0.3560 --check pv_strike=40.00")
    assert "Your first error is in pv_strike. The rest follows from it." in result.words


def test_what_is_known_of_one_of_several_errors_names_its_step():
    result = run("call 41 40 30% 8% 3m --check delta=0.7454 --check theta=-1.86")
    assert "theta: Yours is about 100 times too large." in result.words
