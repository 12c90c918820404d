"""Imports run one way, and a command loads only what it needs."""

import ast
import re
import sys

import pytest

from tests.support.running import ROOT, STOCK, shell

# Each may import only itself and the layers before its own.
LAYERS = [
    *(["core"], ["text"], ["numerical"], ["given"], ["results"], ["__init__"]),
    *(["reading", "questions"], ["homework"], ["display"], ["cli"], ["commands"], ["__main__"]),
]
RANKS = {part: rank for rank, layer in enumerate(LAYERS) for part in layer}
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text("utf-8")
    for folder in ("bscalc", "tests")
    for path in ROOT.glob(f"{folder}/**/*.py")
}


def imports(module, source):
    """The full name of everything that the source imports, however the import is written."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = module.split(".")[: -node.level] if node.level else []
            for alias in node.names:
                yield ".".join(filter(None, [*package, node.module, alias.name]))


def imported_by(*prefixes):
    own = [module for module in SOURCES if module.startswith(prefixes)]
    assert own
    return {name for module in own for name in imports(module, SOURCES[module])}


def part_of(name):
    """Each command is a part of its own. A name that is in no part is in __init__."""
    _, part, inner, *_ = *name.split("."), "", ""
    return (part if part in RANKS else "__init__", inner if part == "commands" else "")


def backward_imports(module, source):
    own = part_of(module)
    used = {part_of(name) for name in imports(module, source) if name.split(".")[0] == "bscalc"}
    return {part for part in used - {own} if RANKS[part[0]] >= RANKS[own[0]]}


def test_imports_run_one_way():
    assert {path.stem for path in ROOT.glob("bscalc/*")} - {"py", "__pycache__"} == set(RANKS)
    found = {
        module: backward_imports(module, source)
        for module, source in SOURCES.items()
        if module.startswith("bscalc")
    }
    assert {module: parts for module, parts in found.items() if parts} == {}


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("bscalc.given.times", "from bscalc import cli"),
        ("bscalc.given.times", "from bscalc import price"),
        ("bscalc.given.times", "import bscalc"),
        ("bscalc.given.times", "from ..cli import app"),
        ("bscalc.given.times", "from .. import reading"),
        ("bscalc.given.times", "def late():\n    import bscalc.cli.app"),
        ("bscalc.reading.times", "from bscalc.questions import solve"),
        ("bscalc.commands.tree.draw", "from ..position import draw"),
    ],
)
def test_a_backward_import_is_caught(module, source):
    assert backward_imports(module, source)


def test_no_test_imports_another():
    assert [name for name in imported_by("tests") if ".test_" in name] == []


def test_the_core_needs_only_the_standard_library():
    packages = {name.split(".")[0] for name in imported_by("bscalc.core")}
    assert packages - sys.stdlib_module_names == {"bscalc"}


def test_the_numerical_methods_do_not_import_the_formula():
    methods = [f"bscalc.commands.verify.{name}" for name in ("crosscheck", "integral", "pde")]
    modules = {name.rpartition(".")[0] for name in imported_by("bscalc.numerical", *methods)}
    core = {name for name in modules if name.startswith(("bscalc.core", "bscalc.results"))}
    assert core == {"bscalc.core.carry", "bscalc.core.errors", "bscalc.core.option"}


def test_clicks_layer_is_reached_from_one_file():
    inner = re.compile(r"typer\.(core|main|_)|import click")
    users = [name for name, text in SOURCES.items() if name[0] == "b" and inner.search(text)]
    assert users == ["bscalc.cli.click_layer"]


def modules(arguments):
    log = shell(f"python -X importtime {arguments}").err
    return {line.split("|")[-1].strip() for line in log.splitlines()}


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        ("-c 'import bscalc'", ["typer", "statistics", "bscalc.reading"]),
        (f"-m bscalc call {STOCK} --only price", ["rich", "json", "csv", "bscalc.homework"]),
        (f"-m bscalc call {STOCK}", ["plotille", "openpyxl", "bscalc.numerical"]),
        ("-m bscalc position 'buy call 40' -S 41 -v 30% -r 8% -T 3m", ["plotille"]),
    ],
)
def test_what_is_not_loaded(arguments, absent):
    loaded = modules(arguments)
    if "-m" in arguments:  # what Typer itself loads is not ours to avoid
        loaded -= modules(ROOT / "tests/benchmarks/peers/empty_app.py")
    assert "bscalc.core.formula" in loaded
    assert loaded.isdisjoint(absent)
