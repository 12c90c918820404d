"""Messages lead on, and what they tell the user to type is accepted."""

import re

import pytest

from tests.support.running import STOCK, refused, run

MARKET = "-S 430 -v 30% -r 5% -T 3m"


@pytest.mark.parametrize(
    ("line", "said", "unsaid"),
    [
        ("call 100 95,100,105 20% 5% 30d", "Several values go under --over", "strike="),
        ("iv 41 35,40,41 8% 3m -p 8 --call", "Several values go under --over", "strike="),
        ("call 41 40 30% 8% -t 0.25,0.5", "Several values go under --over", "days="),
        ("call -K 90 -v 30% -r 8% -T 3m -F 95,100", "Several values go under --over", "spot="),
        ("call 24500 24,500 15% 6% 1m", "Type 24500", "--over"),
        ("solve strike --price 2 --call 41 30% 8% 3m", "--for price=2", "more than once"),
        ("position 'buy call 60 @6' --at 75", "--over spot=75", "leg"),
        ("position 'buy call 60 @6' --then spot=75", "--over spot=", "leg"),
        ("greeks 90 100 --variance 0.25 10% 6m", "Give each value its flag", "more than once"),
        ("solve vol 41 -K 40 8% 3m --call --for price=3", "its flag", "more than once"),
        ("iv --delta 0.25", "bscalc solve", "0.25'"),
        ("call S=41 K=40 sigma2=0.09 r=8% T=3m", "--variance", "--vol"),
        ("call S=41 K=40 vol2=0.09 r=8% T=3m", "not a flag", "Did you mean"),
        ("greeks 100 100 18% 0 --expiry 17/252", "17/252y", "17/252d"),
        ("tree put 70 65 --up 12% --down 9% -r 2.5% --steps 2", "--step-rate", "the vol"),
        ("tree S=41 K=40 U=1.1 D=0.9 r=8% n=1", "--down?", "--days"),
        ("tree S=41 K=40 u=1.1 d=0.9 r=8% n=1", "--down?", "--days"),
        ("tree 41 40 -r 8% -T 1 --steps 1 --u 1.1 --d 0.9", "--down?", "--days"),
        ("put 78 78 18% 5% 2y --div 0.38@2006-05-16", "--on", "error"),
        ("position 'sell put 360' --credit 4.40 --multiplier 100", "whole position", "4.4"),
        ("iv S=41 K=40 r=8% T=3m call=3.4", "--call takes no value", "does not take"),
        ("iv 41 40 8% 3m --call=3.4", "--call takes no value", "Usage"),
        ("call 41 40 30% -T 1 -r", "-r needs a value", "Usage"),
        ("call -S=41 -K 40 -v 30% -rate 8% -T 3m", "Type -S 41", "missing"),
    ],
)
def test_a_remedy_keeps_what_was_meant(line, said, unsaid):
    message = run(line).err
    assert (said in message, unsaid in message) == (True, False), message


@pytest.mark.parametrize(
    ("line", "pattern", "old"),
    [
        (
            "tree 40 39 8% 1m --up 42 --down 38 --steps 1 --call",
            r"type (--up-to.*)\.",
            "--up 42 --down 38",
        ),
        (
            f"solve strike --for delta=0.25 --put {MARKET}",
            r"negative. Try (.*)\.",
            "--for delta=0.25",
        ),
        (f'position "sell 440 call 28" {MARKET}', 'type (".*")', '"sell 440 call 28"'),
        (f'position "buy 2 440 put @9" {MARKET}', 'type (".*?")', '"buy 2 440 put @9"'),
        (f'position "-440 call 6m" {MARKET}', 'type (".*?")', '"-440 call 6m"'),
        ("position 'buy call 40 20%' 'buy put 40 30%' -S 41 -r 0 -d 30", r"Add (-v)\.", ""),
        ("call -S 41 -K 40 -r 8% -T 3m", r"enough for (.*)\.", ""),
        ("fx -S 41 -K 40 -v 9% -r 8% -T 3m", r"enough for (.*)\.", ""),
        ("parity 41 40 8% 3m --call-price 3 --for forward", r"Type (--only \w+)", "--for forward"),
        ("parity 41 40 8% 3m --call-price 3 --put-price 2 --only foreign_rate", r"add (.*)\.", ""),
        (
            "iv --call -p 0.015 -S 62000 -K 72000 -r 0 --futures -d 14",
            r"(-p 1.5%) gives a vol of 0.794",
            "-p 0.015",
        ),
        (f"call {STOCK} --div 3@1", r"which needs a unit. Type (1d)", "1"),
    ],
)
def test_words_to_put_in(line, pattern, old):
    new = re.search(pattern, run(line).err)[1].replace("-v", "-v 25%")
    mended = new.join(line.rsplit(old, 1)) if old else f"{line} {new}"
    result = run(mended)
    assert (result.code, "warning" in result.err.replace("warning: the vol is poorly", "")) == (
        0,
        False,
    ), result.err


@pytest.mark.parametrize(
    ("line", "lead"),
    [
        ("tree 40 39 --step-rate 1.1 --steps 2 --up 1.2", "10%"),
        (f"call {STOCK} --drift 9%", "type it as the rate, and add --only prob_itm"),
        ("solve days --for price=3 --call 41 40 30% 8% -d 3", "you asked to find the time"),
        ("parity 31 30 10% 3m --call-price 3 --futures --only yield", "Leave it out."),
        ("position 'buy call 4O'", "has the strike '4o', which is not a number"),
    ],
)
def test_a_lead(line, lead):
    assert lead in refused(line)


def test_a_time_of_day_joins_only_a_date(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "09:30.csv").write_text("type,spot,strike,days,rate,vol\ncall,41,40,91,8%,30%")
    assert run("batch --digits 4 09:30.csv").rows[0]["bs_price"] == "3.3947"
    assert (
        "6 hours 30 minutes"
        in run("call 41 40 30% 8% 2027-03-19 16:00 --on=2027-03-19 09:30").words
    )


@pytest.mark.parametrize(
    "line",
    [
        "iv --call -p 0.05 -S 80000 -K 90000 -r 0 --futures -d 3",
        "call 1,234,567 1,200,000 20% 5% 30d",
        "position 'buy 100 call 40' 'sell 50 put 35' -S 41 -v 30% -r 5% -T 3m",
        "position 'buy 100 call 95' -S 100 -v 30% -r 5% -T 3m",
        "tree 1.25 1.2 5% 1y --up 1.3 --down 0.8 --steps 2",
    ],
)
def test_ordinary_inputs_draw_no_warning(line):
    result = run(line)
    assert (result.code, "fraction" in result.err or "is read as" in result.err) == (0, False)
    assert "warning" not in result.err or "poorly pinned" in result.err
