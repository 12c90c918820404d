"""Which encoding a file is in. A file has one, so one byte that is not UTF-8 settles them all."""

import codecs
from typing import BinaryIO

WINDOWS = "cp1252"
KEEP_BYTES = "bscalc-bytes"  # an error handler, for both reading and writing

_BLOCK = 1 << 16
_PIPE_BLOCKS = 32  # how far a stream that cannot be rewound is read ahead

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def detect_bom(head: bytes) -> tuple[bytes, str | None]:
    """Return the byte-order mark, and the encoding that it declares."""
    return next((pair for pair in _MARKS.items() if head.startswith(pair[0])), (b"", None))


def unmarked_utf16(head: bytes) -> str | None:
    """Detect UTF-16 with no mark, which shows itself by a zero in every other byte."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def utf8_or_windows(data: bytes, stream: BinaryIO) -> tuple[str, bytes]:
    """Return the encoding of `data` and what follows, and all that was taken from the stream."""
    decode, taken = codecs.getincrementaldecoder("utf-8")().decode, [data]
    start = stream.tell() if stream.seekable() else None
    try:
        while data and len(taken) <= _PIPE_BLOCKS:
            decode(data)
            data = stream.read(_BLOCK)
            if start is None:
                taken.append(data)
        decode(data, not data)
        encoding = "utf-8"
    except UnicodeDecodeError:
        encoding = WINDOWS
    if start is not None:
        stream.seek(start)
    return encoding, b"".join(taken)


def as_windows(data: bytes) -> str:
    """Decode as Windows does: the five bytes that have no character stand for themselves."""
    return "".join(bytes([byte]).decode(WINDOWS, "ignore") or chr(byte) for byte in data)


def _keep_bytes(error: UnicodeError) -> tuple[str | bytes, int]:
    if isinstance(error, UnicodeDecodeError):
        return as_windows(error.object[error.start : error.end]), error.end
    assert isinstance(error, UnicodeEncodeError)
    return error.object[error.start : error.end].encode("latin-1", "replace"), error.end


codecs.register_error(KEEP_BYTES, _keep_bytes)
