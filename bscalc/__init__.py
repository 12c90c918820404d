"""Black-Scholes prices, Greeks and implied volatility.

>>> option = Option(spot=41, strike=40, vol=0.3, rate=0.08, years=0.25)
>>> round(price(option, "call"), 4)
3.3991

The names in `__all__` are the public API. Everything else may change between releases.
"""

__version__ = "1.4.0"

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

# Nothing is imported until a name is used, not even `typing`. The command runs this file before it
# can slow the garbage collector, so an import here would cost it start-up time.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from bscalc.core.carry import Dividends, ForeignRate, Futures, Yield
    from bscalc.core.errors import InputError, NoImpliedVolError
    from bscalc.core.option import Option
    from bscalc.results.api import greeks, implied_vol, price
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'bscalc' has no attribute {name!r}")
        from bscalc.core import carry, errors, option
        from bscalc.results import api

        home = next(each for each in (carry, errors, option, api) if hasattr(each, name))
        return globals().setdefault(name, getattr(home, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
