"""The parser for each input, with its range and its rule against guessing a unit."""

import re
from collections.abc import Iterable
from functools import partial

from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.given.doubts import RATE_LIMITS, VOL_LIMITS, Limits
from bscalc.given.problem import Payment
from bscalc.given.typed import Typed
from bscalc.reading.numbers import read_number
from bscalc.reading.style import UNSETTLED, AmbiguousError, Style
from bscalc.reading.times import read_wait
from bscalc.text.figures import echoed, percent
from bscalc.text.phrases import did_you_mean, listed, misspelt, quoted


def read_quote(text: str, style: Style) -> Typed:
    """An option's price: an amount of money, or a percentage of the spot."""
    number = read_number(text, style.mark)
    if number.value < 0:
        raise InputError("is negative. Type an amount of 0 or more.")
    return number


def read_amount(text: str, style: Style) -> float:
    number = read_quote(text, style)
    if number.percent:
        raise InputError("is a percentage, but this is an amount of money. Type it as in 41.5.")
    return number.value


def read_spot(text: str, style: Style) -> float:
    if read_number(text, style.mark).value <= 0:
        raise InputError("must be above 0. Type the price of the underlying, as in 41.")
    return read_amount(text, style)


def read_annual(text: str, style: Style, limits: Limits = RATE_LIMITS) -> Typed:
    """A rate, yield or vol."""
    # No rate runs to thousands, so a mark that would make 4.125 into 4125 is in doubt.
    mark = style.mark if not style.mark or style.mark in text else UNSETTLED
    number = read_number(text, mark, percent=style.bare == "percent")
    if number.money:
        raise InputError("is an amount of money, but this is a rate a year. Type it as in 8%.")
    if number.percent or style.bare or abs(number.value) < limits.doubtful:
        return number
    typed, taken = echoed(number.value), percent(number.value)
    if abs(number.value) >= limits.refused:
        raise AmbiguousError(
            f"has no % sign, so it would mean {taken}. "
            f"Type {typed}% or {echoed(number.value / 100)}; or {taken} if you do mean that.",
            "bare",
        )
    style.warnings.append(f"is read as {taken}. If you mean {typed}%, type the % sign.")
    return number


def read_rate(text: str, style: Style) -> float:
    return read_annual(text, style).value


def read_vol(text: str, style: Style) -> float:
    if read_number(text, ".").value < 0:
        raise InputError("is negative. Type a vol of 0 or more, as in 30% or 0.3.")
    return read_annual(text, style, VOL_LIMITS).value


def read_variance(text: str, style: Style) -> float:
    if read_number(text, ".").value < 0:
        raise InputError("is negative. Type the square of the vol, as in 0.09 for a vol of 30%.")
    return read_annual(text, style, VOL_LIMITS).value


def read_payments(text: str, style: Style) -> tuple[Payment, ...]:
    """One or more cash dividends: 3@1m 2@2027-02-10."""
    return tuple(
        Payment(
            style.read_part(read_amount, "amount", amount),
            style.read_part(read_wait, "time", when),
        )
        for amount, when in split_payments(text)
    )


def split_payments(text: str) -> list[tuple[str, str]]:
    """The text of each amount and time. A time may hold spaces, so each ends at the next amount."""
    pieces = [piece.strip() for piece in text.split("@")]
    amounts, whens = pieces[:1], []
    for piece in pieces[1:-1]:
        gap = re.fullmatch(r"(.*\S)[\s;|]+([^\s;|]+)|(.*[a-zA-Z]),(\S+)", piece[:200])
        whens.append((gap[1] or gap[3]).rstrip(",;|") if gap else "")
        amounts.append((gap[2] or gap[4]) if gap else "")
    whens += pieces[1:][-1:]
    if not whens or not all(amounts + whens):
        raise InputError(
            "is not AMOUNT@WHEN. Type it as in 3@1m, 2@60d or 0.82@2027-02-10."
            + " A yield goes under --yield." * ("%" in text)
        )
    return list(zip(amounts, whens, strict=True))


SIDE_WORDS: dict[str, Side] = {
    **dict.fromkeys(("c", "call", "calls", "ce"), "call"),
    **dict.fromkeys(("p", "put", "puts", "pe"), "put"),
}


def read_side(text: str, style: Style) -> Side:
    if side := SIDE_WORDS.get(text.strip().lower()):
        return side
    raise InputError("is neither call nor put. Type call, put, C or P.")


def read_exercise(text: str, style: Style) -> str:
    for word in ("american", "european"):
        if text.strip().lower() in (word, word[0]):
            return word
    raise InputError("is neither American nor European. Type American, European, A or E.")


def one_of(choices: Iterable[str], text: str, style: Style) -> str:
    """One of a fixed set of words, in any case, with - or _ between its parts."""
    choices = list(choices)
    word = text.strip().lower().replace("-", "_")
    if word in choices:
        return word
    guess = did_you_mean(misspelt(word, choices))
    raise InputError(f"is unknown.{guess} Choose {listed(choices, 'or')}.")


def read_choice(name: str, text: str, choices: Iterable[str]) -> str:
    return Style().read(partial(one_of, choices), name, text)


def read_count(name: str, text: str, least: int, most: int) -> int:
    digits = text.strip()
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", digits):  # a count has no decimal comma
        digits = digits.replace(",", "")
    if not (re.fullmatch("[0-9]{1,12}", digits) and least <= int(digits) <= most):
        raise InputError(f"{name} {quoted(text)} must be a whole number from {least} to {most}.")
    return int(digits)


def read_pairs(
    name: str, texts: Iterable[str], keys: Iterable[str], example: str, shape: str = "INPUT=VALUE"
) -> dict[str, str]:
    """The texts of a flag that takes INPUT=VALUE, by input."""
    pairs: dict[str, str] = {}
    for text in texts:
        word, _, value = (part.strip() for part in text.partition("="))
        if not value:
            raise InputError(
                f"{name} {quoted(text)} is not {shape}. Type it as in {name} {example}."
            )
        key = read_choice(f"the {name} {shape.split('=')[0].lower()}", word, keys)
        if pairs.setdefault(key, value) != value:
            raise InputError(f"{name} {key} is given twice. Keep one.")
    return pairs
