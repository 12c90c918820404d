"""What could surprise in an option's results."""

from bscalc.core.option import DAYS_PER_YEAR, Option, Side, intrinsic_value
from bscalc.results.compute import price_limits
from bscalc.results.outcome import Outcome
from bscalc.text.figures import error_in, figure
from bscalc.text.messages import Message, note


def check_theta(option: Option, side: Side, outcome: Outcome) -> list[Message]:
    """Note a theta that would take more in a day than the option has to lose."""
    decay = -(outcome.values.get("theta") or 0.0) / DAYS_PER_YEAR
    if decay <= 0:
        return []
    intrinsic = intrinsic_value(side, option.spot, option.strike)
    price = outcome.number("price")
    time_value = price - intrinsic
    if not error_in(price) < time_value < decay:
        return []
    floor, _ = price_limits(option, side)
    if floor < intrinsic and option.years * DAYS_PER_YEAR > 1:  # it may fall below intrinsic
        return []
    text = (
        f"the {side}'s theta of {figure(-decay)} a day is a rate, which cannot last a whole day. "
        f"If the spot stays put, the most that can be lost is the time value, {figure(time_value)}."
    )
    return [note(text)]
