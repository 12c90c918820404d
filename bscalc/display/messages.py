"""Notes, warnings and errors, on stderr."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress

import typer

from bscalc.display.symbols import in_ascii, is_unicode
from bscalc.text.phrases import Kind, Remark

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def say(kind: Kind, text: str) -> None:
    """Print a message. Further lines of `text` are indented under the first.

    One that is a command is left whole, so that it can be copied.
    """
    with suppress(OSError):  # a fault in stdout shows again when the run ends
        sys.stdout.flush()  # so that the two streams stay in order when they share a pipe
    first, *rest = (text if is_unicode(sys.stderr) else in_ascii(text)).split("\n")
    lines = [f"{kind}: {first}", *(f"  {line}" for line in rest)]
    if sys.stderr.isatty():
        lines = [line if line.startswith("  bscalc ") else _wrapped(line) for line in lines]
        if not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
            lines[0] = typer.style(kind, fg=_COLOURS[kind], bold=True) + lines[0][len(kind) :]
    with suppress(OSError):  # a message that cannot be written must not cost the answer
        typer.echo("\n".join(lines), file=sys.stderr)


def say_each(remarks: Iterable[Remark]) -> None:
    """Each remark once, however often it is made."""
    for kind, text in dict.fromkeys(remarks):
        say(kind, text)


def _wrapped(line: str) -> str:
    """Broken at spaces only, so that no number or flag is split."""
    from textwrap import fill

    try:
        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):  # NUL on Windows claims to be a terminal, but has no size
        width = 80
    return fill(line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
