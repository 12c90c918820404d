"""batch advises only what cannot harm a sound file."""

import re

import pytest

from tests.support.layouts import M, assert_read, lines, offered, quote
from tests.support.tables import batch

CALL = quote("call", 100)
CHAIN = f"{M} -d 91 --call"
SYMBOL = "XYZ270319C00100000"


def offers(table, flags):
    return re.findall(r"--col \w+=(?!NAME)(?:'.*?'|\w+)", batch(table, flags).err)


@pytest.mark.parametrize(
    "name", ["Quantity", "Contracts", "Shares", "Stock Qty", "underlying_id", "Close", ""]
)
@pytest.mark.parametrize("spot", ["", ",spot"])
def test_a_column_is_not_offered_for_its_cells(name, spot):
    table = lines(f"{name},strike,price{spot}", f"100,100,{CALL}{spot[:1]}")
    result = batch(table, "--iv -r 4% -d 91 --call")
    assert ("spot" in result.err, offers(table, "--iv -r 4% -d 91 --call")) == (True, [])


def test_a_column_is_offered_for_its_name():
    table = lines("Quantity,Stock Close,strike", "3,100,100")
    assert offers(table, "--iv -r 4% -d 91 --call") == ["--col spot='Stock Close'"]


def test_no_unit_is_guessed_for_a_time():
    table = lines("time left,strike,price", f"3,100,{CALL}")
    assert offers(table, f"{M} --call") == ["--col years='time left'", "--col days='time left'"]


@pytest.mark.parametrize(
    ("names", "cells", "flags", "is_offered"),
    [
        ("lastTradeDate,bid,ask", "6,7", "", False),
        ("Last Trade,bid,ask,last", "6,7,6.5", "", False),
        ("last_date,mid", "6.5", "", False),
        ("exdate,last", "6.5", "", False),
        ("lastTradeDate,lastPrice", "6.5", "", True),
        ("lastTradeDate,bid,ask,last", "6,7,6.5", "--col price=last", True),
        ("Saved,bid,ask", "6,7", "", True),
    ],
)
def test_which_dates_are_offered_as_the_day(names, cells, flags, is_offered):
    table = lines(f"symbol,{names}", f"XYZ990320C00100000,2026-12-18,{cells}")
    said = batch(table, f"--iv -S 100 -r 4% {flags}").err
    assert ("add --on" in said, "--col on=" in said) == (True, is_offered)


@pytest.mark.parametrize("number", ["1805414400", "1805414400000", "46465", "91"])
def test_a_bare_number_gives_way_to_a_symbol(number):
    table = lines("contractSymbol,price,expiration", f"{SYMBOL},{CALL},{number}")
    assert "Not read: expiration" in assert_read(table, M, 1).err


@pytest.mark.parametrize("flags", ["", "--col symbol=none -K 100 --call"])
def test_a_unix_time_is_not_offered_as_a_length(flags):
    table = lines("contractSymbol,price,expiration", f"{SYMBOL},{CALL},1805414400")
    result = batch(table, f"--iv -S 100 -r 4% {flags}")
    assert ("expiration" in result.err, "--col" in result.err) == (True, False)


@pytest.mark.parametrize("strikes", [[125], [95, 100, 105], [100, 125]])
@pytest.mark.parametrize("more", ["", "--american"])
def test_prices_for_whole_contracts(strikes, more):
    table = lines("strike,price", *(f"{k},{100 * float(quote('call', k)):.1f}" for k in strikes))
    remedy = offered(batch(table, f"{CHAIN} {more}"), "add (--scale price=0.01)")
    assert_read(table, f"{CHAIN} {more} {remedy}", len(strikes))


@pytest.mark.parametrize("price", [80, 150])
def test_one_price_that_is_very_high_brings_no_advice(price):
    result = batch(lines("strike,price", f"100,{CALL}", f"150,{price}"), CHAIN)
    assert ("median vol" in result.err, "warning" in result.err) == (True, False)


@pytest.mark.parametrize(
    ("header", "row", "given", "instead"),
    [
        ("strike,price", f"100,{100 * float(CALL)}", "--scale price=0.1", "--scale price=0.01"),
        ("strike,price", f"100000,{CALL}", "--scale strike=0.1", "--scale strike=0.001"),
        ("strike,price,note", f"100,{CALL},x", "--col yield=note", "--col yield=none"),
        ("strike,cost,Net Price", f"100,,{CALL}", "--col price=cost", "--col price='Net Price'"),
    ],
)
def test_a_flag_that_the_line_has_is_replaced(header, row, given, instead):
    table = lines(header, row)
    assert f"replace {given} with {instead}" in batch(table, f"{CHAIN} {given}").err
    assert_read(table, f"{CHAIN} {instead}", 1)


@pytest.mark.parametrize(
    ("table", "given", "advice"),
    [
        ("vol,left\n0.3,91", "--col term=left", "Replace --col term=left with --col years=left"),
        ("vol,days\n0.3,91", "--percent vol", "replace --percent vol with --decimal vol"),
        ("vol,days\n0.3,91", "--percent vol --col days=2", "with --decimal vol"),
        ("vol,days\n0.3,91", "--csv -o a.json", "replace --csv with --json"),
    ],
)
def test_so_is_a_flag_that_answers_the_same_question(table, given, advice, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert advice in batch(table, f"--call -S 100 -K 100 -r 4% {given}").err


@pytest.mark.parametrize("given", ["--scale price=spot", "--scale strike=0.001"])
def test_a_scale_that_is_itself_the_fault_brings_no_other(given):
    said = batch(lines("strike,spot,price", f"100,100,{CALL}"), f"{CHAIN} {given}").err
    assert ("Check the factor of --scale" in said, "add --scale" in said) == (True, False)
