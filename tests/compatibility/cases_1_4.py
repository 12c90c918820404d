"""The command lines that stand for what release 1.4.0 added."""

from tests.compatibility.cases_1_0 import STOCK
from tests.compatibility.cases_1_1 import MARKET
from tests.compatibility.cases_1_3 import FORMS, SPREAD

EX_DATE = "-S 100 -v 30% -r 5% --div 2@30d"
CALENDAR = f"position 'sell call 100 30d' 'buy call 100 60d' {EX_DATE}"
CONVERSION = f"position 'buy 100 stock' 'buy 100 put 100' 'sell 100 call 100' {EX_DATE} -T 30d"
DATES = "--on 2027-01-15 --over days=2027-02-15:2027-06-15:1m"

LINES = [
    f"{CALENDAR} --only breakevens,max_profit,max_loss --digits 4",
    f"{CONVERSION} --then days=30,spot=98 --only pnl,financing,net_pnl --digits 4",
    f"{SPREAD} --then spot=42, days=30 --only pnl",
    f"{SPREAD} --then iv=35% --only pnl,pnl_vega",
    *(f"position 'buy call 60 @6' 'buy put 60 @4' -S 40:80:20 {form}" for form in FORMS),
    f"position 'BTO call 40 for 3.50' 'STO call 45 at 1.20' 'write put 35' {MARKET} --json",
    "call 41 40 30% 8% -T 1/12:4/12:1/12 --csv",
    f"call 41 40 30% 8% {DATES} --csv",
    f"call {STOCK} --over vol=20%, 40% --csv",
    "iv --call 41 40 8% 3m -p 5%:10%:2.5% --csv",
    "call 85 90 20% 5% 5y --check d1=0.6547 --check nd1=0.7437 --json",
    f"call {STOCK} --check T=0.25 --check log_ratio=0.0408 --check stdev=0.15 --json",
    f"call {STOCK} --div 3@1m --check pv_dividend_1=2.9801 --check drift=0.03125 --json",
    "tree call 100 100 30% 5% 1y --steps 2 --check h=0.5 --check price_u=123.63 --check call_u=30 "
    "--json",
]

QUOTED = "--iv -S 41 -r 8% --on 2026-12-18"
UNIX_TIME = "symbol,strike,bid,ask,expiration\nXYZ270319C00040000,40,3.35,3.45,1805414400\n"
OWN_PRICE = "type,spot,strike,days,price,bs_price\ncall,50,50,30,2.1,2.05\n"
TABLES = [
    (UNIX_TIME, QUOTED),
    *((OWN_PRICE, f"--iv -r 4% {flags}") for flags in ("--only iv", "--only iv --json", "")),
]

STORED = [(f"unix_time.{kind}", UNIX_TIME, QUOTED) for kind in ("csv", "xlsx")]
