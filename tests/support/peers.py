"""QuantLib as an oracle for American prices."""

import QuantLib as ql

FINEST = ql.QdFpTanhSinhIterationScheme(80, 32, 1e-12)


def american(side, strike, vol, rate, days, payout=0.0, dividends=(), spot=100, scheme=None):
    """`dividends` are (amount, days), escrowed as in bscalc."""
    today = ql.Settings.instance().evaluationDate = ql.Date(1, 1, 2027)
    basis = ql.Actual365Fixed()
    process = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, payout, basis)),
        ql.YieldTermStructureHandle(ql.FlatForward(today, rate, basis)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), vol, basis)),
    )
    kind = ql.Option.Call if side == "call" else ql.Option.Put
    option = ql.VanillaOption(
        ql.PlainVanillaPayoff(kind, strike), ql.AmericanExercise(today, today + days)
    )
    if dividends:
        schedule = ql.DividendVector([today + d for _, d in dividends], [a for a, _ in dividends])
        engine = ql.FdBlackScholesVanillaEngine(
            process,
            schedule,
            3000,
            500,
            0,
            ql.FdmSchemeDesc.Douglas(),
            False,
            -ql.nullDouble(),
            ql.FdBlackScholesVanillaEngine.Escrowed,
        )
    else:
        engine = ql.QdFpAmericanEngine(
            process, scheme or ql.QdFpAmericanEngine.highPrecisionScheme()
        )
    option.setPricingEngine(engine)
    return option.NPV()
