"""The command lines that stand for what release 1.4.1 mended."""

from tests.compatibility.cases_1_0 import STOCK
from tests.compatibility.cases_1_1 import MARKET
from tests.compatibility.cases_1_4 import CALENDAR

COVERED = "position 'buy stock' 'sell call 90' -S 100 -v 20% -r 5% -T 30d --american --div 2@10d"
BOX = "position 'buy call 90' 'sell call 110' 'sell put 90' 'buy put 110' -S 100 -v 30% -r 8% -T 1y"

LINES = [
    f"{COVERED} --then days=10,spot=98 --only pnl,financing --digits 3",
    f"{CALENDAR} --american --only max_profit,prob_profit --digits 3",
    f"{BOX} --compounding simple --then days=180 --only net_pnl --digits 8",
    "call 24000 23500 18.5% 6.5% 7d --check d1=0.883 --check d2=0.895 --json",
    "call 100 100 25% 4.5% 0.5y --check d1=0.222 --check d2=0.045 --json",
    "call 40 42 30% 5% 6m --check d2=-0.218214 --check nd2=0.41364 --json",
    f"call {STOCK} --check vol=0.3 --json",
    f"greeks {STOCK} --check 'n(d1)=0.3721' --json",
    f"call {STOCK} --only ,price,delta",
    f"position 'buy call 40' {MARKET} --then spot=42, multiplier=100 --only pnl",
    "call 41 40 30% 8% -T 3y:1y:-1 --csv",
]

IV = "--iv --only iv"
OWN_PRICE = "type,spot,strike,days,rate,bs_price,price\ncall,50,48,60,3%,3.61,3.80\n"
RUN_BEFORE = (
    "type,spot,strike,days,rate,bs_price,price,bs_iv,bs_error\ncall,50,48,60,3%,3.61,3.80,0.32,\n"
)
COMMAS = (
    "type;spot;strike;days;rate;price\ncall;1,170;1,150;90;3%;0,036\ncall;1,170;1,125;90;3%;0,045\n"
)
TABLES = [(COMMAS, IV), (RUN_BEFORE, IV), (RUN_BEFORE, "--iv --only iv,price")]

STORED = [
    (f"{name}.{kind}", table, flags)
    for name, table, flags in [
        ("own_price", OWN_PRICE, IV),
        ("renamed", RUN_BEFORE, "--iv --only iv,price"),
        ("commas", COMMAS, IV),
    ]
    for kind in ("csv", "xlsx")
]
