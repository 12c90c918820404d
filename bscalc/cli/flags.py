"""The flags that commands share, each declared once.

Values arrive as text, so that bscalc's own parsers read them and word the errors.
"""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

from bscalc.given.problem import DIV_MODELS
from bscalc.given.rates import COMPOUNDINGS
from bscalc.results.quantities import QUANTITIES

Text = str | None
Texts = list[str] | None


class Flag(NamedTuple):
    """A field of a group of flags is annotated with one of these."""

    section: str  # of the help
    names: str  # with spaces between, and the long one last
    metavar: str | None  # None if it takes no value
    about: str
    choices: Sequence[str] = ()  # for shell completion

    @property
    def name(self) -> str:
        return self.names.split()[-1]


def words_in(texts: Texts) -> list[str]:
    """The words of a flag that may be repeated, or given a list with commas."""
    return [word for text in texts or () for word in text.replace(",", " ").split() or [""]]


_OPTION = "The option"
_TIME = "Time to expiry (give one)"
_CARRY = "Carry (at most one kind)"
OUTPUT = "Output"
RARE = "Less common"  # the last section of the help


class OptionFlags(NamedTuple):
    values: Texts = None  # those with no flag
    order: str = ""  # what the command takes them for
    spot: Annotated[Text, Flag(_OPTION, "-S --spot", "PRICE", "Price of the underlying.")] = None
    strike: Annotated[Text, Flag(_OPTION, "-K --strike", "PRICE", "Strike price.")] = None
    vol: Annotated[Text, Flag(_OPTION, "-v --vol", "VOL", "Volatility a year: 30% or 0.3.")] = None
    rate: Annotated[
        Text, Flag(_OPTION, "-r --rate", "RATE", "Continuously compounded rate: 8% or 0.08.")
    ] = None
    price: Annotated[
        Text, Flag(_OPTION, "-p --price", "PRICE", "The option's price: 3.40, or 8.3% of the spot.")
    ] = None
    call: Annotated[bool, Flag(_OPTION, "--call", None, "The call alone.")] = False
    put: Annotated[bool, Flag(_OPTION, "--put", None, "The put alone.")] = False
    american: Annotated[
        bool, Flag(_OPTION, "--american", None, "Allow early exercise, as listed stock options do.")
    ] = False
    years: Annotated[
        Text, Flag(_TIME, "-T --years", "TIME", "0.25, 1/4, 45min, 6h, 91d, 10td, 2w, 3m or 1y6m.")
    ] = None
    days: Annotated[Text, Flag(_TIME, "-d --days", "N", "Calendar days: T = N/365.")] = None
    expiry: Annotated[Text, Flag(_TIME, "--expiry", "DATE", "A date, as in 2027-03-19.")] = None
    dividend_yield: Annotated[
        Text, Flag(_CARRY, "-q --yield", "RATE", "Continuous dividend yield. Default: 0.")
    ] = None
    foreign_rate: Annotated[
        Text, Flag(_CARRY, "--foreign-rate", "RATE", "Interest rate of the foreign currency.")
    ] = None
    div: Annotated[
        Texts,
        Flag(_CARRY, "--div", "AMOUNT@WHEN", "Cash dividend: 3@1m, 2@2027-02-10. Repeatable."),
    ] = None
    futures: Annotated[
        bool, Flag(_CARRY, "--futures", None, "The spot is a futures price (Black-76).")
    ] = False
    months: Annotated[Text, Flag(RARE, "--months", "N", "The time in months: T = N/12.")] = None
    on: Annotated[
        Text, Flag(RARE, "--on", "DATE", "When dates count from: today, now or a date.")
    ] = None
    variance: Annotated[
        Text, Flag(RARE, "--variance", "NUMBER", "The vol squared, in place of the vol.")
    ] = None
    div_model: Annotated[
        Text,
        Flag(
            RARE,
            "--div-model",
            "MODEL",
            "escrowed (the textbooks') or spot (QuantLib's).",
            list(DIV_MODELS),
        ),
    ] = None
    compounding: Annotated[
        Text,
        Flag(
            RARE,
            "--compounding",
            "HOW",
            "annual, semiannual, quarterly, monthly or simple.",
            COMPOUNDINGS,
        ),
    ] = None


FORMATS = ("table", "json", "csv")


class OutputFlags(NamedTuple):
    all: Annotated[bool, Flag(OUTPUT, "--all", None, "Add the higher-order Greeks.")] = False
    only: Annotated[
        Texts, Flag(OUTPUT, "--only", "KEYS", "Just these results: price,delta.", list(QUANTITIES))
    ] = None
    format: Annotated[Text, Flag(OUTPUT, "--format", "FORMAT", "table, json or csv.", FORMATS)] = (
        None
    )
    json: Annotated[bool, Flag(OUTPUT, "--json", None, "Short for --format json.")] = False
    digits: Annotated[Text, Flag(OUTPUT, "--digits", "N", "Round results to N decimals.")] = None
    raw: Annotated[
        bool, Flag(OUTPUT, "--raw", None, "Plain derivatives, not divided by 100 or 365.")
    ] = False


HOMEWORK = "Homework"


class HomeworkFlags(NamedTuple):
    explain: Annotated[bool, Flag(HOMEWORK, "--explain", None, "Show the working.")] = False
    z_table: Annotated[
        bool, Flag(HOMEWORK, "--z-table", None, "The price as a printed normal table gives it.")
    ] = False
    check: Annotated[
        Texts,
        Flag(
            HOMEWORK, "--check", "ANSWER", "Check yours: 6.2, delta=0.65, nd1=0.6454. Repeatable."
        ),
    ] = None
