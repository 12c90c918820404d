"""Files in the layouts that people save: blocks, sections, other words, and columns that mislead.

Every quote is mpmath's at a vol of 30%, on a spot of 100 at 4%, from 18 December 2026.
"""

import re

import pytest

from bscalc import Option
from tests.support import oracle
from tests.support.layouts import SHORT, STRIKES, M, assert_read, lines, quote, vols
from tests.support.running import refused
from tests.support.tables import batch


def chain(side, days=91):
    return [f"{strike},{quote(side, strike, days)},1" for strike in STRIKES]


@pytest.mark.parametrize("again", [["Strike,Price,Size"], []])
@pytest.mark.parametrize("calls", ["Calls,,", "CALL OPTIONS", "calls:"])
def test_a_line_gives_the_side_of_the_rows_below_it(calls, again):
    table = lines(calls, "Strike,Price,Size", *chain("call"), "Puts,,", *again, *chain("put"))
    assert_read(table, f"{M} -d 91", 6)
    assert_read(table, f"{M} -d 91 --call", 6)
    assert_read(table, f"{M} -d 91 --lines 8-", 2 + bool(again))


def test_sides_carry_on_through_a_long_file():
    table = lines("Strike,Price,Size", "Puts", *chain("put") * 900, "Calls", *chain("call") * 1500)
    assert_read(table, f"{M} -d 91 --only iv", 7200)
    assert_read(table, f"{M} -d 91 --only iv --lines 2700-2710", 10)


def blocks(ticker):
    rows = ["Calls,,,Puts,,", "Strike,Ticker,Price,Strike,Ticker,Price"]
    for days, date in SHORT.items():
        rows.append(f"{date} ({days}d); CSize 100; R 4.00,,," * 2)
        rows += [
            ",".join(
                f"{k},{ticker.format(date=date, side=side[0].upper(), k=k)},{quote(side, k, days)}"
                for side in ("call", "put")
            )
            for k in STRIKES
        ]
    return lines(
        *(row.replace("4.00,,,", "4.00,,", 2).replace("4.00,,", "4.00,,,", 1) for row in rows)
    )


@pytest.mark.parametrize(
    "ticker", ["XYZ {date} {side}{k}", "XYZ US {date} {side}{k} Equity", "XYZ {date} {k}.00 {side}"]
)
def test_blocks_with_tickers(ticker):
    assert "line 3 is a title" in assert_read(blocks(ticker), M, 12).err
    assert_read(blocks(ticker), f"{M} -d 28", 12)


@pytest.mark.parametrize("time", ["", "-d 28"])
def test_blocks_with_no_tickers_are_listed(time):
    message = refused(f"batch {M} {time}", stdin=blocks("").encode())
    first, second = re.findall(r"--lines \d+-\d+", message)
    for flag, days in ((first, 28), (second, 91)):
        assert vols(batch(blocks(""), f"{M} -d {days} {flag}")) == [0.3] * 6


FILLED = [
    "Filled Orders",
    "Time,Exp,Strike,Type,Price",
    *(f"10:00,19 MAR 27,{k},CALL,{quote('call', k)}" for k in STRIKES),
]
WORKING = ["Working Orders", "Notes,Symbol,Exp,Strike,Type,Bid,Ask,Price"]


def test_an_empty_section_is_passed_over():
    assert_read(lines("Today", "", *WORKING, "", *FILLED), M, 3)
    assert_read(lines(*FILLED, "", "Cancelled", "Time,Exp,Strike,Type,Price"), M, 3)
    assert_read(lines(*FILLED, "", *WORKING), M, 3)


@pytest.mark.parametrize("order", [1, -1])
def test_sections_with_different_headers_are_listed(order):
    working = [*WORKING, f"x,XYZ,15 JAN 27,95,PUT,,,{quote('put', 95, 28)}"]
    table = "\n".join(lines(*each) for each in [working, FILLED][::order])
    result = batch(table, M)
    assert set(vols(result)) == {0.3}
    found = [
        vols(batch(table, f"{M} {flag}")) for flag in re.findall(r"--lines \d+-\d+", result.err)
    ]
    assert found == [[0.3], [0.3] * 3][::order]


def test_columns_that_change_places_are_not_priced():
    table = lines(
        "Strike,Days,Price", f"100,91,{quote('call', 100)}", "Days,Strike,Price", "91,100,6"
    )
    result = batch(table, f"{M} --call")
    assert (result.code, vols(result)) == (1, [0.3])
    assert vols(batch(result.out, f"{M} --call")) == [0.3]


@pytest.mark.parametrize(
    ("aside", "kind"),
    [
        ("Technology,,,,", "title"),
        ("March 2027", "title"),
        (",,USD,days,$", "row of units"),
        ("Total,,300,,19.9", "totals row"),
        ("Subtotal,,,,7", "totals row"),
    ],
)
def test_a_line_that_is_no_option_keeps_its_place(aside, kind):
    row = f"a,call,100,91,{quote('call', 100)}"
    result = assert_read(lines("Name,Type,Strike,Days,Price", row, aside, row), M, 2)
    assert f"line 3 is a {kind}" in result.err
    assert [bool(each["bs_iv"] or each["bs_error"]) for each in result.rows] == [True, False, True]


@pytest.mark.parametrize(
    "bad", ["b,call,,,", "b;call;100;91;6.45", "Total,call,abc,91,6", "b,,100,,", "b,kall,100,91,6"]
)
def test_a_damaged_row_still_fails(bad):
    row = f"Total,call,100,91,{quote('call', 100)}"
    result = batch(lines("Name,Type,Strike,Days,Price", row, bad, row), M)
    assert (result.code, vols(result)) == (1, [0.3] * 2)


def test_a_row_of_units_is_heeded():
    table = "Type,Strike,Maturity,Rate,Price\n,$,(days),{},$\ncall,100,91,{}," + quote("call", 100)
    assert_read(table.format("% p.a.", 4), "--iv -S 100", 1)
    assert "no column gives the rate" in refused(
        "batch --iv -S 100", stdin=table.format("bps", 0.2).encode()
    )


@pytest.mark.parametrize(
    "words",
    [
        ("EQUITY CALL", "Equity Put"),
        ("认购", "认沽"),
        ("看漲期權", "看跌期權"),
        ("Kaufoption", "Verkaufsoption"),
        ("option d'achat", "Option de vente"),
        ("Opción de compra", "opción de venta"),
        ("Opção de Compra", "opção de venda"),
    ],
)
def test_other_words_for_a_side(words):
    rows = (
        f"{word},100,{quote(side, 100)}" for word, side in zip(words, ("call", "put"), strict=True)
    )
    assert_read(lines("type,strike,price", *rows), f"{M} -d 91", 2)


def test_words_that_do_not_settle_a_side():
    table = "type,strike,price\nCall,100,6\n{},100,6"
    for word in ("call/put", "Recall", "Input"):
        assert batch(table.format(word), f"{M} -d 91").code == 1
    assert "could mean buy or sell" in batch(table.format("Compra"), f"{M} -d 91").err


def test_a_type_column_may_be_the_accounts():
    rows = (f"-XYZ270319C{k},{quote('call', k)},Margin" for k in STRIKES)
    assert_read(lines("Symbol,Last Price,Type", *rows), M, 3)


@pytest.mark.parametrize(
    ("symbol", "spot"), [("BTC-21DEC26-100000-C", 100000), ("XRP_USDC-21DEC26-0d625-C", 0.625)]
)
def test_a_coin_option_expires_at_eight(symbol, spot):
    result = batch(
        f"instrument_name,mark_price\n{symbol},0.01",
        f"--iv -r 0 -S {spot} --scale price=spot --on 2026-12-20T20:00Z",
    )
    vol = float(result.rows[0]["bs_iv"])
    assert float(oracle.value(Option(1, 1, vol, 0, 12 / 8760), "call")) == pytest.approx(0.01)


def test_a_column_may_be_named_by_a_number():
    table = "Spot,Exp Date,90%,100%,110%\n100,2027-03-19,0.33,0.30,0.28"
    (row,) = batch(table, "--call -K 100 -r 4% --on 2026-12-18 --col vol=100% --digits 3").rows
    assert row["bs_price"] == quote("call", 100)


@pytest.mark.parametrize(
    ("table", "shape"),
    [
        ("Strike,30,60,90\n100,3.1,4.5,5.6", "grid"),
        ("Spot,41\nStrike,40\nVol,30%\nRate,8%", "form"),
    ],
)
def test_a_layout_that_is_out_of_scope_is_named(table, shape):
    assert f"looks like a {shape}" in refused("batch", stdin=table.encode())


@pytest.mark.parametrize("flag", ["0-3", "9-2", "a-b", "50-60", "1-1"])
def test_lines_that_give_no_rows(flag):
    assert "--lines" in refused(
        f"batch {M} --call -d 91 --lines {flag}", stdin=b"strike,price\n100,6"
    )
