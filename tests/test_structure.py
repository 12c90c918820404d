"""Imports run one way, and a command loads only what it needs."""

import ast
import re
import sys

import pytest

from tests.support.running import ROOT, STOCK, shell

# Each may import only itself and the layers before its own.
LAYERS = [
    *(["core"], ["text"], ["numerical"], ["given"], ["results"], ["__init__"]),
    *(["reading", "questions", "homework"], ["display"], ["batch"], ["cli"], ["__main__"]),
]
PARTS = [part for layer in LAYERS for part in layer]


def imports(layer):
    paths = [*ROOT.glob(f"bscalc/{layer}.py"), *ROOT.glob(f"bscalc/{layer}/**/*.py")]
    nodes = [node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    plain = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    return plain | {node.module for node in nodes if isinstance(node, ast.ImportFrom)}


def modules(arguments):
    log = shell(f"python -X importtime {arguments}").err
    return {line.split("|")[-1].strip() for line in log.splitlines()}


def test_imports_run_one_way():
    assert {path.stem for path in ROOT.glob("bscalc/*")} - {"py", "__pycache__"} == set(PARTS)
    below = set()
    for layer in LAYERS:
        for part in layer:
            used = {name.split(".")[1] for name in imports(part) if name.startswith("bscalc.")}
            assert used <= {part, *below}, part
        below.update(layer)


def test_the_core_needs_only_the_standard_library():
    assert {name.split(".")[0] for name in imports("core")} - sys.stdlib_module_names == {"bscalc"}


def test_the_numerical_methods_do_not_import_the_formula():
    core = {name for name in imports("numerical") if name.startswith(("bscalc.core", "bscalc.res"))}
    assert core == {"bscalc.core.carry", "bscalc.core.errors", "bscalc.core.option"}


def test_clicks_layer_is_reached_from_one_file():
    sources = {path.name: path.read_text("utf-8") for path in ROOT.glob("bscalc/**/*.py")}
    inner = re.compile(r"typer\.(core|main|_)|import click")
    assert [name for name, text in sources.items() if inner.search(text)] == ["click_layer.py"]


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        ("-c 'import bscalc'", ["typer", "statistics", "bscalc.reading"]),
        (f"-m bscalc call {STOCK} --only price", ["rich", "json", "csv", "bscalc.homework"]),
        (f"-m bscalc call {STOCK}", ["plotille", "openpyxl", "bscalc.numerical", "bscalc.batch"]),
    ],
)
def test_what_is_not_loaded(arguments, absent):
    loaded = modules(arguments)
    if "-m" in arguments:  # what Typer itself loads is not ours to avoid
        loaded -= modules(ROOT / "tests/benchmarks/peers/empty_app.py")
    assert "bscalc.core.formula" in loaded
    assert loaded.isdisjoint(absent)
