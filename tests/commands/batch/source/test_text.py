"""Tables as people save them: each gives the clean file's prices, or a message that settles it."""

import codecs
import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bscalc import Dividends, ForeignRate, Futures, Yield
from tests.support.running import refused, run
from tests.support.tables import CHAIN, batch, but, exact, prices

CLEAN = """\
name,type,spot,strike,days,rate,vol
Café,call,41,40,91,0.08,0.3
Müller,put,58.96,60,182,0.06,0.2
Index,call,4025.5,4100,30,0.045,0.185
"""
EUROPEAN = """\
Optionen Dezember;;;;;;\r
;;;;;;\r
Name;Type;Spot;Strike;Days;Rate (%);Vol (%)\r
Café;Call;41;40;91;8;30\r
Müller;Put;58,96;60;182;6;20\r
;;;;;;\r
Index;Call;4.025,50;4.100;30;4,5;18,5\r
"""
DECORATED = """\
name\tCP\tS\tK\tDTE\tr\tsigma\r
Café\tC\t$41.00\t$40.00\t91\t8%\t30%\r
Müller\tP\t$58.96\t$60.00\t182\t6%\t20%\r
Index\tC\t"$4,025.50"\t"$4,100"\t30\t4.5%\t18.5%\r
"""
SYMBOLS = """\
contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,change,volume,impliedVolatility,inTheMoney
XYZ270319C00020000,2026-12-01 15:02:11+00:00,20.0,19.5,20.1,20.5,0.0,,7.25,True
XYZ270319C00040000,2026-12-18 20:41:07+00:00,40.0,3.1,3.35,3.45,-0.12,311,0.3,True
XYZ270319P00045000,2026-12-18 19:12:45+00:00,45.0,4.4,0.0,0.0,0.05,12,0.00001,True
"""
SIDE_BY_SIDE = """
Example Index,Last: 41.00,Change: 0.21
Expiration Date,Calls,Last Sale,Bid,Ask,Vol,IV,Strike,Puts,Last Sale,Bid,Ask,Vol,IV
Fri Mar 19 2027,XYZ270319C00040000,3.1,3.35,3.45,311,0.3,40.00,XYZ270319P00040000,1.7,1.55,1.65,2,0.3
Fri Mar 19 2027,XYZ270319C00045000,1.3,1.2,1.3,4,0.3,45.00,XYZ270319P00045000,4.4,4.3,4.45,1,0.3
"""  # noqa: E501


PRICES = [
    exact(),
    exact("put", 58.96, 60, 0.2, 0.06, 182),
    exact("call", 4025.5, 4100, 0.185, 0.045, 30),
]


SAVED = {
    "clean": CLEAN.encode(),
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": DECORATED.encode("utf-16"),
    "utf-16 big": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "european excel": EUROPEAN.encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "doubled returns": CLEAN.replace("\n", "\r\r\n").encode(),
    "no last line end": CLEAN.strip().encode(),
    "dos end": CLEAN.encode() + b"\x1a",
    "sep line": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "bars": CLEAN.replace(",", "|").encode(),
    "titles": ('Spot,41\n"My book\n\nas of today, roughly\n' + CLEAN + ",,,\n \n").encode(),
    "spaces": CLEAN.replace(",", " , ").replace("name ", "name").encode(),
    "all quoted": "".join(f'"{line}"\n'.replace(",", '","') for line in CLEAN.split()).encode(),
    "rows end in commas": CLEAN.replace("\n", ",\n").replace("vol,", "vol").encode(),
    "header ends in a comma": CLEAN.replace("vol", "vol,").encode(),
    "long names": CLEAN.replace(
        "type,spot,strike,days,rate,vol",
        'Option Type,UNDERLYING_PRICE,Strike ($),"Maturity\n(days)",Risk-free rate,IV',
    ).encode(),
    "full width": CLEAN.replace("call,41", "ｃａｌｌ,４１").encode(),
    "fenced": f"```csv\n{CLEAN}```\n".encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(form, tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(SAVED[form])
    result = run("batch", path)
    assert (result.code, prices(result)) == (0, PRICES)
    assert [next(iter(row.values())).strip() for row in result.rows] == ["Café", "Müller", "Index"]
    assert batch(SAVED[form]).out == batch(result.out).out == result.out


def test_output_has_decimal_points():
    *_, row = batch(EUROPEAN).rows
    assert (row["Spot"], row["Strike"], row["Vol (%)"]) == ("4025.50", "4100", "18.5")


def test_code_pages():
    late = (
        CLEAN.replace("é", "e").replace("ü", "u")
        + "x,call,41,40,91,0.08,0.3\n" * 900
        + CLEAN.split()[1]
    )
    result = batch(late.encode("cp1252"))
    assert result.rows[-1]["name"] == "Café"
    assert "--encoding" in result.err
    russian = CLEAN.replace("Café", "Кафе").replace("ü", "u").encode("cp1251")
    assert batch(russian, "--encoding cp1251").rows[0]["name"] == "Кафе"


def test_guessed_names_are_reported():
    assert batch(CLEAN).err == ""
    assert "vol = sigma" in batch(DECORATED).err
    assert "--col yield=1" in batch("yeild,spot\n2%,41", but("spot")).err


def test_a_chain_of_symbols():
    result = batch(SYMBOLS, CHAIN)
    assert (result.code, prices(result)) == (1, [None, pytest.approx(3.40), pytest.approx(4.4)])
    low, call, put = result.rows
    assert "below the floor" in low["bs_error"]
    assert exact(vol=float(call["bs_iv"])) == 3.40
    assert exact("put", strike=45, vol=float(put["bs_iv"])) == 4.4


def test_columns_named_in_a_chain_side_by_side():
    result = batch(SIDE_BY_SIDE, f"{CHAIN} --put --col bid=11 --col ask=12")
    assert exact("put", vol=float(result.rows[0]["bs_iv"])) == 1.60
    assert prices(batch(SIDE_BY_SIDE, f"{CHAIN} --put --col price=10")) == pytest.approx([1.7, 4.4])


def test_which_quote_is_used():
    table = "price,bid,ask,last\n3,3.1,3.3,3.5\n,3.1,3.3,3.5\n,0,3.3,3.5\n,n/a,-,0\n,x,3.3,3.5"
    assert prices(batch(table, but("vol") + "--iv"))[:3] == pytest.approx([3, 3.2, 3.5])
    assert prices(batch(table, but("vol") + "--iv"))[3:] == [None, None]


@pytest.mark.parametrize(
    ("table", "flags", "expected"),
    [
        ("id,spot\na,42\nb,", but(), [exact(spot=42), exact()]),
        ("symbol\nXYZ   270319P00045000", but(), [exact("put", strike=45)]),
        ("symbol,strike\nXYZ270319P00045000,42", but(), [exact("put", strike=42)]),
        ("symbol,underlying,side,time\nXYZ,XYZ,buy,2026-12-19 10:00", but(), [exact()]),
        ("Type,CP\nEuropean,P", but("type"), [exact("put")]),
        ("T\n0.2\n73d\n1/5", but("time"), [exact(days=73)] * 3),
        ("months\n12", but("time"), [exact(days=365)]),
        ("tenor\n2w\n2", but("time"), [exact(days=14), None]),
        ("Sigma2,Vol\n0.2,311", but("vol") + "--col vol=sigma2", [exact(vol=0.2)]),
        ("Vol,bid\n311,3", but() + "--col vol=none", [exact()]),
        (
            "vol,rate\n20,0.5",
            but("vol", "rate") + "--percent vol,rate",
            [exact(vol=0.2, rate=0.005)],
        ),
        ("vol_pct\n20\n20%", but("vol"), [exact(vol=0.2)] * 2),
        ("vol\n7.25", but("vol") + "--decimal vol", [exact(vol=7.25)]),
        ("vol\n0.3\n30\n0.2", but("vol"), [exact(), None, exact(vol=0.2)]),
        ("Strike %,Rate (bps),K\n97,800,42", but("strike"), [exact(strike=42)]),
        ("rate\n(0.5%)\n0.005-", but("rate"), [exact(rate=-0.005)] * 2),
        ("expiry\n03/04/2027\n19/03/2027", but("time"), [exact(days=106), exact()]),
        ("expiry\n03/04/2027\n3/19/2027", but("time"), [exact(days=76), exact()]),
        ("traded,expiry\n18/12/2026,03/04/2027", but("time"), [exact(days=106)]),
        (
            "expiry\n03/04/2027\n19/03/2027",
            but("time") + "--date-order mdy",
            [exact(days=76), None],
        ),
        ("expiry\n46465\n2027-03-19", but("time"), [None, exact()]),
        ("maturity\n0.2", but("time") + "--col years=maturity", [exact(days=73)]),
        ("Spot,41,Rate,8%\nstrike,,,\n42,,,", but("strike"), [exact(strike=42)]),
        ("spot,strike\n1.250,1.200", but("spot", "strike"), [exact(spot=1.25, strike=1.2)]),
        ('spot,strike\n1250.5,"1,200"', but("spot", "strike"), [exact(spot=1250.5, strike=1200)]),
        ("spot;strike\n1,25;1,200", but("spot", "strike"), [exact(spot=1.25, strike=1.2)]),
        (
            "spot;strike\n1.250;1.200",
            but("spot", "strike") + "--decimal-mark comma",
            [exact(spot=1250, strike=1200)],
        ),
        ("spot;rate %\n41,5;4.125", but("spot", "rate"), [None]),
        ("Dividend\n2%", but(), [exact(carry=Yield(0.02))]),
        ("dividend\n0.02\n0", but(), [None, exact()]),
        ("spot\n41", but() + "--futures", [exact(carry=Futures())]),
        ("yield\n2%", but() + "--futures", [None]),
        (
            "yield,foreign_rate,divs\n2%,,\n0,3%,\n,,3@30d 2@2027-02-16\n-,,\n1%,1%,",
            but() + "-q 5%",
            [
                *(exact(carry=each) for each in (Yield(0.02), ForeignRate(0.03))),
                exact(carry=Dividends([(3, 30 / 365), (2, 60 / 365)])),
                exact(carry=Yield(0.05)),
                None,
            ],
        ),
    ],
)
def test_columns_and_cells(table, flags, expected):
    result = batch(table, flags)
    assert prices(result) == expected, result
    assert result.code == (None in expected)


def test_a_late_row_settles_the_early_ones():
    dates = "expiry\n" + "03/04/2027\n" * 3500 + "19/03/2027\n"
    assert prices(batch(dates, but("time"))) == [exact(days=106)] * 3500 + [exact()]
    numbers = "id;spot\n" + "a;1.250\n" * 2500 + "a;41,5\n"
    assert prices(batch(numbers, but("spot")))[0] == exact(spot=1250)


@pytest.mark.parametrize(
    ("header", "early", "late", "flag"),
    [
        ("expiry", "2027-03-19", "03/04/2027", "--date-order"),
        ("spot", "41", "1.250", "--decimal-mark"),
    ],
)
def test_a_late_ambiguous_cell_fails_its_row(header, early, late, flag):
    result = batch(f"id;{header}\n" + f"a;{early}\n" * 1000 + f"a;{late}", but())
    assert flag in result.rows[-1]["bs_error"]


def test_doubtful_cells_warn():
    assert "read as 300%" in batch("vol\n0.3\n3\n0.2", but("vol")).err
    assert "read as 91 years" in batch("years\n91", but("time")).err
    assert "all below 1%" in batch("vol %\n0.3", but("vol")).err
    assert "T = 0" in batch("expiry\n2026-12-18", but("time")).err
    assert "after expiry" in batch("divs\n3@1y", but()).err


@pytest.mark.parametrize(
    ("table", "flags", "parts"),
    [
        (b"", "", ["empty"]),
        (b"\n ,,\n", "", ["empty"]),
        (b"PK\x03\x04\x14\x00", "", ["workbook", "CSV"]),
        (b"\xd0\xcf\x11\xe0", "", ["workbook"]),
        (bytes(range(256)) * 9, "", ["binary"]),
        (b"\0" * 99, "", ["binary"]),
        (b'[{"spot": 41}]', "", ["JSON"]),
        (b"spot\n" + b"1" * 1_100_000, "", ["line 2", "1 MB"]),
        (b"spot,strike\n41,40", "", ["--call", "--col rate=NAME", "--vol", "'spot', 'strike'"]),
        (b"41,40\n42,40", but() + "--col spot=1", ["names the columns"]),
        (b"spot\n41", but() + "--col vol=sigma", ["names no column"]),
        (b"spot\n41", but() + "--col vol", ["--col vol=Sigma2"]),
        (b"spot\n41", but() + "--percent vol", ["--col vol=NAME"]),
        (b"spot\n41", but() + "--encoding klingon", ["cp1252"]),
        (b"spot\n41", but() + "--iv", ["cannot take --vol"]),
        (b"spot\n41", but() + "-p 3", ["Add --iv"]),
        (b"vol,IV\n0.3,0.2", but("vol"), ["--col vol=vol or --col vol=IV"]),
        (b"r,rf\n8%,3%", but("rate"), ["--col rate=r or"]),
        (b"DTE,expiry\n91,2027-03-19", but("time"), ["--col days=DTE or --col expiry=expiry"]),
        (b"vol,IV\n0.3,0.2", but(), ["--col vol=none"]),
        (b"maturity\n0.25", but("time"), ["--col years=maturity or --col days=maturity"]),
        (b"expiry\n46465", but("time"), ["format the column as dates"]),
        (b"rate\n8\n0.5\n6", but("rate"), ["'rate'", "--percent rate", "--decimal rate"]),
        (b"Vol,bid\n1,3\n2,3", but("vol"), ["volume", "--col vol=none"]),
        (b"expiry\n03/04/2027", but("time"), ["'expiry'", "--date-order"]),
        (b"expiry\n03/04/2027\n19/3/2027\n3/19/2027", but("time"), ["--date-order"]),
        (b"spot;strike\n1.250;1200", but("spot"), ["'spot'", "--decimal-mark"]),
        (b"spot;strike\n58,96;60.0\n4.025,50;4.100", but("spot"), ["'4.100'", "--decimal-mark"]),
        (b'spot,strike\n"1,250",1200', but("spot"), ["--decimal-mark"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(table, flags, parts):
    message = refused(f"batch {flags}", stdin=table)
    assert all(part in message for part in parts), message


def survives(data, flags=""):
    result = batch(data, flags)
    assert result.code in (0, 1, 2)
    assert (result.out == "") == (result.code == 2)
    if "\0" not in result.out:  # which Python 3.10's csv cannot read
        assert len({len(row) for row in csv.reader(io.StringIO(result.out))}) <= 1


@given(st.binary(max_size=300))
def test_any_bytes(data):
    survives(data, but())
    note = data.hex()
    assert prices(batch(f"note,spot\nx{note},41", but("spot"))) == [exact()]


@given(st.sampled_from([*SAVED.values(), SYMBOLS.encode()]), st.data())
def test_any_damage_to_a_good_file(good, data):
    assert any(row["bs_price"] for flags in ("", CHAIN) for row in batch(good, flags).rows)
    damaged = bytearray(good)
    for _ in range(data.draw(st.integers(1, 6))):
        at = data.draw(st.integers(0, len(damaged)))
        damaged[at : at + data.draw(st.integers(0, 3))] = data.draw(
            st.binary(max_size=2)
            | st.sampled_from([b'"', b",", b";", b"\n", b"e999", b"@", b"%", b"/0", b"-"])
        )
    survives(bytes(damaged), data.draw(st.sampled_from(["", "--all", CHAIN])))


@given(st.lists(st.text('ab ,"\n', max_size=6).map(str.strip), min_size=1, max_size=5))
def test_quoted_cells_pass_through(notes):
    table = io.StringIO()
    csv.writer(table).writerows([["note", "spot"], *([note, 41] for note in notes)])
    assert [row["note"] for row in batch(table.getvalue(), but("spot")).rows] == notes
