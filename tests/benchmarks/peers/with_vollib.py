import csv
import sys

from vollib.black_scholes import black_scholes
from vollib.black_scholes.greeks.analytical import delta, gamma, rho, theta, vega

functions = black_scholes, delta, gamma, vega, theta, rho
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as target:
    rows, writer = csv.reader(source), csv.writer(target)
    writer.writerow([*next(rows), "price", "delta", "gamma", "vega", "theta", "rho"])
    for row in rows:
        spot, strike, days, rate, vol = map(float, row[1:])
        inputs = row[0][0], spot, strike, days / 365, rate, vol
        writer.writerow(row + [function(*inputs) for function in functions])
