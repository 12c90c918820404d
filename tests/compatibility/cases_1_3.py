"""The command lines that stand for what release 1.3.0 added."""

from tests.compatibility.cases_1_0 import STOCK
from tests.compatibility.cases_1_1 import MARKET

STRADDLE = "position 'buy call 60 @6' 'buy put 60 @4'"
SPREAD = f"position 'buy call 40' 'sell call 45' {MARKET}"
CALENDAR = "position 'sell call 100 30d' 'buy call 100 90d' -S 100 -v 25% -r 4%"
HEDGED = f"position 'buy 100 stock' 'sell 100 call 42' {MARKET} -q 2% --then spot=39,days=45"
QUOTE = "iv --call --bid 21.5 --ask 22.5 -S 81 -K 100 -r 4.6% -T 2y"
STEPS = "--check d1=-0.12 --check d2=-0.2968 --check nd1=0.4522 --check nd2=0.3833 --check 5.57"
FORMS = ("--json", "--csv")

LINES = [
    "iv call --premium 3.399 --stock 41 -k 40 --risk-free 8% --time 3m --only iv",
    "greeks put S=41 K=40 sigma=0.3 r=0.08 T=0.25 --csv",
    "greeks -s 41 -X 40 --volatility 30% -r 8% --tenor 1/4 --type put --european --json",
    "put --underlying 41 -K 40 -v 30% -r 8% --expiration 2027-03-19 --today 2026-12-18 --json",
    "call -F 95 -K 100 -v 20% -r 5% -t 91d --json",
    "call 41 40 30% 8% --time 30",
    "call -S 41 -K 40 -v 30% -T 3m --rf 8%",
    *(f"{QUOTE} {form}" for form in (*FORMS, "--only iv,iv_bid,iv_ask")),
    f"greeks {STOCK} -q 2% --only nd1,nd2,pv_strike,prepaid_forward",
    "call 151.5 152.5 20% 1% 7d --american --div 0.63@5d --only ex_date_boundary --digits 1",
    *(f"greeks {STOCK} --over strike=35,40 {form}" for form in (*FORMS, "--only strike,delta")),
    *(f"call {STOCK} --over vol=20%:40%:10% --over days=7,1m {form}" for form in FORMS),
    "put 41 45:35:5 30% 8% 3m --only price",
    *(f"iv --call 41 40 8% 3m --over price=1,3.399 {form}" for form in (*FORMS, "--only iv")),
    f"plot {STOCK} --over spot=40:42:1 --csv",
    *(f"{STRADDLE} --over spot=40:80:20 {form}" for form in (*FORMS, "--only profit")),
    *(f"{SPREAD} --over spot=35,45 --over days=0,expiry {form}" for form in FORMS),
    f"{CALENDAR} --only breakevens,max_profit,max_loss,prob_profit --digits 4",
    *(f"{HEDGED} {form}" for form in (*FORMS, "--only pnl,financing,net_pnl")),
    f"call 100 105 25% 3% 6m {STEPS} --json",
    "call 3 3.5 60% 5% 3m --futures --check 0.186 --json",
    "tree 100 100 30% 5% 1y --steps 2 --call --check u=1.2500 --check d=0.8000 --json",
]

SHARED = "-S 41 -v 30% -r 8% -d 91"
SWITCHES = "is_call,strike\n1,40\n0,45\n"
FUTURES = "type,futures,strike\ncall,95,100\nput,95,90\n"
TABLES = [
    *((SWITCHES, f"{SHARED} {flags}") for flags in ("", "--json")),
    ("is_put,strike\ntrue,40\nfalse,45\n", SHARED),
    (FUTURES, "-v 30% -r 8% -d 91"),
    ("symbol,price\nBTC-19MAR27-50000-C-USDT,5000\n", "--iv -S 50000 -r 0 --on 2026-12-19T08:00Z"),
    ("name,strike\nAcme,40\nTotal SA,45\n", f"{SHARED} --call"),
]

STORED = [
    (f"{name}.{kind}", table, flags)
    for name, table, flags in (
        ("switches", SWITCHES, SHARED),
        ("futures", FUTURES, "-v 30% -r 8% -d 91"),
    )
    for kind in ("csv", "xlsx")
]
