"""No inputs, however extreme, give a traceback or print NaN or infinity."""

import random
import re

import pytest

from tests.support.running import run

SIZES = ["1e-320", "1e-160", "1e-17", "0.001", "1", "40", "40", "41", "41", "1e9", "1e155", "1e307"]
RATES = ["0", "0", "8%", "8%", "-5%", "900%", "-900%", "1e-200", "1e300%"]
VOLS = ["0", "1e-300", "1e-15", "1e-7", "30%", "30%", "30%", "4000%", "1e160%"]
TIMES = ["0d", "1e-300y", "1e-9h", "3m", "3m", "91d", "70y", "1e6y", "1e300y"]
COMMANDS = [
    "greeks --all --explain --z-table",
    "put --check 1.23 --check theta=-1 --check d1=0.5 --check elasticity=2",
    "iv --call --explain --check 0.31",
    "iv --put --method newton",
    "tree --american --steps 3 --explain",
    "tree --american --steps 90 --method lr",
    "tree --steps 2 --method forward",
    "plot --points 9",
    "plot --points 9 --show speed --over days",
    "plot --points 9 --show rho --over rate",
    "plot --points 9 --show vomma --over vol",
    "tree --put --american --steps 2 --explain --check 1.234 --check theta=1",
    "put --american --explain --check 1.234",
    "verify --put",
    "solve strike --call --for delta=0.3",
    "parity --call-price 3 --explain",
    "parity --call-price 3 --put-price 2 --explain",
    "position 'buy call 41' 'buy stock' --all --plot --then days=9",
    "batch --all",
    "greeks --american --all",
    "put --american --div-model spot",
    "iv --put --american",
    "iv --call --american --div-model spot",
]


TABLE = b"type\ncall\nput"


def with_inputs(command, spot, strike, vol, price, rate, time):
    given = f"-p {price}" if command.startswith("iv") else f"-v {vol}"
    line = f"{command} -S {spot} -K {strike} {given} -r {rate} -T {time}"
    if command.startswith(("solve", "position")):
        line = re.sub(r"-K (\S+)", r"'sell 3 put \1'" if "buy" in command else "", line)
    return line


@pytest.mark.parametrize("command", COMMANDS)
def test_extreme_inputs(command):
    ordinary = with_inputs(command, 41, 40, "30%", 3, "8%", "3m")
    result = run(ordinary, stdin=TABLE)
    assert result.code == ("--check" in command or "--put-price" in command), ordinary
    assert re.search(r"\d\.\d{4}", result.out), ordinary

    pick, answered = random.Random(command).choice, 0
    for _ in range(25 if "verify" in command else 100):
        carry = pick(
            [
                "",
                "--futures",
                f"-q {pick(RATES)}",
                f"--foreign-rate {pick(RATES)}",
                f"--div 1@{pick(TIMES)}",
            ]
        )
        inputs = map(pick, (SIZES, [*SIZES, "0"], VOLS, [*SIZES, "0"], RATES, TIMES))
        line = f"{with_inputs(command, *inputs)} {carry} {pick(['', '--json'])}"
        result = run(line, stdin=TABLE)
        answered += result.code != 2
        assert result.code in (0, 1, 2), line
        assert result.code != 2 or not result.out, line
        assert result.code != 1 or "verify" not in command, line
        assert not re.search(
            r"\b(nan|inf|infinity)\b|-0\.0+\b(?!e)", result.out + result.err, re.I
        ), line
    assert answered >= 5
