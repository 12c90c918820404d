"""Streams that are full, closed or odd. Windows is simulated: nothing here has run on it."""

import errno
import io
import os
import sys
from unittest import mock

import pytest

from bscalc.cli.app import main
from tests.support.running import STOCK, shell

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
