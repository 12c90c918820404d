"""Imports run one way, and a command loads only what it needs."""

import ast
import graphlib
import re
import sys

import pytest

from tests.support.running import ROOT, STOCK, shell

# Each may import only itself and the layers before its own.
LAYERS = [
    *(["core"], ["text"], ["numerical"], ["problem"], ["results"], ["__init__"]),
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


def find_cycle(sources):
    """Modules that import one another in a ring, at the top or inside a function."""
    graph = {
        module: {name for full in imports(module, text) for name in (full, full.rpartition(".")[0])}
        for module, text in sources.items()
    }
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return set(error.args[1])
    return None


def test_no_modules_import_one_another():
    assert find_cycle({name: text for name, text in SOURCES.items() if name[0] == "b"}) is None
    hidden = {"a.one": "from a.two import f", "a.two": "def f():\n    from a.one import g"}
    assert find_cycle(hidden) == {"a.one", "a.two"}


def test_batch_runs_one_way_along_its_pipeline():
    steps = ["files", "source", "flags", "plan", "pricing", "writers", "run", "in_place"]
    steps += ["report", "command"]
    for rank, step in enumerate(steps):
        names = imported_by(f"bscalc.commands.batch.{step}")
        used = {name.split(".")[3] for name in names if name.startswith("bscalc.commands.batch.")}
        assert used <= set(steps[: rank + 1]), step


def test_the_tests_mirror_the_package():
    def folders(top):
        return {path.parent.relative_to(ROOT / top) for path in ROOT.glob(f"{top}/**/__init__.py")}

    mirrored = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert {str(each) for each in mirrored - folders("bscalc")} == {"compatibility"}
    assert folders("bscalc") <= mirrored | {each.parent for each in mirrored}


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("bscalc.problem.times", "from bscalc import cli"),
        ("bscalc.problem.times", "from bscalc import price"),
        ("bscalc.problem.times", "import bscalc"),
        ("bscalc.problem.times", "from ..cli import app"),
        ("bscalc.problem.times", "from .. import reading"),
        ("bscalc.problem.times", "def late():\n    import bscalc.cli.app"),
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
        ("-c 'from bscalc import *'", ["typer", "statistics", "bscalc.reading"]),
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


def test_each_file_says_what_it_holds():
    files = {name: text for name, text in SOURCES.items() if name[0] == "b"}
    assert [name for name, text in files.items() if not ast.get_docstring(ast.parse(text))] == []
