"""Quotes at a known vol, for files in many layouts."""

import re

from bscalc import Option
from tests.support import oracle
from tests.support.tables import batch

M = "--iv -S 100 -r 4% --on 2026-12-18"

DATES = {28: "2027-01-15", 91: "2027-03-19", 182: "2027-06-18"}

SHORT = {28: "1/15/27", 91: "3/19/27"}

STRIKES = (95, 100, 105)


def quote(side, strike, days=91, spot=100):
    return f"{float(oracle.value(Option(spot, strike, 0.3, 0.04, days / 365), side)):.3f}"


def vols(result):
    cells = (
        cell for row in result.rows for name, cell in row.items() if re.fullmatch("bs_.*iv", name)
    )
    return [round(float(cell), 2) for cell in cells if cell]


def assert_read(table, flags, count):
    """With no warning; and the output reads back to itself."""
    result = batch(table, flags)
    assert (result.code, vols(result), "warning" in result.err) == (0, [0.3] * count, False), (
        result.err
    )
    assert batch(result.out, re.sub(r"--lines \S+", "", flags)).out == result.out
    return result


def offered(result, pattern):
    assert "warning" in result.err
    return re.search(pattern, result.err)[1]


def lines(*rows):
    return "\n".join([*rows, ""])
