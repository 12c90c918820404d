"""The first wrong step is named, and the rest are marked against the student's own figures."""

import pytest

from tests.support import marking
from tests.support.running import run

OPTION = "call 100 105 25% 3% 6m --only price"
STEPS = "--check d1=-0.12 --check d2=-0.2968 --check nd1=0.4522 --check nd2=0.3833"


def test_one_arbitrary_error_is_found_wherever_it_is():
    assert sum(map(marking.is_marked_rightly, range(300))) >= 0.97 * 300


def test_a_second_error_is_never_marked_as_following():
    for seed in range(300):
        errors, document = marking.mark(seed, 2)
        following = [each["quantity"] for each in document["checks"] if each["follows"]]
        assert not set(errors) & set(following), seed


def test_the_steps_that_follow_take_one_sentence():
    line = f"{OPTION} {STEPS} --check 5.57"
    checks = run(f"{line} --json").json["checks"]
    assert [each["follows"] for each in checks] == [False, True, True, True, True]
    assert [each["causes"] for each in checks] == [[]] * 5
    result = run(line)
    text = " ".join(result.err.split())
    assert "d2, N(d1), N(d2) and call price follow from your own" in text
    assert (result.code, "rounding" in text, "convention" in text) == (1, False, False)
    assert len(result.err.strip().splitlines()) <= 10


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
