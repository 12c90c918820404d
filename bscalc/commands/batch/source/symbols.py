"""Contract symbols, which hold a side, an expiry and a strike."""

import re
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.reading.dates import read_date
from bscalc.reading.fields import read_side
from bscalc.reading.reader import Conventions, Reader

_ROOT = r"\d?[A-Z][A-Z0-9.]{0,5} *"  # a FLEX option's starts with a digit
_DATE_AND_SIDE = r"(?P<date>\d{6})(?P<side>[CP])"
_OCC = rf"(?:O:|[.-])?{_ROOT}{_DATE_AND_SIDE}(?P<thousandths>\d{{8}})"
# Without the broker's sign in front, C35000 could as well be in thousandths, so it is not read.
_SHORT = rf"[.-]{_ROOT}{_DATE_AND_SIDE}(?P<strike>\d{{1,6}}(?:\.\d{{1,3}})?)"
_COIN = (
    r"[A-Z][A-Z_-]{1,15}-(?P<date>\d\d?[A-Z]{3}\d\d|\d{6})"
    r"-(?P<strike>\d{1,9}(?:[.D]\d+)?)-(?P<side>[CP])(?:-[A-Z]{3,5})?"  # as in -USDT
)
# Brokers and terminals write these with the month first, wherever they are.
_SPACED = r"[A-Z$/][A-Z0-9./]{0,9}(?: [A-Z]{2})? +(?P<date>\d\d?/\d\d?/(?:\d\d){1,2}) +"
_STRIKE = r"(?P<strike>\d{0,6}\.?\d+)"
_FORMS = {
    _OCC: "listed",
    _SHORT: "listed",
    _COIN: "coin",
    rf"{_SPACED}{_STRIKE} +(?P<side>[CP]|CALL|PUT)": "spaced",
    rf"{_SPACED}(?P<side>[CP]){_STRIKE}(?: EQUITY| INDEX)?": "spaced",
}
_COINS_EXPIRE = "T08:00Z"
_MONTH_FIRST = Reader(Conventions(on=None, date_order="mdy"))


class Contract(NamedTuple):
    type: Side
    expiry: str  # a date, left as text since a row may have its time from elsewhere
    strike: float
    root: str  # the underlying's name
    form: str  # coin; or else a listed option, which on a stock is American


def read_contract(text: str, reader: Reader) -> Contract:
    for pattern, form in _FORMS.items():
        if match := re.fullmatch(pattern, text.upper()):
            parts, date = match.groupdict(), match["date"]
            strike = (
                float(parts["strike"].replace("D", "."))
                if "strike" in parts
                else int(parts["thousandths"]) / 1000
            )
            day = read_date(f"20{date}" if date.isdigit() else date, _MONTH_FIRST)
            expiry = f"{day}{_COINS_EXPIRE if form == 'coin' else ''}"
            root = next(iter(re.findall("[A-Z]+", match[0].removeprefix("O:"))), "")
            return Contract(read_side(parts["side"], reader), expiry, strike, root, form)
    raise InputError(
        "is not an option's symbol. Type it as in XYZ270319C00040000, .XYZ270319C40, "
        "XYZ 03/19/2027 40.00 C or BTC-19MAR27-50000-C."
    )
