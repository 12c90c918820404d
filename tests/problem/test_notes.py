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
