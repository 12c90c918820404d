"""Numbers, times and dates as people type them."""

import contextlib
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bscalc import InputError
from bscalc.reading.clocks import Moment
from bscalc.reading.dates import read_date
from bscalc.reading.inputs import INPUTS
from bscalc.reading.numbers import read_number
from bscalc.reading.reader import Conventions, Reader


def reader():
    return Reader(Conventions(Moment(date(2026, 12, 18))))


def read(key, text, how=None):
    return (how or reader()).read(INPUTS[key].parser, key, text)


NUMBERS = {
    ".3": 0.3, "3e-1": 0.3, "3E-1": 0.3, "30 %": 0.3, "8.2%": 0.082, "$41": 41, "41€": 41,
    "41 €": 41, "£ 41.": 41, "4,025.00": 4025, "4.025,00": 4025, "4 025,5": 4025.5,
    "4'025.5": 4025.5, "2,12,228": 212228, "1,234,567": 1234567, "1.234.567": 1234567, "1,25": 1.25,
    "0,125": 0.125, "1234,567": 1234.567, "1.250": 1.25, "−0.5": -0.5, " +41 ": 41, "-$4": -4,
    "1,5e2": 150, "4\u202f025": 4025,
}  # fmt: skip


@pytest.mark.parametrize(("text", "value"), NUMBERS.items())
def test_numbers(text, value):
    assert read_number(text).value == value


@pytest.mark.parametrize(
    "text",
    [
        *("", "nan", "inf", "-Infinity", "1e999", "abc", "1_000", "4 1", "1,2,3", "1.2.3", "--1"),
        *("1,23.4", "30%%", "$30%", "0x10", "²", "1.234,567.8", "1,234.5 6", ".", "1/4", "41k"),
    ],
)
def test_what_is_not_a_number(text):
    with pytest.raises(InputError):
        read_number(text)


def test_one_comma_before_three_digits_is_ambiguous():
    with pytest.raises(InputError, match=r"1250 or 1\.25\."):
        read_number("1,250")
    assert [read_number(text, mark).value for text in ("1,250", "1.250") for mark in ".,"] == [
        1250,
        1.25,
        1.25,
        1250,
    ]


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-19", "2027/03/19", "19.03.2027", "19 Mar 2027", "19-Mar-27", "March 19, 2027"),
        *("Fri Mar 19 2027", "3/19/2027", "19/3/2027", "2027-03-19T16:00:00Z", "19MAR27"),
        *("2027-03-19 15:02:11+00:00", "3/19/2027 4:00 PM", "Friday, March 19th, 2027", "20270319"),
        *("Fri Mar 19 16:00:00 EST 2027", "19. 3. 2027", "3/19/27", "19-03-2027", "2027-Mar-19"),
    ],
)
def test_dates(text):
    assert read_date(text, reader()) == date(2027, 3, 19)


def test_day_and_month_are_never_guessed():
    with pytest.raises(InputError, match="2027-04-03 or 2027-03-04"):
        read_date("03/04/2027", reader())
    assert read_date("04/04/2027", reader()) == date(2027, 4, 4)
    assert read_date("03.04.2027", reader()) == date(2027, 4, 3)


@pytest.mark.parametrize("text", ["2027-02-30", "13/13/2027", "Mar 2027", "19 Mat 2027", "46465"])
def test_what_is_not_a_date(text):
    with pytest.raises(InputError, match="2027-03-19"):
        read_date(text, reader())


@pytest.mark.parametrize(
    ("key", "text", "years"),
    [
        ("years", "0.25", 0.25), ("years", "1/4", 0.25), ("years", "133/252", 133 / 252),
        ("years", "6h", 6 / 8760), ("years", "91D", 91 / 365), ("years", "2w", 14 / 365),
        ("years", "3 Months", 0.25), ("years", "1/2 year", 0.5), ("days", "0.5", 0.5 / 365),
        ("days", "3m", 0.25), ("months", "1,5", 0.125), ("expiry", "2027-03-19", 91 / 365),
    ],
)  # fmt: skip
def test_times(key, text, years):
    assert read(key, text).years == years


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("vol", "30", "30% or 0.3; or 3000%"),
        ("vol", "5", "5% or 0.05; or 500%"),
        ("vol", "-30%", "negative"),
        ("rate", "1", "1% or 0.01"),
        ("yield", "-2", "-2% or -0.02"),
        ("rate", "$0.08", "money"),
        ("spot", "41%", "percentage"),
        ("spot", "0", "above 0"),
        ("strike", "-1", "negative"),
        ("strike", " ", "empty"),
        ("expiry", "1", "1d for days, 1m for months or 1y"),
        ("expiry", "2026-12-17", "expired"),
        ("years", "1/0", "zero"),
        ("years", "1 1/2", "3/2"),
        ("years", "3 moons", "not a time"),
        ("days", "-1", "negative"),
        ("divs", "3", "AMOUNT@WHEN"),
        ("divs", "3@1", "needs a unit"),
        ("divs", "3%@1m", "percentage"),
    ],
)
def test_refusals_name_the_value_and_the_remedy(key, text, message):
    with pytest.raises(InputError) as caught:
        read(key, text)
    assert str(caught.value).startswith(f"{key} '{text}'")
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("key", "text", "warns"),
    [
        ("vol", "2", False), ("vol", "2.01", True), ("vol", "3000%", False),
        ("rate", "0.249", False), ("rate", "0.25", True), ("rate", "-0.25", True),
        ("rate", "150%", False), ("years", "20", False), ("years", "21", True),
        ("years", "21y", False), ("days", "9000", False),
    ],
)  # fmt: skip
def test_doubtful_bare_values_warn(key, text, warns):
    read(key, text, how := reader())
    assert len(how.messages) == warns


@pytest.mark.parametrize(
    "text", ["3@1m 2@19 Mar 2027", "3@1m;2@91d", "3 @ 1 month, 2@91d", "$3@1m,2@2027-03-19"]
)
def test_lists_of_dividends(text):
    assert [(a, when.years) for a, when in read("divs", text)] == [(3, 1 / 12), (2, 91 / 365)]


@given(
    st.sampled_from(list(INPUTS)), st.text() | st.text("0123456789.,/-+e%$@ dmy:'٣", max_size=14)
)
def test_parsers_give_a_value_or_a_refusal(key, text):
    with contextlib.suppress(InputError):
        assert read(key, text) is not None
