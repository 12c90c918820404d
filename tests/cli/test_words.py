"""Every way to spell a line means the same, and none is misread in silence."""

import random

import pytest

from tests.support.running import STOCK, refused, run

MARKET = "-S 41 -v 30% -r 8%"
CALL = f"position 'buy call 40 3m' {MARKET} --only pnl"
SOLVE = "solve --call --for price=3 -S 41 -v 30% -r 8% -T 3m"
TABLE = "type,strike,days,rate,Sigma2,px\ncall,40,91,8%,30%,41\n"


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("call -S41 -k40 --vol=30 % -r.08 --T 3 months", f"call {STOCK}"),
        ("CALL S = 41 --k=40 σ=0.3, R=8% T= 3m", f"call {STOCK}"),
        ("call 41 40 30% -0.5% 3m -1%", "call 41 40 30% --rate=-0.5% -T 3m --yield=-1%"),
        ("call --raw -- 41 40 30% -0.5% 3m", "call 41 40 30% -r -0.5% -T 3m --raw"),
        ("call --raw 100 100 30% 5% --days 100", "call 100 100 30% 5% 100d --raw"),
        ("call --hours 48 41 40 30% 8%", "call 41 40 30% 8% 48h"),
        (f"call {STOCK} --over vol=20%, 40%", f"call {STOCK} --over vol=20%,40%"),
        (f"call {STOCK} --over=rate=1% , -1%", f"call {STOCK} --over rate=1%,-1%"),
        (f"call {STOCK} --only price, delta", f"call {STOCK} --only price,delta"),
        (f"greeks --only price, {STOCK}", f"greeks {STOCK} --only price"),
        (f"greeks {STOCK} --only price, put", f"put {STOCK} --only price"),
        (f"call {STOCK} --div 1@1m, 2@2m", f"call {STOCK} --div 1@1m --div 2@2m"),
        (f"{CALL} --then spot=42, days=30", f"{CALL} --then spot=42,days=30"),
        (f"call {STOCK} --only ,price,delta", f"call {STOCK} --only price,delta"),
        (f"call {STOCK} --only , price ,delta", f"call {STOCK} --only price,delta"),
        (
            "call 41 40 30% 8% --only price, Mar-19-2099",
            "call 41 40 30% 8% 2099-03-19 --only price",
        ),
        (f"{CALL} --then spot=42, multiplier=100", f"{CALL} --then spot=42 --multiplier 100"),
        (f"{CALL} --then ,spot=41.250, q=2%", f"{CALL} --then spot=41.25 -q 2%"),
        (f"{CALL} --then spot=42, q=2%", f"{CALL} --then spot=42 -q 2%"),
        (f"{CALL} --then spot=42, Days = 30", f"{CALL} --then spot=42,days=30"),
        ("call 41 40 30% -T 3m -r 0:2%:1%", "call 41 40 30% -T 3m --over rate=0,0.01,0.02"),
        ("call 41 40 30% 8% -T 3y:1y:-1", "call 41 40 30% 8% --over days=3y,2y,1y"),
        (f"{SOLVE} --only delta strike", f"{SOLVE} strike --only delta"),
        (f"{CALL} --then iv=25%,S=42", f"{CALL} --then vol=25%,spot=42"),
        (
            "position '-2 put 45 @4' 'write call 50 for 1' 'BTO 3 calls 55 for 0.5' -S 40:50:5",
            "position 'STO 2 put 45 @4' '-1 call 50 @1' '+3 call 55 at 0.5' --over spot=40,45,50",
        ),
    ],
)
def test_two_spellings(typed, plain):
    result = run(f"{typed.replace(' ', ' --csv ', 1)}")
    assert result[:2] == (0, run(f"{plain} --csv").out)
    assert "warning" not in result.err


def test_a_space_after_a_comma():
    line = f"{CALL} --then spot=42, days=30"
    assert run(line).numbers == [pytest.approx(0.1134, abs=5e-5)]  # from the closed form


def test_the_inputs_of_a_grid_keep_the_order_in_which_they_were_typed():
    first, second = "--over vol=20%,30%", "41 35:45:5"
    for line, keys in ((f"{first} {second}", "vol,strike"), (f"{second} {first}", "strike,vol")):
        assert run(f"call {line} -r 8% -T 3m --csv").out.startswith(keys)


@pytest.mark.parametrize(
    ("line", "read_as", "other"),
    [
        (f"{CALL} --then spot=42 days=30", "the time to expiry", "--then days=30"),
        (f"call {STOCK} --over vol=20% 40%", "the yield", "--over vol=20%,40%"),
        ("call -v 30% -r 8% -T 3m --over spot=38,42 strike=40,45", "40.45", "--over strike=40,45"),
        ("batch --col vol=Sigma2 spot=6", "a spot of 6", "--col spot=6"),
        ("batch --col vol=5 --scale strike=1 spot=40", "a spot of 40", "--scale spot=40"),
        ("call 41 40 30% 8% --over days=1,3,6m", "1 day", "1m,3m,6m"),
        (f"call {STOCK} --over vol=1,2,3%", "100%", "1%,2%,3%"),
        ("iv --call 41 40 8% 3m --over price=5,7,9%", "5 in money", "5%,7%,9%"),
        ("call 41 40 30% 8% -T 1:6m:1m", "1 year", "1m:6m:1m"),
        ("call 41 40 30% -T 3m --over rate=0.1:0.5%:0.1%", "as 10%", "0.1%:0.5%:0.1%"),
        ("call 41 40 -r 8% -T 3m -v 2:1%:-1%", "as 200%", "2%:1%:1%"),
        ("position 'buy call 4100 @50' --over spot=4,100, 4,200", "4, 100, 4 and 200", "no comma"),
        (f"call {STOCK} --div ,1@1m", "read as 0.1", "leave out the comma"),
        ("call 41 35:5:45 30% 8% 3m", "only 35", "35:45:5"),
        ("call 41 35:45:20 30% 8% 3m", "only 35", "a smaller step"),
    ],
)
def test_a_doubt_says_how_it_was_read_and_how_to_type_the_other(line, read_as, other):
    result = run(line, stdin=TABLE.encode())
    (warning,) = (each for each in result.err.splitlines() if each.startswith("warning"))
    assert (result.code, read_as in warning, other in warning) == (0, True, True), warning


@pytest.mark.parametrize(
    "line",
    [
        "call --over vol=20%,40% 41 40 -r 8% -T 3m",
        "call S=41 K=40 --over vol=20%,40% r=8% T=3m",
        "call 41 40 30% 8% --over days=7,14,30d",
        "call 41 40 30% 8% -T 0:6m:1m",
        "call 41 40 30% 8% --on 2027-01-01 --over days=7,14,2027-03-19",
        "position --then spot=42 'buy call 40' -S 41 -v 30% -r 8% -T 3m",
        "batch --col vol=Sigma2 spot=41",
    ],
)
def test_what_has_one_meaning_draws_no_warning(line):
    result = run(line, stdin=TABLE.encode())
    assert (result.code, "warning" in result.err) == (0, False), result.err


def test_the_days_of_then_have_no_other_name():
    assert "'dte' is unknown" in refused(f"{CALL} --then dte=30")
    assert "one value" in refused(f"position 'buy call 40' {MARKET} -T 1m:3m:1m")


def test_only_batch_looks_at_the_disk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("months", "S=41", "book.csv"):
        (tmp_path / name).write_text(TABLE)
    assert run("call 41 40 30% 8% 3 months --only price").numbers == [pytest.approx(3.399078)]
    flags = "--col vol=5 --col spot=6"
    for line in (f"{flags} months", f"{flags} S=41"):
        assert len(run(f"batch {line}").rows) == 1
    for line, name in (("-o out= book.csv", "out="), ("book.csv -o -t", "-t")):
        assert run(f"batch {line} {flags}").code == 0
        assert "bs_price" in (tmp_path / name).read_text()
    assert "needs a value" in refused(f"batch book.csv {flags} -o --json")


LISTS = [
    (f"call {STOCK} --only ", ["price", "delta", "gamma"], ", digits=6"),
    (f"call {STOCK} --over vol=", ["20%", "0.3", "40%:50%:5%"], " digits=6"),
    (f"call {STOCK} --div ", ["1@1m", "0.5@45d", "2@2m"], " digits=6"),
    (f"{CALL} --then ", ["spot=42", "days=30", "vol=25%"], ", multiplier=100"),
]


@pytest.mark.parametrize("seed", range(60))
def test_spaces_round_the_commas_of_a_list_change_nothing(seed):
    rng = random.Random(seed)
    start, items, after = rng.choice(LISTS)
    first, *rest = rng.sample(items, rng.randint(2, 3))
    spelt = first + "".join(rng.choice([",", ", ", " , "]) + each for each in rest)
    plain = ",".join([first, *rest])
    result = run(f"{start}{spelt}{after} --csv")
    assert result[:2] == (0, run(f"{start}{plain}{after.removeprefix(',')} --csv").out)
