"""Advice to add a flag becomes advice to replace one, if the line has it already."""

import re
import shlex
from collections.abc import Sequence

from bscalc.cli.line import Argument
from bscalc.commands.batch.source.kinds import KINDS

# The flags that answer one question.
_RIVALS = {"--decimal": "--percent", "--json": "--format", "--csv": "--format"}


def fit_advice(text: str, given: Sequence[Argument]) -> str:
    def reword(match: re.Match[str]) -> str:
        subjects = _find_subjects(match["flag"], match["value"] or "")
        old = next((x for x in given if subjects & _find_subjects(x.name, x.text)), None)
        if not old:
            return match[0]
        typed = old.name if old.name == f"--{old.text}" else f"{old.name} {shlex.quote(old.text)}"
        return f"{'Replace' if match[0] == 'Add' else 'replace'} {typed} with"

    return re.sub(r"\b[Aa]dd(?=:?\s(?P<flag>--[\w-]+) ?(?P<value>\w+)?)", reword, text)


def _find_subjects(flag: str, value: str) -> set[str]:
    """Return what a flag settles. Some take an input's name, and may come once for each."""
    flag = _RIVALS.get(flag, flag)
    if flag not in ("--col", "--scale", "--percent"):
        return {flag}
    keys = re.findall(r"\w+", value.partition("=")[0].lower().replace("-", "_"))
    return {f"{flag} {KINDS[key].slot}" for key in keys if key in KINDS}
