"""Black-Scholes prices, Greeks and implied volatility.

>>> option = Option(spot=41, strike=40, vol=0.3, rate=0.08, years=0.25)
>>> round(price(option, "call"), 4)
3.3991

The names in `__all__` are the public API. Everything else may change between releases.
"""

from bscalc.core.carry import Dividends, ForeignRate, Futures, Yield
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.option import Option
from bscalc.results.api import greeks, implied_vol, price

__version__ = "1.5.1"

__all__ = [
    "Dividends",
    "ForeignRate",
    "Futures",
    "InputError",
    "NoImpliedVolError",
    "Option",
    "Yield",
    "greeks",
    "implied_vol",
    "price",
]
