"""The command lines that stand for what release 1.5.1 mended."""

CALL = "position 'buy call 100' -S 100 -v 25% -r 4.5% -T 45d"
PUT = "put 100 105 20% 5% 0.5y --check d1=-0.0975 --check d2=-0.2389"

LINES = [
    f"{CALL} --then spot+=-10%,vol-=-3%,rate+=+1% --only pnl",
    f"{CALL} --div 1.5@20d --then days=21,spot-=1.5 --json",
    "call 100 100 20% 7% 0.5y --check rho=27.59 --json",
    f"{PUT} --check n-d1=0.5388 --check n-d2=0.5944 --check 6.42 --json",
]

PRICE = "--only price"
MARKET = f"-S 40 -K 50 -v 25% -r 6% -T 2y {PRICE}"
KINDS = "type\nEuropean Put\ndigital_put\ndown_and_out_put\nput spread\n"
FORMATTED = "spot;strike;days;bs_price;bs_error\n65.000;70.000;90;5.979,05;\n"
TABLES = [
    (KINDS, MARKET),
    ("type\nAmerican Put\ncall_american\n", f"{MARKET} --digits 4"),
    (FORMATTED, f"--call -r 4% -v 60% {PRICE}"),
]

STORED = [(f"kinds.{kind}", KINDS, MARKET) for kind in ("csv", "xlsx")]
