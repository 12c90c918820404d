"""What every method gives."""

from typing import NamedTuple, Protocol

from bscalc.numerical.market import Market


class Value(NamedTuple):
    price: float
    delta: float
    gamma: float
    exercised: bool = False  # whether exercising now is best


class Method(Protocol):
    """A method that is set up for one market."""

    def value(self, market: Market) -> Value | None:
        """For that market or one close to it. None if the method does not reach so far."""

    def boundary(self) -> float | None:
        """The spot from which exercise today is best, if there is one."""


def exercised(market: Market) -> Value:
    return Value(market.payoff(market.spot), market.sign, 0.0, exercised=True)


def exercise_rates(market: Market) -> tuple[float, float]:
    """The rates that early exercise starts to earn, and gives up. A put receives the strike and
    hands over the stock; a call is the same with the two exchanged."""
    return (market.payout, market.rate) if market.sign > 0 else (market.rate, market.payout)


def pays_between_dividends(market: Market) -> bool:
    """Whether interest or yield alone can make early exercise best."""
    earned, lost = exercise_rates(market)
    return earned > 0 or lost < earned
