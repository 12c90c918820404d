"""A student's answer: 6.2, delta=0.65, iv=30%, N(d1)=0.6454."""

import re
from functools import partial

from bscalc.core.errors import InputError
from bscalc.core.option import SIDES
from bscalc.problem.typed import DENSITY, Answer, TypedNumber
from bscalc.problem.unit_warnings import VOL_LIMITS
from bscalc.reading.fields import read_annual
from bscalc.reading.numbers import MINUS_SIGNS, is_number, read_figure
from bscalc.reading.reader import Reader
from bscalc.text.phrases import printable, quoted

_IN_MONEY = ("price", "forward", "pv_strike", "prepaid_forward", "european", "bond", *SIDES)
_NODE = r"(?<=_)[ud]+(?=$|_hold$)"  # the moves to a node of a tree, in any order
# These are often exact with one digit, so T=0.3 is taken as 0.30, and not as 0.25 rounded.
_SHORT_STEPS = ("T", "h", "log_ratio", "drift", "stdev")


def read_answer(default_key: str, reader: Reader, text: str) -> Answer:
    name, equals, number = (part.strip() for part in text.rpartition("="))
    key = _read_key(name) if equals else default_key
    flag = f"--check {printable(key)}" if equals else "--check"
    if number and not is_number(number):
        raise InputError(
            f"{flag} {quoted(number)} is not a number. "
            "Type your answer as in --check 6.2 or --check delta=0.65."
        )
    typed = reader.read(partial(read_result, key), flag, number)
    if typed.digits == 1 and key in _SHORT_STEPS:
        typed = typed._replace(places=typed.places + 1)
    return Answer(key, typed, number)


def _read_key(name: str) -> str:
    """N(d1) may be typed as nd1, and N(-d1) as n-d1, which need no quotes in a shell.

    Which names there are depends on the exercise, so an unknown one is refused with the marking.
    """
    if name == DENSITY:
        return name
    word = name.lower().translate(MINUS_SIGNS).replace(" ", "")
    word = re.sub(r"(^|_)n\(?(-?d[12])\)?$", r"\1N(\2)", word)
    word = re.sub(_NODE, lambda path: "".join(sorted(path[0], reverse=True)), word)
    return {"t": "T"}.get(word, word if word == "1-p" else re.sub(r"(?<!\()-", "_", word))


def read_result(key: str, text: str, reader: Reader) -> TypedNumber:
    """Read a value of one result, in the unit in which it is shown."""
    if key in ("iv", "vol"):
        return read_annual(text, reader, VOL_LIMITS)
    if key == "price_pct":  # already a percentage
        return read_figure(text.removesuffix("%"), reader)
    number = read_figure(text, reader)
    if number.percent and key in _IN_MONEY:
        raise InputError(f"is a percentage, but the {key} is an amount of money. Leave out the %.")
    return number
