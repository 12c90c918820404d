"""Every command has the same things to say of its inputs."""

import pytest

from tests.support.running import run

MARKET = "-S 41 -r 8%"
COMMANDS = [
    *(f"{name} -K 40 -v 30%" for name in ("call", "greeks", "plot", "verify", "tree --steps 2")),
    "iv --call -K 40 -p 3",
    "solve strike --for price=3 --call -v 30%",
    "parity -K 40 --call-price 3",
    "position 'buy call 40' -v 30%",
]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("-T 3m --div-model escrowed", "--div-model has no effect"),
        ("-T 3m --div 1@1y", "falls after expiry"),
        ("-d 0", "T = 0"),
    ],
)
def test_the_same_note(command, flags, note):
    assert (
        run(f"{command} {MARKET} {flags}").err.count(f"note: {note}" if note[0] in "T-" else note)
        == 1
    )


@pytest.mark.parametrize("command", [each for each in COMMANDS if "parity" not in each])
def test_an_ex_date_at_an_american_expiry_leaves_no_time(command):
    line = f"{command} {MARKET} -T 30d --div 0.1@30d"
    assert run(f"{line} --american").err.count("--div 0.1@29d") == 1
    assert "no time after it" not in run(line).err


@pytest.mark.parametrize("command", COMMANDS)
def test_a_dividends_time_of_day_is_not_dropped_in_silence(command):
    line = f"{command} {MARKET} -T 30d --on 2026-12-01 --div 0.1@2026-12-18"
    plain, timed = run(line), run(f"{line}T09:30")
    assert timed.out == plain.out
    assert [x.err.count("time of day is not used") for x in (plain, timed)] == [0, 1]
