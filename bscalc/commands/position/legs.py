"""Several options on one underlying, and the underlying itself."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.given.times import Span
from bscalc.given.typed import Typed
from bscalc.reading.dates import is_date
from bscalc.reading.fields import read_amount, read_pairs, read_quote, read_side, read_vol
from bscalc.reading.inputs import INPUTS
from bscalc.reading.numbers import is_number
from bscalc.reading.style import Style
from bscalc.reading.times import read_time
from bscalc.text.phrases import printable, quoted


class Leg(NamedTuple):
    text: str
    quantity: float  # negative if it is sold
    side: Side | None  # None for the underlying
    strike: float = 0.0
    span: Span | None = None  # these three are None where the leg does not have its own
    vol: float | None = None
    paid: Typed | None = None


class Changes(NamedTuple):
    """What --then supposes."""

    years: float  # that pass
    inputs: Mapping[str, float]  # a new spot, vol or rate


def may_be_contracts(legs: Sequence[Leg]) -> bool:
    """Whether there are round lots of shares beside a few options, as in a covered call."""
    shares = [abs(leg.quantity) for leg in legs if not leg.side]
    options = [abs(leg.quantity) for leg in legs if leg.side]
    return bool(shares and options) and max(shares) >= 50 * max(options)


_VERBS = {"buy": 1, "long": 1, "sell": -1, "short": -1}
_UNDERLYING = ("stock", "stocks", "share", "shares", "future", "futures")
_LEG = r"(?P<verb>\S+) (?:(?P<quantity>[^a-z ]+?) ?x? ?)?(?P<kind>[a-z]+)(?: (?P<rest>.*))?"
_CHANGES = ("spot", "days", "vol", "rate")


def read_leg(text: str, style: Style) -> Leg:
    try:
        return style.read(_read_leg, "the leg", text)
    except InputError as error:
        raise InputError(
            f"{error}\nType each leg in quotes, as in "
            '"buy call 40", "sell 2 put 45 3m 25% @1.20" or "buy 100 stock".'
        ) from None


def _read_leg(text: str, style: Style) -> Leg:
    plain = " ".join(text.lower().split())
    match = re.fullmatch(_LEG, re.sub(r" ?@ ?", " @", plain).replace(" %", "%"))
    if plain.split()[0] not in _VERBS:
        raise InputError("does not start with buy or sell.")
    if not match or match["kind"] not in ("call", "calls", "put", "puts", *_UNDERLYING):
        raise InputError("needs call, put or stock after buy or sell and any quantity.")
    quantity = style.read(read_amount, "has the quantity", match["quantity"] or "1")
    if not quantity:
        raise InputError("has a quantity of 0.")
    words = (match["rest"] or "").split()
    paid = _take(words, "price", lambda word: word.startswith("@"))
    leg = Leg(" ".join(text.split()), _VERBS[match["verb"]] * quantity, None)
    if paid:
        leg = leg._replace(paid=style.read(read_quote, "has the price", paid[1:]))
    if match["kind"] in _UNDERLYING:
        if words:
            raise InputError(f"has {quoted(words[0])}, but stock takes only a price, after @.")
        return leg
    if not words:
        raise InputError(f"has no strike after {match['kind']}.")
    strike = style.read(read_amount, "has the strike", words.pop(0))
    vol = _take(words, "vol", lambda word: word.endswith("%"))
    if len(words) == 1 and is_number(words[0]) and not is_date(words[0]):
        raise InputError(
            f"has {words[0]} with no unit. A time needs one, a vol its %, and a price its @."
        )
    return leg._replace(
        side=read_side(match["kind"], style),
        strike=strike,
        span=style.read(read_time, "has the time", " ".join(words)) if words else None,
        vol=style.read(read_vol, "has the vol", vol) if vol else None,
    )


def _take(words: list[str], what: str, is_it: Callable[[str], bool]) -> str | None:
    found = list(filter(is_it, words))
    if len(found) > 1:
        raise InputError(f"has more than one {what}.")
    return words.pop(words.index(found[0])) if found else None


def read_changes(texts: Iterable[str], style: Style) -> Changes:
    """spot=42,days=1,vol=28%. A comma may also be part of a number."""
    pairs = [pair for text in texts for pair in re.split(r"[,\s]+(?=[A-Za-z_]+\s*=)", text)]
    values: dict[str, Any] = {}
    for key, text in read_pairs("--then", pairs, _CHANGES, "spot=42,days=1,vol=28%").items():
        if text.startswith("+") and key != "days":
            raise InputError(
                f"--then {key}={printable(text)} looks like a change. Give the new {key} itself."
            )
        values[key] = style.read(INPUTS[key].parser, f"--then {key}", text)
    span = values.pop("days", None)
    return Changes(span.years if span else 0.0, values)
