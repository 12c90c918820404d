"""Bytes to lines of text, in whatever encoding and with whatever line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from bscalc.commands.batch.files import failing_as
from bscalc.commands.batch.source.encodings import (
    KEEP_BYTES,
    WINDOWS,
    as_windows,
    detect_bom,
    unmarked_utf16,
    utf8_or_windows,
)
from bscalc.core.errors import InputError
from bscalc.text.messages import Message, note, warning
from bscalc.text.phrases import printable, quoted

LONGEST_LINE = 1_000_000
SAVE_AS_CSV = "is a workbook or an archive. Open it and save the sheet as CSV or as .xlsx."

_HEAD = 4096
_EARLIER_RUN = re.compile(rb"\A[^\n]*,bs_(put_)?error\b")
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NOT_TEXT = {
    _OLD_OFFICE: SAVE_AS_CSV,
    b"\x1f\x8b": "is compressed. Unpack it first, or pipe it in through gzip -dc.",
    b"%PDF-": "is a PDF. Save the table as CSV.",
}


class Source:
    """A stream that is looked at before it is read, and that counts what has been read."""

    def __init__(self, stream: BinaryIO, name: str, encoding: str | None) -> None:
        self.stream, self.name, self.position = stream, name, 0
        self.messages: set[Message] = set()
        with failing_as(f"cannot read {name}"):
            self.head = stream.read(_HEAD)
        self.is_zip = self.head.startswith(_ZIP)
        self._refuse_other_formats()
        self.mark, declared = detect_bom(self.head)
        if encoding and _EARLIER_RUN.search(self.head) and self._is_in_utf8():
            encoding = None  # which was that of the file before that run
            text = f"--encoding is not used, since an earlier run wrote {name} in UTF-8."
            self.messages.add(note(text))
        self._is_named = bool(encoding and not declared)
        # Until a byte that is not ASCII comes, UTF-8 and Windows-1252 are the same.
        self.encoding = declared or encoding or unmarked_utf16(self.head) or "ascii"

    def _is_in_utf8(self) -> bool:
        found, self.head = utf8_or_windows(self.head, self.stream)
        return found == "utf-8"

    def _refuse_other_formats(self) -> None:
        if self.head.startswith(_OLD_OFFICE):  # in which Excel also wraps an encrypted workbook
            is_locked = "Encrypt".encode("utf-16-le") in self.head + self.stream.read(1 << 20)
            if is_locked or self.name.lower().endswith(".xlsx'"):
                raise InputError(
                    f"{self.name} is an encrypted workbook, or one in the old format. "
                    "Open it and save a copy with no password, as .xlsx or CSV."
                )
        for signature, complaint in _NOT_TEXT.items():
            if self.head.startswith(signature):
                raise InputError(f"{self.name} {complaint}")

    @property
    def is_guessed(self) -> bool:
        return self.encoding == WINDOWS and not self._is_named

    def lines(self) -> Iterator[str]:
        """Yield each line, with its end."""
        count, rest = 0, ""
        for number, block in enumerate(self._decode()):
            if not number:
                block = block.lstrip("\ufeff")
                self._require_text(block[:_HEAD])
            lines = io.StringIO(rest + block, newline="").readlines()
            if long := [n for n, line in enumerate(lines, 1) if len(line) > LONGEST_LINE + 2]:
                raise InputError(
                    f"line {count + long[0]} of {self.name} is over 1 MB long. "
                    "Give a table with one option to a line."
                )
            rest = lines.pop() if lines and not lines[-1].endswith("\n") else ""
            yield from lines
            count += len(lines)
        yield rest.removesuffix("\x1a")  # DOS ends a file with Ctrl-Z

    def _decode(self) -> Iterator[str]:
        blocks = self._read_bytes()
        first = next(blocks)
        if not self._is_named:
            while self.encoding == "ascii":
                yield first.decode()
                if not (first := next(blocks, b"")):
                    return
        try:
            b" ".decode(self.encoding, "replace")  # refuses a codec that is not for text
            decoder = codecs.getincrementaldecoder(self.encoding)(self._choose_error_handler())
            for block in chain([first], blocks):
                yield decoder.decode(block)
            yield decoder.decode(b"", True)
        except UnicodeDecodeError as error:
            raise InputError(
                f"{self.name} is not {printable(self.encoding.upper())}: it has the bytes "
                f"{error.object[error.start : error.end].hex(' ').upper()}. "
                "Leave out --encoding, or name another, as in cp1252."
            ) from None
        except (LookupError, ValueError):
            raise InputError(
                f"{self.name} cannot be read with --encoding {quoted(self.encoding)}. "
                "Name a text encoding, as in cp1252, cp1251, shift_jis or utf-16-le."
            ) from None

    def _choose_error_handler(self) -> str:
        """Return the name of the handler for bytes that the encoding does not have."""
        if self._is_named:
            return "strict"
        if self.encoding == WINDOWS:
            return KEEP_BYTES

        def damaged(error: UnicodeError) -> tuple[str, int]:
            assert isinstance(error, UnicodeDecodeError)
            text = (
                f"{self.name} starts as {self.encoding.upper()}, but some bytes are not, so some "
                "names may be wrong. Save it again as UTF-8."
            )
            self.messages.add(warning(text))
            stray = error.object[error.start : error.end]
            return as_windows(stray) if self.encoding == "utf-8" else "\ufffd", error.end

        codecs.register_error("bscalc-damaged", damaged)
        return "bscalc-damaged"

    def _read_bytes(self) -> Iterator[bytes]:
        read_some = getattr(self.stream, "read1", self.stream.read)
        data = self.head
        with failing_as(f"cannot read {self.name}"):
            while True:
                if self.encoding == "ascii" and not (self._is_named or data.isascii()):
                    self.encoding, data = utf8_or_windows(data, self.stream)
                self.position += len(data)
                yield data
                if not (data := read_some(4 * _HEAD)):
                    return

    def _require_text(self, head: str) -> None:
        controls = len(re.findall("[\x00-\x08\x0e-\x19\x1c-\x1f]", head))
        if controls > max(2, len(head) // 100):
            raise InputError(f"{self.name} is binary, not text. Save the table as CSV.")
        if re.match(r"\s*(<[?!a-zA-Z]|\[\s*[{\[]|\{\s*\")", head):
            raise InputError(f"{self.name} is XML, HTML or JSON. Save the table as CSV.")
