"""Print every measurement, or the parts named, as in: python -m tests.benchmarks startup."""

import compileall
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

import bscalc
from tests.benchmarks import accuracy, american, batch, homework, release, startup

PARTS = {
    each.__name__.split(".")[-1]: each.main
    for each in (accuracy, startup, batch, american, homework, release)
}

chosen = sys.argv[1:] or list(PARTS)
if not set(chosen) <= set(PARTS):
    sys.exit(f"Choose from {', '.join(PARTS)}.")
# pip compiled the peers when it installed them, but does not compile an editable install.
compileall.compile_dir(Path(bscalc.__file__).parent, quiet=1)
packages = (
    "typer",
    "rich",
    "QuantLib",
    "vollib",
    "pyvolr",
    "pandas",
    "polars",
    "openpyxl",
    "numpy",
)
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
print(", ".join(f"{name} {version(name)}" for name in packages))
for name in chosen:
    PARTS[name]()
