"""The flags that commands share, each declared once.

Values arrive as text, so that bscalc's own parsers read them and word the errors.
"""

from collections.abc import Sequence
from typing import NamedTuple

from bscalc.reading.inputs import INPUTS, flag
from bscalc.results.quantities import QUANTITIES
from bscalc.text.phrases import printable, quoted

Text = str | None
Texts = list[str] | None


def split_words(texts: Texts) -> list[str]:
    """The words of a flag that may be repeated, or given a list with commas."""
    return [word for text in texts or () for word in text.replace(",", " ").split() or [""]]


OUTPUT = "Output"


class Argument(NamedTuple):
    """An input as it was typed."""

    key: str  # in INPUTS
    name: str  # of its flag, or of its place among the values with no flag
    text: str

    def __str__(self) -> str:
        return self.name if self.name == f"--{self.text}" else f"{self.name} {quoted(self.text)}"

    @property
    def retyped(self) -> str:
        """With its flag, as a shell would take it."""
        import shlex

        flag = self.name
        if not flag.startswith("--"):
            flag = INPUTS["years" if flag == "TIME" else self.key].flags[0].names.split()[0]
        return flag if flag == f"--{self.text}" else f"{flag} {shlex.quote(printable(self.text))}"


def slot_of(place: str) -> str:
    """The input that a name in an order, such as SPOT or [YIELD], stands for."""
    return place.strip("[]").lower()


class OptionFlags(NamedTuple):
    """What was typed of INPUTS, which declares these flags."""

    flagged: Sequence[Argument]
    values: Sequence[str]  # those with no flag
    order: str  # what the command takes them for
    command: str = ""
    others: Sequence[Argument] = ()  # the command's other flags

    @property
    def slots(self) -> set[str]:
        """The inputs that were given."""
        names = map(slot_of, self.order.split()[: len(self.values)])
        return {*names, *(INPUTS[each.key].slot for each in self.flagged)}

    def texts(self, key: str) -> list[str]:
        return [each.text for each in self.flagged if each.key == key]


FORMATS = ("table", "json", "csv")


class OutputFlags(NamedTuple):
    all: bool = flag(OUTPUT, "--all", "Add the higher-order Greeks.")
    only: Texts = flag(OUTPUT, "--only KEYS", "Just these results: price,delta.", list(QUANTITIES))
    format: Text = flag(OUTPUT, "--format FORMAT", "table, json or csv.", FORMATS)
    json: bool = flag(OUTPUT, "--json", "Short for --format json.")
    digits: Text = flag(OUTPUT, "--digits N", "Round results to N decimals.")
    raw: bool = flag(OUTPUT, "--raw", "Plain derivatives, not divided by 100 or 365.")


HOMEWORK = "Homework"


class HomeworkFlags(NamedTuple):
    explain: bool = flag(HOMEWORK, "--explain", "Show the working.")
    z_table: bool = flag(HOMEWORK, "--z-table", "The price as a printed normal table gives it.")
    check: Texts = flag(
        HOMEWORK, "--check ANSWER", "Check yours: 6.2, delta=0.65, nd1=0.6454. Repeatable."
    )
