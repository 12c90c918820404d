"""The law: a punctuation mark at either end of a name or a value changes no answer in silence."""

import csv
import io
import random
import re
import shlex
import string

import pytest

from bscalc.cli.vocabulary import COMMANDS
from tests.support.running import refused, run
from tests.support.tables import batch, but, exact, prices

# Each name and value to be marked is in <>. A # is a seeded digit: with three places, a stray comma
# could make a number a thousand times as large.
MARKET = "-S 1.08# -K 1.10# -v 20% -r 4% -T 3m"
LINES = [
    "call <1.08#> <1.10#> <20%> <4.12#%> <3m> <2%> --<only> <price>",
    "put -<S> <1.08#> -K <1.10#> --<vol> <0.2> <r>=<4%> -d <1.09#> --only price --digits <9>",
    "fx 1.08# 1.10# 20% 4% --expiry <2027-03-19> --on <2027-01-15> --foreign-rate <2%> --csv",
    "divs 41 40 30% 8% -T <1.12#> --div <1.25#>@<1.12#m> --compounding <annual> --csv",
    f"greeks {MARKET} --over <vol>=<20%>,<30%> --over spot=<1.05#>:<1.20#>:<0.1> --only price",
    f"call {MARKET} --check <1.25#> --check <d1>=<1.00#> --json",
    "iv --call -S 41 -K 45 -r 8% --<time> <0.25> -p <1.25#> --only iv",
    "iv --call 41 45 8% 3m --bid <1.25#> --ask <1.35#> --only iv",
    "solve <strike> --for <price>=<1.25#> --call -S 41 -v 30% -r 8% -T 3m --only strike",
    "parity --call-price <1.25#> -S 41 -K 45 -r 8% -T 3m --only put_price",
    "position '<buy> <2> <call> <1.10#> <3m> <20%> @<0.03#>' -S 1.08# -r 4% --only price,cost",
    "position 'buy call 1.1' -S 1.08# -v 20% -r 4% -T 3m --multiplier <1.00#> --cost <1.25#> "
    "--then <spot>=<1.12#>,<days>=<1.50#> --only pnl",
    f"plot {MARKET} --over <spot> --from <1.00#> --to <1.20#> --points <2> --csv",
    "tree call 40 42 -r 10% -T 6m --steps <2> --up <1.12#> --down <0.9> --only price",
    "verify --call 41 <40.12#> 5% 8% 1d --only formula",
    "batch --call -S <1.08#> -v 20% -r 4% -T 3m --col <strike>=<level> --scale strike=<1.00#>",
]
TABLE = b"level\n1.1\n"
CELLS = [
    "<type>,<spot>,<strike>,<days>,<rate>,<vol>,<yield>\n<call>,<1.08#>,<1.10#>,<91>,<4%>,<0.2>,<1%>",
    "type;spot;strike;term;rate;vol;divs\nput;<41,12#>;<40,5>;<1,12#y>;4%;<20,5%>;<1,25#>@<3m>",
    "type;spot;strike;days;rate;vol\ncall;<4.02#>;<4.10#,5>;91;0,04;20%",
    "type;spot;strike;days;rate;vol\ncall;<4,02#>;<4,10#.5>;91;0.04;20%",
]


def has_a_meaning(mark, before, value, after, is_a_change):
    """The manual gives these their meanings: -3, .3, 3%, 3-, a name with a %, and += in --then."""
    if is_a_change and value == "spot" and after in ("+", "-"):
        return True
    is_a_number = bool(re.match(r"[\d.]", value))
    if before == mark:
        return (is_a_number and mark in "-.") or (mark == "%" and not is_a_number)
    return after == mark and (mark == "%" or (mark == "-" and is_a_number))


def each_way(template, rng):
    """The clean text, and the text with each mark at each end of each part."""
    pieces = re.split("[<>]", re.sub("#", lambda _: rng.choice("123456789"), template))
    marked = []
    for at in range(1, len(pieces), 2):
        for mark in string.punctuation:
            for before, after in ((mark, ""), ("", mark)):
                if not has_a_meaning(mark, before, pieces[at], after, "--then" in template):
                    marked.append(
                        ["".join(pieces[:at]), before, pieces[at], after, *pieces[at + 1 :]]
                    )
    return "".join(pieces), marked


def is_silent(result):
    return result.code != 2 and "warning:" not in result.err


def test_every_command_is_tried():
    assert {line.split()[0] for line in LINES} == set(COMMANDS)


@pytest.mark.parametrize("template", LINES)
def test_on_the_line(template):
    def type_in(words):
        return run("", *words, stdin=TABLE)

    clean, marked = each_way(template, random.Random(template))
    right = type_in(shlex.split(clean))
    assert (is_silent(right), bool(right.out)) == (True, True), right.err
    changed = []
    for start, before, value, after, *rest in marked:
        hidden = "".join([start, "\1" * len(before), value, "\1" * len(after), *rest])
        words = [word.replace("\1", before + after) for word in shlex.split(hidden)]
        result = type_in(words)
        if is_silent(result) and result[:2] != right[:2]:
            changed.append(before + value + after)
    assert changed == []


@pytest.mark.parametrize("template", CELLS)
def test_in_a_cell(template):
    delimiter = ";" if ";" in template else ","

    def price(text, mark=""):
        rows = [[cell.replace("\1", mark) for cell in x.split(delimiter)] for x in text.split("\n")]
        csv.writer(table := io.StringIO(), delimiter=delimiter).writerows(rows)
        return batch(table.getvalue(), "--only price")

    clean, marked = each_way(template, random.Random(template))
    right = price(clean)
    assert (right.code, "warning" in right.err) == (0, False)
    changed = []
    for start, before, value, after, *rest in marked:
        hidden = "".join([start, "\1" * len(before), value, "\1" * len(after), *rest])
        result = price(hidden, before + after)
        if is_silent(result) and prices(result) not in (prices(right), [None]):
            changed.append(before + value + after)
    assert changed == []


@pytest.mark.parametrize(
    "line",
    [
        "-S 1.085, -K 1.100, -v 10%, -r 4%, -d 91,",
        "--spot=1.085, K=1.100, vol=10%, r=4%, -T 91d,",
        "1.085, 1.100, 10%, 4%, 91d,",
    ],
)
def test_a_comma_that_ends_a_value_is_punctuation(line):
    result = run(f"call {line} --only price")
    assert (result.numbers, result.err) == ([exact("call", 1.085, 1.1, 0.1, 0.04)], "")


def test_a_comma_that_starts_a_value_is_a_decimal_comma_with_a_warning():
    result = run("call 41 40 ,30% ,8% ,91d --only price")
    assert result.numbers == [exact(vol=0.003, rate=0.008, days=0.91)]
    assert result.err.count("leave out the comma") == 3


@pytest.mark.parametrize("days", ['"91,"', "91."])
def test_a_mark_with_no_digit_after_it_says_nothing_of_the_file(days):
    table = f"type,spot,strike,days,rate,vol\ncall,1.085,1.100,{days},4%,10%\n"
    assert prices(batch(table)) == [exact("call", 1.085, 1.1, 0.1, 0.04)]
    assert "--decimal-mark" in batch(table.replace(",", ";").replace('"91;"', "91,")).err


@pytest.mark.parametrize("sign", "+-*/^%")
@pytest.mark.parametrize(
    "line",
    [
        "call 41 40 30% 8% 3m --over vol{}=20%,30%",
        "call 41 40 -r 8% -T 3m vol{}=20%",
        "call 41 40 -r 8% -T 3m --vol{}=20%",
        "position 'buy call 40' -S 41 -v 30% -r 8% -T 3m --over spot{}=1,2",
    ],
)
def test_a_sign_after_a_name_is_not_passed_over(line, sign):
    assert "error:" in refused(line.format(sign))


@pytest.mark.parametrize(
    "row", ["4.100;4.000;,08;,3", '4.100,4.000,",08",",3"', '"4,100","4,000",.08,30%']
)
def test_marks_with_no_digit_before_them_are_a_last_resort_with_a_warning(row):
    header = "spot;strike;rate;vol" if ";" in row else "spot,strike,rate,vol"
    result = batch(f"{header}\n{row}\n", "--call -d 91")
    assert prices(result) == [exact(spot=4100, strike=4000)]
    assert "could be thousands or a decimal" in result.err


def test_one_such_mark_does_not_overturn_a_file_with_commas_between_its_cells():
    result = batch('spot,strike,vol\n1.085,1.100,",3"\n', "--call -d 91 -r 8%")
    assert prices(result) == [exact(spot=1.085, strike=1.1)]


def test_a_comma_that_starts_a_scale():
    assert "leave out the comma" in batch("strike\n80\n", f"{but('strike')} --scale strike=,5").err
