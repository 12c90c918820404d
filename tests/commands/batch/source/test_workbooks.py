"""Workbooks, in and out."""

import sys
import zipfile
from datetime import date, datetime

import openpyxl

from tests.support.running import refused, run, shell
from tests.support.tables import CALLS, LAYOUTS, MARKET, PUTS, exact, prices, vols
from tests.support.workbooks import rewritten, saved

HEADER = ["id", "type", "spot", "strike", "expiry", "rate", "vol"]
ROW = ["00123", "call", 41.0, 40, date(2027, 3, 19), 0.08, 0.3]
ON = "--on 2026-12-18"


def test_the_first_sheet_with_a_table_or_the_one_named(tmp_path):
    path = saved(
        tmp_path / "in.xlsx",
        Notes=[["Spot", 41], ["Read me first"]],
        Book=[["My book"], [], HEADER, ROW, ["Prices are from last Friday"]],
        Other=[HEADER, [*ROW[:3], 42, *ROW[4:]]],
    )
    result = run(f"batch {path} {ON}")
    assert (result.code, prices(result)) == (0, [exact()])
    assert list(result.rows[0].values())[:7] == [
        "00123",
        "call",
        "41",
        "40",
        "2027-03-19",
        "0.08",
        "30.0%",
    ]
    assert prices(run(f"batch {path} {ON} --sheet other")) == [exact(strike=42)]
    assert "'Notes', 'Book' or 'Other'" in refused(f"batch {path} --sheet x")
    assert prices(shell(f"cat {path} | bscalc batch {ON}")) == [exact()]


def test_a_number_is_not_respelt_by_its_format_or_its_neighbours(tmp_path):
    rows = [["", "call", spot, 40, *ROW[4:6], 7.12345] for spot in (41.125, "41,5")]
    result = run(f"batch {saved(tmp_path / 'in.xlsx', A=[HEADER, *rows])} {ON}")
    assert prices(result) == [exact(spot=spot, vol=7.12345) for spot in (41.125, 41.5)]


def test_formulas(tmp_path):
    rows = [[*ROW[:2], formula, *ROW[3:]] for formula in ("=40+1", "=40+2")]
    path = saved(tmp_path / "in.xlsx", A=[HEADER, *rows, ROW])
    result = run(f"batch {rewritten(path, b'<f>40+1</f><v />', b'<f>40+1</f><v>41</v>')} {ON}")
    assert (result.code, prices(result)) == (1, [exact(), None, exact()])
    assert "formula with no saved value" in result.rows[1]["bs_error"]


def test_wrong_dimensions_lose_no_rows(tmp_path):
    path = rewritten(saved(tmp_path / "in.xlsx", A=[HEADER, ROW, ROW]), b'"A1:G3"', b'"A1:B2"')
    assert prices(run(f"batch {path} {ON}")) == [exact()] * 2


def test_a_two_sided_chain(tmp_path):
    rows = [line.split(",") for line in LAYOUTS["banner"].splitlines()]
    result = run(f"batch {saved(tmp_path / 'in.xlsx', A=rows)} {MARKET}")
    assert (vols(result, "bs_call_iv"), vols(result, "bs_put_iv")) == (CALLS, PUTS)


def cells(path):
    return list(openpyxl.load_workbook(path).active.iter_rows())[1]


def test_numbers_are_written_as_numbers_and_text_as_text(tmp_path):
    text = b"a,b,c,d,e,spot,vol,expiry\n00123,=1+1,1E5,1.50,12345678901234567890,41,30%,2027-03-19"
    run(f"batch --call -K 40 -r 8% {ON} --only price -o {tmp_path}/out.xlsx", stdin=text)
    row = cells(tmp_path / "out.xlsx")
    assert [cell.value for cell in row] == [
        *("00123", "=1+1", "1E5", 1.5, "12345678901234567890", 41, 0.3, datetime(2027, 3, 19)),
        *(exact(), None),
    ]
    assert (row[1].data_type, row[6].number_format) == ("s", "0%")


def test_a_workbooks_cells_keep_their_kinds(tmp_path):
    path = saved(tmp_path / "in.xlsx", A=[[*HEADER, "x", "y"], ["123", *ROW[1:], True, 0.1 + 0.2]])
    assert run(f"batch {path} {ON} -o {tmp_path}/out.xlsx").code == 0
    kinds = [
        [(c.value, c.number_format) for c in cells(each)[:9]]
        for each in (path, tmp_path / "out.xlsx")
    ]
    assert kinds[0] == kinds[1]


def test_what_may_not_be_written(tmp_path):
    path = saved(tmp_path / "in.xlsx", A=[HEADER, ROW])
    before = path.read_bytes()
    (tmp_path / "link.csv").symlink_to(path)
    assert "other sheets" in refused(f"batch {path} -o {path}")
    assert "other sheets" in refused(f"batch {path} -o {tmp_path}/link.csv")
    assert "cannot write" in refused(f"batch {path} -o {tmp_path}/out.xls")
    assert "cannot be csv" in refused(f"batch {path} --format csv -o {tmp_path}/out.XLSX")
    long = f"id,type,spot,strike,days,rate,vol\n{'x' * 40_000},call,41,40,91,8%,30%".encode()
    assert "too long" in refused(f"batch -o {tmp_path}/out.xlsx", stdin=long)
    assert (path.read_bytes(), len(list(tmp_path.iterdir()))) == (before, 2)
    if sys.platform == "linux":
        assert "use -o" in shell(f"bscalc batch {path} > out.xlsx", tmp_path).err


def test_what_cannot_be_read(tmp_path, monkeypatch):
    path = tmp_path / "in.xlsx"
    path.write_bytes(saved(path, A=[HEADER, ROW]).read_bytes()[:-200])
    assert "damaged" in refused(f"batch {path}")
    assert "damaged" in refused(f"batch {rewritten(saved(path, A=[HEADER, ROW]), b'</row>', b'<')}")
    path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"))
    assert "password" in refused(f"batch {path}")
    with zipfile.ZipFile(tmp_path / "in.ods", "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert "save the sheet as CSV" in refused(f"batch {tmp_path}/in.ods")
    rewritten(saved(path, A=[HEADER, ROW]), b"</styleSheet>", b" " * 51_000_000)
    assert "50 MB" in refused(f"batch {path}")
    monkeypatch.setattr("bscalc.commands.batch.source.archive.MOST_CELLS", 10)
    assert "over 10 cells" in refused(f"batch {saved(path, A=[HEADER, ROW])}")
    monkeypatch.setattr("bscalc.commands.batch.source.archive._MOST_BYTES", 100)
    assert "unpacks to over" in refused(f"batch {path}")
