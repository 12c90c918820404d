"""Each way to write a number, a time or a dividend that the manual lists, for any value.

A writer gives the text as it stands among decimal points. `with_mark` turns that into a European's.
"""

import re
from decimal import Decimal

from tests.support.running import ROOT


def _indian(x):
    whole, point, fraction = f"{x:f}".partition(".")
    return re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", whole) + point + fraction


# The keys are the manual's examples. Two of them are the others' twins among decimal commas.
ANY_NUMBER = {
    ".3": lambda x: f"{x:f}".removeprefix("0"),
    "3e-1": lambda x: f"{x * 10:f}e-1",
    "4,025.00": lambda x: f"{x:,f}",
    "4.025,00": lambda x: f"{x:,.6f}",
    "2,12,228": _indian,
    "1,25": lambda x: f"{x:f}",
}
MONEY = {"$41": lambda x: f"${x:,f}", "41€": lambda x: f"{x:,f}€"}
PERCENT = {"30 %": lambda x: f"{x * 100:.3f} %"}
NEGATIVE = {"(0.5%)": lambda x: f"({-x * 100:.3f}%)", "0.5%-": lambda x: f"{-x * 100:.1f}%-"}

_YEARS = {"min": 525_600, "h": 8760, "d": 365, "dte": 365, "w": Decimal(365) / 7, "m": 12, "y": 1}
_YEARS |= {"months": 12, "td": 252, "trading days": 252}
ON = "2026-12-18"
DATES = {"2027-03-19", "19.03.2027", "19 Mar 2027", "March 19, 2027", "3/19/2027", "19/3/2027"}


def listed_in(page, start):
    """The examples in the first cell that has any, of the table rows that start so."""
    text = (ROOT / "docs" / page).read_text("utf-8")
    rows = [line.split("|") for line in text.splitlines() if re.match(rf"\| {start}", line)]
    return [x for row in rows for x in re.findall("`(.+?)`", next(c for c in row if "`" in c))]


TIMES = listed_in("inputs.md", r"`\d[^|]*` \| (calendar|twelfths|a sum|T = )")


def draw_number(rng, x, *kinds):
    writers = [writer for kind in (ANY_NUMBER, *kinds) for writer in kind.values()]
    return rng.choice(writers)(x)


def draw_time(rng):
    """One of the manual's times with other counts, or a date of 91 days on; and its years."""
    if rng.random() < 0.2:
        return rng.choice(sorted(DATES)), Decimal(91) / 365
    text, years = "", 0
    for space, unit in re.findall(r"[\d.]+( ?)([a-z][a-z ]*)", rng.choice(TIMES)):
        counts = ["2", "1.5", "1.125", *(["1095"] if _YEARS[unit] > 200 else [])]
        count = Decimal(rng.choice(counts))
        text, years = f"{text}{count:,}{space}{unit}", years + count / _YEARS[unit]
    return text, years


def with_mark(text, mark):
    """Exchange the dots and the commas, outside any date."""
    if mark == ".":
        return text
    pieces = re.split(f"({'|'.join(map(re.escape, DATES))})", text)
    return "".join(x if x in DATES else x.translate(str.maketrans(".,", ",.")) for x in pieces)
