"""Tables on narrow, plain and coloured screens."""

import pytest

from tests.support.running import STOCK, on_terminal, run

FX = "fx 1.25 1.2 10% 1% 1y --foreign-rate 3%"


@pytest.mark.parametrize("width", [80, 50, 30, 12])
def test_a_narrow_terminal_never_cuts_a_number(monkeypatch, width):
    numbers = [
        cell for row in run(f"{FX} --all --format csv --digits 9").rows for cell in row.values()
    ]
    monkeypatch.setenv("COLUMNS", str(width))
    table = run(f"{FX} --all --digits 9").out
    assert set(numbers) - {"call", "put"} <= set(table.split())
    assert width < 30 or max(map(len, table.splitlines())) <= width


def test_ascii_stream():
    result = run(f"{FX} --all", encoding="ascii")
    assert result.out.isascii()
    assert "\\u" not in result.out
    assert "0.06141" in result.out


def test_colour_only_on_a_terminal_that_wants_it():
    assert "36m" in on_terminal(f"call {STOCK}")[1]
    assert "36m" not in on_terminal(f"call {STOCK}", NO_COLOR="1")[1]
