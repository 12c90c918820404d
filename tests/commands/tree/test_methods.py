"""With exact figures, every method of working a tree gives every step of --explain."""

from unittest import mock

import pytest

from bscalc.commands.tree.methods import list_tree_methods
from bscalc.homework.rules import list_names, trace, work_out
from tests.support.marking import TREES
from tests.support.running import run


@pytest.mark.parametrize("kind", [*TREES, "--american --div 1@2m --div 1@6m", "--method lr"])
@pytest.mark.parametrize("side", ["call", "put"])
def test_every_method_gives_every_exact_step(kind, side):
    """The steps of --explain come from the tree itself, which shares no arithmetic with these."""
    line = f"tree {side} 40 42 {'' if '--up' in kind else '30%'} 10% 6m {kind} --steps 3"
    with mock.patch(
        "bscalc.commands.tree.checks.list_tree_methods", wraps=list_tree_methods
    ) as spy:
        steps = run(f"{line} --explain --check 1 --json").json["steps"]
    exact = {each["name"]: each["value"] for each in steps}
    methods = list_tree_methods(*spy.call_args_list[0].args)
    assert len(methods) == 3
    for method in methods:
        names = [name for name in list_names(method) if name in exact]
        found = {name: work_out(method, trace(method, name), {}) for name in names}
        assert len(found) > 18
        assert found == pytest.approx({name: exact[name] for name in names}, abs=1e-10)
