"""The command lines that stand for release 1.0.0."""

import random

CARRIES = [
    *("", "-q 3%", "--foreign-rate 2.5%", "--futures"),
    *("--div 1@2w", "--div 0.5@10d --div 1@2027-02-10 --on 2026-12-18"),
]
TIMES = [
    *("-d 91", "--months 7", "-T 0.5", "-T 133/252", "-T 26w", "-T '3 months'", "-T 2y", "-T 900h"),
]
FORMATS = [
    *("--only price", "--only price,delta,gamma,vega,theta,rho", "--json", "--format csv"),
    *("--all --format csv", "--all --raw --json", "--only d1,d2,forward,iv --digits 6"),
    *("--only vanna,prob_itm --format csv --digits 9", "--only theta --raw"),
]
STOCK = "41 40 30% 8% 3m"
QUOTED = "-S 41 -K 40 -r 8% -T 3m"
EDGES = ["40 40 30% 8% 0d", "38 40 0 8% 1y", "41 0 30% 8% 1y"]
AXES = ["vol", "rate", "days", "strike"]
CHOSEN = [
    *(f"call {STOCK} {flags} --only price" for flags in ("2%", "--z-table", "--explain")),
    *(f"greeks {STOCK} {carry} --all --explain --z-table --json" for carry in CARRIES),
    *(f"put {edge} --all --json" for edge in EDGES),
    "put 40 40 30% 8% 0d --only gamma,rho",
    "call '$4,025.00' 4.100,5 '18,5 %' .045 30d --only price",
    "call 41, 40, 30%, 8%, 3 months --only price",
    "call 41 4000 30% 8% 200m --only price",
    "put 41 40 30% -r -0.5% -T 3m --only price",
    "call 41 40 3 0.3 -T 25 --only price",
    "call 41 40 30% 8% 2027-03-19T16:00:00Z --on 2026-12-18 --json",
    "call 41 40 30% 8% 19.3.2027 --on '2026-12-18 09:30' --div 1@2027-02-10 --json",
    "call 41 40 30% 8% 3m --on '2026-12-18 09:30' --div 1@2027-02-10 --div 2@1y --json",
    "fx 1.25 1.2 10% 1% 1y --foreign-rate 3% --pair EURUSD --format csv",
    "fx 1.25 1.2 10% 1% 1y --foreign-rate 3% --put --explain --json",
    f"divs {STOCK} --div 3@1m --explain --json",
    f"put {STOCK} --z-table --format csv",
    *(f"call {STOCK} --check {typed} --json" for typed in ("3.399", "3.5123", "1.607", "3.3973")),
    f"call {STOCK} --check 3.399 --check delta=0.6454 --check vega=7.629 --json",
    f"call {STOCK} --check theta=0.0176 --only price",
    f"call {STOCK} --z-table --check 3.3991 --json",
    "call 52 50 30% 12% 3m --check 5.0543 --json",
    "put 69 70 35% 5% 6m --check 6.2 --json",
    f"iv --call -p 3.399 {QUOTED} --explain --json",
    f"iv --call -p 3.399 {QUOTED} --check 0.0900 --json",
    f"iv --put -p 1.607 {QUOTED} --method newton --start 20% --steps 8 --format csv",
    *(f"iv --call -p {price} {QUOTED} --only iv" for price in ("1", "41", "1.7921", "0.2169")),
    f"iv --put -p 0 {QUOTED} --json",
    "tree 41 40 30% 8% 1y --put --american --steps 3 --explain --json",
    "tree 41 40 30% 8% 1y --american --format csv",
    "tree 50 48 20% 3% 6m --div 2@4m --steps 6 --american --json",
    *(f"tree {STOCK} --steps 4 --method {name} --json" for name in ("crr", "forward", "lr")),
    *(f"plot {STOCK} --over {x} --points 5 --format csv" for x in AXES),
    f"plot {STOCK} --put --show gamma --from 30 --to 50 --points 3 --json",
    f"plot {STOCK} --only spot,delta,vega --points 4",
    f"plot {STOCK} --div 1@1m --over days --only price --digits 5",
    *("call", "cal", "call 41 40 30 8% 3m", "call 41 40 30% 8% 3", f"call {STOCK} -S 42"),
    *(f"call {STOCK} {flags}" for flags in ("--only detla", "--futures --only psi", "--put")),
    *(f"tree {STOCK} --only vega", f"divs {STOCK} --div 50@1m", "call 41 40 30% 8% 03/04/2027"),
]  # fmt: skip

BOOK = "name,type,spot,strike,days,rate,vol\nCafé,call,41,40,91,8%,30%\nB,P,58.96,60,182,0.06,0.2\n"
CHAIN = "--iv -S 41 -r 8% --on 2026-12-18"
SYMBOLS = (
    "contractSymbol,lastPrice,bid,ask,impliedVolatility\n"
    "XYZ270319C00040000,3.1,3.35,3.45,0.3\nXYZ270319P00045000,4.4,0,0,0.00001\n"
)
TWO_SIDED = (
    "Expiration Date,Bid,Ask,Strike,Bid,Ask\n"
    "Fri Mar 19 2027,3.35,3.45,40,1.55,1.65\nFri Mar 19 2027,1.2,1.3,45,4.3,4.45\n"
)
REST = "--call -K 40 -v 30% -r 8%"
TABLES = [
    *((BOOK, flags) for flags in ("", "--all", "--json", "--raw --digits 3", "--only d1,psi")),
    (BOOK, "--foreign-rate 1% --all"),
    (BOOK, "--div 1@1m"),
    (BOOK + "C,call,abc,40,91,8%,30%\nD,call,41\n", "--only price"),
    ("Titel;;\r\nType;Spot;Strike;Vol (%);n\r\nPut;4.025,50;4.100;18,5;1,5\r\n", "-r 4% -d 30"),
    ('CP\tS\tK\tDTE\tr\tsigma\nC\t"$4,025.50"\t"$4,100"\t30\t4.5%\t18.5%\n', ""),
    ('id,spot\n=1+1,41\n"a,""b""",42\n-5,\n00123,43\nx;y,44\n', f"{REST} -S 39 -d 9"),
    ("n,n,,spot\n1,2,3,41\n", f"{REST} -T 3m --json"),
    ("expiry\n03/04/2027\n19/03/2027\n", f"{REST} -S 41 --on 2026-12-18"),
    ("date,expiry\n2026-01-05,2027-03-19 16:00\n", f"{REST} -S 41 --on 2026-12-18"),
    ("index_price,exdate,minutes,days\n50,2027-03-19,5,30\n", f"{REST} -S 41"),
    ("exercise,call_price,put_price\n42,3,1\n", "--put -S 41 -v 30% -r 8% -d 91"),
    ("yield,foreign_rate,divs\n2%,,\n0,3%,\n,,3@30d\n", f"{REST} -S 41 -d 91"),
    ("vol,rate\n20,0.5\n", "--call -S 41 -K 40 -d 91 --percent vol,rate"),
    ("spot,bs_price,bs_error,bs_note\n41,1,old,mine\n", f"{REST} -d 91 --only delta"),
    (SYMBOLS, CHAIN),
    (SYMBOLS, f"{CHAIN} --only iv --json"),
    (SYMBOLS, "-S 41 -r 8% --on 2026-12-18"),
    (TWO_SIDED, f"{CHAIN} --put --col bid=5 --col ask=6"),
    *((table, f"{REST} -S 41") for table in ("", "maturity\n0.25\n", "expiry\n03/04/2027\n")),
]


def drawn_lines():
    rng = random.Random(0)
    commands = ["call", "put", "greeks", "greeks --put"] * 40
    for command in commands + ["iv --call", "iv --put", "tree", "verify"] * 12:
        spot = round(rng.uniform(20, 200), 2)
        line = f"{command} -S {spot} -K {round(spot * rng.uniform(0.8, 1.2))}"
        line += f" -r {rng.randint(-1, 9)}% {rng.choice(TIMES)} {rng.choice(CARRIES)}"
        if command.startswith("iv"):
            line += f" -p {spot * rng.uniform(0.05, 0.3):.2f}"
        else:
            line += f" -v {rng.randint(8, 70)}%"
        if command == "tree":
            line += f" --steps {rng.choice([2, 25, 100])}"
        formats = FORMATS[:1] + FORMATS[2:4] if command in ("tree", "verify") else FORMATS
        yield " ".join(f"{line} {rng.choice(formats)}".split())


LINES = [*drawn_lines(), *CHOSEN]

# What `batch` is asked to store: the file's name, the table, and the flags.
STORED = [
    ("book.csv", BOOK + "C,call,abc,40,91,8%,30%\n=1+1,put,41,40,91,-0.5%,30%\n", "--all"),
    ("european.csv", "Type;Spot;Strike;Vol (%)\nPut;4.025,50;4.100;18,5\n", "-r 4% -d 30"),
    ("chain.csv", SYMBOLS, CHAIN),
]
