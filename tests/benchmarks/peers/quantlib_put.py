import QuantLib as ql

today = ql.Settings.instance().evaluationDate = ql.Date(1, 1, 2027)
basis = ql.Actual365Fixed()
process = ql.BlackScholesProcess(
    ql.QuoteHandle(ql.SimpleQuote(41.0)),
    ql.YieldTermStructureHandle(ql.FlatForward(today, 0.08, basis)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.3, basis)),
)
option = ql.VanillaOption(
    ql.PlainVanillaPayoff(ql.Option.Put, 40), ql.AmericanExercise(today, today + 365)
)
option.setPricingEngine(ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.highPrecisionScheme()))
print(option.NPV())
