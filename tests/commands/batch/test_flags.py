"""Flags and cells take one way to an option, so `batch` cannot pass over an input."""

import pytest

from bscalc.reading.inputs import INPUTS
from tests.support.running import run

BASE = {"spot": "-S 41", "strike": "-K 40", "vol": "-v 30%", "rate": "-r 8%", "time": "-d 91"}
# For each input: a value, and the flags that it needs beside it to change the price of a put.
SAMPLES = {
    "spot": ("43", ""),
    "forward": ("43", ""),
    "term": ("7w", ""),
    "strike": ("42", ""),
    "vol": ("25%", ""),
    "variance": ("0.04", ""),
    "rate": ("5%", ""),
    "years": ("0.5", ""),
    "days": ("30", ""),
    "months": ("7", ""),
    "expiry": ("2027-05-21", "--on 2026-12-18"),
    "on": ("2026-01-05", "--expiry 2099-03-19"),
    "yield": ("3%", ""),
    "foreign_rate": ("3%", "--compounding annual"),
    "divs": ("1@1m", ""),
    "futures": ("", ""),
    "exercise": ("", ""),
    "div_model": ("spot", "--div 2@1m"),
    "compounding": ("simple", ""),
}
# The side is the name of the command, and a price is for `iv`.
DECLARED = [each for each in INPUTS.values() if each.flags and each.key not in ("type", "price")]


def others(declared):
    beside = SAMPLES[declared.key][1]
    given = {declared.slot, "time" if "--expiry" in beside else ""}
    return " ".join([beside, *(flag for slot, flag in BASE.items() if slot not in given)])


def from_batch(flags, table="name\nAcme"):
    result = run(f"batch {flags} --only price,rho", stdin=table.encode())
    assert (result.code, "no row used" in result.err) == (0, False), result.err
    return [float(result.rows[0][name]) for name in ("bs_price", "bs_rho")]


@pytest.mark.parametrize("side", ["call", "put"])
@pytest.mark.parametrize("declared", DECLARED, ids=lambda each: each.key)
def test_every_option_flag_means_the_same_to_batch(declared, side):
    flag, value = declared.flags[0], SAMPLES[declared.key][0]
    rest = others(declared)
    alone = run(f"{side} {rest} {flag.name} {value} --only price,rho").numbers
    assert from_batch(f"--{side} {rest} {flag.name} {value}") == alone
    if declared.names is not None or declared.spare_names is not None:
        table = f"{declared.key}\n{value or flag.name[2:]}"
        assert from_batch(f"--{side} {rest}", table) == alone
    if side == "put":  # the sample matters, so that ignoring it would show
        without = run(f"put {rest} {BASE.get(declared.slot, '')} --only price,rho").numbers
        assert without[0] != pytest.approx(alone[0], rel=1e-7)


def test_a_price_means_the_same_to_batch():
    flags = "--put -S 41 -K 40 -r 8% -d 91 -p 4% --only iv"
    (row,) = run(f"batch --iv {flags}", stdin=b"name\nAcme").rows
    assert [float(row["bs_iv"])] == run(f"iv {flags}").numbers


def test_a_result_that_a_row_does_not_have_is_noted():
    flags = " ".join(BASE.values()) + " --div 1@1m --div-model spot --only vanna"
    result = run(f"batch {flags}", stdin=b"type\nput")
    assert (result.code, result.rows[0]["bs_vanna"]) == (0, "")
    assert "vanna is empty in some rows" in result.err
