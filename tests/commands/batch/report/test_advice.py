"""batch advises only what cannot harm a sound file."""

import re

import pytest

from bscalc import ForeignRate, Yield
from tests.support.layouts import M, assert_read, lines, offered, quote, vols
from tests.support.tables import batch, but, exact, prices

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


def follow(table, flags):
    """The one offer that is made, and the run that takes it, which has no doubts."""
    (offer,) = dict.fromkeys(
        re.findall(r"use ((?:--col \w+=(?:'.*?'|\w+) ?)+)", batch(table, flags).err)
    )
    result = batch(table, f"{flags} {offer}")
    assert (result.code, "warning" in result.err) == (0, False), result.err
    return offer.strip(), result


def test_two_rates_are_offered_together():
    table = lines("type,spot,strike,days,vol,r_d,r_f", "call,1.25,1.30,365,0.10,0.02,0.05")
    right = [exact("call", 1.25, 1.3, 0.1, 0.02, 365, ForeignRate(0.05))]
    assert prices(follow(table, "")[1]) == prices(follow(table, "--col rate=r_d")[1]) == right


@pytest.mark.parametrize("name", ["borrow", "Borrow Fee", "div_yld"])
def test_an_unread_carry_is_offered_only_if_the_rows_have_none(name):
    table = lines(f"strike,{name}", "40,0.03")
    assert prices(follow(table, but("strike"))[1]) == [exact(carry=Yield(0.03))]
    for carry in ("-q 1%", "--futures", "--div 1@1m"):
        assert "warning" not in batch(table, f"{but('strike')} {carry}").err


@pytest.mark.parametrize(
    "name", ["cost of carry", "% chg in yield", "treasury_yield", "Yield (10y)", "Borrow fee ($)"]
)
def test_what_is_no_input_is_warned_of_but_not_offered(name):
    said = batch(lines(f"strike,{name}", "40,0.03"), but("strike")).err
    assert ("is not used" in said, "--col" in said) == (True, False)


def history(name, *days):
    quotes = (
        f"{day},100,{quote('call', 100, wait)}" for day, wait in zip(days, (91, 28), strict=True)
    )
    return lines(f"{name},spot,price", *quotes)


PAST = "--iv --call -K 100 -r 4% --expiry 2024-06-21"


def test_quotes_of_several_days():
    table = history("saved", "2024-03-22", "2024-05-24")
    offer, result = follow(table, PAST)
    assert (offer, vols(result)) == ("--col on=saved", [0.3, 0.3])
    assert "warning: every row counts from one day" in batch(table, f"{PAST} --on 2024-03-22").err


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("saved", ["2024-03-22", "2024-03-22"]),
        ("saved", ["2024-07-01", "2024-08-01"]),  # after the expiry
        ("Earnings Date", ["2024-03-22", "2024-05-24"]),
        ("listing_date", ["2024-01-02", "2024-03-22"]),
        ("purchase_date", ["2024-01-02", "2024-03-22"]),
    ],
)
def test_days_that_cannot_be_those_of_the_quotes(name, days):
    result = batch(history(name, *days), f"{PAST} --on 2024-03-22")
    assert (result.code, "warning" in result.err) == (0, False)


@pytest.mark.parametrize("name", ["Annualized Time To Expiration", "time left (yrs)"])
def test_a_name_that_says_years_is_not_offered_as_days(name):
    offer, result = follow(lines(name, "1.5"), but("time"))
    assert (offer, prices(result)) == (f"--col years='{name}'", [exact(days=547.5)])


def test_a_column_of_ones_and_zeros_called_call():
    table = lines("call,strike", "1,40", "0,40")
    offer, result = follow(table, but("type", "strike"))
    assert (offer, prices(result)) == ("--col is_call=call", [exact(), exact("put")])
    said = batch(table, f"{but('type', 'strike')} --col type=call").err
    assert (f"{offer} in place of --col type=call" in said, "=none" in said) == (True, False)


@pytest.mark.parametrize("title", ["Expiration Days,{}", "Days,{},", "Expiry,{} days"])
def test_titles_of_two_cells_mark_blocks(title):
    blocks = [
        [title.format(days), "type,strike,price", f"call,100,{quote('call', 100, days)}", ""]
        for days in (28, 91)
    ]
    table = lines(*blocks[0], *blocks[1])
    assert offered(batch(table, f"{M} -d 28"), r"(--lines 3-3.*\s+--lines 7-7)")
    assert_read(table, f"{M} -d 91 --lines 7-7", 1)


def test_an_expiry_that_lacks_its_time_of_day():
    table = lines("quote_date,expiry,price", "2026-03-20 10:00,2026-03-20,0.5")
    flags = "--iv --put -S 500 -K 498 -r 4%"
    assert "in the expiry's column" in batch(table, flags).err
    assert "no row used" in batch(table, f"{flags} --expiry 2026-03-20T16:00").err
    assert batch(table.replace("20,0.5", "20T16:00,0.5"), flags).code == 0


def test_iv_as_a_result_does_not_imply_it():
    table, flags = lines("strike,premium", f"100,{CALL}"), "--call -S 100 -r 4% -d 91 --only iv"
    assert "add --iv" in batch(table, flags).err
    assert "warning: without --iv" in batch(table, f"{flags} -v 20%").err
    assert_read(table, f"{flags} --iv", 1)


@pytest.mark.parametrize(("cells", "is_warned"), [("0,0", True), ("2%,", True), ("2%,1%", False)])
def test_a_carry_of_0_is_none(cells, is_warned):
    table = lines("strike,div_amount,yield", *(f"40,3,{cell}" for cell in cells.split(",")))
    assert ("'div_amount' is not used" in batch(table, but("strike")).err) == is_warned


@pytest.mark.parametrize("name", ["borrowing_rate", "lease_id", "carry_trade", "usd_rate"])
def test_names_that_are_no_carry(name):
    result = batch(lines(f"strike,{name}", "40,0.09"), but("strike"))
    assert (result.code, "warning" in result.err) == (0, False)


@pytest.mark.parametrize("names", ["usd_rate,eur_rate", "r_dom,r_for"])
def test_a_second_rate_that_is_named_for_its_currency(names):
    flags = f"{but('rate')} --col rate={names.split(',')[0]}"
    assert prices(follow(lines(names, "8%,3%"), flags)[1]) == [exact(carry=ForeignRate(0.03))]


def test_a_long_history_in_order_of_date():
    table = lines("date,strike", *["2024-03-22,100"] * 1500, *["2024-03-25,100"] * 1500)
    said = batch(table, "--call -S 100 -v 30% -r 4% --expiry 2024-06-21 --on 2024-03-22").err
    assert "every row counts from one day" in said


def test_the_days_of_ones_own_trades_are_not_those_of_the_quotes():
    table = lines("Trade Date,qty,spot", "2026-10-01,5,41", "2026-11-12,-2,41")
    result = batch(table, f"{but('time', 'spot')} --expiry 2027-03-19")
    assert (prices(result), "warning" in result.err) == ([exact()] * 2, False)
    assert (
        "warning: every row"
        in batch(table, f"{but('time', 'spot', 'vol')} --expiry 2027-03-19 --iv -p 3").err
    )
