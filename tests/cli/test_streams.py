"""Streams that are full, closed or odd. Windows is simulated: nothing here has run on it."""

import errno
import io
import os
import signal
import subprocess
import sys
import time
from unittest import mock

import pytest

from bscalc.cli.app import main
from tests.support.running import BSCALC, STOCK, on_terminal, shell

BATCH = "batch --call -K 40 -v 30% -r 8% -T 3m"
PRINTERS = [
    "--help",
    "--version",
    "",
    "call --help",
    f"call {STOCK}",
    f"call {STOCK} --json",
    BATCH,
]


@pytest.mark.parametrize("line", PRINTERS)
@pytest.mark.parametrize(("target", "cause"), [(">/dev/full", "no space"), (">&-", "closed")])
def test_output_that_cannot_be_written_is_exit_2(line, target, cause):
    if "full" in target and not os.path.exists("/dev/full"):
        pytest.skip("there is no /dev/full")
    result = shell(f"printf 'spot\\n41' | bscalc {line} {target}")
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert cause in result.err


def test_a_closed_stdout_does_not_matter_to_a_run_that_writes_a_file(tmp_path):
    assert shell(f"printf 'spot\\n41' | bscalc {BATCH} -o out >&-", tmp_path) == (0, "", "")
    assert "3.39907" in (tmp_path / "out").read_text()


@pytest.mark.parametrize("target", ["2>/dev/full", "2>&-"])
def test_a_warning_that_cannot_be_written_does_not_cost_the_answer(target):
    result = shell(f"bscalc call 41 40 30% 8% 3m --div 1@1y --only price --digits 4 {target}")
    assert result[:2] == (0, "3.3991\n")


@pytest.mark.parametrize("flags", ["", "--json", "--help"])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_closed_pipe_is_quiet(flags, unbuffered):
    script = f"exec 3> >(true); wait $!; bscalc call {STOCK} {flags} >&3"
    assert shell(script, PYTHONUNBUFFERED=unbuffered) == (141, "", "")


@pytest.mark.parametrize("command", ["call", "plot"])
def test_a_terminal_with_no_size(command):
    line = f"bscalc {command} {STOCK}"
    assert shell(line, COLUMNS="0", LINES="0").out == shell(line, COLUMNS="", LINES="").out
    assert "3.3991" in shell(line, COLUMNS="0").out


class Nul(io.BytesIO):
    def isatty(self):
        return True


class ClosedPipe(io.BytesIO):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


def as_on_windows(line, out, err):
    streams = [io.TextIOWrapper(each, "cp1252", newline="\r\n") for each in (out, err)]
    stdin = io.TextIOWrapper(io.BufferedReader(io.BytesIO(b"spot\n41")))
    with (
        mock.patch.multiple(sys, stdin=stdin, stdout=streams[0], stderr=streams[1]),
        mock.patch("bscalc.cli.exits.sys.platform", "win32"),
        pytest.raises(SystemExit) as stop,
    ):
        main(line.split())
    return stop.value.code, None if out.closed else out.getvalue()


def test_simulated_windows_nul_is_a_terminal_with_no_size():
    line = f"call {STOCK} --div 1@1y --only price --digits 4"
    assert as_on_windows(line, io.BytesIO(), Nul()) == (0, b"3.3991\n")


def test_simulated_windows_closed_pipe():
    assert as_on_windows(f"call {STOCK} --only price", ClosedPipe(), io.BytesIO())[0] == 141


def test_simulated_windows_stdout_has_the_bytes_of_the_file(tmp_path):
    as_on_windows(f"{BATCH} -o {tmp_path}/out", io.BytesIO(), io.BytesIO())
    assert as_on_windows(BATCH, io.BytesIO(), io.BytesIO()) == (0, (tmp_path / "out").read_bytes())


MANY_ROWS = "spot\n" + "41\n" * 20_000
LONG_OUTPUTS = [
    "--help",
    "call --help",
    f"greeks {STOCK} --all",
    f"greeks {STOCK} --all --json",
    f"plot {STOCK} --only price",
    f"tree {STOCK} --steps 3 --explain",
    *(f"{BATCH} rows.csv {flags}" for flags in ("", "--json", "--format table", "-o /dev/stdout")),
]


@pytest.mark.parametrize("line", LONG_OUTPUTS)
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_write_that_is_cut_short_is_exit_2(tmp_path, line, unbuffered):
    """With all but 20 bytes of its limit used, the file takes only part of the first write."""
    (tmp_path / "rows.csv").write_text(MANY_ROWS[:455])
    (tmp_path / "out").write_bytes(b"x" * (1024 - 20))
    result = shell(f"ulimit -f 1; bscalc {line} >> out", tmp_path, PYTHONUNBUFFERED=unbuffered)
    assert (result.code, result.err.count("\n"), "too large" in result.err) == (2, 1, True)
    assert (tmp_path / "out").stat().st_size == 1024


@pytest.mark.parametrize("line", [f"{BATCH} rows.csv", f"plot {STOCK} --points 20000 --json"])
def test_a_run_that_is_stopped_and_resumed_loses_nothing(tmp_path, line):
    """A stop makes a write to a full pipe return early."""
    (tmp_path / "rows.csv").write_text(MANY_ROWS)
    env = os.environ | {"PYTHONUNBUFFERED": "1"}
    with subprocess.Popen(
        [BSCALC, *line.split()], stdout=subprocess.PIPE, bufsize=0, cwd=tmp_path, env=env
    ) as process:
        received = b""
        while data := process.stdout.read(40_000):
            received += data
            for each in (signal.SIGSTOP, signal.SIGCONT):
                time.sleep(0.003)
                process.send_signal(each)
    assert process.returncode == 0
    assert len(received) > 500_000
    assert received.decode() == shell(f"bscalc {line}", tmp_path, PYTHONUNBUFFERED="").out


@pytest.mark.parametrize("module", ["numpy", "typer"])
@pytest.mark.parametrize("error", ["ImportError('no\\nroom')", "EOFError", "ZeroDivisionError"])
def test_an_unforeseen_error_is_one_line_and_exit_2(tmp_path, module, error):
    (tmp_path / f"{module}.py").write_text(f"raise {error}")
    result = shell(f"bscalc put {STOCK} --american --div 1@1m", PYTHONPATH=str(tmp_path))
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert error.split("(")[0] in result.err


@pytest.mark.parametrize("line", ["--help", "call --help", f"call {STOCK}"])
def test_python_without_docstrings(line):
    result = shell(f"python -OO -m bscalc {line}")
    assert (result.code, result.err, "call" in result.out) == (0, "", True)


def test_a_dumb_terminal_keeps_its_width():
    code, screen = on_terminal(f"plot {STOCK}", columns=40, TERM="dumb")
    assert (code, max(map(len, screen.splitlines())) <= 40) == (0, True)


def test_forced_colour_does_not_reach_a_file(tmp_path):
    shell(f"echo 'spot\n41' | bscalc {BATCH} --format table -o t.txt", tmp_path, FORCE_COLOR="1")
    text = (tmp_path / "t.txt").read_text("utf-8")
    assert ("3.3991" in text, "\x1b" in text) == (True, False)
