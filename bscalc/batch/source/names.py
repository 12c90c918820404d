"""What a column's name may mean."""

import re
from typing import NamedTuple

from bscalc.reading.fields import LIMITS, TIME_UNITS
from bscalc.reading.times import UNITS

# The other names of each input, in lower case with only letters and digits kept. A name with
# a ? is often used for something else, so it counts only if some cell below it can be read.
_NAMES = {
    "type": "optiontype opttype optiontyp cp pc callput putcall callorput cpflag contracttype "
    "side? kind? right? flag? option?",
    "spot": "s s0 spotprice spotrate underlyingprice underlyinglast stockprice shareprice "
    "assetprice undprice underlying? stock?",
    "strike": "k x strikeprice exerciseprice strikepr exercise?",
    "vol": "sigma σ volatility iv impliedvol impliedvolatility implvol implvolatility impvol",
    "rate": "r rf rd rfr riskfree riskfreerate interest interestrate domesticrate",
    "days": "dte daystoexpiry daystoexpiration daystoexp daystomaturity daysleft calendardays",
    "months": "monthstoexpiry monthstoexpiration monthstomaturity",
    "years": "t tau yearstoexpiry yearstoexpiration yearstomaturity yearfraction",
    "expiry": "expiration expirationdate expirydate expirydt expiredate expdate expires "
    "maturitydate maturity exp?",
    "term": "tenor ttm tte timetoexpiry timetoexpiration timetomaturity time?",
    "yield": "q divyield dividendyield dividendrate",
    "foreign_rate": "foreigninterestrate rforeign",
    "divs": "div dividend dividends cashdividends",
    "price": "premium optionprice marketprice mid midprice midpoint mark?",
    "bid": "bidprice bestbid",
    "ask": "askprice bestask offer bestoffer",
    "last": "lastprice lastsale lasttradeprice lasttradedprice ltp lasttrade?",
    "symbol": "symbol? contractsymbol? optionsymbol? occ? occsymbol? contractname? contract?",
}
KEYS = tuple(_NAMES)
TIME_KEYS = (*TIME_UNITS, "term")

# What may follow a name without changing its meaning. "Rate (bps)" is not a known name.
_HARMLESS = r"(?:[a-z]{3}(?<!bps)|decimal|annual|annualized|annualised|pa|cp|callput|[ymd]{6,8}|)"


class Meaning(NamedTuple):
    key: str
    loose: bool = False


def folded(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


_MEANINGS = {folded(key): Meaning(key) for key in KEYS} | {
    name.rstrip("?"): Meaning(key, name.endswith("?"))
    for key, names in _NAMES.items()
    for name in names.split()
}


def marks_percent(name: str) -> bool:
    return bool(re.search(r"%|(?:pct|percent)\W*$", name, re.IGNORECASE))


def unit_in(name: str) -> str | None:
    """The time key that the end of a name gives: "days" for "T (days)" or "maturity_days"."""
    word = re.search(r"[^a-z]([a-z]+)[^a-z]*$", name.lower())
    unit = UNITS.get(word[1]) if word else None
    return f"{unit.name}s" if unit else None


def meaning_of(name: str) -> Meaning | None:
    if len(name) > 80:
        return None
    percent = marks_percent(name)
    name = re.sub(r"(?:\bin\s*)?(?:%|(?:pct|percent)(?=\W*$))", "", name.lower())
    meaning = _MEANINGS.get(folded(name)) or _with_a_suffix(name)
    if not (meaning and percent):
        return meaning
    key = "yield" if meaning.key == "divs" else meaning.key
    return Meaning(key, meaning.loose) if key in LIMITS else None  # "Strike %" is no strike


def _with_a_suffix(name: str) -> Meaning | None:
    if unit := unit_in(name):
        stem = _MEANINGS.get(folded(re.sub(r"(?:\Win)?[^a-z][a-z]+[^a-z]*$", "", name)))
        return Meaning(unit) if stem and stem.key in TIME_KEYS and unit in TIME_UNITS else None
    parts = re.fullmatch(r"(.+?)[(\[](.*)[)\]]\s*", name, re.DOTALL)
    if parts and re.fullmatch(_HARMLESS, folded(parts[2])):
        return _MEANINGS.get(folded(parts[1]))
    return None
