"""The law: no word of a type cell is dropped in silence."""

import json
import random
import string

import openpyxl
import pytest

from tests.support.layouts import lines
from tests.support.running import refused, run
from tests.support.tables import batch, exact, prices

MARKET = "-S 40 -K 50 -r 6% -T 2y"
FLAGS = f"{MARKET} -v 25% --only price"
EUROPEAN = {side: exact(side, 40, 50, 0.25, 0.06, 730) for side in ("call", "put")}
IDLE = ["option", "equity", "stock", "index", "vanilla", "plain vanilla"]
NOT_COVERED = [
    *("digital", "binary", "barrier", "asian", "bermudan", "lookback", "look back"),
    *("knock in", "knock out", "knockout", "up and in", "up and out", "down and in"),
    *("down and out", "down & out"),
]
OTHERS = ["spread", "short", "futures", "covered", "2x", "100", "quanto", "美式", "caucasian"]
JOINS = [" ", "_", "-", "/", ".", ", ", " - ", "  ", ":", "+", ""]


def join(rng, phrases):
    """With nothing between them, each word starts with a capital."""
    words, gap = " ".join(phrases).split(), rng.choice(JOINS)
    text = gap.join(map(rng.choice([str.lower, str.upper, str.title]) if gap else str.title, words))
    return rng.choice(["{}", "{}", "({})", " {} "]).format(text), gap


def warnings(result):
    return [line for line in result.err.splitlines() if line.startswith("warning")]


@pytest.fixture(scope="module")
def american():
    return {side: run(f"{side} {FLAGS} --american").numbers[0] for side in EUROPEAN}


@pytest.mark.parametrize("seed", range(400))
def test_no_word_is_dropped_in_silence(seed, american):
    rng = random.Random(seed)
    side, style = rng.choice(["call", "put"]), rng.choice([None, None, "american", "european"])
    made_up = "z" + "".join(rng.choices(string.ascii_lowercase, k=5))
    kind = rng.choice(NOT_COVERED) if rng.random() < 0.3 else None
    other = rng.choice([*OTHERS, *[made_up] * 5]) if rng.random() < 0.4 else None
    phrases = [side, *filter(None, [style, kind, other]), *rng.sample(IDLE, rng.randint(0, 2))]
    rng.shuffle(phrases)
    cell, gap = join(rng, phrases)
    result = batch(lines("type,id", "call,1", f'"{cell}",2'), FLAGS)
    price, error = prices(result)[1], result.rows[1]["bs_error"]
    if not gap and price is None:  # a side that is run into another word was never read
        assert "does not cover" in error or "neither call nor put" in error
    elif kind:
        assert (result.code, price, "bscalc does not cover" in error) == (1, None, True)
        assert warnings(result) == []
    else:
        right = pytest.approx(american[side]) if style == "american" else EUROPEAN[side]
        assert (result.code, price) == (0, right)
        taken = f"{style.title()} {side}" if style else side
        said = [cell.strip() in x and f"one plain {taken}" in x for x in warnings(result)]
        assert said == [True] * bool(other)


def test_an_american_put_has_the_published_price():
    """Longstaff and Schwartz (2001), table 1, give 2.885 for exercise on 50 dates a year."""
    (price,) = prices(batch("type\nAmerican Put", "-S 40 -K 40 -v 20% -r 6% -T 2y"))
    assert 2.885 < price < 2.895


@pytest.mark.parametrize("kind", NOT_COVERED)
def test_one_list_serves_flags_and_cells(kind):
    reason = refused(f"call 41 40 30% 8% 3m --{kind.replace('&', 'and').replace(' ', '-')}")
    result = batch(f"type\n{kind} call", f"{FLAGS} --call")
    sentence = result.rows[0]["bs_error"].partition(": ")[2]
    assert (result.code, "does not cover" in sentence, sentence in reason) == (1, True, True)


def results_of(path):
    if path.suffix == ".xlsx":
        return [row[2:] for row in openpyxl.load_workbook(path).active.values]
    if path.suffix == ".json":
        return [list(json.loads(line).values())[2:] for line in path.read_text().splitlines()]
    return [line.split(",")[2:] for line in path.read_text().splitlines()]


@pytest.mark.parametrize("question", ["-v 25%", "--iv"])
@pytest.mark.parametrize("kind", ["csv", "json", "xlsx"])
def test_american_rows_agree_with_the_flag(kind, question, tmp_path):
    def write(name, source, more=""):
        flags, path = f"batch {MARKET} -q 3% {question} {more}", tmp_path / f"{name}.{kind}"
        result = run(flags + " --json" * (kind == "json"), source, "-o", path)
        assert (result.code, warnings(result)) == (0, [])
        return path

    named, plain = tmp_path / "a.txt", tmp_path / "b.txt"
    named.write_text(lines("type,price", "American Put,11.5", "call_american,3.1"))
    plain.write_text(lines("type,price", "put,11.5", "call,3.1"))
    first, right = write("first", named), results_of(write("flag", plain, "--american"))
    assert results_of(first) == right != results_of(write("european", plain))
    if kind != "json":
        assert results_of(write("again", first)) == right


@pytest.mark.parametrize(
    ("cell", "exercise", "flag", "is_american", "is_warned"),
    [
        ("American Put", "", "", True, False),
        ("American Put", "A", "--european", True, False),
        ("American Put", "E", "", False, True),
        ("American Put", "", "--european", False, True),
        ("European Put", "", "--american", True, True),
        ("European Put", "American", "", True, True),
        ("American/European Put", "", "", False, True),
    ],
)
def test_an_exercise_cell_or_a_flag_wins(cell, exercise, flag, is_american, is_warned, american):
    result = batch(lines("type,exercise_style", *[f"{cell},{exercise}"] * 3), f"{FLAGS} {flag}")
    right = pytest.approx(american["put"]) if is_american else EUROPEAN["put"]
    assert (prices(result), len(warnings(result))) == ([right] * 3, is_warned)


def test_rows_with_a_style_are_not_called_european():
    table = lines("symbol,type", "XYZ990320P00050000,American Put")
    assert "priced as European" not in batch(table, FLAGS).err
    assert "priced as European" in batch(table.replace("American ", ""), FLAGS).err


@pytest.mark.parametrize(
    ("cell", "flags", "is_warned"),
    [
        *((cell, "", True) for cell in ["American", "AMERICAN PUT", "Asian", "Down-and-Out"]),
        *((cell, "", True) for cell in ["DigitalPut", "barrier option", "European lookback"]),
        *((cell, "", False) for cell in ["Vanilla", "European", "Asian Paints", "American Equity"]),
        ("Digital Realty", "", False),
        ("American", "--american", False),
        ("American", "--european", False),
        ("Asian", "--american", True),
    ],
)
def test_a_column_that_is_not_read(cell, flags, is_warned):
    result = batch(lines("product,type", "a,put", f"{cell},put", f"{cell},put"), f"{FLAGS} {flags}")
    said = [f"'product' has '{cell}'" in each for each in warnings(result)]
    assert (result.code, said) == (0, [True] * is_warned)


def test_it_is_looked_at_to_its_end_but_only_where_a_row_is_priced():
    rows = [f"name {number},put" for number in range(2500)]
    assert len(warnings(batch(lines("product,type", *rows, "Asian,put"), FLAGS))) == 1
    assert warnings(batch(lines("product,type", "a,put", "Asian,asian put"), FLAGS)) == []
