"""A table shows 0 for a sum or difference that is only the noise of floating point."""

import random
import re

import pytest

from tests.support.running import run

BOX = "'buy call {low}' 'sell call {high}' 'sell put {low}' 'buy put {high}'"
MARKET = "-S {spot} -v 30% -r {rate} -T 1y"
LINES = [
    f"position {BOX} {MARKET} --all --then days=180,spot={{high}} --compounding simple",
    f"position {BOX} {MARKET} --over days=0,9,expiry --then spot={{low}}",
    f"position 'buy call {{spot}}' 'sell put {{spot}}' 'sell futures' {MARKET} --then days=9",
    "position 'buy call {low} @{gap}' --over spot={spot},{high}",
    "call {spot} {low} 0 {rate} 1y --american --div 1@1m --all",
    "greeks {spot} {high} 0 {rate} 1y --american -q 3% --all",
    "call {spot} {low} 0 0 1y --all",
    "parity -S {spot} -K {low} -r 0 -T 1y --call-price {gap} --put-price 0",
]


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("seed", range(12))
def test_no_table_shows_noise(line, seed):
    rng = random.Random(seed)
    spot = round(rng.choice([50, 100, 4000]) * rng.uniform(1, 1.2), 2)
    gap, rate = round(spot * rng.uniform(0.001, 0.1), 2), rng.choice(["0", "3%", "8%"])
    low, high = f"{spot - gap:.2f}", f"{spot + gap:.2f}"
    result = run(line.format(spot=spot, low=low, high=high, gap=gap, rate=rate))
    assert result.code == 0, result.err
    assert "0.0000" in result.out
    assert not re.findall(r"\de-\d\d", result.out), result.out
