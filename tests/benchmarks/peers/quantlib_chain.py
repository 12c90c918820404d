import csv
import sys

import QuantLib as ql

today = ql.Settings.instance().evaluationDate = ql.Date(1, 1, 2027)
basis = ql.Actual365Fixed()
process = ql.BlackScholesMertonProcess(
    ql.QuoteHandle(ql.SimpleQuote(100.0)),
    ql.YieldTermStructureHandle(ql.FlatForward(today, 0.015, basis)),
    ql.YieldTermStructureHandle(ql.FlatForward(today, 0.045, basis)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.3, basis)),
)
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w") as target:
    for row in csv.DictReader(source):
        kind = ql.Option.Call if row["type"] == "call" else ql.Option.Put
        payoff = ql.PlainVanillaPayoff(kind, float(row["strike"]))
        option = ql.VanillaOption(payoff, ql.AmericanExercise(today, today + int(row["days"])))
        print(option.impliedVolatility(float(row["price"]), process), file=target)
