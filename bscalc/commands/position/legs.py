"""The legs of a position, in words: sell 2 call 45 3m 25% @1.20. And the changes of --then."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from bscalc.core.errors import InputError
from bscalc.core.option import SIDES, Side
from bscalc.problem.model import Problem
from bscalc.problem.times import Span
from bscalc.problem.typed import TypedNumber
from bscalc.reading.dates import is_date
from bscalc.reading.fields import read_amount, read_pairs, read_quote, read_vol
from bscalc.reading.inputs import INPUTS
from bscalc.reading.numbers import MINUS_SIGNS, is_number
from bscalc.reading.reader import Reader
from bscalc.reading.times import read_time
from bscalc.text.phrases import printable, quoted

_VERBS = {"buy": 1, "long": 1, "sell": -1, "short": -1, "+": 1, "-": -1}
_KINDS = {
    **{word: word.rstrip("s") for word in ("call", "calls", "put", "puts", "stock", "stocks")},
    **dict.fromkeys(("share", "shares"), "stock"),
    **dict.fromkeys(("future", "futures"), "futures"),
}
_LEG = r"(?P<verb>[-+]|[a-z]+ ) ?(?P<numbers>[^a-z]*?) ?x? ?(?P<kind>[a-z]+)(?: (?P<rest>.*))?"
_CHANGES = ("spot", "days", "vol", "rate")


class Leg(NamedTuple):
    text: str
    quantity: float  # as typed, and negative if it is sold
    kind: str  # call, put, stock or futures
    strike: float = 0.0
    span: Span | None = None  # these three are None where the leg does not have its own
    vol: float | None = None
    price: TypedNumber | None = None

    @property
    def side(self) -> Side | None:
        return "call" if self.kind == "call" else "put" if self.kind == "put" else None


class Changes(NamedTuple):
    """What --then supposes."""

    years: float  # that pass
    inputs: Mapping[str, float]  # a new spot, vol or rate

    def applied_to(self, problem: Problem) -> Problem:
        """The problem with the new inputs, at the same time as it was."""
        for key, value in self.inputs.items():
            problem = problem.changed(key, value)
        return problem


def read_leg(text: str, reader: Reader) -> Leg:
    try:
        return reader.read(_read_leg, "the leg", text)
    except InputError as error:
        raise InputError(
            f"{error}\nType each leg in quotes, as in "
            '"buy call 40", "sell 2 put 45 3m 25% @1.20" or "buy 100 stock".'
        ) from None


def _read_leg(text: str, reader: Reader) -> Leg:
    plain = " ".join(text.lower().translate(MINUS_SIGNS).split())
    match = re.fullmatch(_LEG, re.sub(r" ?@ ?| at ", " @", plain).replace(" %", "%"))
    verb = plain[0] if plain[0] in _VERBS else plain.split()[0]
    if verb not in _VERBS:
        raise InputError("does not start with buy or sell, or with a quantity that has its sign.")
    if not match or match["kind"] not in _KINDS:
        raise InputError(
            "needs call, put or stock (or futures) after buy or sell and any quantity."
        )
    kind, numbers, words = (
        _KINDS[match["kind"]],
        match["numbers"].split(),
        (match["rest"] or "").split(),
    )
    if kind in SIDES and numbers and not (words and is_number(words[0]) and not is_date(words[0])):
        start = [verb, *numbers[:-1]] if verb.isalpha() else [verb + ("".join(numbers[:-1]) or "1")]
        meant = " ".join([*start, kind, numbers[-1], *words])
        raise InputError(f'has no strike after {kind}. If that is {numbers[-1]}, type "{meant}".')
    quantity = reader.read_part(read_amount, "quantity", match["numbers"] or "1")
    if not quantity:
        raise InputError("has a quantity of 0.")
    leg = Leg(" ".join(text.split()), _VERBS[verb] * quantity, kind)
    if price := _take(words, "price", lambda word: word.startswith("@")):
        leg = leg._replace(price=reader.read_part(read_quote, "price", price[1:]))
    if not leg.side:
        if words:
            raise InputError(f"has {quoted(words[0])}, but {kind} takes only a price, after @.")
        return leg
    if not words:
        raise InputError(f"has no strike after {kind}.")
    strike = reader.read_part(read_amount, "strike", words.pop(0))
    vol = _take(words, "vol", lambda word: word.endswith("%"))
    if len(words) == 1 and is_number(words[0]) and not is_date(words[0]):
        raise InputError(
            f"has {words[0]} with no unit. A time needs one, a vol its %, and a price its @."
        )
    return leg._replace(
        strike=strike,
        span=reader.read_part(read_time, "time", " ".join(words)) if words else None,
        vol=reader.read_part(read_vol, "vol", vol) if vol else None,
    )


def _take(words: list[str], what: str, is_it: Callable[[str], bool]) -> str | None:
    found = list(filter(is_it, words))
    if len(found) > 1:
        raise InputError(f"has more than one {what}.")
    return words.pop(words.index(found[0])) if found else None


def read_changes(texts: Iterable[str], reader: Reader) -> Changes:
    """spot=42,days=1,vol=28%. A comma may also be part of a number."""
    pairs = [pair for text in texts for pair in re.split(r"[,\s]+(?=[A-Za-z_]+\s*=)", text)]
    values: dict[str, Any] = {}
    for key, text in read_pairs("--then", pairs, _CHANGES, "spot=42,days=1,vol=28%").items():
        if text.startswith("+") and key != "days":
            raise InputError(
                f"--then {key}={printable(text)} looks like a change. Give the new {key} itself."
            )
        values[key] = reader.read(INPUTS[key].parser, f"--then {key}", text)
    span = values.pop("days", None)
    return Changes(span.years if span else 0.0, values)
