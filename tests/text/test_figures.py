"""One number as text."""

import pytest

from bscalc.text.figures import figure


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
