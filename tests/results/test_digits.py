"""A table of American results shows only digits that are true."""

import pytest

from tests.support.american import ORDINARY, count_true_digits, shown_digits
from tests.support.running import run

TWO = "--div 1.2@20d --div 1.3@111d --american"


@pytest.mark.parametrize("is_over", [False, True])
def test_99_in_100_are_within_one_of_their_last_digit(is_over):
    true, shown = count_true_digits(is_over)
    assert shown > 2000
    assert true >= 0.99 * shown


def test_enough_digits_are_left_to_be_of_use():
    least = {"price": 4, "delta": 4, "gamma": 4, "theta": 4, "vega": 3, "rho": 2}
    for row in ORDINARY[:90]:
        for key, text, _ in shown_digits(row):
            assert len(text.partition(".")[2]) >= least.get(key, 0), (row, key)


def test_other_formats_and_digits_keep_every_digit():
    line = "put 100 130 48% 4.75% 45d --american --div 0.45@42d --only rho"
    assert len(run(line).out) > 15
    assert "-0.09" in run(f"{line} --format table").out
    assert f"{run(line).numbers[0]:.8f}" in run(f"{line} --format table --digits 8").out


@pytest.mark.parametrize(
    ("line", "right", "within"),
    [
        ("put 100 130 48% 4.75% 45d --american --div 0.45@42d --only rho", -0.09456, 1e-4),
        (
            f"put 100 102 25% 7% 137d {TWO} --div-model spot --compounding annual --only rho "
            "--over rate=7%",
            -0.19224,
            1e-4,
        ),
        (f"iv -S 100 -K 102 -r 4% -p 6 --put {TWO} --over days=1y --only price", 6, 1e-5),
        (
            "put 100 76 40% 1.25% 7d --american --div 1.35@5d --div-model spot --only delta",
            -1.4e-6,
            1e-7,
        ),
        (
            "put 100 20 150% 5% 1095d --american --div '13.33@452d 13.33@585d 13.33@791d' "
            "--div-model spot --only price",
            15.003074,
            1e-4,
        ),
    ],
)
def test_figures_from_an_independent_solver(line, right, within):
    assert run(line).numbers == [pytest.approx(right, abs=within)]


def test_a_large_position_shows_fewer_decimals():
    line = f"position 'buy 10 put 102' -S 100 -v 25% -r 7% -d 137 {TWO} --multiplier 100"
    cost = next(each for each in run(line).out.splitlines() if "Cost" in each).split("│")[2]
    assert len(cost.strip().partition(".")[2]) <= 1
