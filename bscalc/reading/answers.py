"""A student's answer: 6.2, delta=0.65, iv=30%, N(d1)=0.6454."""

import re
from collections.abc import Collection
from functools import partial

from bscalc.core.errors import InputError
from bscalc.core.option import SIDES
from bscalc.problem.typed import Answer, TypedNumber
from bscalc.problem.unit_warnings import VOL_LIMITS
from bscalc.reading.fields import read_annual
from bscalc.reading.numbers import MINUS_SIGNS, is_number, read_number
from bscalc.reading.reader import Reader
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import did_you_mean, find_misspellings, listed, quoted

_IN_MONEY = ("price", "forward", "pv_strike", "prepaid_forward", "european", "bond", *SIDES)
_NODE = r"(?<=_)[ud]+(?=$|_hold$)"  # the moves to a node of a tree, in any order
# These are often exact with one digit, so T=0.3 is taken as 0.30, and not as 0.25 rounded.
_SHORT_STEPS = ("T", "h", "log_ratio", "drift", "stdev")


def read_answer(default_key: str, keys: Collection[str], reader: Reader, text: str) -> Answer:
    name, equals, number = (part.strip() for part in text.rpartition("="))
    key = _read_key(name, keys) if equals else default_key
    flag = f"--check {key}" if equals else "--check"
    if number and not is_number(number):
        raise InputError(
            f"{flag} {quoted(number)} is not a number. "
            "Type your answer as in --check 6.2 or --check delta=0.65."
        )
    typed = reader.read(partial(read_result, key), flag, number)
    if typed.digits == 1 and key in _SHORT_STEPS:
        typed = typed._replace(places=typed.places + 1)
    return Answer(key, typed, number)


def _read_key(name: str, keys: Collection[str]) -> str:
    """N(d1) may be typed as nd1, and N(-d1) as n-d1, which need no quotes in a shell.

    Among the keys, pv_dividend_1 stands for any dividend, and a name with _u for any node.
    """
    word = "iv" if name.lower() == "vol" else name.lower().translate(MINUS_SIGNS).replace(" ", "")
    word = re.sub(r"(^|_)n\(?(-?d[12])\)?$", r"\1N(\2)", word)
    word = re.sub(_NODE, lambda path: "".join(sorted(path[0], reverse=True)), word)
    word = {"t": "T"}.get(word, word if word == "1-p" else re.sub(r"(?<!\()-", "_", word))
    if re.sub(r"(?<=^pv_dividend_)\d{1,4}$", "1", re.sub(_NODE, "u", word)) in keys:
        return word
    steps = [key for key in keys if key not in QUANTITIES and not key.startswith("z_table")]
    results = [key for key in keys if key in QUANTITIES]
    raise InputError(
        f"--check {quoted(name)} is unknown.{did_you_mean(find_misspellings(word, keys))}\n"
        f"It takes {listed([*steps, *results], 'or')}."
    )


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
