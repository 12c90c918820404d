"""The ```console blocks of the manual, and the Markdown files that hold them.

After a change to the output, `python -m tests.support.transcripts` rewrites them; read the diff.
"""

import re
import shutil
import tempfile
from pathlib import Path

from tests.support.running import ROOT, shell

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/*.md"))]
BLOCK = re.compile(r"(?<=```console\n).*?(?=^```)", re.DOTALL | re.MULTILINE)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)


def in_a_copy(script):
    """Run a script at the top of a copy of the examples, with stderr among its output."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples", Path(folder) / "examples")
        return shell(
            f"exec 2>&1\n{script}", folder, COLUMNS="80", LINES="24", HOME=folder, SHELL="/bin/bash"
        )


def replayed(block):
    commands = _COMMAND.findall(block)
    assert commands
    return "".join(f"$ {command}\n{in_a_copy(command).out}" for command in commands)


if __name__ == "__main__":
    for page in PAGES:
        text = page.read_text("utf-8")
        page.write_text(BLOCK.sub(lambda match: replayed(match[0]), text), "utf-8")
