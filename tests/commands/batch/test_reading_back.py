"""The law: run on its own output, batch keeps every cell of the user's, and gives the results
that the first file would."""

import csv
import io
import random
import re
import shutil
from decimal import Decimal
from typing import NamedTuple

import openpyxl
import pytest

from tests.support.running import ROOT, refused, run
from tests.support.spellings import with_mark
from tests.support.tables import exact

QUESTIONS = [
    *("--iv --only iv", "--iv --only iv,delta", "--iv"),
    *("--only price", "--only vega,intrinsic", "--only price --digits 2", ""),
]
SIDED = {"one": ["price"], "two": ["call_price", "put_price"]}


class Sample(NamedTuple):
    header: list[str]
    rows: list[list]  # a number is a Decimal
    delimiter: str
    mark: str
    has_thousands: bool
    encoding: str
    flags: str  # that every run has


def draw_sample(rng):
    """Three places make numbers such as 1.170 and 4.100, which could be read in two ways."""
    delimiter, mark = rng.choice([",.", ",.", ",,", ";,", ";,", ";.", "\t,", "\t.", "|."])
    spot, quotes = Decimal(rng.choice(["1.170", "41.5", "4100", "41000"])), rng.choice([*SIDED])
    has_divs = spot == Decimal("41.5") and rng.random() < 0.5
    header = ["name", "spot", "strike", "days", "rate", "vol", *SIDED[quotes]]
    header += ["type"] * (quotes == "one") + ["divs"] * has_divs + ["note"]
    own = rng.sample(
        ["bs_price", "bs_delta", "BS_Vega", "bs_note", "bs_call_iv"], rng.randint(0, 2)
    )
    for name in own:
        header.insert(rng.randrange(len(header)), name)
    rows = []
    for number in range(rng.randint(3, 6)):
        worth = spot * Decimal(rng.choice(["0.05", "0.06", "0.06", "2"]))  # no vol gives the last
        cells = {
            "name": rng.choice(["Ёж", "Acme", "a,b;c"]),
            "spot": spot,
            "strike": (spot * rng.randint(98, 102) / 100).quantize(spot),
            "days": Decimal(90) if rng.random() < 0.85 else "soon",
            "rate": rng.choice([Decimal("0.03"), "3%"]),
            "vol": rng.choice([Decimal("0.25"), "30%", "30%", ""]) if number else Decimal("0.25"),
            "type": rng.choice(["call", "put"]),
            "divs": f"1{mark}125@1m",
            "note": rng.choice(["", "kept"]),
        }
        # Where the quotes are not read, a 2.050 for 2050 would be left as it is, with a warning.
        places = Decimal("0.01") if spot > 1000 and mark == "," else spot
        cells |= {name: worth.quantize(places) for name in SIDED[quotes]}
        cells |= {name: Decimal(rng.randint(100, 999)) / 100 for name in own}
        rows.append([cells[name] for name in header])
    if rng.random() < 0.3:
        rows[-1] = rng.choice([rows[-1][:-2], [*rows[-1], "more"]])
    encoding = rng.choice(["utf-8", "utf-8", "utf-16", "cp1251"])
    flags = " --encoding cp1251" * (encoding == "cp1251")
    has_thousands = rng.random() < 0.6
    if rng.random() < 0.3 or (has_thousands and spot > 1000 and delimiter + mark == ",."):
        flags += f" --decimal-mark {'comma' if mark == ',' else 'point'}"
    return Sample(header, rows, delimiter, mark, has_thousands, encoding, flags)


def save(sample, path):
    def write(cell):
        if not isinstance(cell, Decimal):
            return cell
        text = f"{cell:,}" if sample.has_thousands else str(cell)
        return text.translate(str.maketrans(".,", ",.")) if sample.mark == "," else text

    with path.open("w", encoding=sample.encoding, newline="") as file:
        rows = ([write(cell) for cell in row] for row in sample.rows)
        csv.writer(file, delimiter=sample.delimiter).writerows([sample.header, *rows])
    return path


def show(cell):
    if cell.value is None:
        return ""
    return f"{cell.value:.0%}" if "%" in cell.number_format else str(cell.value)


def load(path, sample, is_same):
    """The header, and the rows with each number as a Decimal."""
    if path.suffix == ".xlsx":
        lines = [list(map(show, row)) for row in openpyxl.load_workbook(path).active]
    else:
        text = path.read_text(sample.encoding if is_same else "utf-8")
        lines = list(csv.reader(io.StringIO(text), delimiter=sample.delimiter if is_same else ","))
    mark, thousands = (",", ".") if is_same and sample.mark == "," else (".", ",")

    def read(cell):
        if re.fullmatch(r"[\d.,]+", cell):
            return Decimal(cell.replace(thousands, "").replace(mark, "."))
        return cell.replace(mark, sample.mark) if "@" in cell else cell

    return lines[0], [list(map(read, row)) for row in lines[1:]]


def results_in(path, sample, is_same, count):
    """The last columns, with an error as True."""
    header, rows = load(path, sample, is_same)
    return [
        [(x, bool(y) if x.endswith("_error") else y) for x, y in zip(header, row, strict=True)][
            -count:
        ]
        for row in rows
    ]


@pytest.mark.parametrize("seed", range(300))
def test_what_batch_writes_it_reads_back(seed, tmp_path):
    rng = random.Random(seed)
    sample, way = draw_sample(rng), rng.choice(["new", "in place", "same dialect", "workbook"])
    first = save(sample, tmp_path / "first.csv")
    last = shutil.copy(first, tmp_path / "copy.csv")
    is_same, kind = way == "same dialect", "xlsx" if way == "workbook" else "csv"
    flags = sample.flags + " --dialect same" * is_same
    for turn in range(3):
        # On a first run that leaves the input alone, a result does replace a column of its name.
        question = rng.choice(QUESTIONS if turn or way == "in place" else ["--only gamma"])
        direct = run(f"batch {question} {flags}", first, "-o", tmp_path / f"direct.{kind}")
        assert direct.code in (0, 1), direct.err
        output = last if way == "in place" else tmp_path / f"{turn}.{kind}"
        usable = re.sub(r"--encoding \S+", "", flags) if last.suffix == ".xlsx" else flags
        again = run(f"batch {question} {usable}", last, "-o", output)
        assert again.code == direct.code, again.err

        header, rows = load(output, sample, is_same)
        width = len(sample.header)
        assert [name.removeprefix("own_") for name in header[:width]] == sample.header
        assert [row[:width] for row in rows] == [[*x, "", ""][:width] for x in sample.rows]
        count = len(header) - width
        expected = results_in(tmp_path / f"direct.{kind}", sample, is_same, count)
        assert results_in(output, sample, is_same, count) == expected
        assert count == len(set(header[width:])) > 1
        last = output


# As a spreadsheet shows a number, among decimal points.
FORMATS = [
    *("{:,.0f}", "{:,.2f}", "{:,.3f}", "{:.0f}", "{:.2f}", "{:.3f}", "{:.2E}", "{:,.0%}", "{:.1%}"),
    *("${:,.0f}", "{:,.2f} €", "CHF {:,.0f}", "({:,.0f})"),
]


def format_results(text, delimiter, mark, rng):
    """Give each column of results a format of its own."""
    header, *rows = csv.reader(io.StringIO(text), delimiter=delimiter)
    for at in range(header.index("bs_price"), header.index("bs_error")):
        form = rng.choice(FORMATS)
        for row in (each for each in rows if each[at]):
            row[at] = with_mark(form.format(float(row[at].replace(",", "."))), mark)
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows([header, *rows])
    return out.getvalue()


def draw_book(rng):
    """Its prices are under or over 1,000, and no cell but the rate need show the mark."""
    delimiter, mark = rng.choice([",.", ",,", ";,", ";.", "\t,", "\t."])
    # Between commas and with no decimal comma, 65.000 and 5.979 are also what --digits 3 writes.
    rate = rng.choice(["4%", "4.5%", "0.04"] if delimiter + mark != ",," else ["4.5%", "0.04"])
    rows = [["type", "spot", "strike", "days", "rate", "vol"]]
    for spot in rng.choices([Decimal("1.085"), 41, 4100, 65_000, 65_000], k=rng.randint(1, 3)):
        cells = ["call", f"{spot:,}", f"{spot + spot // 10:,}", "90", rate, "60%"]
        rows.append([with_mark(cell, mark) for cell in cells])
    if rng.random() < 0.3:
        rows.append([*rows[-1][:-1], "high"])
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue(), delimiter, mark, rate != "4%"


@pytest.mark.parametrize("seed", range(400))
def test_formatting_the_results_changes_no_input(seed):
    rng = random.Random(seed)
    table, delimiter, mark, shows_its_mark = draw_book(rng)
    is_same = rng.random() < 0.6
    flags = f"batch --only {rng.choice(['price', 'price', 'price,vega'])}"
    flags += " --dialect same" * is_same + rng.choice(["", "", " --digits 3", " --digits 0"])
    named = f"{flags} --decimal-mark {'comma' if mark == ',' else 'point'}"
    first = run(named, stdin=table.encode())
    assert run(named, stdin=first.out.encode())[:2] == first[:2]

    written = (delimiter, mark) if is_same else (",", ".")
    edited = format_results(first.out, *written, rng).encode()
    for line in (named, flags):
        again = run(line, stdin=edited)
        if shows_its_mark or (line == named and again.code != 2):
            assert again[:2] == first[:2]
        elif again.code == 2:
            assert "--decimal-mark" in again.err
        else:  # the flag that the first run needed is gone
            pairs = zip(again.out.splitlines(), first.out.splitlines(), strict=True)
            assert all(row == was or "is ambiguous" in row for row, was in pairs)


@pytest.mark.parametrize("results", ["5.979", '"5,979"', "5979"])
def test_a_flag_for_the_first_file_does_not_reach_an_output_that_shows_its_points(results):
    stored = f"spot,strike,rate,bs_price,bs_error\n1.085,1.100,0.08,{results},\n"
    result = run("batch --call -d 91 -v 30% --decimal-mark comma", stdin=stored.encode())
    assert float(result.rows[0]["bs_price"]) == exact(spot=1.085, strike=1.1)


@pytest.mark.parametrize("flags", ["", "--decimal-mark comma"])
def test_three_digits_beside_a_failed_row_that_kept_its_commas(flags):
    """As 1.4.0 wrote it."""
    rows = ["spot,vol,bs_price,bs_error", "41.125,30%,3.476,", '"41,5",high,,vol is not a number.']
    result = run(f"batch --call -K 40 -d 91 -r 8% {flags}", stdin="\n".join(rows).encode())
    assert float(result.rows[0]["bs_price"]) == exact(spot=41.125)


@pytest.mark.parametrize("digits", [0, 3])
def test_an_output_in_commas_that_only_its_flags_show_to_be_so(digits):
    flags = f"batch --call -d 91 -v 30% -r 8% --only price --digits {digits}"
    flags += " --decimal-mark comma --dialect same"
    once = run(flags, stdin=b"spot,strike\n4.100,4.000\n")
    assert once.rows[0]["bs_price"] == {0: "339", 3: "339,468"}[digits]
    assert run(flags, stdin=once.out.encode()).out == once.out


@pytest.mark.parametrize("flags", ["", "--dialect same", "--decimal-mark comma"])
def test_an_output_that_could_be_in_either_mark_is_refused(flags):
    """Its spot is 1085 if --digits 3 wrote the result, and 1.085 if a spreadsheet did."""
    line = "batch --call -d 91 -v 30% -r 8%"
    stored = 'spot,strike,bs_price,bs_error\n1.085,1.100,"66,921",\n'
    assert "--decimal-mark" in refused(f"{line} {flags}", stdin=stored.encode())
    points = run(f"{line} --decimal-mark point", stdin=stored.encode())
    assert float(points.rows[0]["bs_price"]) == exact(spot=1.085, strike=1.1)
    commas = run(f"{line} --decimal-mark comma --dialect same", stdin=stored.encode())
    assert float(commas.rows[0]["bs_price"].replace(",", ".")) == exact(spot=1085, strike=1100)


@pytest.mark.parametrize("flags", ["", "--decimal-mark comma"])
def test_nor_does_one_retyped_cell_make_thousands_of_the_rest(flags):
    stored = b'spot,rate,bs_price,bs_error\n41.125,8%,3.476,\n41.125,"4,5%",3.476,\n'
    line = "batch --call -K 40 -d 91 -v 30%"
    assert re.search("'41.125'.* --decimal-mark", refused(f"{line} {flags}", stdin=stored))
    row = run(f"{line} --decimal-mark point", stdin=stored).rows[1]
    assert float(row["bs_price"]) == exact(spot=41.125, rate=0.045)


def test_formatted_results_still_tell_the_sides_apart():
    flags = "batch -S 41000 -r 8% -T 3m --only price"
    once = run(flags, stdin=b"Puts,,Calls\niv,strike,iv\n30%,40000,35%\n")
    edited = re.sub(r"\d{4}\.\d+", lambda x: f'"{float(x[0]):,.2f}"', once.out)
    assert (edited != once.out, run(flags, stdin=edited.encode()).out) == (True, once.out)


OWN_PRICE = "type,spot,strike,days,rate,bs_price,price\ncall,50,48,60,3%,3.61,3.80\n"


def test_a_column_that_a_result_would_replace_in_place_is_kept_under_another_name(tmp_path):
    path = tmp_path / "book.csv"
    path.write_text(OWN_PRICE)
    result = run("batch --iv --only price --digits 2", path, "-o", path)
    assert "'own_bs_price'" in result.err
    assert path.read_text().splitlines() == [
        "type,spot,strike,days,rate,own_bs_price,price,bs_price,bs_error",
        "call,50,48,60,3%,3.61,3.80,3.80,",
    ]


@pytest.mark.parametrize(
    ("names", "flags", "is_warned"),
    [
        ("price,bs_price", "", True),
        ("price,bs_price", "--json", False),  # which batch never reads
        ("price,bs_note", "", False),  # which is no result's name
        ("bs_price,price", "", False),
    ],
)
def test_a_last_column_that_would_pass_for_a_result(names, flags, is_warned):
    table = f"strike,{names}\n40,3.4,3.4\n".encode()
    said = run(f"batch --iv --only iv --call -S 41 -r 8% -d 91 {flags}", stdin=table).err
    assert ("warning" in said and "'bs_price'" in said and "Rename" in said) == is_warned


@pytest.mark.parametrize("flags", ["", "--decimal-mark comma", "--decimal-mark point"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_failed_row_that_an_earlier_release_left_with_its_commas(kind, flags):
    stored = ROOT / f"tests/compatibility/stored/1.4.0/failed_commas.{kind}"
    row = run(f"batch --only price {flags}", stored).rows[1]
    assert (row["spot"], row["strike"]) == ("1.170", "1.125")
    assert float(row["bs_price"]) == exact("call", 1.17, 1.125, 0.08, 0.03, 90)


def test_no_flag_is_offered_that_would_misread_the_other_rows():
    stored = 'spot,bs_price,bs_error\n1.170,0.03,\n"1,170",,no vol fits\n'
    said = run("batch --only price --call -K 1.15 -v 8% -r 3% -d 90", stdin=stored.encode()).err
    assert ("Type 1170 or 1.17" in said, "--decimal-mark" in said) == (True, False)


@pytest.mark.parametrize("labels", ["Calls,,Puts", "Puts,,Calls"])
@pytest.mark.parametrize("flags", ["", "--only price --digits 2", "--put --raw --only theta"])
def test_sides_that_only_labels_told_apart_are_told_by_the_results(labels, flags):
    table, flags = f"{labels}\niv,strike,iv\n30%,40,35%\n31%,45,36%\n", f"batch -r 8% -T 3m {flags}"
    once = run(f"{flags} -S 41", stdin=table.encode())
    assert run(f"{flags} -S 41", stdin=once.out.encode())[:2] == (0, once.out)
    assert run(f"{flags} -S 44", stdin=once.out.encode()).code == 2  # which nothing bears out


@pytest.mark.parametrize(("changed", "code"), [(1, 0), (2, 2)])
def test_most_of_the_results_must_come_out_again(changed, code):
    table = b"Puts,,Calls\niv,strike,iv\n30%,38,35%\n30%,40,35%\n30%,42,35%\n30%,44,35%\n"
    flags = "batch -S 41 -r 8% -T 3m --only price"
    edited = run(flags, stdin=table).out
    edited = edited.replace("30%", "31%", changed).replace("35%", "36%", changed)
    assert run(flags, stdin=edited.encode()).code == code


def test_a_run_that_moves_a_column_gives_its_new_position():
    flags = "batch --call -v 30% -r 8% -d 91 --only price"
    once = run(f"{flags} --col spot=2 --col strike=3", stdin=b"bs_price,a,b,c\n7,41,40,50\n")
    offers = " ".join(re.findall(r"warning: .* use (--col \w+=\d)", once.err))
    again = run(f"{flags} {offers}", stdin=once.out.encode())
    assert (float(again.rows[0]["bs_price"]), "warning" in again.err) == (exact(), False)


@pytest.mark.parametrize(
    ("flag", "kind"), [("--encoding cp1251", "xlsx"), ("--sheet Q3", "xlsx"), ("--sheet Q3", "csv")]
)
def test_a_flag_that_described_the_first_file_is_set_aside(flag, kind, tmp_path):
    output = tmp_path / f"out.{kind}"
    run("batch --only price -o", output, ROOT / "examples/book.csv")
    result = run(f"batch --only price {flag}", output)
    assert (float(result.rows[0]["bs_price"]), "not used" in result.err) == (exact(), True)
