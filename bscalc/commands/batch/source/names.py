"""What a column's name may mean."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from bscalc.commands.batch.source.kinds import KINDS, LIMITS, TIME_KEYS
from bscalc.core.option import Side
from bscalc.reading.fields import SIDE_WORDS
from bscalc.reading.times import UNITS
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import fold_name

VAGUE_DATES = ("date", "tradedate", "timestamp", "datetime")  # which may be the day of the quote

# What may follow a name without changing its meaning. "Rate (bps)" is not a known name.
_HARMLESS = r"(?:[a-z]{3}(?<!bps)|decimal|annual|annualized|annualised|pa|cp|callput|[ymd]{6,8}|)"


class Meaning(NamedTuple):
    key: str
    loose: bool = False  # whether the name often means something else, so its cells must agree
    spare: bool = False  # whether the column gives way to any other source of its input


_MEANINGS = {
    **{fold_name(key): Meaning(key, spare=each.names is None) for key, each in KINDS.items()},
    **{
        name.rstrip("?"): Meaning(key, name.endswith("?"), spare)
        for key, each in KINDS.items()
        for spare, names in ((True, each.spare_names), (False, each.names))
        for name in (names or "").split()
    },
}


def split_name(name: str) -> list[str]:
    """Return a name's words in lower case, whether signs or capitals set them apart."""
    return [word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])|%", name[:80])]


def split_off_side(name: str) -> tuple[Side, str] | None:
    """Return the side that a name starts or ends with, and the rest of it: "bid" for C_BID."""
    words = split_name(name)
    if len(words) == 1:  # as in callbid
        words = list(filter(None, re.split("^(calls?|puts?)", words[0])))
    sides = [word for word in words if word in SIDE_WORDS]
    if len(sides) != 1 or sides[0] not in (words[0], words[-1]) or look_up_name(name):
        return None
    return SIDE_WORDS[sides[0]], " ".join(word for word in words if word != sides[0])


def look_up_sided_name(name: str) -> Meaning | None:
    """Say what a name means, whether or not it has a side in it."""
    if name.lstrip()[:1].isdigit():  # as most cells do, and no name
        return None
    sided = split_off_side(name)
    return look_up_name(sided[1] if sided else name)


def is_known(name: str) -> bool:
    return bool(look_up_sided_name(name))


def marks_percent(name: str) -> bool:
    return bool(re.search(r"%|(?:pct|percent)\W*$", name, re.IGNORECASE))


def find_time_unit(name: str) -> str | None:
    """Return the time key that ends a name: "days" for "T (days)" or "maturity_days"."""
    word = re.search(r"[^a-z]([a-z]+)[^a-z]*$", name.lower())
    unit = UNITS.get(word[1]) if word else None
    return f"{unit.name}s".replace(" ", "_") if unit else None


@lru_cache(maxsize=1024)
def look_up_name(name: str) -> Meaning | None:
    if len(name) > 80:
        return None
    percent = marks_percent(name)
    name = re.sub(r"(?:\bin\s*)?(?:%|(?:pct|percent)(?=\W*$))", "", name.lower())
    meaning = _MEANINGS.get(fold_name(name)) or _look_up_without_suffix(name)
    if not (meaning and percent):
        return meaning
    key = "yield" if meaning.key == "divs" else meaning.key
    return meaning._replace(key=key) if key in LIMITS else None  # "Strike %" is no strike


def _look_up_without_suffix(name: str) -> Meaning | None:
    if unit := find_time_unit(name):
        stem = _MEANINGS.get(fold_name(re.sub(r"(?:\Win)?[^a-z][a-z]+[^a-z]*$", "", name)))
        is_time = stem and stem.key in TIME_KEYS and unit in TIME_KEYS
        return _MEANINGS[fold_name(unit)] if is_time else None
    parts = re.fullmatch(r"(.+?)[(\[](.*)[)\]]\s*", name, re.DOTALL)
    if parts and re.fullmatch(_HARMLESS, fold_name(parts[2])):
        return _MEANINGS.get(fold_name(parts[1]))
    return None


def result_name(key: str, side: Side | None = None) -> str:
    return f"bs_{side}_{key}" if side else f"bs_{key}"


def result_key(name: str) -> str | None:
    """Return the key of a column that is named as a result is. A bs_note has none."""
    match = re.fullmatch(r"bs_(?:call_|put_)?(\w+)", name.strip().lower())
    return match[1] if match and match[1] in (*QUANTITIES, "error") else None


def error_columns(header: Sequence[str]) -> list[int]:
    return [position for position, name in enumerate(header) if result_key(name) == "error"]


# Part of the stored format, so it may never change. A row that was cut or padded to fit the output
# would look sound there. Its error starts with this mark, and stands on every later reading until
# the cell is cleared.
MISSHAPEN = "the row has "
OWN_SHEET = "bscalc"  # the name of the one sheet in a workbook that is written


def with_unit(name: str, unit: str) -> str:
    """Add to a column's name what a row of units says of it, if that bears on its reading."""
    meaning, words = look_up_name(name), split_name(unit)
    if meaning and meaning.key in TIME_KEYS:
        return next((f"{name} ({word})" for word in words if word in UNITS), name)
    signs = {"%": "%", "pct": "%", "percent": "%", "bp": "bps", "bps": "bps"}
    return next((f"{name} ({signs[word]})" for word in words if word in signs), name)
