"""What is said of a number that may be in another unit, or have another decimal mark."""

import random
import re

import pytest

from tests.support.layouts import lines
from tests.support.running import run
from tests.support.tables import batch, but, exact, prices

SIZES = but("spot", "strike")


def said(result, words):
    return [line for line in result.err.splitlines() if words in line]


@pytest.mark.parametrize(
    ("rows", "line", "cell", "value"),
    [
        (["spot;strike", "41,5;40", "41.125;40.000"], 3, "41.125", "41125"),
        (["spot,strike", "4025.5,4000", '4025.5,"4,100"', '"4,200",4000'], 3, "4,100", "4100"),
        (["spot;strike", "1,09;1,1", "1,09;1,085", "1,095;1,1"], 3, "1,085", "1.085"),
        (["spot;strike;divs", "41,5;40;1,125@1m"], 2, "1,125@1m", "1.125@1m"),
        (["spot;strike", *["41,5;40"] * 2500, "41,125;40"], 2502, "41,125", "41.125"),
        (["spot;strike;bs_price;bs_error", "41,5;40;3,7;", "41.125;40;3,7;"], 3, "41.125", "41125"),
    ],
)
def test_a_number_with_two_readings_is_named_once(rows, line, cell, value):
    (note,) = said(batch(lines(*rows), SIZES), "is read as")
    assert re.match(rf"note: on line {line}, '{cell}' in .* is read as {value},", note)
    mark = "point" if "4025.5" in rows[1] else "comma"
    assert said(batch(lines(*rows), f"{SIZES} --decimal-mark {mark}"), "is read as") == []


@pytest.mark.parametrize("flags", ["", "--decimal-mark comma"])
def test_so_is_one_that_an_output_has_in_the_other_mark(flags):
    rows = ["spot,strike,divs,bs_price,bs_error", '41,40,"1,5@1m",2.5,', '41,40,"1,125@1m",2.5,']
    (note,) = said(batch(lines(*rows), f"{SIZES} {flags}"), "is read as")
    assert re.match(r"note: on line 3, '1,125@1m' in .* is read as 1\.125@1m,", note)


@pytest.mark.parametrize(
    "rows",
    [
        ["spot,strike", "1.085,1.100"],
        ["spot;strike", "1.085;1.1"],
        ["spot,strike", '"4,025.125","4,100.00"'],
        ["spot;strike", "4.025,125;4100,125", "0,985;0,990"],
        ["spot;strike;size", "41,5;40;1,000"],
        ["spot;strike", "41,5;40", "1,041;40;40"],
    ],
)
def test_no_other_number_is(rows):
    result = batch(lines(*rows), SIZES)
    assert (prices(result)[0] > 0, said(result, "is read as")) == (True, [])


@pytest.mark.parametrize(
    "rows",
    [
        ["spot;strike;vol", "1,085;1,100;,3"],
        ["spot;strike;bs_price;bs_error", "65.000;70.000;5.979,05;"],
    ],
)
def test_nor_one_that_a_warning_has_named(rows):
    result = batch(lines(*rows), SIZES)
    assert (len(said(result, "decimal mark of")), said(result, "note: on line")) == (1, [])


@pytest.mark.parametrize("seed", range(30))
def test_every_row_gets_the_warning_that_flags_get(seed):
    rng = random.Random(seed)
    rows = [[rng.randint(30, 60), rng.randint(30, 60)] for _ in range(rng.choice([2, 9, 2500]))]
    first, *others = sorted(rng.sample(range(len(rows)), 1 + (len(rows) > 2)))
    for at in (first, *others):
        rows[at][rng.randrange(2)] *= rng.choice([100, 1000])
    result = batch(lines("spot,strike", *(f"{spot},{strike}" for spot, strike in rows)), SIZES)
    (alone,) = said(run("call {} {} 30% 8% 91d".format(*rows[first])), "warning")
    facts = alone.removeprefix("warning: ").partition(" If so")[0]
    (warning,) = said(result, "warning")
    assert warning.startswith(f"warning: on line {first + 2}, {facts}")


@pytest.mark.parametrize(
    "rows",
    [
        ["4025,4100", "4025,4100", "4.025,4100"],  # where the strike is not the one to retype
        ["6700,6000", "6700,7000", "6700,100"],  # which is sound
        ["227,230", "410,400", "650,6.4", "2750,27", "480,4.9"],  # where a --scale would spoil two
    ],
)
def test_nothing_is_offered_that_would_spoil_a_sound_cell(rows):
    (warning,) = said(batch(lines("spot,strike", *rows), SIZES), "warning")
    assert re.match("warning: on line 4, .* give both in the same unit.", warning)


def test_a_whole_column_gets_one_warning_and_one_scale():
    table = lines("strike,price", *["600000,24.5", "620000,10.2"] * 1200)
    flags = "--iv --call -S 617.7 -r 5.3% -d 45 --only iv --digits 4"
    result = batch(table, flags)
    assert ["line 2" in each for each in said(result, "50 times")] == [True]
    assert re.findall(r"--scale \S*\w", result.err) == ["--scale strike=0.001"]
    mended = batch(table, f"{flags} --scale strike=0.001")
    assert [row["bs_iv"] for row in mended.rows[:2]] == ["0.1209", "0.1077"]  # by mpmath
    assert len(said(batch("price\n24.5", f"{flags} -K 600000"), "50 times")) == 1


@pytest.mark.parametrize(
    ("name", "cells", "flags", "is_warned"),
    [
        ("tau", ["18", "2"], "", True),
        ("T", ["91", "", "30.0"], "", True),
        ("T", ["1", "5"], "", False),
        ("T", ["10", "0.5"], "", False),
        ("T", ["10", "3m"], "", False),
        ("T", ["10"], "--col years=T", False),
        *((name, ["10"], "", False) for name in ["years", "T (yrs)", "yearfraction", "dte"]),
    ],
)
def test_whole_numbers_under_a_name_with_no_unit(name, cells, flags, is_warned):
    table = lines(f"id,{name}", *(f"a,{cell}" for cell in cells))
    found = said(batch(table, f"{but('time')} {flags}"), "warning")
    assert ["years" in x and f"--col days={name}" in x for x in found] == [True] * is_warned


def test_such_a_column_is_offered_as_days_too():
    table = lines("expiry,T", "2099-06-19,91")
    for flags in ("", "--col expiry=expiry"):
        offers = batch(table, f"--call -S 41 -K 40 -v 30% -r 8% {flags}").err
        assert ("--col years=T" in offers, "--col days=T" in offers) == (True, True)
    assert prices(batch(table, f"{but('time')} --col days=T")) == [exact()]


@pytest.mark.parametrize(
    ("heading", "names", "is_warned"),
    [
        ("underlying", ["AAAA3", "BBBB3"], True),
        ("underlying", ["NIFTY50", "NASDAQ100"], True),
        ("ticker", ["0700.HK", "600519.SS"], True),
        ("symbol", ["PETR4.SA", "VALE3.SA"], True),
        ("ticker", ["BRK.A", "BRK.B"], True),
        ("ticker", ["PETR4", "PETR4"], False),
        ("ticker", ["PETRA28", "PETRA29"], False),
        ("contract", ["C40", "C45"], False),
    ],
)
def test_a_ticker_may_have_digits_and_dots(heading, names, is_warned):
    result = batch(lines(f"{heading},strike", *(f"{name},40" for name in names)), but("strike"))
    assert (result.code, "several underlyings" in result.err) == (0, is_warned)


@pytest.mark.parametrize("sound", [0, 1, 1500])
@pytest.mark.parametrize("shifted", ["put,1,041,40,91,8%,30%", "put,41,4,000,0,0.3,30%"])
def test_a_misshapen_row_has_no_say(shifted, sound):
    rows = ["type,spot,strike,days,rate,vol", *["call,41,40,91,8%,30%"] * sound, shifted]
    once = batch(lines(*rows), "--only price")
    again = batch(once.out, "--only price")
    assert (again.code, again.out, prices(again)) == (1, once.out, [*[exact()] * sound, None])
    assert "warning" not in once.err + again.err


@pytest.mark.parametrize("separator", ",;\t|")
def test_the_example_header_has_the_files_separator(separator):
    row = "call,41,40,0.25,8%,30%".replace(",", separator)
    header = re.search(r"as in (.*)\.", batch(row).err)[1]
    assert prices(batch(lines(header, row))) == [exact(days=365 / 4)]
