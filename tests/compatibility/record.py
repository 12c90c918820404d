"""Record what a released bscalc prints for scripts, and the files that its `batch` writes.

    python -m tests.compatibility.record PATH_TO_RELEASED_BSCALC

A recording is made once, from the release that it is named after, and never from later code.
Each release has a module of cases for what it added, such as cases_1_1.py.
"""

import json
import shlex
import subprocess
import sys
from importlib import import_module
from pathlib import Path

HERE = Path(__file__).parent


def cases_of(version):
    name = version.removesuffix(".0").replace(".", "_")
    return import_module(f"tests.compatibility.cases_{name}")


def recorded(program, line, stdin=""):
    done = subprocess.run([program, *shlex.split(line)], input=stdin.encode(), capture_output=True)
    return {"line": line, "stdin": stdin, "code": done.returncode, "out": done.stdout.decode()}


def main(program):
    version = recorded(program, "--version")["out"].split()[-1]
    cases = cases_of(version)
    runs = [recorded(program, line) for line in cases.LINES]
    runs += [recorded(program, f"batch {flags}", table) for table, flags in cases.TABLES]
    (HERE / f"{version}.jsonl").write_text("".join(json.dumps(each) + "\n" for each in runs))

    folder = HERE / "stored" / version
    folder.mkdir(parents=True, exist_ok=True)
    for name, table, flags in cases.STORED:
        recorded(program, f"batch {flags} -o {shlex.quote(str(folder / name))}", table)


if __name__ == "__main__":
    main(sys.argv[1])
