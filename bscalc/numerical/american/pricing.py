"""The method that suits a market, and the Greeks that come of moving its inputs."""

from collections.abc import Callable
from math import expm1

from bscalc.numerical.american.certain import Certain
from bscalc.numerical.american.method import Method, exercise_rates, pays_between_dividends
from bscalc.numerical.american.premium import Integral
from bscalc.numerical.market import Market

LEAST_STDEV = 1e-6  # below this, chance adds under 4e-7 of the spot, and rounding swamps gamma
_LEAST_STAKE = 1e-13  # early exercise that can earn no more than this is lost in rounding

_VOL_BUMP = 2e-3  # of the vol
_RATE_BUMP = 1e-4
_TINY = 0.01  # of a bump


def may_be_exercised_early(market: Market) -> bool:
    """False only where it is sure that early exercise never pays."""
    earned, lost = exercise_rates(market)
    is_expiring = not market.years and market.payoff(market.spot) > 0
    is_at_stake = max(earned, earned - lost) * market.years > _LEAST_STAKE
    if pays_between_dividends(market) and (is_at_stake or is_expiring):
        return True
    # Exercise on the eve of an ex-date gains the dividends, and loses interest on the strike.
    return market.sign > 0 and any(
        market.cash_at(when) > -market.strike * expm1(-market.rate * (market.years - when))
        for _, when in market.dividends
    )


class Pricer:
    """One option's results. Each is worked out only when it is asked for."""

    def __init__(self, market: Market, american: bool, in_a_chain: bool) -> None:
        self._market = market
        self._method: Method
        self._change: Callable[[Market], float] | None = None
        if market.stdev < LEAST_STDEV or not market.strike:
            self._method = Certain(market, american)
        elif market.dividends or exercise_rates(market)[0] < 0:
            from bscalc.numerical.american.differences import Differences

            self._method = differences = Differences(market, american)
            self._change = differences.change
        else:
            self._method = Integral(market, in_a_chain)
        value = self._method.value(market)
        assert value
        self.value = value

    def boundary(self) -> float | None:
        return self._method.boundary()

    def theta(self) -> float:
        """From the Black-Scholes equation, which holds wherever the option is held."""
        market, (price, delta, gamma, is_exercised) = self._market, self.value
        if is_exercised:
            return 0.0
        market = market.ex_dividend
        moving = market.lognormal_part
        growth = market.rate * market.spot - market.payout * moving
        return market.rate * price - growth * delta - (market.vol * moving) ** 2 * gamma / 2

    def vega(self) -> float:
        return self._slope(["vol"], _VOL_BUMP * self._market.vol) if self._market.vol else 0.0

    def rho(self, of_futures: bool) -> float:
        """A futures price yields the rate, so both move."""
        return self._slope(["rate", "payout"] if of_futures else ["rate"], _RATE_BUMP)

    def psi(self) -> float:
        return self._slope(["payout"], _RATE_BUMP)

    def dual_delta(self) -> float:
        if self.value.exercised:
            return -self._market.sign
        return self._slope(["strike"], 1e-3 * max(self._market.stdev, 1e-3) * self._market.strike)

    def _slope(self, fields: list[str], bump: float) -> float:
        """A central difference; or a one-sided one, where one side is across a boundary."""

        def moved(bumps: float) -> Market:
            changes = {field: getattr(self._market, field) + bumps * bump for field in fields}
            return self._market._replace(**changes)

        def price(bumps: int) -> float | None:
            value = self._method.value(moved(bumps))
            return None if not value or value.exercised else value.price

        if self.value.exercised or not bump:
            return 0.0
        if self._change:  # a grid has no tolerance to get in the way of one tiny bump
            return self._change(moved(_TINY)) / (_TINY * bump)
        up, down = price(1), price(-1)
        if up is not None and down is not None:
            return (up - down) / (2 * bump)
        way, near = (-1, down) if up is None else (1, up)
        far = price(2 * way)
        if near is None or far is None:
            return 0.0
        return way * (4 * near - far - 3 * self.value.price) / (2 * bump)
