"""Every input of an option, declared once: its parser, its flag, and its other names.

The names serve for a column of `batch`, as flags, and in NAME=VALUE. To add an input, give it a row
here, and put it to use in `problem.assembly`.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from math import sqrt
from typing import Any, NamedTuple

from bscalc.core.option import SIDES
from bscalc.problem.assembly import DIV_MODELS
from bscalc.problem.rates import COMPOUNDINGS
from bscalc.problem.times import DAYS, HOURS, MINUTES, MONTHS, TRADING_DAYS, YEARS, Unit
from bscalc.problem.unit_warnings import RATE_LIMITS, VOL_LIMITS, Limits
from bscalc.reading.dates import read_on
from bscalc.reading.fields import (
    read_amount,
    read_exercise,
    read_one_of,
    read_payments,
    read_quote,
    read_rate,
    read_side,
    read_spot,
    read_variance,
    read_vol,
)
from bscalc.reading.numbers import MINUS_SIGNS
from bscalc.reading.reader import Parser, Reader
from bscalc.reading.times import read_term, read_time
from bscalc.text.phrases import fold_name, listed


class Flag(NamedTuple):
    section: str  # of the help, or HIDDEN
    names: str  # with spaces between, and the long one last
    metavar: str | None  # None if it takes no value
    about: str = ""
    choices: Sequence[str] = ()  # for shell completion
    parser: Parser[Any] | None = None  # if None, the command reads the argument itself
    repeats: bool = False  # whether it may come again, to add to it
    is_item: Callable[[str], bool] | None = None  # if it takes a list: could a word go on with it?

    @property
    def name(self) -> str:
        return self.names.split()[-1]


HIDDEN = "Hidden"  # a section that the help leaves out


def flag(
    section: str,
    usage: str,
    about: str = "",
    parser: Parser[Any] | None = None,
    choices: Sequence[str] = (),
    repeats: bool = False,
    is_item: Callable[[str], bool] | None = None,
) -> Any:
    """Make a Flag from its usage, as in "-S --spot PRICE". It may be the default of a field."""
    names, _, last = usage.rpartition(" ")
    if last.startswith("-"):
        return Flag(section, usage, None, about)
    return Flag(section, names, last, about, choices, parser, repeats, is_item)


def choice_flag(section: str, usage: str, about: str, choices: Iterable[str]) -> Any:
    """Make a Flag that takes one of a fixed set of words."""
    return flag(section, usage, about, partial(read_one_of, choices), list(choices))


def _is_a_dividend(word: str) -> bool:
    return bool(re.match("[^= ]*@", word))


class Input(NamedTuple):
    key: str
    parser: Callable[[str, Reader], Any]  # a flag that takes no value is read as its own name
    flags: Sequence[Flag] = ()
    # Its other names, in lower case with only letters and digits kept. One with a ? is often used
    # for something else, so it is no flag, and names a column only if a cell below it can be read.
    names: str | None = None
    spare_names: str | None = None  # used only where no other column, symbol or flag gives it
    gives: str = ""  # if it is another way to give an input, as days give the time
    convert: Callable[[float], float] | None = None  # to what it gives
    limits: Limits | None = None  # if it is a rate a year, whose % sign may be forgotten
    unit: Unit | None = None  # of a bare number, if it is a time
    repeats: bool = False  # whether its flag may come again, to add to it
    flag_names: str = ""  # more names, which are sure only as flags

    @property
    def slot(self) -> str:
        """Its name in `problem.assembly.Inputs`."""
        return self.gives or self.key


def _time(
    key: str,
    unit: Unit | None,
    *flags: Flag,
    names: str | None = None,
    spare_names: str | None = None,
) -> Input:
    return Input(key, partial(read_time, bare=unit), flags, names, spare_names, "time", unit=unit)


def _choice(key: str, usage: str, about: str, choices: Iterable[str]) -> Input:
    declared = choice_flag(RARE, usage, about, choices)
    return Input(key, declared.parser, [declared])


_OPTION = "The option"
_TIME = "Time to expiry (give one)"
_CARRY = "What the underlying pays (at most one kind)"
RARE = "Less common"  # the last section of the help

_ROWS = (
    Input("spot", read_spot, [flag(_OPTION, "-S --spot PRICE", "Price of the underlying.")],
          "s s0 spotprice spotrate underlyingprice underlyinglast stockprice shareprice "
          "assetprice undprice underlying? stock?",
          "underlyinglastprice underlyingmid underlyingmark underlyingvalue underlyingclose "
          "undlast indexprice stkpx", flag_names="stock underlying"),
    # A spot that is a futures price. It stands for both of those inputs.
    Input("forward", read_spot, [flag(HIDDEN, "-F --forward PRICE")],
          spare_names="forward? futures? forwardprice futuresprice", gives="spot",
          flag_names="forwardprice futuresprice"),
    Input("strike", read_amount, [flag(_OPTION, "-K --strike PRICE", "Strike price.")],
          "k x strikeprice exerciseprice strikepr exercise?", "strikes strikepx"),
    Input("vol", read_vol, [flag(_OPTION, "-v --vol VOL", "Volatility a year: 30% or 0.3.")],
          "sigma σ volatility iv impliedvol impliedvolatility implvol implvolatility impvol",
          "midiv markiv ivmid ivol ivm", limits=VOL_LIMITS),
    Input("rate", read_rate,
          [flag(_OPTION, "-r --rate RATE", "Continuously compounded rate: 8% or 0.08.")],
          "r rf rd rfr riskfree riskfreerate interest interestrate domesticrate",
          limits=RATE_LIMITS),
    Input("price", read_quote,
          [flag(_OPTION, "-p --price PRICE", "The option's price: 3.40, or 8.3% of the spot.")],
          "premium optionprice marketprice mid midprice midpoint mark?", "markprice optionpremium"),
    Input("type", read_side,
          [flag(_OPTION, f"--{side}", f"The {side} alone.") for side in SIDES],
          "optiontype opttype optiontyp cp pc callput putcall callorput cpflag contracttype "
          "type? side? kind? right? flag? option?",
          "callputflag putcallflag putorcall optionright"),
    Input("exercise", read_exercise,
          [flag(_OPTION, "--american", "Allow early exercise, as listed stock options do."),
           flag(HIDDEN, "--european")],
          "style? exercisestyle exercisetype? optionstyle?"),

    _time("years", YEARS,
          flag(_TIME, "-T --years TIME", "0.25, 1/4, 45min, 6h, 91d, 10td, 2w, 3m or 1y6m."),
          names="t tau yearstoexpiry yearstoexpiration yearstomaturity yearfraction"),
    _time("days", DAYS, flag(_TIME, "-d --days N", "Calendar days: T = N/365."),
          names="dte daystoexpiry daystoexpiration daystoexp daystomaturity daysleft calendardays"),
    _time("expiry", None, flag(_TIME, "--expiry DATE", "A date, as in 2027-03-19."),
          names="expiration expirationdate expirydate expirydt expiredate expdate expires "
          "maturitydate maturity exp?", spare_names="exdate expirdate expirationdt expdt "
          "optionexpiration optionexpiry"),
    _time("months", MONTHS, flag(RARE, "--months N", "The time in months: T = N/12."),
          names="monthstoexpiry monthstoexpiration monthstomaturity"),
    Input("term", read_term, [flag(HIDDEN, "-t --time TIME")],
          "tenor ttm tte timetoexpiry timetoexpiration timetomaturity time?", gives="time",
          flag_names="t maturity"),
    _time("minutes", MINUTES, spare_names="minutestoexpiry"),
    _time("hours", HOURS, spare_names="hourstoexpiry"),
    _time("trading_days", TRADING_DAYS, spare_names="tradingdaystoexpiry businessdays"),

    Input("yield", read_rate,
          [flag(_CARRY, "-q --yield RATE", "Continuous dividend yield. Default: 0.")],
          "q divyield dividendyield dividendrate", limits=RATE_LIMITS),
    Input("foreign_rate", read_rate,
          [flag(_CARRY, "--foreign-rate RATE", "Interest rate of the foreign currency.")],
          "foreigninterestrate rforeign", limits=RATE_LIMITS),
    Input("divs", read_payments,
          [flag(_CARRY, "--div AMOUNT@WHEN", "Cash dividend: 3@1m, 2@2027-02-10. Repeatable.",
                is_item=_is_a_dividend)],
          "div dividend dividends cashdividends", repeats=True),
    Input("futures", lambda text, reader: True,
          [flag(_CARRY, "--futures", "The spot is a futures price (Black-76).")]),

    Input("on", read_on,
          [flag(RARE, "--on DATE", "When dates count from: today, now or a date.")],
          "on? quotedate? asof? asofdate? valuationdate? datadate? pricedate? quotedatetime?",
          flag_names="today asof quotedate valuationdate"),
    Input("variance", read_variance,
          [flag(RARE, "--variance NUMBER", "The vol squared, in place of the vol.")],
          spare_names="", gives="vol", convert=sqrt, limits=VOL_LIMITS),
    _choice("div_model", "--div-model MODEL", "escrowed (the textbooks') or spot (QuantLib's).",
            DIV_MODELS),
    _choice("compounding", "--compounding HOW", "annual, semiannual, quarterly, monthly or simple.",
            COMPOUNDINGS),
)  # fmt: skip
INPUTS = {each.key: each for each in _ROWS}
ARITHMETIC = "+-*/^%<>!~×÷±"
_WORDS = {"type": "side", "time": "time to expiry", "divs": "dividends", "price": "option's price"}


def words_for(slot: str) -> str:
    """Return what a message calls an input."""
    return _WORDS.get(slot, slot.replace("_", " "))


def flags_for(slot: str, short: bool = True) -> str:
    """List the flags that the help shows for an input, as in "--call or --put"."""
    inputs = (each for each in _ROWS if each.slot == slot and not each.convert)
    shown = (flag for each in inputs for flag in each.flags if flag.section != HIDDEN)
    return listed((flag.names.split()[0 if short else -1] for flag in shown), "or")


def describe_missing(slots: Iterable[str]) -> str:
    if_none = {"rate": "; type -r 0 for none"}
    return listed(
        f"the {words_for(each)} ({flags_for(each)}{if_none.get(each, '')})" for each in slots
    )


@cache
def list_flag_names() -> dict[str, Input]:
    """Return the input that each name stands for, when it is typed as a flag."""
    names = {
        name: each
        for each in _ROWS
        for name in (fold_name(each.key), *(each.names or "").split())
        if not name.endswith("?")
    }
    names |= {name: each for each in _ROWS for name in each.flag_names.split()}
    del names["rf"]  # which is the risk-free rate in one book, and the foreign rate in another
    del names["futures"]  # which takes no value
    return names


def find_input(name: str) -> Input | None:
    """Return the input that a name on the command line stands for. A flag has no dashes here.

    A sign of arithmetic at either end, as in vol+=3%, means something, so it is not passed over.
    """
    ends = re.sub(r"[^\W_].*[^\W_]", "", name.translate(MINUS_SIGNS))
    return list_flag_names().get(fold_name(name)) if set(ends).isdisjoint(ARITHMETIC) else None
