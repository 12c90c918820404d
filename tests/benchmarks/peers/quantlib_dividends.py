"""The vols of a chain on a stock that pays 0.70 a quarter, in QuantLib's default (spot) model."""

import csv
import sys

import QuantLib as ql

today = ql.Settings.instance().evaluationDate = ql.Date(1, 1, 2027)
basis = ql.Actual365Fixed()
process = ql.BlackScholesProcess(
    ql.QuoteHandle(ql.SimpleQuote(100.0)),
    ql.YieldTermStructureHandle(ql.FlatForward(today, 0.045, basis)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.3, basis)),
)
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w") as target:
    for row in csv.DictReader(source):
        kind, days = ql.Option.Call if row["type"] == "call" else ql.Option.Put, int(row["days"])
        payoff = ql.PlainVanillaPayoff(kind, float(row["strike"]))
        option = ql.VanillaOption(payoff, ql.AmericanExercise(today, today + days))
        dates = [today + day for day in range(20, days + 1, 91)]
        dividends = ql.DividendVector(dates, [0.7] * len(dates))
        print(option.impliedVolatility(float(row["price"]), process, dividends), file=target)
