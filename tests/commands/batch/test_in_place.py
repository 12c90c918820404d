"""The law: after a run in place, each of the user's cells is in the new file or in the kept one."""

import csv
import errno
import io
import json
import random
import shutil

import pytest

from bscalc.commands.batch import run as pipeline
from tests.support.layouts import lines
from tests.support.running import refused, run, shell

HEADER = ["name", "type", "spot", "strike", "days", "rate", "vol", "note"]
FORMATS = ["", "--dialect same", "--json", "--format table"]
ODDITIES = ["title", "section", "repeat", "lines", "long", "prose", "commas", "formula", "own"]
BOOK = lines("type,spot,strike,days,rate,vol", *(f"call,41,{k},91,8%,30%" for k in (40, 45, 50)))


def draw_table(rng, oddities):
    """Each name, spot and note is different, so that a lost one cannot pass for another."""
    mark = "," if "commas" in oddities else "."
    header = [*HEADER[:-1], "bs_price" if "own" in oddities else "note"]
    notes = ["", "é {}", 'say "{}"', "a,b;c|{}", "two\nlines {}", " padded {}"]
    notes = ["=A{}"] if "formula" in oddities else notes
    rows = [
        [f"n{n}", "call", f"4{n}{mark}5", "40", "91", "8%", vol, rng.choice(notes).format(n)]
        for n, vol in enumerate(["30%", *rng.choices(["30%", "30%", "high"], k=rng.randint(2, 5))])
    ]
    if "long" in oddities:
        rng.choice(rows[1:]).append("left over")
    if "repeat" in oddities:
        rows[2:2] = [["June"], header]
    if "section" in oddities:
        rows += [[], ["strike", "spot"], ["77", "78"]]
    if "prose" in oddities:
        rows.append(["Prices are delayed by a quarter of an hour."])
    return [*([["My book"], []] if "title" in oddities else []), header, *rows]


def cells_in(data, flag, delimiter, encoding):
    if flag == "--json":
        records = [json.loads(line) for line in data.decode().splitlines()]
        return {str(x).strip() for each in records for x in (*each, *each.values())}
    if flag != "--dialect same":
        delimiter, encoding = ",", "utf-8"
    rows = csv.reader(io.StringIO(data.decode(encoding), newline=""), delimiter=delimiter)
    return {cell.strip() for row in rows for cell in row}


def drop_a_row(monkeypatch):
    price_chunk = pipeline.price_chunk

    def careless(plan, chunk, on_progress):
        fewer = chunk._replace(lines=chunk.lines[1:], records=chunk.records[1:])
        return price_chunk(plan, fewer if fewer.lines else chunk, on_progress)

    monkeypatch.setattr(pipeline, "price_chunk", careless)


@pytest.mark.parametrize("is_careless", [False, True])
@pytest.mark.parametrize("seed", range(200))
def test_no_cell_is_lost(seed, is_careless, tmp_path, monkeypatch):
    rng = random.Random(seed)
    oddities, flag = rng.sample(ODDITIES, rng.randint(0, 2)), rng.choice(FORMATS)
    delimiter, encoding = (
        rng.choice(",;\t|"),
        rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    )
    table, path = draw_table(rng, oddities), tmp_path / "book.csv"
    with path.open("w", encoding=encoding, newline="") as file:
        file.write(rng.choice(["", "", f"sep={delimiter}\r\n"]))
        csv.writer(file, delimiter=delimiter).writerows(table)
    old = path.read_bytes()
    if is_careless:
        drop_a_row(monkeypatch)

    result = run(f"batch {flag} {'--lines 5-' * ('lines' in oddities)}", path, "-o", path)
    kept = [each for each in tmp_path.iterdir() if each != path]
    if result.code == 2:
        assert ("lines" in oddities, path.read_bytes(), kept) == (True, old, [])
    elif kept:
        assert [each.read_bytes() for each in kept] == [old]
        assert f"warning: the old file is kept as '{kept[0]}'" in result.err
        assert oddities or is_careless or flag == "--format table" or "guess" in result.err
    else:
        mine = {cell.strip() for row in table for cell in row} - {""}
        assert mine <= cells_in(path.read_bytes(), flag, delimiter, encoding)


@pytest.fixture
def book(tmp_path):
    (tmp_path / "book.csv").write_text(BOOK)
    return tmp_path / "book.csv"


def names_beside(path):
    return sorted(each.name for each in path.parent.iterdir() if each != path)


@pytest.mark.parametrize("dialect", ["", "--dialect same"])
def test_a_run_that_only_adds_or_replaces_results_keeps_no_copy(book, dialect):
    book.write_text(BOOK.replace(",", ";") + "call;41;soon;91;8%;30%\ncall;41\nTotal;;;;;\n")
    for question in ["--all", "--only price", "--only delta --digits 2", "--only gamma", ""]:
        assert run(f"batch {question} {dialect}", book, "-o", book).code == 1
    assert names_beside(book) == []


def test_the_warning_says_what_differs_and_no_copy_is_written_over(book):
    book.chmod(0o600)
    (book.parent / "book.csv.bak").write_text("older")
    said = run("batch --lines 3-3", book, "-o", book).err
    assert all(part in said for part in ("book.csv.bak2'", "2 lines fewer", "'40', on line 2"))
    kept = book.parent / "book.csv.bak2"
    assert (kept.read_text(), kept.stat().st_mode & 0o777) == (BOOK, 0o600)
    assert (book.parent / "book.csv.bak").read_text() == "older"


@pytest.mark.parametrize(
    "row",
    [
        "call,41,40,91,8%,30%,too dear,",
        "call,41,40,91,8%,30%,3.39,Checked on Monday.",
        "swap,41,40,91,8%,30%,12.75,type 'swap' is neither call nor put.",
        "call,41,40,91,8%,,,ask on Monday",
        "call,41,40,91,8%,30%,250",
        "stock,41,,,,,41,",
        "Total,,,,,,9.5,",
    ],
)
def test_what_the_user_has_typed_among_the_results_is_kept(book, row):
    run("batch --only price", book, "-o", book)
    book.write_text(edited := book.read_text() + row + "\n")
    run("batch --only price", book, "-o", book)
    assert (book.parent / "book.csv.bak").read_text() == edited


def test_a_last_column_that_the_next_run_would_leave_out_is_kept_now(book):
    book.write_text(lines("strike,bs_price", "40,3.5"))
    run("batch --call -S 41 -v 30% -r 8% -d 91 --only delta", book, "-o", book)
    assert names_beside(book) == ["book.csv.bak"]


@pytest.mark.parametrize(
    ("own", "cells", "renamed"),
    [
        ("bs_price,bs_error", ["7,0.01", "8,"], "own_bs_price,own_bs_error"),
        ("own_bs_price,bs_price", ["6,7"], "own_bs_price,own_bs_price_2"),
        ("bs_price,bs_price", ["6,7"], "own_bs_price,own_bs_price_2"),
    ],
)
def test_each_column_of_the_users_gets_its_own_name(book, own, cells, renamed):
    book.write_text(lines(f"strike,{own}", *(f"40,{each}" for each in cells)))
    run("batch --call -S 41 -v 30% -r 8% -d 91 --only price --digits 2", book, "-o", book)
    rows = (f"40,{each},3.39," for each in cells)
    assert book.read_text() == lines(f"strike,{renamed},bs_price,bs_error", *rows)


def test_if_no_copy_can_be_made_the_file_is_not_replaced(book, monkeypatch):
    def fill_the_disk(old, copy):
        copy.write(old.read(10))
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "copyfileobj", fill_the_disk)
    assert "is left as it was" in refused("batch --lines 3-3", book, "-o", book)
    assert (book.read_text(), names_beside(book)) == (BOOK, [])


@pytest.mark.parametrize("line", ["-o book.csv <book.csv", "link -o book.csv", "book.csv -o link"])
def test_however_the_input_is_named(book, line):
    (book.parent / "link").symlink_to(book)
    assert shell(f"bscalc batch --lines 3-3 {line}", book.parent).code == 0
    assert (book.parent / "book.csv.bak").read_text() == BOOK


def test_a_descriptor_that_is_the_input_is_refused(book):
    result = shell("bscalc batch book.csv -o /dev/fd/3 3<>book.csv", book.parent)
    assert (result.code, book.read_text()) == (2, BOOK)


@pytest.mark.parametrize(("flags", "is_kept"), [("", True), ("--encoding shift_jis", False)])
def test_names_in_an_encoding_that_was_guessed_may_have_changed(book, flags, is_kept):
    book.write_bytes(lines("name,strike", "トヨタ,40").encode("shift_jis"))
    run(f"batch --call -S 41 -v 30% -r 8% -d 91 {flags}", book, "-o", book)
    assert bool(names_beside(book)) == is_kept


def test_a_result_as_a_spreadsheet_saves_it_is_still_a_result(book):
    book.write_text(lines("strike,bs_price,bs_error", "90,1.2E-05,"))
    assert run("batch --call -S 41 -v 30% -r 8% -d 91", book, "-o", book).code == 0
    assert names_beside(book) == []


def test_quotes_within_a_cell_are_the_users(book):
    book.write_text(lines("name,strike", '"Big" Corp,40'))
    run("batch --call -S 41 -v 30% -r 8% -d 91", book, "-o", book)
    assert names_beside(book) == ["book.csv.bak"]


def test_a_nul_needs_no_copy(book):
    book.write_text(lines("name,strike", '"a,\0b",40'))
    assert run("batch --call -S 41 -v 30% -r 8% -d 91", book, "-o", book).code == 0
    assert names_beside(book) == []
