"""The command lines that stand for what release 1.1.0 added.

Numerical results are raw and on a spot of 100, as their stated accuracy is.
"""

from tests.compatibility.cases_1_0 import BOOK, CHAIN, QUOTED, REST, STOCK, TWO_SIDED

MARKET = "-S 41 -v 30% -r 8% -T 3m"
CARRIES = ["", "-q 3%", "--foreign-rate 2.5%", "--futures", "--div 1@1m"]
SPREAD = f"position 'buy call 40' 'sell 2 call 45 @1.20' 'buy 100 stock' {MARKET}"
CALENDAR = "position 'sell call 40 1m 25%' 'buy call 40 6m 30% @4.5' -S 41 -r 8%"
MOVES = "tree 40 42 -r 10% -T 6m --steps 2 --up 1.1 --down 0.9"
QUARTERLY = "--div '0.7@1m 0.7@4m 0.7@7m 0.7@10m'"
NUMERICAL = [
    *("100 105 30% 8% 1y --american", "100 95 25% 2% 2y 6% --american"),
    *("100 100 20% 5% 6m --futures --american", "100 110 12% -1% 1y -4% --american"),
    *(f"100 104 30% 6% 1y {QUARTERLY} --american", "100 90 25% 3% 2m --div 2@0d --american"),
    f"100 104 30% 6% 1y {QUARTERLY} --american --div-model spot",
    "100 100 30% 6% 1y --div 7@6m --div-model spot",
    *("100 200 30% 8% 1y --american", "100 105 0 8% 1y --american"),
]

LINES = [
    *(f"solve strike --for delta=0.25 --call {MARKET} {carry} --json" for carry in CARRIES),
    f"solve strike --for gamma=0.04 --put {MARKET} --json",
    f"solve strike --for delta=2 --call {MARKET} --only strike",
    "solve vol --for price=3.399 --call 41 40 8% 3m --format csv",
    "solve days --for theta=-0.02 --call 41 40 30% 8% --only days,price --digits 6",
    "solve rate --for price=2 --put 41 40 30% 3m --compounding annual --only rate --digits 8",
    "solve spot --for price=5 --call -K 40 -v 30% -r 8% -T 3m --all --format csv",
    "solve yield --for forward=41.5 --call 41 40 30% 8% 3m --only yield --digits 8",
    "solve strike --for price=6 --put -S 100 -v 30% -r 8% -T 1y --american --only strike",
    *(f"parity --call-price 3.399 {QUOTED} {carry} --json" for carry in CARRIES),
    *(f"parity --put-price 1.607 {QUOTED} {carry} --format csv" for carry in CARRIES),
    *(f"parity --call-price 3.40 --put-price {put} {QUOTED} --json" for put in ("1.61", "1.20")),
    f"parity --call-price 3.40 --put-price 1.20 {QUOTED} --only gap,call_price",
    f"parity --call-price 3.40 --put-price 1.90 {QUOTED} --for yield --explain --json",
    "parity --call-price 3.40 --put-price 1.61 -K 40 -r 8% -T 3m --only spot --digits 6",
    "parity --call-price 3.40 --put-price 1.61 -S 41 -K 40 -T 3m --explain --json",
    *(f"parity --call-price 0.5 {QUOTED} {flags}" for flags in ("--json", "--american")),
    *(f"{SPREAD} {carry} --json" for carry in CARRIES if carry != "--futures"),
    *(f"{SPREAD} {flags}" for flags in ("--format csv", "--all --format csv", "--only pnl")),
    f"{SPREAD} --multiplier 100 --then spot=42,days=1,vol=28%,rate=7% --json",
    f"{SPREAD} --then spot=42 --format csv --digits 4",
    f"{SPREAD} --then days=200 --only pnl,cost,hedge_shares,max_profit,max_loss,prob_profit",
    f"position 'long call 40' 'long put 40' {MARKET} --only breakevens,vega --raw",
    f"position 'short call 40' 'short put 40' {MARKET} --futures --format csv",
    *(f"{CALENDAR} {flags}" for flags in ("--json", "--format csv", "--only breakevens")),
    "position 'buy put 105' 'sell put 95' -S 100 -v 30% -r 8% -T 1y --american --raw --json",
    *(f"greeks {inputs} --all --raw --json" for inputs in NUMERICAL),
    *(f"put {inputs} --raw --format csv" for inputs in NUMERICAL[::3]),
    f"put {NUMERICAL[4]} --only price,early_exercise_premium,black_scholes",
    f"put {NUMERICAL[0]} --only vanna",
    f"plot {NUMERICAL[4]} --put --from 90 --to 110 --points 3 --format csv",
    f"verify {NUMERICAL[0]} --put --only formula,tree",
    "iv --put --american -p 11.49 -S 100 -K 105 -r 5% -d 365 --raw --json",
    f"iv --put --american -p 11.49 -S 100 -K 105 -r 5% -d 365 {QUARTERLY} --only iv",
    "iv --put --american -p 4 -S 100 -K 105 -r 5% -d 365 --only iv",
    "put 125.5 124 14.8% 2% 2015-04-17T16:00 --on 2015-04-16T09:30 --json",
    "call 41 40 30% 8% 2027-03-19T16:00-05:00 --on 2027-03-18T12:00Z --div 1@2027-03-19 --json",
    *(f"call 41 40 30% 8% {time} --only price" for time in ("45min", "1y6m", "10td", "45dte")),
    *(f"call {STOCK} --compounding {how} --json" for how in ("annual", "monthly", "simple")),
    "call -S 41 -K 40 --variance 0.09 -r 8% -T 3m --only price,prob_touch",
    f"iv --call -p 8.3% {QUOTED} --only iv",
    *(f"{MOVES} {flags}" for flags in ("--json", "--format csv", "--american --explain --json")),
    f"{MOVES} --put --only european,shares,bond,u,d,p",
    f"{MOVES} --put --american --check 9.9999 --check p=0.6266 --json",
    "tree 40 37 --step-rate 8% --up 20% --steps 2 --json",
    "tree 40 39 8% 1m --up 1.001 --steps 1",
    f"call {STOCK} --check nd1=0.6454 --check d2=0.5230 --check pv_strike=40.000 --json",
    "call 41 40 30% 8% 91d --check 3.4216 --json",
]  # fmt: skip

QUOTES = "type,strike,days,price\nput,105,365,11.49\ncall,95,182,11\nput,130,30,20\n"
TABLES = [
    *((TWO_SIDED, f"{CHAIN} {flags}") for flags in ("", "--put", "--only iv --json")),
    ("Strike,C_BID,C_ASK,P_BID,P_ASK\n40,3.35,3.45,1.55,1.65\n", "--iv -S 41 -r 8% -d 91"),
    (QUOTES, "--iv --american -S 100 -r 5% -q 1% --raw"),
    (QUOTES, f"--iv --american -S 100 -r 5% {QUARTERLY} --div-model spot --raw"),
    ("style,type\nA,put\nE,put\n,call\n", "-S 100 -K 105 -v 30% -r 8% -T 1y --all --raw"),
    ("type\nput\n", "-S 100 -K 105 -v 30% -r 8% -T 1y --american --all --raw"),
    ("type\nput\n", "-S 100 -K 105 -v 30% -r 8% -T 1y --div 1@1m --div-model spot --only vanna"),
    ("quote_date,expiry\n2026-12-18 09:30,2026-12-18 16:00\n", f"{REST} -S 41"),
    ("on,divs\n2026-12-18,1@2027-02-10\n2027-02-11,\n", f"{REST} -S 41 --expiry 2027-03-19"),
    ("variance,hours\n0.09,6\n", "--call -S 41 -K 40 -r 8% --compounding simple"),
    ("strike,price\n40000,0.083\n", "--iv --call -S 41 -r 8% -d 91 --scale strike=0.001 "
     "--scale price=spot"),
    ("Type;Spot\r\nPut;41,5\r\n", "-K 40 -v 30% -r 8% -d 91 --dialect same --digits 6"),
    ("March\nspot,a,b\n41,1,\nJune\nspot,a,b\n42,2,\nSource: a test.\n", f"{REST} -d 9"),
]  # fmt: skip

MISSHAPEN = BOOK + "C,call,4,025.50,4100,30,4.5%,18.5%\nD,call,41\n"
STORED = [
    ("misshapen.csv", MISSHAPEN, "-K 40 -d 91 -r 8% -v 30%"),
    ("misshapen.xlsx", MISSHAPEN, "-K 40 -d 91 -r 8% -v 30%"),
    ("two-sided.csv", TWO_SIDED, CHAIN),
    ("two-sided.xlsx", TWO_SIDED, CHAIN),
    ("dates.xlsx", "id,spot,expiry\n00123,41.50,2027-03-19\n", f"{REST} --on 2026-12-18"),
    ("same.csv", "Type;Spot\r\nPut;41,5\r\n", "-K 40 -v 30% -r 8% -d 91 --dialect same"),
]
