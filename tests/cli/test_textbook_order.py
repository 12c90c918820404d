"""A question as a book or a spreadsheet has it."""

import pytest

from bscalc import Dividends, ForeignRate, Futures
from tests.support.running import refused, run
from tests.support.tables import batch, exact, prices

QUARTER = 365 / 4


@pytest.mark.parametrize("time", ["0.25", "1/4", ".25", "0,25", "0.25,"])
def test_a_time_with_no_unit_is_years_and_the_note_names_the_order(time):
    result = run(f"call 41 40 0.3 0.08 {time} 0 --only price")
    assert result.numbers == [exact(days=QUARTER)]
    assert "a vol of 30%, a rate of 8% and a time of 0.25 years." in result.err
    assert result.err.count("\n") == 1


def test_the_note_names_only_what_has_no_flag():
    said = run("iv --call -p 3.399 41 40 0.08 0.25 --only iv").err
    assert "read as a rate of 8% and a time of 0.25 years." in said
    said = run("iv --call -p 3.399 41 40 0.2 0.05 0.2 --only iv").err
    assert "a rate of 20%, a time of 0.05 years and a yield of 20%." in said


@pytest.mark.parametrize(
    "time", ["1", "30", "0", "1.0", "91d", "2099-01-01", "0.25:0.75:0.25", "x"]
)
def test_it_is_read_as_the_flag_reads_it(time):
    placed, flagged = (run(f"call 41 40 30% 8% {x} --csv") for x in (time, f"--time {time}"))
    assert placed[:2] == flagged[:2]
    assert (placed.code == 2) == (time in ("1", "30", "x"))


@pytest.mark.parametrize(
    ("values", "is_warned"),
    [
        ("4.3% 28% 22d", True),
        ("14.9% 15% 22d", True),
        ("10% 14.9% 22d", False),
        ("28% 28% 22d", False),
        ("4.3% -r 28% -T 22d", False),
        ("vol=4.3% r=28% T=22d", False),
    ],
)
def test_a_high_rate_above_the_vol_may_be_the_vol(values, is_warned):
    result = run(f"call 227.5 230 {values} --only price")
    assert (result.code, "may be exchanged" in result.err) == (0, is_warned)


@pytest.mark.parametrize("zero", ["0", "-q 0", "--yield 0%"])
@pytest.mark.parametrize(
    ("line", "carry"),
    [
        ("call 41 40 30% 8% 91d {} --div 3@1m", Dividends([(3, 1 / 12)])),
        ("call 41 40 30% 8% 91d {} --futures", Futures()),
        ("greeks call 41 40 30% 8% 91d {} --foreign-rate 2%", ForeignRate(0.02)),
    ],
)
def test_a_yield_of_0_beside_another_carry_is_ignored(line, carry, zero):
    assert run(f"{line.format(zero)} --only price").numbers == [exact(carry=carry)]
    assert "different kinds of carry" in refused(line.format(zero.replace("0", "0.01")))


def test_so_it_is_on_the_other_commands():
    assert prices(batch("futures\n41\n", "--call -K 40 -v 30% -r 8% -d 91 -q 0")) == [
        exact(carry=Futures())
    ]
    line = "position 'buy futures' 'buy call 40' -S 41 -v 30% -r 8% -d 91 -q 0 --only price"
    assert run(line).numbers == [exact(carry=Futures())]
    divs = run("divs call 41 40 30% 8% 91d 0 --div 3@1m --only price")
    assert divs.numbers == [exact(carry=Dividends([(3, 1 / 12)]))]


@pytest.mark.parametrize("way", ["{}", "--time {}"])
@pytest.mark.parametrize(
    ("time", "could_be_a_date"),
    [
        *((each, True) for each in ["1/15", "12/18", "03/19", "6/1", "19/3"]),
        *((each, False) for each in ["3/12", "1/4", "1/2", "18/12", "20/52", "1/365", "0.25"]),
    ],
)
def test_a_fraction_that_could_be_a_date_is_told_how_to_type_one(time, could_be_a_date, way):
    said = run(f"call 41 40 30% 8% {way.format(time)}").err
    assert ("has no unit" in said, "If it is a date" in said) == (True, could_be_a_date)
