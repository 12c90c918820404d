"""One number as text."""

import pytest

from bscalc.text.figures import figure, with_noise


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (3.39908, "3.3991"),
        (0.060509, "0.06051"),
        (0.099999, "0.1000"),
        (-0.0, "0.0000"),
        (1.23456e-12, "1.235e-12"),
    ],
)
def test_figures(value, text):
    assert figure(value) == text


@pytest.mark.parametrize(
    ("terms", "text"),
    [
        ((0.1, 0.2, -0.3), "0.0000"),
        ((4100.3, -4100, -0.3), "0.0000"),
        ((1, -0.999999), "0.000001000"),
        ((3e-30, -1e-30), "2.000e-30"),
        ((3e30, -1e30), "2.000e+30"),
    ],
)
def test_a_sum_shows_no_noise_and_loses_no_true_digit(terms, text):
    assert figure(with_noise(sum(terms), *terms)) == text
