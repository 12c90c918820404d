"""One odd row, cell or part of a file costs nothing else."""

import pytest

from bscalc import ForeignRate
from tests.support.running import run
from tests.support.tables import HEADER, ROW, batch, but, exact, prices
from tests.support.workbooks import rewritten, saved


@pytest.mark.parametrize("name", ["Total SA", "Total", "Average Joe Inc", "Sum"])
def test_a_row_that_can_be_priced_is_never_taken_for_totals(name):
    result = batch(f"name,strike,vol\nAcme,50,30%\n{name},60,", but("strike"))
    assert (result.code, prices(result)) == (0, [exact(strike=50), exact(strike=60)])


def test_such_a_row_that_lacks_an_input_has_failed():
    result = batch("name,strike,vol\nAcme,50,30%\nTotal SA,60,", but("strike", "vol"))
    assert (result.code, "the vol is empty" in result.rows[1]["bs_error"]) == (1, True)


@pytest.mark.parametrize("order", [1, -1])
def test_a_rate_that_cannot_be_converted_fails_its_own_row(order):
    cells = ["0%", "-150%"][::order]
    result = batch("\n".join(["foreign_rate", *cells]), f"{but('rate')} -r 0 --compounding annual")
    assert prices(result) == [exact(rate=0, carry=ForeignRate(0)), None][::order]
    assert (result.code, f"on line {2 + cells.index('-150%')}." in result.err) == (1, True)


@pytest.mark.parametrize(
    ("key", "factor", "bad", "good"),
    [("spot", "1e-12", "1e-320", "41e12"), ("yield", "1e12", "1e300", "0")],
)
def test_a_cell_that_is_scaled_out_of_range_fails_its_own_row(key, factor, bad, good):
    result = batch(f"{key}\n{bad}\n{good}", f"{but(key)} --scale {key}={factor}")
    assert (result.code, prices(result)) == (1, [None, exact()])


@pytest.mark.parametrize(
    ("name", "flags", "warns"),
    [
        ("x.json", "", True),
        ("x.tsv", "", True),
        ("x.csv", "--json", True),
        ("x.json", "--json", False),
        ("x.csv", "", False),
        ("x.txt", "--format table", False),
    ],
)
def test_an_output_named_for_another_format(tmp_path, name, flags, warns):
    result = batch(HEADER + ROW, f"{flags} -o {tmp_path / name}")
    assert (result.code, "name ends in" in result.err) == (0, warns)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<fill><patternFill /></fill>", b"<fill/>"),
        (b'<family val="2" />', b'<family val="34"/>'),
        (
            b"<definedNames />",
            b'<definedNames><definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A'
            b"</definedName></definedNames>",
        ),
        (b"</sheetData>", b'</sheetData><pageSetup orientation="sideways"/>'),
        (
            b"</sheetData>",
            b'</sheetData><autoFilter ref="A1:G2"><filterColumn colId="0"><customFilters>'
            b'<customFilter operator="notEqual" val=" "/></customFilters></filterColumn>'
            b"</autoFilter>",
        ),
        (b'<sheetView workbookViewId="0">', b'<sheetView workbookViewId="0" view="odd">'),
        (b'visibility="visible"', b'visibility="odd"'),
        (b"<dcterms:created", b"<odd/><dcterms:created"),
    ],
)
def test_a_workbook_with_sound_cells_is_read_whatever_else_it_holds(tmp_path, old, new):
    rows = [HEADER.strip().split(","), ["a", "call", 41, 40, 91, 0.08, 0.3]]
    path = rewritten(saved(tmp_path / "book.xlsx", Sheet=rows), old, new)
    assert prices(run("batch", path)) == [exact()]
