"""The legs of a position, in words: sell 2 call 45 3m 25% @1.20."""

import re
from collections.abc import Callable
from typing import NamedTuple, NoReturn

from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.problem.times import Span
from bscalc.problem.typed import TypedNumber
from bscalc.reading.dates import is_date
from bscalc.reading.fields import read_amount, read_quote, read_vol
from bscalc.reading.numbers import MINUS_SIGNS, is_number
from bscalc.reading.reader import Reader
from bscalc.reading.times import read_time
from bscalc.text.phrases import quoted

_VERBS = {
    **dict.fromkeys(("buy", "long", "bto", "+"), 1),
    **dict.fromkeys(("sell", "short", "write", "sto", "-"), -1),
}
_KINDS = {
    **{word: word.rstrip("s") for word in ("call", "calls", "put", "puts", "stock", "stocks")},
    **dict.fromkeys(("share", "shares"), "stock"),
    **dict.fromkeys(("future", "futures"), "futures"),
}
_LEG = r"(?P<verb>[-+]|[a-z]+ ) ?(?P<numbers>[^a-z]*?) ?x? ?(?P<kind>[a-z]+)(?: (?P<rest>.*))?"


class Leg(NamedTuple):
    text: str
    quantity: float  # as typed, and negative if it is sold
    kind: str  # call, put, stock or futures
    strike: float = 0.0
    span: Span | None = None  # these three are None where the leg does not have its own
    vol: float | None = None
    price: TypedNumber | None = None
    has_quantity: bool = True  # whether one was typed

    @property
    def side(self) -> Side | None:
        return "call" if self.kind == "call" else "put" if self.kind == "put" else None


def read_leg(reader: Reader, text: str) -> Leg:
    try:
        return reader.read(_read_leg, "the leg", text)
    except InputError as error:
        raise InputError(
            f"{error}\nType each leg in quotes, as in "
            '"buy call 40", "sell 2 put 45 3m 25% @1.20" or "buy 100 stock".'
        ) from None


def _read_leg(text: str, reader: Reader) -> Leg:
    plain = " ".join(text.lower().translate(MINUS_SIGNS).split())
    match = re.fullmatch(_LEG, re.sub(r" ?@ ?| at | for ", " @", plain).replace(" %", "%"))
    verb = plain[0] if plain[0] in _VERBS else plain.split()[0]
    if verb not in _VERBS:
        raise InputError("does not start with buy or sell, or with a quantity that has its sign.")
    if not match or match["kind"] not in _KINDS:
        raise InputError(
            "needs call, put or stock (or futures) after buy or sell and any quantity."
        )
    kind, words = _KINDS[match["kind"]], (match["rest"] or "").split()
    numbers = match["numbers"].split()
    if kind in SIDES and numbers and not (words and _is_bare(words[0])):
        _suggest_strike_last(verb, numbers, kind, words)
    quantity = reader.read_part(read_amount, "quantity", match["numbers"] or "1")
    if not quantity:
        raise InputError("has a quantity of 0.")
    leg = Leg(" ".join(text.split()), _VERBS[verb] * quantity, kind, has_quantity=bool(numbers))
    if price := _take(words, "price", lambda word: word.startswith("@")):
        leg = leg._replace(price=reader.read_part(read_quote, "price", price[1:]))
    if leg.side:
        return _read_terms(leg, words, reader)
    if words:
        raise InputError(f"has {quoted(words[0])}, but {kind} takes only a price, after @.")
    return leg


def _is_bare(word: str) -> bool:
    return is_number(word) and not is_date(word)


def _suggest_strike_last(verb: str, numbers: list[str], kind: str, words: list[str]) -> NoReturn:
    """Refuse "buy 2 40 call", in which the last number before the kind is likely the strike."""
    *quantity, strike = numbers
    start = [verb, *quantity] if verb.isalpha() else [verb + ("".join(quantity) or "1")]
    meant = " ".join([*start, kind, strike, *words])
    raise InputError(f'has no strike after {kind}. If that is {strike}, type "{meant}".')


def _read_terms(leg: Leg, words: list[str], reader: Reader) -> Leg:
    """Read an option's strike, and then any time and vol of its own."""
    if not words:
        raise InputError(f"has no strike after {leg.kind}.")
    strike = reader.read_part(read_amount, "strike", words.pop(0))
    vol = _take(words, "vol", lambda word: word.endswith("%"))
    if len(words) == 1 and _is_bare(words[0]):
        raise InputError(
            f"has {words[0]} with no unit. A time needs one, a vol its %, and a price its @."
        )
    return leg._replace(
        strike=strike,
        span=reader.read_part(read_time, "time", " ".join(words)) if words else None,
        vol=reader.read_part(read_vol, "vol", vol) if vol else None,
    )


def _take(words: list[str], what: str, is_it: Callable[[str], bool]) -> str | None:
    """Remove the one word of some kind from the list, and return it."""
    found = list(filter(is_it, words))
    if len(found) > 1:
        raise InputError(f"has more than one {what}.")
    return words.pop(words.index(found[0])) if found else None
