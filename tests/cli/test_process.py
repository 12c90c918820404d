"""A program that calls bscalc keeps its own exit code, exit handlers and buffered output."""

import pytest

from tests.support.running import STOCK, shell

HOST = """
import atexit, runpy, sys
from bscalc.__main__ import main

def say_goodbye():
    print("handler")

atexit.register(say_goodbye)
log = open("log", "w")
log.write("never flushed")
print("before")
try:
    {call}
except SystemExit as end:
    print("code", end.code)
sys.exit(7)
"""
CALLS = ["main()", "runpy.run_module('bscalc', run_name='__main__')"]
TESTS = f"""
import sys, pytest
from bscalc.__main__ import main

def test_that_fails():
    sys.argv = "bscalc call {STOCK}".split()
    with pytest.raises(SystemExit):
        main()
    raise AssertionError
"""


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    ("line", "printed"),
    [
        (f"call {STOCK} --only price --digits 4", ["3.3991", "code 0"]),
        ("iv --call 41 40 8% 3m -p 50 --only iv", ["code 1"]),
        ("call 41", ["code 2"]),
    ],
)
def test_a_host_ends_in_its_own_way(tmp_path, call, unbuffered, line, printed):
    (tmp_path / "host.py").write_text(HOST.format(call=call))
    result = shell(f"python host.py {line}", tmp_path, PYTHONUNBUFFERED=unbuffered)
    assert (result.code, result.out.splitlines()) == (7, ["before", *printed, "handler"])
    assert (tmp_path / "log").read_text() == "never flushed"


def test_a_failing_test_run_that_calls_main_reports_its_failure(tmp_path):
    (tmp_path / "test_host.py").write_text(TESTS)
    result = shell("python -m pytest test_host.py", tmp_path)
    assert (result.code, "1 failed" in result.out, result.err) == (1, True, "")


@pytest.mark.parametrize("mode", ["", "1"])
def test_a_bug_shows_its_traceback_only_in_development_mode(tmp_path, mode):
    fault = "import bscalc.cli.answer; bscalc.cli.answer.choose_keys = lambda *_: 1 / 0; main()"
    (tmp_path / "host.py").write_text(f"from bscalc.__main__ import main\n{fault}")
    result = shell(f"python host.py call {STOCK}", tmp_path, PYTHONDEVMODE=mode)
    assert (result.code, "stopped unexpectedly (ZeroDivisionError" in result.err) == (2, True)
    shown = ("Traceback" in result.err, "answer.py" in result.err, "PYTHONDEVMODE=1" in result.err)
    assert shown == (bool(mode), bool(mode), not mode)
