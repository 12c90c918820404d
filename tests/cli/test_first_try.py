"""A line that can mean only one thing is answered, and a faulty one is told all its faults."""

import itertools
import random
import re

import pytest

from tests.support.running import STOCK, refused, run

FLAGS = "-S 41 -K 40 -v 30% -r 8% -T 3m"


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("iv call --premium 3.399 --stock 41 -k 40 --risk-free 8% --time 3m --only iv", 0.29999),
        ("greeks put S=41 K=40 sigma=0.3 r=0.08 T=0.25 --only price", 1.607025),
        ("iv --call -p 0.10 --forward 95 -K 100 -r 20% --time 0.2 --only iv", 0.077581),
        ("iv --call --bid 21.5 --ask 22.5 -S 81 -K 100 -r 4.6% -T 2y --only iv", 0.567077),
    ],
)
def test_values_from_mpmath(line, right):
    assert run(line).numbers == [pytest.approx(right, abs=1e-6)]


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("call -s 41 -X 40 --sigma 30% --risk-free-rate 8% --maturity 3m", f"call {FLAGS}"),
        ("call --underlying 41 -k 40 --volatility 30% -r 8% --dte 30", "call 41 40 30% 8% 30d"),
        (f"call {STOCK} --dividend-yield 2%", f"call {STOCK} -q 2%"),
        ("call spot=41 strike=40 vol=30% rate=8% days=30 q=1%", "call 41 40 30% 8% 30d 1%"),
        ("call -F 41 -K 40 -v 30% -r 8% -t 3m", f"call {FLAGS} --futures"),
        (f"greeks {STOCK} --type put --european", f"greeks {STOCK} --put"),
        (f"tree put american {STOCK} --steps 3", f"tree {STOCK} --steps 3 --put --american"),
        (
            "put 41 40 30% 8% 2027-03-19 --today 2026-12-18 american",
            "put 41 40 30% 8% 2027-03-19 --on 2026-12-18 --american",
        ),
        (
            "put 41 40 30% 8% --tenor 2027-03-19 --on 2026-12-18",
            "put 41 40 30% 8% --expiration 2027-03-19 --on 2026-12-18",
        ),
    ],
)
def test_other_names(typed, plain):
    assert run(f"{typed} --csv")[:2] == (0, run(f"{plain} --format csv").out)


def test_a_time_with_no_unit():
    assert all(each in refused("call 41 40 30% 8% --time 30") for each in ("30d", "30y"))
    result = run("call 41 40 30% 8% --term 1/4 --only price")
    assert (result.numbers, "years" in result.err) == ([pytest.approx(3.399078)], True)


def test_what_can_mean_two_things_is_refused():
    message = refused("call -S 41 -K 40 -v 30% -T 3m --rf 8%")
    assert "--rate or --foreign-rate" in message


def test_a_bid_and_an_ask():
    line = "iv --call -S 81 -K 100 -r 4.6% -T 2y"
    document = run(f"{line} --bid 21.5 --ask 22.5 --json").json
    vols = [document[key] for key in ("iv_bid", "iv_ask")]
    assert vols == pytest.approx([0.555795, 0.578389], abs=1e-6)
    assert run(f"{line} --bid 21.5 --ask 90 --json").json["iv_ask"] is None
    assert "above the ask" in refused(f"{line} --bid 23 --ask 22")
    assert "--ask" in refused(f"{line} --bid 23")


def test_one_run_finds_every_fault():
    message = refused("call --spott 41 -K 40 -v 30% --rat 8% -T 3m")
    assert [line.split()[-1] for line in message.splitlines()] == ["--spot?", "--rate?"]
    message = refused("call --spott 41 -K forty -v 30 -T 3m --only detla")
    assert all(part in message for part in ("--spott", "forty", "3000%", "detla", "the rate"))
    message = refused("call -S 41 -K forty -v 30% -r -T 1")
    assert [line.split()[-1] for line in message.splitlines()] == ["RATE.", "0.25."]


SOUND = [
    "call --spot 41 --strike 40 --vol 30% --rate 8% --years 3m --only price",
    "put --spot 41 --strike 40 --vol 30% --rate 8% --days 91 --american --format csv",
    "fx --spot 1.25 --strike 1.2 --vol 10% --rate 1% --years 1y --foreign-rate 3% --json",
    "divs --spot 41 --strike 40 --vol 30% --rate 8% --years 3m --div 1@1m --only delta",
    "iv --call --price 3.4 --spot 41 --strike 40 --rate 8% --years 3m",
    "solve strike --for delta=0.25 --call --spot 41 --vol 30% --rate 8% --years 3m",
    "parity --put-price 3 --spot 53 --strike 50 --rate 5% --years 8m",
    "position 'buy call 40' --spot 41 --vol 30% --rate 8% --years 3m --then days=1",
    "plot --spot 41 --strike 40 --vol 30% --rate 8% --years 3m --show delta --points 5",
    "tree --spot 41 --strike 40 --vol 30% --rate 8% --years 3m --steps 3",
    "greeks 41 40 30% 8% 3m --digits 3 --only gamma",
]
SLIPS = [
    (r"--(\w{4,})", lambda found: f"--{found[1]}{found[1][-1]}"),
    (r"--(\w{5,})", lambda found: f"--{found[1][:-1]}"),
    (r"--(\w{4,})", lambda found: f"-{found[1]}"),
    (r"--(spot|strike|rate) ", lambda found: f"--{found[1]} = "),
    (r"--(?:spot|strike|vol|rate|years) ", lambda _: ""),
    (r" (40|41) ", lambda found: f" {found[1]},42,44 "),
    (r"(delta|gamma|csv)", lambda found: found[1] + "a"),
    (r"(\d+)%", lambda found: found[1]),
    (r"^(\w+)", lambda found: found[1] + found[1][-1]),
    (r"$", lambda _: " vega"),
    (r"$", lambda _: " --price 2"),
]


def with_slips(line, slips, rng):
    for pattern, spoil in slips:
        if places := list(re.finditer(pattern, line)):
            found = rng.choice(places)
            line = line[: found.start()] + spoil(found) + line[found.end() :]
    return line


@pytest.mark.parametrize("sound", SOUND, ids=lambda line: line.split()[0])
def test_a_faulty_line_is_never_priced_nor_retyped(sound, monkeypatch):
    assert run(sound).code == 0
    rng, errors = random.Random(sound), 0
    for slips in itertools.combinations_with_replacement(SLIPS, 2):
        result = run(with_slips(sound, slips, rng))
        if result.code == 2:
            errors += 1
            assert result.out == ""
            assert not re.search(r"^ +bscalc (?!solve vol --for delta)", result.err, re.MULTILINE)
    assert errors >= 40
    monkeypatch.setattr("bscalc.core.option.Option.__post_init__", None)  # so none can be made
    assert "--american" in refused(f"{sound} --amercan")
