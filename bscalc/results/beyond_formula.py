"""The results of an option with no formula: an American one, or one whose stock drops."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, lru_cache
from math import copysign, exp, isfinite, sqrt

from bscalc.core.carry import DroppingDividends, ForeignRate, Futures, Yield
from bscalc.core.errors import InputError, NoImpliedVolError
from bscalc.core.formula import terms_of
from bscalc.core.implied import implied_vol
from bscalc.core.option import AmericanOption, Option, Side, sign_of
from bscalc.core.sensitivities import Values
from bscalc.numerical.american.pricing import LEAST_STDEV, Pricer, may_be_exercised_early
from bscalc.numerical.market import Market, market_of
from bscalc.numerical.roots import root_between

_MOST_STDEV = 7.5  # the search for a vol ends here, where a price is within 0.02% of its ceiling
_VOL_TOLERANCE = 1e-8  # relative, and well below the prices' own error


@lru_cache(maxsize=8)  # a table asks about each side more than once
def _pricer(market: Market, american: bool, in_a_chain: bool) -> Pricer | None:
    """None where the formula is the answer after all."""
    american = american and may_be_exercised_early(market)
    return Pricer(market, american, in_a_chain) if american or market.drops else None


@contextmanager
def _within_reach() -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, ValueError):
        raise InputError(
            "these inputs are too extreme for the numerical methods, which early exercise and "
            "--div-model spot need. Check the size and the unit of the vol, the rates and the time."
        ) from None


def is_exercised(option: Option, side: Side) -> bool:
    with _within_reach():
        pricer = _pricer(market_of(option, side), True, False)
    return bool(pricer and pricer.value.exercised)


def _price(option: Option, side: Side, pricer: Pricer) -> float:
    """No error of a method may take the price below what the option is sure to be worth."""
    price = max(pricer.value.price, 0.0)
    if isinstance(option, AmericanOption):
        price = max(price, sign_of(side) * (option.spot - option.strike))
    if isinstance(option.carry, DroppingDividends) and option.carry.due(option.years):
        return price
    return max(price, terms_of(option, side).price)


def values_of(option: Option, side: Side, keys: Sequence[str], in_a_chain: bool) -> Values:
    """Those of the keys whose values differ from the formula's."""
    market, american = market_of(option, side), isinstance(option, AmericanOption)
    with _within_reach():
        pricer = _pricer(market, american, in_a_chain)
        if not pricer:
            return {}
        price, (_, delta, gamma, _) = _price(option, side, pricer), pricer.value

        @cache
        def held_to_expiry() -> float:
            if not market.drops:
                return terms_of(option, side).price
            return min(max(Pricer(market, False, False).value.price, 0.0), price)

        ways: dict[str, Callable[[], float | None]] = {
            "price": lambda: price,
            "delta": lambda: delta,
            "gamma": lambda: max(gamma, 0.0),
            "vega": pricer.vega,
            "theta": pricer.theta,
            "rho": lambda: pricer.rho(isinstance(option.carry, Futures)),
            "dual_delta": pricer.dual_delta,
            "elasticity": lambda: delta * option.spot / price if price else None,
            "black_scholes": held_to_expiry,
            "early_exercise_premium": lambda: price - held_to_expiry(),
        }
        if american and may_be_exercised_early(market):
            ways["exercise_boundary"] = pricer.boundary
        if isinstance(option.carry, Yield):
            ways["psi"] = pricer.psi
        if isinstance(option.carry, ForeignRate):
            ways["delta_pa"] = lambda: delta - price / option.spot
            ways["price_pct"] = lambda: 100 * price / option.spot
        values = {key: ways[key]() for key in keys if key in ways}
        if not isfinite(sum(filter(None, values.values()))):
            raise OverflowError
    return values


def search_for_vol(
    option: Option, side: Side, price: float, floor: float, in_a_chain: bool
) -> float:
    """For a price between its limits. The European vol is an upper bound, and close."""
    market, american = market_of(option, side), isinstance(option, AmericanOption)
    if not (market.drops or may_be_exercised_early(market)):
        return implied_vol(option, side, price)
    least, most = (stdev / sqrt(option.years) for stdev in (LEAST_STDEV, _MOST_STDEV))

    def excess(vol: float) -> float:
        """The square root is nearly straight in the vol, even beside the exercise region."""
        with _within_reach():
            pricer = _pricer(market._replace(vol=vol), american, in_a_chain)
        assert pricer
        trial = _price(replace(option, vol=vol), side, pricer)
        return sqrt(max(trial - floor, 0.0)) - sqrt(price - floor)

    try:
        vol = min(max(implied_vol(option, side, price), least), most)
    except NoImpliedVolError:
        vol = min(1.0, most)
    here = vol, excess(vol)
    step = min(max(2.5 * abs(here[1]) / sqrt(price - floor), 1e-4), 0.5)  # in ln σ
    while here[1]:
        vol = min(max(here[0] * exp(-copysign(step, here[1])), least), most)
        if vol == here[0]:
            raise NoImpliedVolError("the price is too close to a bound for the vol to be resolved.")
        there = vol, excess(vol)
        if (there[1] > 0) != (here[1] > 0):
            return root_between(excess, here, there, _VOL_TOLERANCE * vol)
        here, step = there, min(3 * step, 0.7)
    return here[0]
