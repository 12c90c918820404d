"""A student's answer: 6.2, delta=0.65, iv=30%."""

from functools import partial

from bscalc.core.errors import InputError
from bscalc.given.doubts import VOL_LIMITS
from bscalc.given.typed import Answer, Typed
from bscalc.reading.fields import read_annual, read_choice
from bscalc.reading.numbers import is_number, read_number
from bscalc.reading.style import Style
from bscalc.results.quantities import QUANTITIES

_IN_MONEY = ("price", "forward")


def read_answer(text: str, default_key: str, style: Style) -> Answer:
    name, equals, number = (part.strip() for part in text.rpartition("="))
    name = "iv" if name.lower() == "vol" else name
    key = read_choice("the --check quantity", name, QUANTITIES) if equals else default_key
    parser = partial(_read_value, key)
    return Answer(
        key, style.read(parser, f"--check {key}" if equals else "--check", number), number
    )


def _read_value(key: str, text: str, style: Style) -> Typed:
    if not is_number(text):
        raise InputError(
            "is not a number. Type your answer as in --check 6.2 or --check delta=0.65."
        )
    if key == "iv":
        return read_annual(text, style, VOL_LIMITS)
    if key == "price_pct":  # already a percentage
        return read_number(text.removesuffix("%"))
    number = read_number(text)
    if number.percent and key in _IN_MONEY:
        raise InputError(f"is a percentage, but the {key} is an amount of money. Leave out the %.")
    return number
