"""The command lines that stand for what release 1.5.0 added and mended."""

from tests.compatibility.cases_1_0 import STOCK

CALL = "position 'buy call 230' -S 227.5 -v 28% -r 4.3% -T 22d"
CALENDAR = "position 'sell call 100 30d 23%' 'buy call 100 90d 26%' -S 100 -r 4%"
COVERED = "position 'buy 100 stock @600' 'sell call 590 @11.20' --multiplier 100 --american"
DEEP = "iv --call --bid 46.9 --ask 48.9 227.5 180 4.3% 22d"

LINES = [
    "fx -S 1.085, -K 1.100, -v 10%, -r 4% -T 3m --foreign-rate 2% --call --only price",
    f"call {STOCK} --over vol+=20%,30% --csv",
    f"{CALL} --then spot-=5%,vol+=3%,rate+=0.25% --json",
    f"{CALL} --then spot+=5, days=7 --only pnl",
    f"{CALENDAR} --then vol-=0.03 --over spot=90:110:10 --csv",
    f"{COVERED} -T 7d --div 1.8@7d --only max_profit,max_loss,breakevens --digits 2",
    "call 41 40 0.3 0.08 0.25 0 --json",
    f"call {STOCK} -q 0 --div 3@1m --only price",
    *(f"{DEEP} {flags}" for flags in ("--only iv_bid,iv_ask", "--only iv_ask --json", "--json")),
    "call 49 50 20% 5% 20/52 --check theta=-4.31 --check vega=12.1 --check rho=9.91 --json",
    "call 52 50 30% 12% 3m --check d1=0.52535256 --check nd2=0.64630086 --check 5.0049 --json",
    "call 65000 70000 60% 5% 30d --check d1=-0.32099 --check 'n(d1)=0.37886' --json",
]

PRICE = "--only price"
RESPELT = (
    "type;spot;strike;term;rate;vol;divs;price\n"
    "call;71.500;70.000;1.095d;(0,5%);30%;1.444@3m;3.125\n"
    "call;1,085;1,100;1,5m;3%;-0,3;;3,12\n"
)
OWN_TWICE = (
    "own_bs_price,bs_price,type,spot,strike,days,rate,vol,bs_delta,bs_error\n"
    "6,7,call,41,40,91,8%,30%,0.6454,\n"
)
LABELS, MARKET = "Puts,,Calls\niv,strike,iv\n30%,40,35%\n31%,45,36%\n", "-S 41 -r 8% -T 3m"
TABLES = [(RESPELT, PRICE), (OWN_TWICE, PRICE)]

STORED = [
    (f"{name}.{kind}", table, flags)
    for name, table, flags in [
        ("respelt", RESPELT, PRICE),
        ("own_twice", OWN_TWICE, PRICE),
        ("labels", LABELS, f"{MARKET} {PRICE}"),
    ]
    for kind in ("csv", "xlsx")
]
