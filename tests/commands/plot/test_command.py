"""The plot command."""

import re
from dataclasses import replace

import pytest

from bscalc import Option
from bscalc.results.quantities import QUANTITIES
from tests.support import oracle
from tests.support.running import STOCK, refused, run

OPTION = Option(41, 40, 0.3, 0.08, 0.25)


@pytest.mark.parametrize(
    ("over", "ends", "xs", "field", "per"),
    [
        ("spot", "--from 30 --to 50", [30, 40, 50], "spot", 1),
        ("strike", "--from 30 --to 50", [30, 40, 50], "strike", 1),
        ("vol", "--from 10% --to 0.5", [0.1, 0.3, 0.5], "vol", 1),
        ("rate", "--from -1% --to 5%", [-0.01, 0.02, 0.05], "rate", 1),
        ("days", "--from 1w --to 21", [7, 14, 21], "years", 365),
    ],
)
def test_points(over, ends, xs, field, per):
    line = f"plot {STOCK} --put --show vega --over {over} {ends} --points 3"
    vegas = [
        float(oracle.greek(replace(OPTION, **{field: x / per}), "put", "vega")) / 100 for x in xs
    ]
    expected = [{over: x, "vega": pytest.approx(y)} for x, y in zip(xs, vegas, strict=True)]
    assert run(f"{line} --json").json["points"] == expected
    csv = run(f"{line} --format csv")
    assert csv.out.startswith(f"{over},vega\n")
    assert [{key: float(cell) for key, cell in row.items()} for row in csv.rows] == expected
    assert run(f"{line} --only vega").numbers == pytest.approx(vegas)
    assert f"{vegas[1]:.6f}" in run(f"{line} --format table --digits 6").out


def test_the_default_chart():
    text = run(f"plot {STOCK}").out
    assert all(
        part in text for part in ("call price", "payoff at expiry", "today: spot 41, price 3.3991")
    )
    *_, rule, numbers, label, _ = text.splitlines()
    assert (numbers.split(), label.strip()) == ([str(n) for n in range(25, 61, 5)], "spot")
    # The mark for today lies a fifth of the way from the tick at 40 to the tick at 45.
    ticks = [match.start() for match in re.finditer("┬", rule)]
    mark = next(line.index("●") for line in text.splitlines() if "●" in line)
    assert mark == pytest.approx(ticks[3] + (ticks[4] - ticks[3]) / 5, abs=1)


def test_the_curve_is_drawn_at_its_true_height():
    text = run(f"plot {STOCK} --show delta --from 10 --to 90", encoding="ascii").out
    rows = {
        line[:4].strip(): line[5:] for line in text.splitlines() if re.match(r"\d\.\d \+", line)
    }
    assert rows["0.0"].startswith("***")
    assert rows["1.0"].endswith("***")
    assert text.isascii()


@pytest.mark.parametrize(("columns", "lines"), [(80, 24), (50, 24), (132, 50)])
def test_it_is_sized_to_the_terminal(monkeypatch, columns, lines):
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.setenv("LINES", str(lines))
    screen = run(f"plot {STOCK}").out.splitlines()
    assert columns - 3 <= max(map(len, screen)) <= columns
    assert lines * 0.6 <= len(screen) < lines


def test_the_boundary_at_an_ex_date_against_the_vol():
    line = "plot 100 100 20% 1% 1m --american --div 1@20d --only ex_date_boundary --over vol"
    low, high = run(f"{line} --from 10% --to 40% --points 2").numbers
    assert 99 < low < high


@pytest.mark.parametrize("key", [key for key in QUANTITIES if key != "ex_date_boundary"])
def test_any_result_against_any_input(key):
    for over in ("spot", "strike", "vol", "rate", "days"):
        result = run(
            f"plot 1.25 1.2 10% 1% 1y --foreign-rate 3% --show {key} --over {over} --points 30",
            *(["--american"] if QUANTITIES[key].group == "american" else []),
        )
        assert result.code == 0
        assert re.search("[\u2801-\u28ff]", "".join(result.out.splitlines()[:-1]))


@pytest.mark.parametrize(
    "inputs", ["41 40 30% 8% 0d", "41 0 0 0 1y --put", "1e-7 2e-7 1% 0 1h", "4e12 5e12 300% 8% 30y"]
)
def test_edges(inputs):
    result = run(f"plot {inputs}")
    assert result.code == 0
    assert max(map(len, result.out.splitlines())) <= 80


def test_undefined_points_are_left_out():
    result = run(
        "plot 40 40 30% 8% 3m --show gamma --over days --from 0 --to 2 --points 3 --format csv"
    )
    assert [row["days"] for row in result.rows] == ["1.0", "2.0"]
    assert "left out 1 point" in result.err
    result = run(f"plot {STOCK} --div 3@1m --from 0 --to 4 --points 5 --only spot")
    assert result.numbers == [3, 4]


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        ("--points 100001", "from 2 to 100000"),
        ("--from 50 --to 30", "Swap them"),
        ("--from 500", "Give both"),
        ("--over vol --from 10 --to 50", "10% or 0.1"),
        ("--over time", "Choose spot"),
        ("--show psi --futures", "no yield"),
        ("--show delta --only gamma", "Keep one"),
        ("--div 3@1m --from 1 --to 2", "no value anywhere"),
    ],
)
def test_bad_input(flags, remedy):
    assert remedy in refused(f"plot {STOCK} {flags}")
