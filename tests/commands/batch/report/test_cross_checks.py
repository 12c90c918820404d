"""A file's other columns, set against those that were read."""

import pytest

from tests.support.layouts import DATES, STRIKES, M, assert_read, lines, offered, quote
from tests.support.tables import batch


def test_days_that_disagree_with_the_dates():
    def table(counts):
        rows = (
            f"2026-12-18,{DATES[days]},100,{quote('call', 100, days)},{count}"
            for days, count in zip(DATES, counts, strict=True)
        )
        return lines("Date,Option Expiration,Strike,Price,Days To Exp", *rows)

    flags = "--iv -S 100 -r 4% --call"
    assert_read(table(DATES), flags, 3)
    assert "--col on has no effect" in batch(table(DATES), f"{flags} --col on=Date").err
    remedy = offered(batch(table([18, 61, 124]), flags), r"go by the dates, use (.*)\.")
    assert_read(table([18, 61, 124]), f"{flags} {remedy}", 3)


def test_a_yield_that_changes_with_the_strike():
    rows = (f"{k},{quote('call', k)},{float(quote('call', k)) / k:.4f}" for k in STRIKES)
    table, flags = lines("strike,price,yield", *rows), f"{M} --call -d 91"
    assert_read(table, f"{flags} {offered(batch(table, flags), '(--col yield=none)')}", 3)


@pytest.mark.parametrize(
    "table",
    [
        lines("strike,days,rate", "95,30,4%", "100,30,4%", "95,90,5%", "100,90,5%"),
        lines("ticker,spot,strike,yield", "AAA,100,95,1%", "BBB,100,100,3%", "BBB,100,105,3%"),
        lines("spot,strike,yield", "50,50,1%", "100,100,3%"),
        lines("strike,rate", "95,1%", "95,5%", "100,1%", "100,5%"),
        lines("symbol,name", "SPX270319C00100000,a", "SPXW270319C00105000,b"),
    ],
)
def test_ordinary_books_draw_no_warning(table):
    result = batch(table, "--call -S 100 -v 30% -r 4% -d 91 --on 2026-12-18")
    assert (result.code, "warning" in result.err) == (0, False), result.err


@pytest.mark.parametrize(
    ("name", "cells", "what"),
    [
        ("asset", ["AAA", "BBB"], "underlyings"),
        ("ticker", ["AAA 1/15/27 C100", "BBB 1/15/27 C100"], "underlyings"),
        ("underlying", ["AAA"] * 1500 + ["BBB"] * 1500, "underlyings"),
        ("quote_date", ["2026-12-17", "2026-12-18"], "days"),
    ],
)
def test_one_spot_for_several(name, cells, what):
    table = lines(f"{name},strike", *(f"{cell},100" for cell in cells))
    assert f"has several {what}" in batch(table, "--call -S 100 -v 30% -r 4% -d 91").err


def test_a_header_with_too_few_names():
    table = lines("Bid,Ask,Strike,", ",6.4,6.5,100,", ",4.3,4.4,105,")
    assert "warning: the header has fewer names" in batch(table, f"{M} --call -d 91").err
    result = batch(lines("Bid,Ask,Strike", "1,6.4,6.5,100", "2,4.3,4.4,105"), f"{M} --call -d 91")
    assert (result.code, "one name fewer" in result.err) == (1, True)
    assert_read(lines(",strike,price", f"0,100,{quote('call', 100)}"), f"{M} --call -d 91", 1)


def test_a_yield_that_only_the_first_row_has():
    """As a merged cell is saved in CSV."""
    result = batch("strike,yield\n95,4%\n100,\n105,", "--call -S 100 -v 30% -r 4% -d 91")
    assert "changes with the strike, from 0% to 4%" in result.err
