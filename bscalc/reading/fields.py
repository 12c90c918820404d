"""The parser for each input, with its range and its rule against guessing a unit."""

import re
from collections.abc import Iterable
from functools import partial

from bscalc.core.errors import InputError
from bscalc.core.option import Side
from bscalc.problem.model import Payment
from bscalc.problem.typed import TypedNumber
from bscalc.problem.unit_warnings import RATE_LIMITS, VOL_LIMITS, Limits
from bscalc.reading.numbers import read_figure, read_number
from bscalc.reading.reader import UNSETTLED, AmbiguousError, Reader
from bscalc.reading.times import read_wait
from bscalc.text.figures import echoed, percent
from bscalc.text.phrases import did_you_mean, find_misspellings, listed, quoted

_LONGEST_PAIR = 200  # of a dividend's time and the next amount


def read_quote(text: str, reader: Reader) -> TypedNumber:
    """Read an option's price: an amount of money, or a percentage of the spot."""
    number = read_figure(text, reader)
    if number.value < 0:
        raise InputError("is negative. Type an amount of 0 or more.")
    return number


def read_amount(text: str, reader: Reader) -> float:
    number = read_quote(text, reader)
    if number.percent:
        raise InputError("is a percentage, but this is an amount of money. Type it as in 41.5.")
    return number.value


def read_spot(text: str, reader: Reader) -> float:
    if read_number(text, reader.conventions.mark).value <= 0:
        raise InputError("must be above 0. Type the price of the underlying, as in 41.")
    return read_amount(text, reader)


def read_annual(text: str, reader: Reader, limits: Limits = RATE_LIMITS) -> TypedNumber:
    """Read a rate, a yield or a vol. A large one with no % sign is doubted or refused."""
    # No rate runs to thousands, so a mark that would make 4.125 into 4125 is in doubt.
    if reader.conventions.mark and reader.conventions.mark not in text.rstrip(".,"):
        reader = reader.with_mark(UNSETTLED)
    number = read_figure(text, reader, percent=reader.conventions.bare == "percent")
    if number.money:
        raise InputError("is an amount of money, but this is a rate a year. Type it as in 8%.")
    if number.percent or reader.conventions.bare or abs(number.value) < limits.doubtful:
        return number
    typed, taken = echoed(number.value), percent(number.value)
    if abs(number.value) >= limits.refused:
        is_usual = abs(number.value / 100) < limits.doubtful  # as a decimal
        decimal = f" or {echoed(number.value / 100)}" if is_usual else ""
        raise AmbiguousError(
            f"has no % sign, so it would mean {taken}. "
            f"Type {typed}%{decimal}; or {taken} if you do mean that.",
            "bare",
        )
    reader.warn(f"is read as {taken}. If you mean {typed}%, type the % sign.")
    return number


def read_rate(text: str, reader: Reader) -> float:
    return read_annual(text, reader).value


def read_vol(text: str, reader: Reader) -> float:
    if read_number(text, ".").value < 0:
        raise InputError("is negative. Type a vol of 0 or more, as in 30% or 0.3.")
    return read_annual(text, reader, VOL_LIMITS).value


def read_variance(text: str, reader: Reader) -> float:
    if read_number(text, ".").value < 0:
        raise InputError("is negative. Type the square of the vol, as in 0.09 for a vol of 30%.")
    return read_annual(text, reader, VOL_LIMITS).value


def read_payments(text: str, reader: Reader) -> tuple[Payment, ...]:
    """Read one or more cash dividends, as in 3@1m 2@2027-02-10."""
    return tuple(
        Payment(
            reader.read_part(read_amount, "amount", amount),
            reader.read_part(read_wait, "time", when),
        )
        for amount, when in split_payments(text)
    )


def split_payments(text: str) -> list[tuple[str, str]]:
    """Return the text of each amount and its time."""
    first, *others = (piece.strip() for piece in text.split("@"))
    amounts, whens = [first], []
    for piece in others[:-1]:
        when, amount = _split_time_from_amount(piece)
        whens.append(when)
        amounts.append(amount)
    whens += others[-1:]
    if not whens or not all(amounts + whens):
        remedy = " A yield goes under --yield." if "%" in text else ""
        raise InputError(
            f"is not AMOUNT@WHEN. Type it as in 3@1m, 2@60d or 0.82@2027-02-10.{remedy}"
        )
    return list(zip(amounts, whens, strict=True))


def _split_time_from_amount(text: str) -> tuple[str, str]:
    """Split what lies between two @ signs. The time may hold spaces, but the amount may not."""
    for pattern in (r"(.*\S)[\s;|]+([^\s;|]+)", r"(.*[a-zA-Z]),(\S+)"):
        if len(text) <= _LONGEST_PAIR and (match := re.fullmatch(pattern, text)):
            return match[1].rstrip(",;|"), match[2]
    return "", ""


SIDE_WORDS: dict[str, Side] = {
    **dict.fromkeys(("c", "call", "calls", "ce"), "call"),
    **dict.fromkeys(("p", "put", "puts", "pe"), "put"),
}


def read_side(text: str, reader: Reader) -> Side:
    if side := SIDE_WORDS.get(text.strip().lower()):
        return side
    raise InputError("is neither call nor put. Type call, put, C or P.")


def read_exercise(text: str, reader: Reader) -> str:
    for word in ("american", "european"):
        if text.strip().lower() in (word, word[0]):
            return word
    raise InputError("is neither American nor European. Type American, European, A or E.")


def read_one_of(choices: Iterable[str], text: str, reader: Reader) -> str:
    """Read one of a fixed set of words, in any case, with - or _ between its parts."""
    choices = list(choices)
    word = text.strip().lower().replace("-", "_")
    if word in choices:
        return word
    near = find_misspellings(word, choices)
    remedy = did_you_mean(near) or f" Choose {listed(choices, 'or')}."
    raise InputError(f"is unknown.{remedy}")


def read_choice(name: str, text: str, choices: Iterable[str]) -> str:
    return Reader().read(partial(read_one_of, choices), name, text)


def read_text(text: str, reader: Reader) -> str:
    return text


def read_count(least: int, most: int, text: str, reader: Reader) -> int:
    digits = text.strip()
    if re.fullmatch(r"[0-9]{1,3}(,[0-9]{3})+", digits):  # a count has no decimal comma
        digits = digits.replace(",", "")
    if not (re.fullmatch("[0-9]{1,12}", digits) and least <= int(digits) <= most):
        raise InputError(f"must be a whole number from {least} to {most}.")
    return int(digits)


def split_pair(flag: str, text: str, keys: Iterable[str], example: str) -> tuple[str, str]:
    """Return the key and the text of the value, for a flag that takes KEY=VALUE."""
    word, _, value = (part.strip() for part in text.partition("="))
    if not value:
        raise InputError(
            f"{flag} {quoted(text)} needs a name, = and a value. Type it as in {flag} {example}."
        )
    return read_choice(f"the {flag} name", word, keys), value
