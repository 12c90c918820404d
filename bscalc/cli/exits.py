"""The standard streams, and the exit code of each way in which a run can end."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn, TextIO

from bscalc.core.errors import InputError, NoAnswerError
from bscalc.display.messages import say
from bscalc.text.messages import Message

ANSWER_IS_NO = 1
BAD_INPUT = 2
CLOSED_PIPE = 141  # what a shell reports for any program that SIGPIPE ends


class _Closed(io.RawIOBase):
    """Stands for a stdout that the caller has closed, so that writing to it is an error."""

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        if data:
            raise OSError(errno.EBADF, "stdout is closed")
        return 0


def _buffered(stream: TextIO) -> TextIO:
    """Under PYTHONUNBUFFERED a stream is raw, and drops whatever the system does not take at once.
    A buffer writes the rest, or raises an error."""
    raw = getattr(stream, "buffer", None)
    if not isinstance(raw, io.RawIOBase):
        return stream
    return io.TextIOWrapper(io.BufferedWriter(raw), stream.encoding, line_buffering=True)


@contextmanager
def standard_streams() -> Iterator[None]:
    """Make the streams write every byte, the same on every system, with no complaint at exit."""
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(_Closed()), "utf-8")
    if sys.stderr is None:
        sys.stderr = io.StringIO()
    found = {"stdout": sys.stdout, "stderr": sys.stderr}
    sys.stdout, sys.stderr = _buffered(sys.stdout), _buffered(sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace", newline="\n")
    for name in ("COLUMNS", "LINES"):
        if not os.environ.get(name, "").strip("0"):  # Rich would draw nothing in no room
            os.environ.pop(name, None)
    try:
        yield
    finally:
        for name, stream in found.items():
            _give_back(name, stream)


def _give_back(name: str, found: TextIO) -> None:
    """Flush a standard stream, and leave it open for a program that has called this one."""
    used = getattr(sys, name)
    setattr(sys, name, found)
    try:
        used.flush()
        if used is not found:
            used.detach().detach()  # or it would close the raw stream, once it is freed
    except OSError:  # already reported, if it could be
        with suppress(OSError):
            used.close()


@contextmanager
def exit_codes() -> Iterator[None]:
    """Turn the project's errors, and the system's, into a message and an exit code."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except InputError as error:
        _stop(str(error))
    except NoAnswerError as error:
        _stop(str(error), ANSWER_IS_NO)
    except EOFError as error:  # which Typer would take for the user's wish to stop, with exit 1
        raise RuntimeError from error
    except MemoryError:
        _stop("there is not enough memory. Close other programs, or raise the limit.")
    except OSError as error:
        if is_closed_pipe(error):
            raise SystemExit(CLOSED_PIPE) from None
        _stop(f"cannot finish the output: {(error.strerror or str(error)).lower()}.")


def _stop(reason: str, code: int = BAD_INPUT) -> NoReturn:
    say(Message("error", reason))
    raise SystemExit(code) from None


def is_closed_pipe(error: OSError) -> bool:
    on_windows = sys.platform == "win32"  # where writing to one is an invalid argument
    return isinstance(error, BrokenPipeError) or (on_windows and error.errno == errno.EINVAL)
