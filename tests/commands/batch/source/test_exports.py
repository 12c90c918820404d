"""Chains as they are exported: two sides, quote dates, other units, footers and dialects."""

import csv
import io
import random

import pytest

from tests.support.running import refused, run
from tests.support.tables import (
    CALLS,
    CHAIN,
    LAYOUTS,
    MARKET,
    MIRRORED,
    PUTS,
    QUOTES,
    SYMBOLS,
    batch,
    but,
    exact,
    prices,
    table,
    vols,
)

ONE_SIDE = [0.3347, 0.3007, 0.2891]


def one_side(header, row):
    quotes = [("35", "7.05", "7.25"), ("40", "3.35", "3.45"), ("45", "1.15", "1.25")]
    return "\n".join([header, *(row.format(k=k, b=b, a=a) for k, b, a in quotes), ""])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_both_sides_in_one_run(layout):
    flags = CHAIN if layout == "symbols" else MARKET
    result = batch(LAYOUTS[layout], flags)
    assert (vols(result, "bs_call_iv"), vols(result, "bs_put_iv")) == (CALLS, PUTS)
    assert "For the calls: " in result.err
    assert "warning" not in result.err
    assert batch(result.out, flags).out == result.out
    assert vols(batch(LAYOUTS[layout], f"{flags} --put")) == PUTS


def test_the_columns_of_two_sides():
    names = batch(SYMBOLS, f"{CHAIN} --only iv,delta").out.split("\n")[0].split(",")[12:]
    assert names == [
        f"bs_{side}_{key}" for side in ("call", "put") for key in ("iv", "delta", "error")
    ]


def test_a_falling_ladder_and_a_side_that_fails():
    text = table("Bid,Ask,Strike,Bid,Ask", "{cb},{ca},{k},{pb},{pa}", QUOTES[::-1]) + "1,1.2,45,,\n"
    result = batch(text, MARKET)
    assert (result.code, result.rows[3]["bs_call_error"]) == (1, "")
    assert "for the put, there is no price" in result.err


def test_a_column_of_the_other_side_draws_a_warning():
    assert "is the calls' bid" in batch(SYMBOLS, f"{CHAIN} --put --col bid=4 --col ask=5").err
    result = batch(SYMBOLS, f"{CHAIN} --col bid=4 --col ask=5")
    assert (vols(result, "bs_put_iv"), "warning" in result.err) == (PUTS, False)


def test_sides_are_not_guessed():
    two_venues = table("Bid,Ask,Strike,Bid,Ask", "{cb},{ca},{k},{cb},{ca}")
    one_row = table("Bid,Ask,Strike,Bid,Ask", "{cb},{ca},{k},{pb},{pa}", QUOTES[:1])
    for text in (two_venues, one_row):
        assert "--col bid=1 or --col bid=4" in refused(f"batch {MARKET} --put", stdin=text.encode())
    whose = table("C_IV,Bid,Ask,Strike,P_IV", "0.3,{cb},{ca},{k},0.3")
    assert "no column gives the price" in refused(f"batch {MARKET}", stdin=whose.encode())
    mislabelled = table("Puts,,Calls\n,Bid,Ask,Strike,Ask,Bid,", MIRRORED)
    assert "Check the file's labels" in batch(mislabelled, MARKET).err


def test_a_side_falls_back_on_its_own_last_trade():
    quotes = [("25", "16.5", "16.4", "16.7", "0.03", "0", "0.05"), *QUOTES[::2]]
    text = table(
        "Calls,Last,Bid,Ask,Strike,Puts,Last,Bid,Ask", ",{cl},{cb},{ca},{k},,{pl},{pb},{pa}", quotes
    )
    assert vols(batch(text, f"{MARKET} --put")) == [0.4570, 0.3350, 0.3007]


def test_blocks_that_repeat_the_header():
    block = LAYOUTS["banner"]
    result = batch(block * 400, MARKET)
    assert vols(result, "bs_put_iv") == PUTS * 400
    assert "399 repeats" in result.err
    result = batch(f"19 Mar 2027\n{block}18 Jun 2027\n{block}", MARKET)
    assert "warning: the blocks have different titles" in result.err
    result = batch(f"March\n{SYMBOLS}March again\n{SYMBOLS}", CHAIN)
    assert "Passed over titles" in result.err


DATED = """\
underlying_last,type,expiration,DTE,{},strike,bid,ask
41,call,2027-03-19,1,2026-09-18,40,4.70,4.80
41,call,2027-03-19,1,2026-10-19,40,4.28,4.38
41,call,2027-03-19,1,2026-11-18,40,3.83,3.93
"""
BY_DAY = [0.2966, 0.2980, 0.2983]


@pytest.mark.parametrize(
    "name", ["quote_date", "quotedate", "as_of", "valuation_date", "DataDate", "price_date"]
)
def test_each_row_counts_from_its_own_day(name):
    assert vols(batch(DATED.format(name), "--iv -r 8%")) == BY_DAY
    result = batch(DATED.format(name), "--iv -r 8% --on 2026-10-19")
    assert vols(result)[1] == BY_DAY[1]
    assert "warning: --on 2026-10-19" in result.err


def test_two_quote_dates_are_in_doubt_only_if_one_is_needed():
    text = "as_of,quote_date,{}\n2026-12-18,2026-12-17,{}"
    assert prices(batch(text.format("days", 91), "--call -S 41 -K 40 -v 30% -r 8%")) == [exact()]
    dated = text.format("expiry", "2027-03-19")
    assert prices(batch(dated, but("time"))) == [exact()]
    assert "--col on=as_of" in batch(dated, "--call -S 41 -K 40 -v 30% -r 8%").err


def test_a_vaguer_date_is_offered_and_not_taken():
    text = DATED.format("date").replace("DTE", "n").replace("2027", "2097")
    assert "use --col on=date" in batch(text, "--iv -r 8%").err
    assert vols(batch(DATED.format("date"), "--iv -r 8% --col on=date")) == BY_DAY


def test_flags_and_symbols_count_from_the_rows_day_too():
    result = batch(
        "as_of,n\n2015-01-01,\n2015-03-03,\n,1",
        "--call -S 41 -K 40 -v 30% -r 8% --expiry 2015-04-02",
    )
    assert prices(result) == [exact(), exact(days=30), None]
    assert prices(batch("as_of,symbol\n2015-01-01,X150402C00040000", "-S 41 -v 30% -r 8%")) == [
        exact()
    ]


def test_an_exercise_column():
    text = "type,{},spot,strike,days,rate,price\n" + "".join(
        f"put,{style},90,100,365,5%,11.49\n" for style in ("American", "European", "a", "")
    )
    for name in ("exercise", "style", "exercise_style"):
        assert vols(batch(text.format(name), "--iv")) == [0.1999, 0.2359, 0.1999, 0.2359]
    assert vols(batch(text.format("style"), "--iv --american")) == [0.1999, 0.2359, 0.1999, 0.1999]


def test_listed_options_priced_as_european_draw_one_note():
    assert batch(SYMBOLS, CHAIN).err.count("--american") == 1
    assert "--american" not in batch(SYMBOLS, f"{CHAIN} --american --only iv").err


def test_strikes_in_thousandths():
    text = one_side(
        "date,symbol,exdate,cp_flag,strike_price,best_bid,best_offer,impl_volatility,div_convention",
        "20261218,QRS 270319C{k}000,20270319,C,{k}000,{b},{a},0.3,",
    )
    doubted = batch(text, CHAIN).err
    assert "--scale strike=0.001" in doubted
    assert "warning: the median gap" in doubted
    result = batch(text, f"{CHAIN} --scale strike=0.001")
    assert (vols(result), "warning" in result.err) == (ONE_SIDE, False)
    assert "is 1.09 points" in result.err


@pytest.mark.parametrize("quotes", ["price", "bid,ask"])
def test_premiums_in_coins(quotes):
    rows = [(50000, "0.1020"), (55000, "0.0685"), (60000, "0.0450")]
    text = f"instrument_name,index_price,days,iv,{quotes}\n" + "".join(
        f"ZZC-19MAR27-{k}-C,48000,91,60.0{f',{p}' * len(quotes.split(','))}\n" for k, p in rows
    )
    assert "--scale price=spot" in batch(text, "--iv -r 0").err
    result = batch(text, "--iv -r 0 --scale price=spot")
    assert (vols(result), "warning" in result.err) == ([0.6008, 0.6043, 0.6057], False)


@pytest.mark.parametrize(
    ("header", "row", "flags"),
    [
        (
            "contractSymbol,bid,ask,spotPrice,days",
            "QRS250321C000{k}000,{b},{a},41,91",
            "--iv -r 8%",
        ),
        (
            "Symbol,Type,Exp Date,DTE,Strike Price,Call/Put,Underlying Last Price,Bid,Ask",
            "QRS,OPTION,Mar 19 2027,91d,{k},Call,41,{b},{a}",
            "--iv -r 8% --col days=DTE",
        ),
        ("strike,bid,ask,mid_iv,type", "{k},{b},{a},0.3,call", MARKET),
        ("symbol,bid,ask", "2QRS270319C000{k}000,{b},{a}", CHAIN),
        ("symbol,bid,ask", ".QRS270319C{k},{b},{a}", CHAIN),
        ("symbol,bid,ask", "-QRS270319C{k}.0,{b},{a}", CHAIN),
        ("symbol,bid,ask", "'-QRS270319C{k},{b},{a}", CHAIN),
        ("strike,bid,ask,minutes", "{k},{b},{a},131040", "--iv -S 41 -r 8% --call"),
    ],
)
def test_other_names_and_symbols(header, row, flags):
    result = batch(one_side(header, row), flags)
    assert (vols(result), "warning" in result.err) == (ONE_SIDE, False)


@pytest.mark.parametrize(
    "footer",
    [
        '"Downloaded from Example.com as of 12-18-2026 09:50am CST"',
        "Source: Example,,,\nAll prices are delayed by some minutes,,,",
        "Prices are delayed, and may be wrong",
    ],
)
def test_prose_below_the_table(footer):
    text = one_side("Strike,Bid,Ask,Type", "{k},{b},{a},Call")
    result = batch(text + footer, MARKET)
    assert (vols(result), "prose below the table" in result.err) == (ONE_SIDE, True)
    among_the_rows = batch(f"{text}{footer}\n50,0.3,0.4,Call", MARKET)
    assert (among_the_rows.rows[3]["bs_iv"], "line 5" in among_the_rows.err) == ("", True)
    assert batch(f"{text}50,0.3", MARKET).code == 1


def test_a_header_that_is_too_long():
    text = one_side('Strike,Bid,Ask,"Volume Ratio",Type', "{k},{b},{a},Call") + "Downloaded today"
    result = batch(text, MARKET)
    assert "the header has one name more than every row has cells" in result.err
    assert "unquoted" not in result.err


def test_flags_that_no_row_used():
    text = one_side("Underlying,Strike,Bid,Ask", "40,{k},{b},{a}")
    assert batch(text, f"{MARKET} --call").err.count("no row used") == 1
    assert "no row used -S" in batch(text, f"{MARKET} --call").err
    assert "no row used" not in batch(text + ",50,0.3,0.4", f"{MARKET} --call").err


GERMAN = (
    "sep=;\r\nKonto;Nominal;Stück;spot;strike;vol\r\n"
    '1.234.567;1.250,50;1.000;41,0;40;30,0%\r\n"a;b";Müller;500;4.100;4.000;30%\r\n'
)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
def test_the_same_dialect(tmp_path, encoding):
    path = tmp_path / "in.csv"
    path.write_bytes(GERMAN.encode(encoding))
    line = f"batch {path} -o {path} --call -r 8% -d 91 --dialect same --only price --digits 4"
    added = ["", ";bs_price;bs_error", ";3,3947;", ";339,4677;", ""]
    expected = "\r\n".join(map(str.__add__, GERMAN.split("\r\n"), added)).encode(encoding)
    for _ in range(2):
        assert (run(line).code, path.read_bytes()) == (0, expected)


def test_cells_that_are_not_read_change_only_in_their_decimal_commas():
    row, _ = batch(GERMAN, "--call -r 8% -d 91").rows
    assert list(row.values())[:4] == ["1.234.567", "1250.50", "1.000", "41.0"]
    result = batch('a,b,c,spot\r\n"x\r\ny", padded , "p,q",41\r\n', but("spot"))
    assert '\n"x\r\ny", padded ,"p,q",41,' in result.out


def test_a_file_has_one_encoding(tmp_path):
    data = ("name,spot\nCAFÉ’S,41\n" + "x,41\n" * 9000 + "Société,41\n").encode("cp1252")
    (tmp_path / "in.csv").write_bytes(data)
    for result in (batch(data, but("spot")), run(f"batch {tmp_path}/in.csv {but('spot')}")):
        assert [result.rows[n]["name"] for n in (0, -1)] == ["CAFÉ’S", "Société"]
    assert "is not UTF-8" in refused(f"batch {but()} --encoding UTF-8", stdin=b"a\nSoci\xe9t\xe9")


def random_table(rng):
    delimiter, mark = rng.choice([(",", "."), (";", ","), ("\t", "."), ("\t", ",")])
    notes = [
        "",
        "00123",
        "=1+1",
        "-x",
        " a ",
        'q"q',
        "a\r\nb",
        "1,5",
        "é;ü",
        "1.000",
        "\x07_x0007_",
    ]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow(["note", "symbol", "spot", "rate", "vol", "style"])
    for number in range(rng.randint(2, 9)):
        spot = f"{rng.uniform(30, 50):.{rng.choice([0, 2, 3, 14]) if number else 2}f}"
        cells = [spot, f"{rng.uniform(0, 9):.2f}%", rng.choice(["0.3", "0.25", "0.125", "x"])]
        row = [rng.choice(notes), f"{rng.choice('.-')}QRS270319{rng.choice('CP')}40"]
        row += [*(cell.replace(".", mark) for cell in cells), rng.choice("AEE")]
        writer.writerow([*row, "more"] if number and rng.random() < 0.1 else row)
    return text.getvalue().encode(rng.choice(["utf-8", "cp1252", "utf-16"]))


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("output", ["out.csv", "out.csv --dialect same", "out.xlsx"])
def test_what_is_written_reads_back_to_the_same_results(tmp_path, seed, output):
    def results(path):
        result = run(f"batch {tmp_path}/{path} {flags}")
        return result.code, [(row["bs_price"], row["bs_delta"]) for row in result.rows]

    flags = "--on 2026-12-18 --only price,delta"
    (tmp_path / "in.csv").write_bytes(random_table(random.Random(seed)))
    assert run(f"batch {tmp_path}/in.csv {flags} -o {tmp_path}/{output}").code in (0, 1)
    assert results(output.split()[0]) == results("in.csv")


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        ("--scale spot=0", "above 0"),
        ("--scale spot=spot", "not a number"),
        ("--scale strike=2", "--col strike=NAME"),
        ("--scale type=2", "Choose spot"),
        ("--dialect same --json", "for CSV"),
        ("--sheet Two", "for a workbook"),
        ("--american --only vanna", "no value with --american"),
    ],
)
def test_refusals(flags, part):
    assert part in refused(f"batch {but('spot')} {flags}", stdin=b"spot\n41")
