"""Opening the input, and writing the output whole or not at all."""

import io
import os
import signal
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

from bscalc.core.errors import InputError
from bscalc.text.phrases import printable


@contextmanager
def opened(path: str) -> Iterator[tuple[BinaryIO, str, int | None]]:
    """The stream, its name for messages, and its size if it has one."""
    if path == "-":
        if not sys.stdin or sys.stdin.isatty():
            raise InputError(
                "there is no table to read. "
                "Name a file, as in bscalc batch options.csv, or pipe one in."
            )
        yield sys.stdin.buffer, "the input", None
        return
    name = f"'{printable(path)}'"
    with _failing_as(f"cannot read {name}"):
        stream = open(path, "rb")  # noqa: SIM115  # only the opening is guarded
    with stream:
        yield stream, name, os.fstat(stream.fileno()).st_size or None


@contextmanager
def written(path: str | None, utf8: bool) -> Iterator[TextIO]:
    """A file is written under another name, and takes its own only once it is complete."""
    if path in (None, "-"):
        if utf8 and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")
        yield sys.stdout
        return
    path = str(path)
    complaint = f"cannot write '{printable(path)}'"
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
        with _failing_as(complaint), _open(path, "w") as stream:
            yield stream
        return
    target = os.path.realpath(path)  # through a link, not over it
    draft = os.path.join(os.path.dirname(target), f".bscalc-{os.urandom(6).hex()}.tmp")
    with _failing_as(complaint), _signals_as_exits():
        try:
            with _open(draft, "x") as stream:
                if os.path.exists(target):
                    _open(target, "a").close()  # fails if the file is read-only
                    os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
        finally:
            with suppress(FileNotFoundError):
                os.remove(draft)


def _open(path: str, mode: str) -> TextIO:
    return io.TextIOWrapper(open(path, f"{mode}b"), "utf-8", "replace", newline="")


@contextmanager
def _failing_as(complaint: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise InputError(f"{complaint}: {reason}. Check the name and the folder.") from None


@contextmanager
def _signals_as_exits() -> Iterator[None]:
    """Let `kill` and a closed terminal unwind the stack, as Ctrl-C does."""
    wanted = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = [
        each for each in wanted if signal.getsignal(each) is signal.SIG_DFL
    ]  # not under nohup
    for each in caught:
        signal.signal(each, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for each in caught:
            signal.signal(each, signal.SIG_DFL)
