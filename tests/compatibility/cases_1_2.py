"""The command lines that stand for what release 1.2.0 added."""

from tests.compatibility.cases_1_0 import BOOK, QUOTED, STOCK
from tests.compatibility.cases_1_1 import CARRIES, MARKET, QUARTERLY

NEW_KEYS = "intrinsic,time_value,lower_bound,upper_bound,expected_move"
STRADDLE = "position 'buy call 60 @6' 'buy put 60 at 4'"
PARTS = "pnl,pnl_delta,pnl_gamma,pnl_theta,pnl_vega,pnl_rho,pnl_other"
THEN = f"position '+1 call 40' '-2 call 45' {MARKET} --then spot=42,days=1,vol=28%,rate=7%"
PRICES = f"parity --call-price 3.40 --put-price 1.20 {QUOTED}"
TO = "tree 40 39 8% 1m --steps 1 --up-to 42 --down-to 38 --call"

LINES = [
    *(f"greeks {STOCK} {carry} --only {NEW_KEYS}" for carry in CARRIES),
    *(f"greeks {STOCK} --all {form}" for form in ("--json", "--format csv")),
    *(f"greeks -S 41 -K 40 --only intrinsic {form}" for form in ("", "--json", "--format csv")),
    *(f"greeks {QUOTED} {flags}" for flags in ("--only lower_bound,upper_bound --json", "--json")),
    f"put -S 100 -K 110 -r 6% -T 1y {QUARTERLY} --american --only lower_bound,upper_bound",
    "call -S 41 -v 30% -T 3m --only expected_move",
    "call -S 41 -r 8% -T 3m -q 3% --only forward",
    "solve spot --for time_value=1 --put -K 40 -v 30% -r 8% -T 3m --only spot --digits 6",
    f"plot {STOCK} --put --only time_value --from 30 --to 50 --points 3 --format csv",
    *(f"{STRADDLE} {flags}" for flags in ("--json", "--format csv", "--only breakevens,max_loss")),
    *(f"{STRADDLE} -S 61 -r 5% -T 6m {flags}" for flags in ("--json", "--only delta,vega")),
    "position 'sell 50 put 700' 'buy 50 put 690' --multiplier 100 --cost -10000 --json",
    f"{STRADDLE} --cost 10 --json",
    f"position 'buy futures @40' 'buy put 40' {MARKET} --multiplier 50 --json",
    *(f"{THEN} {flags}" for flags in ("--json", "--format csv", f"--only {PARTS}")),
    *(f"{TO} {flags}" for flags in ("--json", "--only price,shares,bond", "--check 1.68 --json")),
    *(f"{PRICES} {flags}" for flags in ("--json", "--only forward", "--check gap=0.41 --json")),
    "parity --call-price 260 --put-price 140 -K 23900 -r 6.5% -d 7 --only forward",
    "parity --call-price 3 --put-price 3 -S 19 -K 20 -r 10% -T 3m --div 1@1m --json",
    "call 42 40 20% 10% 6m --check 4.23 --json",
    f"call {STOCK} --check 1.7921 --json",
    f"call {STOCK} --check 3.39 --check lower_bound=1.7921 --json",
]  # fmt: skip

SHARED = "-S 41 -v 30% -r 8%"
SIDES = "Calls\nstrike,days\n40,91\n45,91\nPuts\nstrike,days\n40,91\n45,91\n"
TOTALS = "type,strike,days,lots\ncall,40,91,2\nput,45,91,3\nTotal,,,5\n"
SECTIONS = "type,strike,days\ncall,40,91\nput,45,91\n\ndays,type,strike\n30,put,42\n60,call,38\n"
SYMBOLS = "symbol\nXYZ 03/19/2027 40.00 C\nXYZ 3/19/27 P45\nXYZ_USDC-19MAR27-40d5-C\n"
TABLES = [
    (BOOK, f"--only {NEW_KEYS}"),
    (BOOK, "--all --json"),
    ("type,spot,strike\ncall,41,40\nput,41,45\n", "--only intrinsic"),
    *((table, f"{SHARED} {flags}") for table in (SIDES, TOTALS) for flags in ("", "--json")),
    *((SECTIONS, f"{SHARED} {flags}") for flags in ("", "--lines 2-3", "--lines 6-")),
    (SYMBOLS, f"{SHARED} --on 2026-12-18T08:00Z"),
    ("type,strike\nEQUITY CALL,40\nVerkaufsoption,40\n看涨,45\n", f"{SHARED} -d 91"),
]

STORED = [
    (f"{name}.{kind}", table, SHARED)
    for name, table in (("sides", SIDES), ("totals", TOTALS), ("sections", SECTIONS))
    for kind in ("csv", "xlsx")
]
