"""A script written against a release keeps working: the same exit code and the same stdout.

JSON may gain keys and steps. Wording may change: that of a step, and of a row's error.
A result of the numerical methods may move within the accuracy that the manual states.
"""

import csv
import io
import json
import re

import openpyxl
import pytest

from tests.compatibility.record import HERE, cases_of
from tests.support.american import LOOSE, TIGHT
from tests.support.running import run

VERSIONS = sorted(path.stem for path in HERE.glob("*.jsonl"))
CASES = [
    json.loads(line)
    for version in VERSIONS
    for line in (HERE / f"{version}.jsonl").read_text().splitlines()
]
STORED = [
    (version, name, flags) for version in VERSIONS for name, _, flags in cases_of(version).STORED
]
# Results that were wrong when they were released, and what they should have been.
CORRECTED = {
    # This put waits for its ex-date at any spot, but the spot model gave it a boundary near 0.
    '"exercise_boundary": 0.5152822217112931': '"exercise_boundary": null',
}
# Lines that a release refused, and that now have an answer.
ANSWERED = {
    "position 'sell call 40 1m 25%' 'buy call 40 6m 30% @4.5' -S 41 -r 8% --only breakevens",
}
FULL_PRECISION = re.compile(r"-?\d+\.\d{10,}(?:e[-+]\d+)?")


def accuracy_of(case):
    """How far each key may move. Two results that are each within a bound can be twice it apart."""
    line = case["line"]
    is_numerical = re.search("--american|--div-model spot", line) or "style" in case["stdin"]
    if not is_numerical or line.startswith("tree"):
        return {}
    stated = LOOSE if re.search(r"--div| -\d", line) else TIGHT
    like_the_price = "black_scholes early_exercise_premium formula cost paid max_profit max_loss"
    bounds = {
        **stated,
        **dict.fromkeys([*like_the_price.split(), "breakevens"], stated["price"]),
        **dict.fromkeys(["dual_delta", "hedge_shares", "prob_profit"], stated["delta"]),
        "psi": stated["rho"],
        "elasticity": 50 * stated["delta"],
        "exercise_boundary": 0.3 if stated is LOOSE else 1e-3,
        "tree": 2e-3,
    }
    if line.startswith(("iv", "solve")):
        bounds |= dict.fromkeys(["vol", "d1", "d2", "strike"], 10 * stated["iv"])
    if "--iv" in line:  # the results are those at a vol that may itself have moved
        bounds["price"] += 40 * stated["iv"]
    return {key: 2 * bound for key, bound in bounds.items()}


def same_number(then, bound=1e-11):
    """The last digits depend on the platform's maths library."""
    return pytest.approx(then, rel=1e-9, abs=bound)


def assert_kept(then, now, accuracy, key=""):
    if key == "steps" and isinstance(then, list):
        then, now = ({step["name"]: step["value"] for step in each} for each in (then, now))
    if isinstance(then, dict):
        assert [name for name in now if name in then] == list(then) or key == "steps"
        for name, value in then.items():
            assert_kept(value, now[name], accuracy, name)
    elif isinstance(then, list):
        for old, new in zip(then, now, strict=True):
            assert_kept(old, new, accuracy, key)
    elif isinstance(then, float):
        assert now == same_number(then, accuracy.get(key.removeprefix("bs_"), 1e-11)), key
    else:
        assert bool(now) == bool(then) if key.endswith("_error") else now == then, key


def number_or_text(cell):
    return float(cell) if re.fullmatch(r"-?\d+\.\d+(e[-+]\d+)?", cell) else cell


def as_records(text, line):
    """CSV or bare numbers, with each cell under its key."""
    rows = list(csv.reader(io.StringIO(text), delimiter="," if "," in text else "\t"))
    if rows and "," not in text:
        rows.insert(0, re.search(r"--only (\S+)", line)[1].split(","))
    return [dict(zip(rows[0], map(number_or_text, row), strict=True)) for row in rows]


def without_reasons(text):
    header, *rows = csv.reader(io.StringIO(text))
    for row in rows:
        row[:] = [
            str(bool(cell)) if name.endswith("_error") else cell
            for name, cell in zip(header, row, strict=True)
        ]
    return "\n".join(map(",".join, [header, *rows]))


def assert_same_text(then, now):
    assert FULL_PRECISION.split(now) == FULL_PRECISION.split(then)
    numbers = [list(map(float, FULL_PRECISION.findall(text))) for text in (then, now)]
    assert numbers[1] == same_number(numbers[0])


def test_every_release_is_recorded():
    assert VERSIONS[:8] == ["1.0.0", "1.1.0", "1.2.0", "1.3.0", "1.4.0", "1.4.1", "1.5.0", "1.5.1"]
    assert len(CASES) >= 400


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["line"])
def test_a_released_command_line(case):
    result = run(case["line"], stdin=case["stdin"].encode())
    if case["line"] in ANSWERED:
        assert (case["code"], result.code) == (2, 0)
        return
    assert result.code == case["code"], result.err
    then, now, accuracy = case["out"], result.out, accuracy_of(case)
    is_batch = case["line"].startswith("batch")
    for wrong, right in CORRECTED.items():
        then = then.replace(wrong, right)
    if then.startswith("{"):
        documents = [text.splitlines() if is_batch else [text] for text in (then, now)]
        assert_kept(*([json.loads(each) for each in texts] for texts in documents), accuracy)
    elif accuracy:
        records = [as_records(text, case["line"]) for text in (then, now)]
        assert [list(each) for each in records[0]] == [list(each) for each in records[1]]
        assert_kept(*records, accuracy)
    elif is_batch and case["code"] == 1:
        assert_same_text(without_reasons(then), without_reasons(now))
    else:
        assert_same_text(then, now)


def cells_in(path):
    """Each row of a stored file, with a failed row's reason as True."""
    if path.suffix == ".xlsx":
        header, *rows = openpyxl.load_workbook(path).active.values
    else:
        text = path.read_text("utf-8")
        lines = csv.reader(io.StringIO(text), delimiter=";" if "Type;" in text else ",")
        header, *rows = (
            [number_or_text(re.sub(r"(\d),(\d{10})", r"\1.\2", cell)) for cell in line]
            for line in lines
        )
    return [{f"{at} {name}": row[at] for at, name in enumerate(header)} for row in rows]


@pytest.mark.parametrize(("version", "name", "flags"), STORED)
def test_a_stored_file_reads_back_whole(tmp_path, version, name, flags):
    stored = HERE / "stored" / version / name
    result = run(f"batch {flags}", stored, "-o", tmp_path / name)
    then, now = cells_in(stored), cells_in(tmp_path / name)
    has_failures = any(cell for row in then for key, cell in row.items() if key.endswith("_error"))
    assert result.code == has_failures, result.err
    assert [list(row) for row in now] == [list(row) for row in then]
    assert_kept(then, now, {})


@pytest.mark.parametrize("name", ["misshapen.csv", "misshapen.xlsx"])
def test_a_row_that_a_release_marked_as_misshapen_stays_bad(name):
    """Row D was padded to fit, and the flags would fill its gaps if the mark were forgotten."""
    result = run("batch -K 40 -d 91 -r 8% -v 30%", HERE / "stored" / "1.1.0" / name)
    assert [bool(row["bs_price"]) for row in result.rows] == [True, True, False, False]
    assert "clear that cell" in result.err
