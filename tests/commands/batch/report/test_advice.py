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
    remedy = offered(batch(table, f"{CHAIN} {more}"), "use (--scale price=0.01)")
    assert_read(table, f"{CHAIN} {more} {remedy}", len(strikes))


@pytest.mark.parametrize("price", [80, 150])
def test_one_price_that_is_very_high_brings_no_advice(price):
    result = batch(lines("strike,price", f"100,{CALL}", f"150,{price}"), CHAIN)
    assert ("median vol" in result.err, "warning" in result.err) == (True, False)


@pytest.mark.parametrize("given", ["--scale price=spot", "--scale strike=0.001"])
def test_a_scale_that_is_itself_the_fault_brings_no_other(given):
    said = batch(lines("strike,spot,price", f"100,100,{CALL}"), f"{CHAIN} {given}").err
    assert ("Check the factor of --scale" in said, "use --scale" in said) == (True, False)


@pytest.mark.parametrize(("name", "cell", "unit"), [("T", 0.25, "years"), ("dte", 91, "days")])
def test_only_the_unit_that_a_name_gives_is_offered(name, cell, unit):
    table = lines(f"strike,expiry,{name}", f"100,2099-06-19,{cell}")
    said = offers(table, "--call -S 100 -v 20% -r 4% --col expiry=expiry")
    assert said == [f"--col {unit}={name}", "--col expiry=expiry"]  # the first in place of that


@pytest.mark.parametrize("name", ["Cross", "Pair", "Currency Pair", "Ticker"])
def test_one_spot_for_several_currency_pairs(name):
    table = lines(f"{name},strike", "EURUSD,1.10", "GBPUSD,1.30")
    said = batch(table, "--call -S 1.10 -v 8% -r 4% --foreign-rate 2% -d 90").err
    assert "warning: one --spot serves every row" in said


@pytest.mark.parametrize("flag", ["--col yield=none", "--col yield=3"])
def test_what_the_user_has_said_of_a_column_is_not_advised_away(flag):
    rows = (f"{k},{quote('call', k)},0.0{n},0.0{n}" for n, k in enumerate((95, 100, 105)))
    result = batch(lines("strike,price,yield,% chg in yield", *rows), f"{CHAIN} {flag}")
    assert (result.code, "--col" in result.err) == (0, False)
