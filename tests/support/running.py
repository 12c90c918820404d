"""Ways to run bscalc: in this process for speed, and as the installed command."""

import contextlib
import csv
import io
import json
import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from bscalc.cli.app import main

ROOT = Path(__file__).parents[2]
SCRIPTS = sysconfig.get_path("scripts")
BSCALC = str(Path(SCRIPTS) / "bscalc")
STOCK = "41 40 30% 8% 3m"


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=_refuse)

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def numbers(self):
        assert self.code == 0, self.err
        return [float(word) for word in self.out.split()]

    @property
    def words(self):
        """stdout, however it was wrapped."""
        return " ".join(self.out.split())


def _refuse(constant):
    raise AssertionError(f"{constant} in JSON")


def run(line, *more, stdin=b"", encoding="utf-8"):
    streams = [io.TextIOWrapper(io.BytesIO(), encoding, newline="") for _ in range(2)]
    with mock.patch.multiple(
        sys,
        stdin=io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))),
        stdout=streams[0],
        stderr=streams[1],
    ):
        try:
            main([*shlex.split(line), *map(str, more)])
        except SystemExit as stop:
            code = stop.code
    for stream in streams:
        stream.flush()
    return Run(code, *(stream.buffer.getvalue().decode("utf-8") for stream in streams))


def refused(line, *more, **options):
    """The message of a run that must end in exit 2 with nothing on stdout."""
    result = run(line, *more, **options)
    assert (result.code, result.out) == (2, ""), result
    return result.err


def shell(script, cwd=None, **env):
    """Run a shell script with the installed bscalc on the PATH."""
    env = os.environ | {"PATH": SCRIPTS + os.pathsep + os.environ["PATH"]} | env
    done = subprocess.run(
        ["bash", "-c", script],
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=env,
        timeout=120,
        stdin=subprocess.DEVNULL,
    )
    return Run(done.returncode, done.stdout, done.stderr)


def on_terminal(line, columns=80, **env):
    """The exit code and the screen of the installed command, with a terminal on every stream."""
    import pty

    reader, writer = pty.openpty()
    env = os.environ | {"TERM": "xterm", "COLUMNS": str(columns)} | env
    process = subprocess.Popen(
        [BSCALC, *shlex.split(line)], stdin=writer, stdout=writer, stderr=writer, env=env
    )
    os.close(writer)
    screen = b""
    with contextlib.suppress(OSError):  # how Linux reports the end
        while data := os.read(reader, 65536):
            screen += data
    os.close(reader)
    return process.wait(), screen.decode()


def modules_loaded_by(line):
    """The names of the modules that a fresh process has loaded once it has run the line."""
    code = (
        "import atexit, sys; from bscalc.cli.app import main; "
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main(sys.argv[1:])"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, *shlex.split(line)], capture_output=True, text=True, check=True
    )
    return set(done.stderr.split())
