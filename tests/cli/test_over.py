"""A table of cases says what each single command says."""

import random
import re

import pytest

from tests.support.american import LOOSE, ROWS
from tests.support.running import STOCK, modules_loaded_by, on_terminal, refused, run

FLAGS = {"spot": "-S", "strike": "-K", "vol": "-v", "rate": "-r", "days": "-d"}
DRAWS = {
    "spot": lambda rng: f"{rng.uniform(80, 120):.2f}",
    "strike": lambda rng: f"{rng.uniform(80, 120):.1f}",
    "vol": lambda rng: f"{rng.uniform(10, 60):.1f}%",
    "rate": lambda rng: f"{rng.uniform(0, 9):.2f}%",
    "days": lambda rng: str(rng.randint(5, 500)),
}
CARRIES = ["", "-q 3%", "--futures", "--foreign-rate 2% --compounding annual", "--div 1@40d"]
KEYS = ["price", "delta", "gamma", "vega", "theta", "rho"]


def compare_with_single_commands(seed, more):
    """Yield each result's key, its cell in a grid, and what the single command gives."""
    rng = random.Random(seed)
    varied = {key: [DRAWS[key](rng) for _ in range(2)] for key in rng.sample(list(DRAWS), 2)}
    fixed = " ".join(f"{FLAGS[key]} {DRAWS[key](rng)}" for key in DRAWS if key not in varied)
    line = f"greeks {fixed} {CARRIES[seed % len(CARRIES)]} {more} --json"
    (down, rows), (across, columns) = varied.items()
    over = f"--over {down}={','.join(rows)} --over {across}={','.join(columns)}"
    points = iter(run(f"{line} {over}").json["points"])
    for row in rows:
        for column in columns:
            single = run(f"{line} {FLAGS[down]} {row} {FLAGS[across]} {column}").json
            for side, point in zip(("call", "put"), points, strict=False):
                assert list(point)[:3] == [down, across, "side"]
                yield from ((key, point[key], single[side][key]) for key in KEYS)


@pytest.mark.parametrize("seed", range(40))
def test_a_european_cell_is_exactly_the_single_command(seed):
    _, cells, singles = zip(*compare_with_single_commands(seed, ""), strict=True)
    assert (len(cells), cells) == (48, singles)


@pytest.mark.parametrize("seed", range(10))
def test_an_american_cell_is_the_single_command_but_for_the_grids_edges(seed):
    for key, cell, single in compare_with_single_commands(seed, "--american --raw"):
        assert cell == pytest.approx(single, abs=LOOSE[key] / 20), key


@pytest.mark.parametrize("row", [row for row in ROWS if row["divs"]], ids=lambda x: x["strike"])
def test_an_american_cell_with_dividends_against_the_reference(row):
    line = "{type} 100 {strike} {vol} {rate} {years}y --div '{divs}' --div-model {div_model}"
    over = f"--american --raw --over spot=100,101 --only {','.join(KEYS)}"
    for key, cell in zip(KEYS, run(f"{line.format_map(row)} {over}").numbers, strict=False):
        assert cell == pytest.approx(float(row[key]), abs=LOOSE[key]), key


def test_values_from_mpmath():
    line = "call -K 22.5 -v 24.9% -r 4.6% -T 23m --over spot=19,20.8,21.8,22.6 --only price"
    assert run(line).numbers == pytest.approx([1.982578, 2.933318, 3.539221, 4.060266], abs=1e-6)


@pytest.mark.parametrize(
    ("over", "values"),
    [
        ("vol=0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("vol=20%:40%:10%", [0.2, 0.3, 0.4]),
        ("spot=45:35:5", [45, 40, 35]),
        ("rate=-1%,0,2%", [-0.01, 0, 0.02]),
        ("days=7,2w,2027-03-19 --on 2027-03-01", [7, 14, 18]),
    ],
)
def test_values_are_read_as_their_flag_reads_them(over, values):
    key = over.partition("=")[0]
    assert run(f"call {STOCK} --over {over} --only {key}").numbers == values


def test_a_range_in_place_of_a_value():
    short, full = "call 41 35:45:5 30% 8% 3m", "call -S 41 -v 30% -r 8% -T 3m --over strike=35:45:5"
    assert run(short) == run(full)
    assert run(short).code == 0


def test_a_price_with_no_vol_is_missing_and_sets_the_exit_code():
    result = run("iv --call 41 40 8% 3m --over price=0.5,1,3.399 --only iv --digits 3")
    assert (result.code, result.out.split()) == (1, ["n/a", "n/a", "0.300"])
    assert result.err.count("note:") + result.err.count("error:") == 1


@pytest.mark.parametrize(
    ("over", "part"),
    [
        ("strike=90:110:0", "step"),
        ("strike=1:1e9:0.001", "100,000"),
        ("strike=1:1000:1 --over spot=1:1000:1", "100,000"),
        ("vol=20,30", "20%"),
        ("strike=40,forty", "forty"),
        ("spot=0:50:10", "spot"),
        ("strik=40,45", "strike"),
        ("spot=40,41 --over spot=42", "spot"),
        ("spot=40,41 --explain", "--explain"),
        ("spot=40,41 --check 3", "--check"),
    ],
)
def test_refusals(over, part):
    assert part in refused(f"call {STOCK} --over {over}")


@pytest.mark.parametrize("columns", [80, 50])
@pytest.mark.parametrize("colour", [{}, {"NO_COLOR": "1"}])
def test_a_wide_grid_is_split_and_no_number_is_cut(columns, colour):
    line = f"greeks {STOCK} --over spot=39:43:1 --over days=30:360:30 --digits 4"
    code, screen = on_terminal(line, columns, **colour)
    plain = re.sub(r"\x1b\[[\d;?]*\w", "", screen)
    cells = re.findall(r"\d+\.\d{4}", plain)
    assert sorted(cells) == sorted(run(f"{line} --only price").out.split())
    assert (code, max(map(len, plain.splitlines())) <= columns, "→ 41" in plain) == (0, True, True)


def test_one_price_does_not_load_the_code_for_cases():
    for_cases = {"bscalc.cli.over", "bscalc.questions.cases", "bscalc.reading.ranges"}
    assert for_cases <= modules_loaded_by(f"call {STOCK} --over spot=40,41")
    assert not for_cases & modules_loaded_by(f"call {STOCK}")


@pytest.mark.parametrize("parts", [3, 7, 12, 52, 252, 365])
def test_a_range_of_fractions_reaches_its_end(parts):
    for first, last, step in [(1, 4, 1), (1, 11, 2), (2, 20, 3), (13, 1, 4), (5, 33, 7)]:
        line = f"call 41 40 30% 8% -T {first}/{parts}:{last}/{parts}:{step}/{parts} --only days"
        counts = range(first, last + (1 if last > first else -1), step if last > first else -step)
        assert run(line).numbers == pytest.approx([365 * each / parts for each in counts])


@pytest.mark.parametrize(
    ("values", "days"),
    [
        ("1m:1y1m:4m", [365 * months / 12 for months in (1, 5, 9, 13)]),
        ("10:39.9999999:10", [10, 20, 30]),
        ("2027-02-15:2027-06-15:1m", [31, 59, 90, 120, 151]),
        ("2027-06-15:2027-02-16:2m", [151, 90]),
        ("2027-01-31:2027-04-30:1m", [16, 44, 75, 105]),
        ("2028-01-15:2030-01-15:1y", [365, 731, 1096]),
        ("2027-02-15:2027-03-01:1w", [31, 38, 45]),
    ],
)
def test_ranges_of_times_and_dates(values, days):
    line = f"call 41 40 30% 8% --on 2027-01-15 --over days={values} --only days"
    assert run(line).numbers == pytest.approx(days)


def test_a_price_in_percent_is_shown_in_money():
    line = "iv --call -K 40 -r 8% -T 3m -p 5%:10%:2.5%"
    assert run(f"{line} -S 41 --only price").numbers == [2.05, 3.075, 4.1]
    grid = f"{line} --over spot=38,40"
    assert run(f"{grid} --only price").numbers == [1.9, 2, 2.85, 3, 3.8, 4]
    assert "7.5%" in run(grid).out
