"""The two ways in which a question can go unanswered."""


class InputError(ValueError):
    """An input is wrong. The message names it and says what to give instead."""


class NoAnswerError(ValueError):
    """The inputs are sound, but nothing gives what was asked for. The message says why."""


class NoImpliedVolError(NoAnswerError):
    """The inputs are sound, but no volatility gives the price. The message says why."""


class OverCeilingError(NoImpliedVolError):
    """That is because the price is too high."""


OVERFLOW = (
    "a result would overflow with these inputs. "
    "Check the size and the unit of the spot, strike, vol, rates and time."
)
