"""A student's answer: 6.2, delta=0.65, iv=30%, N(d1)=0.6454."""

import re
from collections.abc import Collection
from functools import partial

from bscalc.core.errors import InputError
from bscalc.core.option import SIDES
from bscalc.problem.typed import Answer, TypedNumber
from bscalc.problem.unit_warnings import VOL_LIMITS
from bscalc.reading.fields import read_annual, read_choice
from bscalc.reading.numbers import MINUS_SIGNS, is_number, read_number
from bscalc.reading.reader import Reader
from bscalc.text.phrases import quoted

_IN_MONEY = ("price", "forward", "pv_strike", "prepaid_forward", "european", "bond", *SIDES)


def read_answer(default_key: str, keys: Collection[str], reader: Reader, text: str) -> Answer:
    name, equals, number = (part.strip() for part in text.rpartition("="))
    key = _read_key(name, keys) if equals else default_key
    flag = f"--check {key}" if equals else "--check"
    if number and not is_number(number):
        raise InputError(
            f"{flag} {quoted(number)} is not a number. "
            "Type your answer as in --check 6.2 or --check delta=0.65."
        )
    return Answer(key, reader.read(partial(read_result, key), flag, number), number)


def _read_key(name: str, keys: Collection[str]) -> str:
    """N(d1) may be typed as nd1, and N(-d1) as n-d1, which need no quotes in a shell."""
    area = re.fullmatch(r"n\(?(-?d[12])\)?", name.lower().translate(MINUS_SIGNS).replace(" ", ""))
    if area and f"N({area[1]})" in keys:
        return f"N({area[1]})"
    return read_choice("the --check quantity", "iv" if name.lower() == "vol" else name, keys)


def read_result(key: str, text: str, reader: Reader) -> TypedNumber:
    """Read a value of one result, in the unit in which it is shown."""
    if key == "iv":
        return read_annual(text, reader, VOL_LIMITS)
    if key == "price_pct":  # already a percentage
        return read_number(text.removesuffix("%"))
    number = read_number(text)
    if number.percent and key in _IN_MONEY:
        raise InputError(f"is a percentage, but the {key} is an amount of money. Leave out the %.")
    return number
