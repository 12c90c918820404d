"""Opening the input, and writing the output whole or not at all."""

import errno
import os
import re
import signal
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from typing import BinaryIO, TextIO

from bscalc.core.errors import InputError
from bscalc.text.phrases import printable

_REMEDIES = {
    **dict.fromkeys((errno.ENOENT, errno.ENOTDIR, errno.EISDIR), "Check the name and the folder."),
    errno.ENAMETOOLONG: "Give it a shorter name.",
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), "Check its permissions."),
    **dict.fromkeys(
        (errno.ENOSPC, errno.EDQUOT, errno.EFBIG), "Free some space, or write somewhere else."
    ),
}


@contextmanager
def open_input(path: str, output: str | None) -> Iterator[tuple[BinaryIO, str, int | None]]:
    """Yield the stream, its name for messages, and its size if it has one."""
    with ExitStack() as stack:
        if path != "-":
            name = f"'{printable(path)}'"
            with failing_as(f"cannot read {name}"):
                stream: BinaryIO = stack.enter_context(open(path, "rb"))
        elif sys.stdin and not sys.stdin.isatty():
            stream, name = sys.stdin.buffer, "the input"
        else:
            raise InputError(
                "there is no table to read. "
                "Name a file, as in bscalc batch options.csv, or pipe one in."
            )
        status = _file_status(stream)
        descriptor = _find_descriptor(output)
        target = _file_status(sys.stdout if descriptor == 1 else descriptor)
        if status and target and os.path.samestat(status, target):
            raise InputError(
                f"the output is redirected into {name} itself"
                f"{'' if status.st_size else ', which the shell has emptied'}. "
                "To replace a file with its results, use -o."
            )
        yield stream, name, status.st_size if status else None


def is_same_file(stream: BinaryIO, path: str) -> bool:
    status = _file_status(stream)
    return bool(status and os.path.exists(path) and os.path.samestat(status, os.stat(path)))


def _file_status(file: BinaryIO | TextIO | int | None) -> os.stat_result | None:
    """Return a file's status, or None for a pipe or a terminal."""
    if file is None:
        return None
    try:
        status = os.fstat(file if isinstance(file, int) else file.fileno())
    except (OSError, ValueError):
        return None
    return status if stat.S_ISREG(status.st_mode) else None


def _find_descriptor(path: str | None) -> int | None:
    """Return the open descriptor that a name such as /dev/stdout stands for, through any links."""
    if path is None or path == "-":
        return 1
    for _ in range(8):
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        if match := re.fullmatch(rf"/(?:dev|proc/{os.getpid()})/fd/(\d{{1,6}})", path):
            return int(match[1])
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None


@contextmanager
def open_output(path: str | None, before_replacing: Callable[[str], None]) -> Iterator[BinaryIO]:
    """Yield the stream to write to. A file takes its name only once it is complete.

    Just before that, the function is given the path of the complete draft.
    """
    descriptor = _find_descriptor(path)
    if path is None or descriptor == 1:
        yield sys.stdout.buffer
        return
    complaint = f"cannot write '{printable(path)}'"
    if os.path.basename(path) in ("", ".", "..") or os.path.isdir(path):
        example = printable(os.path.join(path, "priced.csv"))
        raise InputError(f"{complaint}: it is not a file's name. Give one, as in -o {example}.")
    with failing_as(complaint):
        if descriptor is not None:  # the shell has opened it, perhaps to append
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif os.path.exists(path) and not os.path.isfile(path):  # a device cannot be replaced
            with open(path, "wb") as stream:
                yield stream
        else:
            target = os.path.realpath(path)  # through a link, not over it
            with _write_as_draft(target, before_replacing) as draft:
                yield draft


@contextmanager
def _write_as_draft(target: str, before_replacing: Callable[[str], None]) -> Iterator[BinaryIO]:
    draft = os.path.join(os.path.dirname(target), f".bscalc-{os.urandom(6).hex()}.tmp")
    with _signals_as_exits():
        try:
            with open(draft, "xb") as stream:
                if os.path.exists(target):
                    open(target, "ab").close()  # fails if the file is read-only
                    os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            before_replacing(draft)
            os.replace(draft, target)
        finally:
            with suppress(FileNotFoundError):
                os.remove(draft)


def keep_copy(path: str) -> str:
    """Copy a file, whole, to a name beside it that is not in use. Return that name."""
    import shutil

    path = os.path.realpath(path) if os.path.islink(path) else path
    names = (f"{path}.bak{number if number > 1 else ''}" for number in count(1))
    name = next(each for each in names if not os.path.lexists(each))
    complaint = f"'{printable(path)}' is left as it was, since no copy of it can be kept"
    with failing_as(complaint), open(path, "rb") as old, open(name, "xb") as copy:
        try:
            shutil.copymode(path, name)
            shutil.copyfileobj(old, copy)
            copy.flush()
            os.fsync(copy.fileno())
        except BaseException:  # half a copy would pass for a whole one
            with suppress(OSError):
                copy.close()
            os.remove(name)
            raise
    return name


@contextmanager
def failing_as(complaint: str) -> Iterator[None]:
    """Give the system's error as the reason for the complaint, with the remedy for its kind."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        reason, remedy = (error.strerror or str(error)).lower(), _REMEDIES.get(error.errno or 0, "")
        raise InputError(f"{complaint}: {reason}. {remedy}".strip()) from None


@contextmanager
def _signals_as_exits() -> Iterator[None]:
    """Let `kill` and a closed terminal unwind the stack, as Ctrl-C does."""
    wanted = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    # Under nohup, SIGHUP is ignored and must stay so.
    caught = [each for each in wanted if signal.getsignal(each) is signal.SIG_DFL]
    for each in caught:
        signal.signal(each, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        for each in caught:
            signal.signal(each, signal.SIG_DFL)
