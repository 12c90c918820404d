"""Every kind of column: the inputs that have one, and what only a table can hold."""

import re
from functools import partial

from bscalc.commands.batch.source.symbols import read_contract
from bscalc.core.errors import InputError
from bscalc.core.option import Side, other_side
from bscalc.problem.model import Payment
from bscalc.problem.times import Span
from bscalc.reading.dates import is_date, read_moment
from bscalc.reading.descriptions import read_description
from bscalc.reading.fields import SIDE_WORDS, read_payments, read_quote, read_side
from bscalc.reading.inputs import INPUTS, Input
from bscalc.reading.numbers import is_number, read_number
from bscalc.reading.reader import Reader
from bscalc.reading.times import read_time


def _read_term(text: str, reader: Reader) -> Span:
    if is_date(text):  # under a name like "time", more likely the time of the trade
        raise InputError("is a date. If the column holds expiry dates, use --col expiry=NAME.")
    return read_time(text, reader)


def _read_dividends(text: str, reader: Reader) -> tuple[Payment, ...] | None:
    if not is_number(text):
        return read_payments(text, reader)
    if read_number(text, ".").value:
        raise InputError(
            "has no time. Type it as in 3@1m; or, if the column is a yield, use --col yield=NAME."
        )
    return None


# In Chinese, German, French, Spanish and Portuguese, without accents or the word for "option".
_OTHER_WORDS: dict[Side, str] = {
    "call": "认购 認購 看涨 看漲 买权 買權 购 購 kauf kaufoption achat compra",
    "put": "认沽 認沽 看跌 卖权 賣權 沽 verkauf verkaufsoption verkaufoption vente venta venda",
}
_TRADES = ("kauf", "verkauf", "achat", "vente", "compra", "venta", "venda")
_OPTION_OF = r"^(?:option|opci[oó]n|op[cç][aã]o)\w* (?:de |d['’])|期权$|期權$|(?<=option)en$"


def _read_type(text: str, reader: Reader) -> Side:
    """Read a cell that holds just one of the words call and put, here or in another language."""
    plain = text.strip().lower()
    for side, words in _OTHER_WORDS.items():
        if re.sub(_OPTION_OF, "", plain) in words.split():
            if plain in _TRADES:
                reader.warn(f"is read as a {side}, but could mean buy or sell. Check it.")
            return side
    named = {SIDE_WORDS[each] for each in re.findall(r"(?<![a-z])(?:calls?|puts?)(?![a-z])", plain)}
    side = named.pop() if len(named) == 1 else read_side(text, reader)
    refusal, style, others = read_description(text)
    if not refusal and any(SIDE_WORDS.get(word) != side for word in others):
        kind = f"{style.title()} {side}" if style else side
        reader.warn(f"has words that bscalc does not use. It is taken as one plain {kind}.")
    return side


SIDE_SWITCHES: dict[str, Side] = {"is_call": "call", "is_put": "put"}


def _read_switch(side: Side, text: str, reader: Reader) -> Side:
    """Read a cell that says whether the option is of this side."""
    if text.lower() in ("1", "1.0", "true"):
        return side
    if text.lower() in ("0", "0.0", "false"):
        return other_side(side)
    raise InputError("is not 1, 0, true or false.")


_ROWS = (
    *(each for each in INPUTS.values() if (each.names, each.spare_names) != (None, None)),
    INPUTS["type"]._replace(parser=_read_type),
    *(
        Input(key, partial(_read_switch, side), (), "", gives="type")
        for key, side in SIDE_SWITCHES.items()
    ),
    INPUTS["divs"]._replace(parser=_read_dividends),
    INPUTS["on"]._replace(parser=read_moment),
    INPUTS["term"]._replace(parser=_read_term),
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
NUMERIC_KEYS = (
    "spot",
    "forward",
    "strike",
    *LIMITS,
    *(key for key, each in KINDS.items() if each.unit),
)
