"""Every command in the manual, the help and the examples runs, and prints what is shown."""

import doctest
import re
import shutil

import pytest

from bscalc.cli.vocabulary import COMMANDS
from bscalc.commands.parity.model import PARITY_KEYS
from bscalc.commands.position.totals import POSITION_KEYS
from bscalc.commands.tree.checks import TREE_SLIPS
from bscalc.commands.tree.results import TREE_KEYS
from bscalc.homework.judging import ANSWER_CUT
from bscalc.homework.slips import SLIPS
from bscalc.results.quantities import QUANTITIES
from tests.support.running import ROOT, run
from tests.support.transcripts import BLOCK, PAGES, in_a_copy, replayed

TEXTS = {page: page.read_text("utf-8") for page in PAGES}
MANUAL = "\n".join(TEXTS.values())


def portable(text):
    """Without the last digits, which depend on the platform's maths library."""
    text = re.sub(r" *-?\d\.\d+e(-1\d|\+00)\b", " noise", text)
    return re.sub(r"\d+\.\d{12,}", lambda match: f"{float(match[0]):.10g}", text)


@pytest.mark.parametrize("block", BLOCK.findall(MANUAL), ids=lambda block: block.split("\n")[0])
def test_transcripts(block):
    if "parallel" in block and not shutil.which("parallel"):
        pytest.skip("GNU parallel is not installed")
    assert portable(replayed(block)) == portable(block)


@pytest.mark.parametrize("command", sorted(set(re.findall(r"`(bscalc [^`]+)`", MANUAL))))
def test_commands_in_the_text(command):
    assert in_a_copy(command).code == 0


@pytest.mark.parametrize("command", COMMANDS)
def test_the_example_in_the_help(command):
    result = in_a_copy(run(f"{command} --help").out.splitlines()[-1])
    assert result.code == 0
    assert re.search(r"\d\.\d{4}", result.out)


def test_every_example_script_is_shown_running():
    scripts = list(ROOT.glob("examples/*.sh"))
    assert scripts
    assert all(f"$ sh examples/{script.name}\n" in MANUAL for script in scripts)


def test_the_python_examples():
    page = re.sub("```.*", "", TEXTS[ROOT / "docs/python.md"])
    test = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 5) == (0, True)


def test_every_flag_key_and_cause_is_documented():
    helps = "".join(run(f"{command} --help").out for command in COMMANDS)
    names = {*re.findall(r"--[a-z][a-z-]*[a-z]", helps), *QUANTITIES, *(s.cause for s in SLIPS)}
    names |= {*(each.cause for each in TREE_SLIPS), ANSWER_CUT}
    names |= {*TREE_KEYS, *PARITY_KEYS, *POSITION_KEYS}
    assert [name for name in names if not re.search(rf"[` ]{name}[` ]", MANUAL)] == []


def test_links_lead_somewhere():
    for page, text in TEXTS.items():
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (page.parent / target).exists(), (page, target)


def test_the_readme_is_short():
    assert len(TEXTS[ROOT / "README.md"].splitlines()) <= 150
