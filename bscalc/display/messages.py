"""Notes, warnings and errors, on stderr."""

import os
import sys
from contextlib import suppress

import typer

from bscalc.display.symbols import in_ascii, is_unicode
from bscalc.text.messages import Message

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def say(*messages: Message) -> None:
    """Print each message once, however often it is given."""
    for message in dict.fromkeys(messages):
        with suppress(OSError):  # a fault in stdout shows again when the run ends
            sys.stdout.flush()  # so that the two streams stay in order when they share a pipe
        with suppress(OSError):  # a message that cannot be written must not cost the answer
            typer.echo("\n".join(_lay_out(message)), file=sys.stderr)


def _lay_out(message: Message) -> list[str]:
    """Return the lines to print. One that is a command is left whole, so that it can be copied."""
    kind, text = message
    first, *rest = (text if is_unicode(sys.stderr) else in_ascii(text)).split("\n")
    lines = [f"{kind}: {first}", *(f"  {line}" for line in rest)]
    if sys.stderr.isatty():
        lines = [line if line.startswith("  bscalc ") else _wrap(line) for line in lines]
        if not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
            lines[0] = typer.style(kind, fg=_COLOURS[kind], bold=True) + lines[0][len(kind) :]
    return lines


def _wrap(line: str) -> str:
    """Break a line at spaces only, so that no number or flag is split."""
    from textwrap import fill

    try:
        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (OSError, ValueError):  # NUL on Windows claims to be a terminal, but has no size
        width = 80
    return fill(line, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
