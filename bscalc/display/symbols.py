"""ASCII spellings of the signs that bscalc prints, for streams that cannot show them."""

import re
from typing import TextIO

_SPELLINGS = str.maketrans(
    {
        "σ": "sigma",
        "π": "pi",
        "√": "sqrt",
        "·": "*",
        "×": "*",
        "½": "1/2",
        "²": "^2",
        "³": "^3",
        "→": "->",
        "∞": "oo",
        "≥": ">=",
        "≤": "<=",
        "●": "o",
        "╱": "/",
        "╲": "\\",
        "─": "-",
        "│": "|",
        "┊": ":",
        "┈": "-",
        "┤": "+",
        "┬": "+",
        "└": "+",
    }
)


def in_ascii(text: str) -> str:
    return re.sub(r"√([\d.]+e-\d+|[\w.]+)", r"sqrt(\1)", text).translate(_SPELLINGS)


def is_unicode(stream: TextIO) -> bool:
    return (stream.encoding or "").lower().startswith("utf")
