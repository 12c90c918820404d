"""A workbook gives what a spreadsheet program shows. XlsxWriter saves these samples."""

import os
import zipfile
from datetime import datetime

import openpyxl
import pytest
import xlsxwriter

from bscalc import Yield
from bscalc.commands.batch.pricing import chunk as pricing
from bscalc.commands.batch.source import archive, workbook
from bscalc.commands.batch.writers import workbook as writer
from tests.support.running import refused, run, shell
from tests.support.tables import exact, prices
from tests.support.workbooks import rewritten

HEADER = ["type", "spot", "strike", "vol", "rate", "days"]
ROW = ["call", 41, 40, 0.3, 0.08, 91]


def written(folder, rows, merged=()):
    """A cell is a value, or a value and its format; a formula may come with its saved value."""
    with xlsxwriter.Workbook(folder / "in.xlsx") as book:
        sheet = book.add_worksheet()
        for cells in merged:
            sheet.merge_range(cells, "")
        for line, row in enumerate(rows):
            for column, cell in enumerate(row):
                value, more = cell if isinstance(cell, tuple) else (cell, None)
                if more is not None and str(value).startswith("="):
                    sheet.write_formula(line, column, value, None, more)
                elif value is not None:
                    sheet.write(line, column, value, more and book.add_format({"num_format": more}))
    return folder / "in.xlsx"


def with_rate(rate):
    return [*ROW[:4], rate, 91]


@pytest.mark.parametrize("formula", ["=0.05+0.03", "=D2/3.75"])
def test_a_formula_that_was_never_calculated(tmp_path, formula):
    result = run("batch", written(tmp_path, [HEADER, with_rate(formula), ROW]))
    assert (result.code, prices(result)) == (1, [None, exact()])
    assert "save it again" in result.rows[0]["bs_error"]


def test_a_formula_that_really_is_zero(tmp_path):
    for rows in (
        [with_rate("=0.05-0.05")],
        [with_rate(("=D2-D2", 0)), with_rate(("=D2-0.22", 0.08))],
    ):
        assert prices(run("batch", written(tmp_path, [HEADER, *rows])))[0] == exact(rate=0)
    path = rewritten(written(tmp_path, [HEADER, with_rate("=D2-D2")]), b' fullCalcOnLoad="1"', b"")
    assert prices(run("batch", path)) == [exact(rate=0)]


def test_an_uncalculated_formula_that_is_not_read(tmp_path):
    rows = [["name", *HEADER, "qty"], ["a", *ROW, "=C2*2"], ["Total", *[None] * 6, "=SUM(H2:H2)"]]
    result = run("batch", written(tmp_path, rows))
    assert (result.code, prices(result), result.rows[0]["qty"]) == (0, [exact(), None], "'=C2*2")


def test_a_merged_cell_holds_for_all_that_it_covers(tmp_path):
    rows = [
        [*HEADER, "yield"],
        ROW,
        ["Puts"],
        [None, 41, 45, 0.3, 0.08, 91, 0.04],
        ["put", 41, 40, 0.05, None, 91],
    ]
    result = run("batch", written(tmp_path, rows, ["G4:G5", "A3:G3", "D5:E5"]))
    puts = [
        exact("put", carry=Yield(0.04), **terms)
        for terms in ({"strike": 45}, {"vol": 0.05, "rate": 0.05})
    ]
    assert (result.code, prices(result)) == (0, [exact(), None, *puts])


def test_a_header_of_two_rows(tmp_path):
    rows = [
        ["XYZ"],
        ["Calls", None, "Strike", "Puts"],
        ["Bid", "Ask", None, "Bid", "Ask"],
        [3.35, 3.45, 40, 1.56, 1.66],
    ]
    (row,) = run(
        "batch --iv -S 41 -r 8% -d 91",
        written(tmp_path, rows, ["A1:E1", "A2:B2", "C2:C3", "D2:E2"]),
    ).rows
    assert [round(float(row[f"bs_{side}_iv"]), 4) for side in ("call", "put")] == [
        0.3007
    ] * 2  # mpmath
    rows = [[*HEADER, "Held"], [*[None] * 6, "long", "short"], [*ROW, 1, 2]]
    path = written(tmp_path, rows, [*(f"{column}1:{column}2" for column in "ABCDEF"), "G1:H1"])
    assert prices(run("batch", path)) == [exact()]


@pytest.mark.parametrize(
    "cell",
    [
        *(
            (0.08, each)
            for each in (
                '[=0]"-";0.00%',
                "[<0](0.00%);0.00%",
                '0.00;-0.00;"0%"',
                "[>=1]0.0;0.0%",
                "#,##0.00_%_)",
                "0.00*%",
                "[Red]0.0%;0.0",
            )
        ),
        (8, '0.00"%"'),
        (8, "[<1]0.0%;0.0\\%"),
    ],
)
def test_the_part_of_a_format_that_shows_the_value(tmp_path, cell):
    assert prices(run("batch", written(tmp_path, [HEADER, with_rate(cell)]))) == [exact()]


@pytest.mark.parametrize("number_format", [14, 27, 31, 36, 55, 58])
def test_built_in_formats_of_dates(tmp_path, number_format):
    path = written(tmp_path, [[*HEADER[:5], "expiry"], [*ROW[:5], (46465, number_format)]])
    assert prices(run("batch --on 2026-12-18", path)) == [exact()]


def test_midnight_is_a_time_only_among_times(tmp_path):
    def book(*moments):
        cells = [(each, "yyyy-mm-dd hh:mm") for each in moments]
        return written(tmp_path, [[*HEADER[:5], "expiry", "on"], [*ROW[:5], *cells]])

    result = run("batch", book(datetime(2027, 3, 19, 8), datetime(2027, 3, 19)))
    assert prices(result) == [exact(days=1 / 3)]
    assert (
        run("batch", book(datetime(2027, 3, 19), datetime(2026, 12, 18))).rows[0]["expiry"]
        == "2027-03-19"
    )


def test_a_strict_workbook_is_refused_by_name(tmp_path):
    names = (
        b"schemas.openxmlformats.org/spreadsheetml/2006/main",
        b"purl.oclc.org/ooxml/spreadsheetml/main",
    )
    assert "Strict Open XML" in refused(
        "batch", rewritten(written(tmp_path, [HEADER, ROW]), *names)
    )


def test_cells_with_a_prefix_are_counted(tmp_path, monkeypatch):
    path = written(tmp_path, [HEADER, ROW, ROW])
    for old, new in (
        (
            b"<worksheet ",
            b'<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ',
        ),
        (b"</worksheet>", b"</x:worksheet>"),
        (b"<c ", b"<x:c "),
        (b"</c>", b"</x:c>"),
    ):
        rewritten(path, old, new)
    assert prices(run("batch", path)) == [exact()] * 2
    monkeypatch.setattr(archive, "MOST_CELLS", 17)
    assert "over 17 cells" in refused("batch", path)


def test_a_pivot_cache_does_not_count(tmp_path, monkeypatch):
    path = written(tmp_path, [HEADER, ROW])
    with zipfile.ZipFile(path, "a") as parts:
        parts.writestr("xl/pivotCache/pivotCacheRecords1.xml", " " * 100_000)
    monkeypatch.setattr(archive, "_MOST_BYTES_HELD", 50_000)
    assert prices(run("batch", path)) == [exact()]


def test_a_wide_sheet_comes_in_short_chunks(tmp_path, monkeypatch):
    sizes, price_chunk = [], pricing.price_chunk
    monkeypatch.setattr(workbook, "_CHUNK_CELLS", 1000)
    monkeypatch.setattr(
        "bscalc.commands.batch.run.price_chunk",
        lambda plan, chunk, *more: (
            sizes.append(len(chunk.lines)) or price_chunk(plan, chunk, *more)
        ),
    )
    path = written(
        tmp_path, [[*HEADER, *(f"n{i}x" for i in range(94))], *[[*ROW, *range(94)]] * 40]
    )
    assert prices(run("batch", path)) == [exact()] * 40
    assert sizes == [10] * 4


@pytest.mark.parametrize("is_workbook", [False, True])
def test_an_output_that_is_too_large_is_refused_before_any_pricing(
    tmp_path, monkeypatch, is_workbook
):
    path = written(tmp_path, [HEADER, *[ROW] * 1500])
    if not is_workbook:
        path.write_text("\n".join(",".join(map(str, row)) for row in [HEADER, *[ROW] * 1500]))
    monkeypatch.setattr(writer, "MOST_CELLS", 13 * 1200)
    monkeypatch.setattr("bscalc.commands.batch.run.price_chunk", None)
    assert "too many cells" in refused("batch", path, "-o", tmp_path / "out.xlsx")


def test_the_output_has_widths_and_escapes(tmp_path):
    table = b"Strike_x0020_Price,expiry\n40,2027-03-19"
    flags = "batch --call -S 41 -K 40 -v 30% -r 8% --on 2026-12-18"
    run(f"{flags} -o {tmp_path}/out.xlsx", stdin=table)
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert sheet["A1"].value == "Strike_x005F_x0020_Price"
    assert sheet.column_dimensions["A"].width > 18 > sheet.column_dimensions["B"].width > 11
    assert run(flags, tmp_path / "out.xlsx").out == run(flags, stdin=table).out


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")
@pytest.mark.parametrize("setup", ["ln -s /dev/full out.xlsx", "ulimit -f 1", "ulimit -f 30"])
def test_a_full_disk_gives_one_error(tmp_path, setup):
    (tmp_path / "in.csv").write_text("\n".join(["strike", *map(str, range(1, 2000))]))
    result = shell(
        f"{setup}; bscalc batch in.csv --call -S 900 -v 30% -r 8% -d 9 -o out.xlsx", tmp_path
    )
    assert (result.code, result.err.count("\n"), "Free some space" in result.err) == (2, 1, True), (
        result.err
    )


@pytest.mark.parametrize("is_inline", [False, True])
@pytest.mark.parametrize("text", ["a_x000D_b", "a_x005F_b", "ax005F_b", "a\rb"])
def test_text_is_unescaped_once(tmp_path, text, is_inline):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx", {"constant_memory": is_inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "strike"])
        sheet.write_row(1, 0, [text, 40])
    result = run("batch --call -S 41 -v 30% -r 8% -d 91 --json", tmp_path / "in.xlsx")
    assert result.json["name"] == text
