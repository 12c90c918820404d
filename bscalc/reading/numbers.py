"""Numbers as people type them: 41, .3, 3e-1, 30 %, $41, 4,025.00, 4.025,00, 1,25."""

import re
from functools import cache
from math import isfinite

from bscalc.core.errors import InputError
from bscalc.problem.typed import TypedNumber
from bscalc.reading.reader import UNSETTLED, AmbiguousError, Reader

AMBIGUOUS = "is ambiguous"  # `batch` finds these words in the errors that it has stored
MINUS_SIGNS = str.maketrans("−–‐‑", "----")
_CURRENCY = "[$€£¥₹₩₽₺₪฿]"
_DIGITS = r"[.,]?\d(?:[\d.,]|[\s'’]\d)*"
_NUMBER = (
    rf"(?P<sign>[-+]?)(?:(?P<before>{_CURRENCY})\s*(?P<inner_sign>-?))?"
    rf"(?P<digits>{_DIGITS})(?:[eE](?P<exponent>[-+]?\d{{1,4}}))?"
    rf"\s*(?P<after>%|{_CURRENCY})?"
)
# Groups of three, or India's twos and then a three, with one separator throughout.
_GROUPED = r"[1-9]\d{0,2}(\D)\d{3}(?:\1\d{3})*|[1-9]\d?(\D)(?:\d\d\2)+\d{3}"
_LONGEST = 400  # more than any float needs; matching a megabyte of digits would take memory
_TWO_WAYS = r"[1-9]\d{0,2}[.,]\d{3}"


def read_number(text: str, mark: str | None = None, *, percent: bool = False) -> TypedNumber:
    """Read a number. `mark` settles 1,250 and 1.250; `percent` implies a % sign."""
    match = _match(text)
    if not match or (match["sign"] and match["inner_sign"]) or (match["before"] and match["after"]):
        raise InputError("is not a number. Type digits, as in 41 or 0.25.")
    sign = match["sign"] or match["inner_sign"] or ""
    whole, fraction = _split(match["digits"], mark)
    percent = percent or match["after"] == "%"
    # Moving the exponent, not dividing, makes 8.2% the very same float as 0.082.
    exponent = int(match["exponent"] or 0) - 2 * percent
    value = float(f"{sign}{whole}.{fraction}e{exponent}")
    if not isfinite(value):
        raise InputError("is too large to work with. Check its size.")
    money = bool(match["before"]) or match["after"] not in (None, "%")
    return TypedNumber(value + 0.0, max(len(fraction) - exponent, -300), percent, money)


def read_figure(text: str, reader: Reader, *, percent: bool = False) -> TypedNumber:
    """Read a number under the reader's decimal mark. A comma at its start may be a list's."""
    number = read_number(text, reader.conventions.mark, percent=percent)
    if "," in text and re.match(r"\D*,", text):
        typed, taken, without = (text.strip().replace(",", mark) for mark in (",", "0.", ""))
        reader.warn(
            f"starts with a comma, so {typed} is read as {taken}. "
            f"If {without} is meant, leave out the comma."
        )
    return number


def is_number(text: str) -> bool:
    """Say whether the text has the shape of a number, in any convention."""
    return _match(text) is not None


def detect_mark(text: str) -> str | None:
    """Return the decimal mark that a number shows, UNSETTLED if it could be either, or None.

    A mark with no digit on one side may be only punctuation, so it shows nothing.
    """
    match = _match(text)
    if not match or match["digits"].startswith((".", ",")):
        return None
    digits = match["digits"].rstrip(".,")
    if re.fullmatch(_TWO_WAYS, digits):
        return UNSETTLED
    try:
        _split(digits, None)
    except InputError:
        return None
    last = _last_mark(digits)
    return last if not last or digits.count(last) == 1 else {".": ",", ",": "."}[last]


def has_decimal_comma(text: str) -> bool:
    """Say whether the text is a number that would have one, among decimal commas."""
    match = _match(text)
    if not match or _last_mark(match["digits"]) != ",":
        return False
    try:
        _, fraction = _split(match["digits"], ",")
    except InputError:
        return False
    return bool(fraction)


def with_point(text: str, mark: str | None) -> str:
    """Write each number of a value again, with a point where `read_number` finds its fraction.

    No other dot or comma is left in it. The value must be one that was read under that `mark`.
    """

    def respell(match: re.Match[str]) -> str:
        _, fraction = _split(match[0], mark)
        whole = re.sub("[.,]", "", match[0]).removesuffix(fraction)
        return f"{whole}.{fraction}" if fraction else whole

    return re.sub(_DIGITS, respell, text)


@cache
def _pattern(is_ascii: bool) -> re.Pattern[str]:
    """Signs beyond ASCII make it slow to compile, which a one-off command would feel."""
    return re.compile(_NUMBER.encode("ascii", "ignore").decode() if is_ascii else _NUMBER)


def _match(text: str) -> re.Match[str] | None:
    text = text.strip()
    if len(text) > _LONGEST:
        return None
    return _pattern(text.isascii()).fullmatch(text.translate(MINUS_SIGNS))


def _last_mark(digits: str) -> str | None:
    position = max(digits.rfind("."), digits.rfind(","))
    return digits[position] if position >= 0 else None


def _split(digits: str, mark: str | None) -> tuple[str, str]:
    """Return the digits before and after the decimal mark. UNSETTLED is a mark in doubt."""
    has_a_stray = digits.endswith(",") or (mark and digits.endswith("."))
    if has_a_stray and re.fullmatch(_TWO_WAYS, digits[:-1]):  # it must not make 1.085 into 1085
        digits = digits[:-1]
    last = _last_mark(digits)
    if len(digits) > 4 and mark != last and re.fullmatch(_TWO_WAYS, digits):
        thousands = digits[:-4] + digits[-3:]
        if mark in (".", ","):
            return thousands, ""
        if mark or last == ",":
            decimal = f"{digits[:-4]}.{digits[-3:]}".rstrip("0").rstrip(".")
            if mark and re.fullmatch(_TWO_WAYS, decimal):  # which would be in doubt in its turn
                decimal += "0"
            raise AmbiguousError(f"{AMBIGUOUS}. Type {thousands} or {decimal}.", "mark")
    whole, fraction = digits.split(last) if last and digits.count(last) == 1 else (digits, "")
    if whole and not whole.isdigit() and re.fullmatch(_GROUPED, whole):
        whole = re.sub(r"\D", "", whole)
    if not (whole + fraction).isdigit():
        raise InputError("has its separators in odd places. Type plain digits, as in 4025.5.")
    return whole, fraction
