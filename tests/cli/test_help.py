"""The help, and shell completion."""

import re

import pytest

from bscalc.cli.vocabulary import COMMANDS
from tests.support.running import run, shell


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_fits_and_ends_with_an_example(command):
    lines = run(f"{command} -h").out.splitlines()
    assert f"bscalc {command or 'call'} " in lines[-1]
    assert max(map(len, lines)) <= 80


def test_the_help_leads_with_what_is_most_used():
    names = re.findall(r"^  ([a-z]+)  ", run("--help").out, re.MULTILINE)
    assert (names[:6], len(names)) == (["call", "put", "fx", "divs", "greeks", "iv"], 13)
    text = run("call --help").out
    assert text.index("--json") < text.index("Less common") < text.index("--variance")
    assert len(text.splitlines()) <= 45


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("bscalc gr", "greeks"),
        ("bscalc call --stri", "--strike"),
        ("bscalc call --js", "--json"),
        ("bscalc call --only the", "theta"),
    ],
)
def test_shell_completion(words, offered):
    last = str(len(words.split()) - 1)
    result = shell("bscalc", _BSCALC_COMPLETE="complete_bash", COMP_WORDS=words, COMP_CWORD=last)
    assert result.out.split() == [offered]
