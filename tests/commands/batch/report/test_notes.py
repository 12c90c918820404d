"""batch shows what it read, what it filled in and what came out."""

import re
import statistics

import pytest

from bscalc.commands.batch.pricing.tally import Tally, count_values, find_median
from tests.support.layouts import M, assert_read, lines, offered, quote, vols
from tests.support.tables import LAYOUTS, MARKET, batch

CALL, PUT = quote("call", 100), quote("put", 100)
NO_DAY = "--iv -S 100 -r 4% --call"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sound_file_gets_three_notes_at_most(layout):
    result = batch(f"A title\n\n{LAYOUTS[layout]}\nDownloaded on some day from somewhere", MARKET)
    kinds = [line.partition(":")[0] for line in result.err.splitlines()]
    assert (result.code, set(kinds), len(kinds) <= 3) == (0, {"note"}, True)


def test_unread_numbers_and_dates_are_named():
    table = lines("name,strike,days,DayPerYear,traded", "Acme,100,63,252,2026-12-01")
    assert batch(table, "--call -S 100 -v 30% -r 4%").err.endswith("read: traded, DayPerYear.\n")


def test_of_many_unread_columns_those_that_could_be_inputs_are_named():
    names = [f"statistic number {n}" for n in range(40)]
    table = lines(",".join(["strike", *names, "true rate"]), "100," + "7," * 40 + "0.05")
    said = batch(table, "--call -S 100 -v 30% -r 4% -d 91").err
    assert ("Not read: true rate, " in said, "and 35 more" in said, len(said) < 200) == (True,) * 3


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        (lines("Effective,expiry,strike,price", f"2025-12-18,2026-03-19,100,{CALL}"), NO_DAY),
        (lines("expiry,timeToMaturity,strike,price", f"2099-03-19,0.2493,100,{CALL}"), NO_DAY),
        (lines("strike,bid,ask,settlement price", f"100,N/A,N/A,{CALL}"), f"{M} -d 91 --call"),
        (lines("strike,Lots,Average Price", f"100,2,{CALL}"), f"{M} -d 91 --call"),
        (lines("strike,price,Expires On", f"100,{CALL},2027-03-19"), f"{M} --call"),
        (lines("strike,price,Remaining Days", f"100,{CALL},91"), f"{M} --call"),
        (lines("strike,price,Opt Side", f"100,{PUT},Put"), f"{M} -d 91"),
        (lines("callOrPut,strike,last", f"50,100,{CALL}"), f"{M} -d 91 --call"),
    ],
)
def test_the_first_column_that_is_offered_mends_the_run(table, flags):
    offer = re.search(r"--col \w+=(?!NAME)('.*?'|\w+)", batch(table, flags).err)[0]
    assert_read(table, f"{flags} {offer}", 1)


def test_a_flag_that_fills_blanks_among_cells_that_differ():
    flags, rows = "--call -S 100 -v 30% -r 4% -d 91", ["100,30"] * 3000
    message = batch(lines("strike,days", *rows, "100,", *rows, "100,60", "105,"), flags).err
    assert "'days' (column 2) on 2 rows (first on line 3002)" in message
    assert batch(lines("strike,days", "100,30", "105,", "110,30"), flags).err == ""


def test_the_vols_that_came_out():
    rows = [f"100,{CALL},,", "140,0,,", "100,,7,5.8", "150,90,,", "150,80,,"]
    result = batch(lines("strike,price,bid,ask", *rows), f"{M} -d 91 --call")
    found = [float(row["bs_iv"]) for row in result.rows]
    summary = re.search(r"median vol is (.*)%, and the range is (.*)% to (.*?)%", result.err)
    right = [100 * pick(found) for pick in (statistics.median, min, max)]
    assert list(map(float, summary.groups())) == pytest.approx(right, rel=5e-3)
    assert result.err.count("warning") == 1
    for part in ("of 0 on 1 row (line 3)", "ask on 1 row (line 4)"):
        assert part in result.err


def test_the_summary_does_not_grow_with_the_rows():
    tally = Tally()
    for start in range(100):
        tally.add(Tally(vols=count_values(0.1 + (start + n / 1000) / 200 for n in range(1000))))
    assert (len(tally.vols) <= 501, find_median(tally.vols)) == (True, pytest.approx(0.35))


@pytest.mark.parametrize(
    ("header", "call", "put"),
    [("is_call", "1", "0"), ("isPut", "FALSE", "TRUE"), ("is_call,is_put", "1,0", "0,1")],
)
def test_a_column_of_ones_and_zeros_gives_the_side(header, call, put):
    table = lines(f"{header},strike,price", f"{call},100,{CALL}", f"{put},100,{PUT}")
    assert_read(table, f"{M} -d 91", 2)
    assert vols(batch(table, f"{M} -d 91 --call")) == [0.3, 0.3]


def test_a_column_that_names_the_side_wins_over_ones_and_zeros():
    assert_read(lines("type,is_call,strike,price", f"put,1,100,{PUT}"), f"{M} -d 91", 1)


def test_a_coin_symbol_with_its_settlement_currency():
    table = lines("symbol,price", f"BTC-19MAR27-100-C-USDT,{CALL}")
    assert_read(table, f"{M}T08:00Z", 1)


def test_a_futures_column():
    """Black's formula gives 0.077581, by mpmath."""
    table = lines("price,futures,K,r,t,flag", "0.10,95,100,0.2,0.2,c")
    assert float(batch(table, "--iv").rows[0]["bs_iv"]) == pytest.approx(0.077581, abs=1e-6)
    assert offered(batch(table, "--iv --col spot=futures"), "add (--futures)")
    assert "warning" not in batch(table, "--iv --col spot=futures --futures").err


def test_a_file_with_no_header():
    result = batch(lines("call,52,50,0.5,0.04,0.3", "put,52,55,0.5,0.04,0.3"))
    assert (result.code, "looks like data" in result.err, result.err.count("\n")) == (2, True, 1)


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        (lines("Symbol,Last Price", f"XYZ270319C00100000,{CALL}", "Cash,", "Pending Items,"), M),
        (lines("Ticker,strike,price", f"ABCDB374,100,{CALL}", "ABCDN374,100,6"), f"{NO_DAY} -d 91"),
    ],
)
def test_one_underlying_is_not_called_several(table, flags):
    result = batch(table, flags)
    assert (result.code, vols(result)[0], "warning" in result.err) == (0, 0.3, False)
