"""The law: a cell that is written again gives the value that was read, and no other cell moves."""

import csv
import random
import re
from decimal import Decimal

import openpyxl
import pytest

from bscalc import Dividends
from tests.support import spellings
from tests.support.layouts import lines
from tests.support.running import run
from tests.support.spellings import MONEY, NEGATIVE, PERCENT, draw_number, draw_time, with_mark
from tests.support.tables import batch, exact, prices

READ = ["spot", "strike", "term", "rate", "vol", "divs"]
UNREAD = ["price", "last", "size", "wait", "paid"]


def test_every_spelling_in_the_manual_is_drawn():
    numbers = {*spellings.ANY_NUMBER, *MONEY, *PERCENT}
    assert set(spellings.listed_in("inputs.md", "numbers ")) == numbers
    assert set(spellings.listed_in("inputs.md", "dates ")) == spellings.DATES
    assert set(spellings.listed_in("batch.md", "cells ")) == set(NEGATIVE)
    assert {"45min", "3 months", "92d5h10min", "10 trading days"} < set(spellings.TIMES)


def draw_dividends(rng, spot):
    texts, payments = [], []
    for _ in range(rng.randint(0, 2)):
        amount = Decimal("1.125") * (1000 if spot > 50_000 else 1 if spot > 40 else Decimal("0.01"))
        when, years = draw_time(rng)
        texts.append(f"{draw_number(rng, amount.normalize(), MONEY)}@{when}")
        payments.append((float(amount), float(years)))
    return rng.choice([" ", "; "]).join(texts), Dividends(payments)


def draw_row(rng):
    """The cells, and the price of the call."""
    spot = Decimal(rng.choice(["1.085", "41.5", "4100", "212228"]))
    rate, vol = Decimal(rng.choice(["0.04125", "-0.005"])), Decimal("0.30125")
    (term, years), (divs, carry) = draw_time(rng), draw_dividends(rng, spot)
    while term in spellings.DATES:  # which no term is
        term, years = draw_time(rng)
    cells = [
        *(draw_number(rng, spot, MONEY) for _ in range(2)),
        term,
        rng.choice([*NEGATIVE.values()])(rate) if rate < 0 else draw_number(rng, rate, PERCENT),
        draw_number(rng, vol, PERCENT),
        divs,
        *(draw_number(rng, spot, MONEY) for _ in range(3)),
        draw_time(rng)[0],
        draw_dividends(rng, spot)[0],
    ]
    market = map(float, (spot, spot, vol, rate, years * 365))
    return cells, exact("call", *market, carry)


def as_passed_through(cell, mark):
    is_plain = re.fullmatch(r"\$?[\d.]*,\d+(e-1)?€?", cell)
    return cell.replace(".", "").replace(",", ".") if mark == "," and is_plain else cell


def load(path):
    if path.suffix == ".xlsx":
        header, *rows = openpyxl.load_workbook(path).active.values
        return [dict(zip(header, row, strict=True)) for row in rows]
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("seed", range(200))
def test_every_spelling_reads_back(seed, tmp_path):
    rng = random.Random(seed)
    mark, delimiter = rng.choice(".,"), rng.choice(",;\t")
    plain = ["41.5", "40.5", "91d", "0.08", "0.3", "", *[""] * len(UNREAD)]
    drawn = [(plain, exact(spot=41.5, strike=40.5)), *(draw_row(rng) for _ in range(5))]
    rows = [[with_mark(cell, mark) for cell in cells] for cells, _ in drawn]
    first = last = tmp_path / "first.csv"
    with first.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([READ + UNREAD, *rows])
    flags = f"batch --call --only price --on {spellings.ON}"
    flags += rng.choice(["", f" --decimal-mark {'point' if mark == '.' else 'comma'}"])
    for turn in range(2):
        output = tmp_path / f"{turn}.{rng.choice(['csv', 'csv', 'xlsx'])}"
        result = run(flags, last, "-o", output)
        assert result.code == 0, result.err
        found = load(output)
        assert [float(row["bs_price"]) for row in found] == [price for _, price in drawn]
        if output.suffix == ".csv":
            expected = [[as_passed_through(x, mark) for x in row[len(READ) :]] for row in rows]
            assert [[row[name] for name in UNREAD] for row in found] == expected
        last = output


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("divs", "1@2027-02-10,2@2027-05-10"),
        ("strike", "-4.100,5"),
        ("rate", "4.125%"),
        ("term", "1,5 moons"),
        ("strike", "1" * 100_000 + ",5"),
    ],
    ids=lambda text: text[:30],
)
def test_a_cell_that_cannot_be_read_stays_as_it_was(name, cell):
    cells = {"spot": "41,5", "strike": "40", "term": "3m", "rate": "8%", "vol": "30%", name: cell}
    (row,) = batch(lines(";".join(cells), ";".join(cells.values())), "--call").rows
    assert (row["spot"], row[name], row["bs_price"]) == ("41.5", cell, "")


@pytest.mark.parametrize(("other", "is_warned"), [("3.12", False), ("3,12", True)])
def test_an_unread_input_keeps_its_dot(other, is_warned):
    table = lines("spot;price", "41,5;3.125", f"41,5;{other}")
    result = batch(table, "--call -K 40 -d 91 -r 8% -v 30%")
    assert [row["price"] for row in result.rows] == ["3.125", "3.12"]
    assert ("warning: '3.125'" in result.err) == is_warned


def test_full_width_figures_read_back():
    flags = "--call -K 1.1 -d 91 -r 8% --only price"
    once = batch(lines("spot;vol", "１，０８５;0,3"), flags)
    assert prices(once) == prices(batch(once.out, flags)) == [exact(spot=1.085, strike=1.1)]
