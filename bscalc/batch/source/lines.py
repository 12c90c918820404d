"""Bytes to lines of text, in whatever encoding and with whatever line ends."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, BinaryIO

from bscalc.batch.files import failing_as
from bscalc.core.errors import InputError
from bscalc.text.phrases import quoted

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

LONGEST_LINE = 1_000_000
_HEAD = 4096

_SAVE_AS_CSV = "is a workbook or an archive. Open it and save the sheet as CSV."
_NOT_TEXT = {
    b"PK\x03\x04": _SAVE_AS_CSV,
    b"\xd0\xcf\x11\xe0": _SAVE_AS_CSV,
    b"\x1f\x8b": "is compressed. Unpack it first, or pipe it in through gzip -dc.",
    b"%PDF-": "is a PDF. Save the table as CSV.",
}
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


class Source(io.RawIOBase):
    """A stream that is looked at before it is read, and that counts what has been read."""

    def __init__(self, stream: BinaryIO, name: str, encoding: str | None) -> None:
        self.name, self.position = name, 0
        self.guessed_code_page = False
        self._stream = stream
        with failing_as(f"cannot read {name}"):
            self._head = stream.read(_HEAD)
        for signature, complaint in _NOT_TEXT.items():
            if self._head.startswith(signature):
                raise InputError(f"{name} {complaint}")
        self._encoding = _marked(self._head) or encoding or _unmarked(self._head)
        self._errors = "replace"
        if self._encoding == "utf-8":
            self._errors = "bscalc-windows"
            codecs.register_error(self._errors, self._as_windows)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        read_some = getattr(self._stream, "read1", self._stream.read)
        with failing_as(f"cannot read {self.name}"):
            data = self._head[: len(view)] or read_some(len(view))
        self._head = self._head[len(view) :]
        view[: len(data)] = data
        self.position += len(data)
        return len(data)

    def lines(self) -> Iterator[str]:
        """Each line without its end."""
        try:
            text = io.TextIOWrapper(io.BufferedReader(self), self._encoding, self._errors)
            block = text.read(_HEAD).lstrip("\ufeff")
            self._require_text(block)
            count, rest = 0, ""
            while block:
                *whole, rest = (rest + block).split("\n")
                if len(whole[0] if whole else rest) > LONGEST_LINE:
                    raise InputError(
                        f"line {count + 1} of {self.name} is over 1 MB long. "
                        "Give a table with one option to a line."
                    )
                yield from whole
                count += len(whole)
                block = text.read(4 * _HEAD)
        except (LookupError, UnicodeError):
            raise InputError(
                f"{self.name} cannot be read with --encoding {quoted(self._encoding)}. "
                "Name a text encoding, as in cp1252, cp1251, shift_jis or utf-16-le."
            ) from None
        yield rest.removesuffix("\x1a")  # DOS ends a file with Ctrl-Z

    def _require_text(self, head: str) -> None:
        controls = len(re.findall("[\x00-\x08\x0e-\x19\x1c-\x1f]", head))
        if controls > max(2, len(head) // 100):
            raise InputError(f"{self.name} is binary, not text. Save the table as CSV.")
        if re.match(r"\s*(<[?!a-zA-Z]|\[\s*[{\[]|\{\s*\")", head):
            raise InputError(f"{self.name} is XML, HTML or JSON. Save the table as CSV.")

    def _as_windows(self, error: UnicodeError) -> tuple[str, int]:
        """What is not UTF-8 is taken as Windows-1252, however late in the file it comes."""
        assert isinstance(error, UnicodeDecodeError)
        self.guessed_code_page = True
        return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


def _marked(head: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)


def _unmarked(head: bytes) -> str:
    """UTF-16 without a mark shows itself by a zero in every other byte."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
