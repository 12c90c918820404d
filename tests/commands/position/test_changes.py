"""--then with += and -=: a change gives just what the new value gives."""

import random
from decimal import Decimal

import mpmath as mp
import pytest

from bscalc import Option
from tests.support import oracle
from tests.support.positions import SPOT, draw_position
from tests.support.running import refused, run

KEYS = "--only pnl,net_pnl,pnl_delta,pnl_rho,pnl_vega,profit"
CALL = "position 'buy call 230' -S 227.5 -v 28% -r 4.3% -T 22d"


def call(spot, strike, vol, rate, days):
    return oracle.value(Option(spot, strike, vol, rate, days / 365), "call")


@pytest.mark.parametrize("seed", range(80))
def test_a_change_gives_just_what_the_new_value_gives(seed):
    rng, position = random.Random(seed), draw_position(seed)
    changes, values = [f"days={position.day}"], [f"days={position.day}"]
    for key, today in rng.sample(
        [("spot", SPOT), ("rate", position.rate), ("vol", position.vol)], 2
    ):
        today, size, sign = Decimal(repr(today)), Decimal(rng.randint(1, 99)) / 10, rng.choice("+-")
        is_money = key == "spot" and rng.random() < 0.5
        move = size if is_money else size / 100 * (today if key == "spot" else 1)
        changes.append(f"{key}{sign}={size}{'' if is_money else '%'}")
        values.append(f"{key}={today + move if sign == '+' else today - move}")
    moved, new = (run(f"{position.line} {KEYS} --then {', '.join(x)}") for x in (changes, values))
    assert (moved.numbers, moved.err) == (new.numbers, new.err)


@pytest.mark.parametrize("seed", range(40))
def test_a_signed_change_gives_just_what_its_plain_form_gives(seed):
    rng, position = random.Random(seed), draw_position(seed)
    key, outer, inner = rng.choice(["spot", "vol", "rate"]), rng.choice("+-"), rng.choice("+-−")
    size = f"{rng.randint(1, 90) / 10}{rng.choice(['%', '']) if key == 'spot' else '%'}"
    sign = "+" if (outer == "+") == (inner == "+") else "-"
    line = f"{position.line} {KEYS} --then {key}"
    signed, plain = run(f"{line}{outer}={inner}{size}"), run(f"{line}{sign}={size}")
    assert (signed.numbers, signed.err) == (plain.numbers, plain.err)


@pytest.mark.parametrize(
    ("change", "spot", "vol"),
    [
        ("vol+=3%", 227.5, 0.31),
        ("iv-=0.03", 227.5, 0.25),
        ("spot+=5", 232.5, 0.28),
        ("S-=5%", 216.125, 0.28),
        ("spot+=-10%", 204.75, 0.28),
    ],
)
def test_against_the_formula(change, spot, vol):
    right = call(spot, 230, vol, 0.043, 22) - call(227.5, 230, 0.28, 0.043, 22)
    assert run(f"{CALL} --only pnl --then {change}").numbers == [pytest.approx(float(right))]


@pytest.mark.parametrize("later", ["26%", "@5.6", "-v 26%"])
def test_each_leg_moves_from_its_own_vol(later):
    implied = mp.findroot(
        lambda vol: oracle.value(Option(100, 100, 0, 0.04, 90 / 365), "call", vol=vol) - 5.6, 0.3
    )
    vol = float(implied) if "@" in later else 0.26
    leg = f"'buy call 100 90d' {later}" if later.startswith("-") else f"'buy call 100 90d {later}'"
    line = f"position 'sell call 100 30d 23%' {leg} -S 100 -r 4% --then vol-=3% --only pnl"

    def value(spot, by):
        return float(call(spot, 100, vol + by, 0.04, 90) - call(spot, 100, 0.23 + by, 0.04, 30))

    assert run(line).numbers == [pytest.approx(value(100, -0.03) - value(100, 0))]
    right = [value(spot, -0.03) - value(100, 0) for spot in (90, 100, 110)]
    assert run(f"{line} --over spot=90:110:10").numbers == pytest.approx(right)


@pytest.mark.parametrize("more", ["", "--over days=1,2"])
def test_the_table_says_what_was_supposed(more):
    table = run(f"{CALL} 'sell call 240 25%' --then spot-=5%,vol+=3%,rate+=0.25% {more}").words
    facts = ["spot 227.5 to 216.125", "vol 28% to 31%, and 25% to 28%", "rate 4.3% to 4.55%"]
    assert [fact for fact in facts if fact not in table] == []


def test_a_rate_moves_as_it_was_typed():
    line = f"{CALL} --compounding annual --only pnl --then"
    assert run(f"{line} rate+=1%").numbers == run(f"{line} rate=5.3%").numbers
    assert run(f"{line} rate-=4.8%").numbers == run(f"{line} rate=-0.5%").numbers


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        (f"{CALL} --then spot-=100%", "must stay above 0"),
        (f"{CALL} 'sell call 240 2%' --then vol-=3%", "'sell call 240 2%' from 2% to -1%"),
        (f"{CALL} --compounding annual --then rate-=200%", "would lose all the money"),
        (f"{CALL} --div 20@5d --then spot-=210", "not less than the spot"),
        (f"{CALL} --then spot-.=5", "is unknown"),
        (f"{CALL} --then spot+5%", "'spot+5%'"),
        (f"{CALL} --then spot+=5,spot+=5", "given twice"),
        (f"{CALL} --then spot+=5 --over spot=230", "both give the spot"),
        ("position 'buy call 230 @4' --then spot+=5 --only profit", "missing the spot"),
        ("position 'buy stock' -S 41 --then rate+=1%", "missing the rate"),
    ],
)
def test_refusals(line, reason):
    assert reason in refused(line)


@pytest.mark.parametrize(("values", "is_warned"), [("vol=+3%,+5%", True), ("rate=-1%,1%", False)])
def test_signed_values_in_over_are_not_changes(values, is_warned):
    result = run(f"{CALL} --over {values} --only pnl")
    assert (result.code, "not as changes" in result.err) == (0, is_warned)


def test_a_calendars_extremes_keep_todays_vol():
    line = (
        "position 'sell call 100 30d' 'buy call 100 90d' -S 100 -v 25% -r 0 --only max_profit,pnl"
    )
    moved, later = (run(f"{line} --then {change}") for change in ("vol+=10%", "days=1"))
    assert moved.numbers[0] == later.numbers[0]
    assert ("does not change" in moved.err, "does not change" in later.err) == (True, False)
