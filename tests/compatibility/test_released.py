"""A script written against a release keeps working: the same exit code and the same stdout.

JSON may gain keys and steps. Wording may change: that of a step, and of a row's error.
"""

import csv
import io
import json
import re
from pathlib import Path

import pytest

from tests.support.running import run

CASES = [
    json.loads(line)
    for recording in sorted(Path(__file__).parent.glob("*.jsonl"))
    for line in recording.read_text().splitlines()
]
FULL_PRECISION = re.compile(r"-?\d+\.\d{10,}(?:e[-+]\d+)?")


def same_number(then):
    """The last digits depend on the platform's maths library."""
    return pytest.approx(then, rel=1e-9, abs=1e-11)


def assert_kept(then, now, key=""):
    if key == "steps" and isinstance(then, list):
        then, now = ({step["name"]: step["value"] for step in each} for each in (then, now))
    if isinstance(then, dict):
        assert [name for name in now if name in then] == list(then) or key == "steps"
        for name, value in then.items():
            assert_kept(value, now[name], name)
    elif isinstance(then, list):
        for old, new in zip(then, now, strict=True):
            assert_kept(old, new)
    elif isinstance(then, float):
        assert now == same_number(then), key
    else:
        assert bool(now) == bool(then) if key == "bs_error" else now == then, key


def without_reasons(text):
    rows = list(csv.reader(io.StringIO(text)))
    return "\n".join(",".join([*row[:-1], str(bool(row[-1]))]) for row in rows)


def test_there_are_hundreds_of_cases():
    assert len(CASES) >= 300


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["line"])
def test_a_released_command_line(case):
    result = run(case["line"], stdin=case["stdin"].encode())
    assert result.code == case["code"], result.err
    then, now = case["out"], result.out
    is_batch = case["line"].startswith("batch")
    if then.startswith("{"):
        documents = [text.splitlines() if is_batch else [text] for text in (then, now)]
        assert_kept(*([json.loads(each) for each in texts] for texts in documents))
        return
    if is_batch and case["code"] == 1:
        then, now = without_reasons(then), without_reasons(now)
    assert FULL_PRECISION.split(now) == FULL_PRECISION.split(then)
    numbers = [list(map(float, FULL_PRECISION.findall(text))) for text in (then, now)]
    assert numbers[1] == same_number(numbers[0])
