"""An earlier output has the decimal mark of its results, but for cells that were left as typed."""

import pytest

from bscalc import Dividends
from tests.support.layouts import lines
from tests.support.running import run
from tests.support.tables import batch, exact, prices

FLAGS = "--call -d 91 --only price"
HEADER = "spot,strike,rate,vol,size,bs_price,bs_error"
SOUND, FAILED = "41,40,0.08,0.3,1,3.39,", ",,no vol fits."
BIG, SMALL = exact(spot=4025.5, strike=4100), exact(spot=1.085, strike=1.1)


def last_row(*rows, flags=""):
    result = batch(lines(HEADER, *rows), f"{FLAGS} {flags}")
    return prices(result)[-1], result.rows[-1], result.err


@pytest.mark.parametrize("flags", ["", "--decimal-mark comma", "--decimal-mark point"])
@pytest.mark.parametrize("stray", ['"41,5",40,8%,30%,1,3.39,', '41,40,8%,30%,1,"3,39",'])
def test_one_stray_cell_does_not_change_the_mark(stray, flags):
    assert last_row(stray, "1.085,1.100,8%,30%,1,0.06,", flags=flags)[0] == SMALL


def test_one_stray_cell_does_not_make_thousands_into_decimals():
    assert last_row('41,"40,5",8%,30%,1,3.39,', '4025.5,"4,100",8%,30%,1,243.4,')[0] == BIG


def test_an_output_in_its_own_dialect_has_the_mark_of_its_results():
    table = lines("spot;strike;vol;bs_price;bs_error", "41;40;0.3;3,39;", "1,085;1,100;30%;0,06;")
    assert prices(batch(table, f"{FLAGS} -r 8%")) == [exact(), SMALL]


def test_a_failed_row_with_decimal_commas_is_read_with_them():
    price, row, said = last_row(SOUND, f'"4.025,5",4.100,8%,30%,"1,000"{FAILED}')
    assert (price, row["strike"], row["size"]) == (BIG, "4100", "1,000")
    assert "note: on line 3, '4.100' in 'strike' (column 2) is read as 4100" in said


def test_but_not_if_it_shows_a_point():
    assert last_row(SOUND, f'1.085,1.100,"0,08",0.3,1{FAILED}')[0] == SMALL


def test_nor_is_a_rate_ever_in_thousands():
    price, row, _ = last_row(SOUND, f'"41,5",40,4.125%,30%,1{FAILED}')
    assert (price, row["rate"], "ambiguous" in row["bs_error"]) == (None, "4.125%", True)


@pytest.mark.parametrize("priced", ['41,"1,040.50",8%,30%,1,0.1,', '41,40,0.08,30%,"1,000",3.39,'])
def test_nor_if_a_priced_row_has_thousands(priced):
    price, row, said = last_row(priced, f'"4025,5","4,100",8%,30%,1{FAILED}')
    assert (price, row["strike"], "read as 4100" in said) == (BIG, "4,100", True)


def test_a_failed_row_that_shows_no_mark_is_in_doubt_until_the_flag_settles_it():
    rows = SOUND, f'"1,085","1,100",8%,30%,1{FAILED}'
    assert "warning: on line 3, '1,085'" in last_row(*rows)[2]
    assert last_row(*rows, flags="--decimal-mark comma")[0] == SMALL
    price, _, said = last_row(*rows, flags="--decimal-mark point")
    assert (price, "warning" in said) == (exact(spot=1085, strike=1100), False)


@pytest.mark.parametrize("sound", [[], ["41;40;0,08;0,3"]])
def test_a_mended_cell_says_nothing_of_the_rest_of_its_row(sound):
    table = lines("spot;strike;rate;vol", *sound, "1,085;1,100;0,08?;-0,3")
    mended = batch(table, FLAGS).out.replace('"0,08?","-0,3"', '"0,08","0,3"')
    assert prices(batch(mended, FLAGS))[-1] == SMALL


def test_dividends_kept_their_commas_in_priced_rows():
    flags, paid = "--call -S 4041.2 -K 4000 -d 91 -r 8% -v 30%", Dividends([(1.25, 10 / 365)])
    stored = ["divs,rate,bs_price,bs_error", '"1,250@10d",0.08,288.55,']
    right = exact(spot=4041.2, strike=4000, carry=paid)
    assert prices(batch(lines(*stored), f"{flags} --decimal-mark comma")) == [right]
    assert prices(batch(lines(*stored, '"1,5@10d",0.08,288.4,'), flags))[0] == right
    assert "change it to 1.250@10d, or use --decimal-mark comma" in batch(lines(*stored), flags).err


@pytest.mark.parametrize("way", ["-o 1.csv", "-o 1.xlsx", "-o 1.csv --dialect same"])
def test_an_ambiguous_row_stays_bad_until_it_is_mended(way, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags, output = f"batch {FLAGS} -r 8% -v 30%", way.split()[1]
    table = lines("spot;strike", *["41;40"] * 1000, "4.025;4.100")
    assert run(f"{flags} {way}", stdin=table.encode()).code == 1
    assert run(flags, output, "-o", "2.xlsx").code == 1
    output = "2.xlsx"
    again = run(flags, output)
    assert prices(again)[-2:] == [exact(), None]
    assert prices(run(flags, output, "--decimal-mark", "comma"))[-1] == exact("call", 4025, 4100)
    half = again.out.replace("\n4.025,", "\n4025.5,")
    assert prices(run(flags, stdin=half.encode()))[-1] is None
    assert prices(run(flags, stdin=half.replace(",4.100,", ",4100,").encode()))[-1] == BIG


def test_so_does_one_that_an_earlier_release_stored():
    error = "strike '4.100' is ambiguous. Type 4100 or 4.1."
    assert last_row(SOUND, f"4025,4.100,8%,30%,1,,{error}")[0] is None
    renamed = error.replace("strike", "K")
    assert last_row(SOUND, f"4025,4.100,8%,30%,1,,{renamed}")[0] is None


@pytest.mark.parametrize("flags", ["", "--decimal-mark comma", "--decimal-mark point"])
def test_nor_does_a_cell_that_was_empty(flags):
    failed = batch(lines("spot;strike;rate;vol", "41,5;40;8%;0,3", "1,085;1,100;;30%"), FLAGS).out
    result = batch(failed.replace("1.100,,", '1.100,"8,0%",'), f"{FLAGS} {flags}")
    assert (prices(result)[-1], "warning" in result.err) == (SMALL, "point" not in flags)


@pytest.mark.parametrize("row", ['"4.025,5",4.100,8%,30%,1,,', '"1,085","1,100","8,0%",30%,1,,'])
def test_a_new_row_with_the_other_mark_is_ambiguous(row):
    assert "is ambiguous" in last_row(SOUND, row)[1]["bs_error"]
    assert last_row(SOUND, row, flags="--decimal-mark comma")[0] == (BIG if "4" in row else SMALL)


def test_so_is_one_with_points_among_decimal_commas():
    table = lines("spot;strike;vol;bs_price;bs_error", "41,0;40;0,3;3,39;", "1.085;1.100;0.3;;")
    assert prices(batch(table, f"{FLAGS} -r 8%")) == [exact(), None]


def test_a_dot_that_a_release_left_in_a_dividend():
    flags, paid = "--call -S 41000 -K 40000 -d 91 -r 8% -v 30%", Dividends([(1250, 10 / 365)])
    header, dotted, comma = "divs,bs_price,bs_error", "1.250@10d,1.5,", '"1,5@10d",1.5,'
    right = exact(spot=41_000, strike=40_000, carry=paid)
    assert prices(batch(lines(header, dotted, comma, comma), flags))[0] == right
    for rows, more in [([dotted, comma], ""), ([dotted], "--decimal-mark comma")]:
        assert "change it to 1250@10d" in batch(lines(header, *rows), f"{flags} {more}").err
    assert "warning" not in batch(lines(header, dotted), flags).err


@pytest.mark.parametrize("results", ["0.06;", ";"])
@pytest.mark.parametrize("dialect", [".,,", ".,;", ",.;"])
def test_the_same_figures_with_the_other_mark_are_not_thousands_in_silence(dialect, results):
    def price(vol):
        rows = ["spot;strike;vol;bs_price;bs_error", f"1.085;1.100;{vol};0.06;"]
        table = lines(*rows, f'"1,090";1.100;{vol};{results}')
        return batch(table.translate(str.maketrans(".,;", dialect)), f"{FLAGS} -r 8%")

    assert prices(price("30%")) == [SMALL, None]
    assert (prices(price("0.3"))[0], "warning: on line 3" in price("0.3").err) == (SMALL, True)


def test_a_term_that_kept_its_comma_speaks_for_a_dividend():
    table = lines("spot,term,divs,bs_price,bs_error", '4118.65,"0,5y","1,125@1m",400.5,')
    right = exact(spot=4118.65, strike=4100, days=182.5, carry=Dividends([(1.125, 1 / 12)]))
    assert prices(batch(table, "--call -K 4100 -r 8% -v 30%")) == [right]


def test_a_priced_row_that_shows_the_other_mark_is_in_doubt():
    price, _, said = last_row(SOUND, '1.085,1.100,"8,0%",30%,1,0.06,')
    assert (price, "warning: on line 3, '1.085'" in said) == (SMALL, True)


def test_a_mended_row_that_shows_the_mark_of_the_results_is_not():
    price, _, said = last_row(SOUND, f'4025.5,"4,100",8%,30%,1{FAILED}')
    assert (price, "warning" in said) == (BIG, False)


@pytest.mark.parametrize(("dialect", "is_priced"), [(".,,", True), (",.;", True), (".,;", False)])
def test_thousands_that_only_the_results_bear_out(dialect, is_priced):
    table = lines("spot;strike;bs_price;bs_error", '"4,025";"4,100";"243.1";')
    result = batch(table.translate(str.maketrans(".,;", dialect)), f"{FLAGS} -r 8% -v 30%")
    assert prices(result) == [exact("call", 4025, 4100) if is_priced else None]
    assert ("warning" in result.err) == is_priced


def test_a_priced_row_that_is_retyped_with_points_is_not_read_as_thousands():
    table = lines("spot;strike;bs_price;bs_error", "41.125;40.5;3,7248;", "58,96;60;2,9471;")
    result = batch(table, f"{FLAGS} -r 8% -v 30%")
    assert prices(result) == [None, exact("call", 58.96, 60)]
    assert "spot '41.125' is ambiguous" in result.rows[0]["bs_error"]


def test_a_dividend_with_a_point_outweighs_one_with_a_comma():
    flags = "--call -S 41000 -K 40000 -d 91 -r 8% -v 30%"
    rows = ["divs,bs_price,bs_error", '"1,250@10d",2.5,', '"1,5@10d",2.5,', "1.5@10d,2.5,"]
    right = exact(spot=41_000, strike=40_000, carry=Dividends([(1250, 10 / 365)]))
    assert prices(batch(lines(*rows), flags))[0] == right
