"""Contract symbols, which hold a side, an expiry and a strike."""

import re
from typing import NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.reading.dates import read_date
from bscalc.reading.fields import read_side
from bscalc.reading.style import Style

_ROOT = r"\d?[A-Z][A-Z0-9.]{0,5} *"  # a FLEX option's starts with a digit
_DATE_AND_SIDE = r"(?P<date>\d{6})(?P<side>[CP])"
_OCC = rf"(?:O:|[.-])?{_ROOT}{_DATE_AND_SIDE}(?P<thousandths>\d{{8}})"
# Without the broker's sign in front, C35000 could as well be in thousandths, so it is not read.
_SHORT = rf"[.-]{_ROOT}{_DATE_AND_SIDE}(?P<strike>\d{{1,6}}(?:\.\d{{1,3}})?)"
_COIN = (
    r"[A-Z][A-Z_-]{1,15}-(?P<date>\d\d?[A-Z]{3}\d\d|\d{6})"
    r"-(?P<strike>\d{1,9}(?:\.\d+)?)-(?P<side>[CP])"
)


class Contract(NamedTuple):
    type: Side
    expiry: str  # a date, left as text since a row may have its time from elsewhere
    strike: float
    is_listed: bool  # by the OCC, whose options on stocks are American


def read_contract(text: str, style: Style) -> Contract:
    for form in (_OCC, _SHORT, _COIN):
        if match := re.fullmatch(form, text.upper()):
            parts = match.groupdict()
            strike = (
                float(parts["strike"]) if "strike" in parts else int(parts["thousandths"]) / 1000
            )
            day = read_date(
                f"20{parts['date']}" if parts["date"].isdigit() else parts["date"], style
            )
            return Contract(read_side(parts["side"], style), str(day), strike, form is not _COIN)
    raise InputError(
        "is not an option's symbol. "
        "Type it as in XYZ270319C00040000, .XYZ270319C40 or BTC-19MAR27-50000-C."
    )
