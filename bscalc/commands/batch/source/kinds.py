"""Every kind of column: the inputs that have one, and what only a table can hold."""

from bscalc.commands.batch.source.symbols import read_contract
from bscalc.core.errors import InputError
from bscalc.given.problem import Payment
from bscalc.given.times import Span
from bscalc.reading.dates import is_date, read_moment
from bscalc.reading.fields import read_payments, read_quote
from bscalc.reading.inputs import INPUTS, Input
from bscalc.reading.numbers import is_number, read_number
from bscalc.reading.style import Style
from bscalc.reading.times import read_time


def _read_term(text: str, style: Style) -> Span:
    if is_date(text):  # under a name like "time", more likely the time of the trade
        raise InputError("is a date. If the column holds expiry dates, add --col expiry=NAME.")
    return read_time(text, style)


def _read_dividends(text: str, style: Style) -> tuple[Payment, ...] | None:
    if not is_number(text):
        return read_payments(text, style)
    if read_number(text, ".").value:
        raise InputError(
            "has no time. Type it as in 3@1m; or, if the column is a yield, add --col yield=NAME."
        )
    return None


_ROWS = (
    *(each for each in INPUTS.values() if (each.names, each.spare_names) != (None, None)),
    INPUTS["divs"]._replace(parser=_read_dividends),
    INPUTS["on"]._replace(parser=read_moment),
    Input(
        "term",
        _read_term,
        (),
        "tenor ttm tte timetoexpiry timetoexpiration timetomaturity time?",
        gives="time",
    ),
    Input("bid", read_quote, (), "bidprice bestbid", "bidpx bestbidprice"),
    Input("ask", read_quote, (), "askprice bestask offer bestoffer", "askpx bestaskprice"),
    Input(
        "last",
        read_quote,
        (),
        "lastprice lastsale lasttradeprice lasttradedprice ltp lasttrade?",
        "settle settleprice settlementprice",
    ),
    Input(
        "symbol",
        read_contract,
        (),
        "symbol? contractsymbol? optionsymbol? occ? occsymbol? contractname? contract?",
        "instrumentname? instrument? ticker? optionticker? osi?",
    ),
)
KINDS = {each.key: each for each in _ROWS}
QUOTE_KEYS = ("price", "bid", "ask", "last")
TIME_KEYS = [key for key, each in KINDS.items() if each.slot == "time"]
LIMITS = {key: each.limits for key, each in KINDS.items() if each.limits}
# The columns whose cells may be plain numbers. A price also keeps the digits it was typed with.
NUMERIC_KEYS = ("spot", "strike", *LIMITS, *(key for key, each in KINDS.items() if each.unit))
