"""The moves of a tree as a problem sets them: a factor, as in 1.1, or a percentage, as in 10%."""

from bscalc.core.errors import InputError
from bscalc.problem.typed import TypedNumber
from bscalc.reading.fields import read_rate
from bscalc.reading.numbers import read_figure, read_number
from bscalc.reading.reader import Reader
from bscalc.reading.times import read_fraction
from bscalc.text.figures import echoed, percent


def read_up(text: str, reader: Reader) -> float:
    number = _read_move(text, reader)
    u = 1 + number.value if number.percent else number.value
    if number.money or u <= 0 or (u < 0.9 and not number.percent):
        raise InputError("is not a move up. For a rise of 10%, type 1.1 or 10%.")
    if u >= (2 if number.percent else 4):
        reader.warn(
            f"is read as u = {echoed(u)}. For a rise of 10%, type 1.1 or 10%; for a price, --up-to."
        )
    return u


def read_down(text: str, reader: Reader) -> float:
    """A fall of 10% may be typed with its minus or without."""
    number = _read_move(text, reader)
    d = 1 - abs(number.value) if number.percent else number.value
    if number.money or d <= 0:
        raise InputError("is not a move down. For a fall of 10%, type 0.9 or 10%.")
    if d <= 0.3:
        reader.warn(f"is read as d = {echoed(d)}. For a fall of 10%, type 0.9 or 10%.")
    return d


def read_step_rate(text: str, reader: Reader) -> float:
    growth = read_number(text)
    if not (growth.percent or growth.money) and 1 < growth.value < 2:
        raise InputError(
            f"would mean {percent(growth.value)} a step. If it is the growth in a step, type "
            f"{percent(growth.value - 1, 10)}; otherwise type {echoed(growth.value)}% or "
            f"{percent(growth.value)}."
        )
    rate = read_rate(text, reader)
    if rate <= -1:
        raise InputError("would lose all the money in a step. Type it as in 4%.")
    return rate


def _read_move(text: str, reader: Reader) -> TypedNumber:
    return TypedNumber(read_fraction(text, reader), 0) if "/" in text else read_figure(text, reader)
